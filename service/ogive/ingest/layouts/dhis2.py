"""What DHIS2's tables have in common, whether they come as JSON, CSV or a workbook."""

from ogive.ingest.errors import NotTheData
from ogive.ingest.table import Table

_PLACES = frozenset(
    {"ou", "orgunit", "organisationunit", "organisationunitid", "dx", "dataelement"}
)
_PERIODS = frozenset({"pe", "period"})
_PIVOTS = frozenset({"periodid", "organisationunitid"})


def prepare(table: Table) -> None:
    """If the table is DHIS2's: says so, passes over its deleted rows, and warns of its zeros."""
    if not (table.called(_PIVOTS) or (table.called(_PLACES) and table.called(_PERIODS))):
        return
    table.attempt.report.dhis2 = True
    for index in table.called(frozenset({"deleted"})):
        table.pass_over(table.column(index).test(lambda text: text.lower() == "true"), "deleted")
    if not table.rows.size:
        raise NotTheData("no_observations.all_deleted")
    if not (table.options.absent or table.options.zero or table.options.aggregate == "count"):
        table.attempt.warn("zeros_omitted")
