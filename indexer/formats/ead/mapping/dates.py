"""`unitdate` and `unitdatestructured`."""

from collections.abc import Iterator

from indexer.dates.reading import read_date
from indexer.formats.ead.component import Element, local_name
from indexer.formats.ead.mapping.prose import attribute, line_of
from indexer.shared.messages import Message
from indexer.shared.model import Period

_BEFORE_COMMON_ERA = ("bce", "bc", "b.c.", "b.c.e.", "v. chr.")


def periods_of(element: Element, era: str = "", is_bulk: bool = False) -> Iterator[tuple[Period, Message | None]]:
    """Each with what could not be read in it, if anything."""
    name = local_name(element.tag)
    era = "bce" if attribute(element, "era").lower() in _BEFORE_COMMON_ERA else era
    is_bulk |= attribute(element, "type", "unitdatetype") == "bulk"
    if name in ("unitdatestructured", "dateset"):
        for child in element:
            yield from periods_of(child, era, is_bulk)
        return
    if name == "daterange":
        ends = [element.find(f"{{*}}{end}") for end in ("fromdate", "todate")]
        normals = ["" if end is None else _standard(end) for end in ends]
        texts = [line_of(end) for end in ends]
        normal, text = "/".join(normals) if any(normals) else "", ""
        if any(texts):
            text = "–".join(dict.fromkeys(text or normal for text, normal in zip(texts, normals, strict=True)))
            normal = normal if all(normal or not text for text, normal in zip(texts, normals, strict=True)) else ""
    else:
        normal, text = _standard(element), line_of(element)
    period, problem = read_date(text, normal, era)
    if is_bulk and "bulk" not in text.lower():
        period.remark = "bulk"
    elif era == "bce" and text and read_date(text)[0].spans != period.spans:
        period.remark = "v. Chr."  # the text alone does not say so
    if period.text:
        yield period, problem


def _standard(element: Element) -> str:
    earliest, latest = attribute(element, "notbefore"), attribute(element, "notafter")
    return attribute(element, "normal", "standarddate") or (f"{earliest}/{latest}" if earliest or latest else "")
