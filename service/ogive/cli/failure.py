"""A problem as one message on a terminal."""

import re
from collections.abc import Mapping

from ogive.logs import masked


def describe(problem: Mapping[str, object]) -> str:
    message = f"ogive: {problem['detail']}"
    if option := problem.get("option"):
        message += f" (option --{str(option).replace('_', '-')})"
    return printable(masked(message))


def printable(text: str) -> str:
    """Text from a file must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
