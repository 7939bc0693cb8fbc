"""Unpacks gzip, bzip2, xz, zip and tar as streams. A member's name is only ever shown, and never used as a path."""

import bz2
import copy
import gzip
import lzma
import re
import shutil
import struct
import tarfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple, Self

from indexer.files.foreign import office_refusal
from indexer.shared.errors import TektonikError, Unreadable
from indexer.shared.messages import Message, msg

CHUNK = 256 * 1024
MAX_UNPACK_RATIO = 200
MAX_MEMBERS = 100_000
_RATIO_APPLIES_FROM = 16 * 1024 * 1024
_COMPRESSIONS: dict[str, tuple[bytes, Callable[[Any], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")
_OFFICE_PART = re.compile(rb"\[Content_Types\]\.xml|_rels/|docProps/|xl/|word/|mimetype")
_SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")
DAMAGE = (
    *(EOFError, OSError, ValueError, OverflowError, IndexError, RecursionError, NotImplementedError),
    *(struct.error, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError),
)
"""What the standard library raises for a damaged archive."""


class Gauge:
    """Compares all that one file unpacks to with its own size."""

    def __init__(self, name: str, size: int | None) -> None:
        self.name, self.size = name, size
        self.counts: Counter[int] = Counter()
        """Bytes by layer. Layer 0 is the file itself."""

    def add(self, layer: int, count: int) -> None:
        self.counts[layer] += count
        self.check(self.counts[layer])

    def check(self, unpacked: int) -> None:
        if unpacked > max(_RATIO_APPLIES_FROM, self.counts[0] * MAX_UNPACK_RATIO):
            raise TektonikError(msg("unpacks-too-large", MAX_UNPACK_RATIO), self.name)


class Stream:
    """One layer of a file. It counts what is read, and tells damage in words. `start` has its first bytes."""

    def __init__(self, name: str, raw: IO[bytes], gauge: Gauge, kind: str = "", layer: int = 0) -> None:
        self.name, self.gauge, self._raw, self._kind, self._layer = name, gauge, raw, kind, layer
        self.start = self._waiting = self._take(tarfile.BLOCKSIZE)

    def inner(self, name: str, raw: IO[bytes], kind: str) -> "Stream":
        return Stream(name, raw, self.gauge, kind, self._layer + 1)

    def read(self, size: int = CHUNK) -> bytes:
        start, self._waiting = self._waiting[:size], self._waiting[size:]
        return start + self._take(size - len(start))

    def _take(self, size: int) -> bytes:
        with _telling_damage(self.name, self._kind):
            data = self._raw.read(size)
        self.gauge.add(self._layer, len(data))
        return data

    @contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """All of it, as zip needs it. What comes from a pipe or an archive waits in a file with no name."""
        if not self._layer and self.gauge.size and self._raw.seekable():
            self.gauge.counts[0] = self.gauge.size
            yield self._raw
            return
        with TemporaryFile() as file:
            shutil.copyfileobj(self, file, CHUNK)
            yield file


class Part(NamedTuple):
    """A file or a member, unpacked; or why it cannot be."""

    name: str
    content: "Stream | Unreadable"
    is_member: bool = False


def is_hidden(name: str) -> bool:
    """Whether a file or folder is the system's own, or the lock file of an open Office document."""
    return (name.startswith((".", "~$")) and name not in (".", "..")) or name in _SYSTEM_FILES


@contextmanager
def _telling_damage(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except DAMAGE as error:
        cause = error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)
        if not kind:
            raise TektonikError(msg("file-unreadable", cause), name) from error
        raise TektonikError(msg("packed-file-damaged", kind, cause), name) from error


def _compression(stream: Stream) -> str:
    return next((kind for kind, (magic, _) in _COMPRESSIONS.items() if re.match(magic, stream.start)), "")


def _decompressed(stream: Stream, kind: str) -> Stream:
    return stream.inner(stream.name, _COMPRESSIONS[kind][1](stream), kind)


def parts(stream: Stream, is_member: bool = False) -> Iterator[Part]:
    """The file itself, or each member of an archive. Each is to be read before the next is asked for."""
    name = stream.name
    if outer := _compression(stream):
        stream = _decompressed(stream, outer)
        if inner := _compression(stream):
            raise Unreadable(msg("packed-twice", inner, outer), name)
    if stream.start.startswith(_ZIP):
        yield from _zip_parts(stream, is_member)
    elif _is_tar(stream.start):
        _refuse_nesting(name, is_member)
        yield from _tar_parts(stream)
    else:
        yield Part(name, stream, is_member)


def _refuse_nesting(name: str, is_member: bool) -> None:
    if is_member:
        raise Unreadable(msg("archive-in-archive"), name)


def _check_count(name: str, count: int) -> None:
    if count > MAX_MEMBERS:
        raise TektonikError(msg("too-many-members", MAX_MEMBERS), name)


def _member_name(archive: str, path: str) -> str | None:
    """None if it is hidden."""
    steps = [step for step in re.split(r"[/\\]", path) if step not in ("", ".")]
    shown = "".join(letter if letter.isprintable() else "\ufffd" for letter in "/".join(steps)[-300:])
    return None if any(map(is_hidden, steps)) else f"{archive}/{shown}"


def _member_parts(stream: Stream) -> Iterator[Part]:
    try:
        yield from parts(stream, is_member=True)
    except Unreadable as error:
        yield Part(stream.name, error, True)


def _zip_parts(stream: Stream, is_member: bool) -> Iterator[Part]:
    name = stream.name
    with stream.seekable() as file:
        try:
            with _telling_damage(name, "zip"):
                archive = zipfile.ZipFile(file)
        except TektonikError as error:
            if _OFFICE_PART.match(stream.start, 30):
                raise Unreadable(msg("office-damaged"), name) from error
            raise
        names = archive.namelist()
        _check_count(name, len(names))
        if "xl/workbook.xml" in names:
            stream.gauge.add(-1, sum(member.file_size for member in archive.infolist()))
            file.seek(0)
            yield Part(name, Stream(name, file, Gauge(name, None)), is_member)
            return
        if refusal := office_refusal(name, names, stream.start):
            raise Unreadable(refusal, name)
        _refuse_nesting(name, is_member)
        for member in sorted(archive.infolist(), key=lambda member: member.filename.split("/")):
            if not member.filename.endswith(("/", "\\")) and (shown := _member_name(name, member.filename)):
                yield from _zip_member(stream, archive, member, shown)


def _zip_member(stream: Stream, archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> Iterator[Part]:
    if member.flag_bits & 1:
        yield Part(name, Unreadable(msg("member-encrypted"), name), True)
    elif member.external_attr >> 28 == 0o12:
        yield Part(name, Unreadable(msg("member-is-link"), name), True)
    elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2):
        yield Part(name, Unreadable(msg("rare-packing"), name), True)
    else:
        stream.gauge.check(member.file_size)
        if is_bzip2 := member.compress_type == zipfile.ZIP_BZIP2:
            # zipfile would unpack it with no bound on memory. Taken as it is stored, it is a bzip2 file.
            member = copy.copy(member)
            member.compress_type, member.file_size = zipfile.ZIP_STORED, member.compress_size
            del member.CRC
        with _telling_damage(name, "zip"):
            raw = archive.open(member)
        with raw:
            content = stream.inner(name, raw, "zip")
            yield from _member_parts(_decompressed(content, "bzip2") if is_bzip2 else content)


class _Header(tarfile.TarInfo):
    """tarfile takes a missing or damaged header for the end of the archive. Only a block of zeros is that."""

    @classmethod
    def frombuf(cls, buf: bytes | bytearray, encoding: str, errors: str) -> Self:
        if buf != bytes(tarfile.BLOCKSIZE) and not _has_checksum(buf):
            raise EOFError(msg("tar-incomplete"))
        return super().frombuf(buf, encoding, errors)


def _has_checksum(block: bytes | bytearray) -> bool:
    try:
        tarfile.TarInfo.frombuf(block, "utf-8", "replace")
    except tarfile.HeaderError:
        return False
    return True


def _is_tar(start: bytes) -> bool:
    return start[257:263] in (b"ustar\0", b"ustar ") or start == bytes(tarfile.BLOCKSIZE) or _has_checksum(start)


def _tar_parts(stream: Stream) -> Iterator[Part]:
    name, count = stream.name, 0
    if not any(stream.start) and any(stream.read()):
        raise Unreadable(msg("binary-data"), name)
    if not any(stream.start):
        return
    with _telling_damage(name, "tar"):
        source: Any = stream
        archive = tarfile.open(fileobj=source, mode="r|", tarinfo=_Header, encoding="utf-8")  # noqa: SIM115
    while True:
        with _telling_damage(name, "tar"):
            member = archive.next()
            raw = archive.extractfile(member) if member and not (member.islnk() or member.issym()) else None
        if member is None:
            break
        _check_count(name, count := count + 1)
        if member.issparse():  # its holes take no room in the archive
            stream.gauge.add(-2, member.size)
        if not member.isdir() and (shown := _member_name(name, member.name)):
            if raw:
                yield from _member_parts(stream.inner(shown, raw, "tar"))
            else:
                yield Part(shown, Unreadable(msg("member-is-link"), shown), True)
        with _telling_damage(name, "tar"):
            while raw and raw.read(CHUNK):  # tarfile would skip the rest without noticing that it is missing
                pass
    while stream.read():  # the checksum of a compressed file comes last
        pass
