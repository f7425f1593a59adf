"""Warnings and refusals in the language that a request names in `Ogive-Language`."""

from contextlib import suppress
from contextvars import ContextVar
from typing import Annotated

from pydantic import WrapSerializer
from starlette.datastructures import Headers

from ogive.engine.types import Notice
from ogive.wording import Message
from ogive.wording.language import Language, negotiate

language: ContextVar[Language | None] = ContextVar("language", default=None)


def language_asked(headers: Headers) -> Language | None:
    """Not Accept-Language: clients send that unasked, and their replies must not change."""
    return negotiate(wish) if (wish := headers.get("ogive-language")) else None


def localized(text: str) -> dict[str, object]:
    """The member `localized`, if the request names a language that `text` is known in."""
    say = language.get()
    if say is None or not (message := say.message(text)):
        return {}
    offers = []
    # A run stored by another release may have no key, or one that is gone.
    with suppress(LookupError):
        offers = [*dict.fromkeys(text.offers())] if isinstance(text, Message) else []
    return {"localized": {"message": message, "offers": [one._asdict() for one in offers]}}


def shown_notice(notice: Notice) -> dict[str, object]:
    return vars(notice) | localized(notice.message)


# A lambda has no return type, which would take the place of `Notice` in the OpenAPI document.
NoticeOut = Annotated[Notice, WrapSerializer(lambda notice, _: shown_notice(notice))]
