"""Pictures, the side tree and a name's page in Chromium, which can reach nothing but loopback."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.test_browser import WCAG, browser  # noqa: F401

WIDTHS = pytest.mark.parametrize("width", [1280, 375])


@pytest.fixture
def visit(browser, album_site):  # noqa: F811
    problems, contexts = [], []

    def open_page(name, width=1280, **options):
        contexts.append(browser.new_context(locale="de-DE", viewport={"width": width, "height": 700}, **options))
        contexts[-1].route(re.compile(r"^(?!http://127\.0\.0\.1:)"), lambda route: route.abort())
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("pageerror", problems.append)
        page.goto(album_site.url + album_site.paths.get(name, name))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


def is_sound(page):
    found = Axe().run(page, options=WCAG).response["violations"]
    assert [(each["id"], each["nodes"][0]["html"][:150]) for each in found] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def are_loaded(images, count):
    expect(images).to_have_count(count)
    for image in images.all():
        image.scroll_into_view_if_needed()
        expect(image).to_have_js_property("naturalWidth", 600)


@WIDTHS
def test_image_links_are_leafed_through_by_keyboard(visit, album_site, width):
    page = visit("Fotos", width)
    caption, shown = page.locator(".caption"), page.locator(".stage img")
    are_loaded(shown, 1)
    is_sound(page)
    page.locator(".stage").focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".stage")).to_have_text("Dieses Bild konnte nicht geladen werden.")
    page.keyboard.press("End")
    page.keyboard.press("ArrowRight")
    expect(shown).to_have_attribute("src", album_site.own.url + "3.jpg")
    page.reload()
    expect(caption).to_have_text("Bild 3 von 3")
    page.get_by_role("button", name="Voriges Bild").click()
    expect(caption).to_have_text("Bild 2 von 3")
    page.get_by_role("button", name="Bild 1 von 3").click()
    expect(caption).to_have_text("Bild 1 von 3")
    assert not any(referrer for _, _, referrer in album_site.own.asked)


def test_manifests_of_both_versions_and_a_collection(visit, album_site):
    page, own = visit("Zwei"), album_site.own.url
    expect(page.locator(".caption")).to_have_text("Bild 1 von 3 Blatt <b>1")
    expect(page.locator(".stage img")).to_have_attribute("src", f"{own}a/full/1600,/0/default.jpg")
    expect(page.locator(".pictures > .aside")).to_have_text("Stadtarchiv Au")
    are_loaded(page.locator(".strip img"), 3)
    page = visit("Drei")
    page.get_by_role("button", name="Nächstes Bild").click()
    expect(page.locator(".caption")).to_have_text("Bild 2 von 2 Seite 3")
    expect(page.locator(".stage img")).to_have_attribute("src", f"{own}f.jpg")
    expect(page.get_by_text("Nicht alle Bilder")).to_be_visible()
    expect(visit("Beide").locator(".strip button")).to_have_count(5)


def test_other_hosts_and_failures_leave_the_links(visit, album_site):
    page = visit("Fremd")
    expect(page.locator(".pictures")).to_have_count(0)
    expect(page.get_by_role("link", name=album_site.foreign.url)).to_have_count(2)
    for name, stages in (("Umgeleitet", 1), ("Kaputt", 0)):
        page = visit(name)
        expect(page.get_by_text("Nicht alle Bilder")).to_be_visible()
        expect(page.locator(".stage .failed")).to_have_count(stages)
        expect(page.locator(".facts").get_by_role("link", name=album_site.own.url)).to_have_count(2)


@WIDTHS
def test_lists_and_hits_have_thumbnails(visit, width):
    page = visit("Rat", width)
    for row in page.locator(".holdings li").all():
        row.scroll_into_view_if_needed()
    expect(page.locator(".thumbnail")).to_have_count(5)
    are_loaded(page.locator(".thumbnail img"), 5)
    is_sound(page)
    for name in ("Zwei", "Mappe"):
        page.locator("header [name=q]").fill(name)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        expect(page.locator(".hits .thumbnail").first).to_be_visible(timeout=20_000)
        are_loaded(page.locator(".hits .thumbnail img"), 1)
    page.locator(".thumbnail").click()
    are_loaded(page.locator(".stage img"), 1)


def test_without_javascript(visit):
    page = visit("Fotos", java_script_enabled=False)
    expect(page.locator(".sheets img")).to_have_count(3)
    assert page.locator(".sheets img").first.evaluate("image => image.naturalWidth") == 600
    expect(visit("Zwei", java_script_enabled=False).locator(".pictures a")).to_be_visible()


@pytest.mark.parametrize("script", [True, False])
def test_a_phone_opens_the_tree_at_the_current_file(visit, script):
    page = visit("Tief", 375, java_script_enabled=script)
    expect(page.locator("h1")).to_be_in_viewport()
    page.get_by_text("In der Gliederung blättern").click()
    expect(page.locator(".tree [aria-current]")).to_be_in_viewport()


def test_the_tree_is_wide_at_depth_and_opens_a_series_of_files(visit):
    assert visit("Tief").locator(".tree [aria-current]").bounding_box()["width"] > 280
    page = visit("Fotos")
    page.locator(".tree .closed", has_text="Mappe").locator(".toggle").click()
    page.get_by_role("treeitem", name="Blatt").click()
    expect(page.locator("h1")).to_contain_text("Blatt")


@WIDTHS
def test_a_correspondent_leads_to_the_letters(visit, width):
    page = visit("Tief", width)
    page.locator(".facts").get_by_role("link", name="Au, Anna").click()
    expect(page.locator("h1")).to_have_text("Au, Anna")
    is_sound(page)
    page.get_by_role("link", name="1: Au, Anna → Berg, Bo").click()
    expect(page.locator(".hit")).to_have_text([re.compile("Tief")], timeout=20_000)
