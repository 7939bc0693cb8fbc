"""From SKOS and JSKOS to the model. A thing keeps its URI, and gets a local id that depends on that alone."""

import re

from indexer.formats.pica.record import derived_id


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
