"""A message's key and fields as JSON, so that a stored run can be read in any language."""

from datetime import date
from math import isfinite
from numbers import Integral, Real
from typing import Any

from ogive.wording.message import Message


def as_json(field: object) -> Any:  # noqa: ANN401
    match field:
        case Message():
            fields = {name: as_json(one) for name, one in field.fields.items()}
            return {"key": field.key, "fields": fields}
        case date():
            return {"day": field.toordinal()}
        case list() | tuple():
            return [as_json(one) for one in field]
        case Integral():
            return int(field)
        case Real():
            return float(field) if isfinite(field) else {"number": str(float(field))}
    return str(field)


def from_json(stored: Any, text: str = "") -> Any:  # noqa: ANN401
    """`text` is the message in English, as it was worded when it was stored."""
    match stored:
        case {"key": key, "fields": fields}:
            restored = {name: from_json(one) for name, one in fields.items()}
            return Message.with_text(text, key, restored)
        case {"day": ordinal}:
            return date.fromordinal(ordinal)
        case {"number": number}:
            return float(number)
        case list():
            return [from_json(one) for one in stored]
    return stored
