import select
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import lxml.html
import pytest
import rdflib
import requests

from publisher.sparql.pool import WAITING
from tests.support import BASE, EXAMPLE, serving, tq

LABEL = 'SELECT ?label { ?s dcterms:identifier "9957625659" ; skos:prefLabel ?label FILTER(lang(?label) = "de") }'
RUNAWAY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"


def ask(site, query, accept=None):
    return site.get("/sparql", accept, query_string={"query": query})


def test_get_and_both_forms_of_post(example):
    responses = [
        ask(example, LABEL),
        example.client.post("/sparql", data={"query": LABEL, "default-graph-uri": ""}),
        example.client.post("/sparql", data=LABEL, content_type="application/sparql-query; charset=utf-8"),
    ]
    for response in responses:
        assert response.json["results"]["bindings"][0]["label"]["value"] == "Exilpresse"
        assert response.headers["Access-Control-Allow-Origin"] == "*" and "Accept" in response.vary


@pytest.mark.parametrize("kind", ["application/sparql-results+xml", "text/csv", "text/tab-separated-values"])
def test_result_formats(example, kind):
    response = ask(example, LABEL, kind)
    assert response.mimetype == kind and "Exilpresse" in response.text
    assert "true" in ask(example, "ASK { ?s ?p ?o }", kind).text


@pytest.mark.parametrize("kind", ["text/turtle", "application/ld+json", "application/n-triples", "application/rdf+xml"])
def test_graph_formats(example, kind):
    described = rdflib.Graph().parse(data=ask(example, f"DESCRIBE <{BASE}scheme/xe>", kind).text, format=kind)
    assert set(described) == set(example.graph("/scheme/xe.nt"))


def test_the_service_description(example):
    graph = rdflib.Graph().parse(data=example.get("/sparql").text, format="turtle")
    endpoint = rdflib.URIRef("http://www.w3.org/ns/sparql-service-description#endpoint")
    assert list(graph.objects(None, endpoint)) == [rdflib.URIRef(BASE + "sparql")]


@pytest.mark.parametrize(
    ("request_", "status", "cause"),
    [
        ({"data": {"query": "SELECT *\n{ ?s ?p }"}}, 400, "line 2, column"),
        ({"data": {"query": "SELECT ?service { ?service ?p }"}}, 400, "line 1, column"),
        ({"data": {"query": "DELETE WHERE { ?s ?p ?o }"}}, 400, "Syntax error"),
        ({"data": {"update": "DROP ALL"}}, 403, "no update"),
        ({"data": "DROP ALL", "content_type": "application/sparql-update"}, 403, "no update"),
        ({"data": "ASK {}", "content_type": "text/plain"}, 415, "sparql-query"),
        ({"data": {"query": ""}}, 400, "missing"),
        ({"data": {"query": "ASK {}" + " " * 100_000}}, 413, "100,000"),
        ({"data": {"query": "ASK " + "{" * 49_000 + "}" * 49_000}}, 422, "nested too deeply"),
        ({"data": {"query": "ASK {}"}, "headers": {"Accept": "text/turtle"}}, 406, "no result in a format"),
    ],
)
def test_refusals(example, request_, status, cause):
    response = example.client.post("/sparql", **request_)
    assert response.status_code == status and cause in response.text
    assert ask(example, "ASK {}").json["boolean"] is True


@pytest.mark.parametrize(
    "pattern",
    [
        "SERVICE <URL> { ?s ?p ?o }",
        "sErViCe SILENT<URL>{ ?s ?p ?o }",
        "\\u0053ERVIC\\U00000045 <URL> { ?s ?p ?o }",
        "VALUES ?u { <URL> } SERVICE?u { ?s ?p ?o }",
        "SERVICE:x { ?s ?p ?o }",
        "?a ?b ?c.SERVICE#\n<URL> { ?s ?p ?o }",
        "OPTIONAL { ?a ?b trueSERVICE <URL> { ?s ?p ?o } }",
        "BIND(1 AS ?a) FILTER(?a<2)SERVICE#>\n<URL> { ?s ?p ?o }",
        'BIND("""a"#""" AS ?a) FILTER EXISTS { SERVICE <URL> { ?s ?p ?o } }',
    ],
)
def test_service_makes_no_request_however_it_is_spelled(example, pattern):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        query = f"PREFIX : <URL> PREFIX SERVICE: <URL> SELECT * {{ {pattern} }}".replace("URL", url)
        assert ask(example, query).status_code == 400
        assert select.select([listener], [], [], 0)[0] == []


def test_the_word_service_is_fine_where_it_is_no_keyword(example):
    query = """PREFIX service: <http://example.org/service#>  # SERVICE <x> {}
        SELECT ?service { BIND("SERVICE <x> {}" AS ?service) OPTIONAL { ?s service:service ?Service } }"""
    assert ask(example, query).json["results"]["bindings"][0]["service"]["value"] == "SERVICE <x> {}"
    assert "SERVICE is not allowed" in ask(example, "ASK { SERVICE ?x {} }").text


def test_queries_follow_the_edition(site):
    live, query = site(tq(1, "Alt")), 'ASK { ?s ?p "Neu"@de }'
    assert ask(live, query).json["boolean"] is False
    site(tq(1, "Neu"))
    assert ask(live, query).json["boolean"] is True


def test_limits_give_clear_errors_and_pages_go_on(tmp_path):
    limits = ["--sparql-timeout", 3, "--sparql-memory", 150, "--sparql-result-size", 1, "--sparql-queries", 1]
    with serving("serve", EXAMPLE, "--data", tmp_path, *limits) as url:

        def answer(query):
            response = requests.post(url + "sparql", {"query": query})
            return response.status_code, response.text

        hungry = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?c"
        assert answer(hungry) == (422, "The query was stopped at the memory limit of 150 MB.\n")
        status, text = answer("SELECT * { ?a ?b ?c . ?d ?e ?f }")
        assert status == 422 and "over the limit of 1 MB" in text
        with ThreadPoolExecutor(WAITING + 4) as pool:
            runaways = [pool.submit(answer, RUNAWAY) for _ in range(WAITING + 4)]
            time.sleep(0.5)
            assert requests.get(url + "record/9957625659").ok and not all(each.done() for each in runaways)
        assert {each.result() for each in runaways} == {
            (422, "The query was stopped at the time limit of 3 s.\n"),
            (503, "Too many queries are running. Try again in a moment.\n"),
        }
        assert answer(LABEL)[0] == 200


@pytest.mark.parametrize("padding", [0, 20_000])
def test_the_page_posts_and_its_downloads_hold_no_formula(example, padding):
    query = 'SELECT * { VALUES (?a ?b) { ("=1+1" -2) } }' + " " * padding
    form = example.html("/sparql", accept="text/html").xpath("//form[@class='query']")[0]
    assert form.method == "POST"
    page = example.client.post(form.action, data={"query": query}, headers={"Accept": "text/html"})
    page = lxml.html.fromstring(page.text)
    for name, row in {"CSV": "'=1+1,-2", "TSV": "'=1+1\t-2"}.items():
        if padding:
            (button,) = page.xpath(f"//button[. = '{name}']")
            form = next(button.iterancestors("form"))
            download = example.client.post(form.action, data=dict(form.form_values(), format=button.get("value")))
        else:
            download = example.get(page.xpath(f"//a[. = '{name}']/@href")[0])
        assert download.text.splitlines()[1] == row
    assert example.client.post("/sparql", data={"query": query, "format": "csv"}).text == "a,b\r\n=1+1,-2\r\n"


@pytest.mark.parametrize(
    "query",
    ["SELECT (<urn:f>(1) AS ?a) {}", "CONSTRUCT { <urn:a> rdf:about 1 } {}", "SELECT (<urn:f>(?o) AS ?a) {?s ?p ?o}"],
)
def test_what_a_query_may_not_ask_is_no_fault_of_the_server(example, query):
    assert ask(example, query, "text/csv, application/rdf+xml").status_code in (200, 400)


def test_language_tags_are_those_of_the_dump(site):
    live = site(tq(1, "A", "044F $T01$UCyrl$Lrus$aБ"))
    lines = ask(live, "CONSTRUCT WHERE { ?s ?p ?o }", "application/n-triples").text.splitlines()
    assert set(lines) == set(live.get("/dump.nt").text.splitlines())
    assert '"ru-cyrl"' in live.get("/dump.jsonld").text
