"""The stored form of results: JSON, deflated. Any language can read it back."""

import zlib
from typing import Any

from pydantic_core import from_json, to_json


def pack(document: object) -> bytes:
    return zlib.compress(to_json(document, inf_nan_mode="null"), 4)


def unpack(body: bytes) -> Any:  # noqa: ANN401
    return from_json(zlib.decompress(body))
