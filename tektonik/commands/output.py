"""The file that a command writes."""

import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from indexer.editions import disk
from indexer.files.source import list_files
from indexer.shared.errors import WrongCall


@contextmanager
def output_file(target: Path | None, inputs: Sequence[str] = ()) -> Iterator[IO[bytes]]:
    """Standard output, or a file that takes its name only when it is whole."""
    if target is None or str(target) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if target.is_dir() or not target.parent.is_dir():
        raise WrongCall(f"{target}: the output must be a file in a folder that exists.")
    if target.exists() and not target.is_file():  # a device or a pipe
        with target.open("wb") as file:
            yield file
        return
    if target.exists() and any(_is_the_same(name, target) for name, _ in list_files(inputs)):
        raise WrongCall(f"{target}: this is an input file, and would be overwritten.")
    target = target.resolve()
    draft = target.with_name(f".{target.name}.part")
    # Until it is whole the file has no name, so that the system removes it even if this process is killed.
    with TemporaryFile(dir=target.parent) as file:
        yield file
        file.seek(0)
        try:
            with draft.open("wb") as named:
                shutil.copyfileobj(file, named)
            disk.put_in_place(draft, target)
        finally:
            draft.unlink(missing_ok=True)


def _is_the_same(name: str, target: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdin.fileno()) if name == "-" else os.stat(name), target.stat())
    except (OSError, ValueError):  # standard input is no file
        return False
