"""Which runs a series' page shows, and everything that its template needs of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from ogive.engine import CURVES
from ogive.errors import NotFound
from ogive.results.finished import FinishedRun
from ogive.results.outlook.board import series_row
from ogive.results.outlook.summary import Summary, summarise
from ogive.results.outlook.table import SOURCES
from ogive.results.tables import Row
from ogive.store import alerts, runs
from ogive.store.alerts import Alert
from ogive.store.latest import latest_run, staleness_of
from ogive.store.register import Selection, SeriesRecord
from ogive.store.runs import RunRecord
from ogive.web.charts.alarms import alarms_chart
from ogive.web.charts.canvas import Canvas
from ogive.web.charts.figure import Chart
from ogive.web.charts.forecast import forecast_chart
from ogive.web.charts.hindcasts import hindcasts_chart
from ogive.web.charts.season import season_chart
from ogive.web.charts.waves import waves_chart
from ogive.web.models_section import KINDS, TABLES, ModelsSection, models_section
from ogive.wording.language import Language

_KINDS_OFFERED = ("forecast", "gls", "fit", "backtest", "trend", "diffusion")
_ALERTS_LISTED = 20


@dataclass(frozen=True)
class SeriesPage:
    """`chosen` is the run that the reader asked for; `analyses` has one run of each kind.

    `row` is the series' row of `/v1/outlook`, unless another forecast was chosen.
    """

    summary: Summary
    chosen: RunRecord | None
    row: Row | None = None
    alerts: Sequence[Alert] = ()
    alarms_chart: Chart | None = None
    forecast_chart: Chart | None = None
    season_chart: Chart | None = None
    waves_chart: Chart | None = None
    track_record: FinishedRun | None = None
    hindcasts_chart: Chart | None = None
    analysis: ModelsSection | None = None
    analyses: Sequence[RunRecord] = ()
    curves = tuple(CURVES)

    @property
    def opens_models(self) -> bool:
        """They fold away below a forecast, unless the reader came for them."""
        result, is_asked_for = self.summary.result, self.chosen and self.chosen.kind in KINDS
        return bool(is_asked_for) or result is None or result.run.kind != "forecast"

    @property
    def tells_what_happened(self) -> bool:
        """A bottle's or a ledger's page has no alarms to lead with."""
        return bool(self.alarms_chart or self.alerts or (self.row and self.row["trend"]))

    @property
    def kinds(self) -> tuple[str, ...]:
        return ("diffusion",) if self.summary.record.paths > 1 else _KINDS_OFFERED


def series_page(
    connection: Connection,
    record: SeriesRecord,
    say: Language,
    *,
    run_id: str,
    model: str,
    today: date,
) -> SeriesPage:
    chosen = runs.get(connection, run_id) if run_id else None
    if chosen and chosen.series_key != record.key:
        raise NotFound("unknown_run.of_another_series", id=run_id)

    def shown_for(table: str) -> RunRecord | None:
        is_chosen = chosen and table in (chosen.tables or ())
        return chosen if is_chosen else latest_run(connection, record, table)

    # Looking at a curve must not put its projection in the place of the forecast.
    past = shown_for("forecast") if chosen and chosen.kind == "forecast" else None
    row = series_row(connection, record.id, today, say)
    summary = summarise(connection, record, row, (*SOURCES, "waves"), today=today, chosen=past)
    if summary.history is None:
        return SeriesPage(summary, chosen)
    canvas = Canvas(record, summary.history, say)
    scored, fitted = shown_for("hindcasts"), shown_for("weights")
    track_record = FinishedRun.load(connection, scored, "hindcasts", "scores") if scored else None
    models = FinishedRun.load(connection, fitted, *TABLES) if fitted else None
    section = None
    if models and models.ranking:
        staleness = staleness_of(connection, models.run, record)
        section = models_section(models, canvas, model=model, staleness=staleness)
    return SeriesPage(
        summary,
        chosen,
        None if past else row,
        alerts.page(connection, Selection(ids=[record.id]), limit=_ALERTS_LISTED),
        alarms_chart(summary.result, canvas),
        forecast_chart(summary.result, canvas, is_latest=past is None),
        season_chart(summary.result, summary.outlook, canvas),
        waves_chart(summary.result, canvas) if summary.result else None,
        track_record,
        hindcasts_chart(track_record, canvas) if track_record else None,
        section,
        _one_of_each_kind(connection, record, fitted),
    )


def _one_of_each_kind(
    connection: Connection, record: SeriesRecord, shown: RunRecord | None
) -> list[RunRecord]:
    found = []
    for kind in KINDS:
        if shown and shown.kind == kind:
            found.append(shown)
        else:
            found += runs.page(
                connection, limit=1, series_id=record.id, kind=kind, status="succeeded"
            )
    return found
