"""Listing and acknowledging alerts."""

import datetime as dt
from dataclasses import replace
from typing import Annotated, Literal, Self

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import Field, TypeAdapter

from ogive.api.bodies import read_document
from ogive.api.dependencies import BackendDep, in_writers_thread
from ogive.api.openapi import ALSO_CSV, json_body
from ogive.api.rendering import as_csv, as_json, with_next_link
from ogive.api.routes.series import SeriesChoice
from ogive.api.schemas import AlertPatch, Page, Position, Signed
from ogive.caller import caller
from ogive.series.ids import ID_PATTERN
from ogive.series.points import position_cell
from ogive.store import alerts
from ogive.store.alerts import Alert

router = APIRouter(prefix="/v1/alerts", tags=["results"])

AlertId = Annotated[str, Path(alias="id", max_length=64)]

_PATCH = TypeAdapter(AlertPatch)
_BODY = json_body("AlertPatch", {"Seen": {"acknowledged": True, "note": "A team is on its way."}})


class AlertListing(SeriesChoice):
    series_id: str | None = Field(None, pattern=ID_PATTERN)
    open: bool | None = Field(None, description="Only those that are open, or closed.")
    acknowledged: bool | None = None
    format: Literal["json", "csv"] = "json"
    limit: int = Field(100, ge=1, le=10_000)
    cursor: str = Field("", pattern=r"^[0-9]{0,18}$", description="`next_cursor` of the last page.")


class AlertOut(Signed):
    """`key_id` and `key_name` are of the key that acknowledged it."""

    id: str
    series_id: str
    name: str | None
    reason: str = Field(description="`above_expected`, `above_threshold` or `below_expected`.")
    first: Position = Field(description="The date or t of its first period.")
    last: Position = Field(description="That of its last so far, which the figures are of.")
    periods: int
    open: bool
    observed: float
    completed: float | None = Field(description="With the reports still to come.")
    expected: float | None = Field(description="From the periods before it began.")
    opened_at: dt.datetime
    closed_at: dt.datetime | None
    acknowledged: bool
    acknowledged_at: dt.datetime | None
    note: str | None

    @classmethod
    def of(cls, alert: Alert) -> Self:
        return cls.model_validate(
            vars(alert)
            | {
                "first": position_cell(alert.first_position, dated=alert.dated),
                "last": position_cell(alert.last_position, dated=alert.dated),
                "acknowledged": alert.acknowledged_at is not None,
            }
        )


class AlertPage(Page):
    alerts: list[AlertOut]


@router.get("", response_model=AlertPage, responses=ALSO_CSV)
def list_alerts(
    view: Annotated[AlertListing, Query()], request: Request, backend: BackendDep
) -> Response:
    """Episodes in which a series' counts were too high, or far too low. Newest first."""
    selection = view.selection
    if view.series_id:
        caller.get().require(view.series_id)
        selection = replace(selection, ids=[view.series_id])
    with backend.database.read() as connection:
        found = alerts.page(
            connection,
            selection,
            limit=view.limit + 1,
            before=int(view.cursor) if view.cursor else None,
            is_open=view.open,
            acknowledged=view.acknowledged,
        )
    rows = [AlertOut.of(one).model_dump(mode="json") for one in found[: view.limit]]
    cursor = str(found[view.limit - 1].key) if len(found) > view.limit else None
    if view.format == "csv":
        rendered = as_csv(rows, "alerts", list(AlertOut.model_fields))
    else:
        rendered = as_json({"alerts": rows, "next_cursor": cursor})
    return with_next_link(rendered, request, cursor).response()


@router.get("/{id}")
def read_alert(alert_id: AlertId, backend: BackendDep) -> AlertOut:
    with backend.database.read() as connection:
        return AlertOut.of(alerts.get(connection, alert_id))


@router.patch("/{id}", openapi_extra=_BODY)
async def acknowledge_alert(alert_id: AlertId, request: Request, backend: BackendDep) -> AlertOut:
    """Says that someone has seen it, and what they found. Only the counts close an alert."""
    patch = await read_document(request, _PATCH, backend.settings)

    def store() -> AlertOut:
        with backend.database.write() as connection:
            alert = alerts.get(connection, alert_id)
            if "acknowledged" in patch.model_fields_set:
                alerts.acknowledge(connection, alert, acknowledged=patch.acknowledged)
            if "note" in patch.model_fields_set:
                alerts.change(connection, alert, {"note": patch.note})
            return AlertOut.of(alerts.get(connection, alert_id))

    return await in_writers_thread(store)
