import json

import pytest
from rdflib import SKOS

from indexer.shared.ids import local_id, scheme_code
from tests.indexer.formats.skos.test_vocabularies import HEAD, RICH, V
from tests.support import Site, write

MORE = """:tags skos:broader :a ; skos:prefLabel "Wortel"@af, "Rüebli"@de-CH, "Carrot"@en-GB .
    :rtl skos:broader :a ; skos:prefLabel "مخطوطات (قديمة)"@ar ; :text "<b>x</b>" .
    :twin skos:broader :a ; skos:prefLabel "Hafen"@de ; owl:deprecated true ."""


@pytest.fixture(scope="module")
def rich(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rich")
    return Site(folder / "data", [write(folder, HEAD + RICH + MORE)])


def record(name):
    return f"/record/{local_id(V[name])}"


def test_a_deprecated_concept_says_so_and_stands_apart(rich):
    text, land = rich.text(record("old")), f"/scheme/{scheme_code(V.land)}"
    assert "ist veraltet" in text and "Ersetzt durch Küste" in text and V.elsewhere in text
    assert "Ersetzt Strand veraltet" in rich.text(record("both"))
    assert "Strand" not in rich.text(land) and "Strand" in rich.text(f"{land}?list=deprecated")
    assert V.old not in rich.get(f"/jskos/voc/top?uri={V.land}").text


def test_a_deprecated_concept_is_never_a_match(rich):
    queries = {name: {"query": name} for name in ("Strand", str(V.old), "Hafen")}
    answer = rich.get("/reconcile", query_string={"queries": json.dumps(queries)}).json
    matches = [[each["id"] for each in answer[name]["result"] if each["match"]] for name in queries]
    assert matches == [[], [], [local_id(V.port)]] and answer["Strand"]["result"][0]["name"] == "Strand"


def test_licence_groups_schemes_and_sources_are_shown(rich):
    scheme = rich.text(f"/scheme/{scheme_code(V.land)}")
    assert "Lizenz https://example.net/by" in scheme and "Erstellt von Kreis" in scheme and "Namenlos" in scheme
    text = rich.text(record("a"))
    assert "Zu Fuß (Buch)" in text and "Geteilt" in text and "Reihe" in text and "weight 2.5" in text
    assert "Auch in See" in rich.text(record("both")) and "<b>x</b>" in rich.text(record("rtl"))
    group = f"/collection/{local_id(V.group)}"
    assert rich.html(group).xpath("//ol[@class='listing']//a/@href") == [record("port"), record("a")]
    assert (V.group, SKOS.memberList, None) in rich.graph(f"{group}.ttl")
    assert rich.get("/collection/none").status_code == 404


def test_headings_have_the_right_language_and_direction(rich):
    pages = [rich.html(f"{record('tags')}?lang={language}") for language in ("de", "en")]
    assert [page.xpath("string(//h1)") for page in pages] == ["Rüebli", "Carrot"]
    assert rich.html(record("rtl")).xpath("//h1/bdi/@lang") == ["ar"]


def test_jskos_has_deprecation_schemes_and_licence(rich):
    old, both = (rich.get(f"/jskos/concepts?uri={V[name]}").json[0] for name in ("old", "both"))
    assert old["deprecated"] is True and "topConceptOf" not in old
    assert [each["uri"] for each in old["replacedBy"]] == [str(V.both), str(V.elsewhere)]
    assert [each["uri"] for each in both["topConceptOf"]] == [str(V.land), str(V.sea)]
    (land,) = rich.get(f"/jskos/voc?uri={V.land}").json
    assert (land["license"], land["creator"]) == (
        [{"uri": "https://example.net/by"}],
        [{"prefLabel": {"und": "Kreis"}}],
    )
