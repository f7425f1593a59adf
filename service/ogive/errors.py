"""Refusals that a user can act on. Over HTTP each becomes an RFC 9457 problem."""

from typing import ClassVar


def json_pointer(*path: object) -> str:
    """RFC 6901: the member reached by these names and indices."""
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in path)


class Problem(Exception):
    """A stable `code`, the cause in words, and where it lies.

    The usual `members` are `pointer` (a JSON pointer into the request), `row` and `column` (in a
    file), and `option` (the query parameter that settles the matter).
    """

    status: ClassVar[int] = 500

    def __init__(self, code: str, detail: str, **members: object) -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.members = {name: value for name, value in members.items() if value is not None}

    def document(self) -> dict[str, object]:
        return {
            "type": f"urn:ogive:problem:{self.code}",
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
