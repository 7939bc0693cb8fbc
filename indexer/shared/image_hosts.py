"""The hosts from which pages may load pictures, as sources of a Content-Security-Policy."""

import re
from collections.abc import Sequence
from functools import lru_cache
from urllib.parse import urlsplit

from indexer.shared.messages import msg

_HOST = re.compile(r"(https?://)?(\*\.(?=[^.]+\.))?([^\s/:*]+)(?::([0-9]{1,5}))?/?")
_ASCII_HOST = re.compile(r"[a-z0-9-]+(\.[a-z0-9-]+)*")
_PORTS = {"http": 80, "https": 443}


def checked_host(text: str) -> str:
    """`example.org`, `*.example.org` or `https://example.org:8443`, in ASCII."""
    found = _HOST.fullmatch(text.strip().lower())
    if not (found and _ASCII_HOST.fullmatch(name := _ascii(found[3])) and 0 < int(found[4] or 1) < 65536):
        raise ValueError(msg("image-host-malformed", text))
    return f"{found[1] or ''}{found[2] or ''}{name}{f':{int(found[4])}' if found[4] else ''}"


def sources(hosts: Sequence[str]) -> list[str]:
    """A host without a scheme stands for both."""
    return [each for host in hosts for each in ([host] if "://" in host else [f"https://{host}", f"http://{host}"])]


def is_allowed(url: str, hosts: Sequence[str]) -> bool:
    scheme, name, port = _origin(url)
    return any(
        (scheme, port) == (its_scheme, its_port) and (name == its or (its[0] == "*" and name.endswith(its[1:])))
        for its_scheme, its, its_port in map(_origin, sources(hosts))
    )


@lru_cache(maxsize=256)
def _origin(url: str) -> tuple[str, str, int]:
    """Empty for an address that a browser may read otherwise."""
    try:
        parts = urlsplit(url)
        if "@" not in parts.netloc and "\\" not in parts.netloc:
            return parts.scheme, _ascii(parts.hostname or ""), parts.port or _PORTS[parts.scheme]
    except (ValueError, KeyError):
        pass
    return "", "", 0


def _ascii(name: str) -> str:
    try:
        return name.encode("idna").decode()
    except UnicodeError:
        return ""
