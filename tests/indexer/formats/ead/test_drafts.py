"""Drafts and malformed files: nothing that is withheld comes out."""

import pytest

from tests.finding_aids import c, ead, every_byte, outline, publish, taken
from tests.support import codes, run, write


def status(word):
    return f'<odd type="publicationStatus"><p>{word}</p></odd>'


@pytest.mark.parametrize("word", ["draft", "Entwurf", "non publié", "szkic"])
@pytest.mark.parametrize("is_late", [False, True])
def test_a_draft_is_withheld_with_all_below_it(word, is_late):
    inside = [status(word), c("Brief", status("published"))][:: -1 if is_late else 1]
    text = ead(c("Serie", *inside, level="series"), c("Offen", status("Veröffentlicht")), c("Notiz", status(word)))
    found = taken(text)
    assert outline(found) == [("Rat", [("Offen", None)])] and codes(found.findings) == ["withheld-draft"]
    found = taken(text, publish_drafts=True)
    assert len(found.titles) == 3 and codes(found.findings) == ["published-draft"] * 2


@pytest.mark.parametrize("draft", ["series", "fonds"])
def test_a_late_status_takes_back_the_findings_of_all_inside(tmp_path, draft):
    def faulty(word):
        return c("Akte", did=f'<unitdate normal="{word}">{word}</unitdate><{word}>y</{word}>')

    inside = c("Reihe", faulty("Zqgeheim"), level="series")
    texts = {
        "series": [ead(c("Serie", inside, status("draft"), level="series"), faulty("Offen"))],
        "fonds": [ead(inside, id="A2").replace("</dsc>", "</dsc>" + status("draft")), ead(faulty("Offen"))],
    }[draft]
    checked = run("check", *(write(tmp_path, text, name=f"{at}.xml") for at, text in enumerate(texts))).output
    assert "Offen" in checked and "zqgeheim" not in checked.lower()
    assert {"akte", "reihe"} <= publish(tmp_path, *texts).report.withheld.words


def test_a_fonds_that_is_a_draft_leaves_the_others():
    found = taken(ead(c("Geheim"), notes=status("draft"), id="A2", title="Amt"), ead(c("Offen")))
    assert outline(found) == [("Rat", [("Offen", None)])]


def test_a_draft_leaves_no_text(tmp_path):
    text = ead(c("Offen", did="<unitdate>irgendwann</unitdate><x>y</x>"), c("Zqgeheim", status("draft")))
    assert b"zqgeheim" not in every_byte(publish(tmp_path, text)).lower()
    assert "Zqgeheim" not in run("check", tmp_path / "0.xml", "--format", "html").output


@pytest.mark.parametrize(
    "inner",
    [
        "a <Zqgeheim> b",
        "a </Zqgeheim>",
        "a </odd>\nZqgeheim",
        "<a Zqgeheim>",
        "<Zqgeheim:a/>",
        "<![CDATA[Zqgeheim",
        "<Zqgeheim",
    ],
)
@pytest.mark.parametrize("mark", ['<odd audience="internal">{}</odd>', status("draft") + "<odd>{}</odd>"])
def test_a_refusal_quotes_nothing_that_is_withheld(tmp_path, inner, mark):
    result = run("check", write(tmp_path, ead(c("Akte", mark.format(inner))), name="a.xml"), "--format", "html")
    assert result.exit_code == 1 and "Zeile" in result.stderr and "Zqgeheim" not in result.output + result.stderr


@pytest.mark.parametrize(
    ("title", "cause"),
    [
        ("Rat & Tat", "Ein & muss"),
        ("A&B und", "Ein & muss"),
        ("Rat <emph>", "Das Element emph aus Zeile 3 wird mit unittitle geschlossen"),
        ("Rat <emph render=bold/>", "Ein Attribut"),
        ("1 < 2", "Ein Tag ist unvollständig"),
        ('<ref xlink:href="a"/>', "Ein Präfix"),
        ("Rat \x0b", "Ein Zeichen"),
    ],
)
def test_a_malformed_file_is_explained_in_german_and_shown(tmp_path, title, cause):
    result = run("check", write(tmp_path, ead(c(title)), name="a.xml"), "--format", "html", "--lang", "de")
    assert cause in result.stderr and '<tr class="meant"><th scope="row">3</th>' in result.stdout
