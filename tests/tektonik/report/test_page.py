import os
import shutil

import pytest
from lxml import html

from indexer.checks.run import check_input
from indexer.loading import Input
from indexer.shared.findings import Report
from indexer.shared.settings import Settings
from tektonik.report.page import report_page
from tektonik.report.wording import Wording
from tests.support import run, tq, write


def page_of(path, keep=100):
    inputs, report = Input([str(path)]), Report(keep)
    count = check_input(inputs, Settings(), report)
    return report_page(inputs, report, Wording("de"), count).decode()


def test_findings_are_grouped_bounded_and_escaped(tmp_path):
    path = write(tmp_path, *(tq(id, f"<script>{id}</script>", under=[99]) for id in range(1, 6)))
    page = html.fromstring(page_of(path, keep=3))
    cause = page.get_element_by_id("absent-target")
    assert cause.findtext("h2") == "Verknüpfter Satz fehlt"
    assert cause.text_content().count("Was zu tun ist") == 1
    assert len(cause.xpath(".//mark[contains(., '99')]")) == 3
    assert "2 weitere" in cause.text_content()
    assert "<script>1</script>" in page.text_content()
    assert not page.xpath("//script | //link | //*[@src]")


def test_standard_input_has_its_context():
    result = run("check", "-", "--format", "html", "--lang", "en", input=tq(1, "Briefe", under=[99]))
    assert result.exit_code == 1
    assert html.fromstring(result.stdout).xpath("//*[@id='absent-target']//mark[contains(., '99')]")


def test_a_refused_file_gets_a_page(tmp_path):
    (path := tmp_path / "liste.pdf").write_bytes(b"%PDF-1.7\n")
    result = run("check", path, "--format", "html")
    assert result.exit_code == 1
    assert "Dies ist ein PDF-Dokument" in result.stdout
    assert result.stderr.startswith(f"Fehler: {path}: Dies ist ein PDF-Dokument")


BROKEN_WORDS = """() => {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range(), broken = [];
  while (texts.nextNode()) for (const word of texts.currentNode.data.matchAll(/\\p{L}+/gu)) {
    range.setStart(texts.currentNode, word.index);
    range.setEnd(texts.currentNode, word.index + word[0].length);
    if (range.getClientRects().length > 1) broken.push(word[0]);
  }
  return broken;
}"""


@pytest.mark.outside
def test_the_page_is_accessible_and_breaks_no_word(tmp_path):
    from axe_playwright_python.sync_playwright import Axe
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which(os.environ.get("TEST_CHROMIUM", "chromium"))):
        pytest.skip("Chromium is not installed.")
    write(tmp_path, tq(1, "Briefe", under=[99]))
    (tmp_path / "a.csv").write_text("Notation;Benennung;Intern;Farbe\n1;Akten;Notiz;rot\n", "utf-8")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(bypass_csp=True)
        page.set_content(page_of(tmp_path))
        assert Axe().run(page).response["violations"] == []

        headings = "Klassifikation;Signatur;Titel;Überlieferungsgeschichte;Laufzeit;Umfang;Aufbewahrungsort"
        (tmp_path / "a.csv").write_text(
            f"{headings}\nRat;A 1;{'Protokolle ' * 9};{'Text ' * 30};1900;1;Turm\n", "utf-8"
        )
        page.set_viewport_size({"width": 400, "height": 800})
        page.set_content(page_of(tmp_path))
        assert page.get_by_text("Klassifikation", exact=True).count()
        assert page.evaluate(BROKEN_WORDS) == []
        assert Axe().run(page).response["violations"] == []
