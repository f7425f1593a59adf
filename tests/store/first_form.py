"""Tables in the stored form of the first release, which the service reads and no longer writes."""

import zlib

import numpy as np
from pydantic_core import to_json


def pack_as_released(document):
    """Every column of numbers with three decimals is kept as its second differences."""
    if isinstance(document, dict):
        document = {name: _shrunk(name, document) for name in document}
    return zlib.compress(to_json(document), 1)


def _shrunk(name, table):
    column = table[name]
    if {*map(type, column)} != {float} or (np.round(column, 3) != column).any():
        return column
    whole = np.rint(np.multiply(column, 1000))
    if name == "residual":
        whole -= np.rint(np.subtract(table["observed"], table["fitted"]) * 1000)
    steps = np.diff(whole, 2, prepend=[0, 0]).astype(int).tolist()
    return {"decimals": 3, "differences": 2, "residual": name == "residual", "steps": steps}
