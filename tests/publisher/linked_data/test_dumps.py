import gzip
import json
import re

import lxml.etree
import pytest
import rdflib
from rdflib import RDF, SKOS, VOID, URIRef

import tektonik
from indexer.editions.manifest import dump_path
from publisher.linked_data import discovery
from tests.support import BASE, EXAMPLE, pairs, tq


@pytest.mark.parametrize("suffix", ["ttl", "nt", "jsonld"])
def test_the_dump_is_the_whole_graph_and_the_sum_of_the_schemes(example, suffix):
    whole = set(example.graph(f"/dump.{suffix}"))
    assert whole == set(tektonik.to_graph(EXAMPLE, base_url=BASE))
    parts = [set(example.graph(f"/scheme/{scheme.code}/dump.{suffix}")) for scheme in example.manifest.schemes]
    assert set().union(*parts) == whole


def test_a_branch_has_each_descendant_once(site):
    found = site(tq(1, "A"), tq(2, "B", under=1), tq(3, "C", under=1), tq(4, "D", under=[2, 3]), tq(5, "E"))
    lines = found.get("/record/1/dump.nt").text.splitlines()
    assert len(lines) == len(set(lines))
    assert {id for id, _ in pairs(found.graph("/record/1/dump.nt"), SKOS.inScheme)} == set("1234")


@pytest.mark.parametrize("path", ["/dump.nt", "/scheme/xe/dump.ttl"])
def test_dumps_are_streamed_and_compressed_on_request(example, path):
    plain, packed = example.get(path), example.get(path, headers={"Accept-Encoding": "gzip"})
    assert plain.content_length == len(plain.data) and packed.content_encoding == "gzip"
    assert gzip.decompress(packed.data) == plain.data
    assert plain.headers["ETag"] != packed.headers["ETag"] and "Accept-Encoding" in plain.vary


def test_downloads_under_way_keep_no_other_from_starting(example):
    responses = [example.get("/dump.nt") for _ in range(20)]
    assert {response.status_code for response in responses} == {200}
    assert len({response.data for response in responses}) == 1


def test_void_has_true_counts(example):
    void = rdflib.Graph().parse(data=example.get("/.well-known/void").text, format="turtle")
    dump, dataset = example.graph("/dump.nt"), URIRef(BASE + "#dataset")
    assert int(void.value(dataset, VOID.triples)) == len(dump)
    assert int(void.value(dataset, VOID.distinctSubjects)) == len(set(dump.subjects()))
    assert int(void.value(dataset, VOID.classes)) == len(set(dump.objects(None, RDF.type)))
    for part in void.objects(dataset, VOID.classPartition):
        assert int(void.value(part, VOID.entities)) == len(
            set(dump.subjects(RDF.type, void.value(part, VOID["class"])))
        )
    for part in void.objects(dataset, VOID.subset):
        scheme = void.value(part, VOID.rootResource)
        assert int(void.value(part, VOID.entities)) == len(set(dump.subjects(SKOS.inScheme, scheme)))
        records = dump.subjects(SKOS.inScheme, scheme)
        titles = {title for record in records for title in dump.subjects(rdflib.DCTERMS.subject, record)}
        counts = [int(void.value(each, VOID.entities)) for each in void.objects(part, VOID.classPartition)]
        assert sum(counts) == len(titles)
    for url in [*void.objects(None, VOID.dataDump), *void.objects(None, rdflib.DCAT.downloadURL)]:
        assert example.client.head(url.removeprefix(BASE)).status_code == 200


@pytest.mark.parametrize("size", [50_000, 100])
def test_sitemaps_list_every_record_once(example, monkeypatch, size):
    def locations(url):
        return lxml.etree.fromstring(example.get(url.removeprefix(BASE)).data).xpath("//*[local-name()='loc']/text()")

    monkeypatch.setattr(discovery, "SITEMAP_SIZE", size)
    urls = locations("sitemap.xml")
    if size == 100:
        parts = [locations(url) for url in urls]
        assert len(parts) > 2 and {len(part) for part in parts[:-1]} == {size}
        urls = [url for part in parts for url in part]
    classes, dump = [SKOS.Concept, SKOS.ConceptScheme, rdflib.DCTERMS.BibliographicResource], example.graph("/dump.nt")
    assert sorted(urls) == sorted([BASE, *map(str, dump.subjects(RDF.type, classes))])


def test_robots_keeps_crawlers_out_of_search(example):
    rules = example.get("/robots.txt").text.splitlines()
    assert "Disallow: /search" in rules and f"Sitemap: {BASE}sitemap.xml" in rules


def test_robots_keeps_crawlers_from_every_download_of_a_branch(example):
    barred = re.findall("Disallow: (.*)", example.get("/robots.txt").text)
    pattern = re.compile("|".join(re.escape(rule).replace(r"\*", ".*").replace(r"\$", "$") for rule in barred))
    for root in ("/record/1", "/scheme/xe"):
        assert all(pattern.match(f"{root}/{name}") for name in ("ead.xml", "dump.ttl", "dump.csv", "titles.csv"))
        assert not pattern.match(root)


def test_a_page_names_its_uri_and_holds_its_data(site):
    found = site(tq(1, "</script><!-- Briefe"), tq(2, "Karten", under=1))
    page = found.html("/record/1?utm=x")
    assert page.xpath("//link[@rel='canonical']/@href") == [BASE + "record/1"]
    embedded, _schema_org = page.xpath("//script[@type='application/ld+json']/text()")
    graphs = [found.graph(link) for link in page.xpath("//link[@rel='alternate']/@href")]
    assert len(graphs) == 4 and set(rdflib.Graph().parse(data=embedded, format="json-ld")) == set(graphs[0])
    assert found.get("/context.jsonld").json == {"@context": json.loads(embedded)["@context"]}


def test_a_dump_whose_file_is_lost_is_an_error_and_no_empty_download(site):
    found = site(tq(1, "A"))
    dump_path(found.folder / "editions" / found.manifest.name, "nt").unlink()
    assert found.get("/dump.nt").status_code in (500, 503)
