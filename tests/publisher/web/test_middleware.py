import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from publisher.reading.live import LiveEdition
from publisher.web.middleware import EditionMiddleware
from publisher.web.theme import Theme
from tests.support import tq


@pytest.mark.parametrize("large", ["/record/1.rdf", "/record/2", "/record/3/dump.nt"])
def test_a_large_record_keeps_no_other_waiting(site, large):
    found = site(tq(1, "Viele"), tq(2, "Lang " * 9000), *(tq(n, "Klein", under=1) for n in range(3, 600)))
    begun, small_answered = threading.Event(), threading.Event()

    def app(environ, start):
        if environ["PATH_INFO"] == large:
            begun.set()
            return small_answered.wait(10)
        small_answered.set()

    gate = EditionMiddleware(app, LiveEdition(found.folder), Theme(None))
    assert gate.is_quick({"PATH_INFO": "/record/3.rdf"})
    with ThreadPoolExecutor() as pool:
        overtaken = pool.submit(gate, {"REQUEST_METHOD": "GET", "PATH_INFO": large}, None)
        assert begun.wait(10)
        gate({"REQUEST_METHOD": "GET", "PATH_INFO": "/record/3.rdf"}, None)
        assert overtaken.result()
