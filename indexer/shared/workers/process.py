"""A child process, and the pipes to it. Indexing, the server and SPARQL all start theirs here."""

import os
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import IO

import psutil

_READY = b"tektonik child is process "
"""What stands before this was printed as the interpreter started, by `sitecustomize`, say."""
_POLL_SECONDS = 0.05

# Unlike multiprocessing, this never runs the caller's main module again. It imports from where the caller does.
_START = f"import sys; sys.path[:] = sys.argv[4:]; from {__name__} import run_child; run_child(*sys.argv[1:4])"


def has_interpreter() -> bool:
    """Where Python is embedded or frozen, `sys.executable` is empty, or is the host program, such as uWSGI."""
    name = os.path.basename(sys.executable or "").lower()
    return name.startswith(("python", "pypy", "platform-python")) and os.access(sys.executable, os.X_OK)


class Channel:
    """Messages are bytes, so that each side decides how far it trusts the other when it decodes them."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing

    def send(self, message: bytes) -> None:
        with suppress(OSError, ValueError):  # the other side has gone, which `receive` tells
            self._outgoing.writelines((len(message).to_bytes(8), message))
            self._outgoing.flush()

    def receive(self) -> bytes:
        """Raises EOFError if the other side has gone."""
        with suppress(OSError, ValueError):
            size = int.from_bytes(head := self._incoming.read(8))
            if len(head) == 8 and len(message := self._incoming.read(size)) == size:
                return message
        raise EOFError


class ChildProcess(Channel):
    """Runs `main(channel)` of a module. It ends `grace` seconds after this process, however that ends."""

    def __init__(self, module: str, grace: float = 0, *, logs: bool = False, files: Sequence[int] = ()) -> None:
        if not has_interpreter():
            raise OSError(f"sys.executable is {sys.executable!r}, which is no Python interpreter")
        command = [sys.executable, "-P", "-c", _START, module, *map(str, (os.getpid(), grace, *sys.path))]
        pipe, errors = subprocess.PIPE, None if logs else subprocess.DEVNULL
        self.popen = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=errors, pass_fds=files)
        self.interpreter: psutil.Process | None = None  # in a venv on Windows, `popen` is only its launcher
        assert self.popen.stdout and self.popen.stdin
        super().__init__(self.popen.stdout, self.popen.stdin)

    def wait_until_ready(self) -> psutil.Process:
        with suppress(OSError, ValueError, psutil.Error):
            while not self.interpreter and (line := self._incoming.readline()):
                if _READY in line:
                    self.interpreter = psutil.Process(int(line.rpartition(_READY)[2]))
        if not self.interpreter:
            raise EOFError
        return self.interpreter

    def receive(self) -> bytes:
        self.wait_until_ready()
        return super().receive()

    def hang_up(self) -> None:
        """The child's `receive` raises EOFError, which asks it to end."""
        with suppress(OSError):
            self._outgoing.close()

    def kill(self) -> None:
        """Also kills what the child has started. Any thread may call this."""
        with suppress(psutil.Error):
            for each in psutil.Process(self.popen.pid).children(recursive=True) if self.popen.poll() is None else ():
                with suppress(psutil.Error):
                    each.kill()
        self.popen.kill()

    def close(self, timeout: float = 0) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(timeout)
        self.kill()
        self.hang_up()
        self._incoming.close()
        self.popen.wait()


def run_child(module: str, parent: str, grace: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which then ends us
    threading.Thread(target=_end_with, args=(int(parent), float(grace)), daemon=True).start()
    outgoing = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing that is printed gets among the messages
    try:
        main = import_module(module).main
        outgoing.write(b"%s%d\n" % (_READY, os.getpid()))
        outgoing.flush()
        with suppress(EOFError):
            main(Channel(sys.stdin.buffer, outgoing))
        os._exit(0)  # without waiting for a library's threads
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(1)


def _end_with(pid: int, grace: float) -> None:
    """A killed parent cannot end us, and the next run must not find us writing in its data folder."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        if sys.platform == "win32":  # there `status` lists every process of the machine
            parent.wait()
        else:
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_POLL_SECONDS)
    time.sleep(grace)
    os._exit(1)
