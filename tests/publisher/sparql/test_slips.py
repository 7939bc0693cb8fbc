import random

import pytest
from pyoxigraph import Store

from indexer.rdf.uris import Uris
from publisher.sparql.slips import explain
from publisher.sparql.slips.tokens import tokens_of
from tests.support import BASE

PREFIXES = Uris(BASE).prefixes
SOUND = """PREFIX ex: <http://example.org/a#>
SELECT DISTINCT ?file (COUNT(?name) AS ?names) WHERE {
  ?file a ex:File ;  # it's "a comment {
    skos:broader+/^skos:narrower ?fonds , ex:other .
  ?file dcterms:title "Brief \\"an\\" {"@de .
  ?file ex:day "1950-01-01"^^xsd:date .
  VALUES (?a ?b) { (1 2) (3 UNDEF) }
  VALUES ?c { 1 2 3 4 }
  OPTIONAL {
    ?file dcterms:relation [ rdfs:label ?name ] .
  }
  { SELECT ?fonds WHERE { ?fonds !(a|ex:b) -1.5 } ORDER BY ?fonds LIMIT 3 }
  FILTER NOT EXISTS { ?file ex:x true }
  FILTER(?a < 2 && CONTAINS(?name, 'x'))
  ?fonds (ex:a|ex:b)* ?top .
}
GROUP BY ?file
ORDER BY DESC(?names)
LIMIT 10"""


def slip(query):
    """Its line and message."""
    with pytest.raises(SyntaxError) as refusal:
        Store().query(query, prefixes=PREFIXES)
    problem = explain(query, str(refusal.value), PREFIXES)
    return problem.position(query)[0], problem.message % problem.arguments


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("right", "wrong", "line", "words"),
    [
        ("ex:other .", "ex:other", 4, "full stop is missing after ex:other"),
        ('{"@de .', '{"@de', 5, "full stop is missing"),
        ("ex:File ;", "ex:File", 3, "semicolon is missing"),
        ("ex:File ;", "ex:File .", 3, "Write a semicolon"),
        ('{"@de .', '{"@de ;', 5, "Write a full stop"),
        ("ex:other .", "ex:other . .", 4, "one too many"),
        ("?file ex:day", "?file", 6, "three parts"),
        ("dcterms:title", "dct:title", 5, "Did you mean dcterms:?"),
        ("dcterms:title", "wdt:P31", 5, "PREFIX wdt:"),
        ("dcterms:title", "überschrift", 5, "its prefix"),
        ("dcterms:title", "http://example.org/title", 5, "between < and >"),
        ("a#>", "a#", 1, "between < and >"),
        ("a#>", "a#> .", 1, "no full stop"),
        ("PREFIX ex:", "@prefix ex:", 1, "PREFIX name:"),
        ("PREFIX ex:", "PREFIX ex", 1, "PREFIX name:"),
        ('01"^^', "01^^", 6, "not closed"),
        ("'x'", "„x“", 14, "typographic"),
        ("'x'", '"x”', 14, "typographic"),
        ("'x'", r"'\d'", 14, "backslash"),
        ("?file a", "?file\u00a0a", 3, "U+00A0"),
        ("] .\n  }", "] .\n", 9, "a } is missing"),
        ("?top .\n}", "?top .\n", 2, "a } is missing"),
        ("?top .\n}", "?top .\n}}", 16, "} closes nothing"),
        ("'x'))", "'x')", 14, "a ) is missing"),
        ("OPTIONAL", "OPTINAL", 9, "Did you mean OPTIONAL?"),
        ("SELECT DISTINCT", "SELCT DISTINCT", 2, "Did you mean SELECT?"),
        ("?file ex:day", "file ex:day", 6, "?file"),
        ("?file (COUNT", "?file, (COUNT", 2, "comma"),
        ("(COUNT(?name) AS ?names)", "COUNT(?name)", 2, "computed column"),
        (" AS ?names", "", 2, "computed column"),
        ("?file (COUNT(?name) AS ?names)", "", 2, "Name variables"),
        ("&&", "AND", 14, "Write &&"),
        ("< 2", "== 2", 14, "Write ="),
        ("# it's", "// it's", 3, "Write #"),
        ("DESC(?names)", "?names DESC", 18, "direction first"),
        ("GROUP BY", "GROUP", 17, "GROUP BY"),
        ("GROUP BY", "LIMIT 1 GROUP BY", 17, "The order is"),
        ("GROUP BY", "FILTER(true) GROUP BY", 17, "between the braces"),
        ("?top .", "?top . LIMIT 1", 15, "after the closing brace"),
        ("LIMIT 10", "LIMIT 10;", 19, "one too many"),
        ("WHERE {", "WHERE", 2, "WHERE { … }"),
        ('"1950-01-01"^^xsd:date', "1950-01-01", 6, '"1950-01-01"^^xsd:date'),
        ("^^", "^", 6, "Write ^^"),
        ("< 2", "<> 2", 14, "Write !="),
        ("< 2", "=> 2", 14, "Write >="),
        ("dcterms:title", "dcterms: title", 5, "Write dcterms:title"),
        ("ex:File ;", "ex:File ,", 3, "semicolon in place of this comma"),
        ("LIMIT 10", "LIMIT", 19, "whole number"),
        ("?a < 2", "?a < < 2", 14, "value is missing"),
        ("(3 UNDEF)", "(3 ?x)", 7, "cannot be read here"),
    ],
)
def test_a_slip_in_a_long_query(right, wrong, line, words, ending):
    found = slip(SOUND.replace(right, wrong, 1).replace("\n", ending))
    assert found[0] == line and words in found[1], found


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("SELECT ?s ?s ?p ?o", "WHERE { … }"),
        ("SELECT * WHERE ?s ?p ?o", "WHERE { … }"),
        ("SELECT * ?s a ?o . OPTIONAL { ?s ?p ?o }", "WHERE { … }"),
        ("SELECT ?s\n?s ?p ?o }", "WHERE { … }"),
        ("CONSTRUCT { ?s ?p ?o }", "WHERE { … }"),
        ("WHERE { ?s ?p ?o }", "begins with SELECT"),
        ("# only a remark", "begins with SELECT"),
        ("INSERT DATA { <a:a> <a:b> 1 }", "no update"),
        ("SELECT * { ?s ?p ?o ?a ?b ?c }", "full stop is missing after ?o"),
        ("SELECT * { ?s ?p ?o FILTER ?o > 1 }", "followed by ( … )"),
        ("SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o }", "and not ?s"),
        ("SELECT ?s ?p { ?s ?p ?o } GROUP BY ?s", "and not ?p"),
    ],
)
def test_a_slip_in_a_short_query(query, words):
    assert words in slip(query)[1]


def test_a_sound_query_has_none():
    Store().query(SOUND, prefixes=PREFIXES)
    assert "cannot be read" in explain(SOUND, "", PREFIXES).message


def test_any_text_gets_an_explanation_within_it():
    pieces, chance = [token.text for token in tokens_of(SOUND)], random.Random(1)
    for _ in range(1500):
        changed = pieces[: chance.choice([len(pieces), len(pieces), chance.randrange(len(pieces))])] or ["{"]
        for _ in range(chance.randint(1, 3)):
            one, other = chance.randrange(len(changed)), chance.randrange(len(changed))
            changed[one], changed[other] = changed[other], chance.choice([changed[one], ""])
        query = " ".join(changed)
        problem = explain(query, "error at 1:9: expected OPTIONAL", PREFIXES)
        assert 0 <= problem.start <= problem.end <= len(query) and problem.reply(400, query).body
