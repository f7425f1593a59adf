"""Adding up: the rows of one series and period, and the series of one file."""

from dataclasses import replace

import numpy as np

from ogive.engine.types import Array
from ogive.errors import InvalidInput
from ogive.ingest import words
from ogive.ingest.grid import Indices, Mask
from ogive.ingest.layouts.cells import Cells, Values
from ogive.ingest.reading import moment
from ogive.ingest.table import Table
from ogive.series.ids import Key, display_name
from ogive.wording import Message
from ogive.wording.message import first_few, listing, quote

_MOST_STRATA = 2000
_COLUMNS_CHECKED = 60
_DAYS_LISTED = 8


def add_rows(table: Table, values: Values, cells: Cells) -> Cells:
    """One cell for each track and position. With report days, one for each day's sum so far."""
    cells = cells.ordered()
    if table.options.aggregate == "sum":
        _check_no_total_among_strata(table, values, cells)
    sums = _sums(cells)
    opens = cells.opens_place()
    if (blank := np.isnan(cells.numbers)).any():
        starts = np.flatnonzero(opens)
        partly = np.logical_or.reduceat(blank, starts) & ~np.logical_and.reduceat(blank, starts)
        if partly.any():
            at = _listed(cells.positions[starts[partly]], values)
            table.attempt.warn("partial_sum.rows", at=at)
    if sums.reported is None:
        return sums
    _warn_if_restated(table, sums)
    return _running(sums)


def total(table: Table, values: Values, cells: Cells, keys: list[Key]) -> Cells:
    """The sum of all the series, as the next track. One that is a total already is left out."""
    cells = cells.take(~np.isnan(cells.numbers))
    final = cells.take(np.append(cells.opens_place()[1:], True)[: cells.tracks.size])
    _, places = np.unique(final.positions, return_inverse=True)
    wholes = np.array([any(map(words.is_whole, key)) for key in keys])
    if not wholes.any() and (found := _sum_of_the_rest(places, final.tracks, final.numbers)) >= 0:
        wholes[found] = True
    if wholes.any() and not wholes[final.tracks].all():
        names = [display_name(key) for key, whole in zip(keys, wholes, strict=True) if whole]
        table.attempt.warn("total_left_out", names=listing(names))
        cells, final = cells.take(~wholes[cells.tracks]), final.take(~wholes[final.tracks])
    days, present = np.unique(final.positions, return_counts=True)
    firsts = np.sort(final.positions[np.diff(final.tracks.astype(np.int64), prepend=-1) != 0])
    if (partly := present < firsts.searchsorted(days, "right")).any():
        table.attempt.warn("partial_sum.series", at=_listed(days[partly], values))

    steps = np.where(cells.opens_place(), cells.numbers, np.diff(cells.numbers, prepend=0))
    sums = _sums(replace(cells, tracks=np.full(steps.size, len(keys)), numbers=steps).ordered())
    return sums if sums.reported is None else _running(sums)


def _sums(cells: Cells) -> Cells:
    """Of each run of ordered cells with one track, position and report day; blank if all are."""
    starts = np.flatnonzero(cells.opens_report())
    if not starts.size:
        return cells
    blank = np.isnan(cells.numbers)
    numbers = np.add.reduceat(np.where(blank, 0, cells.numbers), starts)
    numbers[np.logical_and.reduceat(blank, starts)] = np.nan
    return replace(cells.take(starts), numbers=_rounded(numbers))


def _running(sums: Cells) -> Cells:
    opens, steps = sums.opens_place(), np.nan_to_num(sums.numbers)
    # Extended precision, so that rounding in earlier dates does not affect a date's sum.
    running = np.cumsum(steps, dtype=np.longdouble)
    before = (running - steps)[opens][np.cumsum(opens) - 1]
    numbers = _rounded((running - before).astype(np.float64))
    return replace(sums, numbers=np.where(np.isnan(sums.numbers), np.nan, numbers))


def _rounded(sums: Array) -> Array:
    """To 12 digits if not whole, so that a sum does not depend on the order of its rows."""
    broken = np.flatnonzero(sums != np.round(sums))
    sums[broken] = [float(f"{number:.12g}") for number in sums[broken].tolist()]
    return sums


def _listed(positions: Array, values: Values) -> Message:
    days = np.unique(positions).tolist()
    shown = [moment(day, dated=values.dated) for day in days[:_DAYS_LISTED]]
    return first_few([Message("cell.time", at=at) for at in shown], len(days))


def _warn_if_restated(table: Table, sums: Cells) -> None:
    """Late additions shrink over time. Reports that rarely do are probably full counts."""
    later = np.flatnonzero(~sums.opens_place())
    later = later[sums.numbers[later - 1] >= 3]
    holds = sums.numbers[later] >= sums.numbers[later - 1]
    if table.options.aggregate == "sum" and later.size >= 2 and holds.mean() > 0.8:
        table.attempt.warn("looks_restated")


def _check_no_total_among_strata(table: Table, values: Values, cells: Cells) -> None:
    """Adding strata and their own total would double the count."""
    rows, places = cells.origins // len(values.columns), np.cumsum(cells.opens_report()) - 1
    if not places.size or places[-1] + 1 == places.size:
        return
    for index in values.others[:_COLUMNS_CHECKED]:
        column = table.column(index)
        if not 1 < len(column.cells) <= _MOST_STRATA:
            continue
        codes = column.codes[rows]
        named = column.test(words.is_whole)[rows]
        if _shares_a_place(places, named):
            found = int(codes[np.argmax(named)])
        elif index in table.filtered or table.content(index) == "dates":
            continue
        else:
            found = _sum_of_the_rest(places, codes, np.nan_to_num(cells.numbers))
        if found >= 0:
            at = column.first(found)
            example = quote(f"{table.names[index]}:{column.text(at)}")
            raise column.refusal("total_among_strata", at, "where_not", example=example)


def _shares_a_place(places: Indices, chosen: Mask) -> bool:
    return bool(np.isin(places[chosen], places[~chosen]).any())


def _sum_of_the_rest(places: Indices, labels: Indices, numbers: Array) -> int:
    """The label whose value nearly always equals the sum of the others at its place, or -1."""
    size = int(labels.max(initial=0)) + 1
    counted = numbers != 0
    pairs, paired = np.unique(places[counted] * size + labels[counted], return_inverse=True)
    sums, (place, label) = np.bincount(paired, numbers[counted]), np.divmod(pairs, size)
    is_half = np.isclose(2 * sums, np.bincount(place, sums)[place])
    # Of two equal values either could be the total, which is no evidence.
    telling = is_half & (np.bincount(place)[place] > 2)
    fits = np.bincount(label, is_half, size) >= 0.9 * np.bincount(label, minlength=size)
    is_sure = (np.bincount(label, telling, size) >= 4) | (
        np.bincount(label, sums * telling, size) >= 20
    )
    return int(np.argmax(fits & is_sure)) if (fits & is_sure).any() else -1


def check_name_free(name: str, keys: list[Key]) -> None:
    if words.squeeze(name) in {words.squeeze(display_name(key)) for key in keys} or not name:
        raise InvalidInput("bad_option.total_name", name=quote(name), option="total")
