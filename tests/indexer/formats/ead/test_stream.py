import re
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from indexer.shared.errors import TektonikError
from tests.finding_aids import c, components, ead, outline, publish, taken
from tests.support import codes, data, write

PLAIN = ead(c("Bauten", c("Mühle"), c("Brücke"), level="series"), c("Zoll"))
OUTLINE = [("Rat", [("Bauten", [("Mühle", None), ("Brücke", None)]), ("Zoll", None)])]


def envelope(*aids):
    records = "".join(f"<record><header/><metadata>{aid}</metadata></record>" for aid in aids)
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>{records}</ListRecords></OAI-PMH>'


FORMS = {
    "2002": PLAIN.replace("<ead ", '<ead xmlns="urn:isbn:1-931666-22-9"'),
    "prefixed": re.sub(r"<(/?)", r"<\1e:", PLAIN).replace("<e:ead ", '<e:ead xmlns:e="urn:isbn:1-931666-22-9"'),
    "ead3": PLAIN.replace("eadheader", "control").replace("eadid", "recordid"),
    "oai": envelope(PLAIN),
    "two dsc": PLAIN.replace(c("Zoll"), f"</dsc><dsc>{c('Zoll')}"),
    "latin-1": f'<?xml version="1.0" encoding="ISO-8859-1"?>{PLAIN}'.encode("latin-1"),
    "utf-16": f'<?xml version="1.0" encoding="UTF-16"?>{PLAIN}'.encode("utf-16"),
    "utf8": f'<?xml version="1.0" encoding="utf8"?><!-- <c> --><?style x?>{PLAIN}',
    "dtd": '<!DOCTYPE ead PUBLIC "+//x//EN" "ead.dtd">' + PLAIN.replace("ü", "&uuml;"),
    "declared": '<!DOCTYPE ead [<!-- ] --><!ENTITY z "Zoll">]>' + PLAIN.replace("Zoll", "&z;"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_records_and_ids(form):
    found = taken(FORMS[form])
    assert (outline(found), found.ids, found.findings) == (OUTLINE, taken(PLAIN).ids, [])


def test_twelve_numbered_levels():
    inner, expected = c("Akte", tag="c12"), [("Akte", None)]
    for level in range(11, 0, -1):
        inner, expected = c(f"E{level}", inner, tag=f"c{level:02}"), [(f"E{level}", expected)]
    assert outline(taken(ead(inner))) == [("Rat", expected)]


def test_several_aids_in_a_response_and_one_with_neither_components_nor_repository():
    assert outline(taken(envelope(PLAIN, ead(id="B", title="Spital", did="")))) == [*OUTLINE, ("Spital", [])]


def test_no_file_is_fetched_and_no_entity_nests(tmp_path):
    secret = write(tmp_path, "GEHEIM", name="secret.txt").as_uri()
    dtd = write(tmp_path, '<!ENTITY d "GEHEIM">', name="ead.dtd").as_uri()
    nested = "".join(f'<!ENTITY n{n + 1} "{f"&n{n};" * 10}">' for n in range(9))
    doctype = f'<!DOCTYPE ead SYSTEM "{dtd}" [<!ENTITY s SYSTEM "{secret}"><!ENTITY n0 "x">{nested}]>'
    found = taken(doctype + ead(c("a &s; b &d; c &n9;")))
    assert found.titles[0].title == "a […] b […] c […]" and set(codes(found.findings)) == {"unexpanded-entity"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN[: PLAIN.index("Zoll")], r"0\.xml:6: the XML cannot be read"),
        (PLAIN.replace("Brücke", "a & b"), r"0\.xml:4: the XML cannot be read"),
        ("<ead><eadheader/></ead>", r"0\.xml:1: .* no archdesc"),
        (f'<!DOCTYPE ead [<!ENTITY a "{"x" * 9000}">]>' + ead(c("&a;" * 9000)), r"0\.xml:3: its entities"),
        ('<!DOCTYPE ead [<!ATTLIST c audience CDATA "internal">]>' + PLAIN, "internal by default"),
    ],
    ids=["cut", "ampersand", "no archdesc", "growth", "default"],
)
def test_refusals_name_file_line_and_cause(text, message):
    with pytest.raises(TektonikError, match=message):
        taken(text)


@pytest.mark.parametrize("rest", [0, 3, 30, 300])
def test_a_cut_file_in_a_folder_withdraws_nothing(tmp_path, rest):
    (folder := tmp_path / "in").mkdir()
    write(folder, ead(*(c(f"R{n}", level="series") for n in range(30)), id="B"), name="b.xml")
    write(folder, PLAIN, name="a.xml")
    site = publish(tmp_path, PLAIN)
    type(site)(site.folder, [folder])
    write(folder, PLAIN[:rest], name="a.xml")
    with pytest.raises(TektonikError, match=r"a\.xml"):
        type(site)(site.folder, [folder])


def test_components_are_let_go_of(tmp_path):
    path = write(tmp_path, ead(c("Reihe", *(c(f"Bd. {n}") for n in range(5000)))))
    held = [sum(1 for _ in each.element.getroottree().iter("c")) for each in components(path) if each.number % 250 == 0]
    assert len(held) > 20 and max(held) < 1000


TITLES = st.text("ab ü<&\"'", min_size=1, max_size=3).map(lambda text: " ".join(text.split())).filter(bool)
MARKS = st.fixed_dictionaries({}, optional={"id": st.sampled_from("xy"), "audience": st.just("internal")})
TREES = st.recursive(
    st.just([]),
    lambda inner: st.lists(st.tuples(TITLES, st.sampled_from(["file", "series"]), MARKS, inner), max_size=4),
    max_leaves=15,
)


@given(TREES)
def test_any_tree_comes_out_whole_and_in_order(tree):
    def written(nodes):
        return [c(escape(title), *written(inner), level=level, **marks) for title, level, marks, inner in nodes]

    def public(nodes):
        shown = [(title, level, public(inner)) for title, level, marks, inner in nodes if "audience" not in marks]
        return [(title, None if level == "file" and not inner else inner) for title, level, inner in shown]

    assert outline(taken(ead(*written(tree)))) == [("Rat", public(tree))]


@given(st.integers(0, len(PLAIN)), st.integers(0, 9), st.sampled_from(["", "<", "&", "<c>", "</c>", "\x00", "<!--"]))
def test_damage_gives_an_error_or_a_whole_tree(at, length, stray):
    try:
        found = taken(PLAIN[:at] + stray + PLAIN[at + length :])
    except TektonikError as error:
        assert "0.xml" in str(error)
    else:
        assert (len(found.records) + len(found.titles), len(outline(found))) == (5, 1)


@pytest.mark.parametrize("folder", ["bundesarchiv", "other", "ddb"])
def test_every_real_component_is_there_in_the_order_of_its_file(folder):
    def components(element):
        for child in element.iterchildren("{*}*"):
            name = etree.QName(child).localname
            yield from [child] if re.fullmatch(r"c(\d\d)?", name) else components(child) if name == "dsc" else ()

    def compare(elements, nodes, is_tektonik):
        assert len(elements) == len(nodes), path.name
        for element, (label, below) in zip(elements, nodes, strict=True):
            inner, title = list(components(element)), element.find("{*}did/{*}unittitle")
            if title is not None and not len(title) and (title.text or "").strip():
                assert re.findall("[A-Za-z0-9]+", title.text) == re.findall("[A-Za-z0-9]+", label), path.name
            assert label
            assert (below is None) == (not inner and not is_tektonik and element.get("level") in ("file", "item"))
            compare(inner, below or [], is_tektonik)

    paths = sorted(data(f"ead/{folder}").rglob("*.xml"))
    assert len(paths) >= 6
    for path in paths:
        archdesc = etree.parse(path, etree.XMLParser(resolve_entities=False)).find("{*}archdesc")
        [(_, nodes)] = outline(found := taken(path))
        tops, count = list(components(archdesc)), len(archdesc.xpath(".//*[local-name()='did']")) - 1
        if len(found.records) + len(found.titles) == count:  # the archdesc and its only component are one record
            [top] = tops
            tops = list(components(top))
        compare(tops, nodes, "tektonik" in path.name.lower())


def test_lines_are_right_in_a_long_finding_aid(tmp_path):
    def lines(before):
        path = write(tmp_path, "<!--" + "\n" * before + "-->" + PLAIN.replace("<did>", "\n\n<did>"), name="aid.xml")
        return [component.line - before for component in components(path)]

    assert lines(70_000) == lines(0)
