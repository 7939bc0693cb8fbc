"""The folder of an export. It may hold other people's files, which are never changed.

New files wait as drafts until all are made. Then the list of own files names both the old and the new contents, the
drafts move into place, and only then the list forgets the old ones. So a kill at any moment leaves no file unknown.
"""

import hashlib
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout

from indexer.editions.disk import put_in_place, with_retries
from indexer.files.source import EXPORT_MARK
from indexer.shared.errors import TektonikError, WrongCall

STATE_FOLDER = EXPORT_MARK
_OUTSIDE = re.compile(r"(^|/)\.{0,2}(/|$)|[\\:\x00]")
_HEAD = 64 * 1024
_MAX_NAMED = 20

_FileDigests = dict[str, list[str]]
"""The digests that each file may have."""


@dataclass
class ExportOutcome:
    written: int = 0
    unchanged: int = 0
    removed: int = 0
    left: list[str] = field(default_factory=list)  # no longer needed, but changed by somebody else; they stay listed


class ExportFolder:
    def __init__(self, path: Path) -> None:
        self._path, self._list = path, path / STATE_FOLDER / "files.json"
        self.scratch = path / STATE_FOLDER / "drafts"
        self._before = self._read_list()
        self._spellings = {name.casefold(): name for name in self._before}
        self._now: _FileDigests = {}
        self._drafts: dict[str, Path] = {}
        self._folders = {path}
        self._conflicts: dict[Path, None] = {}
        self._outcome = ExportOutcome()

    def put(self, name: str, content: Iterable[bytes], date: re.Pattern[bytes] | None = None) -> None:
        """A file that differs only in the first `date` near its beginning stays as it is."""
        if _OUTSIDE.search(name):
            raise TektonikError(f"{name!r} cannot be the name of a file in an export.")
        target, draft = self._path / name, self.scratch / str(len(self._drafts))
        if obstacle := self._obstacle(target):
            self._conflicts[obstacle] = None
            return self._check_conflicts(tolerated=_MAX_NAMED)
        digest = hashlib.sha256()
        with draft.open("wb") as file:
            for chunk in content:
                digest.update(chunk)
                file.write(chunk)
        new, old = digest.hexdigest(), _digest(target) if target.exists() else None
        is_own = old in self._known_digests(name)
        if old and (old == new or (is_own and date and _digest(target, date) == _digest(draft, date))):
            self._outcome.unchanged += 1
            self._now |= {name: [old]} if is_own else {}
        elif old and not is_own:
            self._conflicts[target] = None
            self._check_conflicts(tolerated=_MAX_NAMED)
        else:
            self._now[name], self._drafts[name] = [new], draft

    def commit(self) -> ExportOutcome:
        self._check_conflicts()
        both = {name: self._before.get(name, []) + digests for name, digests in self._now.items()}
        self._write_list(self._before | both)
        for name, draft in self._drafts.items():
            (self._path / name).parent.mkdir(parents=True, exist_ok=True)
            with_retries(partial(draft.replace, self._path / name))
        for name in sorted(self._before.keys() - self._now.keys()):
            self._remove(name)
        self._write_list(self._now | {name: self._before[name] for name in self._outcome.left})
        self._outcome.written = len(self._drafts)
        return self._outcome

    def _check_conflicts(self, tolerated: int = 0) -> None:
        """A few files in the way are named together, since each try takes as long as an export."""
        if len(self._conflicts) > tolerated:
            raise _conflict_error(self._path, list(self._conflicts))

    def _known_digests(self, name: str) -> list[str]:
        """Where case does not count, a file may be on the list in an earlier spelling."""
        earlier = self._spellings.get(name.casefold(), name)
        if name not in self._before and earlier != name:
            with suppress(OSError):
                if (self._path / name).samefile(self._path / earlier):
                    self._before[name] = self._before.pop(earlier, [])
        return self._before.get(name, [])

    def _obstacle(self, target: Path) -> Path | None:
        """A link may lead anywhere, so none is followed."""
        folder, checked = target.parent, []
        while folder not in self._folders:
            if folder.is_symlink() or (folder.exists() and not folder.is_dir()):
                return folder
            checked.append(folder)
            folder = folder.parent
        self._folders.update(checked)
        return target if target.is_symlink() or (target.exists() and not target.is_file()) else None

    def _remove(self, name: str) -> None:
        target = self._path / name
        if self._obstacle(target) or (target.exists() and _digest(target) not in self._before[name]):
            self._outcome.left.append(name)
            return
        self._outcome.removed += target.exists()
        with_retries(partial(target.unlink, missing_ok=True))
        for folder in Path(name).parents[:-1]:
            with suppress(OSError):  # it is not empty
                (self._path / folder).rmdir()

    def _read_list(self) -> _FileDigests:
        try:
            listed = msgspec.json.decode(self._list.read_bytes(), type=_FileDigests) if self._list.exists() else {}
        except (msgspec.MsgspecError, UnicodeError) as error:
            raise TektonikError(f"{self._list} is damaged ({error}). Export into an empty folder.") from error
        if outside := next(filter(_OUTSIDE.search, listed), None):
            raise TektonikError(f"{self._list} names {outside!r}, which is outside. Export into an empty folder.")
        return listed

    def _write_list(self, listed: _FileDigests) -> None:
        content = msgspec.json.encode(listed, order="sorted")
        if not self._list.exists() or self._list.read_bytes() != content:
            (self.scratch / "list").write_bytes(content)
            put_in_place(self.scratch / "list", self._list)


@contextmanager
def open_folder(path: Path, data: Path) -> Iterator[ExportFolder]:
    """Nothing in the folder changes before `commit`."""
    path, data = path.resolve(), data.resolve()
    if any(each.exists() and each.samefile(data) for each in (path, *path.parents)):
        raise WrongCall(f"{path} is in the data folder. Export into a folder outside it.")
    if data.is_relative_to(path):
        raise WrongCall(f"{path} holds the data folder, which would be published with it. Export into another one.")
    if path.exists() and not path.is_dir():
        raise WrongCall(f"{path} is a file. An export needs a folder.")
    if (path / STATE_FOLDER).is_symlink():
        raise _conflict_error(path, [path / STATE_FOLDER])
    (path / STATE_FOLDER).mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(path / STATE_FOLDER / "lock", timeout=0):
            folder = ExportFolder(path)
            shutil.rmtree(folder.scratch, ignore_errors=True)
            folder.scratch.mkdir()
            try:
                yield folder
            finally:
                shutil.rmtree(folder.scratch, ignore_errors=True)
    except Timeout as error:
        raise TektonikError(f"Another export is writing to {path}. Try again when it has ended.") from error


def _digest(path: Path, date: re.Pattern[bytes] | None = None) -> str:
    with path.open("rb") as file:
        digest = hashlib.sha256(date.sub(b"", file.read(_HEAD), count=1) if date else b"")
        while chunk := file.read(_HEAD):
            digest.update(chunk)
    return digest.hexdigest()


def _conflict_error(folder: Path, paths: list[Path]) -> TektonikError:
    names = [path.relative_to(folder).as_posix() for path in paths]
    listed = ", ".join(sorted(names[:_MAX_NAMED])) + (", ..." if names[_MAX_NAMED:] else "")
    message = (
        f"In {folder}, this is in the way: {listed}. No export wrote it, or it was changed since. "
        "Nothing was written. Move it away, or export into another folder."
    )
    if ".htaccess" in names:
        message += " To keep rules of your own, such as a password, put them into export/htaccess.txt of --templates."
    return TektonikError(message)
