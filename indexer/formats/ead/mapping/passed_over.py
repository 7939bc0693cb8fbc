"""What the mapper leaves of a component or a header."""

from indexer.formats.ead.component import Element, local_name
from indexer.shared.iris import web_iri
from indexer.shared.mapped_texts import MappedTexts
from indexer.shared.names import authority_uri

# The attributes that say something of the material. The others steer layout and processing, or are interpreted.
_TELLING = frozenset(
    {"authfilenumber", "identifier", "normal", "expan", "abbr", "href", "title", "linktitle"}
    | {f"{{http://www.w3.org/1999/xlink}}{name}" for name in ("href", "title")}
)
# In a component, text is left only of these. The mapper makes a note of any element that it does not know.
_NOT_ALWAYS_TAKEN = [f"{{*}}{name}" for name in ("head", "thead", "listhead", "runner", "repository")]
_DATES = ("unitdate", "date")


def unmapped_parts(element: Element, result: object, is_header: bool = False) -> list[str]:
    """The elements and attributes of which `result` has nothing, as in `head` and `persname @authfilenumber`."""
    left, made = [], MappedTexts(result)
    for part in [element] if is_header else element.iter(*_NOT_ALWAYS_TAKEN):
        for inner in part.iter():
            texts = (inner.text, *(child.tail for child in inner))
            if any(text and not text.isspace() and text.strip() not in made for text in texts):
                left.append(local_name(inner.tag))
    for inner in element.iter():
        if not _TELLING.isdisjoint(keys := inner.keys()):
            name = local_name(inner.tag)
            for key in _TELLING.intersection(map(str, keys)):
                if not _is_taken(name, local_name(key), inner.get(key, ""), inner.get("source", ""), made):
                    left.append(f"{name} @{local_name(key)}")
    return [f"{local_name(element.tag)}/{name}" for name in left] if is_header else left


def _is_taken(element: str, name: str, value: str, source: str, made: MappedTexts) -> bool:
    if name == "normal" and element in _DATES:
        return True
    if name == "href":
        return (web_iri(value) or value.removeprefix("mailto:").removeprefix("#")) in made
    if (uri := authority_uri(source, value)) and uri in made:
        return True
    is_gnd = "d-nb.info/gnd/" in value or value.startswith("(DE-588)")
    return (value.rstrip("/").rpartition("/")[2].rpartition(")")[2].upper() if is_gnd else value) in made
