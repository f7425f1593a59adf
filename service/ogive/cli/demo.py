"""The real examples and a simulated country, loaded into a database of their own."""

import time
from dataclasses import dataclass, field
from datetime import date

from ogive import ingest
from ogive.changes import intake
from ogive.cli.simulated import Simulated, simulate
from ogive.jobs.backend import Backend, Transaction
from ogive.resources import bundled
from ogive.series.timing import current_day
from ogive.store import register, statistics
from ogive.store.register import Json, Registration

_LONGEST_WAIT_SECONDS = 300


@dataclass(frozen=True)
class _Example:
    id: str
    name: str
    file: str
    tags: list[str]
    through: date = date.max
    curves: Json = field(default_factory=dict)


_ENGLAND, _BROAD_STREET = "cholera_england_1849.csv", "cholera_broad_street_1854.csv"
# A growth curve describes one wave, and the deaths before this day belong to earlier ones.
_SUMMER_WAVE: Json = {"start": "1849-06-25", "horizon": 28}
# Five infectious days is an assumption, made to show Re(t). The wave was already under way.
_WITH_SIR = _SUMMER_WAVE | {"infectious_period": 5, "bounds": {"I0": [1, None]}}
_EXAMPLES = (
    _Example(
        "cholera-england-july",
        "Cholera in England, up to 21 July 1849",
        _ENGLAND,
        ["cholera", "england"],
        date(1849, 7, 21),
        _SUMMER_WAVE,
    ),
    _Example(
        "cholera-england-september",
        "Cholera in England, up to 29 September 1849",
        _ENGLAND,
        ["cholera", "england"],
        date(1849, 9, 29),
        _WITH_SIR,
    ),
    _Example(
        "cholera-england-1849",
        "Cholera in England, all of 1849",
        _ENGLAND,
        ["cholera", "england"],
        curves=_SUMMER_WAVE,
    ),
    _Example(
        "cholera-broad-street",
        "Cholera in Broad Street, London, 1854",
        _BROAD_STREET,
        ["cholera", "london"],
    ),
)


def load(backend: Backend) -> None:
    """Returns once they are fitted. Loading them again in the same week changes nothing."""
    with backend.transaction() as transaction:
        for example in _EXAMPLES:
            registration = Registration(
                kind="incident",
                name=example.name,
                unit="deaths",
                tags=example.tags,
                plan=[{"kind": "gls", **example.curves}, {"kind": "forecast"}],
            )
            record, _ = intake.declare(transaction, example.id, registration)
            data = (bundled("examples") / example.file).read_bytes()
            points = ingest.read(data, ingest.ReadOptions()).series[0].points
            known = points.where(points.positions <= example.through.toordinal())
            intake.push(transaction, record, known)
        for made_up in simulate(current_day()):
            _load_simulated(transaction, made_up)
    deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
    while backend.settings.workers and time.monotonic() < deadline:
        with backend.database.read() as connection:
            if not any(statistics.unfinished_runs(connection).values()):
                return
        time.sleep(0.1)


def _load_simulated(transaction: Transaction, made_up: Simulated) -> None:
    """One from an earlier week is replaced, so that the country is always up to date."""
    if earlier := register.find(transaction.connection, made_up.id):
        if earlier.last_position == made_up.editions[-1].positions.max():
            return
        register.remove(transaction.connection, earlier)
    record, _ = intake.declare(transaction, made_up.id, made_up.registration)
    for edition in made_up.editions:
        record = intake.push(transaction, record, edition).record
