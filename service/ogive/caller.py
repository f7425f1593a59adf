"""Who made the current request, for logs and stored changes to record."""

from contextvars import ContextVar
from dataclasses import dataclass

from ogive.errors import Forbidden


@dataclass(frozen=True)
class Caller:
    """`prefix` limits their key to the series whose ids start with it."""

    address: str | None = None
    key_id: str | None = None
    key_name: str | None = None
    prefix: str = ""

    @property
    def signature(self) -> dict[str, str | None]:
        """The columns of a revision, run or deletion that say who made it."""
        return {"key_id": self.key_id, "key_name": self.key_name}

    def require(self, id_or_prefix: str, **members: object) -> None:
        if not id_or_prefix.startswith(self.prefix):
            raise Forbidden("outside_prefix", prefix=self.prefix, **members)


_NOBODY = Caller()
caller: ContextVar[Caller] = ContextVar("caller", default=_NOBODY)
