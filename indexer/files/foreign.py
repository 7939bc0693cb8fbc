"""Tells a file that is not read what it is, and what to do."""

import re

from indexer.shared.errors import Unreadable
from indexer.shared.messages import msg

_IMAGE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP|\0\0\0\x0cjP|....ftyp(?:hei|avif|mif1)",
    re.S,
)
_MAIL = re.compile(
    rb"(?:From |[A-Za-z][\w-]*: ).*?^Content-Transfer-Encoding: *(?i:quoted-printable|base64)", re.S | re.M
)
_ARCHIVES = {b"7z\xbc\xaf\x27\x1c": "7z", b"Rar!\x1a\x07": "RAR", b"\x28\xb5\x2f\xfd": "Zstandard", b"MSCF\0": "CAB"}


def refusal(name: str, head: bytes) -> Unreadable | None:
    """By the first bytes of a file."""
    if head.startswith(b"%PDF"):
        return Unreadable(msg("is-pdf"), name)
    if head.startswith(b"{\\rtf"):
        return _text_document(name, "RTF")
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return _older_office(name, head)
    if _MAIL.match(head):
        return Unreadable(msg("encoded-mail"), name)
    if _IMAGE.match(head):
        return Unreadable(msg("is-image"), name)
    if head.startswith(b"SQLite format") or head[4:16] in (b"Standard Jet", b"Standard ACE"):
        return Unreadable(msg("is-database"), name)
    for magic, kind in _ARCHIVES.items():
        if head.startswith(magic):
            return Unreadable(msg("is-other-archive", kind), name)
    if re.match(rb"\W{0,4}<", head) and b"urn:schemas-microsoft-com:office:spreadsheet" in head[:2000]:
        return _spreadsheet(name, "Excel 2003 XML")
    return None


def office_refusal(name: str, members: list[str], start: bytes) -> Unreadable | None:
    """For a document that is a zip file inside."""
    if "xl/workbook.bin" in members:
        return _spreadsheet(name, "Excel XLSB")
    if "Index/Document.iwa" in members:
        return _spreadsheet(name, "Apple Numbers/Pages")
    if "word/document.xml" in members:
        return _text_document(name, "Word DOCX")
    if "mimetype" in members and "content.xml" in members:
        if b"opendocument.spreadsheet" in start or name.lower().endswith(".ods"):
            return _spreadsheet(name, "OpenDocument ODS")
        return _text_document(name, "OpenDocument ODT")
    return _office(name) if "[Content_Types].xml" in members else None


def _older_office(name: str, head: bytes) -> Unreadable:
    """The names of its streams tell its kind, where they are near enough to the beginning."""
    if "EncryptedPackage".encode("utf-16-le") in head or name.lower().endswith((".xlsx", ".docx")):
        return Unreadable(msg("is-locked-office"), name)
    if "WordDocument".encode("utf-16-le") in head or name.lower().endswith(".doc"):
        return _text_document(name, "Word DOC")
    if "Workbook".encode("utf-16-le") in head or name.lower().endswith(".xls"):
        return _spreadsheet(name, "Excel XLS")
    return _office(name)


def _office(name: str) -> Unreadable:
    return Unreadable(msg("is-office"), name)


def _spreadsheet(name: str, kind: str) -> Unreadable:
    return Unreadable(msg("is-other-spreadsheet", kind), name)


def _text_document(name: str, kind: str) -> Unreadable:
    return Unreadable(msg("is-text-document", kind), name)
