"""A run that succeeded, with some of its stored tables. A huge one is thinned."""

from dataclasses import dataclass
from typing import Any, Self
from urllib.parse import urlencode

from sqlalchemy import Connection

from ogive.results.findings import Findings
from ogive.results.fits.final_size import FinalSize, final_size_of
from ogive.results.period_ends import tables_by_end
from ogive.results.tables import Table, stack
from ogive.store import results
from ogive.store.runs import RunRecord

# These have a row for each point, and are thinned to about so many rows.
_BY_POINT, _MOST_ROWS = ("fitted", "functions", "reproduction"), 100_000


@dataclass(frozen=True)
class FinishedRun(Findings):
    run: RunRecord

    @classmethod
    def load(cls, connection: Connection, run: RunRecord, *tables: str) -> Self:
        held = [name for name in tables if name in (run.tables or ())]
        stored = {name: _load(connection, run, name) for name in held}
        through = run.meaning.last_day(run.data_through or 0.0)
        return cls(run.request, through, run.notices, tables_by_end(stored, run.meaning), run)

    def url(self, table: str, **query: str) -> str:
        return f"/v1/runs/{self.run.id}/{table}?{urlencode(query)}".rstrip("?")

    @property
    def final_size(self) -> FinalSize | None:
        """None unless growth curves were fitted to totals."""
        is_of_totals = self.run.kind in ("fit", "gls") and self.run.series_kind != "level"
        return final_size_of(self) if is_of_totals else None


def _load(connection: Connection, run: RunRecord, name: str) -> Any:  # noqa: ANN401
    # The outlook adds up the deflated values in `fitted`, so it needs them all.
    if name not in _BY_POINT or run.request.get("deflator"):
        return results.load(connection, run.key, name)
    pieces = results.load_pieces(connection, run.key, name)
    every = -(-pieces.most_rows // _MOST_ROWS)
    return stack([_thinned(piece, every) if every > 1 else piece for piece in pieces])


def _thinned(table: Table, every: int) -> Table:
    """One row in `every`, with the first and last of each model, path and quantity."""
    groups = list(
        zip(*(table[n] for n in ("model", "path", "quantity") if n in table), strict=True)
    )
    padded = [None, *groups, None]
    kept = [at for at in range(len(groups)) if at % every == 0 or len(set(padded[at : at + 3])) > 1]
    return {name: [column[at] for at in kept] for name, column in table.items()}
