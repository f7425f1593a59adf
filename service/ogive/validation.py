"""Turns pydantic's validation errors into one problem, which says where each error lies."""

from collections.abc import Mapping, Sequence
from typing import Any

from ogive.errors import InvalidInput, json_pointer
from ogive.wording import Message

_MOST_LISTED = 20


def invalid_document(errors: Sequence[Mapping[str, Any]], document: object) -> InvalidInput:
    causes: dict[str, dict[str, None]] = {}
    for error in errors:
        causes.setdefault(_pointer(error, document), {})[_cause(error)] = None
    listed, faults = [], []
    for pointer in list(causes)[:_MOST_LISTED]:
        cause = Message("fault.either", causes=list(causes[pointer]))
        listed.append({"pointer": pointer, "detail": cause})
        name = pointer.lstrip("/") or Message("fault.body")
        faults.append(Message("fault.named", name=name, cause=cause))
    return InvalidInput(
        "invalid_request.faults", faults=faults, pointer=listed[0]["pointer"], errors=listed
    )


def invalid_options(errors: Sequence[Mapping[str, Any]]) -> InvalidInput:
    """For query, path and header parameters, and command-line options."""
    sources = ("query", "path", "header")
    places = [error["loc"] for error in errors]
    names = [str(at[1] if len(at) > 1 and at[0] in sources else at[0]) for at in places]
    pairs = list(dict.fromkeys(zip(names, map(_cause, errors), strict=True)))[:_MOST_LISTED]
    faults = [Message("fault.named", name=name, cause=cause) for name, cause in pairs]
    return InvalidInput("invalid_request.faults", faults=faults, option=names[0])


def _cause(error: Mapping[str, Any]) -> str:
    match error["type"]:
        case "extra_forbidden":
            return Message("fault.unknown_name")
        case "union_tag_not_found":
            return Message("fault.required")
        case "union_tag_invalid":
            return Message("fault.unknown_tag", tags=error["ctx"]["expected_tags"])
        case "value_error":
            # A validator's own words, without pydantic's prefix.
            raised = error["ctx"]["error"]
            own = next((one for one in raised.args if isinstance(one, Message)), None)
            return own or str(raised).rstrip(".")
    return str(error["msg"]).rstrip(".")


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
