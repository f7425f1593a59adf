"""Series ids, and how the names in an imported file become them."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence

ID_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9._:-]{0,199}$"
PREFIX_PATTERN = r"^([A-Za-z0-9][A-Za-z0-9._:-]{0,63})?$"

_LONGEST_SLUG = 120

Key = tuple[str, ...]


def display_name(key: Key) -> str:
    return ", ".join(part for part in key if part)


def assign_ids(
    keys: Sequence[Key], prefix: str, existing: Mapping[str, Sequence[str] | None]
) -> list[str]:
    """The prefix and the name's letters: `São Paulo` is `sao-paulo`.

    Names that would share an id get a digest of the exact name added, so that no two places are
    ever merged and each keeps its id whatever else a later file holds. `existing` gives the name
    that each id was imported under, None for one registered directly.
    """
    slugs = [_slug(key) for key in keys]
    uses = Counter(slugs)
    ids = []
    for key, slug in zip(keys, slugs, strict=True):
        digest = hashlib.sha256("\0".join(key).encode()).hexdigest()[:8]
        plain, marked = prefix + slug, prefix + f"{slug}-{digest}".lstrip("-")
        owner = existing.get(plain)
        if not slug or marked in existing:
            is_plain = False
        elif uses[slug] > 1:
            is_plain = owner is not None and tuple(owner) == key
        else:
            is_plain = owner is None or _folded(owner) == _folded(key)
        ids.append(plain if is_plain else marked)
    return ids


def _folded(key: Sequence[str]) -> list[str]:
    return [unicodedata.normalize("NFKC", part).casefold() for part in key if part]


def _slug(key: Key) -> str:
    decomposed = unicodedata.normalize("NFKD", " ".join(key).casefold())
    unaccented = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return re.sub(r"[^a-z0-9]+", "-", unaccented)[:_LONGEST_SLUG].strip("-")
