"""From bytes to series."""

import csv
import json
from datetime import date

from ogive.errors import InvalidInput
from ogive.ingest.options import ReadLimits, ReadOptions
from ogive.ingest.reading import FoundSeries, Reading, ReadReport
from ogive.series import Points

_DEFAULT_LIMITS = ReadLimits()


def read(
    data: bytes, options: ReadOptions, *, many: bool = False, limits: ReadLimits = _DEFAULT_LIMITS
) -> Reading:
    try:
        text = data.decode("utf-8-sig")
        is_json = text.lstrip().startswith("{")
        rows = json.loads(text)["observations"] if is_json else csv.DictReader(text.splitlines())
        names = options.series_column or (["series"] if many else [])
        groups: dict[tuple[str, ...], list[tuple[float, float, str]]] = {}
        dated = True
        for row in rows:
            day, value = (
                row.get(options.date_column or "date"),
                row[options.value_column or "value"],
            )
            dated = day is not None
            if value not in (None, ""):
                at = date.fromisoformat(day).toordinal() if dated else float(row["t"])
                point = at, float(value), row.get("path") or ""
                groups.setdefault(tuple(row[name] for name in names), []).append(point)
    except (ValueError, KeyError, TypeError) as error:
        raise InvalidInput("unreadable_file", f"The file cannot be read: {error}") from error
    series = []
    for key, points in groups.items():
        positions, values, paths = zip(*points, strict=True)
        series.append(FoundSeries(key, Points.sorted(positions, values, paths, dated=dated)))
    return Reading(series, ReadReport(format="json" if is_json else "csv"), [])
