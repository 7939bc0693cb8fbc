"""Call numbers and boxes as footnotes cite them."""

import random
import re

_ARCHIVES = ("BArch", "BArch,", "Bundesarchiv,", "Bundesarchiv Koblenz,", "BA", "BAK,", "BArch Berlin:", "")
_BEFORE = ("", "", "vgl. ", "Siehe dazu ", "Vermerk vom 12. März 1955, in: ", "Ott an Erb, 3.4.1952, ", "23 Vgl. ")
_AFTER = (
    *("", "", ".", ", Bl. 12", ", Bl. 3-7", ", fol. 12r", ", S. 45 f.", " (unpaginiert)", ", o. Bl.", " Bl. 104"),
    *(", fol. 12-14, Schreiben vom 3.4.1952", ": Protokoll der 5. Sitzung", "; Hervorhebung im Original"),
)
_JOINED = (
    *("{}/{}", "{}/{}", "{} / {}", "{} Nr. {}", "{}, Nr. {}", "Bestand {}, Nr. {}", "Best. {} Nr.{}", "{}, Bd. {}"),
    *("{}, {}", "{} {}", "Bestand {} (Ministerium), Akte {}"),
)
_BOXES = ("Box {}, Folder {}", "box {} folder {}", "Folder {1}, Box {0}", "Karton {}, Mappe {}", "Box {}:{}")


def of_call_number(call_number: str, chance: random.Random) -> str:
    """Only a call number with a slash, or one of the Bundesarchiv, is also written in other ways."""
    text = call_number.removeprefix("BArch ")
    archive = chance.choice(_ARCHIVES) if text != call_number else ""
    if parts := re.fullmatch(r"([^\W\d][^/]*)/(\d+[A-Za-z]?)", text):
        fonds = parts[1] if chance.random() < 0.8 else re.sub(r" (?=\d)", "", parts[1])
        text = chance.choice(_JOINED).format(fonds, parts[2])
    return _in_a_note(f"{archive} {text}".strip(), chance)


def of_box(fonds: str, box: str, folder: str, chance: random.Random) -> str:
    """`fonds` is its title or its call number."""
    place = chance.choice(_BOXES).format(box, folder)
    return _in_a_note(chance.choice([f"{fonds}, {place}", f"{place}, {fonds}"]), chance)


def _in_a_note(text: str, chance: random.Random) -> str:
    return chance.choice(_BEFORE) + text + chance.choice(_AFTER)
