"""What a warning or a refusal says: a key of `messages/`, and the fields that fill its blanks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from string import Formatter
from typing import Any, NamedTuple, Self

from ogive.wording.catalogue import catalogue

_LISTED = 8


class Offer(NamedTuple):
    """An option that a message suggests, with its value if it names one."""

    option: str
    value: str | None


class Message(str):
    """Its English text, which keeps its `key` and `fields` so that any language can say it.

    A field is text, a number, a date, another message, or a list of those. A blank takes Python's
    formats, as in `{share:.0%}`. A list is joined by commas, or by `and`, `or` or `sentences`.
    """

    key: str
    fields: Mapping[str, Any]

    def __new__(cls, key: str, /, **fields: object) -> Self:
        used = {name: fields[name] for _, name, _ in _parts(key, "en") if name}
        return cls.with_text(_fill(key, used, "en", format), key, used)

    @classmethod
    def with_text(cls, text: str, key: str, fields: Mapping[str, Any]) -> Self:
        """One that was worded earlier, perhaps by another release."""
        message = str.__new__(cls, text)
        message.key, message.fields = key, fields
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return self.with_text, (str(self), self.key, self.fields)

    @property
    def code(self) -> str:
        """A key is a code, and after a dot the case, where the code has several."""
        return self.key.partition(".")[0]

    def translated(self, language: str, write: Callable[[Any, str], str]) -> str:
        """`write` gives a number or a date in that `language`, in the format of its blank."""
        return _fill(self.key, self.fields, language, write)

    def offers(self) -> Iterator[Offer]:
        """Those of the messages within it, and then its own."""
        for field in self.fields.values():
            for part in field if isinstance(field, list | tuple) else [field]:
                if isinstance(part, Message):
                    yield from part.offers()
        for offer in catalogue("messages")[self.key].get("offers", ()):
            option, _, value = offer.format_map(self.fields).partition("=")
            yield Offer(option, value or None)


def quote(text: str) -> str:
    """A user's text, short and printable."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def first_few(items: Sequence[object], total: int) -> Message:
    """The `items`, and how many more there are of the `total`."""
    if total > len(items):
        return Message("list.first_few", items=items, more=total - len(items))
    return Message("list.all", items=items)


def listing(texts: Sequence[str]) -> Message:
    """The first few of users' texts."""
    return first_few([quote(text) for text in texts[:_LISTED]], len(texts))


def _fill(
    key: str, fields: Mapping[str, Any], language: str, write: Callable[[Any, str], str]
) -> str:
    def written(field: object, spec: str) -> str:
        if isinstance(field, Message) and language != "en":
            return field.translated(language, write)
        if isinstance(field, list | tuple):
            if joint := catalogue("messages").get(f"joint.{spec}"):
                return str(joint[language]).join(written(one, "") for one in field)
            return ", ".join(written(one, spec) for one in field)
        return write(field, spec)

    parts = _parts(key, language)
    return "".join(text + (written(fields[n], spec) if n else "") for text, n, spec in parts)


@cache
def _parts(key: str, language: str) -> list[tuple[str, str | None, str]]:
    """Each stretch of text, with the name and the format of the blank that follows it."""
    phrase = catalogue("messages")[key][language]
    return [(text, name, spec or "") for text, name, spec, _ in Formatter().parse(phrase)]
