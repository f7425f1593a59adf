"""One table of one run or of many, as a reply of any length.

The stored tables are read twice. The first reading finds the columns, and whatever must be refused,
before anything is sent. The second makes the rows as they go out.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ogive.api.rendering import Rendered, stream_csv, stream_json
from ogive.api.table_view import Stored, TableView, check_held
from ogive.results.blocks import Block, constant
from ogive.results.tables import Row


@dataclass(frozen=True)
class Source:
    """`pieces` gives a run's stored table. `before` and `after` are cells to add to each row."""

    series_id: str
    pieces: Callable[[], Iterable[Stored]]
    before: Row = field(default_factory=dict)
    after: Row = field(default_factory=dict)


@dataclass(frozen=True)
class Sheet:
    view: TableView
    table: str
    sources: Sequence[Source]

    def columns(self) -> list[str]:
        """Those of all the rows; none if there is no row."""
        shapes = dict.fromkeys(map(tuple, self._blocks()))
        return list(dict.fromkeys(name for shape in shapes for name in shape))

    def held(self, column: str) -> list[str]:
        """The distinct texts in a column, whatever the view leaves out."""
        found: dict[str, None] = {}
        for _, piece in self._pieces():
            is_fans = isinstance(piece, list)
            cells = (fan[column] for fan in piece) if is_fans else piece.get(column, ())
            found |= dict.fromkeys(cell for cell in cells if cell is not None)
        return list(found)

    def explain_no_rows(self) -> None:
        """Refuse a filter that leaves nothing of a table that has rows."""
        unfiltered = Sheet(TableView(), self.table, self.sources)
        if next(unfiltered._blocks(), None) is None:
            self.view.check_model(())
            return
        check_held("target", self.view.target, self.held("target"))
        check_held("model", self.view.model, self.held("model"))

    def render(self, columns: Sequence[str], name: str, others: Mapping[str, object]) -> Rendered:
        """`name` is that of a CSV file, and `others` follow the rows in JSON."""
        if self.view.format == "json":
            return stream_json(self._blocks(), columns, others)
        return stream_csv(self._blocks(), columns, name)

    def _blocks(self) -> Iterator[Block]:
        for source, piece in self._pieces():
            before, after = constant(source.before), constant(source.after)
            for block in self.view.blocks(self.table, piece, source.series_id):
                yield {**before, **block, **after}

    def _pieces(self) -> Iterator[tuple[Source, Stored]]:
        return ((source, piece) for source in self.sources for piece in source.pieces())
