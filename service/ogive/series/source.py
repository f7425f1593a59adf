"""What a file says about a series' points, besides their values."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ogive.engine.types import Array
from ogive.series.calendar import Frequency, first_days
from ogive.series.editions import Editions
from ogive.series.meaning import DatedBy
from ogive.series.points import Points


@dataclass(frozen=True)
class Reports:
    """Every value that a series has had: `values[i]` was reported for `positions[i]` on `days[i]`.

    They are ordered by position and then day. `schedule` lists all the report days of the file.
    """

    positions: Array
    days: Array
    values: Array
    schedule: Array

    @property
    def is_final(self) -> NDArray[np.bool_]:
        """Whether each is the last report for its position."""
        return np.append(np.diff(self.positions) != 0, True)[: self.positions.size]

    def points(self) -> Points:
        return Points.sorted(self.positions[self.is_final], self.values[self.is_final], dated=True)

    def editions(self) -> Editions:
        """The history that a new series would have, if these were pushed to it."""
        stands = self.is_final | (np.diff(self.days, append=np.inf) != 0)
        positions, days, values = self.positions[stands], self.days[stands], self.values[stands]
        changes = (np.diff(positions, prepend=np.nan) != 0) | (np.diff(values, prepend=np.nan) != 0)
        schedule, order = np.unique(days[changes], return_inverse=True)
        clocks = np.zeros(schedule.size)
        np.maximum.at(clocks, order, positions[changes])
        numbers, clocks = np.arange(1, schedule.size + 1), np.maximum.accumulate(clocks)
        return Editions(
            positions[changes], order + 1, values[changes], numbers, clocks, 0 * numbers
        )


@dataclass(frozen=True)
class Source:
    """`span` is the first and last position of the whole file, with blanks and without strays.

    `rows` gives each point's row, or 0 for a zero that was filled in. In JSON, rows count the items
    of the array at `pointer`. `dated_by` is what the header or the notation says of the dates.
    `gathered` is set if the values were added up from many rows.
    """

    span: tuple[float, float] | None = None
    rows: NDArray[np.integer] | None = None
    pointer: str | None = None
    dated_by: DatedBy | None = None
    gathered: bool = False
    reports: Reports | None = None

    @property
    def dated_by_start(self) -> bool:
        return self.dated_by == "start"

    def with_first_days(self, frequency: Frequency | None) -> "Source":
        """For a file that names its periods, which the reader dates by their last days."""
        span, reports = self.span, self.reports
        if span:
            first, last = first_days(np.array(span), frequency).tolist()
            span = first, last
        if reports:
            reports = replace(reports, positions=first_days(reports.positions, frequency))
        return replace(self, span=span, reports=reports, dated_by="start")

    def locate(self, index: int) -> dict[str, object]:
        """Where the point at `index` was written, as the members of a refusal."""
        row = 0 if self.rows is None else int(self.rows[index])
        if row and self.pointer is not None:
            return {"row": row, "pointer": f"{self.pointer}/{row - 1}"}
        return {"row": row} if row else {}
