"""What a run kind is given and what it gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Annotated, Any, Generic, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, Strict

from ogive.engine.types import Notice
from ogive.results.fans import Fan, store_fan
from ogive.results.tables import Table
from ogive.series import Points, Series
from ogive.series.alerting import DEFAULTS, Alerting
from ogive.series.editions import Editions


def _parse_day(value: object) -> object:
    return date.fromisoformat(value) if isinstance(value, str) else value


def _parse_moment(value: object) -> object:
    if not isinstance(value, str):
        return value
    if value.isascii() and value.isdigit():
        return int(value)
    return date.fromisoformat(value) if len(value) <= 10 else datetime.fromisoformat(value)


# Strict, because pydantic would read the number 0 as the date 1970-01-01.
Day = Annotated[date, Strict(), BeforeValidator(_parse_day)]
Position = Annotated[
    Annotated[date, Strict()] | Annotated[float, Strict()], BeforeValidator(_parse_day)
]
AsOf = Annotated[
    Annotated[int, Strict(), Field(ge=1, lt=2**31)]
    | Annotated[datetime, Strict()]
    | Annotated[date, Strict()],
    BeforeValidator(_parse_moment),
]


class RunRequest(BaseModel):
    """The fields that every kind takes. A kind narrows `kind` to its own name."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    kind: str
    start: Position | None = Field(None, description="First date or t to use, inclusive.")
    end: Position | None = Field(
        None,
        description="Last date or t to use, inclusive. In a dated series, -7 leaves out the last "
        "7 steps.",
    )
    as_of: AsOf | None = Field(
        None, description="Use the data as known at this revision, time, or end of day (UTC)."
    )
    horizon: int | None = Field(None, ge=1, description="How far to forecast, in series steps.")
    seed: int = Field(0, ge=0, lt=2**32, description="The same seed gives the same answer.")
    first_t: float = Field(
        1.0, ge=-1e6, le=1e6, description="The t of the first point used, in a dated series."
    )

    def related_series(self) -> dict[str, str]:
        """Ids of the other series that the run reads, by the field that names each."""
        return {}


@dataclass(frozen=True)
class Context:
    """Everything that a run may read.

    `related` answers `RunRequest.related_series`, by field. `first_reported(position)` gives the
    points of the earliest revision that reached that position, and `editions(position)` what each
    revision said from that position on; both are None where no revisions are kept. `progress` takes
    the share done, from 0 to 1, and is cheap to call. `alerting` says what counts as an alarm.
    """

    series: Series
    related: Mapping[str, Series] = field(default_factory=dict)
    first_reported: Callable[[float], Points] | None = None
    progress: Callable[[float], None] = lambda share: None
    editions: Callable[[float], Editions] | None = None
    alerting: Alerting = DEFAULTS


@dataclass(frozen=True)
class Result:
    """`fans` become the `forecast` table, and `nowcast` the table of that name.

    `data_through` is the last position used.
    """

    data_through: float
    tables: Mapping[str, Table]
    fans: Sequence[Fan] = ()
    warnings: Sequence[Notice] = ()
    nowcast: Sequence[Fan] = ()

    def stored(self) -> dict[str, Any]:
        """Every table in its stored form, by name."""
        fans = {"forecast": self.fans, "nowcast": self.nowcast}
        stored = {name: [store_fan(fan) for fan in held] for name, held in fans.items() if held}
        return {**self.tables, **stored}


Request = TypeVar("Request", bound=RunRequest)


@dataclass(frozen=True)
class Analysis(Generic[Request]):
    """A run kind.

    `check` runs in the HTTP process at submission and must not fit anything: it raises
    `InvalidInput` for a request that makes no sense for these data. `run` executes in a worker,
    after `check`; it fails the run by raising `InvalidInput` or `EstimationError`. `tables` says
    in a few words what each table that it can give holds, and `describe_models` lists its
    models for `/v1/models`.
    """

    request: type[Request]
    check: Callable[[Request, Context], None]
    run: Callable[[Request, Context], Result]
    tables: Mapping[str, str]
    describe_models: Callable[[], Sequence[Mapping[str, Any]]] = list
