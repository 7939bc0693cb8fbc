"""Calls the methods of an object in another process, or in this one."""

import gc
import pickle
import traceback
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

from indexer.shared.errors import TektonikError
from indexer.shared.workers.jobs import VARIABLE
from indexer.shared.workers.process import Channel, ChildProcess

_MAX_WAITING = 32
"""Calls that may wait for a worker. Each holds a batch in memory."""
_ADVICE = f"With {VARIABLE}=1 all work is done in one process."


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
        first = pickle.dumps((make, arguments))
        try:
            self._process = ChildProcess(__name__)
        except OSError as error:
            raise TektonikError(f"A worker process cannot be started ({error}). {_ADVICE}") from error
        self._writing, self._reading = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._waiting: deque[Future[Any]] = deque()
        self._failure: Exception | None = None
        self._writing.submit(self._process.send, first)

    def call(self, method: str, *arguments: object) -> Future[Any]:
        while self._waiting and (self._waiting[0].done() or len(self._waiting) >= _MAX_WAITING):
            self._waiting.popleft().result()
        self._writing.submit(self._process.send, pickle.dumps((method, arguments)))
        self._waiting.append(self._reading.submit(self._read))
        return self._waiting[-1]

    def close(self) -> None:
        self._process.kill()
        self._writing.shutdown(cancel_futures=True)
        self._reading.shutdown(cancel_futures=True)
        self._process.close()

    def _read(self) -> Any:
        if not self._failure:
            try:
                result, self._failure = pickle.loads(self._process.receive())
            except EOFError:
                self._failure = TektonikError(
                    f"A worker process ended unexpectedly (status {self._process.popen.wait()}); "
                    f"is there enough memory? {_ADVICE}"
                )
        if self._failure:
            raise self._failure
        return result


def main(channel: Channel) -> None:
    """The child's side: makes the object, and calls its methods until one fails."""
    gc.disable()  # batches make no cycles
    try:
        make, arguments = pickle.loads(channel.receive())
        target = make(*arguments)
        while True:
            method, arguments = pickle.loads(channel.receive())
            channel.send(pickle.dumps((getattr(target, method)(*arguments), None)))
    except Exception as error:
        error.add_note(f"In a worker process:\n{traceback.format_exc()}")
        try:
            pickle.loads(message := pickle.dumps((None, error)))
        except Exception:
            message = pickle.dumps((None, RuntimeError("".join(traceback.format_exception(error)))))
        channel.send(message)
