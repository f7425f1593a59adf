"""Report dates, restores and imports in a series' history; its threshold, code and allow_future.

Also who made each change, limits on keys, kept runs, and the workers that are alive.
"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

NAME = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    for table in ("series", "revisions"):
        allowed = sa.Column("allow_future", sa.Boolean(), nullable=False, server_default=sa.false())
        op.add_column(table, allowed)
        op.add_column(table, sa.Column("import_id", NAME))
    op.add_column("series", sa.Column("threshold", sa.Double()))
    op.add_column("series", sa.Column("code", sa.Text()))
    op.add_column("revisions", sa.Column("received_at", sa.DateTime(timezone=True)))
    op.add_column("revisions", sa.Column("known_on", sa.Integer()))
    op.add_column("revisions", sa.Column("restored_from", sa.Integer()))
    imported = sa.text("import_id IS NOT NULL")
    op.create_index(
        "revisions_by_import",
        "revisions",
        ["import_id"],
        sqlite_where=imported,
        postgresql_where=imported,
    )
    op.add_column("runs", sa.Column("signal", sa.Text()))
    op.add_column("runs", sa.Column("expected", sa.Double()))
    op.add_column("runs", sa.Column("excess", sa.Double()))
    forecast = sa.text("status = 'queued' AND kind = 'forecast'")
    op.create_index(
        "runs_waiting_forecasts",
        "runs",
        ["status", "kind", "planned", "key"],
        sqlite_where=forecast,
        postgresql_where=forecast,
    )
    _add_plan_reads()
    _add_callers_and_workers()


def _add_plan_reads() -> None:
    key = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    owner = sa.ForeignKey("series.key", ondelete="CASCADE")
    reads = op.create_table(
        "plan_reads",
        sa.Column("read_id", NAME, primary_key=True),
        sa.Column("series_key", key, owner, primary_key=True),
        sqlite_with_rowid=False,
    )
    op.create_index("plan_reads_by_series", "plan_reads", ["series_key"])
    series = sa.table("series", sa.column("key"), sa.column("plan", sa.JSON()))
    plans = op.get_bind().execute(sa.select(series).where(series.c.plan.is_not(None)))
    found = {(one.get("deflator"), key) for key, plan in plans for one in plan}
    op.bulk_insert(reads, [{"read_id": read, "series_key": key} for read, key in found if read])


def _add_callers_and_workers() -> None:
    moment = sa.DateTime(timezone=True)
    op.add_column("api_keys", sa.Column("expires_at", moment))
    op.add_column("api_keys", sa.Column("prefix", sa.Text()))
    op.add_column("runs", sa.Column("worker_id", NAME))
    op.add_column(
        "runs", sa.Column("keep", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.create_table(
        "deletions",
        sa.Column("key", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        sa.Column("series_id", NAME, nullable=False),
        sa.Column("name", sa.Text()),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("points", sa.Integer(), nullable=False),
        sa.Column("deleted_at", moment, nullable=False),
        sqlite_autoincrement=True,
    )
    for table in ("revisions", "runs", "deletions"):
        op.add_column(table, sa.Column("key_id", sa.Text()))
        op.add_column(table, sa.Column("key_name", sa.Text()))
    op.create_table(
        "workers",
        sa.Column("id", NAME, primary_key=True),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("alive_until", moment, nullable=False),
    )
