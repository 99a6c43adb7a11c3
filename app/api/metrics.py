"""Prometheus metrics. Those of jobs come from the store, so that they cover every worker."""

import time
from collections.abc import Iterator
from http import HTTPMethod

from prometheus_client import CollectorRegistry, Histogram, Metric
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily
from prometheus_client.registry import Collector
from redis import RedisError
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from worker.store import Store


class StoreCollector(Collector):
    def __init__(self, store: Store) -> None:
        self.store = store

    def collect(self) -> Iterator[Metric]:
        try:
            counts, workers = self.store.counts(), self.store.count_workers()
        except RedisError:
            counts = None
        yield GaugeMetricFamily("wrenchtime_store_up", "Whether the store answers.", counts is not None)
        if counts is None:
            return
        yield GaugeMetricFamily("wrenchtime_workers", "Workers that are ready.", workers)
        unfinished = GaugeMetricFamily("wrenchtime_jobs", "Unfinished jobs.", labels=["status"])
        ended = CounterMetricFamily("wrenchtime_jobs_ended", "Jobs that have ended.", labels=["status"])
        for family, statuses in ((unfinished, ("queued", "running")), (ended, ("succeeded", "failed", "cancelled"))):
            for status in statuses:
                family.add_metric([status], counts[status])
            yield family
        yield GaugeMetricFamily("wrenchtime_callbacks_pending", "Callbacks not yet delivered.", counts["callbacks"])


class TimeRequests:
    def __init__(self, app: ASGIApp, registry: CollectorRegistry) -> None:
        self.app, labels = app, ("method", "route", "status")
        self.seconds = Histogram("wrenchtime_http_seconds", "Time until an answer begins.", labels, registry=registry)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        began = time.monotonic()

        async def timed(message: Message) -> None:
            if message["type"] == "http.response.start":
                method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
                route = getattr(scope.get("route"), "name", None) or "other"
                self.seconds.labels(method, route, message["status"]).observe(time.monotonic() - began)
            await send(message)

        await self.app(scope, receive, timed)
