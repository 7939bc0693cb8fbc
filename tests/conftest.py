import os
import secrets
import sys
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from indexer.search.elastic.cluster import Cluster
from tests.support import EXAMPLE, Site, serving, started_node, write
from tools import waiting

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    """What a test waits for is told at once, past pytest's capture."""
    capture = config.pluginmanager.getplugin("capturemanager")

    def tell(message):
        with capture.global_and_fixture_disabled():
            print(f"\n{message}", file=sys.stderr, flush=True)

    waiting.tell = tell


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if {"elasticsearch", "browser"} & set(item.fixturenames) or parameters.get("both_engines") == "elasticsearch":
            item.add_marker("outside")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"No test may be skipped in CI: {report.longrepr[2]}"
    return report


@pytest.fixture(autouse=True)
def no_settings_from_the_environment(monkeypatch):
    for name in [name for name in os.environ if name.startswith("TEKTONIK_")]:
        monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def elasticsearch():
    """A node that is running already saves the wait for one."""
    if url := os.environ.get("TEST_ELASTICSEARCH_URL"):
        yield SimpleNamespace(url=url)
        return
    with started_node() as node:
        yield node


@pytest.fixture
def cluster():
    """None means the embedded engine. A folder or module overrides this with `both_engines`."""


@pytest.fixture(params=["embedded", "elasticsearch"])
def both_engines(request):
    if request.param == "elasticsearch":
        return Cluster(request.getfixturevalue("elasticsearch").url, prefix=f"test-{secrets.token_hex(4)}")


@pytest.fixture
def site(tmp_path, cluster):
    """Publishes records given as text, and returns the site."""

    def publish(*records, **options):
        return Site(tmp_path / "data", [write(tmp_path, *records)], **{"cluster": cluster} | options)

    return publish


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("example"), [EXAMPLE], config=EXAMPLE / "tektonik.toml")


@pytest.fixture(scope="session")
def demo():
    """The URL of a real server with the example."""
    with serving("demo") as url:
        yield url
