"""Fills `order_url`. templates/static/export-shortlist.js does the same for the list of an export."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from urllib.parse import quote

from publisher.reading.references import SourceReference
from publisher.web.context import RequestContext

LONGEST = {"mailto": 1900, "https": 7000}
"""What mail programs and web servers can be trusted to take."""
_LONGEST_TITLE = 150
_PLACEHOLDER = re.compile(r"\{(call_numbers|titles|uris)\}")
_IN_BODY = re.compile(r"mailto:.*[?&]body=[^&]*", re.IGNORECASE)


class Order(NamedTuple):
    link: str
    size: int


class Desk(NamedTuple):
    """Where some entries of a list are ordered, or asked for."""

    archives: str
    contact: str
    orders: list[Order]


def encoded(address: str) -> str:
    """With what was typed around the placeholders made fit for a link."""
    address = re.sub(r"\r?\n", "%0D%0A", address.strip())
    return quote(re.sub("%(?![0-9A-Fa-f]{2})", "%25", address), safe="%/:?#[]@!$&'()*+,;={}")


def values(ref: SourceReference) -> dict[str, str]:
    title = ref.title if len(ref.title) <= _LONGEST_TITLE else ref.title[:_LONGEST_TITLE].rstrip() + "…"
    texts = {"call_numbers": ref.shelf_mark, "titles": title, "uris": ref.uri}
    return {name: quote(" ".join(text.split()), safe="", errors="replace") for name, text in texts.items()}


def orders(address: str, references: Iterable[SourceReference]) -> list[Order]:
    """One, unless its link would be too long."""
    if not (address := encoded(address)):
        return []
    longest, batches = LONGEST[address.partition(":")[0]], list[list[dict[str, str]]]()
    for each in map(values, references):
        if batches and len(_filled(address, [*batches[-1], each])) <= longest:
            batches[-1].append(each)
        else:
            batches.append([each])
    return [Order(_filled(address, batch), len(batch)) for batch in batches]


def desks(v: RequestContext, references: Iterable[SourceReference]) -> list[Desk]:
    settings, groups = v.edition.settings, dict[tuple[str, str], list[SourceReference]]()
    for ref in references:
        if ref.can_order:
            key = settings.order_url_of(ref.scheme), v.text(settings.contact_of(ref.scheme))
            groups.setdefault(key, []).append(ref)
    return [
        Desk(" · ".join(dict.fromkeys(ref.archive for ref in group)), contact, orders(address, group))
        for (address, contact), group in groups.items()
        if address or contact
    ]


def _filled(address: str, batch: Sequence[dict[str, str]]) -> str:
    def joined(found: re.Match[str]) -> str:
        is_in_body = _IN_BODY.fullmatch(address, 0, found.start())
        separator = "%0D%0A" if is_in_body else "%20" if found[1] == "uris" else "%3B%20"
        return separator.join(each[found[1]] for each in batch)

    return _PLACEHOLDER.sub(joined, address)
