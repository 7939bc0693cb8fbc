"""Finding aids of other institutions, against a reading by lxml that shares no code with the reader."""

import gzip
import re

import pytest
from lxml import etree

from tests.finding_aids import taken
from tests.support import Site, data

FILES = {
    "systems": "amsterdam anf-050629 anf-054335 cegesoma docuteam-mets its-esterwegen kalliope-cendari labw princeton",
    "other": "Akte_Koch C1571 NL-HaNA arclight-alpha arclight-no-ids ead3-ncsu its-gestapo kalliope-witte",
}
NAMES = [f"{folder}/{name}" for folder, names in FILES.items() for name in names.split()]
# Headings, layout, and what has a field of its own that is worded anew.
UNSHOWN = {"head", "thead", "repository", "langmaterial", "unitdatestructured", "daodesc", "script"}


def name_of(element):
    return etree.QName(element).localname


def below(element):
    for child in element:
        if re.fullmatch(r"c(\d\d)?", name_of(child)):
            yield child
        elif name_of(child) == "dsc":
            yield from below(child)


def pieces(element):
    """Each run of text of a component, but not of those in it."""
    yield element.text or ""
    for child in element:
        is_control = child.get("type", "").endswith("sdatum") or child.get("type") in ("isVisible", "separator")
        if name_of(child) not in UNSHOWN and not is_control and not re.fullmatch(r"c(\d\d)?|dsc", name_of(child)):
            if name_of(child) == "emph":  # it may stand within a word
                yield from (re.sub(r"^\w+|\w+$", "", text) for text in (*child.itertext(), child.tail or ""))
                continue
            yield from pieces(child)
        yield child.tail or ""


def words(*texts):
    return set(re.findall(r"[^\W_]+", re.sub(r"\(br\)|</?a\b[^>]*>", " ", " ".join(texts)).casefold()))


def paired(path):
    """Each element with the record or title in the same place of the tree."""
    with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as file:
        tree = etree.parse(file, etree.XMLParser(remove_comments=True, remove_pis=True))
    for internal in tree.xpath("//*[@audience='internal']"):
        internal.clear(keep_tail=True)
    found, under = taken(path), {}
    for record in found.records:
        under.setdefault(record.links[0].ppn if record.links else "", []).append((int(record.sort_form or 0), record))
    for title in found.titles:
        under.setdefault(title.classes[0], []).append((title.position, title))
    [(_, root)], archdesc = under[""], tree.find(".//{*}archdesc")
    tops = list(below(archdesc))
    is_wrapped = len(tops) == 1 and len(found.records) + len(found.titles) == len(tops[0].xpath(COMPONENTS))
    waiting = [(tops[0] if is_wrapped else archdesc, root)]
    pairs = [(archdesc, root)] * is_wrapped
    while waiting:
        element, unit = waiting.pop()
        pairs.append((element, unit))
        children = [child for _, child in sorted(under.get(unit.id, []), key=lambda each: each[0])]
        waiting += zip(below(element), children, strict=True)
    return pairs


COMPONENTS = "descendant-or-self::*[translate(local-name(), '0123456789', '') = 'c']"


@pytest.mark.parametrize("name", NAMES)
def test_the_tree_and_a_sample_of_pages(tmp_path, name):
    [path] = data("ead").glob(f"{name}*")
    pairs, site = paired(path), Site(tmp_path, [path])
    for element, unit in pairs:
        is_title = hasattr(unit, "classes")
        assert is_title == (element.get("level") in ("file", "item") and next(below(element), None) is None)
        if (title := element.find("{*}did/{*}unittitle")) is not None and name_of(element) != "archdesc":
            assert words(*pieces(title)) <= words(unit.title if is_title else unit.label)
    for element, unit in pairs[:2] + pairs[2 :: max(1, len(pairs) // 25)]:
        page = site.html(f"/{'title' if hasattr(unit, 'classes') else 'record'}/{unit.id}")
        shown, hrefs = words(*page.xpath("//main//text()")), page.xpath("//main//@href | //main//@src")
        assert not words(*pieces(element)) - shown, (element.sourceline, unit.id)
        for address in element.xpath("*[local-name() = 'did']/*[local-name() = 'dao']/@*[local-name() = 'href']"):
            assert address in hrefs or not address.startswith("http")
        if (extent := element.find("{*}did/{*}physdesc/{*}extent")) is not None:
            assert words(extent.text or "") <= words(*(each.text for each in unit.extents))
        genres = {"".join(each.itertext()).strip() for each in element.iterfind("{*}did/{*}physdesc/{*}genreform")}
        assert genres - {""} <= {each.entity.label for each in unit.relations if "gatt" in each.roles}


def test_the_two_names_of_the_french_archives_are_joined():
    files = sorted(data("ead/systems").glob("anf-*"))
    assert "similar-repositories" in [each.code for each in taken(*files).findings]
    joined = taken(*files, repositories={"Archives nationales de France": "Archives nationales"})
    assert len({record.scheme for record in joined.records}) == 1
