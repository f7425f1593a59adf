"""One JSON object a line on standard error, so that users' text cannot forge an entry."""

import json
import logging
import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from urllib.parse import quote

from ogive.caller import caller
from ogive.errors import Unavailable

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_SECRET_FORMS = re.compile(
    r"ogive_[0-9a-f]{8}_[0-9a-f]+|(?<=password=)[^\s&]+|(?P<user>://[^\s:/]*:)(?!\*+@)\S*(?=@)"
)
# Hiding a shorter one wherever it occurs would leave the log unreadable.
_SHORTEST_HIDDEN = 6
_secrets: set[str] = set()


def keep_secret(secret: str | None) -> None:
    """From now on `masked` hides it, as it is and as a URL would spell it."""
    if secret and len(secret) >= _SHORTEST_HIDDEN:
        _secrets.update((secret, quote(secret, safe=""), quote(secret, safe=" +")))


def masked(text: str) -> str:
    """Without API keys or database passwords, which a library's message might quote."""
    for secret in tuple(_secrets):
        text = text.replace(secret, "***")
    return _SECRET_FORMS.sub(r"\g<user>***", text)


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        heading = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
        }
        entry = {"message": record.getMessage(), **getattr(record, "fields", {})}
        if current := request_id.get():
            who = caller.get()
            entry |= {"request_id": current, "client": who.address}
            entry |= who.signature if who.key_id else {}
        if record.exc_info:
            entry["exception"] = self.formatException(record.exc_info)
        safe = {name: masked(it) if isinstance(it, str) else it for name, it in entry.items()}
        return json.dumps(heading | safe, default=lambda value: masked(str(value)))


def configure_logging(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("ogive").setLevel(level.upper())
    logging.captureWarnings(True)
    threading.excepthook = _log_thread_fault
    keep_secret(os.environ.get("PGPASSWORD"))


def _log_thread_fault(fault: threading.ExceptHookArgs) -> None:
    logging.getLogger(__name__).error("a thread raised", exc_info=fault.exc_value)


def fields(**values: object) -> dict[str, object]:
    """The `extra` of a log call whose values should become members of the entry."""
    return {"fields": values}


@contextmanager
def faults_logged(log: logging.Logger) -> Iterator[None]:
    """For work that will be tried again: no fault may end the thread that does it."""
    try:
        yield
    except Unavailable as outage:
        log.warning(outage.detail)
    except Exception:
        log.exception("background work raised, and will be tried again")
