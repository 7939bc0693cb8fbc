"""Index terms (700-755), and the concepts of other vocabularies that they name."""

import re
from urllib.parse import quote

from indexer.formats.pica.record import Field
from indexer.formats.pica.rules import INDICATOR, MARC

_PREFIXED = re.compile(r"\(([^()]*)\)\s*(.*)", re.DOTALL)
_SKOS = re.compile(r"(?:https?://www\.w3\.org/2004/02/skos/core#|skos:)?((?:exact|close|broad|narrow|related)Match)")


def terms_of(field: Field) -> list[str]:
    """The levels of a term are parted by commas. Only 753 may hold several terms."""
    codes, terms = MARC.terms[field.tag], list[str]()
    for code, value in field.subfields:
        if code == "9" and value.startswith("g:"):  # the GND's former place for $g
            code, value = "g", value[2:]
        if code not in codes or not value:
            continue
        if not terms or (field.tag == "753" and code in "ad"):
            terms.append(value)
        elif code in "gq" or (code == "d" and field.tag == "700"):
            terms[-1] = f"{terms[-1].rstrip(',')} ({value.strip('(),')})"
        else:
            terms[-1] = f"{terms[-1].rstrip(',')}, {value}"
    return terms


def match_property(code: str) -> str:
    """The SKOS mapping property that a $4 names, or nothing."""
    return found[1] if (found := _SKOS.fullmatch(code)) else MARC.relations.get(code, "")


def identified(field: Field, codes: str, default: str) -> list[tuple[str, str]]:
    """Each identifier with its mapping property: that of the last $4 before it, or else of the first one."""
    property = next(filter(None, map(match_property, field.all("4"))), default)
    found = []
    for code, value in field.subfields:
        if code == "4":
            property = match_property(value) or property
        elif code in codes and value:
            found.append((value, property))
    return found


def uri_of(identifier: str, field: Field) -> str:
    """The identifier if it is a web address, else the one that its vocabulary gives that number, else nothing."""
    agency, number = found.groups() if (found := _PREFIXED.fullmatch(identifier)) else ("", identifier)
    if number.lower().startswith(("http://", "https://")):
        return number
    source = field.first("2").lower() or MARC.thesauri.get(field.first(INDICATOR), "")
    number = "".join(number.split())
    if agency == "DLC" or (not agency and source in ("lcsh", "lcgft", "naf", "lccn")):
        # The Library of Congress tells its files apart by the letters of the number.
        pattern = MARC.uris.get(f"DLC {re.split('[0-9]', number)[0]}", "")
    elif agency == "OCoLC" and number.startswith("fst"):
        pattern = MARC.uris["fast"]
    else:
        # A number with the prefix of an agency is that agency's own, whichever vocabulary the term is from.
        pattern = MARC.uris.get(agency or source, "")
    if pattern == MARC.uris["fast"]:
        number = number.removeprefix("fst").lstrip("0")
    return pattern.replace("{}", quote(number, safe="")) if number else ""
