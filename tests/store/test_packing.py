import zlib

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic_core import to_json

from ogive.store.packing import pack, unpack

cells = st.one_of(
    st.floats(allow_nan=False, allow_infinity=False),
    st.builds(round, st.floats(-1e12, 1e12), st.integers(0, 8)),
    st.integers(-5, 5),
    st.none(),
    st.booleans(),
)
columns = st.lists(cells, min_size=1, max_size=3).map(lambda few: (few * 70)[:70])
names = st.sampled_from(["observed", "fitted", "residual", "rate"])


@settings(derandomize=True, max_examples=400)
@given(st.dictionaries(names, columns))
def test_any_table_comes_back_exactly(table):
    back = unpack(pack(table))
    assert list(back.items()) == list(table.items())
    assert all(list(map(type, back[name])) == list(map(type, table[name])) for name in table)


def test_a_fitted_curve_takes_a_third_of_plain_deflate():
    curve = 5000 * np.exp(-np.exp(-(np.arange(200) - 80) / 30))
    observed = np.random.default_rng(0).poisson(np.diff(curve, prepend=0)).cumsum().astype(float)
    table = {
        "observed": observed.tolist(),
        "fitted": curve.round(4).tolist(),
        "residual": (observed - curve).round(4).tolist(),
        "rate": np.gradient(curve).round(5).tolist(),
    }
    assert unpack(pack(table)) == table
    assert len(pack(table)) < len(zlib.compress(to_json(table))) / 3
