import pytest

from indexer.search.semantic import extra
from publisher.reading.search.similar.fusion import say_it_is_off
from tests.semantic.tiny_model import write_model


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    return write_model(tmp_path_factory.mktemp("model"))


@pytest.fixture
def uninstall(monkeypatch):
    """When it is called, the extra lacks a package."""
    say_it_is_off.cache_clear()
    return lambda: monkeypatch.setattr(extra, "PACKAGES", (*extra.PACKAGES, "a_package_that_is_absent"))
