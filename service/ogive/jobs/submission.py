"""Accepting a run that someone asks for."""

from ogive.analyses import ANALYSES, parse_request
from ogive.analyses.contract import RunRequest
from ogive.caller import caller
from ogive.errors import Busy, InvalidInput
from ogive.jobs.backend import Backend
from ogive.jobs.inputs import load_context, pin
from ogive.settings import Settings
from ogive.store import register, runs
from ogive.store.register import Json
from ogive.store.runs import NewRun, RunRecord
from ogive.store.schema import now

_LIMITED = {"horizon": "max_horizon", "ar": "max_order", "ma": "max_order"}


def as_document(request: RunRequest) -> Json:
    """What was asked, and nothing that was left to default."""
    return {"kind": request.kind, **request.model_dump(mode="json", exclude_unset=True)}


def submit(
    backend: Backend, series_id: str, request: RunRequest, idempotency_key: str | None = None
) -> RunRecord:
    document = as_document(request)
    check_limits(document, backend.settings)
    check_reach(request)
    with backend.database.read() as connection:
        record = register.get(connection, series_id)
        if idempotency_key and (
            earlier := runs.find_by_idempotency_key(connection, record.key, idempotency_key)
        ):
            return _replay(earlier, document)
        inputs = pin(connection, record, request)
    ANALYSES[request.kind].check(request, load_context(backend.database, record, inputs))

    with backend.transaction() as transaction:
        connection = transaction.connection
        if register.get(connection, series_id, lock=True).key != record.key:
            raise Busy("series_replaced.run", id=series_id)
        if idempotency_key and (
            earlier := runs.find_by_idempotency_key(connection, record.key, idempotency_key)
        ):
            return _replay(earlier, document)
        limit = backend.settings.max_queued_runs
        if runs.count_submitted_and_waiting(connection) >= limit:
            raise Busy("queue_full", most=limit)
        run = NewRun(record.key, document, inputs, idempotency_key or None)
        (ticket,) = runs.create(connection, [run], planned=False, due_at=now())
        transaction.tickets.append(ticket)
        return runs.get_by_key(connection, ticket.key)


def _replay(earlier: RunRecord, document: Json) -> RunRecord:
    if earlier.request != document:
        raise InvalidInput("idempotency_key_reused", id=earlier.id)
    return earlier


def check_reach(request: RunRequest, pointer: str = "") -> None:
    """A run would show the caller something of each series that it reads."""
    for field, series_id in request.related_series().items():
        caller.get().require(series_id, pointer=f"{pointer}/{field}")


def admit_plan(plan: list[Json] | None, settings: Settings) -> None:
    check_limits(plan, settings, "/plan")
    for index, document in enumerate(plan or ()):
        check_reach(parse_request(document), f"/plan/{index}")


def check_limits(node: object, settings: Settings, pointer: str = "") -> None:
    """The configurable limits, in a request or a plan and in any request that it holds."""
    if isinstance(node, dict | list):
        for name, child in node.items() if isinstance(node, dict) else enumerate(node):
            check_limits(child, settings, f"{pointer}/{name}")
        return
    name = pointer.rpartition("/")[2]
    if isinstance(node, str) and "\0" in node:  # PostgreSQL's text cannot hold one
        raise InvalidInput("invalid_request.nul_in_run", pointer=pointer, name=name)
    setting = _LIMITED.get(name)
    if setting and isinstance(node, int) and node > (limit := getattr(settings, setting)):
        fields = {"name": name, "value": node, "most": limit, "setting": setting.upper()}
        raise InvalidInput("limit_exceeded.run", pointer=pointer, **fields)
