import json

import lxml.etree
import lxml.html
import pytest
import rdflib
from rdflib import SDO

from publisher.export.site import export
from tests.support import BASE, Site, data, tq, write

GOETHE = "028R $9040991970$7Tp1$Vpiz$Agnd$0118540238$aGoethe$4auta"
AID = """<ead><eadheader><eadid>N1</eadid></eadheader><archdesc level="fonds">
<did><unittitle>Nachlass</unittitle><repository><corpname>Stadtarchiv Ulm</corpname></repository></did><dsc>
<c id="s" level="series"><did><unittitle>Post</unittitle><unitid>S</unitid>{0}</did>{1}
<c id="f" level="file"><did><unittitle>Verleger</unittitle><unitid>F</unitid>{0}</did>{1}</c></c>
</dsc></archdesc></ead>"""


def embedded(page):
    scripts = map(json.loads, page.xpath("//script[@type='application/ld+json']/text()"))
    (thing,) = [each for each in scripts if each["@context"] == "https://schema.org"]
    # Read as RDF with no network, it uses only terms of schema.org.
    graph = rdflib.Graph().parse(data=json.dumps(thing | {"@context": {"@vocab": str(SDO)}}), format="json-ld")
    terms = {*graph.predicates(), *graph.objects(None, rdflib.RDF.type)} - {rdflib.RDF.type}
    assert [term for term in terms if term not in SDO] == []
    return thing


def units(site):
    """Of every record and title, by name."""
    paths = lxml.etree.fromstring(site.get("/sitemap.xml").data).xpath("//*[local-name() = 'loc']/text()")
    return {thing["name"]: thing for thing in (embedded(site.html(path[len(BASE) - 1 :])) for path in paths)}


@pytest.mark.parametrize(
    ("date", "coverage"),
    [("1950-1955", "1950/1955"), ("3.5.1953", "1953-05-03"), ("ab 1930", "1930/.."), ("o.D.", None)],
)
def test_records_and_titles_say_the_same(tmp_path, date, coverage):
    did = f'<unitdate>{date}</unitdate><origination><persname source="GND" authfilenumber="118540238">Goethe</persname></origination>'  # noqa: E501
    aid = AID.format(did, "<scopecontent><p>Enthält Verträge</p></scopecontent>")
    found = units(Site(tmp_path / "data", [write(tmp_path, aid, name="aid.xml")]))
    for name, number, whole in (("Post", "S", "Nachlass"), ("Verleger", "F", "Post")):
        thing = found[name]
        assert "ArchiveComponent" in thing["@type"] and thing["isPartOf"]["@id"] == found[whole]["@id"]
        assert thing["holdingArchive"] == {"@type": "ArchiveOrganization", "name": "Stadtarchiv Ulm"}
        assert thing["creator"] == [{"@type": "Person", "@id": "https://d-nb.info/gnd/118540238", "name": "Goethe"}]
        assert (thing.get("temporalCoverage"), thing["identifier"]) == (coverage, [number])
        assert thing["description"] == "Enthält Verträge"


def test_every_page_of_a_real_finding_aid(tmp_path):
    source = data("ead/other/kalliope-witte.xml")
    found = units(Site(tmp_path, [source]))
    title = lxml.etree.parse(source).xpath(
        "normalize-space(//*[local-name() = 'archdesc']/*/*[local-name() = 'unittitle'])"
    )
    assert found[title]["@type"] == ["ArchiveComponent", "Collection"]
    assert all("holdingArchive" in each for each in found.values() if each["@type"] != "WebSite")


def test_classes_names_and_markup_live_and_exported(site, tmp_path):
    label = "</script><!-- <a href='/'>Briefe"
    config = write(tmp_path, 'publisher = "Exilarchiv"', name="site.toml")
    live = site(tq(1, label, GOETHE), tq(2, "Recht", notation="86", type="Tk", scheme="kb"), config=config)
    export(live.folder, tmp_path / "out")
    things = {}
    for path in ("record/1", "record/2", "entity/118540238", "scheme/kb"):
        things[path] = embedded(live.html(f"/{path}"))
        exported = (tmp_path / "out" / path / "index.html").read_text(encoding="utf-8")
        assert embedded(lxml.html.fromstring(exported)) == things[path]
    record, term, person, scheme = things.values()
    assert (record["name"], record["holdingArchive"]["name"]) == (label, "Exilarchiv")
    assert (term["@type"], term["termCode"], term["inDefinedTermSet"]["@id"]) == ("DefinedTerm", "86", scheme["@id"])
    assert (person["@type"], person["sameAs"]) == ("Person", ["https://d-nb.info/gnd/118540238"])
    assert scheme["@type"] == "DefinedTermSet"


@pytest.mark.parametrize("holders", ["12", "21"])
def test_a_title_in_a_class_and_a_holding(site, holders):
    title = "002@ $0Da\n003@ $09\n021A $aBrief\n" + "".join(f"045P $9{id}\n" for id in holders)
    thing = embedded(site(tq(1, "Nachlass"), tq(2, "Recht", type="Tk", scheme="kb"), title).html("/title/9"))
    assert (thing["@type"], thing["isPartOf"]["name"]) == ("ArchiveComponent", "Nachlass")
    assert [each["name"] for each in thing["about"]] == ["Recht"]
