"""Alerts, what counts as an alarm in each series, and the figures that rank its last period.

Stored runs have no alarms. A series gets them, and any alert, with its next refresh.
"""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

KEY = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
NAME = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
MOMENT = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.add_column("series", sa.Column("alerting", sa.JSON(none_as_null=True)))
    op.add_column("runs", sa.Column("observed", sa.Double()))
    op.add_column("runs", sa.Column("surplus", sa.Double()))
    op.create_table(
        "alerts",
        sa.Column("key", KEY, primary_key=True),
        sa.Column("id", NAME, nullable=False, unique=True),
        sa.Column(
            "series_key", KEY, sa.ForeignKey("series.key", ondelete="CASCADE"), nullable=False
        ),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("first_position", sa.Double(), nullable=False),
        sa.Column("last_position", sa.Double(), nullable=False),
        sa.Column("periods", sa.Integer(), nullable=False),
        sa.Column("open", sa.Boolean(), nullable=False),
        sa.Column("observed", sa.Double(), nullable=False),
        sa.Column("completed", sa.Double()),
        sa.Column("expected", sa.Double()),
        sa.Column("opened_at", MOMENT, nullable=False),
        sa.Column("closed_at", MOMENT),
        sa.Column("acknowledged_at", MOMENT),
        sa.Column("note", sa.Text()),
        sa.Column("key_id", sa.Text()),
        sa.Column("key_name", sa.Text()),
        sqlite_autoincrement=True,
    )
    op.create_index("alerts_by_series", "alerts", ["series_key", "key"])
    where = dict.fromkeys(("sqlite_where", "postgresql_where"), sa.text("open"))
    op.create_index("alerts_open", "alerts", ["series_key"], unique=True, **where)
