"""What a series means: how it is dated, what it measures, and its ceiling.

Stored series get what their values show. Nothing recorded whether a date began its week, so weeks
are left open, for the next file or a declaration to settle.
"""

from datetime import date

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

PERCENT_UNITS = ("%", "percent", "per cent", "percentage", "porcentaje", "por ciento")
BY_MONTHS = "frequency IN ('month', 'quarter', 'year')"
STANDING = """
    FROM observations o JOIN series s ON s.key = o.series_key
    WHERE o.value IS NOT NULL AND NOT EXISTS (
        SELECT 1 FROM observations later
        WHERE later.series_key = o.series_key AND later.path = o.path
        AND later.position = o.position AND later.revision > o.revision
    )"""


def upgrade() -> None:
    for table, prefix in (("series", "declared_"), ("series", ""), ("revisions", ""), ("runs", "")):
        op.add_column(table, sa.Column(f"{prefix}dated_by", sa.Text()))
        op.add_column(table, sa.Column(f"{prefix}measure", sa.Text()))
        op.add_column(table, sa.Column(f"{prefix}ceiling", sa.Double()))
    _describe_series()
    # A finished run keeps null for what it never took into account.
    for table, rows in (("revisions", ""), ("runs", "WHERE status IN ('queued', 'running')")):
        op.execute(
            f"UPDATE {table} SET (measure, ceiling) = "
            f"(SELECT measure, ceiling FROM series WHERE series.key = {table}.series_key) {rows}"
        )
    _date_months("revisions", "last_position")
    _date_months("runs", "data_through")
    op.execute(
        "UPDATE runs SET dated_by = (SELECT dated_by FROM series WHERE series.key = series_key) "
        f"WHERE data_through IS NULL AND {BY_MONTHS}"
    )


def _describe_series() -> None:
    connection = op.get_bind()
    months = f"SELECT s.key, o.position {STANDING} AND s.dated AND s.{BY_MONTHS}"
    on_firsts: dict[int, bool] = {}
    for key, day in connection.execute(sa.text(months)):
        on_firsts[key] = on_firsts.get(key, True) and _is_first(day)
    figures = (
        "SELECT s.key, s.kind, s.unit, s.dated, min(o.value) AS least, max(o.value) AS most, "
        "count(CASE WHEN o.value <> round(o.value) THEN 1 END) AS fractions, "
        f"count(CASE WHEN o.value <> 0 THEN 1 END) AS nonzero {STANDING} GROUP BY s.key"
    )
    change = "UPDATE series SET dated_by = :dated_by, measure = :measure, ceiling = :ceiling"
    for row in connection.execute(sa.text(figures)).all():
        if (row.unit or "").strip().lower() in PERCENT_UNITS and 0 <= row.least <= row.most <= 100:
            measure = "percent"
        elif row.fractions <= (0 if row.kind == "level" else row.nonzero / 2):
            measure = "count"
        else:
            measure = "rate" if row.kind == "incident" and row.dated else "amount"
        values = {
            "dated_by": "start" if on_firsts.get(row.key) else None,
            "measure": measure,
            "ceiling": 100.0 if measure == "percent" else None,
        }
        connection.execute(sa.text(f"{change} WHERE key = :key"), values | {"key": row.key})


def _date_months(table: str, last: str) -> None:
    """By their own last dates, since a series may have been sent again with other dates."""
    connection = op.get_bind()
    rows = f"{BY_MONTHS} AND series_key IN (SELECT key FROM series WHERE dated)"
    days = connection.scalars(sa.text(f"SELECT DISTINCT {last} FROM {table} WHERE {rows}"))
    if firsts := [str(int(day)) for day in days if day and _is_first(day)]:
        listed = ", ".join(firsts)
        op.execute(f"UPDATE {table} SET dated_by = 'start' WHERE {rows} AND {last} IN ({listed})")


def _is_first(day: float) -> bool:
    return date.fromordinal(int(day)).day == 1
