"""From a title record in PICA+ to a Title, by mappings/titles.toml."""

from collections.abc import Iterator

from indexer.dates.reading import checked_date, is_undated, read_date
from indexer.dates.tokens import without_volumes
from indexer.formats.pica.mapping.names import display, display_and_sort, linked_entity
from indexer.formats.pica.mapping.title_links import Fields, Relations, collection_links, is_collection, linked_title
from indexer.formats.pica.record import Field, Record
from indexer.formats.pica.rules import TITLES, TitleNoteRule
from indexer.shared.findings import Report
from indexer.shared.ids import normal_id
from indexer.shared.iris import web_iri
from indexer.shared.languages import material_language
from indexer.shared.messages import msg
from indexer.shared.model import Concept, DigitalObject, Extent, Note, Number, Period, Title, condition
from indexer.shared.objects import digital_object


def map_title(record: Record, report: Report, media_url: str = "") -> Title:
    """It has nothing but its id if it is deleted, or if it is no collection and nothing holds it."""
    fields: Fields = {}
    for field in record.fields:
        fields.setdefault(field.tag[:4], []).append(field)
    title = Title(id=record.id, is_collection=is_collection(record.type))
    if record.first("008@", "a") == "d":
        return title
    links = [field for tag in TITLES.holders for field in fields.get(tag, ()) if field.first("9")]
    title.collections = collection_links(fields, record.id)
    _put_wholes_first(title.collections, record, report)
    ids = [normal_id(field.first("9")) for field in links] + [each.id for each in title.collections[-1:]]
    title.classes = list(dict.fromkeys(ids))
    if not (title.classes or title.is_collection):
        return title
    title.origin = "pica"
    title.level = "collection" if title.is_collection else TITLES.levels.get(record.type, "")
    title.title, title.sort_label = _title(fields)
    title.title = title.title or record.id
    title.call_numbers = _call_numbers(fields, links)
    title.numbers = [Number(isbn, "isbn") for field in fields.get("004A", ()) for isbn in field.all("0")]
    title.objects = list(dict.fromkeys(_objects(fields, media_url)))
    _add_dates(title, record, fields, report)
    _add_notes(title, fields)
    Relations(title).add_all(fields)
    return title


def _put_wholes_first(links: list[Concept], record: Record, report: Report) -> None:
    """Two links are the wrong way round if the first is named after the second, as in "Papers: letters"."""
    for at in range(len(links) - 1):
        part, whole = links[at : at + 2]
        if part.label.startswith(f"{whole.label}: "):
            links[at : at + 2] = whole, part
            report.add("contradictory-links", record, msg("part-before-whole", part.label), TITLES.collections.tag)


def _title(fields: Fields) -> tuple[str, str]:
    def values(tag: str, codes: str) -> list[str]:
        return fields[tag][0].all(codes) if tag in fields else []

    # A volume may have no title but that of the whole work and its own number, and an object only its name.
    names = values("021A", "a") or values("036C", "a") or values("036D", "Y") or values("036E", "a")
    main, sort_label = display_and_sort("".join((names or values("021Z", "a"))[:1]).removeprefix("@"))
    additions = values("021A", "d") + (values("021B", "la") or ([] if "021A" in fields else values("036D", "l")))
    subseries = [", ".join(field.all("la")) for field in fields.get("021C", ())]
    rest = [display(text) for text in additions + subseries if text]
    return " : ".join(filter(None, [main, *rest])), sort_label and " : ".join([sort_label, *rest])


def _call_numbers(fields: Fields, links: list[Field]) -> list[str]:
    linking = {field.tag[4:] for field in links if field.tag[0] == "2"}
    copies = sorted(fields.get(TITLES.call_number, ()), key=lambda field: field.tag[4:] not in linking)
    return list(dict.fromkeys([" ".join(number.split()) for field in copies for number in field.all("a")]))


def _add_dates(title: Title, record: Record, fields: Fields, report: Report) -> None:
    """The dates of creation, and the year in 011@ where it says more than they do."""
    for field in fields.get("011E", ()):
        sortable, years = field.first("r") if field.first("r").strip("X.") else "", _years(field)
        normal = years if not sortable or (field.first("b") and sortable == field.first("a")) else sortable
        period = checked_date(field.first("s"), report, record, "011E", field.line, normal)
        if period.spans and is_undated(period.text):
            period.text += f" [{normal}]"
        title.periods += [period] if period.text else []
    for field in fields.get("011@", ())[:1]:
        period = _year_of_publication(field, record, report)
        if period.text and not (title.periods and _says_no_more(period, title.periods)):
            title.periods.append(period)
        title.year = field.first("a") if field.first("a").strip("X0") else ""


def _years(field: Field) -> str:
    """$a is the first year and $b the last; 0000 and XXXX stand for none."""
    start, end = (field.first(code) if field.first(code).strip("0X") else "" for code in "ab")
    return start if end in ("", start) else f"{start}-{end}"


def _year_of_publication(field: Field, record: Record, report: Report) -> Period:
    """$n is the date as it is printed, in any calendar. Where it cannot be read, the years for sorting count."""
    years = _years(field)
    printed = field.first("n") or years
    period, problem = read_date(without_volumes(printed), years)
    if without_volumes(printed) != printed:
        period.text = read_date(printed)[0].text
    if problem:
        period.spans = checked_date(years or period.text, report, record, "011@", field.line).spans
    return period


def _says_no_more(year: Period, periods: list[Period]) -> bool:
    return not year.spans or any(
        (first is None or (year.last or first) >= first) and (last is None or (year.first or last) <= last)
        for period in periods
        for first, last in (span.years for span in period.spans)
    )


def _add_notes(title: Title, fields: Fields) -> None:
    for tag, rule in TITLES.notes.items():
        for field in fields.get(tag, ()):
            if (note := _note(field, rule)) and note not in title.notes:
                title.notes.append(note)
    for tag, rule in TITLES.extents.items():
        for text in filter(None, [_text(field, rule) for field in fields.get(tag, ())]):
            title.extents.append(Extent(text))
            title.graph_notes.append(Note(rule.property, text, kind=rule.kind))
    for field in fields.get(TITLES.access.tag, ()):
        for code in field.all("a"):
            if (note := condition("access", TITLES.access.codes.get(code, code), "de", [])) not in title.notes:
                title.notes.append(note)
    for field in fields.get("039Y", ()):
        if name := linked_title(field):
            relation = (field.first("v") or field.first("i")).rstrip(": ")
            text, targets = ": ".join(filter(None, [relation, name])), list(map(normal_id, field.all("9")[:1]))
            title.notes.append(Note("dcterms:description", text, kind="related", targets=targets))
    for code in dict.fromkeys([code for field in fields.get("010@", ()) for code in field.all("a")]):
        if language := material_language(code):
            title.languages.append(language)
        elif code not in ("und", "zxx", "mul", "mis"):
            title.notes.append(Note("dcterms:description", code, kind="language"))


def _note(field: Field, rule: TitleNoteRule) -> Note | None:
    if any(code in rule.unless for code, _ in field.subfields) or (rule.only_linked and not field.first("9")):
        return None
    if rule.kind not in ("access", "use"):
        return Note(rule.property, text, kind=rule.kind) if (text := _text(field, rule)) else None
    links, text = list(filter(None, map(web_iri, field.all("u")))), _text(field, rule)
    if field.first("9"):  # the holder of the rights, whose name has the same codes as the rights
        at = [code for code, _ in field.subfields].index("9")
        own = Field("", field.subfields[:at] + [pair for pair in field.subfields[at:] if pair[0] in "tzv"])
        kind = "body" if field.first("7").startswith("Tb") else "person"
        text = ", ".join(filter(None, [_text(own, rule), linked_entity(kind, Field("", field.subfields[at:])).label]))
    return condition(rule.kind, text, "de", links) if text or links else None


def _text(field: Field, rule: TitleNoteRule) -> str:
    return ", ".join([display(value).removesuffix("@").strip() for value in field.all(rule.text)])


def _objects(fields: Fields, media_url: str) -> Iterator[DigitalObject]:
    for tag, codes in TITLES.objects.items():
        for field in fields.get(tag, ()):
            label, media_type = field.first("3") or field.first("y"), field.first("q")
            for address in field.all(codes):
                base = media_url if "." in address else ""
                if found := digital_object(address, label, "", media_type if "/" in media_type else "", base=base):
                    yield found
