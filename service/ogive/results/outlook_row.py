"""A series' summary as one flat row."""

from sqlalchemy import Connection

from ogive.results.fans import BANDS
from ogive.results.finished import FinishedRun
from ogive.results.summary import Summary, latest_run
from ogive.results.tables import Row
from ogive.series.points import position_cell


def outlook_row(connection: Connection, summary: Summary) -> Row:
    record, result, outlook = summary.record, summary.result, summary.outlook
    curves, size = latest_run(connection, record, "weights"), None
    if curves:
        size = FinishedRun.load(connection, curves, "weights", "parameters", "fitted").final_size
    return {
        "series_id": record.id,
        "name": record.name,
        "run_id": result.run.id if result else None,
        "data_through": position_cell(result.data_through, dated=record.dated) if result else None,
        "overdue": summary.is_overdue,
        "stale": summary.staleness is not None,
        "failed": bool(summary.failures),
        "target": outlook.target if outlook else None,
        "reported": outlook.previous if outlook else None,
        "period_end": position_cell(outlook.coming.until, dated=record.dated) if outlook else None,
        **{name: getattr(outlook.coming, name) if outlook else None for name in BANDS},
        "conditional": outlook.is_conditional if outlook else None,
        "direction": outlook.direction if outlook else None,
        "final_size": size.verdict if size else None,
        "final_size_lower": size.lower if size else None,
        "final_size_upper": size.upper if size else None,
        "warnings": " ".join(one.code for one in summary.cautions),
        "serious_warnings": " ".join(one.code for one in summary.cautions if one.is_serious),
    }
