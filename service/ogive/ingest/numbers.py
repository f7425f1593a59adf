"""Reads numbers with a decimal point or comma. The whole column decides which."""

import math
import re
from collections.abc import Callable, Iterable

import numpy as np

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.ingest.grid import Block
from ogive.ingest.options import LARGEST_NUMBER, ReadOptions
from ogive.ingest.reading import Attempt
from ogive.wording.message import listing, quote

_LONGEST = 400
_NOT_AVAILABLE = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "<na>", "\\n"}
_NOT_AVAILABLE |= {"nd", "n/d", "n.d.", "#n/d", "s/d", "s.d.", "sd", "s/i", "sin dato", "sin datos"}
_NOT_AVAILABLE |= {".", "..", "...", "…", ":", "no data", "missing"}
_DASHES = {"-", "--", "\N{EN DASH}", "\N{EM DASH}"}
# Footnote signs, and the letters with which Eurostat marks estimates and breaks in a series.
_FLAG = re.compile(r"(?<=[\d:])(?: ?[*†‡]{1,3}| [bcdefpruz]{1,3}| ?[(\[][a-z][)\]])$")
_SIGNS = str.maketrans("\u2212\u2013\uff0d\uff0e\uff0c\u066b\u2009\u202f\u2019'", "---.,.    ")
_SIMPLE = re.compile(r"-?\d+(?:[.,]\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def _convention(decimal: str, group: str) -> re.Pattern[str]:
    # The second way of grouping is South Asian: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{group} ]\d{{3}})+|(?:[{group}]\d\d)+[{group}]\d{{3}})"
    digits = rf"(?:\d+|{grouped})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+-]?(?:{digits})(?:[eE][+-]?\d+)?")


_CONVENTIONS = {".": _convention(".", ","), ",": _convention(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", ", "), ",": str.maketrans(",", ".", ". ")}


def _bare(text: str) -> str:
    return _FLAG.sub("", text).translate(_SIGNS) if len(text) <= _LONGEST else "?"


def is_number(text: str) -> bool:
    if text.isdecimal() or _SIMPLE.fullmatch(text):
        return True
    bare = _bare(text)
    return any(pattern.fullmatch(bare) for pattern in _CONVENTIONS.values())


def is_missing(text: str) -> bool:
    return text in _DASHES or _bare(text).lower() in _NOT_AVAILABLE


def zero_texts(options: ReadOptions) -> frozenset[str]:
    """One dash stands for them all, since a spreadsheet may have lengthened it."""
    texts = frozenset(text.strip() for text in options.zero)
    return texts | (_DASHES - set(options.missing)) if texts & _DASHES else texts


def read_numbers(
    block: Block,
    attempt: Attempt,
    *,
    whole: Callable[[], Block],
    usual_mark: str | None,
    zero: frozenset[str] = frozenset(),
) -> Array:
    """The block's numbers, NaN where missing.

    `whole` gives the same columns with the unselected rows too. `usual_mark` is the decimal
    mark to fall back on, where the kind of file has one. The texts in `zero` mean 0.
    """
    missing = {text.strip() for text in attempt.options.missing}
    numbers = np.full(len(block.cells), np.nan)
    written: dict[int, str] = {}
    flagged = []
    for code, cell in enumerate(block.cells):
        if cell in zero:
            numbers[code] = 0
        elif missing and str(cell) in missing:
            continue
        elif isinstance(cell, float) or cell.isdecimal():
            numbers[code] = float(cell)
        elif _SIMPLE.fullmatch(cell):
            written[code] = cell
        elif not is_missing(cell):
            if not is_number(cell):
                raise _not_a_number(block, missing | zero)
            written[code] = _bare(cell)
            flagged += [cell] if _FLAG.search(cell) else []
    mark = _decimal_mark(block, written, attempt, whole=whole, usual_mark=usual_mark)
    fits, plain = _CONVENTIONS[mark].fullmatch, _TO_PLAIN[mark]
    numbers[list(written)] = [
        float(text.translate(plain)) if fits(text) else math.inf for text in written.values()
    ]
    values = numbers[block.codes]
    if (np.abs(numbers) > LARGEST_NUMBER).any():
        raise _unusable(block, int(np.argmax(np.abs(values) > LARGEST_NUMBER)), mark)
    if any(block.cells[code] in _DASHES - missing for code in np.flatnonzero(np.isnan(numbers))):
        attempt.warn("dash_as_missing")
    if flagged:
        attempt.warn("flagged_values", texts=listing(flagged))
    return values


def _decimal_mark(
    block: Block,
    written: dict[int, str],
    attempt: Attempt,
    *,
    whole: Callable[[], Block],
    usual_mark: str | None,
) -> str:
    if given := attempt.options.decimal:
        mark: str | None = "," if given in (",", "comma") else "."
    else:
        mark = _shown_mark(written.values())
        doubtful = next((code for code, text in written.items() if _EITHER.fullmatch(text)), None)
        if mark is None and doubtful is not None:
            texts = [_bare(cell) for cell in whole().cells if isinstance(cell, str)]
            mark = _shown_mark(texts) or _mark_by_size(texts)
            if mark is None and usual_mark and usual_mark in written[doubtful]:
                mark = usual_mark
                attempt.warn("decimal_assumed", name=quote(block.names[0]), text=written[doubtful])
            if mark is None:
                raise block.refusal("ambiguous_number", block.first(doubtful), "decimal")
    attempt.report.decimal = mark or attempt.report.decimal or "."
    return mark or "."


def _shown_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark of most of the numbers that fit only one convention."""
    point = comma = 0
    for text in texts:
        as_point, as_comma = (bool(each.fullmatch(text)) for each in _CONVENTIONS.values())
        point += as_point and not as_comma
        comma += as_comma and not as_point
        if abs(point - comma) > 1000:
            break
    return None if not point + comma else "." if point >= comma else ","


def _mark_by_size(texts: list[str]) -> str | None:
    """In 850, 990, 1.234 the point must group thousands, since 1234 continues the run."""
    marked = [text for text in texts if _EITHER.fullmatch(text)]
    plain = {float(text) for text in texts if text.isdecimal()} - {0}
    if not plain or len({text[-4] for text in marked}) != 1:
        return None
    sizes = [abs(float(text[:-4] + text[-3:])) for text in marked]
    # Spanish style leaves four digits ungrouped.
    continues = max(plain) < min(*sizes, 10_000) and min(sizes) <= 20 * max(plain)
    if continues and (len(plain) > 1 or max(plain) > 5 * max(sizes) / 1000):
        return "," if marked[0][-4] == "." else "."
    return None


def _not_a_number(block: Block, missing: set[str]) -> InvalidInput:
    """Refuses the first such cell in the order of the file."""
    texts = (str(block.cells[code]) for code in block.codes)
    at = next(
        at
        for at, text in enumerate(texts)
        if not (is_number(text) or is_missing(text) or text in missing)
    )
    return block.refusal("bad_number.text", at, "missing")


def _unusable(block: Block, at: int, mark: str) -> InvalidInput:
    cell = block.cells[block.codes[at]]
    if isinstance(cell, float) or cell.isdecimal() or _CONVENTIONS[mark].fullmatch(_bare(cell)):
        return block.refusal("number_too_large", at, None, most=LARGEST_NUMBER)
    return block.refusal("bad_number.other_mark", at, "decimal", mark=quote(mark))
