"""For tests of the mapping to SKOS and Dublin Core. What is said besides is compared in test_rico.py."""

from rdflib import DCTERMS, RDF, RDFS, Graph

from tests.support import BASE

_RICO, _GNDO = "https://www.ica.org/standards/RiC/", "https://d-nb.info/standards/elementset/gnd#"
_OF_HOLDINGS = tuple(f"{BASE}vocab#{name}" for name in ("gap", "number-", "responsibility"))


def skos_and_dublin_core(graph):
    """Without RiC-O, remarks, and the classes and dates of entities."""
    kept, units = Graph(), (BASE + "record/", BASE + "title/")
    for subject, property, value in graph:
        is_unit = str(subject).startswith(units)
        if not (
            (is_unit and ("#" in subject or property == RDFS.label))
            or str(property).startswith((_RICO, *_OF_HOLDINGS))
            or (property == RDF.type and str(value).startswith((_RICO, _GNDO)))
            or (property == DCTERMS.date and not is_unit)
        ):
            kept.add((subject, property, value))
    return kept
