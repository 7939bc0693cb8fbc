"""Repeats an indexer's calls while a cluster is busy or restarting. The client's own retries make no pause."""

import threading
import time
from collections.abc import Callable
from typing import TypeVar

from elasticsearch import ApiError, SSLError, TransportError

from indexer.search.elastic.tls import is_lost_connection

PASSING = (429, 502, 503, 504)
"""The statuses that may be gone at the next try."""

FIRST_PAUSE, LONGEST_PAUSE = 0.5, 15.0
OUTAGE = 120.0
"""Seconds from a call's first failure to its last try."""
FIRST_CONTACT = 7.0
"""The same where nothing has ever answered, which is more often a wrong address."""

_Result = TypeVar("_Result")


class Busy(Exception):
    """A part of the work was put off."""


class RetryPolicy:
    def __init__(self) -> None:
        self._answered = False
        self._exhausted = False  # then tidying up does not wait out the same outage again

    def __call__(self, call: Callable[[], _Result], stop: threading.Event | None = None) -> _Result:
        """`call` must do no harm when repeated: it may have been carried out, and only its answer lost."""
        pause, since = FIRST_PAUSE, None
        while True:
            try:
                result = call()
            except (ApiError, TransportError, Busy) as error:
                self._answered |= isinstance(error, ApiError | Busy)
                if not _may_pass(error):
                    raise
                since = since or time.monotonic()
                self._exhausted |= time.monotonic() - since >= (OUTAGE if self._answered else FIRST_CONTACT)
                if self._exhausted or (stop or threading.Event()).wait(pause):
                    raise
                pause = min(pause * 2, LONGEST_PAUSE)
            else:
                self._answered, self._exhausted = True, False
                return result


def _may_pass(error: Exception) -> bool:
    if isinstance(error, ApiError):
        return error.status_code in PASSING
    return is_lost_connection(error) if isinstance(error, SSLError) else True
