"""Refusals that a user can act on. Over HTTP each becomes an RFC 9457 problem."""

from typing import ClassVar

from ogive.wording import Message

PROBLEM_URN = "urn:ogive:problem:"
# The fields that a reply gives by name.
MEMBERS = ("pointer", "row", "rows", "column", "option", "limit", "errors", "left_out", "stale")


def json_pointer(*path: object) -> str:
    """RFC 6901: the member reached by these names and indices."""
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in path)


class Problem(Exception):
    """A stable `code`, the cause in words, and where it lies.

    `key` names its message in `wording/messages`, and `fields` fill that one's blanks.
    The usual `members` are `pointer` (a JSON pointer into the request), `row` and `column` (in a
    file), and `option` (the query parameter that settles the matter).
    """

    status: ClassVar[int] = 500

    def __init__(self, key: str, /, **fields: object) -> None:
        self.detail = Message(key, **fields)
        self.code = self.detail.code
        self.members = {n: one for n, one in fields.items() if n in MEMBERS and one is not None}
        super().__init__(self.detail)

    def document(self) -> dict[str, object]:
        return {
            "type": PROBLEM_URN + self.code,
            "title": self.code.replace("_", " ").capitalize(),
            "status": self.status,
            "detail": self.detail,
            **self.members,
        }


class Unauthorized(Problem):
    status = 401


class Forbidden(Problem):
    status = 403


class NotFound(Problem):
    status = 404


class Conflict(Problem):
    status = 409


class TooLarge(Problem):
    status = 413


class InvalidInput(Problem):
    status = 422


class Busy(Problem):
    status = 429


class Unavailable(Problem):
    status = 503


class DatabaseUnavailable(Unavailable):
    """Its detail may quote the driver, which names hosts and users."""
