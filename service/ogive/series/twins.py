"""Names that are probably one name, spelt two ways."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

_SHORTEST = 5
_LONGEST = 100
# Ward A and Ward B, or Region II and Region III, differ on purpose.
_ORDINAL = re.compile(r"[^\W\d]?|[ivx]+|.*\d.*")


def near_twins(new: Sequence[str], known: Iterable[str]) -> dict[str, str]:
    """For each of the `new` names that has one, a `known` or earlier new name that is much like it.

    They differ only in case, accents and punctuation, or else in one letter.
    """
    twins: dict[str, str] = {}
    by_letters: dict[str, list[str]] = defaultdict(list)
    wanted = {variant for name in new for variant in _variants(name)}
    for name in known if new else ():
        for variant in wanted.intersection(_variants(name)):
            by_letters[variant].append(name)
    for name in new:
        variants = list(_variants(name))
        alike = (other for variant in variants for other in by_letters[variant][:20])
        if twin := next((other for other in alike if _are_twins(name, other)), None):
            twins[name] = twin
        for variant in variants:
            by_letters[variant].append(name)
    return twins


def _words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"[^\W_]+", "".join(one for one in letters if not unicodedata.combining(one)))


def _variants(name: str) -> Iterator[str]:
    """The name's letters, and those with each one left out: twins share one of these."""
    letters = "".join(_words(name))
    yield letters
    if _SHORTEST <= len(letters) <= _LONGEST:
        yield from (letters[:at] + letters[at + 1 :] for at in range(len(letters)))


def _are_twins(name: str, other: str) -> bool:
    ours, theirs = _words(name), _words(other)
    if "".join(ours) == "".join(theirs):
        return re.findall(r"\d+", name) == re.findall(r"\d+", other)
    is_slip = _differ_by_a_slip("".join(ours), "".join(theirs))
    return is_slip and not any(map(_ORDINAL.fullmatch, set(ours) ^ set(theirs)))


def _differ_by_a_slip(ours: str, theirs: str) -> bool:
    """For texts that share a variant: one letter is added or changed, or two are swapped."""
    if len(ours) != len(theirs):
        return True
    first, *more = (at for at in range(len(ours)) if ours[at] != theirs[at])
    return not more or (
        more == [first + 1] and ours[first : first + 2] == theirs[first : first + 2][::-1]
    )
