"""Stored tables as the rows that a reader asked for."""

from collections.abc import Sequence
from typing import Any

from ogive.analyses.common.forecast_table import StoredFan, band_rows, quantile_rows, select_fans
from ogive.analyses.common.tables import Row, to_rows


def table_rows(
    name: str,
    stored: Any,  # noqa: ANN401
    *,
    model: str | None = None,
    target: str | None = None,
    quantiles: Sequence[float] | None = None,
) -> list[Row]:
    """`stored` is a table by columns or, for `forecast`, a list of stored fans."""
    if name != "forecast":
        return [
            row
            for row in to_rows(stored)
            if model in (None, row.get("model")) and target in (None, row.get("target"))
        ]
    fans: list[StoredFan] = select_fans(stored, target=target, model=model)
    if quantiles:
        return [row for fan in fans for row in quantile_rows(fan, quantiles)]
    return [row for fan in fans for row in band_rows(fan)]
