"""Prometheus metrics. Requests are counted per process; the rest is read from the database."""

from collections.abc import Iterator
from datetime import timedelta

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import GaugeHistogramMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from ogive.store import statistics
from ogive.store.database import Database
from ogive.store.schema import now

_METHODS = frozenset({"GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS"})
_RUN_BUCKETS = (0.05, 0.25, 1.0, 5.0, 30.0, 120.0, 600.0)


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
            durations = statistics.run_seconds(connection, since=now() - timedelta(hours=1))
            ages = statistics.forecast_ages(connection)
        yield GaugeMetricFamily("ogive_queue_depth", "Runs waiting.", unfinished["queued"])
        yield GaugeMetricFamily("ogive_runs_running", "Runs executing.", unfinished["running"])

        run_time = GaugeHistogramMetricFamily(
            "ogive_run_seconds", "Runs that ended in the last hour.", labels=["kind", "status"]
        )
        for labels, seconds in durations.items():
            buckets = [(str(top), sum(s <= top for s in seconds)) for top in _RUN_BUCKETS]
            run_time.add_metric(labels, [*buckets, ("+Inf", len(seconds))], sum(seconds))
        yield run_time

        yield GaugeMetricFamily("ogive_forecasts", "Series with a forecast.", ages.count)
        yield GaugeMetricFamily("ogive_forecasts_stale", "Those behind their data.", ages.stale)
        age = GaugeMetricFamily(
            "ogive_forecast_age_seconds", "Since the latest forecasts were made.", labels=["which"]
        )
        for which, made_at in (("oldest", ages.oldest), ("newest", ages.newest)):
            if made_at:
                age.add_metric([which], (now() - made_at).total_seconds())
        yield age
