"""Prometheus metrics. No label takes its value from a request's own text."""

import os
import time
from collections.abc import Iterator
from datetime import datetime

from flask import Flask, Response, g, request
from prometheus_client import CollectorRegistry, Counter, Histogram
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.exposition import choose_encoder
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from publisher.web.context import RequestContext, request_context

_METHODS = ("GET", "HEAD", "POST", "OPTIONS")
_BUCKETS = (0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30)


class _EditionCollector(Collector):
    def collect(self) -> Iterator[Metric]:
        manifest = request_context().edition.manifest
        created = datetime.fromisoformat(manifest.created).timestamp()
        yield GaugeMetricFamily("tektonik_records", "Records in the live edition.", manifest.records)
        yield GaugeMetricFamily("tektonik_edition_created_seconds", "When the live edition was made.", created)


def measure(app: Flask) -> None:
    """Counts the application's requests, and adds the route /metrics."""
    registry = CollectorRegistry()
    shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ  # there each worker counts in a file, and any adds them up
    if shared:
        MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    registry.register(_EditionCollector())
    local = None if shared else registry
    answered = Counter("tektonik_requests", "Requests answered.", ["route", "method", "status"], registry=local)
    seconds = Histogram(
        "tektonik_request_duration_seconds", "Time until an answer begins.", ["route"], registry=local, buckets=_BUCKETS
    )

    @app.url_value_preprocessor
    def start(*_: object) -> None:
        g.started = time.perf_counter()

    @app.after_request
    def count(response: Response) -> Response:
        route = request.endpoint or "none"
        answered.labels(route, request.method if request.method in _METHODS else "other", response.status_code).inc()
        if "started" in g:
            seconds.labels(route).observe(time.perf_counter() - g.started)
        return response

    @app.get("/metrics")
    def metrics(v: RequestContext) -> Response:
        encode, kind = choose_encoder(request.headers.get("Accept", ""))
        return Response(encode(registry), content_type=kind, headers={"Cache-Control": "no-store"})
