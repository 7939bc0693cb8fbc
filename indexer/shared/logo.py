"""The picture that the key `logo` names. It is part of the settings, so every edition has it."""

import base64
import re
import tomllib
from contextlib import suppress
from pathlib import Path

import msgspec

from indexer.shared.errors import WrongCall
from indexer.shared.messages import msg

MAX_BYTES = 1_000_000
MEDIA_TYPES = {
    "png": "image/png",
    "jpg": "image/jpeg",
    "gif": "image/gif",
    "webp": "image/webp",
    "svg": "image/svg+xml",
}
_SIGNATURES = {"png": rb"\x89PNG", "jpg": rb"\xff\xd8\xff", "gif": rb"GIF8[79]a", "webp": rb"(?s)RIFF....WEBP"}
_SVG = "http://www.w3.org/2000/svg"
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"


class Logo(msgspec.Struct):
    suffix: str
    content: bytes


def read_logo(config: Path, name: str) -> Logo:
    if re.search(r"[/\\:\0]", name):
        raise WrongCall(msg("logo-elsewhere", name), str(config))
    try:
        with (config.parent / name).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise WrongCall(msg("logo-unopenable", name, str(error.strerror)), str(config)) from error
    if len(content) > MAX_BYTES:
        raise WrongCall(msg("logo-too-large", name), str(config))
    for suffix, signature in _SIGNATURES.items():
        if re.match(signature, content):
            return Logo(suffix, content)
    if size := _svg_size(content):
        return Logo("svg", _as_image(content, *size))
    raise WrongCall(msg("logo-not-a-picture", name), str(config))


def _svg_size(content: bytes) -> tuple[str, str] | None:
    from lxml import etree

    try:
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError:
        return None
    if root.tag != f"{{{_SVG}}}svg":
        return None
    box = re.findall(_NUMBER, root.get("viewBox", ""))[2:]
    sides = re.findall(_NUMBER, f"{root.get('width')} {root.get('height')}")
    return next(((each[0], each[1]) for each in (box, sides) if len(each) == 2), ("300", "150"))


def _as_image(content: bytes, width: str, height: str) -> bytes:
    """A browser runs no script in an image and loads nothing for it, even from web space that sends no policy."""
    size = f'width="{width}" height="{height}"'
    address = f"data:image/svg+xml;base64,{base64.b64encode(content).decode()}"
    return f'<svg xmlns="{_SVG}" viewBox="0 0 {width} {height}" {size}><image {size} href="{address}"/></svg>'.encode()


def logos_among(folder: Path, names: list[str]) -> set[str]:
    """The files of a folder that a configuration in it names as its logo."""
    logos = set()
    for config in (folder / name for name in names if name.endswith(".toml")):
        with suppress(OSError, ValueError, KeyError):
            if config.is_file():
                logo = folder / str(tomllib.loads(config.read_text(encoding="utf-8-sig"))["logo"])
                logos |= {name for name in names if name.lower() == logo.name.lower() and logo.samefile(folder / name)}
    return logos
