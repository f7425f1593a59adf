"""Forecasts in the forms of other systems, with an account of the series that are not in them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum, auto

from ogive.api.rendering import Rendered, stream_csv, stream_json, with_headers
from ogive.api.table_view import TableView
from ogive.errors import Conflict, InvalidInput
from ogive.results.blocks import Block, constant
from ogive.results.exports import dhis2, hubverse
from ogive.results.fans import ENSEMBLE, StoredFan, select_fans
from ogive.store import results, runs
from ogive.store.database import Database
from ogive.store.register import SeriesRecord
from ogive.store.runs import RunRecord
from ogive.wording.message import Message, listing

REPORT_HEADERS = ("Ogive-Left-Out", "Ogive-Left-Out-Count", "Ogive-Stale", "Ogive-Stale-Count")
# Proxies refuse a reply whose headers pass 4 kB.
_LONGEST_LIST = 1200


class Lack(StrEnum):
    """Why a series is left out."""

    NO_FORECAST = auto()
    NO_MODEL = auto()
    NO_TARGET = auto()
    NO_WEEKS = auto()
    OUT_OF_RANGE = auto()
    NO_CODE = auto()
    NO_PERIOD = auto()
    SEVERAL_PATHS = auto()

    @property
    def needs(self) -> Message:
        return Message(f"export_needs.{self}")


class _LeftOut(Exception):
    def __init__(self, reason: Lack) -> None:
        self.reason = reason


@dataclass(frozen=True)
class Place:
    """A series, and the run that has its forecast. `location` is given in place of its code."""

    series: SeriesRecord
    run_key: int | None
    is_stale: bool = False
    location: str | None = None


@dataclass
class Export:
    """As a `Sheet` does, it reads each forecast twice. `many` is false for one series' own URL."""

    database: Database
    view: TableView
    places: Sequence[Place]
    many: bool
    left_out: dict[str, Lack] = field(default_factory=dict)
    reference_date: date | None = None

    def render(self) -> Rendered:
        rendered = self._hubverse() if self.view.format == "hubverse" else self._dhis2()
        if not self._kept():
            self.view.check_model(())
        if self.left_out and not self.many:
            (reason,) = self.left_out.values()
            option = {Lack.NO_MODEL: "model", Lack.NO_TARGET: "target"}.get(reason, "format")
            raise InvalidInput(
                "invalid_request.export", format=self.view.format, needs=reason.needs, option=option
            )
        self._refuse_shared_locations()
        reasons = [f"{series_id}={reason}" for series_id, reason in sorted(self.left_out.items())]
        values = (*_listed(reasons), *_listed(self._stale()))
        report = {name: text for name, text in zip(REPORT_HEADERS, values, strict=True) if text}
        return with_headers(rendered, report)

    def require_complete(self) -> None:
        """After `render`: refuse if any series is left out or stale, or none was chosen."""
        by_reason = defaultdict(list)
        for series_id, reason in sorted(self.left_out.items()):
            by_reason[reason].append(series_id)
        causes = [
            Message(
                "incomplete_export.left_out",
                ids=listing(ids),
                format=self.view.format,
                needs=reason.needs,
            )
            for reason, ids in by_reason.items()
        ]
        if stale := self._stale():
            causes.append(Message("incomplete_export.stale", ids=listing(stale)))
        if causes or not self.places:
            key = "incomplete_export.causes" if causes else "incomplete_export.nothing"
            raise Conflict(key, causes=causes, left_out=self.left_out, stale=stale)

    def _hubverse(self) -> Rendered:
        ends, firsts = {}, []
        for place in self.places:
            try:
                ahead, before = self._weeks(place)
            except _LeftOut as why:
                self.left_out[place.series.id] = why.reason
            else:
                ends[place.series.id] = [*before, *ahead]
                firsts.append(min(ahead))
        if not firsts:
            return stream_csv([], hubverse.COLUMNS, "forecasts")
        reference = self.view.reference_date or hubverse.usual_reference(firsts)
        self.reference_date = reference

        def is_wanted(end: date) -> bool:
            return hubverse.horizon_of(end, reference) in hubverse.HORIZONS

        for series_id, own in ends.items():
            if self.many and not any(map(is_wanted, own)):
                self.left_out[series_id] = Lack.OUT_OF_RANGE

        def blocks() -> Iterator[Block]:
            for place in self._kept():
                ahead, before = self._weeks(place)
                weeks = {end: one for end, one in (before | ahead).items() if is_wanted(end)}
                yield from hubverse.hub_blocks(
                    weeks if self.many else weeks | ahead,
                    reference=reference,
                    target=self.view.hub_target or "wk inc",
                    location=str(self._location(place)),
                )

        model_id = self.view.hub_model or f"ogive-{self.view.model or ENSEMBLE}"
        return stream_csv(blocks(), hubverse.COLUMNS, f"{reference}-{model_id}")

    def _weeks(self, place: Place) -> tuple[hubverse.Weeks, hubverse.Weeks]:
        run, fans = self._forecast(place)
        for fan in select_fans(fans, target="epiweek", model=None):
            nowcasts = self._fans(run, "nowcast") if "nowcast" in (run.tables or ()) else []
            ahead, before = hubverse.forecast_weeks(fan, nowcasts)
            if ahead:
                return ahead, before
        raise _LeftOut(Lack.NO_WEEKS)

    def _dhis2(self) -> Rendered:
        columns: dict[str, None] = {}
        for place in self.places:
            try:
                columns |= dict.fromkeys(self._data_values(place))
            except _LeftOut as why:
                self.left_out[place.series.id] = why.reason
        blocks = (self._data_values(place) for place in self._kept())
        return stream_json(blocks, list(columns), {}, member="dataValues")

    def _data_values(self, place: Place) -> Block:
        view, (run, fans) = self.view, self._forecast(place)
        targets = [view.target] if view.target else ["incident", "level"]
        chosen = [fan for fan in fans if fan["target"] in targets]
        if len(chosen) != 1:
            raise _LeftOut(Lack.SEVERAL_PATHS if chosen else Lack.NO_TARGET)
        if not (periods := dhis2.periods_of(chosen[0], run.meaning)):
            raise _LeftOut(Lack.NO_PERIOD)
        if not (unit := self._location(place)):
            raise _LeftOut(Lack.NO_CODE)
        if not (values := dhis2.data_values(chosen[0], periods, view.elements, step=view.step)):
            raise _LeftOut(Lack.NO_TARGET)
        combo = view.attribute_option_combo
        shared = {"orgUnit": unit, **({"attributeOptionCombo": combo} if combo else {})}
        return {**constant(shared), **values}

    def _forecast(self, place: Place) -> tuple[RunRecord, list[StoredFan]]:
        if place.run_key is None:
            raise _LeftOut(Lack.NO_FORECAST)
        with self.database.read() as connection:
            run = runs.get_by_key(connection, place.run_key)
        if not (fans := self._fans(run, "forecast")):
            raise _LeftOut(Lack.NO_MODEL)
        return run, fans

    def _fans(self, run: RunRecord, table: str) -> list[StoredFan]:
        with self.database.read() as connection:
            pieces = results.load_pieces(connection, run.key, table)
        model = self.view.model or ENSEMBLE
        return [fan for piece in pieces for fan in piece if fan["model"] == model]

    def _location(self, place: Place) -> str | None:
        series = place.series
        if named := place.location or series.code:
            return named
        if self.view.format == "hubverse":
            return series.id
        # An id has lost the capitals of the identifier that it was imported under.
        return series.source_key[0] if series.source_key and len(series.source_key) == 1 else None

    def _refuse_shared_locations(self) -> None:
        first_at: dict[str | None, str] = {}
        for place in self._kept():
            location, series_id = self._location(place), place.series.id
            if first_at.setdefault(location, series_id) != series_id:
                one = first_at[location]
                raise Conflict("shared_location", one=one, other=series_id, location=location)

    def _kept(self) -> list[Place]:
        return [place for place in self.places if place.series.id not in self.left_out]

    def _stale(self) -> list[str]:
        return [place.series.id for place in self._kept() if place.is_stale]


def _listed(entries: Sequence[str]) -> tuple[str, str]:
    """As many as fit in a header, and how many there are."""
    text = ", ".join(entries)
    if len(text) > _LONGEST_LIST:
        text = text[:_LONGEST_LIST].rpartition(", ")[0] + ", ..."
    return text, str(len(entries))
