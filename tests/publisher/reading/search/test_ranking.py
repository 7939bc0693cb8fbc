import random

import pytest

from tests.support import tq


def test_the_exact_label_and_the_id_come_first(site):  # pitfall 4
    found = site(
        tq(1, "Exil und Exilpresse"), tq(2, "Exilpresse"), tq(3, "Exil"), tq(4, "Band 1", under=5), tq(5, "Bücher")
    )
    assert found.labels("Exil") == ["Exil", "Exil und Exilpresse", "Exilpresse", "Bücher"]  # the scheme's top
    assert found.ids("1") == ["1", "4"]


def test_labels_then_synonyms_then_names_then_ancestors_then_notes(site):
    found = site(
        tq(1, "Akten A", "050H $aAus Zürich"),
        tq(2, "Akten B", under=6),
        tq(3, "Akten C", "065R $99$8Zürich$4orta"),
        tq(4, "Akten D", "044F $aPost aus Zürich"),
        tq(5, "Akten aus Zürich"),
        tq(6, "Stadt Zürich"),
    )
    assert found.ids("Akten Zürich") == ["5", "4", "3", "2", "1"]
    assert found.ids("Zürich") == ["6", "5", "4", "3", "1", "2"]  # an ancestor alone counts least
    assert "2" not in found.ids("Zürich", route="/suggest")


def test_a_label_that_begins_with_what_is_typed_is_suggested_first(site):
    word = "Schriftstellerverband"
    found = site(tq(1, f"Im {word}"), tq(2, f"{word} und Mitglieder"))
    for length in range(1, len(word) + 1):
        assert found.ids(word[:length], route="/suggest") == ["2", "1"], length


def test_a_collections_name_and_a_topic(site):  # pitfalls 7 and 8
    names = ["Meier", *(f"Familie{letter}{other}" for letter in "abc" for other in "abcdefghijklm")]
    fonds = [tq(100 + at, f"Nachlass {name}") for at, name in enumerate(names)]
    found = site(*fonds, *(tq(200 + at, "Korrespondenz", under=100 + at) for at in range(40)))
    for query in ("Meier Korrespondenz", "Korrespondenz im Nachlass Meier", "Exilarchiv meier korresp"):
        assert found.ids(query) == ["200"]
    for route in ("/search.json", "/suggest"):
        hits = found.search("Korrespondenz", route=route, size=50)["hits"]
        assert len({hit["path"][0]["label"] for hit in hits}) == 40
    assert len({path.text_content() for path in found.html("/search?q=Korrespondenz&size=40").find_class("path")}) == 40


def test_ancestors_alone_do_not_flood_out_direct_matches(site):
    below = [tq(10 + at, "Mappe", under=1) for at in range(30)]
    found = site(tq(1, "Alte Karten"), *below, tq(2, "Rollen", "050H $aEnthält alte Karten"))
    assert found.ids("Karten")[:2] == found.ids("alte Karten")[:2] == ["1", "2"]


def test_spellings_inflections_and_compounds(site):
    cases = {
        "Straßenbau": ["Strassenbau", "STRASSE"],
        "Café Łódź": ["cafe lodz"],
        "Ueberlieferung": ["Überlieferung", "uberlieferungen"],
        "Nachlässe": ["Nachlass", "Nachlaesse"],
        "Museum": ["Museen"],
        "Fotos": ["Foto"],
        "Verlagsbriefwechsel": ["Briefwechsel", "Briefe", "Verlag Briefwechsel"],
        "Wasserwirtschaft": ["Wasser Wirtschaft", "Wasser-Wirtschaft"],
        "Geschichte der Kunst": ["Kunstgeschichte"],
        "Bauelemente": ["Element"],
        "Personalakte": ["Akten"],
        "Письма": ["письма"],
        "Kultur und -politik": ["Kultur und -politik", "Kultur und -polit"],
    }
    found = site(*(tq(at, label) for at, label in enumerate(cases, 1)))
    for label, queries in cases.items():
        for query in queries:
            answer = found.search(query)
            assert ([hit["label"] for hit in answer["hits"]], answer["corrected"]) == ([label], None), query


def test_a_split_compound_outranks_the_two_words(site):
    found = site(tq(1, "Geschichte der Wirtschaft"), tq(2, "Wirtschaftsgeschichte"))
    assert found.ids("Wirtschaft Geschichte") == ["2", "1"]


@pytest.mark.parametrize("typo", ["Korrepsondenz", "Korespondenz", "oKrrespondenz", "Korespondens"])
def test_a_typo_finds_the_record_and_the_page_says_so(site, typo):
    found = site(tq(1, "Korrespondenz über Bücher"), tq(2, "Fotos"))
    assert found.search(f"{typo} Bcüher")["corrected"] == "Korrespondenz Bücher"
    assert "Gesucht wurde stattdessen nach Korrespondenz" in found.text(f"/search?q={typo}")


def test_a_filter_that_leaves_nothing_mends_no_word(site):
    found = site(tq(1, "Karten"), tq(2, "Garten", scheme="xd"))
    assert found.ids("Karten", scheme="xd") == []


def test_operators(site):
    labels = ["Briefe an Verleger", "Verleger an Briefe", "Briefe der Autoren", "Briefmarken"]
    notations = ["1.1", "1.10", "11.1", "EB 93/1"]
    found = site(*(tq(at, label, notation=notations[at - 1]) for at, label in enumerate(labels, 1)))
    cases = {
        '"Briefe an Verleger"': "1",
        "„an Verleger“": "1",
        "Briefe -Verleger": "34",
        'Briefe -"an Verleger"': "234",
        "-Verleger": "34",
        "-Briefe": "",
        "Briefe -Aut*": "124",
        "1.1*": "12",
        "1.*": "12",
        "EB 93*": "4",
        "Briefm*": "4",
        "11* Briefe": "3",
    }
    assert {query: "".join(sorted(found.ids(query))) for query in cases} == cases


def test_no_query_within_the_limit_is_an_error(site):
    found, chance = site(tq(1, "Wasser und Wirtschaft", notation="1.2")), random.Random(1)
    pieces = [*'"-*\\/()[]{}:~=|^.? „“ßİ́ͅﷺ²_\0😀', " ", " ", "und", "Wasser", "1.2", "Wirtschfat", "x" * 70]
    queries = ["".join(chance.choices(pieces, k=chance.randint(1, 7))) for _ in range(300)]
    queries += [
        " ".join(f"wasserwirtschaft{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"),
        "a* " * 166,
        "-a " * 166,
    ]
    for query in queries:
        for route in ("/search", "/suggest"):
            assert found.get(route, query_string={"q": query}).status_code == 200, query
    response = found.get("/search.json", query_string={"q": "x" * 501})
    assert response.status_code == 400 and "500" in response.json["message"]


def test_suggestions_take_any_beginning_of_the_last_word(site):
    found = site(tq(1, "Nachlass Meier", notation="EB 93"), tq(2, "Dermatologie"), tq(3, "Briefe", under=1))
    cases = {"N": ["1"], "der": ["2"], "eb 9": ["1"], "Briefe Me": ["3"], "": []}
    assert {query: found.ids(query, route="/suggest") for query in cases} == cases
    assert found.search("mei", route="/suggest")["hits"][0]["highlight"] == [[9, 14]]


def test_matches_are_highlighted_in_the_label_or_where_they_are(site):
    found = site(tq(1, "Über Verlagsbriefe <b>"), tq(2, "Post", "050H $a" + "Viel Text. " * 40 + "Auch Briefe."))
    page = found.html("/search?q=brief")
    assert [mark.text for mark in page.iter("mark")] == ["Verlagsbriefe", "Briefe"]
    assert page.find_class("passage")[0].text_content().startswith("… ")
