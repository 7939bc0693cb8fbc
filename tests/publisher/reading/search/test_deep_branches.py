import json
import random

import pytest

from indexer.search import spans
from publisher.reading.search import branches
from tests.support import tq


@pytest.mark.parametrize("seed", range(3))
def test_spans_find_and_count_what_a_plain_walk_does(site, monkeypatch, seed):
    for module in (spans, branches):
        monkeypatch.setattr(module, "LISTED_LEVELS", 2)
    chance, ids = random.Random(seed), range(1, 41)
    parents = {id: [chance.randint(max(1, id - 3), id - 1) for _ in range(1 + (id % 9 == 0))] for id in ids[1:]}
    live = site(
        *(
            tq(
                id,
                "A",
                "044F $aRot" if id % 3 else "044F $aBlau",
                under=parents.get(id, ()),
                scheme="xd" if id == 25 else "xe",
            )
            for id in ids
        )
    )
    above = {1: {1}}
    for id in ids[1:]:
        above[id] = {id}.union(*(above[parent] for parent in parents[id]))

    def red(top):
        return {str(id) for id in ids if top in above[id] and id % 3}

    for top in ids:
        answer = live.search("Rot", under=top, size=100)
        assert {hit["id"] for hit in answer["hits"]} == red(top)
        children = [
            item["identifier"][0] for item in live.get(f"/jskos/narrower?uri=https://example.org/record/{top}").json
        ]
        counts = {value["value"]: value["count"] for value in answer["facets"]["under"]}
        assert counts == {child: len(red(int(child))) for child in children if red(int(child))}
        query = {"query": "Rot", "limit": 100, "properties": [{"pid": "ancestor", "v": str(top)}]}
        found = live.client.post("/reconcile", data={"queries": json.dumps({"q": query})}).json["q"]["result"]
        hits = red(top) - {str(top)}
        assert {each["id"] for each in found[: len(hits)]} == hits
        assert all(top in above[int(each["id"])] - {int(each["id"])} for each in found)
