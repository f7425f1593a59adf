"""JSON and JSON Lines, parsed within the limits on nesting and size."""

import json
import re
from collections import Counter

import numpy as np

from ogive.errors import InvalidInput, TooLarge
from ogive.ingest.options import ReadLimits
from ogive.wording.message import quote

# A CSV may begin with a title or a column name in square brackets.
_OPENING = re.compile(
    rb'\s*(?:(?://|```).*\s*)?(?:\{|\[\s*(?:[\[\]{"]|$|(?:[\d.,\s-]|null)*\]?\s*$))'
)
_OWN_OPENING = re.compile(rb'\s*\{\s*"observations"\s*:\s*\[')
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_UNSAFE_ESCAPE = re.compile(rb"\\u(?:0000|[dD][89a-fA-F])")
_UNSAFE = re.compile("[\x00\ud800-\udfff]")
_SPACE = re.compile(r"\s*")
_CHUNK = 2**20
# What Python spends on a parsed object or array, roughly.
_BYTES_PER_CONTAINER = 128


def looks_like_json(data: bytes) -> bool:
    return _OPENING.match(data[:1000]) is not None


def load(data: bytes, limits: ReadLimits) -> object:
    """Several documents in a row are taken as a list of them."""
    _check_structure(data, limits)
    text, documents = data.decode(), []
    try:
        at = _skip_space(text, 0)
        while at < len(text):
            document, at = _DECODER.raw_decode(text, at)
            documents.append(document)
            at = _skip_space(text, at)
    except json.JSONDecodeError as error:
        raise InvalidInput(
            "bad_json.malformed", at=error.colno, cause=error.msg, row=error.lineno
        ) from error
    except (ValueError, RecursionError) as error:
        raise InvalidInput("bad_json.unreadable") from error
    document = documents[0] if len(documents) == 1 else documents
    if _UNSAFE_ESCAPE.search(data):
        _check_text(document, "")
    return document


def pointer_to(parent: str, key: str | int) -> str:
    return f"{parent}/{str(key)[:100].replace('~', '~0').replace('/', '~1')}"


def _skip_space(text: str, at: int) -> int:
    space = _SPACE.match(text, at)
    return space.end() if space else at


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InvalidInput("bad_json.member_twice", name=quote(key))
    return members


_DECODER = json.JSONDecoder(object_pairs_hook=_object)


def _check_structure(data: bytes, limits: ReadLimits) -> None:
    """Counts brackets and commas outside strings, before anything is built from them."""
    if data.count(b"[") + data.count(b"{") <= limits.json_depth and len(data) <= limits.rows:
        return
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    quoted, depth, containers, commas = False, 0, 0, 0
    for start in range(0, len(marks), _CHUNK):
        chunk = np.frombuffer(marks[start : start + _CHUNK], dtype=np.uint8)
        inside = np.logical_xor.accumulate(chunk == ord('"')) ^ quoted
        quoted, chunk = bool(inside[-1]), chunk[~inside]
        opens = (chunk == ord("[")) | (chunk == ord("{"))
        closes = (chunk == ord("]")) | (chunk == ord("}"))
        depths = depth + np.cumsum(opens.astype(np.int32) - closes)
        if depths.max(initial=0) > limits.json_depth:
            raise InvalidInput("json_too_deep.file", limit=limits.json_depth)
        depth += int(opens.sum() - closes.sum())
        containers += int(opens.sum())
        commas += int((chunk == ord(",")).sum())
    if _OWN_OPENING.match(data) and containers > limits.points + limits.json_depth:
        limits.check_points(containers)
    if containers > limits.unpacked_bytes // _BYTES_PER_CONTAINER or commas > limits.rows:
        raise TooLarge("table_too_large.json")


def _check_text(value: object, pointer: str) -> None:
    if isinstance(value, str) and _UNSAFE.search(value):
        raise InvalidInput("bad_text", text=quote(value), pointer=pointer)
    if isinstance(value, dict | list):
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            _check_text(key, pointer)
            _check_text(member, pointer_to(pointer, key))
