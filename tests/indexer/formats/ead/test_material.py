"""What exporting systems write, and the fields that it becomes."""

import pytest

from indexer.shared.names import in_role
from tests.finding_aids import c, ead, publish, taken
from tests.support import codes

XLINK = 'xmlns:xlink="http://www.w3.org/1999/xlink"'
CC = "https://creativecommons.org/licenses/by/4.0/"


def unit(*inside, did="", **settings):
    [found] = taken(ead(c("Akte", *inside, did=did), root=XLINK), **settings).titles
    return found


@pytest.mark.parametrize(
    ("did", "extents", "notes"),
    [
        ('<physdesc><extent unit="Karten">14</extent></physdesc>', ["14 Karten"], []),
        ('<physdesc><extent unit="files">3 Bände</extent><extent>1 m</extent></physdesc>', ["3 Bände", "1 m"], []),
        ("<physdesc>Kopien<extent>2 Ordner</extent></physdesc>", ["Kopien 2 Ordner"], []),
        ("<physdesc><extent>1</extent><physfacet>Band</physfacet></physdesc>", ["1 Band"], []),
        ('<physdesc><dimensions unit="cm">9 x 12</dimensions></physdesc>', [], [("dimensions", "9 x 12 cm")]),
        (
            "<physdescset><physdescstructured><quantity>2</quantity><unittype>boxes</unittype>"
            "<physfacet>torn</physfacet></physdescstructured></physdescset>",
            ["2 boxes"],
            [("condition", "torn")],
        ),
    ],
)
def test_extents(did, extents, notes):
    found = unit(did=did)
    assert ([each.text for each in found.extents], [(each.kind, each.text) for each in found.notes]) == (extents, notes)


@pytest.mark.parametrize(
    ("markup", "tags", "has_note"),
    [
        (
            '<language langcode="ger" scriptcode="Latn">deutsch</language><language>Latin</language>',
            ["de", "la"],
            False,
        ),
        ('<languageset><language langcode="rus"/><script scriptcode="Latn"/></languageset>', ["ru-Latn"], False),
        ("dut", ["nl"], False),
        ("de / Latn", ["de"], False),
        ("The material is in English.", ["en"], True),
        ('Meist <language langcode="lat">Latein</language>', ["la"], True),
        ("Geheimschrift", [], True),
    ],
)
def test_languages(markup, tags, has_note):
    found = unit(did=f"<langmaterial>{markup}</langmaterial>")
    assert (found.languages, bool(found.notes)) == (tags, has_note)


def test_genres_places_containers_and_the_roles_of_a_letter():
    names = '<persname role="Absender">A</persname><persname role="Empfänger">B</persname><genreform>Brief</genreform>'
    did = '<physdesc><genreform>Akten</genreform></physdesc><container type="box">1</container>'
    found = unit(f'<controlaccess>{names}<geogname role="Entstehungsort">Au</geogname></controlaccess>', did=did)
    roles = ("creator", "addressee", "genre", "place")
    named = [[each.entity.label for each in in_role(found.relations, role)] for role in roles]
    assert named == [["A"], ["B"], ["Akten", "Brief"], ["Au"]]
    assert (found.container_text, found.extents, found.notes) == ("Box 1", [], [])


@pytest.mark.parametrize(
    ("attributes", "gnd", "uris"),
    [
        ('source="PND" authfilenumber="118540238"', "118540238", []),
        ('source="swd" authfilenumber="4058282-6"', "4058282-6", []),
        ('identifier="https://d-nb.info/gnd/118540238"', "118540238", []),
        ('source="viaf" authfilenumber="24602065"', "", ["http://viaf.org/viaf/24602065"]),
        ('identifier="https://www.wikidata.org/wiki/Q5879"', "", ["http://www.wikidata.org/entity/Q5879"]),
        ('source="naf" authfilenumber="n79003362"', "", ["http://id.loc.gov/authorities/names/n79003362"]),
    ],
)
def test_authority_numbers(attributes, gnd, uris):
    [relation] = unit(f"<controlaccess><persname {attributes}>G</persname></controlaccess>").relations
    assert (relation.entity.gnd, relation.entity.identifiers) == (gnd, uris)


def test_an_office_unit_is_a_body_within_its_creator():
    office, ministry = (
        '<origination label="organisational unit">II/1, III</origination>',
        "<origination>{}</origination>",
    )
    found = taken(
        ead(
            c("A", did=office + ministry.format("Bauamt")),
            c("Serie", c("B", did=office), level="series", did=ministry.format("Bauamt")),
            c("C", did=office),
        )
    )
    a, b, other = (title.relations[0].entity for title in sorted(found.titles, key=lambda title: title.title))
    assert (a.kind, a.within.label, other.within.label) == ("body", "Bauamt", "Rat") and a.id == b.id != other.id


def test_objects_have_a_kind_a_media_type_and_a_licence():
    item = "<daodesc><list><item><name>Bild 1</name><genreform>BILD</genreform></item></list></daodesc>"
    places = (
        '<daoloc xlink:role="image_full" xlink:href="a/1"/><daoloc xlink:role="METS" xlink:href="https://e.org/m"/>'
    )
    licence = f'<userestrict type="dao"><p><extref xlink:href="{CC}">CC BY</extref></p></userestrict>'
    text = ead(*[c(name, f"<daogrp>{item}{places}</daogrp>") for name in "AB"], notes=licence, root=XLINK)
    assert [
        (o.url, o.label, o.kind, o.media_type, o.licence)
        for o in taken(text, media_url="https://e.org/b").titles[0].objects
    ] == [
        ("https://e.org/b/a/1", "Bild 1", "image", "BILD", CC),
        ("https://e.org/m", "Bild 1", "mets", "BILD", CC),
    ]
    [finding] = taken(text).findings
    assert finding.code == "unlinked-object" and "media_url" in finding.message


@pytest.mark.parametrize(
    ("markup", "text", "links"),
    [
        ("<persname>Ost, Karl</persname><title>Nacht</title>.", "Ost, Karl Nacht.", []),
        ("von<persname>Kant</persname>s Hand, H<emph>2</emph>O", "von Kants Hand, H2O", []),
        ("Die &lt;a href='https://e.org/?a&amp;amp;b'&gt;Ordnung&lt;/a&gt;.", "Die Ordnung.", ["https://e.org/?a&b"]),
        ("<![CDATA[<b>eins</b><br>zwei &auml;]]>", "eins\nzwei ä", []),
        ("Theater &lt;Berlin&gt;, Band &lt;a&gt;", "Theater <Berlin>, Band <a>", []),
        ("Umschlag(br)erworben", "Umschlag\nerworben", []),
        ('gut <date type="Erfassungsdatum">2019</date>', "gut", []),
    ],
)
def test_text_is_mended(markup, text, links):
    [note] = unit(f"<odd><p>{markup}</p></odd>").notes
    assert (note.text, note.links) == (text, links)


@pytest.mark.parametrize(("present", "former"), [("refCode", "refCodeOld"), ("Inventarisnummer", "Oud nummer")])
def test_a_switch_is_no_call_number(present, former):
    typed = {"show": "true", "joint": "-", former: "Z 9", "Box barcode": "321", present: "A 4"}
    found = unit(did="".join(f'<unitid type="{kind}">{value}</unitid>' for kind, value in typed.items()))
    assert found.call_numbers == ["A 4"]
    assert [(each.value, each.kind) for each in found.numbers] == [("Z 9", "former"), ("321", "Box barcode")]


def test_reading_better_changes_no_id():
    """The ids are those that earlier releases give."""
    text = ead(
        c("Brief an<persname>Ost</persname>"),
        c("Logo", did='<unitid type="isVisible">true</unitid><unitid type="refCode">A 4</unitid>'),
        did="<repository><addressline>Mühlweg 3</addressline>Archiv Au</repository>",
    )
    found = taken(text)
    assert found.records[0].fonds.repository.name == "Archiv Au"
    assert found.ids == {
        "Rat": "ead-13995f94287d8984",
        "Brief an Ost": "ead-ed304687a0e1d292",
        "Logo": "ead-9bac79b6ce3c928e",
    }


def test_references_lead_to_their_components(tmp_path):
    refs = '<odd><p><ref target="f">Siehe</ref> <ptr target="p"/> <ref href="#s">und</ref> <ptr target="x"/></p></odd>'
    series = c("Serie", c("Honorare", id="f"), c("Lohn", '<odd><p id="p">Text</p></odd>'), level="series", id="s")
    text = ead(c("Verträge", refs), series, c("Geheim", id="x", audience="internal"))
    site, ids = publish(tmp_path, text), taken(text).ids
    links = site.html(f"/title/{ids['Verträge']}").xpath("//dd[contains(@class, 'note')]//a")
    assert [(link.text, link.get("href").rpartition("/")[2]) for link in links] == [
        (f"→ {name}", ids[name]) for name in ("Honorare", "Lohn", "Serie")
    ]
    assert all(site.get(link.get("href")).status_code == 200 for link in links)
    assert "unresolved-reference" in codes(site.report.findings)


@pytest.mark.parametrize(
    ("other", "is_similar"),
    [
        ("Stadtarchiv Mülheim an der Ruhr", True),
        ("Stadtarchiv Muelheim", True),
        ("StadtA Mülheim", True),
        ("Stadarchiv Mülheim", True),
        ("Stadtarchiv Mannheim", False),
        ("Kreisarchiv Mülheim", False),
    ],
)
def test_one_archive_under_two_names(other, is_similar):
    name = "Stadtarchiv Mülheim"
    aids = [
        ead(c(each), id=f"A{at}", title=f"Rat {at}", did=f"<repository>{each}</repository>")
        for at, each in enumerate([name, other])
    ]
    apart, joined = taken(*aids), taken(*aids, repositories={other: name})
    assert codes(apart.findings) == ["similar-repositories"] * is_similar and not joined.findings
    assert [len({record.scheme for record in each.records}) for each in (apart, joined)] == [2, 1]
    assert apart.ids == joined.ids


def test_names_in_capitals():
    text = (
        "<EAD><EADHEADER><EADID>A1</EADID></EADHEADER><ARCHDESC LEVEL='fonds'><DID><UNITTITLE>Rat</UNITTITLE>"
        "<REPOSITORY><CORPNAME>Stadtarchiv Au</CORPNAME></REPOSITORY></DID><DSC><C01 LEVEL='file'><DID><UNITTITLE>Akte"
        "</UNITTITLE></DID></C01><C01 AUDIENCE='internal'/></DSC></ARCHDESC></EAD>"
    )
    assert taken(text).ids == taken(ead(c("Akte"))).ids and len(taken(text).titles) == 1


def test_a_finding_aid_far_inside_mets():
    mets = '<mets xmlns="http://www.loc.gov/METS/" xmlns:e="urn:isbn:1-931666-22-9">{}<xmlData>{}</xmlData></mets>'
    assert "Akte" in taken(mets.format("<dmdSec/>" * 30_000, ead(c("Akte")))).ids


def test_a_reference_keeps_its_target_when_the_ids_shift(tmp_path):
    def exported(target, other):
        reference = c("Verträge", f'<odd><p><ref target="{target}">Siehe</ref></p></odd>', id="ref1")
        return ead(reference, c("Honorare", id=target), c("Lohn", id=other))

    publish(tmp_path, exported("ref2", "ref3"))
    site, ids = publish(tmp_path, exported("ref3", "ref2")), taken(exported("ref2", "ref3")).ids
    [link] = site.html(f"/title/{ids['Verträge']}").xpath("//dd[contains(@class, 'note')]//a")
    assert link.text == "→ Honorare" and link.get("href").endswith(ids["Honorare"])
