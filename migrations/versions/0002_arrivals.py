"""Report dates, restores and imports in a series' history; its threshold, code and allow_future."""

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
