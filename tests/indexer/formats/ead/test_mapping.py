import pytest

from indexer.shared.model import LIST_ITEM
from tests.finding_aids import c, ead, taken
from tests.support import codes


def unit(*inside, title="Akte", did=""):
    [found] = taken(ead(c(title, *inside, did=did))).titles
    return found


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        ('<unitdate normal="1954-01-01/1962-12-31"/>', ("1954–1962", 1954, 1962)),
        ('<unitdate normal="18220108">8. Jan. 1822</unitdate>', ("8. Jan. 1822", 1822, 1822)),
        ('<unitdate normal="1968/9999">seit 1968</unitdate>', ("seit 1968", 1968, None)),
        ('<unitdate normal="">03.04.1901 - 05.06.1910</unitdate>', ("03.04.1901 - 05.06.1910", 1901, 1910)),
        ("<unitdate>1914-18</unitdate>", ("1914-18", 1914, 1918)),
        ("<unitdate>circa 1920s</unitdate>", ("circa 1920s", 1920, 1929)),
        ("<unitdate>[193-]</unitdate>", ("[193-]", 1930, 1939)),
        ("<unitdate>[18--?]-1905</unitdate>", ("[18--?]-1905", 1800, 1905)),
        ("<unitdate>19th century</unitdate>", ("19th century", 1801, 1900)),
        ('<unitdate normal="0001-01-01/9999-12-31">o. J.</unitdate>', ("o. J.", None, None)),
        ("<unitdate>19th to early 20th centuries</unitdate>", ("19th to early 20th centuries", 1801, 1933)),
        ("<unitdate>XVIe-XXe siècles</unitdate>", ("XVIe-XXe siècles", 1501, 2000)),
        ("<unitdate>fin XVIIIe s.-1820</unitdate>", ("fin XVIIIe s.-1820", 1767, 1820)),
        ("<unitdate>1er quart du XIXe siècle</unitdate>", ("1er quart du XIXe siècle", 1801, 1825)),
        ("<unitdate>17de eeuw</unitdate>", ("17de eeuw", 1601, 1700)),
        ("<unitdate>o. D.</unitdate>", ("o. D.", None, None)),
        (
            "<unitdatestructured><daterange><fromdate>1900</fromdate><todate>1905</todate></daterange>"
            "</unitdatestructured>",
            ("1900–1905", 1900, 1905),
        ),
    ],
)
def test_dates(date, expected):
    assert [(each.text, each.first, each.last) for each in unit(did=date).periods] == [expected]


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("<p>Ein <emph>Wort</emph>,\n  zwei<lb/>drei</p><p>vier</p>", "Ein Wort, zwei\ndrei\nvier"),
        ("<list><item>a</item><item><p>b</p></item></list>", "•a\n•b"),
        ("<list><defitem><label>a</label><item>b</item></defitem></list>", "•a: b"),
        ("<chronlist><chronitem><date>1900</date><event>Bau</event></chronitem></chronlist>", "•1900: Bau"),
        ("<table><tgroup><tbody><row><entry>a</entry><entry>b</entry></row></tbody></tgroup></table>", "a | b"),
        ("<note><p>wie in AtoM</p></note>", "wie in AtoM"),
    ],
)
def test_prose_stays_readable(markup, text):
    [note] = unit(f"<scopecontent><head>Enthält:</head>{markup}</scopecontent>").notes
    assert (note.heading, note.text) == ("Enthält", text.replace("•", LIST_ITEM))


def test_a_remark_is_headed_by_its_type():
    assert unit('<odd type="statusDescription"><p>Final</p></odd>').notes[0].heading == "Status description"


@pytest.mark.parametrize(
    ("did", "label"),
    [
        ("<unittitle>Brief <emph>an</emph> X,<unitdate>1900</unitdate></unittitle>", "Brief an X, 1900"),
        ("<unittitle/><unitid>A 1</unitid>", "A 1"),
        ("<unitdate>1900</unitdate>", "1900"),
        ('<container type="box">1</container><container type="folder">2</container>', "Box 1, Folder 2"),
        ("", "Ohne Titel"),
    ],
)
def test_labels(did, label):
    assert unit(title="", did=did).title == label


def test_call_numbers():
    found = unit(did='<unitid type="aspace_uri">/r/1</unitid><unitid type="Altsignatur">7</unitid><unitid>A 1</unitid>')
    assert found.call_numbers == ["A 1"] and [each.value for each in found.numbers] == ["/r/1", "7"]


def test_a_number_is_of_the_gnd_only_where_the_source_says_so():
    names = "".join(f'<persname source="{each}" authfilenumber="118540238">G</persname>' for each in ("GND", "viaf"))
    assert [each.entity.gnd for each in unit(f"<controlaccess>{names}</controlaccess>").relations] == ["118540238", ""]


@pytest.mark.parametrize("role", ["aut", "Author (aut)", "http://id.loc.gov/vocabulary/relators/aut"])
def test_roles(role):
    [relation] = unit(did=f'<origination><persname role="{role}">G</persname></origination>').relations
    assert relation.roles == ["auta"]


def test_the_xlink_prefix_may_be_left_to_the_dtd():
    found = taken('<!DOCTYPE ead SYSTEM "ead.dtd">\n' + ead(c("A", did='<dao xlink:href="https://example.org/1"/>')))
    assert [each.url for each in found.titles[0].objects] == ["https://example.org/1"]


def test_only_web_addresses_are_linked():
    found = taken(ead(c("A", '<daogrp><daoloc href="https://example.org/1"/></daogrp>', did='<dao href="file:a"/>')))
    assert [each.url for each in found.titles[0].objects] == ["https://example.org/1"]
    assert codes(found.findings) == ["unlinked-object"]


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ("Papers, ", "Papers"),
        ('"Song,"', '"Song"'),
        ("Lettres :", "Lettres"),
        ("Briefe u. a.", "Briefe u. a."),
        (",", ","),
    ],
)
def test_a_label_ends_without_the_comma_that_led_to_its_dates(written, label):
    assert unit(title=written).title == label


@pytest.mark.parametrize("caption", ["Archival Resource Key", ""])
def test_an_ark_is_its_address(caption):
    found = unit(did=f'<unitid type="ark"><extref href="https://example.org/ark:/1/a">{caption}</extref></unitid>')
    assert [each.value for each in found.numbers] == ["https://example.org/ark:/1/a"] and not found.call_numbers


def test_a_linked_call_number_keeps_text_and_link():
    found = unit(did='<unitid><extref href="https://example.org/a">A 1</extref></unitid>')
    assert found.call_numbers == ["A 1"] and found.notes[0].links == ["https://example.org/a"]


def test_a_language_may_be_named_only_in_words():
    usage = "<profiledesc><langusage>Rédigé en <language>français</language></langusage></profiledesc>"
    assert taken(ead(c("Lettres")).replace("</eadid>", f"</eadid>{usage}")).titles[0].language == "fr"
