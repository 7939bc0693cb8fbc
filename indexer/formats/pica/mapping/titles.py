"""From a title record in PICA+ to a Title, by mappings/titles.toml."""

from collections.abc import Iterator

from indexer.formats.pica.mapping.authorities import KINDS
from indexer.formats.pica.mapping.names import display, display_and_sort, linked_entity
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import TITLES
from indexer.shared.dates import period_from_text
from indexer.shared.ids import ID, normal_id
from indexer.shared.iris import web_iri
from indexer.shared.model import DigitalObject, Note, Number, Period, Relation, Span, Title
from indexer.shared.tables import RDF

_Fields = dict[str, list[Field]]
"""By tag, without its occurrence."""

_RELATION_TAGS = {kind: tag for tag, kind in RDF.entities.items()}


def map_title(record: Record) -> Title:
    """`classes` is empty if the record points at none, or is deleted."""
    fields: _Fields = {}
    for field in record.fields:
        fields.setdefault(field.tag[:4], []).append(field)
    links = [field for tag in TITLES.holders for field in fields.get(tag, ()) if field.first("9")]
    if not links or record.first("008@", "a") == "d":
        return Title(id=record.id)

    def values(tag: str, codes: str) -> list[str]:
        return fields[tag][0].all(codes) if tag in fields else []

    # A volume may have no title but that of the whole work and its own number.
    names = values("021A", "a")[:1] or values("036C", "a")[:1] or values("036D", "Y")[:1] or values("036E", "a")[:1]
    main, sort_label = display_and_sort("".join(names).removeprefix("@"))
    additions = values("021A", "d") + (values("021B", "la") or ([] if "021A" in fields else values("036D", "l")))
    creators = list(_creators(fields))
    call_numbers = _call_numbers(fields, links)
    return Title(
        id=record.id,
        origin="pica",
        title=" : ".join(filter(None, [main, *map(display, additions)])) or record.id,
        creator=next((relation.entity.label for relation in creators if relation.entity.label), ""),
        year="".join(values("011@", "a")[:1]),
        sort_label=sort_label,
        classes=list(dict.fromkeys([normal_id(field.first("9")) for field in links])),
        call_numbers=call_numbers,
        numbers=[Number(isbn, "isbn") for field in fields.get("004A", ()) for isbn in field.all("0")],
        periods=_periods(fields["011@"][0]) if "011@" in fields else [],
        notes=list(_notes(fields)),
        relations=[*creators, *_subjects(fields)],
        objects=list(_objects(fields)),
    )


def _call_numbers(fields: _Fields, links: list[Field]) -> list[str]:
    linking = {field.tag[4:] for field in links if field.tag[0] == "2"}
    copies = sorted(fields.get(TITLES.call_number, ()), key=lambda field: field.tag[4:] not in linking)
    return list(dict.fromkeys([" ".join(number.split()) for field in copies for number in field.all("a")]))


def _periods(field: Field) -> list[Period]:
    """$a is the first year and $b the last, for sorting; 0000 stands for none. $n is the date as it is printed."""
    start, end = (field.first(code) if field.first(code).strip("0") else "" for code in "ab")
    text = field.first("n") or (f"{start}-{end}" if start and end not in ("", start) else start)
    if not (len(start) == 4 and start.isascii() and start.isdigit()):
        return [period_from_text(text)] if text else []
    last = int(end) if len(end) == 4 and end.isascii() and end.isdigit() else 0
    return [Period(text, [Span.of_years(int(start), max(int(start), last))])]


def _notes(fields: _Fields) -> Iterator[Note]:
    for tag, rule in TITLES.notes.items():
        for field in fields.get(tag, ()):
            if text := ", ".join(map(display, field.all(rule.text))):
                yield Note(rule.property, text, kind=rule.kind)


def _objects(fields: _Fields) -> Iterator[DigitalObject]:
    for tag in TITLES.objects:
        for field in fields.get(tag, ()):
            if url := web_iri(field.first("u")):
                yield DigitalObject(url, field.first("3") or field.first("y"))


def _creators(fields: _Fields) -> Iterator[Relation]:
    for tag, rule in TITLES.names.items():
        for field in fields.get(tag, ()):
            roles = list(dict.fromkeys([TITLES.roles[code] for code in field.all("4") if code in TITLES.roles]))
            remark = "" if roles else ", ".join(field.all("B"))
            yield from _relation(rule.kind, field, roles or ([] if remark else [rule.role]), remark)


def _subjects(fields: _Fields) -> Iterator[Relation]:
    seen = set()
    for tag in TITLES.subjects.tags:
        for field in fields.get(tag, ()):
            if (ppn := field.first("9")) and ppn not in seen and (field.first("7") or field.first("8")):
                seen.add(ppn)
                types = [KINDS[value[:2]] for value in field.all("7V") if value[:2] in KINDS]
                yield from _relation(types[-1] if types else "subject", field, [TITLES.subjects.role])


def _relation(kind: str, field: Field, roles: list[str], remark: str = "") -> Iterator[Relation]:
    entity = linked_entity(kind, field)
    if not ID.fullmatch(entity.ppn):
        entity.ppn = ""
    if entity.id or entity.label:
        yield Relation(_RELATION_TAGS[kind], entity, roles, remark)
