"""The OpenAPI document's row types are those of the real rows."""

import json
from collections import defaultdict

from ogive.analyses import ANALYSES
from ogive.api.rows import ROWS
from ogive.api.rows.common import TableRow
from ogive.api.rows.forecasts import SeriesForecastRow
from ogive.api.rows.outlook import OutlookRow, SeriesOutlookRow, UsualRow
from ogive.results.outlook.table import COLUMNS
from tests.service.every_table import every_table
from tests.service.samples import daily, on_sqlite


def columns_of(rows, declared):
    for row in rows:
        declared.model_validate_json(json.dumps(row), strict=True, extra="forbid")
    return {name for row in rows for name in row}


def test_every_table_has_a_row_type():
    assert set(ROWS) == {table for analysis in ANALYSES.values() for table in analysis.tables}


def test_rows_have_the_declared_columns_and_types_and_no_others():
    seen = defaultdict(set, outlook=set(COLUMNS))
    for table, rows in every_table():
        seen[table] |= columns_of(rows, ROWS[table])
    # The route adds where a row came from.
    declared = {
        t: row.model_fields.keys() - TableRow.model_fields.keys() for t, row in ROWS.items()
    }
    assert {
        table: names - TableRow.model_fields.keys() for table, names in seen.items()
    } == declared


@on_sqlite
def test_so_have_the_rows_that_routes_add_to(server):
    counts = daily([20 + week % 7 for week in range(230)], every=7)
    path = server.series(counts, "incident", series_id="typed-a", threshold=25)
    run = server.run(path, kind="forecast")
    server.series(series_id="typed-b")
    for url, declared in [
        ("/v1/outlook?prefix=typed-", SeriesOutlookRow),
        (f"{path}/outlook", SeriesOutlookRow),
        (f"{path}/usual", UsualRow),
    ]:
        assert columns_of(server.rows(url), declared) == declared.model_fields.keys()
    assert columns_of(server.rows(run["tables"]["outlook"]), OutlookRow) == set(COLUMNS)
    many = server.rows("/v1/forecasts?prefix=typed-")
    assert columns_of(many, SeriesForecastRow) > TableRow.model_fields.keys()
