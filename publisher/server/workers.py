"""Keeps a number of worker processes running, until a signal ends the server."""

import logging
import os
import pickle
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty, SimpleQueue

from indexer.shared.errors import TektonikError
from indexer.shared.workers.process import ChildProcess
from publisher.options import ServerOptions
from publisher.server.scratch import scratch_folder

GRACE = 2
"""Seconds that answers under way get when the server stops."""

_RESTART_PAUSE = 1
_log = logging.getLogger("tektonik")


class _ServerProcess(ChildProcess):
    """Puts itself in `events`: with no text when it is ready, and with the reason when it has ended."""

    def __init__(self, options: ServerOptions, listener: socket.socket, metrics: str, events: "_Events") -> None:
        inherited = [] if os.name == "nt" else [listener.fileno()]
        super().__init__(f"{__package__}.worker", GRACE, logs=True, files=inherited)
        self.started = time.monotonic()
        self.is_ready = self.is_outdated = self.is_retiring = False
        threading.Thread(target=self._report, args=(options, listener, metrics, events), daemon=True).start()

    def _report(self, options: ServerOptions, listener: socket.socket, metrics: str, events: "_Events") -> None:
        problem = ""
        with suppress(EOFError, OSError):
            if sys.platform == "win32":
                handle = listener.share(self.wait_until_ready().pid)
            else:
                handle = listener.fileno()
            self.send(pickle.dumps((options, handle, metrics, GRACE)))
            while not (problem := self.receive().decode()):
                events.put((self, ""))
        events.put((self, problem or f"A worker has ended with status {self.popen.wait()}."))


_Events = SimpleQueue[tuple[_ServerProcess, str]]


def supervise(options: ServerOptions, listener: socket.socket, count: int, on_ready: Callable[[], None]) -> None:
    """A worker that cannot start is an error at first. Later it is tried again, while the others go on serving."""
    # Workers inherit this. With glibc's arena for each thread, what one has freed is of no use to the others.
    os.environ.setdefault("MALLOC_ARENA_MAX", "2")
    workers: list[_ServerProcess] = []
    events = _Events()
    with ExitStack() as stack:
        signals = stack.enter_context(_received_signals())
        metrics = str(stack.enter_context(scratch_folder("tektonik-metrics-"))) if options.metrics else ""
        stack.callback(_stop, workers)
        workers.extend(_ServerProcess(options, listener, metrics, events) for _ in range(count))
        starting, due = count, list[float]()
        while True:
            try:
                worker, problem = events.get(timeout=0.1)
            except Empty:
                worker, problem = None, ""
            while signals:
                if signals.pop() != getattr(signal, "SIGHUP", None):
                    return
                for each in workers:  # SIGHUP asks for new workers
                    each.is_outdated = True
                due = [time.monotonic()] * count
            if problem and starting:
                raise TektonikError(problem)
            if worker and problem:
                workers.remove(worker)
                worker.close()
                if not worker.is_outdated:
                    _log.error("%s Starting another worker.", problem)
                    due.append(worker.started + _RESTART_PAUSE)
            elif worker:
                worker.is_ready = True
                _retire_replaced(workers, count)
                if starting and not (starting := starting - 1):
                    on_ready()
            if due and min(due) <= time.monotonic():
                due.remove(min(due))
                try:
                    workers.append(_ServerProcess(options, listener, metrics, events))
                except OSError as error:
                    _log.error("No worker can be started (%s).", error)
                    due.append(time.monotonic() + _RESTART_PAUSE)


def _retire_replaced(workers: list[_ServerProcess], count: int) -> None:
    if sum(worker.is_ready and not worker.is_outdated for worker in workers) == count:
        for worker in workers:
            if worker.is_outdated and not worker.is_retiring:
                worker.is_retiring = True
                worker.send(b"")


def _stop(workers: list[_ServerProcess]) -> None:
    for worker in workers:
        worker.hang_up()
    deadline = time.monotonic() + GRACE + 1
    for worker in workers:
        worker.close(max(0, deadline - time.monotonic()))


@contextmanager
def _received_signals() -> Iterator[list[int]]:
    received: list[int] = []
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK", "SIGHUP") if hasattr(signal, name)]
    before = {number: signal.signal(number, lambda number, _: received.append(number)) for number in numbers}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
