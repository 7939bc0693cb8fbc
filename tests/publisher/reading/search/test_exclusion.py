from itertools import permutations

from tests.support import tq

RECORDS = [
    tq(1, "Schutzimpfung gegen Kinderlähmung"),
    tq(2, "Bd. 2", under=1),
    tq(3, "Impfung gegen Pocken", "050H $aMit Photographien"),
    tq(4, "Impfungen bei Kinder-Lähmung"),
    tq(5, "Pockenschutzimpfung"),
    tq(6, "Fotografien einer Impfung", "044F $aPolio"),
    tq(7, "Lähmung der Kinder nach Impfung"),
]
TERMS = ["Impfung", "Kinderlähmung", "Pocken", "Fotografien", "Polio", "Schutz*", '"gegen Pocken"', "Kinder-Lähmung"]


def test_a_word_excludes_exactly_what_it_finds(site):
    found = site(*RECORDS)
    alone = {term: set(found.ids(term)) for term in TERMS}
    assert {"1", "2"} <= alone["Kinderlähmung"] and "5" in alone["Pocken"]
    for at, (wanted, unwanted) in enumerate(permutations(TERMS, 2)):
        query = wanted + (" NICHT ", " NOT ", " -")[at % 3] + unwanted
        answer = found.search(query)
        assert answer["corrected"] is None, query
        assert {hit["id"] for hit in answer["hits"]} == alone[wanted] - alone[unwanted], query
        assert not {hit["id"] for hit in answer["similar"]} & alone[unwanted], query


def test_many_exclusions_stay_within_the_engines_limits(site):
    found = site(*RECORDS)
    for count in (6, 12, 38):
        query = "Impfung -Pocken " + " ".join(f"-Kinder{at // 20 + 98:c}{at % 20 + 98:c}" for at in range(count))
        assert "3" not in (ids := found.ids(query)) and "6" in ids
