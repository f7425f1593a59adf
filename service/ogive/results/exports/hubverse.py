"""Weekly forecasts as the rows that forecast hubs take."""

from calendar import SATURDAY
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from ogive.results.blocks import Block, constant
from ogive.results.fans import HUB, StoredFan, at_levels, is_whole
from ogive.results.tables import Row

COLUMNS = (
    "reference_date",
    "target",
    "horizon",
    "target_end_date",
    "location",
    "output_type",
    "output_type_id",
    "value",
)
HORIZONS = range(-1, 4)

# The quantiles at the hubs' levels, by the Saturday that ends each week.
Weeks = dict[date, list[float]]


def forecast_weeks(fan: StoredFan, nowcasts: Sequence[StoredFan]) -> tuple[Weeks, Weeks]:
    """The weeks of an `epiweek` fan, and the whole weeks before them that the `nowcasts` hold."""
    ahead, before = _weeks(fan), Weeks()
    for nowcast in nowcasts:
        # Where nothing is known of late reports, a nowcast has no spread and keeps only two levels.
        # Sending that would claim that the reported count is certain.
        if nowcast["target"] == "epiweek" and set(HUB) <= set(nowcast["levels"]):
            before |= _weeks(nowcast)
    first, whole = min(ahead, default=date.min), is_whole(fan)
    return ahead, {
        end: [max(round(value) if whole else value, 0) for value in quantiles]
        for end, quantiles in before.items()
        if end < first
    }


def usual_reference(first_weeks: Iterable[date]) -> date:
    """The commonest first week forecast, so that no one early or late feed moves a whole file."""
    counts = Counter(first_weeks)
    return max(counts, key=lambda end: (counts[end], end))


def horizon_of(end: date, reference: date) -> int:
    return (end - reference).days // 7


def hub_blocks(weeks: Weeks, *, reference: date, target: str, location: str) -> Iterator[Block]:
    for end in sorted(weeks):
        row: Row = {
            "reference_date": reference.isoformat(),
            "target": target,
            "horizon": horizon_of(end, reference),
            "target_end_date": end.isoformat(),
            "location": location,
            "output_type": "quantile",
        }
        yield {**constant(row), "output_type_id": HUB, "value": weeks[end]}


def _weeks(fan: StoredFan) -> Weeks:
    """A hub takes all the levels of a week or none, and only weeks that end on a Saturday."""
    weeks = {}
    for day, *quantiles in zip(fan["columns"]["date"], *at_levels(fan, HUB), strict=True):
        if day and None not in quantiles and (end := date.fromisoformat(day)).weekday() == SATURDAY:
            weeks[end] = quantiles
    return weeks
