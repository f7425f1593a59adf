"""Parquet files, where the optional pyarrow is installed."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ogive.errors import InvalidInput
from ogive.ingest.formats import workbook_process
from ogive.ingest.formats.case_rows import thinned
from ogive.ingest.grid import Cell, Grid, check_size
from ogive.ingest.options import ReadLimits
from ogive.ingest.reading import Attempt

_BATCH_ROWS = 1000


def read_parquet(data: bytes, attempt: Attempt) -> Grid:
    """The names of its columns are row 0, and its records are numbered from 1."""
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError as error:
        raise InvalidInput("unsupported_format.parquet") from error
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data))
        about, limits = file.metadata, attempt.limits
        check_size(limits, rows=about.num_rows, cells=about.num_rows * about.num_columns)
        groups = map(about.row_group, range(about.num_row_groups))
        limits.check_unpacked(sum(group.total_byte_size for group in groups))
        return Grid(thinned(_rows(file, limits), attempt.options), limits, first_row=0)
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InvalidInput("damaged_file.parquet") from error


def _rows(file: Any, limits: ReadLimits) -> Iterator[list[Cell]]:  # noqa: ANN401
    import pyarrow

    # pandas stores an index that has no name under one of its own.
    names = ["" if name.startswith("__index_level_") else name for name in file.schema_arrow.names]
    yield list(map(_cell, names))
    size = 0
    for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
        size += batch.nbytes
        limits.check_unpacked(size)
        columns = [
            # As text, because Python has no nanoseconds.
            column.cast("string") if pyarrow.types.is_timestamp(column.type) else _widened(column)
            for column in batch.columns
        ]
        for row in zip(*(column.to_pylist() for column in columns), strict=True):
            yield list(map(_cell, row))


def _widened(column: Any) -> Any:  # noqa: ANN401
    """Through text, so that 0.1 in 32 bits does not become 0.10000000149."""
    return column.cast("string").cast("double") if column.type == "float" else column


def _cell(value: object) -> Cell:
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    if isinstance(value, str):
        return value.replace("\0", "\ufffd")
    if value is None or value != value:
        return ""
    if isinstance(value, list | dict):
        return "[...]"
    return workbook_process.cell(float(value) if isinstance(value, Decimal) else value)
