"""How much there is, of what kind, and in which languages."""

import re
from collections.abc import Iterator

from babel.core import get_global

from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.prose import attribute, has_own_words, line_of, lines_of
from indexer.formats.ead.mapping.rules import word
from indexer.shared.languages import material_language
from indexer.shared.model import Extent

_APART = ("genreform", "dimensions", "physfacet", "descriptivenote")
_PLAIN_LABELS = ("umfang", "extent", "omvang", "volume", "angabenzummaterial", "physicaldescription")
_BETWEEN_LANGUAGES = re.compile(r"[,;/&]| (?:und|and|et|en) ")


def physical_parts(element: Element) -> Iterator[Extent | Element]:
    """The extents, and the elements that say something else. Running text stays one extent."""
    name, children = local_name(element.tag), list(element)
    apart = [child for child in children if local_name(child.tag) in _APART]
    rest = [child for child in children if child not in apart]
    if name == "physdescset":
        for child in rest:
            yield from physical_parts(child)
    elif name == "physdescstructured":
        yield from _extents(" ".join(map(line_of, rest)), element)
    elif has_own_words(element) or any(local_name(child.tag) != "extent" for child in rest):
        apart = [child for child in apart if local_name(child.tag) == "genreform"]
        for line in lines_of(element, []):
            yield from _extents(line, element)
    elif [local_name(child.tag) for child in children] == ["extent", "physfacet"] and line_of(rest[0]).isdecimal():
        yield from _extents(" ".join(map(line_of, children)), element)  # the facet is its unit
        apart = []
    else:
        for child in rest:
            yield from _extents(line_of(child), child if child.get("label") else element)
    yield from apart


def _extents(text: str, labelled: Element) -> list[Extent]:
    label, text = attribute(labelled, "label").rstrip(": "), text.strip(" ,;")
    return [Extent(text, "" if word(label) in _PLAIN_LABELS else label)] if text else []


def languages_of(element: Element) -> tuple[list[str], bool]:
    """Their tags, and whether those say all that the element does."""
    if stated := list(element.iter("{*}language")):
        tags = [_tag(language) for language in stated]
        is_plain = not has_own_words(element) and element.find(".//{*}descriptivenote") is None
        return [tag for tag in tags if tag], is_plain and all(tags)
    text = line_of(element)
    parts = [part.strip() for part in _BETWEEN_LANGUAGES.split(text) if part.strip() not in ("", "Latn")]
    if all(tags := [material_language(part) for part in parts]):
        return tags, True
    # In a sentence, a short word or the name of a rare language is more likely something else.
    return [tag for name in re.findall(r"\w{5,}", text) if len(tag := material_language(name)) == 2], False


def _tag(language: Element) -> str:
    """With its script, unless that is the usual one."""
    tag = material_language(attribute(language, "langcode")) or material_language(line_of(language))
    beside = next(language.itersiblings("{*}script"), language)
    script = attribute(beside, "scriptcode").title()
    if not script or script in get_global("likely_subtags").get(tag, "Latn"):
        return tag
    return material_language(f"{tag}-{script}") or tag
