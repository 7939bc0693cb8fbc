import re

import lxml.etree

from publisher.export.site import export
from publisher.linked_data import beacon
from tests.support import BASE, Site, data, tq, write


def parsed(text):
    head, _, links = text.partition("\n\n")
    fields = dict(re.fullmatch(r"#([A-Z]+): (.+)", line).groups() for line in head.splitlines())
    return fields, dict(line.split("|") for line in links.splitlines())


def test_it_has_the_gnd_numbers_of_the_input_and_each_has_a_page(tmp_path, monkeypatch):
    monkeypatch.setattr(beacon, "_AT_ONCE", 7)
    source = data("ead/systems/kalliope-cendari.xml")
    units = {}
    for name in lxml.etree.parse(source).xpath("//*[@source = 'GND'][@authfilenumber]"):
        unit = name.xpath("ancestor::*[local-name() = 'c' or local-name() = 'archdesc'][1]")
        units.setdefault(name.get("authfilenumber"), set()).update(unit)
    site = Site(tmp_path, [source])
    fields, counts = parsed(site.get("/beacon.txt").text)
    assert counts == {number: str(len(each)) for number, each in units.items()} and len(counts) > 7
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT[\d:]{8}(Z|[+-]\d\d:\d\d)", fields["TIMESTAMP"])
    for number in counts:
        page = site.html(fields["TARGET"].replace("{ID}", number).replace(BASE, "/"))
        assert fields["PREFIX"] + number in page.xpath("//main//@href")


def test_a_record_counts_once_and_the_export_has_the_file(site, tmp_path):
    goethe = "028R $9040991970$7Tp1$Vpiz$Agnd$0118540238$aGoethe$4"
    config = write(tmp_path, 'title = "Unser\\nArchiv"', name="site.toml")
    live = site(tq(1, "A", goethe + "auta", goethe + "them", "041R $9040118827$8Ohne Nummer$4rela"), config=config)
    response = live.get("/beacon.txt")
    fields, counts = parsed(response.text)
    assert response.content_type == "text/plain; charset=utf-8" and response.text.startswith("#FORMAT: BEACON\n")
    assert counts == {"118540238": "1"} and fields["NAME"] == "Unser Archiv"
    assert "/beacon.txt" in live.html("/developers").xpath("//@href")
    export(live.folder, tmp_path / "out")
    del fields["TIMESTAMP"]
    assert parsed((tmp_path / "out/beacon.txt").read_text(encoding="utf-8")) == (fields, counts)


def test_a_site_with_no_names(site):
    fields, counts = parsed(site(tq(1, "A")).get("/beacon.txt").text)
    assert fields["FEED"] == BASE + "beacon.txt" and counts == {}
