"""EAD(DDB): valid by the official schemas, and the same when it is read back."""

import functools
from datetime import date

import pytest
import xmlschema
from lxml import etree

from indexer.convert.ead.holdings import OfCorpus
from indexer.loading import Input, load_corpus
from indexer.shared.findings import Report
from indexer.shared.settings import Settings
from tests.finding_aids import c, ead, taken
from tests.indexer.editions.imports import title
from tests.support import EXAMPLE, data, run, tq, write

XLINK = "http://www.loc.gov/standards/xlink/xlink.xsd"


class Offline(etree.Resolver):
    def resolve(self, url, id, context):
        return self.resolve_filename(str(data("ead/ddb/xlink.xsd")), context) if url == XLINK else None


@functools.cache
def schemas(kind):
    parser = etree.XMLParser()
    parser.resolvers.add(Offline())
    old = etree.XMLSchema(etree.parse(data(f"ead/ddb/EAD_DDB_1.2_{kind}_XSD1.0.xsd"), parser))
    mapper = {XLINK: str(data("ead/ddb/xlink.xsd"))}
    return old, xmlschema.XMLSchema11(data(f"ead/ddb/EAD_DDB_1.2_{kind}_XSD1.1.xsd"), uri_mapper=mapper, allow="local")


def validated(content):
    root = etree.fromstring(content)
    old, new = schemas(root.find("{*}archdesc").get("type"))
    old.assertValid(root)
    new.validate(root)
    return root


def converted(folder, source, *options, to="ead"):
    config = write(folder, 'isil = "DE-101a"\nstate = "DE-SN"\narchive_type = "media"', name="portal.toml")
    result = run("convert", source, "--to", to, "--config", config, "-o", folder / f"{to}.xml", *options)
    assert result.exit_code == 0, result.stderr
    validated((folder / f"{to}.xml").read_bytes())
    return folder / f"{to}.xml"


def outline(*files, scheme=None):
    """The trees along their main paths, with labels, call numbers and dates."""
    with load_corpus(Input([str(file) for file in files]), Settings(), Report()) as corpus:
        holdings = OfCorpus(corpus)

        def tree(node):
            dates = [period.text for period in holdings.concept(node)[0].periods]
            titles = [(each.title, each.call_numbers, each.dates) for each, _ in holdings.titles(node)]
            below = [tree(each) for each in holdings.children(node) if each.parents[0] == node.rank and not each.top]
            return node.label, node.notation, dates, titles, below

        return [tree(top) for code, tops in corpus.hierarchy.tops.items() if scheme in (None, code) for top in tops]


@pytest.mark.parametrize("scheme", ["xe", "xd", "kg"])
def test_a_scheme_of_the_example_comes_back(tmp_path, scheme):
    (top,) = outline(converted(tmp_path, EXAMPLE, "--branch", scheme))
    assert top[-1] == outline(EXAMPLE, scheme=scheme)


@pytest.mark.parametrize("name", ["B_154", "B_137-II", "B_160"])
def test_a_real_finding_aid_comes_back(tmp_path, name):
    (source,) = data("ead/bundesarchiv").glob(f"*{name}.xml*")
    assert outline(converted(tmp_path, source)) == outline(source)


def test_the_nwbib_comes_back(tmp_path):
    source = data("transcribed/nwbib.txt")
    assert outline(converted(tmp_path, source))[0][-1] == outline(source)
    converted(tmp_path, source, to="ead-tektonik")


def test_a_tektonik_and_its_finding_aids_join_again(tmp_path):
    source = write(
        tmp_path,
        tq(1, "Nachlass <Meier> & \x0bSöhne", "060R $a1900$b1950$4datb", notation="NL 1"),
        tq(2, "Briefe", notation="NL 1/A", under=[1, 3]),
        tq(3, "Verlag", notation="V"),
        title(11, 2, "045P $91"),
    )
    tektonik = converted(tmp_path, source, to="ead-tektonik")
    (top,) = outline(tektonik, converted(tmp_path, source, "--branch", "NL 1"))
    assert [fonds[1] for fonds in top[-1]] == ["NL 1", "V"]
    assert top[-1][0][1:] == outline(source)[0][1:]
    assert [below[0] for below in outline(converted(tmp_path, source, "--branch", "3"))[0][-1]] == ["Briefe"]


def test_the_site_serves_both(example):
    for code in ("xm", "xx-beispiel"):
        ids = validated(example.get(f"/scheme/{code}/ead.xml").data).xpath("//*[@level='file']/@id")
        aid = validated(example.get(f"/record/{ids[0].removeprefix('record-')}/ead.xml").data)
        assert aid.findtext("*/{*}eadid") == ids[0] and len(aid.findall(".//{*}c")) > 1


def test_a_deep_tree_is_written_whole(site):
    published = site(tq(1, "Oben"), *[tq(id, f"Stufe {id}", under=id - 1) for id in range(2, 1300)])
    assert published.get("/record/1/ead.xml").data.count(b"</c>") == 1299


def test_what_is_missing_or_wrong_is_named(site, tmp_path):
    answer = site(tq(1, "Briefe")).get("/scheme/xe/ead.xml")
    assert answer.status_code == 404 and "`state`" in answer.text
    source, config = tmp_path / "records.pica", write(tmp_path, 'state = "Tirol"', name="bad.toml")
    assert "Bundesland" in run("convert", source, "--to", "ead-tektonik").stderr
    assert "not '7'" in run("convert", source, "--to", "ead", "--branch", "7").stderr
    assert "one of: Baden-Württemberg" in run("convert", source, "--config", config).stderr


def test_a_scheme_without_titles_is_a_tektonik_as_it_stands(tmp_path):
    rows = "Notation;Benennung\n1;Amtliches\n1.1;Rat\n1.1.1;Ausschüsse\n1.2;Bauamt\n2;Nachlässe\n"
    source = write(tmp_path, rows, name="t.csv")
    tektonik = converted(tmp_path, source, to="ead-tektonik")
    assert outline(tektonik)[0][-1] == outline(source)
    assert etree.parse(tektonik).xpath("//*[@level='file']/*[1]/*[1]/text()") == ["1.1.1", "1.2", "2"]


def test_a_foreign_concept_links_to_its_page(tmp_path):
    turtle = '<urn:x:1> a <{0}Concept>; <{0}prefLabel> "Akten"@de .'.format("http://www.w3.org/2004/02/skos/core#")
    for to in ("ead", "ead-tektonik"):
        text = converted(tmp_path, write(tmp_path, turtle, name="v.ttl"), to=to).read_text(encoding="utf-8")
        assert 'href="urn:' not in text and 'href="http://127.0.0.1:8000/record/uri-' in text


def test_what_a_delivery_lacks_is_named(tmp_path):
    source = write(tmp_path, tq(1, "Briefe", notation="A"), tq(2, "Fotos", notation="A", scheme="xd"))
    for branch in ("xe", "1"):
        said = run("convert", source, "--to", "ead", "--branch", branch).stderr
        assert "give --base-url" in said and "`isil` and `publisher`" in said
    config = write(tmp_path, 'isil = "DE-1"\npublisher = "Archiv"', name="portal.toml")
    said = run("convert", source, "--to", "ead", "--config", config, "--base-url", "https://example.org/").stderr
    assert "Before you deliver" not in said
    assert "1 (Briefe)" in run("convert", source, "--to", "ead", "--branch", "A").stderr


@pytest.fixture(scope="module", params=["ead", "ead-tektonik"])
def delivery(request, tmp_path_factory):
    return etree.parse(converted(tmp_path_factory.mktemp("ddb"), EXAMPLE, to=request.param)).getroot()


def test_the_ddb_is_told_the_schema(delivery):
    assert delivery.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation").startswith(delivery.nsmap[None])


def test_the_ddb_is_told_the_five_encodings(delivery):
    assert delivery[0].attrib == etree.parse(data("ead/ddb/EAD_DDB_Findbuch_max_1.2.xml")).find("{*}eadheader").attrib


def test_the_ddb_gets_whole_dates(delivery):
    days = [day for normal in delivery.xpath("//*[local-name() = 'unitdate']/@normal") for day in normal.split("/")]
    assert days and all(date.fromisoformat(day).isoformat() == day for day in days)


def test_the_ddb_gets_one_paragraph_in_a_note(delivery):
    assert {len(p.getparent().findall("{*}p")) for p in delivery.iter("{*}p")} == {1}


def test_the_ddb_gets_an_address_or_a_link_in_each_repository(delivery):
    found = [
        each.xpath("*[local-name() = 'address' or local-name() = 'extref']") for each in delivery.iter("{*}repository")
    ]
    assert found and all(found)


def material(path):
    return {
        title.title: (
            title.level,
            [each.text for each in title.extents],
            title.languages,
            title.objects,
            sorted((r.entity.label, r.entity.gnd, r.entity.identifiers, r.roles, r.remark) for r in title.relations),
            sorted((note.kind, note.text, note.links) for note in title.notes if note.kind != "findingaid"),
        )
        for title in taken(path).titles
    }


def test_the_material_comes_back(tmp_path):
    did = (
        '<physdesc><genreform>Akten</genreform><extent unit="Bl.">2</extent><dimensions>9 cm</dimensions></physdesc>'
        '<langmaterial>ger, fre</langmaterial><origination label="organisational unit">II/1</origination>'
    )
    inside = (
        '<controlaccess><genreform source="GND" authfilenumber="4008240-4">Brief</genreform>'
        '<persname role="Zeuge" source="viaf" authfilenumber="1">Ost, Karl (1900-1950)</persname></controlaccess>'
        "<daogrp><daodesc><list><item><name>Bild 1</name><genreform>BILD</genreform></item></list></daodesc>"
        + "".join(
            f'<daoloc role="{role}" href="https://e.org/{role}"/>'
            for role in ("image", "thumb", "METS", "manifest", "viewer")
        )
        + "</daogrp><accessrestrict><p>Frei.</p><p>Ganz.</p></accessrestrict>"
    )
    licences = "".join(
        f'<userestrict type="{kind}"><p><extref href="https://e.org/{kind}">{kind}</extref></p></userestrict>'
        for kind in ("dao", "ead")
    )
    source = write(tmp_path, ead(c("Mappe", c("Brief", inside, did=did, level="item")), notes=licences), name="a.xml")
    written = converted(tmp_path, source)
    assert material(written) == material(source)
    assert etree.parse(written).xpath("//*[local-name() = 'userestrict']/@type") == ["dao", "ead"]


@pytest.mark.parametrize("name", ["systems/kalliope-cendari", "systems/its-esterwegen", "other/C1571.EAD3"])
def test_other_systems_give_valid_files(tmp_path, name):
    source = data(f"ead/{name}.xml")
    assert outline(converted(tmp_path, source)) == outline(source)
    converted(tmp_path, source, to="ead-tektonik")
