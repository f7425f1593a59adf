"""Pydantic's findings as one problem that names the cause and points at it."""

from collections.abc import Mapping, Sequence
from typing import Any

from ogive.errors import InvalidInput, json_pointer

_MOST_LISTED = 20


def invalid_document(errors: Sequence[Mapping[str, Any]], document: object) -> InvalidInput:
    causes: dict[str, list[str]] = {}
    for error in errors:
        causes.setdefault(_pointer(error, document), []).append(_cause(error))
    listed = [
        {"pointer": pointer, "detail": "; or ".join(dict.fromkeys(messages))}
        for pointer, messages in list(causes.items())[:_MOST_LISTED]
    ]
    detail = " ".join(
        f"{item['pointer'].lstrip('/') or 'The body'}: {item['detail']}." for item in listed
    )
    return InvalidInput("invalid_request", detail, pointer=listed[0]["pointer"], errors=listed)


def invalid_options(errors: Sequence[Mapping[str, Any]]) -> InvalidInput:
    """For query, path and header parameters, and command-line options."""
    sources = ("query", "path", "header")
    places = [error["loc"] for error in errors]
    names = [str(at[1] if len(at) > 1 and at[0] in sources else at[0]) for at in places]
    causes = dict.fromkeys(f"{n}: {_cause(e)}." for n, e in zip(names, errors, strict=True))
    return InvalidInput("invalid_request", " ".join(list(causes)[:_MOST_LISTED]), option=names[0])


def _cause(error: Mapping[str, Any]) -> str:
    match error["type"]:
        case "extra_forbidden":
            return "this name is not known here"
        case "union_tag_not_found":
            return "this field is required"
        case "union_tag_invalid":
            return f"should be one of {error['ctx']['expected_tags']}"
    return str(error["msg"]).removeprefix("Value error, ").rstrip(".")


def _pointer(error: Mapping[str, Any], document: object) -> str:
    """Pydantic's location also names the branches of unions; keep what the document has."""
    parts, node = [], document
    for part in error["loc"]:
        is_member = isinstance(node, dict) and part in node
        if is_member or (isinstance(node, list) and isinstance(part, int) and part < len(node)):
            parts.append(part)
            node = node[part]  # type: ignore[index]
    if error["type"] == "missing":
        parts.append(error["loc"][-1])
    elif error["type"].startswith("union_tag"):
        parts.append("kind")
    return json_pointer(*parts)
