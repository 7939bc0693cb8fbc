import tarfile

import pytest

import tektonik
from tests.support import ROOT, Site, write


def file(title, number="", did=""):
    return f'<c level="file"><did><unitid>{number}</unitid><unittitle>{title}</unittitle>{did}</did></c>'


def boxed(title, box, folder):
    return file(title, did=f'<container type="box">{box}</container><container type="folder">{folder}</container>')


FONDS = {
    ("BArch B 152", "Postamt"): [
        file("Porto", "BArch B 152/160", '<unitid type="former call number">Z 8/44</unitid>'),
        file("Marken", "BArch B 152/160a"),
        file("Kutschen", "BArch B 152/12"),
        file("Hörner", "BArch B 152/1952"),
    ],
    ("BArch B 152-ORG", "Pläne"): [file("Stellenplan", "BArch B 152-ORG/12")],
    ("BArch B 160", "Zollamt"): [file("Zölle", "BArch B 160/152"), file("Schranken", "BArch B 160/153")],
    ("Abt. Staatsarchiv Au, E 18 III", "Theater"): [file("Rollen", "Abt. Staatsarchiv Au, E 18 III Bü 311")],
    ("NL Koch", "Nachlass Koch"): [file("Rezepte", "5"), file("Menüs", "30")],
    ("N 1", "Nachlass Ilse Wendt"): [boxed("Anton", 29, 1), boxed("Cäsar", 1, 29), boxed("Dora", 2, "3-5")],
    ("N 2", "Otto Berg Papers"): [boxed("Emil", 1, 29), boxed("Fritz", 7, 3)],
}


@pytest.fixture
def archive(tmp_path, cluster):
    texts = [
        f"""<ead><eadheader><eadid mainagencycode="DE-1">f{at}</eadid></eadheader><archdesc level="fonds"><did>
        <unitid>{number}</unitid><unittitle>{title}</unittitle></did><dsc>{"".join(files)}</dsc></archdesc></ead>"""
        for at, ((number, title), files) in enumerate(FONDS.items())
    ]
    files = [write(tmp_path, text, name=f"{at}.xml") for at, text in enumerate(texts)]
    return Site(tmp_path / "data", files, cluster=cluster)


def test_what_a_footnote_cites_comes_first(archive):
    for label, queries in {
        "Porto": [
            "BArch, B 152/160, Bl. 12",
            "B 152 Nr. 160",
            "Bundesarchiv, B 152/160",
            "vgl. BArch Koblenz, Bestand B 152, Nr. 160, fol. 12-14, Schreiben vom 3.4.1952",
            "Meier an Schulz, 3. April 1952, in: BA B152/0160, a. a. O.",
            "Bestand B 152 (Postamt), Akte Nr. 160",
            "Nr. 160 im Bestand B 152",
            "B 152/160-162, S. 3",
            "BArch B152/160/Bl. 4",
            "BArch, Z 8/44 (alt), Bl. 1",
            "B 152/160; B 160/152",
        ],
        "Marken": ["BArch, B 152/160 a, Bl. 3", "B 152, Nr. 160a"],
        "Stellenplan": ["Bundesarchiv, B 152-ORG/12, S. 1"],
        "Rollen": ["StA Au E 18 III Bü 311, Bl. 2", "StAA, E 18 III/311", "E 18 III Büschel 311"],
        "Rezepte": ["Stadtarchiv Au, NL Koch, Nr. 5, Bl. 30", "NL Koch/5", "Nachlass Koch, Nr. 5"],
        "Anton": ["Box 29, Folder 1", "Folder 1, Box 29", "Karton 29, Mappe 1", "Box 29:1", "b. 29, f. 1"],
        "Cäsar": ["Archiv Au, N 1, Box 1, Folder 29", "Brief, 1952, Nachlass Ilse Wendt, box 1, folder 29, p. 2"],
        "Emil": ["Letter of 3 May 1952, Otto Berg Papers, Box 1, Folder 29", "Berg, Box 1 Folder 29"],
        "Dora": ["N 1, Box 2, Folder 4", "Box 2, Folders 3-5"],
        "Postamt": ["Bundesarchiv, Bestand B 152, Bl. 12"],
    }.items():
        for query in queries:
            answer = archive.search(query, kind="all")
            assert ([hit["label"] for hit in answer["hits"][:1]], answer["missing"]) == ([label], None), query


def test_numbers_in_another_order_are_no_hit(archive):
    assert archive.labels("BArch, B 160/152", kind="all") == ["Zölle"]
    assert archive.labels("Box 29, Folder 1", kind="all") == ["Anton"]
    assert archive.labels("B 152/160, Bl. 1 -Porto", kind="all") == []
    assert archive.labels("B 152/160, Bl. 1", kind="records") == []


def test_words_beside_a_fonds_are_corrected_and_a_call_number_can_be_excluded(archive):
    assert archive.labels("B 152 Kutshcen", kind="all") == ["Postamt", "Kutschen"]
    assert archive.labels("Zollamt NICHT B 160/152", kind="titles") == ["Schranken"]


def test_what_does_not_exist_is_said_not_to(archive):
    for query, (text, fonds) in {
        "BArch, B 152/153, Bl. 12": ("BArch, B 152/153", "Postamt"),
        "B 152 Nr. 999": ("B 152 Nr. 999", "Postamt"),
        "B 152/12b": ("B 152/12b", "Postamt"),
        "B 152/12/7": ("B 152/12/7", "Postamt"),
        "B 152-ORG/160": ("B 152-ORG/160", "Pläne"),
        "Bundesarchiv, B 999/12": ("B 999/12", None),
        "Nachlass Ilse Wendt, Box 7, Folder 3": ("Box 7, Folder 3", "Nachlass Ilse Wendt"),
        "Box 3, Folder 7": ("Box 3, Folder 7", None),
    }.items():
        answer = archive.search(query, kind="all")
        missing = answer["missing"]
        assert (answer["total"], missing["text"], (missing["fonds"] or {}).get("label")) == (0, text, fonds), query
    (link,) = archive.html("/search?q=B+152/153").xpath("//p[@class='callout missing']/a/@href")
    assert "Postamt" in archive.text(link)
    for query in ("B 152", "B 152 Porto", "B 152/1*", "B 152 1950", "Porto 1952/53"):
        assert archive.search(query, kind="all")["missing"] is None, query


def test_an_earlier_edition_finds_a_cited_notation(tmp_path):
    with tarfile.open(ROOT / "tests/releases/format-2.tar.gz") as stored:
        stored.extractall(tmp_path, filter="data")
    client = tektonik.create_app(tmp_path / "data").test_client()
    hits = client.get("/search.json?kind=all&size=1000").json["hits"]
    notation = max((hit["notation"] for hit in hits), key=len)
    answer = client.get("/search.json", query_string={"q": f"vgl. {notation}, Bl. 3, Box 1", "kind": "all"}).json
    assert answer["hits"][0]["notation"] == notation
