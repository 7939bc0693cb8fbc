"""Describes the site in VoID and DCAT, and the records that have left it."""

from pyoxigraph import Literal, NamedNode, Triple

from tektonik.indexer.editions.manifest import DUMP_SUFFIXES, Manifest
from tektonik.indexer.model import Gone
from tektonik.indexer.rdf.formats import MEDIA_TYPES
from tektonik.indexer.rdf.triples import Statement, about, text, texts
from tektonik.indexer.rdf.uris import Uris
from tektonik.indexer.settings import by_language

PREFIXES = {
    "dcat": "http://www.w3.org/ns/dcat#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "owl": "http://www.w3.org/2002/07/owl#",
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "void": "http://rdfs.org/ns/void#",
}
_RESULT_FORMATS = [f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")]
_GRAPH_FORMATS = ["Turtle", "N-Triples", "JSON-LD", "RDF_XML"]

_Value = str | int | Literal
"""A string is an IRI or a prefixed name."""


def _about(uris: Uris, subject: str, said: dict[str, _Value | list[_Value]]) -> list[Triple]:
    def node(name: str) -> NamedNode:
        prefix, _, local = name.partition(":")
        known = PREFIXES.get(prefix) or uris.prefixes.get(prefix)
        return NamedNode(known + local if known else name)

    def term(value: _Value) -> NamedNode | Literal:
        return node(value) if isinstance(value, str) else Literal(value) if isinstance(value, int) else value

    statements: list[Statement] = [
        (node(property), term(value))
        for property, values in said.items()
        for value in (values if isinstance(values, list) else [values])
        if value != ""
    ]
    return about(subject, statements)


def dataset_triples(uris: Uris, manifest: Manifest) -> list[Triple]:
    base, settings, term = uris.base, manifest.settings, uris.term
    dataset, publisher = f"{base}#dataset", f"{base}#publisher" if settings.publisher else ""
    classes = {"Concept": manifest.records, "ConceptScheme": len(manifest.schemes)}
    triples = _about(
        uris,
        dataset,
        {
            "rdf:type": ["void:Dataset", "dcat:Dataset"],
            "dcterms:modified": Literal(manifest.created, datatype=term("xsd:dateTime")),
            "dcterms:license": settings.licence,
            "dcterms:publisher": publisher,
            "dcterms:conformsTo": f"{base}shapes.ttl",
            "dcat:landingPage": base,
            "dcat:distribution": [f"{base}#dump-{suffix}" for suffix in DUMP_SUFFIXES],
            "void:dataDump": [f"{base}dump.{suffix}" for suffix in DUMP_SUFFIXES],
            "void:sparqlEndpoint": f"{base}sparql",
            "void:uriSpace": "" if any(scheme.uri for scheme in manifest.schemes) else Literal(base),
            "void:vocabulary": [uris.prefixes[name] for name in ("skos", "dcterms", "gndo", "tk")],
            "void:triples": manifest.triples,
            "void:entities": manifest.records,
            "void:distinctSubjects": sum(classes.values()) + manifest.entities,
            "void:classes": len(classes),
            "void:classPartition": [f"{base}#{name}" for name in classes],
            "void:rootResource": [uris.scheme(scheme.code) for scheme in manifest.schemes],
            "void:subset": [f"{base}#scheme-{scheme.code}" for scheme in manifest.schemes],
        },
    )
    triples += about(dataset, texts(term("dcterms:title"), by_language(settings.title)))
    triples += about(dataset, texts(term("dcterms:description"), by_language(settings.description or settings.notice)))
    if publisher:
        triples += _about(uris, publisher, {"rdf:type": "foaf:Agent", "foaf:name": Literal(settings.publisher)})
    for name, count in classes.items():
        triples += _about(uris, f"{base}#{name}", {"void:class": f"skos:{name}", "void:entities": count})
    for suffix in DUMP_SUFFIXES:
        triples += _about(
            uris,
            f"{base}#dump-{suffix}",
            {
                "rdf:type": "dcat:Distribution",
                "dcat:accessURL": f"{base}dump.{suffix}",
                "dcat:downloadURL": f"{base}dump.{suffix}",
                "dcat:mediaType": f"https://www.iana.org/assignments/media-types/{MEDIA_TYPES[suffix]}",
                "dcterms:license": settings.licence,
            },
        )
    for scheme in manifest.schemes:
        triples += _about(
            uris,
            f"{base}#scheme-{scheme.code}",
            {
                "rdf:type": "void:Dataset",
                "dcterms:title": [text(title, language) for language, title in scheme.titles.items()],
                "void:rootResource": uris.scheme(scheme.code),
                "void:entities": scheme.size,
                "void:dataDump": [f"{base}scheme/{scheme.code}/dump.{suffix}" for suffix in DUMP_SUFFIXES],
            },
        )
    return triples


def service_triples(uris: Uris, manifest: Manifest) -> list[Triple]:
    """The SPARQL service description."""
    endpoint = f"{uris.base}sparql"
    service: dict[str, _Value | list[_Value]] = {
        "rdf:type": "sd:Service",
        "sd:endpoint": endpoint,
        "sd:supportedLanguage": "sd:SPARQL11Query",
        "sd:resultFormat": [f"http://www.w3.org/ns/formats/{name}" for name in _RESULT_FORMATS + _GRAPH_FORMATS],
        "sd:defaultDataset": f"{endpoint}#dataset",
    }
    return [
        *_about(uris, endpoint, service),
        *_about(uris, f"{endpoint}#dataset", {"rdf:type": "sd:Dataset", "sd:defaultGraph": f"{uris.base}#dataset"}),
        *_about(uris, f"{uris.base}#dataset", {"rdf:type": "sd:Graph", "void:triples": manifest.triples}),
    ]


def gone_triples(uris: Uris, gone: Gone) -> list[Triple]:
    """The body of a 410: the last label and place, and any successors."""
    return _about(
        uris,
        f"{uris.base}record/{gone.id}",
        {
            "owl:deprecated": Literal(True),
            "rdfs:label": text(gone.label, "de") if gone.label else "",
            "rdfs:comment": text(" > ".join(label for _, label in gone.path), "de") if gone.path else "",
            "dcterms:isPartOf": [f"{uris.base}record/{id}" for id, _ in gone.path[-1:]],
            "dcterms:isReplacedBy": [f"{uris.base}record/{id}" for id in gone.successors],
        },
    )
