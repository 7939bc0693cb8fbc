import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support import EXAMPLE, Site, write

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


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


@pytest.fixture
def site(tmp_path):
    """Publishes records given as text, and returns the site."""

    def publish(*records, **options):
        return Site(tmp_path / "data", [write(tmp_path, *records)], **options)

    return publish


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("example"), sorted(EXAMPLE.glob("*.pica")), config=EXAMPLE / "tektonik.toml")
