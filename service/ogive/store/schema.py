"""The tables. A change here needs a migration; a test compares the two."""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    false,
    text,
)


class Moment(TypeDecorator[datetime]):
    """A time in UTC. SQLite keeps no zone, and PostgreSQL answers in the session's."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def now() -> datetime:
    return datetime.now(UTC)


Key = BigInteger().with_variant(Integer(), "sqlite")
# Byte order on both databases, so that cursors and prefixes mean the same.
Name = Text().with_variant(Text(collation="C"), "postgresql")
Document = JSON(none_as_null=True)

metadata = MetaData()


def _owner(table: str, *, primary_key: bool = True) -> Column[int]:
    name = {"series": "series_key", "runs": "run_key"}[table]
    reference = ForeignKey(f"{table}.key", ondelete="CASCADE")
    return Column(name, Key, reference, primary_key=primary_key, nullable=False)


def _signature() -> list[Column[str]]:
    """The API key behind a change. Null if there was none."""
    return [Column("key_id", Text), Column("key_name", Text)]


def _meaning(prefix: str = "") -> list[Column[Any]]:
    """What `series.meaning.Meaning` has beside the kind and the frequency."""
    texts = [Column(prefix + name, Text) for name in ("dated_by", "measure")]
    return [*texts, Column(prefix + "ceiling", Double)]


series = Table(
    "series",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Name, nullable=False, unique=True),
    Column("kind", Text, nullable=False),
    Column("name", Text),
    Column("unit", Text),
    Column("tags", Document, nullable=False),
    Column("plan", Document),  # null: the default plan
    Column("declared_frequency", Text),
    Column("source_key", Document),  # the cells that name it in an imported file
    Column("created_at", Moment, nullable=False),
    Column("updated_at", Moment, nullable=False),
    # These describe the newest revision.
    Column("revision", Integer, nullable=False),
    Column("frequency", Text),
    Column("dated", Boolean),
    Column("points", Integer, nullable=False),
    Column("paths", Integer, nullable=False),
    Column("first_position", Double),
    Column("last_position", Double),
    Column("last_value", Double),
    Column("allow_future", Boolean, nullable=False, server_default=false()),
    Column("import_id", Name),  # the last import that it was part of
    Column("threshold", Double),
    Column("code", Text),
    *_meaning("declared_"),
    *_meaning(),
    Column("alerting", Document),  # null: the defaults
    sqlite_autoincrement=True,
)

series_tags = Table(
    "series_tags",
    metadata,
    _owner("series"),
    Column("tag", Name, primary_key=True),
    Index("series_by_tag", "tag"),
    sqlite_with_rowid=False,
)

_IMPORTED = text("import_id IS NOT NULL")

revisions = Table(
    "revisions",
    metadata,
    _owner("series"),
    Column("revision", Integer, primary_key=True),
    Column("created_at", Moment, nullable=False),
    Column("added", Integer, nullable=False),
    Column("changed", Integer, nullable=False),
    Column("withdrawn", Integer, nullable=False),
    Column("kind", Text, nullable=False),
    Column("frequency", Text),
    Column("last_position", Double),
    Column("allow_future", Boolean, nullable=False, server_default=false()),
    Column("import_id", Name),
    Column("received_at", Moment),  # where created_at is a report date
    Column("known_on", Integer),  # the day as of which it gives its values, if not created_at's
    Column("restored_from", Integer),
    *_signature(),
    *_meaning(),
    Index("revisions_by_import", "import_id", sqlite_where=_IMPORTED, postgresql_where=_IMPORTED),
    sqlite_with_rowid=False,
)

# Append-only: a point's value at a revision is its row with the highest revision up to that one.
observations = Table(
    "observations",
    metadata,
    _owner("series"),
    Column("path", Name, primary_key=True),
    Column("position", Double, primary_key=True),
    Column("revision", Integer, primary_key=True),
    Column("value", Double),  # null: withdrawn
    sqlite_with_rowid=False,
)

_WAITING, _KEYED = text("status = 'queued'"), text("idempotency_key IS NOT NULL")
_FORECAST = text("status = 'queued' AND kind = 'forecast'")

runs = Table(
    "runs",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Name, nullable=False, unique=True),
    _owner("series", primary_key=False),
    Column("kind", Text, nullable=False),
    Column("request", Document, nullable=False),
    Column("planned", Boolean, nullable=False),
    Column("idempotency_key", Text),
    # What it reads.
    Column("revision", Integer, nullable=False),
    Column("series_kind", Text, nullable=False),
    Column("frequency", Text),
    *_meaning(),
    Column("related", Document, nullable=False),
    # How far it has come.
    Column("status", Text, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("progress", Double, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("due_at", Moment, nullable=False),
    Column("started_at", Moment),
    Column("finished_at", Moment),
    # How it ended.
    Column("engine_version", Text),
    Column("data_through", Double),
    Column("tables", Document),
    Column("warnings", LargeBinary),
    Column("error", Document),
    # What its outlook is ranked by.
    Column("signal", Text),
    Column("expected", Double),
    Column("excess", Double),
    Column("observed", Double),
    Column("surplus", Double),
    Column("worker_id", Name),
    Column("keep", Boolean, nullable=False, server_default=false()),  # from retention
    *_signature(),
    Index("runs_by_series", "series_key", "key"),
    Index("runs_by_status", "status", "key"),
    Index("runs_by_finish", "finished_at"),
    # With the status, or SQLite prefers the index above and sorts the queue for every claim.
    Index(
        "runs_waiting", "status", "planned", "key", sqlite_where=_WAITING, postgresql_where=_WAITING
    ),
    Index(
        "runs_waiting_forecasts",
        *("status", "kind", "planned", "key"),
        sqlite_where=_FORECAST,
        postgresql_where=_FORECAST,
    ),
    Index("runs_waiting_by_series", "series_key", sqlite_where=_WAITING, postgresql_where=_WAITING),
    Index(
        "runs_by_idempotency_key",
        "series_key",
        "idempotency_key",
        unique=True,
        sqlite_where=_KEYED,
        postgresql_where=_KEYED,
    ),
    sqlite_autoincrement=True,
)

results = Table(
    "results",
    metadata,
    _owner("runs"),
    Column("name", Name, primary_key=True),
    Column("body", LargeBinary, nullable=False),
)

# Which run answers for each table of a series; the other columns rank it against a newcomer.
latest = Table(
    "latest",
    metadata,
    _owner("series"),
    Column("name", Name, primary_key=True),
    _owner("runs", primary_key=False),
    Column("standing", Integer, nullable=False),
    Column("revision", Integer, nullable=False),
    Column("data_through", Double, nullable=False),
    Column("preferred", Boolean, nullable=False),
    Index("latest_by_run", "run_key"),
    sqlite_with_rowid=False,
)

# The other series that a series' plan reads or has read, so that a change of one refreshes it.
plan_reads = Table(
    "plan_reads",
    metadata,
    Column("read_id", Name, primary_key=True),
    _owner("series"),
    Index("plan_reads_by_series", "series_key"),
    sqlite_with_rowid=False,
)

_OPEN = text("open")

alerts = Table(
    "alerts",
    metadata,
    Column("key", Key, primary_key=True),
    Column("id", Name, nullable=False, unique=True),
    _owner("series", primary_key=False),
    Column("reason", Text, nullable=False),
    Column("first_position", Double, nullable=False),
    Column("last_position", Double, nullable=False),
    Column("periods", Integer, nullable=False),
    Column("open", Boolean, nullable=False),
    Column("observed", Double, nullable=False),
    Column("completed", Double),
    Column("expected", Double),
    Column("opened_at", Moment, nullable=False),
    Column("closed_at", Moment),
    Column("acknowledged_at", Moment),
    Column("note", Text),
    *_signature(),  # of who acknowledged it
    Index("alerts_by_series", "series_key", "key"),
    Index("alerts_open", "series_key", unique=True, sqlite_where=_OPEN, postgresql_where=_OPEN),
    sqlite_autoincrement=True,
)

api_keys = Table(
    "api_keys",
    metadata,
    Column("id", Name, primary_key=True),
    Column("digest", Name, nullable=False, unique=True),
    Column("scope", Text, nullable=False),
    Column("name", Text),
    Column("created_at", Moment, nullable=False),
    Column("revoked_at", Moment),
    Column("expires_at", Moment),
    Column("prefix", Text),  # of the ids that it covers
)

deletions = Table(
    "deletions",
    metadata,
    Column("key", Key, primary_key=True),
    Column("series_id", Name, nullable=False),
    Column("name", Text),
    Column("revision", Integer, nullable=False),
    Column("points", Integer, nullable=False),
    Column("deleted_at", Moment, nullable=False),
    *_signature(),
    sqlite_autoincrement=True,
)

workers = Table(
    "workers",
    metadata,
    Column("id", Name, primary_key=True),
    Column("state", Text, nullable=False),
    Column("alive_until", Moment, nullable=False),
)
