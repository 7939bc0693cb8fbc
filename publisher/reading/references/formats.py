"""A reference as RIS, in the fields that Zotero reads, and as a row of a table."""

from collections.abc import Iterable, Iterator

from indexer.shared.model import Relation, Span
from publisher.reading.references.reference import SourceReference

RIS_TYPE = "application/x-research-info-systems; charset=utf-8"
CSV_COLUMNS = (
    *("call_number", "title", "dates", "archive", "fonds", "container", "creators", "addressees", "places"),
    *("extent", "level", "citation", "uri", "kind", "id"),
)
_TYPES = {"letter": "PCOMM", "manuscript": "MANSCPT", "book": "BOOK", "document": "GEN"}


def csv_row(ref: SourceReference) -> list[str]:
    """For `csv_chunks`, which guards the cells."""
    names = [" | ".join(each) for each in (creators(ref), labels(ref.addressees), ref.places)]
    place = [ref.archive, f"{ref.fonds_number} {ref.fonds}".strip(), ref.container]
    rest = [ref.extent, ref.level, f"{ref.citation}. {ref.uri}", ref.uri, ref.kind, ref.id]
    return [ref.call_number, ref.title, ref.dates, *place, *names, *rest]


def ris(ref: SourceReference) -> str:
    first = min(filter(None, [span.start or span.end for span in ref.spans]), default=0)
    fields = [
        ("TY", _TYPES[ref.form]),
        ("TI", ref.title),
        *(("AU", name) for name in creators(ref)),
        *(("A2", name) for name in labels(ref.addressees) if ref.form == "letter"),
        ("PY", f"{first // 10000:04}" if first > 0 else ""),
        ("DA", exact_date(ref.spans, "/") or ref.dates),
        ("CY", "; ".join(ref.places)),
        ("DB", ref.archive),
        ("AN", ref.location),
        ("CN", ref.call_number),
        ("LA", ", ".join(ref.languages)),
        ("UR", ref.uri),
        ("N1", ref.citation),  # Zotero keeps only the first year of a span
    ]
    return "".join(f"{tag}  - {' '.join(value.split())}\r\n" for tag, value in fields if value) + "ER  - \r\n\r\n"


def ris_chunks(references: Iterable[SourceReference]) -> Iterator[bytes]:
    return (ris(each).encode(errors="replace") for each in references)


def zotero_tags(ref: SourceReference) -> list[tuple[str, str]]:
    """Names and contents of `meta` elements. Zotero takes those that begin with `z:` as its own fields."""
    tags = [
        ("z:itemType", ref.form),
        ("citation_title", ref.title),
        *(("citation_author", name) for name in creators(ref)),
        *(("z:recipients", name) for name in labels(ref.addressees) if ref.form == "letter"),
        ("citation_date", exact_date(ref.spans, "-") or ref.dates),
        ("citation_public_url", ref.uri),
        ("z:archive", ref.archive),
        ("z:archiveLocation", ref.location),
        ("z:callNumber", ref.call_number),
    ]
    return [tag for tag in tags if tag[1]]


def labels(relations: list[Relation]) -> list[str]:
    return list(dict.fromkeys(each.entity.full_label for each in relations))


def creators(ref: SourceReference) -> list[str]:
    return labels(ref.creators) or [ref.creator] * bool(ref.creator)


def exact_date(spans: list[Span], separator: str) -> str:
    """Year, month and day, if it is one day."""
    if len(spans) != 1 or not (day := spans[0].start) or day != spans[0].end or day < 0:
        return ""
    return separator.join([f"{day // 10000:04}", f"{day // 100 % 100:02}", f"{day % 100:02}"])
