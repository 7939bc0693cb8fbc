"""Look-ups beside Jena Fuseki with jena-text, the store behind Skosmos."""

import json
import random
import shutil
import statistics
import subprocess
from collections.abc import Iterator
from urllib.parse import urlencode

from benchmarks.bench import ROUNDS, Bench, running
from benchmarks.generate import Words
from indexer.editions.folder.directory import DataDirectory
from publisher.reading.edition import Edition
from tools.maven import classpath, java_home

_ARTIFACTS = [f"org.apache.jena:{name}:5.6.0" for name in ("jena-fuseki-main", "jena-text", "jena-cmds")]
# Fuseki needs Log4j to start. Its log goes nowhere, as Tektonik keeps none of requests either.
_ARTIFACTS += ["org.apache.logging.log4j:log4j-core:2.25.2", "org.slf4j:slf4j-nop:2.0.17"]
_WARM_UP, _TURN = 1500, 300
_PREFIXES = "PREFIX skos: <http://www.w3.org/2004/02/skos/core#> PREFIX text: <http://jena.apache.org/text#> "
_CONFIGURATION = """
    PREFIX fuseki: <http://jena.apache.org/fuseki#> PREFIX tdb2: <http://jena.apache.org/2016/tdb#>
    <#service> a fuseki:Service ; fuseki:name "data" ; fuseki:dataset <#text> ;
        fuseki:endpoint [ fuseki:operation fuseki:query ] .
    <#text> a text:TextDataset ; text:dataset [ a tdb2:DatasetTDB2 ; tdb2:location "FOLDER/tdb" ] ;
        text:index [ a text:TextIndexLucene ; text:directory <file:FOLDER/lucene> ; text:entityMap <#map> ] .
    <#map> a text:EntityMap ; text:entityField "uri" ; text:defaultField "label" ;
        text:map ( [ text:field "label" ; text:predicate skos:prefLabel ]
                   [ text:field "label" ; text:predicate skos:altLabel ] ) .
"""
# Each gives what Tektonik's answer has: for hits their names and paths, and for the others all of each concept.
_QUERIES = {
    "label search": """SELECT * {{ {{ SELECT DISTINCT ?c {{ ?c text:query ("{}*" 40) }} LIMIT 10 }}
        ?c skos:broader* ?step . ?step skos:prefLabel ?label ; skos:notation ?notation }}""",
    "children": "SELECT * {{ <{}> skos:narrower ?c . ?c ?p ?o FILTER(?p != skos:narrower) }}",
    "ancestors": "SELECT * {{ <{}> skos:broader+ ?c . ?c ?p ?o FILTER(?p != skos:narrower) }}",
}
_OURS = {
    "label search": "/suggest?q",
    "children": "/jskos/narrower?limit=10000&uri",
    "ancestors": "/jskos/ancestors?uri",
}


def fuseki(bench: Bench) -> Iterator[str]:
    java = [str(java_home(17) / "bin" / "java"), "-Xmx4g", "-cp", classpath(*_ARTIFACTS)]
    folder = bench.folder / "fuseki"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "lucene").mkdir(parents=True)
    configuration = folder / "configuration.ttl"
    configuration.write_text(_PREFIXES + _CONFIGURATION.replace("FOLDER", str(folder)), encoding="utf-8")
    with bench.serve(bench.middle) as ours:
        edition = Edition(DataDirectory(bench.data(bench.middle)).live())
        loading = ["tdb2.tdbloader", f"--loc={folder / 'tdb'}", str(edition.folder / "dump.nt.gz")]
        for step in (loading, ["jena.textindexer", f"--desc={configuration}"]):
            subprocess.run([*java, *step], check=True, capture_output=True)
        command = [*java, "org.apache.jena.fuseki.main.cmds.FusekiMainCmd", "--localhost", f"--conf={configuration}"]
        with running(command, "/data?query=ASK%7B%7D") as theirs:
            for kind, values in _values(edition).items():
                sparql = [_asking(_QUERIES[kind].format(each)) for each in values]
                paths = [_OURS[kind] + urlencode({"": each}) for each in values]
                theirs.get(sparql[:_WARM_UP])
                ours.get(paths[:_WARM_UP])
                turns = [slice(at, at + _TURN) for at in range(_WARM_UP, len(values), _TURN)]
                rounds = [(ours.get(paths[turn]), theirs.get(sparql[turn])) for turn in turns]
                own, other = ([answer for each in side for answer in each] for side in zip(*rounds, strict=True))
                for (_, our_body), (_, their_body) in zip(own, other, strict=True) if kind != "label search" else ():
                    concepts = {row["c"]["value"] for row in json.loads(their_body)["results"]["bindings"]}
                    assert {item["uri"] for item in json.loads(our_body)} == concepts
                mine, peer = (statistics.median(map(_mean, side)) for side in zip(*rounds, strict=True))
                yield f"{kind} at {bench.middle:,}: {mine:.2f} ms, Fuseki {peer:.2f} ms: {peer / mine:.1f} times"


def _mean(answers: list[tuple[float, bytes]]) -> float:
    return statistics.mean(milliseconds for milliseconds, _ in answers)


def _values(edition: Edition) -> dict[str, list[str]]:
    chance, words, count = random.Random(1), Words(random.Random(1)), _WARM_UP + ROUNDS * _TURN
    nodes = list(edition.store.nodes())
    return {
        "label search": [words.phrase(1).lower() for _ in range(count)],
        "children": [edition.uris.record(node) for node in chance.choices([n for n in nodes if n.children], k=count)],
        "ancestors": [edition.uris.record(node) for node in chance.choices(nodes, k=count)],
    }


def _asking(query: str) -> str:
    return "/data?" + urlencode({"query": _PREFIXES + query, "output": "json"})
