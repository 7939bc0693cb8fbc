import pytest

from tests.finding_aids import c, ead
from tests.indexer.formats.skos.test_vocabularies import HEAD, RICH
from tests.support import Site, tq, write

MORE = """:port skos:prefLabel "Harbour"@en ; skos:altLabel "Haven"@en, "Hafenbecken"@de ;
        skos:hiddenLabel "Haafen"@de ; skos:related :a ; skos:closeMatch :a .
    :old dcterms:modified "2021-05-06"^^xsd:date ."""
RECORDS = [
    tq(1, "Nachlässe", "001A $01:01-01-20", notation="N"),
    tq(2, "Briefe", "044F $aPost", "044F $aBriefwechsel", "044F $Sd$aLetters", "001A $01:01-01-22", under=1),
    tq(3, "briefe", "044F $aÄmter", under=2, notation="N 1"),
    tq(4, "Post"),
    tq(5, "[Was?]", under=[3, 4]),
    tq(6, "1848", under=4),
    tq(7, "Briefe", scheme="xd"),
]


@pytest.fixture(scope="session")
def mixed(tmp_path_factory):
    """PICA, SKOS and EAD on one site, below a path."""
    folder = tmp_path_factory.mktemp("mixed")
    aid = ead(c("Bauamt", c("Brücke"), level="series"))
    files = [write(folder, *RECORDS), write(folder, HEAD + RICH + MORE, name="v.ttl"), write(folder, aid, name="a.xml")]
    return Site(folder / "data", files, base_url="https://example.org/kos/")


@pytest.fixture
def ask(mixed):
    def get(route, status=200, **parameters):
        response = mixed.get(f"/kos/rest/v1/{route}", query_string=parameters)
        assert response.status_code == status, response.text
        return response.json if response.is_json else response

    return get
