"""Digital objects from the links that an input gives."""

import re
from urllib.parse import urljoin

from indexer.shared.iris import web_iri
from indexer.shared.model import DigitalObject
from indexer.shared.tables import DESCRIPTION

_SIGNS = [
    (sign, re.compile(patterns[sign], re.IGNORECASE), kind)
    for sign in ("role", "media_type", "address")
    for kind, patterns in DESCRIPTION.objects.items()
    if sign in patterns
]
_NOT_RELATIVE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|[/\\]{2}|#|www\.|$")  # such as urn:, C:, or a network drive


def digital_object(
    address: str, label: str = "", role: str = "", media_type: str = "", licence: str = "", base: str = ""
) -> DigitalObject | None:
    """None if the address is neither a web address, nor a path while `base` is known."""
    address = address.strip()
    if base and not _NOT_RELATIVE.match(address):
        address = urljoin(base.removesuffix("/") + "/", address.replace("\\", "/"))
    if not (url := web_iri(address)):
        return None
    signs = {"role": role, "media_type": media_type, "address": re.split("[?#]", url)[0]}
    kind = next((kind for sign, pattern, kind in _SIGNS if pattern.search(signs[sign])), "other")
    return DigitalObject(url, label, kind, media_type, licence)
