"""A run that succeeded, with some of its stored tables."""

from dataclasses import dataclass
from typing import Self
from urllib.parse import urlencode

from sqlalchemy import Connection

from ogive.results.final_size import FinalSize, final_size_of
from ogive.results.findings import Findings
from ogive.store import results
from ogive.store.runs import RunRecord


@dataclass(frozen=True)
class FinishedRun(Findings):
    run: RunRecord

    @classmethod
    def load(cls, connection: Connection, run: RunRecord, *tables: str) -> Self:
        held = [name for name in tables if name in (run.tables or ())]
        stored = {name: results.load(connection, run.key, name) for name in held}
        return cls(run.request, run.data_through or 0.0, run.notices, stored, run)

    def url(self, table: str, **query: str) -> str:
        return f"/v1/runs/{self.run.id}/{table}?{urlencode(query)}".rstrip("?")

    @property
    def final_size(self) -> FinalSize | None:
        """None unless growth curves were fitted to totals."""
        is_of_totals = self.run.kind in ("fit", "gls") and self.run.series_kind != "level"
        return final_size_of(self) if is_of_totals else None
