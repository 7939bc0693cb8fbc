"""The fields and facets of the search index, as `mappings/search.toml` declares them."""

from typing import Any, Literal

import msgspec

from indexer.shared.tables import MAPPINGS

LONGEST_KEYWORD = 2000
MEANINGS = "meanings"


class Facet(msgspec.Struct, forbid_unknown_fields=True):
    field: str
    size: int
    heading: str
    description: str = ""
    values: Literal["keyword", "scheme", "record", "fonds", "entity", "kind", "years"] = "keyword"
    codes: str = ""
    repeats: bool = True
    labels: dict[str, str] = {}


_TABLE = msgspec.toml.decode((MAPPINGS / "search.toml").read_bytes())
SEARCH_FIELDS: dict[str, dict[str, Any]] = _TABLE["fields"]
FACETS = msgspec.convert(_TABLE["facets"], dict[str, Facet])
VALUE_FACETS = {name: facet for name, facet in FACETS.items() if facet.values not in ("kind", "years")}
"""Those whose parameter takes a value of their field."""


def _property(field: dict[str, Any], german: str) -> dict[str, Any]:
    mapped = {key: value for key, value in field.items() if key not in ("source", "embedded", "german")}
    subfields = field.get("fields", {}) | ({"de": {"type": "text", "analyzer": german}} if field.get("german") else {})
    if subfields:
        mapped["fields"] = {name: _property(each, german) for name, each in subfields.items()}
    return mapped | ({"ignore_above": LONGEST_KEYWORD} if field["type"] == "keyword" else {})


def elasticsearch_mapping(german: str = "german", dimensions: int = 0) -> dict[str, Any]:
    """`german` is the name of the analyzer for German. With `dimensions`, a document has a vector for each name."""
    properties = {name: _property(field, german) for name, field in SEARCH_FIELDS.items()}
    hidden = [name for name, field in SEARCH_FIELDS.items() if not field.get("source", True)]
    if dimensions:
        vector = {"type": "dense_vector", "dims": dimensions, "element_type": "byte", "similarity": "cosine"}
        properties[MEANINGS] = {"type": "nested", "properties": {"vector": vector}}
        hidden.append(MEANINGS)
    return {"dynamic": "strict", "_source": {"excludes": hidden}, "properties": properties}
