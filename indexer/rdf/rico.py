"""Holdings in Records in Contexts (RiC-O), records and titles alike."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from indexer.rdf.rico_rules import LEVELS, RICO, note_property, role_properties
from indexer.rdf.uris import Uris
from indexer.rdf.values import Statement, Subject, TypedLiteral, note_values, plain
from indexer.shared.languages import language_name
from indexer.shared.model import Concept, Description, Node, Relation, Span, Text, Title
from indexer.shared.tables import DESCRIPTION

_NAMES, _CLASSES = RICO.properties, RICO.classes
_LANGUAGES = {2: "http://id.loc.gov/vocabulary/iso639-1/", 3: "http://id.loc.gov/vocabulary/iso639-2/"}


def is_record_set(unit: Description) -> bool:
    return unit.level != "item" and not (isinstance(unit, Title) and unit.origin == "pica")


def is_genre(relation: Relation) -> bool:
    return relation.entity.kind == "subject" and not DESCRIPTION.roles["genre"].isdisjoint(relation.roles)


def genre_type(uris: Uris) -> Statement:
    return "rdf:type", uris.expand(_CLASSES["genre"])


def link_properties(relation: Relation, is_set: bool) -> list[str]:
    kind = relation.entity.kind
    return [property for code in relation.roles or [""] for property in role_properties(kind, code, is_set)]


def of_holding(
    uris: Uris,
    page: str,
    unit: Concept | Title,
    parents: Iterable[Node],
    rank: int,
    relations: list[Relation],
    others: list[Subject],
) -> list[Statement]:
    """What has no URI of its own gets a fragment of `page`, and its description is added to `others`."""
    is_set = is_record_set(unit)
    statements: list[Statement] = [("rdf:type", uris.expand(_CLASSES["set" if is_set else "record"]))]
    if is_set and (level := LEVELS.get(_level(unit))):
        statements.append((_NAMES["level"], uris.expand(level)))
    statements += [(_NAMES["parent"], uris.record(parent)) for parent in parents if parent.is_holding]
    if rank:
        statements.append((_NAMES["rank"], TypedLiteral(str(rank), "xsd:integer")))
    labels = unit.labels if isinstance(unit, Concept) else {unit.language: unit.title}
    statements += [(_NAMES["title"], Text(label, language)) for language, label in labels.items()]
    statements += [(_NAMES["call_number"], plain(number)) for number in unit.call_numbers]
    statements += [(_NAMES["date"], plain(period.text)) for period in unit.shown_periods]
    if spans := unit.spans:
        statements += _of_days(page, spans, others)
    for number, relation in enumerate(relations, 1):
        entity = relation.entity
        target = uris.entity(entity) if entity.id else f"{page}#name-{number}"
        statements += [(property, target) for property in link_properties(relation, is_set)]
        if not entity.id:
            others.append(_named(uris, target, entity.kind, Text(entity.label)))
            others += [Subject(target, [genre_type(uris)])] if is_genre(relation) else []
    for number, note in enumerate(unit.notes, 1):
        if property := note_property(note.kind, note.property, is_set):
            values = note_values(note)[: 1 if note.text else None]  # an address beside a text is no note of its own
            statements += [(property, plain(each) if isinstance(each, str) else each) for each in values]
        if note.kind == "repository" and note.text:
            holder = f"{page}#repository-{number}"
            statements.append((_NAMES["repository"], holder))
            others.append(_named(uris, holder, "body", Text(note.text.partition("\n")[0], note.language)))
    statements += [(_NAMES["extent"], Text(extent.text, next(iter(labels), ""))) for extent in unit.extents]
    statements += [("tk:container", plain(container.text)) for container in unit.containers]
    for tag in unit.languages:
        if language := _language(uris, tag.partition("-")[0]):
            statements.append((RICO.language.of(is_set), language.subject))
            others.append(language)
    for each in unit.objects:
        statements.append((_NAMES["object"], each.url))
        others.append(Subject(each.url, [("rdf:type", uris.expand(_CLASSES["object"]))]))
    return statements


def _level(unit: Description) -> str:
    """A Tektonik lists fonds as files, and calls the whole archive a fonds or a collection."""
    if isinstance(unit, Concept) and unit.fonds:
        if unit.fonds.is_tektonik:
            return "tektonik"
        if unit.level == "file" and unit.sort_form:
            return "fonds"
    return unit.level


def _named(uris: Uris, uri: str, kind: str, name: Text) -> Subject:
    return Subject(uri, [("rdf:type", uris.expand(RICO.entities[kind])), ("rdfs:label", name)])


@lru_cache(maxsize=200)
def _language(uris: Uris, code: str) -> Subject | None:
    if len(code) not in _LANGUAGES:
        return None
    names = [("rdfs:label", Text(language_name(code, language), language)) for language in ("de", "en")]
    return Subject(_LANGUAGES[len(code)] + code, [("rdf:type", uris.expand(_CLASSES["language"])), *names])


def _of_days(page: str, spans: list[Span], others: list[Subject]) -> list[Statement]:
    """An open end has no day. A gap has the last day before it and the first after it."""
    apart = _apart(spans)
    ends = (_NAMES["first_day"], apart[0].start), (_NAMES["last_day"], apart[-1].end)
    statements: list[Statement] = [(property, _date(day)) for property, day in ends if day is not None]
    for number, (earlier, later) in enumerate(pairwise(apart), 1):
        gap, sides = f"{page}#gap-{number}", (("tk:after", earlier.end), ("tk:before", later.start))
        statements.append(("tk:gap", gap))
        others.append(Subject(gap, [(property, _date(day)) for property, day in sides if day is not None]))
    return statements


def _apart(spans: list[Span]) -> list[Span]:
    """In order, with those joined that overlap or meet."""
    if len(spans) == 1:
        return spans
    first, *rest = sorted(spans, key=lambda span: (span.start is not None, span.start))
    apart = [first]
    for span in rest:
        start, end = apart[-1].start, apart[-1].end
        if end is not None and span.start is not None and span.start > _next_day(end):
            apart.append(span)
        else:
            apart[-1] = Span(start, None if end is None or span.end is None else max(end, span.end))
    return apart


def _parts(day: int) -> tuple[int, int, int]:
    """XML Schema counts 1 BCE as the year 0."""
    year, rest = divmod(day, 10000)
    return year + (year < 0), *divmod(rest, 100)


def _days_in(year: int, month: int) -> int:
    if month == 2:
        return 28 + (year % 4 == 0 and (year % 100 != 0 or year % 400 == 0))
    return 30 if month in (4, 6, 9, 11) else 31


def _next_day(day: int) -> int:
    year, month, of_month = _parts(day)
    if of_month < _days_in(year, month):
        return day + 1
    return day - of_month + 101 if month < 12 else (day // 10000 + 1 or 1) * 10000 + 101


@lru_cache(maxsize=5000)
def _date(day: int) -> TypedLiteral:
    year, month, of_month = _parts(day)
    of_month = min(of_month, _days_in(year, month))  # 29 February 1700 is a Julian day
    return TypedLiteral(f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{of_month:02}", "xsd:date")
