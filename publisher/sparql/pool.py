"""Runs queries in processes, and ends those that take too much time or memory."""

import threading
import time
from contextlib import suppress

import psutil
from msgspec import msgpack

from indexer.shared.workers.process import ChildProcess
from publisher.sparql.protocol import Limits, Problem, Reply, Task, _

WAITING = 10
"""Queries that may wait for a process. Each holds one of the server's threads."""

_LONGEST_WAIT = 5
_POLL_SECONDS = 0.05
_BUSY = Problem(_("Too many queries are running. Try again in a moment.")).reply(503)
_CRASHED = Problem(_("The query ended its process; it may be nested too deeply."))


class _QueryProcess(ChildProcess):
    _stop_reason: Problem | None = None

    def run(self, task: Task, limits: Limits) -> Reply:
        done, reply = threading.Event(), None
        watcher = threading.Thread(target=self._watch, args=(limits, done), daemon=True)
        watcher.start()
        with suppress(EOFError):
            self.wait_until_ready()
            self.send(msgpack.encode(task))
            reply = msgpack.decode(self.receive(), type=Reply)
        done.set()
        watcher.join()
        if reply is None or self._stop_reason or self._megabytes() > limits.memory / 2:
            self.close()
        if not (self.interpreter or self._stop_reason):
            return Reply(503, b"The query process did not start.", is_fault=True)
        return reply or (self._stop_reason or _CRASHED).reply(422)

    def _watch(self, limits: Limits, done: threading.Event) -> None:
        deadline = time.monotonic() + limits.seconds
        while not done.wait(_POLL_SECONDS):
            if time.monotonic() > deadline:
                message = _("The query was stopped at the time limit of %(seconds)s s.")
                self._stop_reason = Problem(message, {"seconds": f"{limits.seconds:g}"})
            elif self._megabytes() > limits.memory:
                message = _("The query was stopped at the memory limit of %(size)s MB.")
                self._stop_reason = Problem(message, {"size": str(limits.memory)})
            else:
                continue
            self.kill()
            return

    def _megabytes(self) -> float:
        try:
            return float(self.interpreter.memory_info().rss / 1e6) if self.interpreter else 0
        except psutil.Error:
            return 0


class Pool:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._admitted = threading.Semaphore(limits.queries + WAITING)
        self._running = threading.Semaphore(limits.queries)
        self._idle: list[_QueryProcess] = []

    def run(self, task: Task) -> Reply:
        if not self._admitted.acquire(blocking=False):
            return _BUSY
        try:
            if not self._running.acquire(timeout=_LONGEST_WAIT):
                return _BUSY
            try:
                worker = self._take()
                reply = worker.run(task, self.limits)
                self._idle.append(worker)
                return reply
            finally:
                self._running.release()
        finally:
            self._admitted.release()

    def _take(self) -> _QueryProcess:
        with suppress(IndexError):
            while (worker := self._idle.pop()).popen.poll() is not None:
                worker.close()
            return worker
        return _QueryProcess(f"{__package__}.worker")
