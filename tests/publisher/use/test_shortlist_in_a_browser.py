"""From a search to an order and a reference. Orders are read, and never followed."""

from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
import rispy
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.publisher.export.sites import plain_server
from tests.publisher.use.holdings import editions
from tests.support import run, serving
from tests.test_browser import WCAG, browser  # noqa: F401


@pytest.fixture(scope="module")
def urls(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shortlist")
    for files, config in editions(folder):
        assert run("index", *files, "--config", config, "--data", folder / "data", "--force").exit_code == 0
    assert run("export", "--data", folder / "data", "-o", folder / "www/sub").exit_code == 0
    with serving("serve", "--data", folder / "data") as live, plain_server(folder / "www") as exported:
        yield {"live": live, "export": exported + "sub/"}


@pytest.fixture
def visit(browser, urls):  # noqa: F811
    problems, contexts = [], []

    def open_page(site, path, width=1280, **options):
        url, size = urls[site], {"width": width, "height": 800}
        contexts.append(browser.new_context(locale="de-DE", base_url=url, viewport=size, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", problems.append)
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda sent: sent.url.removeprefix("blob:").startswith(url) or problems.append(sent.url))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


def saved(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name, exact=True).click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes().decode()


def orders(page):
    expect(page.locator(".entries > li").first).to_be_visible()
    return [link.get_attribute("href") for link in page.get_by_role("link", name="Bestellen").all()]


def is_sound(page):
    assert Axe().run(page, options=WCAG).response["violations"] == []
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("width", [1280, 375])
@pytest.mark.parametrize("site", ["live", "export"])
def test_from_a_search_to_an_order_and_a_reference(visit, site, width):
    page = visit(site, "", width)
    page.locator("[name=q]").first.fill("Markt")
    page.keyboard.press("Enter")
    for name in ("Karten", "Plakate"):
        page.locator(f".keep[aria-label*={name}]").click()
    assert is_sound(page)
    page.get_by_role("link", name="Fotos vom Markt").click()
    expect(page.locator(".use")).to_contain_text("Frei benutzbar.")
    page.get_by_role("button", name="Auf die Merkliste", exact=True).click()
    name, text = saved(page, "RIS")
    assert (name, rispy.loads(text)[0]["call_number"]) == ("N-1-30-Fotos-vom-Markt.ris", "N 1, 30")
    assert page.locator(".unapi-id, meta[name='z:callNumber'][content='N 1, 30']").count() == 1
    assert is_sound(page)
    page.get_by_role("link", name="Merkliste").click()
    page.get_by_role("button", name="Entfernen: Plakate").click()
    expect(page.locator(".remove")).to_have_count(2)
    expect(page.locator(".remove").last).to_be_focused()
    (order,) = orders(page)
    assert parse_qs(urlsplit(order).query)["body"] == ["N 1, 32\r\nN 1, 30"]
    assert [each["call_number"] for each in rispy.loads(saved(page, "Als RIS speichern")[1])] == ["N 1, 32", "N 1, 30"]
    assert is_sound(page)
    page.get_by_role("link", name="English").click()
    expect(page.get_by_role("button", name="Remove:")).to_have_count(2)
    page.emulate_media(media="print")
    expect(page.locator(".printed").first).to_be_visible()
    expect(page.locator("#csv")).to_be_hidden()


@pytest.mark.parametrize("site", ["live", "export"])
def test_a_shared_list_leaves_the_readers_own(visit, site):
    page = visit(site, "record/4")
    page.get_by_role("button", name="Merkliste: Handbuch a/b").click()
    page.goto("list?title=11&record=5&record=6")
    expect(page.locator("#shared")).to_be_visible()
    expect(page.locator("#shortlist .count")).to_have_text("1")
    assert is_sound(page)
    page.get_by_role("button", name="Alle auf meine Merkliste").click()
    expect(page.locator(".remove")).to_have_count(3)
    assert urlsplit(page.url).query == "title=a%2Fb.ris&title=11&record=2"
    page.goto("list")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Alle entfernen").click()
    expect(page.locator("#empty")).to_be_visible()


def test_a_full_list_says_so_and_is_the_same_in_the_export(visit):
    page = visit("live", "search?q=Kasse")
    page.get_by_role("link", name="Kasse", exact=True).first.click()
    expect(page.locator(".keep.small")).to_have_count(100)
    page.locator(".keep.small").evaluate_all("buttons => buttons.forEach((button) => button.click())")
    page.get_by_role("button", name="Auf die Merkliste", exact=True).click()
    expect(page.locator(".toast")).to_contain_text("ist voll")
    kept = parse_qs(urlsplit(page.locator("#shortlist").get_attribute("href")).query)["title"]
    assert len(kept) == 100
    query = urlencode({"title": [*kept[:90], "11", "12", "nope"], "record": [5, 2, 6]}, doseq=True)
    live, exported = (
        [orders(page), saved(page, "Als CSV speichern"), saved(page, "Als RIS speichern"), page.inner_text("main")]
        for page in (visit(site, f"list?{query}") for site in ("live", "export"))
    )
    assert live == exported and len(live[0]) > 2


@pytest.mark.parametrize("site", ["live", "export"])
def test_one_file_is_ordered_without_javascript(visit, site):
    page = visit(site, "title/11", java_script_enabled=False)
    order = urlsplit(page.get_by_role("link", name="Bestellen").get_attribute("href"))
    assert parse_qs(order.query)["n"] == ["EB 9/1-B.0001"]
    assert rispy.loads(saved(page, "RIS")[1])[0]["type_of_reference"] == "PCOMM"
