"""The site in VoID and DCAT, and its SPARQL service. rdflib loads slowly, so `description` imports this late."""

from typing import NamedTuple

from rdflib import DCAT, DCTERMS, FOAF, RDF, SKOS, VOID, XSD, Graph, Literal, Namespace, URIRef
from rdflib.term import Node

from indexer.editions.manifest import DUMP_SUFFIXES, Manifest
from indexer.rdf.formats import MEDIA_TYPES
from indexer.rdf.uris import Uris
from indexer.shared.model import Scheme
from indexer.shared.settings import Translatable, by_language

SD = Namespace("http://www.w3.org/ns/sparql-service-description#")
_FORMATS = Namespace("http://www.w3.org/ns/formats/")
_MEDIA_TYPES = Namespace("https://www.iana.org/assignments/media-types/")
_RESULT_FORMATS = [f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")]
_GRAPH_FORMATS = ["Turtle", "N-Triples", "JSON-LD", "RDF_XML"]
_TITLE = DCTERMS.BibliographicResource


class _Described(NamedTuple):
    """As rdflib's `Resource`, which has no types."""

    graph: Graph
    uri: URIRef

    def add(self, property: URIRef, value: Node) -> None:
        self.graph.add((self.uri, property, value))


def dataset_graph(uris: Uris, manifest: Manifest, sparql: bool, dated: bool) -> Graph:
    graph, site, settings = Graph(), Namespace(uris.base), manifest.settings
    dataset = _Described(graph, site["#dataset"])
    dataset.add(RDF.type, VOID.Dataset)
    dataset.add(RDF.type, DCAT.Dataset)
    _add_texts(dataset, DCTERMS.title, settings.title)
    _add_texts(dataset, DCTERMS.description, settings.description or settings.notice)
    dataset.add(DCTERMS.conformsTo, site["shapes.ttl"])
    dataset.add(DCAT.landingPage, URIRef(site))
    if dated:
        dataset.add(DCTERMS.modified, Literal(manifest.created, datatype=XSD.dateTime, normalize=False))
    if settings.publisher:
        publisher = _part(dataset, DCTERMS.publisher, site["#publisher"])
        publisher.add(RDF.type, FOAF.Agent)
        publisher.add(FOAF.name, Literal(settings.publisher))
    if sparql:
        dataset.add(VOID.sparqlEndpoint, site["sparql"])
    if not any(scheme.uri for scheme in manifest.schemes):
        dataset.add(VOID.uriSpace, Literal(uris.base))
    for prefix in ("skos", "dcterms", "gndo", "tk", *["rico"] * uris.has_holdings):
        dataset.add(VOID.vocabulary, URIRef(uris.prefixes[prefix]))
    _add_sizes(dataset, uris, manifest)
    licensed = [dataset, *(_distribution(dataset, site, suffix) for suffix in DUMP_SUFFIXES)]
    for each in licensed if settings.licence else ():
        each.add(DCTERMS.license, URIRef(settings.licence))
    for scheme in manifest.schemes:
        _add_scheme(dataset, uris, scheme, manifest.features.title_pages)
    return graph


def service_graph(uris: Uris, manifest: Manifest) -> Graph:
    graph, site = Graph(), Namespace(uris.base)
    service = _Described(graph, site["sparql"])
    service.add(RDF.type, SD.Service)
    service.add(SD.endpoint, site["sparql"])
    service.add(SD.supportedLanguage, SD.SPARQL11Query)
    for name in _RESULT_FORMATS + _GRAPH_FORMATS:
        service.add(SD.resultFormat, _FORMATS[name])
    dataset = _part(service, SD.defaultDataset, site["sparql#dataset"])
    dataset.add(RDF.type, SD.Dataset)
    default = _part(dataset, SD.defaultGraph, site["#dataset"])
    default.add(RDF.type, SD.Graph)
    default.add(VOID.triples, Literal(manifest.triples))
    return graph


def _part(whole: _Described, property: URIRef, uri: URIRef) -> _Described:
    whole.add(property, uri)
    return _Described(whole.graph, uri)


def _add_texts(resource: _Described, property: URIRef, texts: Translatable) -> None:
    for language, text in by_language(texts).items():
        resource.add(property, Literal(text, language or None))


def _add_partition(dataset: _Described, uri: str, kind: str, count: int) -> None:
    partition = _part(dataset, VOID.classPartition, URIRef(uri))
    partition.add(VOID["class"], URIRef(kind))
    partition.add(VOID.entities, Literal(count))


def _add_sizes(dataset: _Described, uris: Uris, manifest: Manifest) -> None:
    """An edition that has not counted its graph knows its records, schemes and titles."""
    titles = manifest.titles * manifest.features.title_pages
    own = {str(SKOS.Concept): manifest.records, str(SKOS.ConceptScheme): len(manifest.schemes), str(_TITLE): titles}
    classes = manifest.classes or {kind: count for kind, count in own.items() if count}
    dataset.add(VOID.triples, Literal(manifest.triples))
    dataset.add(VOID.entities, Literal(manifest.records))
    dataset.add(VOID.distinctSubjects, Literal(manifest.subjects or sum(own.values()) + manifest.entities))
    dataset.add(VOID.classes, Literal(len(classes)))
    for kind, count in classes.items():
        for prefix, namespace in uris.prefixes.items():
            if kind.startswith(namespace) and (name := kind.removeprefix(namespace)).isalnum():
                _add_partition(dataset, f"{uris.base}#{name if kind in own else f'{prefix}-{name}'}", kind, count)


def _distribution(dataset: _Described, site: Namespace, suffix: str) -> _Described:
    dump, distribution = site[f"dump.{suffix}"], _part(dataset, DCAT.distribution, site[f"#dump-{suffix}"])
    dataset.add(VOID.dataDump, dump)
    distribution.add(RDF.type, DCAT.Distribution)
    distribution.add(DCAT.accessURL, dump)
    distribution.add(DCAT.downloadURL, dump)
    distribution.add(DCAT.mediaType, _MEDIA_TYPES[MEDIA_TYPES[suffix]])
    return distribution


def _add_scheme(dataset: _Described, uris: Uris, scheme: Scheme, has_title_pages: bool) -> None:
    root, page = URIRef(uris.scheme(scheme.code)), f"{uris.base}scheme/{scheme.code}"
    subset = _part(dataset, VOID.subset, URIRef(f"{uris.base}#scheme-{scheme.code}"))
    dataset.add(VOID.rootResource, root)
    subset.add(RDF.type, VOID.Dataset)
    _add_texts(subset, DCTERMS.title, scheme.titles)
    subset.add(VOID.rootResource, root)
    subset.add(VOID.entities, Literal(scheme.size))
    if scheme.uri:  # which leads elsewhere
        subset.add(FOAF.page, URIRef(page))
    if has_title_pages and scheme.all_titles:
        _add_partition(subset, f"{subset.uri}-titles", _TITLE, scheme.all_titles)
    for suffix in DUMP_SUFFIXES:
        subset.add(VOID.dataDump, URIRef(f"{page}/dump.{suffix}"))
