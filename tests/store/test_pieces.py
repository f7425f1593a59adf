import tracemalloc

import numpy as np
import pytest

from ogive.store.codec import deflated_json, packing
from ogive.store.codec.packing import unpack
from ogive.store.codec.pieces import Pieces
from tests.store.first_form import pack_as_released

AWKWARD = ['a,"b"', "],", '"]}', "\\", ',{"model":', "São José", None]


@pytest.fixture(params=[packing.pack, pack_as_released])
def pack(request):
    return request.param


def table(rows):
    rng = np.random.default_rng(rows)
    observed = np.cumsum(rng.poisson(20, rows)).astype(float)
    fitted = np.round(20 * np.arange(rows) + np.sqrt(np.arange(rows)), 3)
    return {
        "model": [AWKWARD[index % len(AWKWARD)] for index in range(rows)],
        "observed": observed.tolist(),
        "fitted": fitted.tolist(),
        "noise": [None if x < -1 else x * 1e-9 for x in rng.normal(size=rows).tolist()],
        "passed": (observed % 2 == 0).tolist(),
        "residual": np.round(observed - fitted, 3).tolist(),
    }


@pytest.mark.parametrize("rows", [0, 100, 30_000, 40_001])
@pytest.mark.parametrize("last", ["residual", "passed"])
def test_the_pieces_of_a_table_add_up_to_it(pack, rows, last):
    whole = table(rows)
    whole[last] = whole.pop(last)
    found = Pieces(body := pack(whole))
    assert unpack(body) == whole
    assert max(len(piece["model"]) for piece in found) == min(rows, 10_000)
    assert {name: [cell for piece in found for cell in piece[name]] for name in whole} == whole


def test_the_pieces_of_a_list_of_fans_add_up_to_it(pack, monkeypatch):
    monkeypatch.setattr(deflated_json, "_FANS_AT_ONCE", 50_000)
    monkeypatch.setattr(packing, "_QUANTILES_AT_ONCE", 3000)
    rng = np.random.default_rng(0)
    fans = [
        {"model": "m", "quantiles": [rng.random(30).tolist()], "columns": {"path": AWKWARD}}
        for _ in range(2000)
    ]
    found = list(Pieces(body := pack(fans)))
    assert unpack(body) == fans
    assert len(found) > 10
    assert [fan for piece in found for fan in piece] == fans


def test_a_long_table_is_never_held_whole(pack):
    body = pack({"t": np.arange(250_000.0).tolist(), "model": ["gompertz"] * 250_000})

    def peak(read):
        tracemalloc.start()
        try:
            assert read() == 250_000
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    in_pieces = peak(lambda: sum(len(piece["t"]) for piece in Pieces(body)))
    assert in_pieces < peak(lambda: len(unpack(body)["t"])) / 2


def test_a_damaged_table_is_an_error_and_not_a_short_one(pack):
    with pytest.raises(ValueError, match="cut short"):
        Pieces(pack(table(30_000))[:-5000])
