"""Keeping a series' alert in step with the episodes that the newest run of its plan found."""

from collections.abc import Sequence

from sqlalchemy import Connection

from ogive.jobs.plans import plan_of
from ogive.results.episodes import Episode, is_low
from ogive.results.outlook.lateness import Lateness, lateness
from ogive.series.timing import current_day
from ogive.store import alerts, register
from ogive.store.alerts import Alert
from ogive.store.runs import RunRecord


def follow(connection: Connection, run: RunRecord, episodes: Sequence[Episode]) -> None:
    """Only an episode that is still going on opens an alert."""
    alert = alerts.newest(connection, run.series_key)
    if not (episodes and episodes[-1].open) and not (alert and alert.open):
        return
    record = register.get(connection, run.series_id)
    if record.revision != run.revision or run.request not in plan_of(record):
        return
    episodes = [] if record.alerting is False else episodes
    own = next((one for one in reversed(episodes) if alert and _is_same(alert, one)), None)
    if alert and own:
        # A closed alert opens again if its cause comes back, as when a correction is undone.
        alerts.change(connection, alert, _continued(alert, own))
    elif alert and alert.open:
        alerts.change(connection, alert, {"open": False})
    if episodes and episodes[-1].open and episodes[-1] is not own:
        end = episodes[-1].last_position, run.frequency, run.dated_by
        if not run.dated or lateness(*end, current_day()) is not Lateness.HISTORY:
            alerts.create(connection, run.series_key, episodes[-1].columns)


def _is_same(alert: Alert, episode: Episode) -> bool:
    overlaps = episode.after < alert.last_position and episode.last_position >= alert.first_position
    return overlaps and is_low(alert.reason) == is_low(episode.reason)


def _continued(alert: Alert, episode: Episode) -> dict[str, object]:
    """The weeks of a daily series move with its last day, and any table reaches back only a year.
    Neither moves the day on which an alert began."""
    may_be_earlier = episode.is_cut or episode.after < alert.first_position
    if may_be_earlier and alert.first_position < episode.first_position:
        return episode.columns | {"first_position": alert.first_position}
    return episode.columns
