"""The documents that the API takes and gives."""

import datetime as dt
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from ogive.analyses import AnyRunRequest
from ogive.analyses.contract import Day, RunRequest
from ogive.api.localized import NoticeOut, localized
from ogive.changes.intake import Receipt
from ogive.changes.upkeep import MOST_TAGS
from ogive.engine.types import Notice
from ogive.ingest import ReadReport
from ogive.jobs.plans import plan_of
from ogive.jobs.submission import as_document
from ogive.results.tables import Row
from ogive.series import Frequency, Kind
from ogive.series.alerting import Alerting, Sensitivity
from ogive.series.meaning import DatedBy, Measure
from ogive.series.points import position_cell
from ogive.store.register import Registration, SeriesRecord
from ogive.store.runs import RunRecord, Status
from ogive.wording import Message

_NO_CONTROLS = r"^[^\x00-\x1f\x7f]*$"
Label = Annotated[str, StringConstraints(max_length=500, pattern=_NO_CONTROLS)]
Tag = Annotated[str, StringConstraints(min_length=1, max_length=100, pattern=_NO_CONTROLS)]
Note = Annotated[str, StringConstraints(max_length=2000, pattern=r"^[^\x00-\x08\x0b-\x1f\x7f]*$")]
Position = str | float | None


def _follows_the_data(request: RunRequest) -> RunRequest:
    if request.as_of is not None:
        raise ValueError(Message("fault.plan_as_of"))
    return request


Plan = Annotated[
    list[Annotated[AnyRunRequest, AfterValidator(_follows_the_data)]], Field(max_length=20)
]


class AlertingIn(BaseModel):
    """In a PATCH, only the fields given change."""

    model_config = ConfigDict(extra="forbid")

    sensitivity: Sensitivity = Field(
        Alerting.sensitivity, description="`high` finds outbreaks sooner, with more false alarms."
    )
    fewest: int = Field(
        Alerting.fewest,
        ge=1,
        le=10**9,
        strict=True,
        description="Fewer cases are no alarm. With 1, any case of a rare disease is one.",
    )
    since: Day | None = Field(
        None, description="Restart the baseline on this day, as after a new case definition."
    )

    @property
    def given(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_unset=True)


class AlertingOut(BaseModel):
    sensitivity: str
    fewest: int
    since: dt.date | None


class SeriesIn(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    kind: Kind = Field(
        description="`cumulative`: running totals. `incident`: new counts in each period. "
        "`level`: a stock, such as active cases or a price index."
    )
    frequency: Frequency | None = Field(None, description="Inferred from the dates if absent.")
    dated_by: DatedBy | None = Field(
        None,
        description="Whether a date is the first or the last day of its week, month, quarter or "
        "year. If absent, read from a header such as `week_start`, or from months on the 1st.",
    )
    measure: Measure | None = Field(None, description="Inferred from values and unit if absent.")
    ceiling: float | None = Field(
        None, gt=0, description="The most that a value can be, such as 40 beds. 100 for a percent."
    )
    name: Label | None = None
    unit: Label | None = None
    tags: list[Tag] = Field([], max_length=MOST_TAGS)
    plan: Plan | None = Field(
        None,
        description="The runs to repeat whenever the data change; `[]` for none. "
        "By default `gls` of the latest wave, and `forecast`, for dated counts with one path.",
    )
    allow_future: bool = Field(
        False, description="Take counts for periods that have not ended, as a simulation has."
    )
    threshold: float | None = Field(
        None, description="A count over this in one period is an alarm."
    )
    code: Label | None = Field(None, description="The place's code in a forecast hub or in DHIS2.")
    alerting: AlertingIn | Literal[False] | None = Field(
        None, description="What counts as an alarm; `false` for no alerts."
    )

    def registration(self) -> Registration:
        plan, alerting = None, self.alerting
        if self.plan is not None:
            documents = [as_document(request) for request in self.plan]
            plan = [one for index, one in enumerate(documents) if one not in documents[:index]]
        return Registration(
            kind=self.kind,
            name=self.name,
            unit=self.unit,
            tags=list(dict.fromkeys(self.tags)),
            plan=plan,
            declared_frequency=self.frequency,
            allow_future=self.allow_future,
            threshold=self.threshold,
            code=self.code,
            declared_dated_by=self.dated_by,
            declared_measure=self.measure,
            declared_ceiling=self.ceiling,
            alerting=alerting.given if isinstance(alerting, AlertingIn) else alerting,
        )


def _any_kind() -> Kind:
    return "level"


class SeriesPatch(SeriesIn):
    """Only the fields given change. Null clears one, or brings back its default."""

    # Factories, so that no default is published for a field that is merely left as it is.
    kind: Kind = Field(default_factory=_any_kind)
    tags: list[Tag] = Field(default_factory=list, max_length=MOST_TAGS)
    allow_future: bool = Field(default_factory=bool)
    add_tags: list[Tag] = Field([], max_length=MOST_TAGS)
    remove_tags: list[Tag] = Field([], max_length=MOST_TAGS)

    def changes(self) -> dict[str, Any]:
        """By the names of `Registration`."""
        given = {prefix + name for name in self.model_fields_set for prefix in ("", "declared_")}
        return {name: value for name, value in vars(self.registration()).items() if name in given}


class Signed(BaseModel):
    key_id: str | None = Field(
        description="Of the API key that made it, if there was one. A refresh has the key whose "
        "change caused it."
    )
    key_name: str | None


class Described(BaseModel):
    """What the values mean, beside their kind and frequency."""

    dated_by: str | None = Field(description="`start` or `end` of its period. Null without dates.")
    measure: str | None = Field(description="`count`, `rate`, `percent` or `amount`.")
    ceiling: float | None = Field(description="No forecast passes it.")


def shown_dating(dated_by: DatedBy | None, *, dated: bool | None) -> dict[str, Any]:
    """Dates end their periods until something says otherwise."""
    return {"dated_by": dated_by or ("end" if dated else None)}


class Affected(BaseModel):
    dry_run: bool = Field(description="If true, this is what would happen; nothing was stored.")
    count: int
    ids: list[str] = Field(description="The series that were removed, or changed.")


class DeletionOut(Signed):
    series_id: str
    name: str | None
    revision: int
    points: int
    deleted_at: dt.datetime


class SeriesOut(Described):
    id: str
    kind: Kind
    frequency: Frequency | None = Field(description="Null for one point, or evenly spaced t.")
    frequency_inferred: bool
    dated_by_inferred: bool
    measure_inferred: bool
    name: str | None
    unit: str | None
    tags: list[str]
    plan: list[dict[str, Any]]
    allow_future: bool
    threshold: float | None
    code: str | None
    alerting: AlertingOut | Literal[False]
    revision: int
    points: int
    first: Position = Field(description="The first date or t.")
    last: Position
    last_value: float | None
    created_at: dt.datetime
    updated_at: dt.datetime

    @classmethod
    def of(cls, record: SeriesRecord) -> Self:
        return cls.model_validate(
            vars(record)
            | shown_dating(record.dated_by, dated=record.dated)
            | {
                "frequency_inferred": record.declared_frequency is None,
                "dated_by_inferred": record.declared_dated_by is None,
                "measure_inferred": record.declared_measure is None,
                "plan": plan_of(record),
                "alerting": record.alerting is not False and vars(record.alarm_rules),
                "first": position_cell(record.first_position, dated=record.dated),
                "last": position_cell(record.last_position, dated=record.dated),
            }
        )


class Page(BaseModel):
    next_cursor: str | None = Field(description="Pass as `cursor` for the next page.")


class SeriesPage(Page):
    series: list[SeriesOut]


class DeletionPage(Page):
    deletions: list[DeletionOut]


class ObservationOut(BaseModel):
    date: dt.date | None = None
    t: float | None = None
    value: float
    path: str | None = None


class ObservationPage(Page):
    observations: list[ObservationOut]
    revision: int


class ChangeCounts(BaseModel):
    added: int
    changed: int
    withdrawn: int


class SeriesChange(Described, ChangeCounts):
    id: str
    name: str | None
    created: bool
    unchanged: int
    revision: int
    frequency: Frequency | None
    points: int
    first: Position
    last: Position
    last_value: float | None
    runs: list[str] = Field(description="The ids of the plan's runs that this change queued.")
    warnings: list[NoticeOut]

    @classmethod
    def of(cls, receipt: Receipt, *, created: bool = False, dry_run: bool = False) -> Self:
        return cls.model_validate(
            vars(SeriesOut.of(receipt.record))
            | vars(receipt.counts)
            | {
                "created": created,
                "unchanged": receipt.unchanged,
                "runs": [] if dry_run else receipt.run_ids,
                "warnings": receipt.warnings,
            }
        )


class WithdrawalOut(SeriesChange):
    dry_run: bool = Field(description="If true, this is what would happen; nothing was stored.")


class PushOut(WithdrawalOut):
    read: ReadReport


class ImportOut(BaseModel):
    id: str | None = Field(description="To undo it by. Null if nothing was stored.")
    dry_run: bool
    created: int = Field(description="New series.")
    updated: int = Field(description="Series that existed and changed.")
    added: int = Field(description="Points, as are `changed`, `withdrawn` and `unchanged`.")
    changed: int
    withdrawn: int
    unchanged: int
    read: ReadReport
    warnings: list[NoticeOut]
    series: list[SeriesChange]


class UndoOut(BaseModel):
    series: list[SeriesChange]


class RevisionOut(Described, Signed, ChangeCounts):
    revision: int
    created_at: dt.datetime = Field(description="When it was received, or its report date.")
    received_at: dt.datetime
    restored_from: int | None = Field(description="The revision that it brought back.")
    import_id: str | None = Field(description="The import that made it.")
    kind: Kind
    frequency: Frequency | None
    changes: list[Row] = Field(
        description="`date` or `t`, `before` and `after`. In a list, the first 100, corrections "
        "and withdrawals first."
    )


class RevisionPage(Page):
    revisions: list[RevisionOut]


class ProblemOut(BaseModel):
    """RFC 9457. `type` is stable; `detail` gives the cause in words."""

    model_config = ConfigDict(extra="allow")

    type: str
    title: str
    status: int
    detail: str


class RelatedSeries(BaseModel):
    id: str
    revision: int | None


class RunPatch(BaseModel):
    model_config = ConfigDict(extra="forbid")

    keep: bool = Field(description="Spares it from OGIVE_RETENTION_DAYS.")


class AlertPatch(BaseModel):
    """Only the fields given change."""

    model_config = ConfigDict(extra="forbid")

    acknowledged: bool = Field(default_factory=bool, strict=True)
    note: Note | None = None


class RunOut(Described, Signed):
    id: str
    series_id: str
    kind: str
    status: Status
    waiting_reason: str | None = Field(description="Why no worker can take a queued run now.")
    progress: float
    keep: bool
    request: dict[str, Any]
    planned: bool = Field(description="Started by the series' plan.")
    revision: int = Field(description="The revision of the data that it reads.")
    related: dict[str, RelatedSeries] = Field(description="Other series that it reads, by field.")
    data_through: Position
    engine_version: str | None
    attempts: int
    created_at: dt.datetime
    started_at: dt.datetime | None
    finished_at: dt.datetime | None
    warnings: list[NoticeOut]
    error: ProblemOut | None
    tables: dict[str, str] = Field(description="The URL of each of its tables.")

    @classmethod
    def of(cls, run: RunRecord, root: str = "", waiting_reason: str | None = None) -> Self:
        return cls.model_validate(
            vars(run)
            | shown_dating(run.dated_by, dated=run.dated)
            | {
                "data_through": position_cell(run.data_through, dated=run.dated),
                "warnings": run.notices,
                "error": run.problem and run.problem | localized(run.cause[1]),
                "waiting_reason": waiting_reason if run.status == "queued" else None,
                "tables": {name: f"{root}/v1/runs/{run.id}/{name}" for name in run.tables or ()},
            }
        )


class RunPage(Page):
    runs: list[RunOut]


class TableOut(BaseModel):
    rows: list[Row]


class RunTableOut(TableOut):
    warnings: list[Notice] = Field(description="The run's warnings.")


class LatestTableOut(RunTableOut):
    run_id: str
    data_through: Position
    stale: bool
    stale_reason: str | None


class ForecastsOut(TableOut, Page):
    pass
