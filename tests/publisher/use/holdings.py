"""Two invented archives, with a desk each."""

from tests.finding_aids import c, ead
from tests.support import tq, write

CONFIG = """
contact = { de = "Lesesaal <1>\\nsaal@example.org", en = "Reading room" }
order_url = "mailto:saal@example.org?subject=Bestellung für {titles}&body={call_numbers}"
[schemes.xe]
contact = "Exilarchiv"
order_url = "https://example.com/order?n={call_numbers}&u={uris}"
[schemes.xd]
order_url = ""
"""
ODD = "=Maß & Zahl (100%) #1 {uris}"


def number(text):
    return f"<unitid>{text}</unitid>"


def restricted(text, tag="accessrestrict"):
    return f"<{tag}><p>{text}</p></{tag}>"


BOX = '<container type="Karton">4</container><container type="Mappe">2</container>'
AID = ead(
    c("Fotos vom Markt", did=number("30") + "<unitdate>1920-1925</unitdate>"),
    c(ODD.replace("&", "&amp;"), did=number("N 1/31")),
    c("Plakate vom Markt", did=BOX),
    c("Karten vom Markt", did=number("32"), level=""),
    c("Prozess", c("Urteil", did=number("3"), level="item"), did=number("33")),
    c(
        "Krankenunterlagen",
        restricted("Gesperrt bis 2061."),
        c("Befunde", "<legalstatus>Depositum</legalstatus>"),
        c("Rechnungen", restricted("Freigegeben.")),
        level="series",
    ),
    c("Kasse", *(c(f"Kassenbuch der Filiale {at}", did=number(100 + at)) for at in range(101)), level="series"),
    title="Nachlass Ilse Wendt",
    did=number("N 1") + "<repository><corpname>Archiv Au</corpname></repository>",
    notes=restricted("Frei benutzbar.") + restricted("Keine Kopien.", "userestrict"),
).replace(' level=""', "")
LETTER = """002@ $0Da
003@ $011
011E $s08.11.1933$r08.11.1933
021A $aAn einen Freund
028A $dLotte$aErfunden$4aut
028C $dStefan$aZweig$4rcp
209A/01 $aEB 9/1-B.0001
245Y/01 $92
245Y/02 $93
"""
RECORDS = [
    tq(1, "Nachlass Erfunden", "050D $aBriefe Dritter bis 2040 gesperrt.", notation="EB 9/1"),
    tq(2, "Korrespondenzen", notation="EB 9/1-B", under=1),
    tq(3, "Autographen", "050D $aNur im Lesesaal."),
    tq(4, "Bibliotheken", "050D $aHier auch Archive.", scheme="xd"),
    LETTER,
    *(f"002@ $0Aa\n003@ $0{id}\n021A $aHandbuch {id}\n045P $94\n" for id in ("12", "a/b.ris")),
]
_LEAVING = [tq(5, "Schreiben", notation="EB 9/1-C", under=1), tq(6, "Skizzen", notation="EB 9/1-D", under=1)]
_MERGED = "002@ $0Tq\n003@ $05\n008@ $au\n039I $92\n"


def editions(folder):
    """The files of two editions. In the second, record 5 is merged into 2, and 6 is withdrawn."""
    for records in ([*RECORDS, *_LEAVING], [*RECORDS, _MERGED]):
        yield [write(folder, *records), write(folder, AID, name="aid.xml")], write(folder, CONFIG, name="site.toml")
