"""The main pages in Firefox, driven by Marionette. Its proxy refuses all but loopback, which bypasses it."""

import json
import os
import shutil
import socket
import subprocess
import time

import pytest
from axe_playwright_python.sync_playwright import Axe
from marionette_driver import By, Wait
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.test_browser import WCAG

pytestmark = pytest.mark.outside


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    names = [os.environ.get("TEST_FIREFOX", "firefox-esr"), "firefox"]
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("There is no Firefox on the path (or set TEST_FIREFOX).")
    profile = tmp_path_factory.mktemp("firefox")
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        preferences = {
            "marionette.port": 0,
            "intl.accept_languages": "de",
            "network.proxy.type": 1,
            "network.proxy.failover_direct": False,
            "network.proxy.allow_bypass": False,
            "network.dns.disabled": True,
            "network.trr.mode": 5,
        }
        for kind in ("http", "ssl"):
            preferences[f"network.proxy.{kind}"], preferences[f"network.proxy.{kind}_port"] = refusing.getsockname()
        lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items()]
        (profile / "user.js").write_text("".join(lines))
        command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
        environment = os.environ | {"HOME": str(profile)}
        process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            port = profile / "MarionetteActivePort"
            while not (port.exists() and port.read_text()):
                assert process.poll() is None
                time.sleep(0.1)
            client = Marionette("127.0.0.1", int(port.read_text()))
            client.start_session()
            client.timeout.implicit, client.timeout.script = 30, 120
            yield client
            client.delete_session()
        finally:
            process.terminate()
            process.wait(30)


def find(firefox, selector):
    return firefox.find_element(By.CSS_SELECTOR, selector)


def until(firefox, expression):
    Wait(firefox, timeout=30).until(lambda _: firefox.execute_script(f"return {expression}"), message=expression)


def test_the_main_pages_are_accessible_and_fit_the_window(firefox, album_site):
    paths, faults = album_site.paths, {}
    audit = f"{Axe().axe_script}; axe.run(document, arguments[0]).then(found => arguments[1](found.violations))"
    for width, path in (
        (1280, ""),
        (1280, paths["Zwei"]),
        (1280, "search?q=Fotos"),
        (500, paths["Rat"]),  # no window is narrower
        (500, paths["Tief"]),
        (500, "entities"),
    ):
        firefox.set_window_rect(width=width, height=800)
        firefox.navigate(album_site.url + path)
        until(firefox, "document.querySelector('main > [role=status]') !== null")
        found = [each["id"] for each in firefox.execute_async_script(audit, [WCAG], sandbox=None)]
        if firefox.execute_script("return document.documentElement.scrollWidth > innerWidth"):
            found.append("it is wider than the window")
        faults |= {path: found} if found else {}
    assert faults == {}


def test_from_a_search_to_the_pictures_and_on_by_the_tree(firefox, album_site):
    firefox.set_window_rect(width=1280, height=800)
    firefox.navigate(album_site.url)
    find(firefox, "[name=q]").send_keys("Beide", Keys.ENTER)
    until(firefox, "document.querySelector('.hits .thumbnail img')?.naturalWidth > 0")
    find(firefox, ".hit a").click()
    find(firefox, ".stage[tabindex]").send_keys(Keys.END)
    assert find(firefox, ".caption").text == "Bild 5 von 5 Seite 3"
    until(firefox, "document.querySelector('.stage img').naturalWidth > 0")
    find(firefox, ".tree .closed > .toggle").click()
    find(firefox, ".tree li li li a").click()
    until(firefox, "document.querySelector('h1')?.textContent.includes('Blatt')")
    firefox.navigate(album_site.url + album_site.paths["Umgeleitet"])
    assert find(firefox, ".stage[tabindex] .failed").text == "Dieses Bild konnte nicht geladen werden."
