"""The phrases in the folders beside this file."""

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal

LANGUAGES = {"en": "English", "es": "Español"}
Folder = Literal["messages", "pages", "warnings"]
# A phrase by language, beside anything else that is declared of it.
Entry = Mapping[str, Any]


def entries(folder: Folder) -> Iterator[tuple[str, str, Entry]]:
    """Each phrase with the name of its file and its dotted key."""

    def below(table: Entry, *names: str) -> Iterator[tuple[str, Entry]]:
        if own := {name: one for name, one in table.items() if not isinstance(one, dict)}:
            yield ".".join(names), own
        for name in (name for name in table if name not in own):
            yield from below(table[name], *names, name)

    for path in sorted(Path(__file__).with_name(folder).glob("*.toml")):
        for key, entry in below(tomllib.loads(path.read_text(encoding="utf-8"))):
            yield path.stem, key, entry


@cache
def catalogue(folder: Folder) -> dict[str, Entry]:
    return {key: entry for _, key, entry in entries(folder)}
