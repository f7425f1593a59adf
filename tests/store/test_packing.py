import hashlib
import math
import zlib
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic_core import to_json

from ogive.store.codec import digits, packing
from ogive.store.codec.packing import pack, unpack

decimals = st.builds(round, st.floats(-1e6, 1e6), st.integers(0, 8))
floats = decimals | st.floats(allow_nan=False, allow_infinity=False)
texts = st.text(max_size=3) | st.dates().map(str) | st.sampled_from(["20200101", "2020-W01-1"])
cells = st.one_of(floats, texts, st.integers(-5, 5), st.none(), st.booleans())


@st.composite
def columns(draw, length=120):
    """Smooth, dated or mixed; perhaps repeated, and perhaps with cells that break the pattern."""
    size = length // draw(st.sampled_from([1, 1, 2, 3]))
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    smooth = rng.normal(size=size).cumsum().cumsum() * 10.0 ** draw(st.integers(-6, 12))
    step = draw(st.sampled_from([1, 7, -1, 0]))
    patterns = [
        smooth.round(draw(st.integers(0, 8))).tolist(),
        [float(f"{value:.4g}") for value in smooth],
        [str(date(2020, 1, 1) + timedelta(step * index)) for index in range(size)],
        (draw(st.lists(cells, min_size=1, max_size=3)) * size)[:size],
    ]
    column = draw(st.sampled_from(patterns)) * (length // size)
    for cell in draw(st.lists(floats | cells, max_size=2)):
        column[rng.integers(length)] = cell
    return column


def exactly(document):
    """Unlike ==, this tells 1 from 1.0 and True, and minds the order of columns."""
    return repr(document).replace("-0.0,", "0.0,").replace("-0.0]", "0.0]")


@settings(derandomize=True, max_examples=120, deadline=None)
@given(st.dictionaries(st.sampled_from(["observed", "fitted", "residual", "date"]), columns()))
def test_any_table_comes_back_exactly(table):
    assert exactly(unpack(pack(table))) == exactly(table)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.tuples(columns(240), st.sampled_from([1, 3, 7, 40])), max_size=4))
def test_any_fans_come_back_exactly(drawn):
    fans = [
        {"model": "m", "quantiles": [flat[level::levels] for level in range(levels)], "step": 1}
        for flat, levels in drawn
    ]
    assert exactly(unpack(pack(fans))) == exactly(fans)


@settings(derandomize=True, max_examples=100)
@given(
    st.lists(
        st.integers(-(2**56), 2**56)
        | st.builds(lambda a, b: a * 10**b, st.integers(-(2**25), 2**25), st.integers(0, 9))
        | st.builds(lambda a, b: 2**a + b, st.integers(0, 56), st.integers(-1, 1)),
        min_size=1,
    )
)
def test_any_whole_numbers_come_back_from_their_bits(numbers):
    assert digits.from_bits(*digits.to_bits(np.array(numbers))).tolist() == numbers


@pytest.mark.parametrize("odd", [math.nan, math.inf, -math.inf])
def test_a_number_that_is_not_finite_becomes_null(odd):
    column = [*map(float, range(100))]
    assert unpack(pack({"x": [*column, odd]})) == {"x": [*column, None]}


def fitted_table(points):
    """Whole-number arithmetic, so that it is the same on every machine."""
    t = [*range(points)] * 2
    observed = [step**2 + step * 37 % 11 for step in t]
    fitted = [(step**3 * (2 + at // points) + 900 * step**2) // 7 for at, step in enumerate(t)]
    return {
        "model": ["logistic"] * points + ["gompertz"] * points,
        "t": [float(step) for step in t],
        "date": [str(date(2020, 2, 1) + timedelta(step)) for step in t],
        "observed": [float(value) for value in observed],
        "fitted": [value / 100 for value in fitted],
        "residual": [(100 * a - b) / 100 for a, b in zip(observed, fitted, strict=True)],
        "rate": [1 / 3] + [10.0 * step**2 + at // points for at, step in enumerate(t[1:])],
    }


def fans():
    return [
        {"model": model, "quantiles": [[(k + 3) * j * 12.5 for j in steps] for k in range(9)]}
        for model, steps in (("logistic", range(14)), ("gompertz", range(5, 21)))
    ]


def test_a_fitted_curve_takes_a_fifth_of_plain_deflate():
    table = fitted_table(200)
    assert len(pack(table)) < len(zlib.compress(to_json(table))) / 5


def test_what_was_stored_in_this_form_is_still_read():
    """If this fails, stored runs would be misread: give the new form a first byte of its own."""
    stored = (Path(__file__).parent / "packed.hex").read_text().split()
    assert [unpack(bytes.fromhex(body)) for body in stored] == [fitted_table(50), fans()]
    assert hashlib.sha256(packing._PHRASES).hexdigest().startswith("7adf26b105c47fa0")


def test_a_damaged_body_or_an_unknown_form_is_an_error():
    body = pack(fitted_table(50))
    with pytest.raises(ValueError, match="damaged"):
        unpack(body[:-1] + bytes([body[-1] ^ 1]))
    with pytest.raises(ValueError, match="does not know"):
        unpack(b"\x09" + body[1:])
