"""The fields and facets of the search index, as `mappings/search.toml` declares them."""

from typing import Any, Literal

import msgspec

from indexer.shared.tables import MAPPINGS

LONGEST_KEYWORD = 2000


class SearchField(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    type: Literal["keyword", "text", "integer", "long"]
    analyzer: Literal["standard", "whitespace"] = "standard"
    index: bool = True
    index_options: Literal["docs", "positions"] = "positions"
    doc_values: bool = True
    norms: bool = True
    source: bool = True
    embedded: bool = True


class Facet(msgspec.Struct, forbid_unknown_fields=True):
    field: str
    size: int
    heading: str
    description: str = ""
    values: Literal["keyword", "scheme", "record", "entity", "kind", "years"] = "keyword"
    codes: str = ""
    labels: dict[str, str] = {}


class _SearchTable(msgspec.Struct, forbid_unknown_fields=True):
    fields: dict[str, SearchField]
    facets: dict[str, Facet]


_TABLE = msgspec.toml.decode((MAPPINGS / "search.toml").read_bytes(), type=_SearchTable)
SEARCH_FIELDS, FACETS = _TABLE.fields, _TABLE.facets
VALUE_FACETS = {name: facet for name, facet in FACETS.items() if facet.values not in ("kind", "years")}
"""Those whose parameter takes one value of their field."""


def elasticsearch_mapping() -> dict[str, Any]:
    properties = {
        name: msgspec.to_builtins(msgspec.structs.replace(field, source=True, embedded=True))
        | ({"ignore_above": LONGEST_KEYWORD} if field.type == "keyword" else {})
        for name, field in SEARCH_FIELDS.items()
    }
    hidden = [name for name, field in SEARCH_FIELDS.items() if not field.source]
    return {"dynamic": "strict", "_source": {"excludes": hidden}, "properties": properties}
