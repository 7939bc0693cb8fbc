"""The site in Chromium. Any console error, and any request to another host, fails a test."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.publisher.pages.aids import BOARD, finding_aid
from tests.support import EXAMPLE, run, serving, tq, write

EXILPRESSE = "record/9957625659"
PAGES = [
    *("", "scheme/xe", "scheme/xe/register", "scheme/xd/map", "record/9999/map", EXILPRESSE, "record/9993392871"),
    *("title/9968751170", "record/9909917092"),
    *("record/250", "record/9999", "search?q=brief&from=1900", "search?q=xyzzy", "entities", "entity/118540238"),
    *(
        "vocab",
        "changes",
        "reconcile/preview?id=9957625659",
        ".well-known/void",
        "sparql?query=DESCRIBE <scheme/xe>",
        EXILPRESSE + "?lang=en",
    ),
]
ERROR_PAGES = ["nope", "record/500", "search?page=x"]
WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "resultTypes": ["violations"]}


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("browser")
    wide = [tq(9999, "Donaudampfschifffahrtsgesellschaftskapitänsnachlass " * 5, scheme="ka")]
    wide += [tq(id, f"Mappe {id}", notation=id, under=9999, scheme="ka") for id in range(1, 501)]
    run("index", EXAMPLE, write(folder, *wide), "--data", folder / "data")
    aid = write(folder, finding_aid(BOARD), name="aid.xml")
    with serving("serve", EXAMPLE, aid, write(folder, *wide[:-1]), "--data", folder / "data") as url:
        yield url


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("TEST_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("There is no Chromium on the path (or set TEST_CHROMIUM).")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, url):
    problems, contexts = [], []

    def open_page(path, **options):
        contexts.append(browser.new_context(locale="de-DE", base_url=url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", problems.append)
        page.on("request", lambda request: request.url.startswith(url) or problems.append(request.url))
        page.on(
            "console",
            lambda message: message.location["url"].removeprefix(url) in ERROR_PAGES or problems.append(message.text),
        )
        page.goto(url + path)
        return page

    yield open_page
    for context in contexts:
        assert context.cookies() == []
        context.close()
    assert problems == []


def pages_of_a_finding_aid(visit, url):
    """A fonds, a series, a title and a name without a GND number."""
    page, paths = visit("scheme/de-0000"), []
    for name in ("Hafenamt", "Protokolle", "Bd. 1", "Lotse, Lena"):
        page.locator("article").get_by_role("link", name=name).first.click()
        expect(page.locator("h1")).to_contain_text(name)
        paths.append(page.url.removeprefix(url))
    return paths


@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", 360)])
def test_every_kind_of_page_is_accessible_and_fits_the_screen(visit, url, theme, width):
    page, faults = visit("", color_scheme=theme, viewport={"width": width, "height": 800}), {}
    for path in PAGES + pages_of_a_finding_aid(visit, url) + ERROR_PAGES:
        page.goto(url + path)
        if path == "":
            page.get_by_role("combobox").fill("Korr")
            expect(page.get_by_role("option").first).to_be_visible()
        found = Axe().run(page, options=WCAG).response["violations"]
        found = [(each["id"], each["nodes"][0]["html"][:150]) for each in found]
        if page.evaluate("document.documentElement.scrollWidth") > width:
            found.append("it is wider than the screen")
        faults |= {path: found} if found else {}
    assert faults == {}


def test_suggestions_by_keyboard_and_by_mouse(visit, url):
    page = visit("")
    box, options = page.get_by_role("combobox"), page.get_by_role("option")
    box.press_sequentially("exilpre")
    expect(options.first).to_contain_text("Deutsches Exilarchiv › Gedruckte Sammlungen › Periodika")
    box.press("Escape")
    expect(options).to_have_count(0)
    box.press("s")
    expect(options.first.locator("mark")).to_have_text("Exilpresse")
    box.press("ArrowDown")
    box.press("Enter")
    expect(page).to_have_url(url + EXILPRESSE)
    page.get_by_role("combobox", name="In diesem Zweig suchen").fill("zeitung")
    expect(options.first).to_be_visible()
    assert all("Exilpresse" in text for text in options.all_inner_texts())
    options.filter(has_text="Lagerzeitungen").click()
    expect(page.locator("h1")).to_contain_text("Lagerzeitungen")


@pytest.mark.parametrize("script", [True, False])
def test_search_filters_and_browsing(visit, script):
    page = visit("", java_script_enabled=script)
    page.locator("[name=q]").fill("Korrespondenz")
    page.keyboard.press("Enter")
    hits = page.locator(".hits:not(.near) > li")
    expect(hits.first.locator("mark")).to_have_text("Korrespondenz")
    everything = hits.count()
    page.locator(".facets").get_by_role("link", name="Weltkriegssammlung").click()
    expect(hits).to_have_count(2)
    page.locator(".facets").get_by_role("link", name="Einträge", exact=True).click()
    expect(hits).to_have_count(1)
    page.get_by_role("link", name="Filter entfernen: Art des Treffers").click()
    expect(hits).to_have_count(2)
    page.reload()
    page.get_by_role("link", name="Filter entfernen").click()
    expect(hits).to_have_count(everything)
    hits.first.get_by_role("link").first.click()
    page.locator(".path a").last.click()
    expect(page.locator("h1")).to_contain_text("Archiv eines Exilverlags")
    page.locator(".tree a", has_text="Themensammlungen").click()
    page.get_by_role("link", name="Größen vergleichen").click()
    page.locator(".tile").first.click()
    expect(page.locator(".path")).to_contain_text("Themensammlungen")


def test_the_tree_opens_in_place_by_keyboard_and_by_mouse(visit):
    page = visit(EXILPRESSE)
    focused = page.locator(".tree :focus")
    page.locator(".tree [aria-current]").focus()
    for keys, label in [
        ("ArrowLeft ArrowLeft", "Periodika"),
        ("End", "Themensammlungen"),
        ("Home ArrowRight", "1 Archive"),
    ]:
        for key in keys.split():
            page.keyboard.press(key)
        expect(focused).to_contain_text(label)
    expect(focused).to_have_attribute("aria-expanded", "true")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Archiv eines Exilverlags")
    page.locator("li:has(> a:has-text('Gedruckte Sammlungen')) > .toggle").click()
    expect(page.get_by_role("treeitem", name="Periodika")).to_be_visible()


def test_five_hundred_nodes_are_one_tab_stop_after_the_record(visit):  # pitfall 18
    page = visit("record/250")
    items = page.locator(".tree li li a:not([data-source])")
    while (more := page.locator(".tree [data-source]")).count():
        before = items.count()
        more.first.click()
        expect(items).not_to_have_count(before)
    assert [text.split()[-1] for text in items.all_inner_texts()] == [str(id) for id in range(1, 500)]
    assert page.locator(".tree [tabindex='0']").count() == 1
    page = visit("record/250")
    page.keyboard.press("Tab")
    expect(page.locator(":focus")).to_have_text("Zum Inhalt springen")
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    expect(page.locator("article :focus")).to_have_count(1)


def test_a_phone_has_the_tree_at_the_top_and_needs_no_script(visit, url):
    fonds, _, title, _ = pages_of_a_finding_aid(visit, url)
    page = visit(fonds, java_script_enabled=False, viewport={"width": 360, "height": 640})
    expect(page.get_by_text("Ende der Geschichte")).to_be_hidden()
    page.get_by_text("Ganz lesen").click()
    expect(page.get_by_text("Ende der Geschichte")).to_be_visible()
    page.goto(url + title)
    opener = page.get_by_text("In der Gliederung blättern")
    expect(opener).to_be_in_viewport()
    expect(page.locator(".tree")).to_be_hidden()
    opener.click()
    page.locator(".tree").get_by_role("link", name="Bd. 2").click()
    expect(page.locator("h1")).to_have_text("Protokolle: Bd. 2")
    page.locator("span[data-copy]").first.click()
    assert page.evaluate("getSelection().toString()").startswith("Stadtarchiv, Hafenamt, H 1/2: Protokolle: Bd. 2")


def test_the_permalink_is_copied(visit, url):
    page = visit(EXILPRESSE, permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Kopieren: Dauerhafter Link").click()
    expect(page.get_by_role("status").filter(has_text="Kopiert")).to_have_count(1)
    assert page.evaluate("navigator.clipboard.readText()") == url + EXILPRESSE


def test_a_printed_page_has_the_record_and_no_controls(visit):
    page = visit(EXILPRESSE)
    page.emulate_media(media="print")
    expect(page.locator("h1")).to_be_visible()
    expect(page.locator("input:visible, button:visible, .tree:visible")).to_have_count(0)
