"""Tells a file that is not read what it is, and what to do."""

import re

from indexer.shared.messages import Message, msg

_IMAGE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP|\0\0\0\x0cjP|....ftyp(?:hei|avif|mif1)",
    re.S,
)
_MAIL = re.compile(
    rb"(?:From |[A-Za-z][\w-]*: ).*?^Content-Transfer-Encoding: *(?i:quoted-printable|base64)", re.S | re.M
)
_ARCHIVES = {b"7z\xbc\xaf\x27\x1c": "7z", b"Rar!\x1a\x07": "RAR", b"\x28\xb5\x2f\xfd": "Zstandard", b"MSCF\0": "CAB"}


def refusal(name: str, head: bytes) -> Message | None:
    """By the first bytes of a file."""
    if head.startswith(b"%PDF"):
        return msg("is-pdf")
    if head.startswith(b"{\\rtf"):
        return msg("is-text-document", "RTF")
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return _older_office(name, head)
    if _MAIL.match(head):
        return msg("encoded-mail")
    if _IMAGE.match(head):
        return msg("is-image")
    if head.startswith(b"SQLite format") or head[4:16] in (b"Standard Jet", b"Standard ACE"):
        return msg("is-database")
    for magic, kind in _ARCHIVES.items():
        if head.startswith(magic):
            return msg("is-other-archive", kind)
    if re.match(rb"\W{0,4}<", head) and b"urn:schemas-microsoft-com:office:spreadsheet" in head[:2000]:
        return msg("is-other-spreadsheet", "Excel 2003 XML")
    return None


def office_refusal(name: str, members: list[str], start: bytes) -> Message | None:
    """For a document that is a zip file inside."""
    if "xl/workbook.bin" in members:
        return msg("is-other-spreadsheet", "Excel XLSB")
    if "Index/Document.iwa" in members:
        return msg("is-other-spreadsheet", "Apple Numbers/Pages")
    if "word/document.xml" in members:
        return msg("is-text-document", "Word DOCX")
    if "mimetype" in members and "content.xml" in members:
        if b"opendocument.spreadsheet" in start or name.lower().endswith(".ods"):
            return msg("is-other-spreadsheet", "OpenDocument ODS")
        return msg("is-text-document", "OpenDocument ODT")
    return msg("is-office") if "[Content_Types].xml" in members else None


def _older_office(name: str, head: bytes) -> Message:
    """The names of its streams tell its kind, where they are near enough to the beginning."""
    if "EncryptedPackage".encode("utf-16-le") in head or name.lower().endswith((".xlsx", ".docx")):
        return msg("is-locked-office")
    if "WordDocument".encode("utf-16-le") in head or name.lower().endswith(".doc"):
        return msg("is-text-document", "Word DOC")
    if "Workbook".encode("utf-16-le") in head or name.lower().endswith(".xls"):
        return msg("is-other-spreadsheet", "Excel XLS")
    return msg("is-office")
