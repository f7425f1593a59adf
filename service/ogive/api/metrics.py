"""Prometheus metrics. Requests are counted per process; the rest is read from the database."""

import threading
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from ogive.store import statistics, workers
from ogive.store.database import Database
from ogive.store.schema import now

_METHODS = frozenset({"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"})
_RUN_BUCKETS = (0.05, 0.25, 1.0, 5.0, 30.0, 120.0, 600.0)
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)


class Metrics:
    def __init__(self, database: Database) -> None:
        self._registry = CollectorRegistry()
        self._requests = Counter(
            "ogive_requests",
            "Requests answered.",
            ["method", "route", "status"],
            registry=self._registry,
        )
        self._seconds = Histogram(
            "ogive_request_seconds", "Time to answer.", ["route"], registry=self._registry
        )
        self._registry.register(_RunCollector(database))
        self._registry.register(_RunTimes(database))

    def count_request(self, method: str, route: str, status: int, seconds: float) -> None:
        self._requests.labels(method if method in _METHODS else "other", route, status).inc()
        self._seconds.labels(route).observe(seconds)

    def render(self) -> bytes:
        return generate_latest(self._registry)


class _RunCollector(Collector):
    def __init__(self, database: Database) -> None:
        self._database = database

    def collect(self) -> Iterator[Metric]:
        with self._database.read() as connection:
            unfinished = statistics.unfinished_runs(connection)
            ages = statistics.forecast_ages(connection)
        yield GaugeMetricFamily("ogive_queue_depth", "Runs waiting.", unfinished["queued"])
        yield GaugeMetricFamily("ogive_runs_running", "Runs executing.", unfinished["running"])
        states = workers.census(self._database)[0].values()
        serving = sum(state in workers.SERVING for state in states)
        yield GaugeMetricFamily("ogive_workers", "Workers alive and taking runs.", serving)
        yield GaugeMetricFamily("ogive_forecasts", "Series with a forecast.", ages.count)
        yield GaugeMetricFamily("ogive_forecasts_stale", "Those behind their data.", ages.stale)
        age = GaugeMetricFamily(
            "ogive_forecast_age_seconds", "Since the latest forecasts were made.", labels=["which"]
        )
        for which, made_at in (("oldest", ages.oldest), ("newest", ages.newest)):
            if made_at:
                age.add_metric([which], (now() - made_at).total_seconds())
        yield age


class _RunTimes(Collector):
    """Each scrape adds the runs that have ended since the last, so the histogram only grows."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._lock = threading.Lock()
        self._scraped_at = now()
        self._counted: set[int] = set()
        self._histogram = Histogram(
            "ogive_run_seconds",
            "Time to execute a run.",
            ["kind", "status"],
            buckets=_RUN_BUCKETS,
            registry=None,
        )

    def collect(self) -> Iterator[Metric]:
        with self._lock, self._database.read() as connection:
            # Scrapes overlap, since a run is committed a little after the time that it ended.
            moment = now()
            since = max(self._scraped_at - _HOUR, moment - _DAY)
            ended = statistics.ended_runs(connection, since=since)
            for run in ended:
                if run.key not in self._counted:
                    self._histogram.labels(run.kind, run.status).observe(run.seconds)
            self._scraped_at, self._counted = max(moment, self._scraped_at), {r.key for r in ended}
        yield from self._histogram.collect()

        last_hour = defaultdict(list)
        for run in ended:
            if run.finished_at >= moment - _HOUR:
                last_hour[run.kind, run.status].append(run.seconds)
        for name, total in (("gcount", len), ("gsum", sum)):
            gauge = GaugeMetricFamily(
                f"ogive_run_seconds_{name}", "Over the last hour.", labels=["kind", "status"]
            )
            for labels, seconds in last_hour.items():
                gauge.add_metric(labels, total(seconds))
            yield gauge
