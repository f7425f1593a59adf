"""Series, observations by revision, runs, results and keys."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

KEY = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
NAME = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
MOMENT = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "api_keys",
        sa.Column("id", NAME, nullable=False),
        sa.Column("digest", NAME, nullable=False),
        sa.Column("scope", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("created_at", MOMENT, nullable=False),
        sa.Column("revoked_at", MOMENT, nullable=True),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "series",
        sa.Column("key", KEY, nullable=False),
        sa.Column("id", NAME, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("unit", sa.Text(), nullable=True),
        sa.Column("tags", sa.JSON(), nullable=False),
        sa.Column("plan", sa.JSON(), nullable=True),
        sa.Column("declared_frequency", sa.Text(), nullable=True),
        sa.Column("source_key", sa.JSON(), nullable=True),
        sa.Column("created_at", MOMENT, nullable=False),
        sa.Column("updated_at", MOMENT, nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("frequency", sa.Text(), nullable=True),
        sa.Column("dated", sa.Boolean(), nullable=True),
        sa.Column("points", sa.Integer(), nullable=False),
        sa.Column("paths", sa.Integer(), nullable=False),
        sa.Column("first_position", sa.Double(), nullable=True),
        sa.Column("last_position", sa.Double(), nullable=True),
        sa.Column("last_value", sa.Double(), nullable=True),
        sa.PrimaryKeyConstraint("key"),
        sa.UniqueConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "observations",
        sa.Column("series_key", KEY, nullable=False),
        sa.Column("path", NAME, nullable=False),
        sa.Column("position", sa.Double(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("value", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["series_key"], ["series.key"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("series_key", "path", "position", "revision"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "revisions",
        sa.Column("series_key", KEY, nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("created_at", MOMENT, nullable=False),
        sa.Column("added", sa.Integer(), nullable=False),
        sa.Column("changed", sa.Integer(), nullable=False),
        sa.Column("withdrawn", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("frequency", sa.Text(), nullable=True),
        sa.Column("last_position", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["series_key"], ["series.key"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("series_key", "revision"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "runs",
        sa.Column("key", KEY, nullable=False),
        sa.Column("id", NAME, nullable=False),
        sa.Column("series_key", KEY, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("request", sa.JSON(), nullable=False),
        sa.Column("planned", sa.Boolean(), nullable=False),
        sa.Column("idempotency_key", sa.Text(), nullable=True),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("series_kind", sa.Text(), nullable=False),
        sa.Column("frequency", sa.Text(), nullable=True),
        sa.Column("related", sa.JSON(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("progress", sa.Double(), nullable=False),
        sa.Column("created_at", MOMENT, nullable=False),
        sa.Column("due_at", MOMENT, nullable=False),
        sa.Column("started_at", MOMENT, nullable=True),
        sa.Column("finished_at", MOMENT, nullable=True),
        sa.Column("engine_version", sa.Text(), nullable=True),
        sa.Column("data_through", sa.Double(), nullable=True),
        sa.Column("tables", sa.JSON(), nullable=True),
        sa.Column("warnings", sa.LargeBinary(), nullable=True),
        sa.Column("error", sa.JSON(), nullable=True),
        sa.ForeignKeyConstraint(["series_key"], ["series.key"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("key"),
        sa.UniqueConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_index(
        "runs_by_idempotency_key",
        "runs",
        ["series_key", "idempotency_key"],
        unique=True,
        sqlite_where=sa.text("idempotency_key IS NOT NULL"),
        postgresql_where=sa.text("idempotency_key IS NOT NULL"),
    )
    op.create_index("runs_by_series", "runs", ["series_key", "key"], unique=False)
    op.create_index("runs_by_status", "runs", ["status", "key"])
    op.create_index("runs_by_finish", "runs", ["finished_at"])
    op.create_index(
        "runs_waiting",
        "runs",
        ["status", "planned", "key"],
        unique=False,
        sqlite_where=sa.text("status = 'queued'"),
        postgresql_where=sa.text("status = 'queued'"),
    )
    op.create_index(
        "runs_waiting_by_series",
        "runs",
        ["series_key"],
        unique=False,
        sqlite_where=sa.text("status = 'queued'"),
        postgresql_where=sa.text("status = 'queued'"),
    )
    op.create_table(
        "series_tags",
        sa.Column("series_key", KEY, nullable=False),
        sa.Column("tag", NAME, nullable=False),
        sa.ForeignKeyConstraint(["series_key"], ["series.key"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("series_key", "tag"),
        sqlite_with_rowid=False,
    )
    op.create_index("series_by_tag", "series_tags", ["tag"], unique=False)
    op.create_table(
        "latest",
        sa.Column("series_key", KEY, nullable=False),
        sa.Column("name", NAME, nullable=False),
        sa.Column("run_key", KEY, nullable=False),
        sa.Column("standing", sa.Integer(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("data_through", sa.Double(), nullable=False),
        sa.Column("preferred", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["run_key"], ["runs.key"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(["series_key"], ["series.key"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("series_key", "name"),
        sqlite_with_rowid=False,
    )
    op.create_index("latest_by_run", "latest", ["run_key"], unique=False)
    op.create_table(
        "results",
        sa.Column("run_key", KEY, nullable=False),
        sa.Column("name", NAME, nullable=False),
        sa.Column("body", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["run_key"], ["runs.key"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("run_key", "name"),
    )
