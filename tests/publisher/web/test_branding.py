import base64
import json
import re

import lxml.etree
import lxml.html
import pytest

from indexer.shared.settings import Settings
from publisher.web.branding import branding_files
from tests.support import ROOT, Site, run, tq, write

PNG = base64.b64decode("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAQAAAC1HAwCAAAAC0lEQVR42mNkYAAAAAYAAjCB0C8AAAAASUVORK5CYII=")
SVG = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20" onload="alert(1)"><script>alert(2)</script></svg>'


def folder_with(tmp_path, logo, config='logo = "Wappen.dat"\naccent = "#FC0"'):
    (folder := tmp_path / "input").mkdir()
    write(folder, tq("1", "Rat"), tq("2", "Schulen"))
    (folder / "Wappen.dat").write_bytes(logo)
    (folder / "tektonik.toml").write_text(config)
    return folder


def test_the_edition_keeps_them_through_update_redact_and_export(tmp_path):
    folder, data = folder_with(tmp_path, PNG), ("--data", tmp_path / "data")
    run("index", folder, *data)
    (folder / "Wappen.dat").unlink()
    assert run("index", write(tmp_path, tq("3", "Bau")), "--update", *data).exit_code == 0
    assert run("redact", "2", *data).exit_code == 0
    run("export", "-o", tmp_path / "site", *data)
    page = tmp_path / "site/record/3/index.html"
    links = lxml.html.parse(page).xpath("//link[contains(@href, 'accent')]/@href | //header//img/@src")
    style, logo = ((page.parent / link.partition("?")[0]).read_bytes() for link in links)
    assert logo == PNG and b"#ffcc00" in style


def test_another_picture_makes_a_new_edition_with_a_new_address(tmp_path):
    folder, addresses = folder_with(tmp_path, PNG), set()
    for content in (PNG, PNG + b"\0"):
        (folder / "Wappen.dat").write_bytes(content)
        site = Site(tmp_path / "data", [folder], config=folder / "tektonik.toml")
        (address,) = site.html("/").xpath("//header//img/@src")
        assert (site.get(address).data, site.get(address).mimetype) == (content, "image/png")
        addresses.add(address)
    assert len(addresses) == 2


def test_an_svg_is_served_only_inside_an_image(tmp_path):
    folder = folder_with(tmp_path, SVG)
    site = Site(tmp_path / "data", [folder], config=folder / "tektonik.toml")
    root = lxml.etree.fromstring(site.get("/static/settings/logo.svg").data)
    (image,) = root
    assert dict(root.attrib) == {"viewBox": "0 0 40 20", "width": "40", "height": "20"}
    assert image.tag.endswith("}image") and base64.b64decode(image.get("href").partition(",")[2]) == SVG


@pytest.mark.parametrize("logo", [PNG, SVG])
def test_neither_the_logo_nor_an_export_is_input(tmp_path, logo):
    folder = folder_with(tmp_path, logo)
    before = json.loads(run("check", folder, "--format", "json").stdout)
    assert "Wappen" not in str(before)
    run("index", folder, "--data", folder / "data")
    assert run("export", "--data", folder / "data", "-o", folder / "site").exit_code == 0
    assert json.loads(run("check", folder, "--format", "json").stdout) == before


@pytest.mark.parametrize(
    ("content", "config", "reason"),
    [
        (PNG, 'logo = "missing.png"', "cannot be opened"),
        (PNG, 'logo = "../input/Wappen.dat"', "beside the configuration"),
        (b"<html/>", 'logo = "Wappen.dat"', "is no PNG"),
        (b"", 'logo = "Wappen.dat"', "is no PNG"),
        (PNG * 20_000, 'logo = "Wappen.dat"', "more than 1 MB"),
        (PNG, 'accent = "red; } body { display: none"', "must be a colour"),
    ],
    ids=range(6),
)
def test_refusals(tmp_path, content, config, reason):
    result = run("index", folder_with(tmp_path, content, config), "--data", tmp_path / "data")
    assert result.exit_code == 2 and reason in result.output and "tektonik.toml" in result.output


def contrast(*colours):
    def luminance(colour):
        channels = [
            byte / 255 for byte in bytes.fromhex(colour if len(colour) == 6 else "".join(2 * c for c in colour))
        ]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
        return 0.05 + sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    darker, lighter = sorted(map(luminance, colours))
    return lighter / darker


def test_every_accent_is_legible_in_both_themes():
    style = (ROOT / "templates/static/site.css").read_text(encoding="utf-8")
    grounds = re.findall(r"--(?:paper|raised|tint|mark|on-accent): #(\w+)", style)
    assert len(grounds) == 10
    for accent in (f"#{r}{g}{b}" for r in "048cf" for g in "048cf" for b in "048cf"):
        light, dark = re.findall(r"--accent: #(\w+)", branding_files(Settings(accent=accent))["accent.css"].decode())
        assert min(map(contrast, [light] * 5 + [dark] * 5, grounds)) >= 4.5, accent
    assert b"--accent: #8a1c1c" in branding_files(Settings(accent="#8a1c1c"))["accent.css"]
