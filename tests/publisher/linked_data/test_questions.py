"""The manual's ten questions give what lxml, and a split at PICA's separators, find in the input."""

import gzip
import re
from collections import Counter

import pytest
from lxml import etree

from tests.support import BASE, ROOT, Site, data

QUESTIONS = re.findall(r"```sparql\n(.*?)```", (ROOT / "docs/rico.md").read_text(encoding="utf-8"), re.DOTALL)
GND = "https://d-nb.info/gnd/"


def answer(site, number):
    response = site.client.post("/sparql", data={"query": QUESTIONS[number - 1]})
    assert response.status_code == 200, response.text
    names, rows = response.json["head"]["vars"], response.json["results"]["bindings"]
    assert rows
    return [tuple(row[name]["value"] for name in names) for row in rows]


def counts(site, number):
    return {key: int(count) for key, count in answer(site, number)}


def parsed(path):
    root = etree.parse(path).getroot()
    for element in root.iter(etree.Element):
        element.tag = etree.QName(element).localname
    return root


def texts(element, path):
    return [" ".join("".join(each.itertext()).split()) for each in element.xpath(path)]


def call_number(component):
    return texts(component, "did/unitid[@type='call number' or not(@type)]")[0]


def test_there_are_ten_with_no_regular_expression():
    assert len(QUESTIONS) == 10 and not re.search("regex|replace|contains|strstarts", "".join(QUESTIONS), re.I)


class TestBundesarchiv:
    @pytest.fixture(scope="class")
    @classmethod
    def paths(cls):
        return [data(f"ead/bundesarchiv/DE-1958_B_{number}.xml") for number in (153, 155, 160)]

    @pytest.fixture(scope="class")
    @classmethod
    def site(cls, paths, tmp_path_factory):
        return Site(tmp_path_factory.mktemp("bundesarchiv"), paths)

    @pytest.fixture(scope="class")
    @classmethod
    def files(cls, paths):
        return [file for path in paths for file in parsed(path).xpath("//c[@level='file']")]

    def test_files_of_some_years(self, site, files):
        def fits(normal):
            first, _, last = normal.partition("/")
            return first[:4] <= "1955" and (last or first)[:4] >= "1950"

        wanted = [(call_number(file),) for file in files if any(map(fits, file.xpath("did/unitdate/@normal")))]
        assert sorted(answer(site, 1)) == sorted(wanted) and len(wanted) < len(files)

    def test_fonds(self, site, files):
        assert counts(site, 2) == Counter(call_number(file.xpath("/*/archdesc")[0]) for file in files)

    def test_order(self, site, files):
        (file,) = [file for file in files if call_number(file) == "BArch B 153/386"]
        titles = texts(file, "../c/did/unittitle")
        assert answer(site, 3) == [(str(rank), title) for rank, title in enumerate(titles, 1)]

    def test_office_units(self, site, files):
        def words(name):
            return " ".join(re.findall(r"\w+", name.casefold()))

        found = Counter()
        for name, count in counts(site, 4).items():
            found[words(name)] += count
        units = (set(map(words, texts(file, "did/origination[@label='organisational unit']"))) for file in files)
        assert found == Counter(name for names in units for name in names)


class TestLetters:
    @pytest.fixture(scope="class")
    @classmethod
    def lines(cls):
        return [
            line
            for line in gzip.decompress(data("titles/testdaten.dat.gz").read_bytes()).split(b"\n")
            if b"002@ \x1f0Da\x1e" in line and b"\x1e036H" in line
        ]

    @pytest.fixture(scope="class")
    @classmethod
    def site(cls, lines, tmp_path_factory):
        folder = tmp_path_factory.mktemp("letters")
        (folder / "letters.dat").write_bytes(b"\n".join(lines) + b"\n")
        return Site(folder / "data", [folder / "letters.dat"])

    @pytest.fixture(scope="class")
    @classmethod
    def letters(cls, lines):
        """For each, its fields as a tag and a list of subfields."""
        return [
            [(head.strip(), rest) for head, *rest in (field.split("\x1f") for field in line.decode().split("\x1e"))]
            for line in lines
        ]

    @staticmethod
    def values(letter, tag, code, beside=None):
        fields = [subfields for name, subfields in letter if name.startswith(tag) and beside in (None, *subfields)]
        return {each[1:] for subfields in fields for each in subfields if each[0] == code}

    def test_correspondents(self, site, letters):
        to_kapr = [letter for letter in letters if "118864335" in self.values(letter, "028", "0", "4rcp")]
        wanted = Counter(GND + number for letter in to_kapr for number in self.values(letter, "028", "0", "4aut"))
        assert counts(site, 5) == wanted

    def test_days(self, site, letters):
        wanted = [
            (f"{BASE}title/{id}", "-".join(reversed(day.split("."))))
            for letter in letters
            for id in self.values(letter, "003@", "0")
            for day in self.values(letter, "011E", "r")
            if re.fullmatch(r"\d\d\.\d\d\.189\d", day)
        ]
        assert sorted(answer(site, 6)) == sorted(wanted)

    def test_collections(self, site, letters):
        chosen = [
            letter
            for letter in letters
            if "4035206-7" in self.values(letter, "044P", "0") and "ger" in self.values(letter, "010@", "a")
        ]
        wanted = Counter(f"{BASE}record/{id}" for letter in chosen for id in self.values(letter, "036H", "9"))
        assert counts(site, 7) == wanted


class TestKalliope:
    @pytest.fixture(scope="class")
    @classmethod
    def site(cls, tmp_path_factory):
        return Site(tmp_path_factory.mktemp("kalliope"), [data("ead/systems/kalliope-cendari.xml")])

    @pytest.fixture(scope="class")
    @classmethod
    def pieces(cls):
        return parsed(data("ead/systems/kalliope-cendari.xml")).xpath("//c[@level='item']")

    def test_from_one_to_another(self, site, pieces):
        sent = "controlaccess/persname[@role='Verfasser'][@authfilenumber='118546937']"
        received = "controlaccess/persname[@role='Adressat'][starts-with(., 'Chapiro, Joseph')]"
        wanted = [(call_number(piece),) for piece in pieces if piece.xpath(sent) and piece.xpath(received)]
        assert sorted(answer(site, 8)) == sorted(wanted)

    def test_genres(self, site, pieces):
        genres = (piece.xpath("controlaccess/genreform") for piece in pieces)
        names = ({each.text or f"GND {each.get('authfilenumber')}" for each in of_piece} for of_piece in genres)
        assert counts(site, 9) == Counter(name for of_piece in names for name in of_piece)

    def test_subjects_and_places(self, site, pieces):
        chosen = [piece for piece in pieces if piece.xpath("controlaccess/corpname[@role='Behandelt']")]
        wanted = {(call_number(piece), place) for piece in chosen for place in texts(piece, "controlaccess/geogname")}
        assert set(answer(site, 10)) == wanted
