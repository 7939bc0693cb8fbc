"""A query that is the address of a record, a title or a name."""

import re
from urllib.parse import unquote

from indexer.search.keys import Key
from indexer.shared.ids import normal_id
from publisher.reading.edition import Edition
from publisher.reading.search.engine import Best, Clause, Scored, Tokens
from publisher.reading.search.filters import linked_to
from publisher.reading.search.gnd_numbers import GND
from publisher.reading.search.plan import ID, SYNONYM

_OWN = re.compile(r"(record|title|entity)/([^/?#]+)")
_SCHEME = re.compile("^https?://", re.I)


def addressed(edition: Edition, text: str, root: str = "") -> Clause | None:
    """What the address names and, for a name, what links to it. `root` is where the visitor reached this site."""
    uri = text.strip("<>")
    gnd = GND.fullmatch(uri)
    if not gnd and (" " in uri or not (":" in uri or "/" in uri)):
        return None
    bare = _SCHEME.sub("", uri)
    number = gnd[1].upper() if gnd else ""
    forms = [f"d-nb.info/gnd/{number}"] if gnd else list(dict.fromkeys([bare, bare.rstrip("/"), unquote(bare)]))
    uris = [uri, *[f"{scheme}://{form}" for form in forms for scheme in ("https", "http")]]
    ids = [node.id for each in uris if (node := edition.by_uri(each))][:1]
    for base in filter(None, (edition.uris.base, *edition.former_base_urls, root)):
        start = _SCHEME.sub("", base)
        if bare.startswith(start) and (own := _OWN.match(bare, len(start))):
            named = [unquote(own[2]), unquote(own[2]).rsplit(".", 1)[0]]  # it may end in a format
            if own[1] == "entity":
                number = next((each for each in named if edition.store.entity(normal_id(each))), "")
            else:
                ids += named if own[1] == "title" else [n.id for each in named if (n := edition.successor(each))]
    clauses: list[Clause] = [Scored(ID, Tokens("terms_keys", [Key.ID + id.lower() for id in ids]))] if ids else []
    if number:
        entity = edition.store.entity(normal_id(number))
        clauses.append(Scored(SYNONYM, linked_to("entity", [entity.id if entity else number])))
    return Best(clauses) if clauses else None
