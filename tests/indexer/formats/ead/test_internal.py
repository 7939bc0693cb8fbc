import re

import pytest
from lxml import etree

from tests.finding_aids import REPOSITORY, c, ead, every_byte, outline, publish, taken
from tests.support import Site, data, run

IN = 'audience="internal"'
MARKED = ead(
    c("Geheim", c("Geheim", audience="external"), level="series", id="geheim", audience="internal"),
    c(f"Offen <emph {IN}>Geheim</emph>und frei", did=f'<unitid {IN}>Geheim</unitid><unitdate {IN} normal="geheim"/>'),
    c(
        "",
        did=f'<unittitle {IN}>Geheim</unittitle><dao {IN} href="https://example.org/geheim"/><dao {IN} href="geheim"/>',
    ),
    c(
        "Reihe",
        f'<controlaccess><persname {IN} normal="Geheim">Geheim</persname></controlaccess>',
        '<odd audience=" Internal "><p>Geheim</p></odd><geheim audience="&#105;nternal">Geheim</geheim>',
        f"<dsc {IN}>{c('Geheim')}</dsc>",
        c("Akte"),
        level="series",
    ),
    notes=f"<bioghist><head {IN}>Geheim</head><p>Alt</p><p {IN}>Geheim</p></bioghist>",
)
WHOLE = [ead(c("Geheim"), id="geheim", title="Geheim", **{place: IN}) for place in ("root", "archdesc")]


def test_nothing_internal_is_stored_converted_or_quoted(tmp_path):
    site = publish(tmp_path, MARKED, *WHOLE)
    files = sorted(tmp_path.glob("*.xml"))
    results = [run("convert", *files, "--to", to) for to in ("ntriples", "jskos")]
    outputs = [result.stdout + result.stderr for result in results]
    outputs += [site.get("/dump.nt").text, every_byte(site).decode("latin-1")]
    assert all("Reihe" in output and "geheim" not in output.lower() for output in outputs)
    checked = run("check", *files, "--format", "json").stdout
    assert "internal-content" in checked and "geheim" not in checked.lower()
    assert outline(taken(MARKED, *WHOLE)) == [
        ("Rat", [("Offen und frei", None), ("Ohne Titel", None), ("Reihe", [("Akte", None)])])
    ]


def test_no_id_depends_on_what_is_internal():
    hidden = MARKED.replace("<eadheader><eadid>A1", f"<eadheader {IN}><eadid>Geheim")
    for text in (MARKED, hidden):
        assert taken(text).ids == taken(re.sub("(?i)geheim", "anders", text)).ids


@pytest.mark.parametrize("update", [False, True])
@pytest.mark.parametrize("what", ["component", "title", "aid"])
def test_what_becomes_internal_leaves_the_history_too(tmp_path, what, update):
    other = ead(c("Zoll"), id="B", title="Spital")
    series = c("Geheim", c("Geheime Akte", id="f", did="<unitid>Geheim 1</unitid>"), level="series", id="s")
    publish(tmp_path, other, ead(c("Offen")))
    before = ead(c("Offen"), series)
    assert b"Geheim" in every_byte(publish(tmp_path, other, before))
    after = {
        "component": before.replace('id="s"', f'id="s" {IN}'),
        "title": re.sub("<(unit\\w+)>Geheim", rf"<\1 {IN}>Geheim", before),
        "aid": before.replace("<ead ", f"<ead {IN}"),
    }[what]
    site = publish(tmp_path, after, *([] if update else [other]), update=update, force=True)
    assert b"geheim" not in every_byte(site).lower()
    ids = taken(before).ids
    for page in (site.get(f"/record/{ids['Geheim']}"), site.get(f"/title/{ids['Geheime Akte']}")):
        assert page.status_code == 410 and "Geheim" not in page.text
    # With no title and no call number left, a short id alone does not tell that it is the same.
    assert ("reused-id" in site.report.counts) == (what == "title")


def test_an_update_withdraws_an_aid_whose_header_became_internal_with_it(tmp_path):
    before = ead(c("Geheim"), did=f"{REPOSITORY}<unitid>B 1</unitid>")
    publish(tmp_path, before, ead(c("Zoll"), id="B", title="Spital", did=f"{REPOSITORY}<unitid>B 2</unitid>"))
    after = re.sub("<(eadheader|archdesc)", rf"<\1 {IN}", before)
    stored = every_byte(publish(tmp_path, after, update=True, force=True))
    assert b"Zoll" in stored and b"Geheim" not in stored


def test_the_real_file_with_thousands_of_internal_elements(tmp_path):
    [path] = data("ead/other").glob("*NL-HaNA*")
    tree = etree.parse(path, etree.XMLParser(resolve_entities=False))
    marked = tree.xpath("//*[@audience='internal']")
    texts = {text.strip() for element in marked for text in element.itertext()}
    for element in marked:
        element.clear(keep_tail=True)
    public = etree.tostring(tree, encoding="unicode")
    secrets = {text for text in texts if len(text) > 7 and text not in public}
    assert len(marked) == 2288 and len(secrets) > 2000
    site = Site(tmp_path / "data", [path])
    converted = run("convert", path).stdout_bytes
    assert b"Holland" in converted
    everything = every_byte(site) + site.get("/dump.nt").data + converted
    assert [text for text in sorted(secrets) if text.encode() in everything] == [] and b"Holland" in everything
