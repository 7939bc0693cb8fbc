"""What a page tells search engines, in the words of schema.org. It is made of what the page has read already."""

from collections.abc import Sequence
from typing import Any

from indexer.dates.days import merged, parts
from indexer.shared.model import Description, Entity, Entry, Node, Relation, Repository, Scheme, Span, Title
from indexer.shared.names import in_role
from publisher.web.context import RequestContext

Thing = dict[str, Any]

_ENTITY_TYPES = {"person": "Person", "body": "Organization", "place": "Place", "work": "CreativeWork"}
_ROLES = {"creator": "creator", "subject": "about", "place": "locationCreated"}
_AGENTS = ("person", "body")
_SUMMARIES = ("skos:definition", "skos:scopeNote")
_MOST_NAMES, _LONGEST_TEXT = 20, 500


def of_site(v: RequestContext) -> Thing:
    settings, base = v.edition.settings, v.edition.uris.base
    return _thing(
        "WebSite",
        base,
        v.text(settings.title),
        url=base,
        description=v.text(settings.description),
        publisher=settings.publisher and _thing("Organization", "", settings.publisher),
    )


def of_scheme(v: RequestContext, scheme: Scheme, tops: Sequence[Node]) -> Thing:
    return _scheme(v, scheme, scheme.has_holdings) | _known(
        url=f"{v.edition.uris.base}scheme/{scheme.code}",
        description=_cut(v.text(scheme.descriptions)),
        holdingArchive=scheme.has_holdings and tops and _archive(v, tops[0]),
    )


def of_record(v: RequestContext, entry: Entry, path: Sequence[Node]) -> Thing:
    node, concept, uris = entry.node, entry.concept, v.edition.uris
    own = {"@id": uris.record(node), "name": v.label(node), "url": f"{uris.base}record/{node.id}"}
    scheme = v.edition.schemes[node.scheme]
    if not node.is_holding:
        return {"@type": "DefinedTerm", **own} | _known(
            termCode=node.notation,
            alternateName=[text.value for text in concept.synonyms[:_MOST_NAMES]],
            description=_summary(concept),
            inDefinedTermSet=_scheme(v, scheme, False),
            sameAs=[match.uri for match in concept.matches[:_MOST_NAMES] if match.property == "skos:exactMatch"],
        )
    is_whole = node.children or node.titles or concept.level not in ("file", "item")
    return {
        "@type": ["ArchiveComponent", "Collection"] if is_whole else "ArchiveComponent",
        **own,
        **_of_unit(v, concept, entry.relations),
        **_known(holdingArchive=_archive(v, path[0] if path else node)),
        "isPartOf": _part(v, path[-1]) if path else _scheme(v, scheme, True),
    }


def of_title(
    v: RequestContext, title: Title, relations: list[Relation], path: Sequence[Node], others: Sequence[Node]
) -> Thing:
    """`path` ends with its first holder. A title that only classes list is a publication on those subjects."""
    uri, holders = v.edition.uris.title(title.id), [path[-1], *others]
    name = ": ".join(filter(None, (v.context(title, path[-1]), title.title)))
    whole = next((holder for holder in holders if holder.is_holding), None)
    thing = _thing("ArchiveComponent" if whole else "CreativeWork", uri, name, url=uri)
    thing |= _known(creditText=title.creator) | _of_unit(v, title, relations)
    classes = [_part(v, holder) for holder in holders if not holder.is_holding]
    thing |= _known(about=[*thing.get("about", ()), *classes][:_MOST_NAMES])
    if whole is None:
        return thing
    top = path[0] if whole is path[-1] else [*v.edition.store.path(whole), whole][0]
    return thing | _known(holdingArchive=_archive(v, top), isPartOf=_part(v, whole))


def of_entity(v: RequestContext, entity: Entity) -> Thing:
    return _name(v, entity) | _known(
        url=f"{v.edition.uris.base}entity/{entity.id}",
        alternateName=entity.variants[:_MOST_NAMES],
        disambiguatingDescription=entity.dates,
        sameAs=[v.edition.uris.entity(entity)] * bool(entity.gnd) + entity.identifiers,
        parentOrganization=entity.within and _name(v, entity.within),
    )


def _of_unit(v: RequestContext, unit: Description, relations: list[Relation]) -> Thing:
    """What records and titles say alike."""
    spans = merged(unit.spans)
    dates = [_interval(span) for span in spans[:_MOST_NAMES]]
    thing = _known(
        identifier=unit.call_numbers,
        description=_summary(unit),
        temporalCoverage=dates[0] if len(dates) == 1 else dates,
        dateCreated=len(dates) == 1 and "/" not in dates[0] and dates[0],
        inLanguage=unit.languages,
        materialExtent=[extent.text for extent in unit.extents],
        conditionsOfAccess=[_cut(note.text) for note in unit.conditions if note.kind == "access"],
    )
    if not relations:
        return thing
    named = {name: in_role(relations, role) for role, name in _ROLES.items()}
    genres = in_role(relations, "genre")
    named["creator"] = [each for each in named["creator"] if each.entity.kind in _AGENTS]
    named["locationCreated"] = [each for each in named["locationCreated"] if each.entity.kind == "place"]
    taken = {id(each) for some in (genres, *named.values()) for each in some}
    named["mentions"] = [each for each in relations if id(each) not in taken]
    names = {name: [_name(v, each.entity) for each in some[:_MOST_NAMES]] for name, some in named.items()}
    return thing | _known(**names, genre=[each.entity.label for each in genres[:_MOST_NAMES]])


def _name(v: RequestContext, entity: Entity) -> Thing:
    """A conference is a plain thing, since search engines expect a venue and a start of an `Event`."""
    kind = _ENTITY_TYPES.get(entity.kind, "DefinedTerm" if entity.kind == "subject" else "Thing")
    return _thing(kind, entity.id and v.edition.uris.entity(entity), entity.full_label)


def _part(v: RequestContext, node: Node) -> Thing:
    kind = "ArchiveComponent" if node.is_holding else "DefinedTerm"
    return _thing(kind, v.edition.uris.record(node), _cut(v.label(node)))


def _scheme(v: RequestContext, scheme: Scheme, is_holding: bool) -> Thing:
    kind = ["ArchiveComponent", "Collection"] if is_holding else "DefinedTermSet"
    return _thing(kind, v.edition.uris.scheme(scheme.code), v.text(scheme.titles))


def _archive(v: RequestContext, top: Node) -> Thing | None:
    """The archive that a finding aid names, else the site's. Reading a fonds takes time, so it is remembered."""
    key, fragments, settings = (v.edition.manifest.name, "archive", top.rank), v.theme.fragments, v.edition.settings
    if not (known := fragments.get(key)):
        fonds = v.edition.store.entry(top).concept.fonds
        stated = fonds.repository if fonds else Repository()
        if not stated.name and stated.code.lower() in ("", settings.isil.lower()):
            stated = Repository(settings.isil, settings.publisher)
        known = fragments.put(key, [stated.name, stated.code])
    name, code = known
    return _thing("ArchiveOrganization", "", name, identifier=code) if name or code else None


def _summary(unit: Description) -> str:
    notes = (note for note in unit.notes if note.kind == "summary" or note.property in _SUMMARIES)
    return next((_cut(note.text) for note in notes), "")


def _interval(span: Span) -> str:
    """ISO 8601, with whole years as years, and `..` for an open end."""
    by_years = (span.start or 101) % 10000 == 101 and (span.end or 1231) % 10000 == 1231
    start, end = (_day(day, by_years) if day else ".." for day in (span.start, span.end))
    return start if start == end else f"{start}/{end}"


def _day(day: int, only_year: bool) -> str:
    year, month, day_of_month = parts(day)
    written = f"{year:04}" if year > 0 else f"{'-' * (year < -1)}{-year - 1:04}"  # ISO 8601 has a year 0
    return written if only_year else f"{written}-{month:02}-{day_of_month:02}"


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT].rsplit(" ", 1)[0] + " …"


def _thing(kind: str | list[str], uri: str, name: str, **values: object) -> Thing:
    return _known(**{"@type": kind, "@id": uri, "name": name}, **values)


def _known(**values: object) -> Thing:
    return {name: value for name, value in values.items() if value}
