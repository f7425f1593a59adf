"""Sending a file from cron. A push is idempotent, so any doubt is settled by sending it again."""

import time
from collections.abc import Mapping
from typing import Any

import httpx

from ogive.cli.failure import printable
from ogive.errors import InvalidInput, Problem, Unavailable
from ogive.wording import Message

_PASSING = frozenset({429, 502, 503, 504})
_LONGEST_PAUSE = 60.0


def send(
    route: str, data: bytes, query: Mapping[str, Any], *, url: str, key: str | None, retries: int
) -> dict[str, Any]:
    """The service's reply to a POST to `route`, which is under /v1."""
    for attempt in range(retries + 1):
        pause = 2.0**attempt
        try:
            response = httpx.post(
                f"{url.rstrip('/')}/v1/{route}",
                content=data,
                params={name: value for name, value in query.items() if value is not None},
                headers={b"Authorization": f"Bearer {key.strip()}".encode()} if key else None,
                timeout=httpx.Timeout(600, connect=10),
            )
        except (httpx.InvalidURL, httpx.UnsupportedProtocol) as error:
            raise InvalidInput("invalid_url.push", cause=str(error), option="url") from error
        except httpx.TransportError as error:
            cause = Message("no_answer", kind=type(error).__name__, cause=str(error))
        else:
            if response.status_code not in _PASSING:
                return _conclude(response)
            cause = _problem(response).detail
            asked = response.headers.get("retry-after", "")
            pause = float(asked) if asked.isdecimal() else pause
        if attempt < retries:
            time.sleep(min(pause, _LONGEST_PAUSE))
    raise Unavailable("gave_up", cause=cause, tries=retries + 1)


def remarks(reply: Mapping[str, Any]) -> list[str]:
    """What an operator should hear of a push or an import: its warnings and its new series."""
    lines = [f"warning: {notice['message']}" for notice in reply["warnings"] if "series" in reply]
    for one in reply.get("series", [reply]):
        name = f" ({one['name']})" if one["name"] else ""
        lines += [f"new series: {one['id']}{name}"] if one["created"] else []
        lines += [f"warning: {one['id']}: {notice['message']}" for notice in one["warnings"]]
    if lines and "series" in reply and reply.get("id"):
        lines.append(f"to undo: ogive restore --import {reply['id']}")
    return list(map(printable, lines))


def _conclude(response: httpx.Response) -> dict[str, Any]:
    # A proxy's sign-in page is a 200 too, and must not pass for a stored push.
    if response.is_success and response.headers.get("content-type") == "application/json":
        return dict(response.json())
    raise _problem(response)


def _problem(response: httpx.Response) -> Problem:
    if response.headers.get("content-type") != "application/problem+json":
        status = f"{response.status_code} {response.reason_phrase}"
        return Problem("not_ogive", status=status)
    document = response.json()
    return Problem("refused", cause=document["detail"], option=document.get("option"))
