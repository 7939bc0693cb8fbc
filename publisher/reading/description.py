"""Describes the site in VoID and DCAT, and the records that have left it."""

from indexer.editions.manifest import DUMP_SUFFIXES, Manifest
from indexer.rdf.formats import MEDIA_TYPES
from indexer.rdf.uris import Uris
from indexer.rdf.values import Subject, TypedLiteral, Value, about, plain
from indexer.shared.model import Text, Tombstone
from indexer.shared.settings import Translatable, by_language

_TITLE = "dcterms:BibliographicResource"
_RESULT_FORMATS = [f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV")]
_GRAPH_FORMATS = ["Turtle", "N-Triples", "JSON-LD", "RDF_XML"]

_Value = Value | int
"""A string may also be a prefixed name. An empty one is left out."""
_Statements = dict[str, _Value | list[_Value]]


def _described(uris: Uris, subjects: dict[str, _Statements]) -> list[Subject]:
    """A subject without a name is left out."""

    def term(value: _Value) -> Value:
        if isinstance(value, int):
            return TypedLiteral(str(value), "xsd:integer")
        return uris.expand(value) if isinstance(value, str) else value

    def pairs(statements: _Statements) -> list[tuple[str, Value]]:
        listed = {name: values if isinstance(values, list) else [values] for name, values in statements.items()}
        return [(name, term(value)) for name, values in listed.items() for value in values if value != ""]

    return [about(subject, pairs(statements)) for subject, statements in subjects.items() if subject]


def _texts(texts: Translatable) -> list[_Value]:
    return [Text(value, language) for language, value in by_language(texts).items()]


def describe_dataset(uris: Uris, manifest: Manifest, sparql: bool = True, dated: bool = True) -> list[Subject]:
    base, settings = uris.base, manifest.settings
    dataset, publisher = f"{base}#dataset", f"{base}#publisher" if settings.publisher else ""
    titles = manifest.titles if manifest.features.title_pages else 0
    classes = {"skos:Concept": manifest.records, "skos:ConceptScheme": len(manifest.schemes)}
    classes |= {_TITLE: titles} if titles else {}
    partitions = {name: f"{base}#{name.partition(':')[2]}" for name in classes}
    subjects: dict[str, _Statements] = {
        dataset: {
            "rdf:type": ["void:Dataset", "dcat:Dataset"],
            "dcterms:title": _texts(settings.title),
            "dcterms:description": _texts(settings.description or settings.notice),
            "dcterms:modified": TypedLiteral(manifest.created, "xsd:dateTime") if dated else "",
            "dcterms:license": settings.licence,
            "dcterms:publisher": publisher,
            "dcterms:conformsTo": f"{base}shapes.ttl",
            "dcat:landingPage": base,
            "dcat:distribution": [f"{base}#dump-{suffix}" for suffix in DUMP_SUFFIXES],
            "void:dataDump": [f"{base}dump.{suffix}" for suffix in DUMP_SUFFIXES],
            "void:sparqlEndpoint": f"{base}sparql" if sparql else "",
            "void:uriSpace": "" if any(scheme.uri for scheme in manifest.schemes) else plain(base),
            "void:vocabulary": [uris.prefixes[name] for name in ("skos", "dcterms", "gndo", "tk")],
            "void:triples": manifest.triples,
            "void:entities": manifest.records,
            "void:distinctSubjects": sum(classes.values()) + manifest.entities,
            "void:classes": len(classes),
            "void:classPartition": [*partitions.values()],
            "void:rootResource": [uris.scheme(scheme.code) for scheme in manifest.schemes],
            "void:subset": [f"{base}#scheme-{scheme.code}" for scheme in manifest.schemes],
        },
        publisher: {"rdf:type": "foaf:Agent", "foaf:name": plain(settings.publisher)},
        **{partitions[name]: {"void:class": name, "void:entities": count} for name, count in classes.items()},
    }
    for suffix in DUMP_SUFFIXES:
        subjects[f"{base}#dump-{suffix}"] = {
            "rdf:type": "dcat:Distribution",
            "dcat:accessURL": f"{base}dump.{suffix}",
            "dcat:downloadURL": f"{base}dump.{suffix}",
            "dcat:mediaType": f"https://www.iana.org/assignments/media-types/{MEDIA_TYPES[suffix]}",
            "dcterms:license": settings.licence,
        }
    for scheme in manifest.schemes:
        title_partition = f"{base}#scheme-{scheme.code}-titles" if titles and scheme.all_titles else ""
        subjects[title_partition] = {"void:class": _TITLE, "void:entities": scheme.all_titles}
        subjects[f"{base}#scheme-{scheme.code}"] = {
            "rdf:type": "void:Dataset",
            "dcterms:title": _texts(scheme.titles),
            "void:rootResource": uris.scheme(scheme.code),
            "void:entities": scheme.size,
            "void:classPartition": title_partition,
            "void:dataDump": [f"{base}scheme/{scheme.code}/dump.{suffix}" for suffix in DUMP_SUFFIXES],
        }
    return _described(uris, subjects)


def describe_service(uris: Uris, manifest: Manifest) -> list[Subject]:
    """The SPARQL service description."""
    endpoint = f"{uris.base}sparql"
    service: _Statements = {
        "rdf:type": "sd:Service",
        "sd:endpoint": endpoint,
        "sd:supportedLanguage": "sd:SPARQL11Query",
        "sd:resultFormat": [f"http://www.w3.org/ns/formats/{name}" for name in _RESULT_FORMATS + _GRAPH_FORMATS],
        "sd:defaultDataset": f"{endpoint}#dataset",
    }
    dataset: _Statements = {"rdf:type": "sd:Dataset", "sd:defaultGraph": f"{uris.base}#dataset"}
    graph: _Statements = {"rdf:type": "sd:Graph", "void:triples": manifest.triples}
    return _described(uris, {endpoint: service, f"{endpoint}#dataset": dataset, f"{uris.base}#dataset": graph})


def describe_tombstone(uris: Uris, tombstone: Tombstone, path: str) -> list[Subject]:
    """The body of a 410: the last label and place, and any successors."""
    statements: _Statements = {
        "owl:deprecated": TypedLiteral("true", "xsd:boolean"),
        "rdfs:label": Text(tombstone.label) if tombstone.label else "",
        "rdfs:comment": Text(" > ".join(label for _, label in tombstone.path)) if tombstone.path else "",
        "dcterms:isPartOf": [f"{uris.base}record/{id}" for id, _ in tombstone.path[-1:]],
        "dcterms:isReplacedBy": [f"{uris.base}record/{id}" for id in tombstone.successors],
    }
    return _described(uris, {uris.base + path: statements})
