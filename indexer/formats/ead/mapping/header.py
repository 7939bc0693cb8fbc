"""Which finding aid this is, whose it is, and in which language it is written."""

import re
from copy import deepcopy

from msgspec import Struct

from indexer.formats.ead.component import Element
from indexer.formats.ead.mapping.prose import attribute, line_of, lines_of
from indexer.shared.languages import language_tag
from indexer.shared.model import Repository

_ISIL = re.compile(r"[A-Za-z]{1,4}-[\w:/-]{1,30}", re.ASCII)
_BY_COUNTRY = {"US": "en", "GB": "en", "AU": "en", "NZ": "en", "IE": "en", "NL": "nl", "FR": "fr", "IT": "it"}
_BY_NAME = {"deutsch": "de", "german": "de", "français": "fr", "francais": "fr", "french": "fr", "english": "en"}
_BY_NAME |= {"nederlands": "nl", "dutch": "nl", "italiano": "it", "italian": "it", "español": "es", "spanish": "es"}


class EadHeader(Struct):
    names: list[str] = []  # of the finding aid, the most telling first
    title: str = ""
    agency: Repository = Repository()


def read_header(header: Element | None) -> EadHeader:
    if header is None:
        return EadHeader()
    id = next(header.iter("{*}eadid", "{*}recordid"), header.makeelement("eadid"))
    names = [line_of(id), *(attribute(id, name) for name in ("identifier", "publicid", "url", "instanceurl"))]
    code, country = attribute(id, "mainagencycode") or line_of(header.find("*/{*}agencycode")), _country(header)
    if country and re.search("[A-Za-z1-9]", code) and not code.upper().startswith(f"{country}-"):
        code = code if re.match("[A-Z]{2}-", code) else f"{country}-{code}"
    name = line_of(header.find("*/{*}agencyname")) or line_of(header.find("*/*/{*}publisher"))
    titles = sorted(header.iterfind("*/*/{*}titleproper"), key=lambda title: title.get("type") == "filing")
    title = " ".join(lines_of(titles[0], [], titles[0].find("{*}date"))) if titles else ""
    return EadHeader([name for name in names if name], title, Repository(code if _ISIL.fullmatch(code) else "", name))


def repository_of(element: Element) -> Repository | None:
    body = next(element.iter("{*}corpname", "{*}name", "{*}persname", "{*}famname"), None)
    if body is None:
        named = deepcopy(element)
        for address in named.iter("{*}address", "{*}addressline"):
            address.clear(keep_tail=True)
        lines = lines_of(named, []) or lines_of(element, [], element.find("{*}address"))
        return Repository("", lines[0]) if lines else None
    code = attribute(body, "authfilenumber", "identifier") if "isil" in attribute(body, "source").lower() else ""
    if not code and re.match("[A-Z]{2}-", attribute(body, "id")):
        code = attribute(body, "id")
    found = Repository(code if _ISIL.fullmatch(code) else "", line_of(body) or attribute(body, "normal"))
    return found if found.code or found.name else None


def language_of(header: Element | None) -> str:
    """As stated, else that of the country, else German."""
    if header is None:
        return "de"
    for language in (*header.iterfind("*/{*}langusage/{*}language"), *header.iterfind("{*}languagedeclaration/*")):
        if (tag := language_tag(attribute(language, "langcode"), "")) and tag not in ("und", "mul", "zxx"):
            return tag
    for name in re.findall(r"\w+", line_of(header.find("*/{*}langusage")).lower()):
        if name in _BY_NAME:
            return _BY_NAME[name]
    return _BY_COUNTRY.get(_country(header), "de")


def _country(header: Element) -> str:
    stated = (attribute(each, "countrycode") for each in header.iter("{*}eadid", "{*}maintenanceagency"))
    return next(stated, "").upper()
