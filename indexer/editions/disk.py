"""File operations that must hold through a crash, and on Windows."""

import os
import time
from collections.abc import Callable
from pathlib import Path, PurePath
from typing import TypeVar
from urllib.parse import quote

_TRIES, _PAUSE = 100, 0.05
_Result = TypeVar("_Result")


def flush(path: Path) -> None:
    """Waits until a file or folder is on the disk. Windows does so for files only, opened for writing."""
    if os.name == "nt" and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def put_in_place(draft: Path, target: Path) -> None:
    """Replaces a file in one step."""
    flush(draft)
    with_retries(lambda: draft.replace(target))
    flush(target.parent)


def with_retries(action: Callable[[], _Result]) -> _Result:
    """Windows denies replacing a file while a reader has it open, and reading it while it is being replaced."""
    for _ in range(_TRIES):
        try:
            return action()
        except PermissionError:
            time.sleep(_PAUSE)
    return action()


def read_only_uri(path: PurePath) -> str:
    """For SQLite, which takes no host in a URI: the server of a UNC path must be part of the path."""
    text = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'' if text.startswith('/') else '/'}{text}?immutable=1&mode=ro"
