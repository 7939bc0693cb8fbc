"""The parent's side: calls the methods of an object in another process, or in this one."""

import os
import subprocess
import sys
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Protocol

from indexer.shared.errors import TektonikError
from indexer.shared.workers.jobs import VARIABLE
from indexer.shared.workers.wire import READY, packed, receive, send

_AHEAD = 32
"""Calls that may wait for a worker. Each holds a batch in memory."""
_WAY_OUT = f"With {VARIABLE}=1 all work is done in one process."

# Unlike multiprocessing, this never runs the caller's main module again. It imports from where the caller does.
_START = f"import sys; sys.path[:] = sys.argv[2:]; from {__package__}.child import main; main(int(sys.argv[1]))"


class Worker(Protocol):
    def call(self, method: str, *arguments: object) -> Future[Any]:
        """Calls run in order. The failure of one is raised by its result, or by a later call."""

    def close(self) -> None:
        """Stops all work, finished or not."""


class InProcessWorker:
    """For work that is not worth a process. The object has a method `close`."""

    def __init__(self, make: Callable[..., Any], *arguments: object) -> None:
        self._target = make(*arguments)

    def call(self, method: str, *arguments: object) -> Future[Any]:
        done: Future[Any] = Future()
        done.set_result(getattr(self._target, method)(*arguments))
        return done

    def close(self) -> None:
        self._target.close()


class SubprocessWorker:
    """One thread writes to the process and one reads from it, so that neither side waits for the other."""

    def __init__(self, make: Callable[..., Any], *arguments: object) -> None:
        first = packed((make, arguments))
        command = [sys.executable or "", "-P", "-c", _START, str(os.getpid()), *map(str, sys.path)]
        try:
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            )
        except OSError as error:
            raise TektonikError(f"A worker process cannot be started ({error}). {_WAY_OUT}") from error
        self._writing, self._reading = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._waiting: deque[Future[Any]] = deque()
        self._failure: Exception | None = None
        self._writing.submit(self._write, first)
        self._reading.submit(self._await_ready)

    def call(self, method: str, *arguments: object) -> Future[Any]:
        while self._waiting and (self._waiting[0].done() or len(self._waiting) >= _AHEAD):
            self._waiting.popleft().result()
        self._writing.submit(self._write, packed((method, arguments)))
        self._waiting.append(self._reading.submit(self._read))
        return self._waiting[-1]

    def close(self) -> None:
        self._process.kill()  # in a venv on Windows this is a launcher, which takes its child with it
        self._writing.shutdown(cancel_futures=True)
        self._reading.shutdown(cancel_futures=True)
        with suppress(OSError), self._process:  # closes the pipes and waits
            pass

    def _write(self, data: bytes) -> None:
        assert self._process.stdin
        with suppress(OSError):  # reading tells why it has gone
            send(self._process.stdin, data)

    def _await_ready(self) -> None:
        assert self._process.stdout
        for line in self._process.stdout:
            if line.endswith(READY):
                return

    def _read(self) -> Any:
        assert self._process.stdout
        if not self._failure:
            try:
                result, self._failure = receive(self._process.stdout)
            except EOFError:
                self._failure = TektonikError(
                    f"A worker process ended unexpectedly (status {self._process.wait()}); is there enough memory? "
                    + _WAY_OUT
                )
        if self._failure:
            raise self._failure
        return result
