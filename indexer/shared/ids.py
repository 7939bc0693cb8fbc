"""The ids under which things are published. What came with a URI gets an id that depends on that alone."""

import hashlib
import re

ID = re.compile(r"[0-9A-Za-z][0-9A-Za-z_-]{0,63}")
"""What may stand in a URL as a record's id or a scheme's code."""
_DERIVED = re.compile(r"[0-9A-Za-z]+-[0-9a-f]{16}")
GND_NUMBER = re.compile(r"\d{1,11}-?[\dX]", re.ASCII)


def normal_id(text: str) -> str:
    """A PPN or GND number with its check character in upper case. Other ids stay as they are."""
    return text[:-1] + "X" if text.endswith("x") and text[:-1].rstrip("-").isdigit() else text


def derived_id(scheme: str, *name: str) -> str:
    """A stable id for a record that has no PPN."""
    digest = hashlib.sha256("\x1f".join([scheme, *name]).encode()).hexdigest()[:16]
    return f"{re.sub('[^0-9A-Za-z]', '', scheme)[:40] or 'id'}-{digest}"


def is_derived(id: str) -> bool:
    return bool(_DERIVED.fullmatch(id))


def local_id(uri: str) -> str:
    return derived_id("uri", uri)


def scheme_code(uri: str) -> str:
    """The last word of the URI, and enough of its hash to tell it from any other scheme."""
    words = [word for word in re.findall(r"[0-9a-z][0-9a-z-]*", uri.lower()) if word not in ("scheme", "about")]
    return f"{''.join(words[-1:])[:30] or 'scheme'}-{local_id(uri)[-4:]}"


def split_uri(uri: str) -> tuple[str, str]:
    """The namespace and the last part."""
    end = len(uri.removesuffix("/"))
    cut = max(uri.rfind(mark, 0, end) for mark in "/#:") + 1
    return uri[:cut], uri[cut:]
