"""Takes from a question or a request the words that only ask."""

import re

_OPENING = re.compile(
    r"(?:wo|woher|was|wer|wie|wann|warum|welche[mnrs]?|gibt es|gibt's|haben sie|habt ihr|hat (?:das|die|der)|ich|wir"
    r"|suche|zeige?n?|bitte|kann (?:ich|man)|können sie|gibts|alles (?:über|zu[mr]?)"
    r"|where|what|who|how|when|why|which|(?:is|are) there|do(?:es)? (?:you|the)|have you|can (?:i|you)|i|i'm|show me"
    r"|find|looking for|search for|please)\s",
    re.I,
)
_ASKING = re.compile(
    r"wo|woher|was|wer|wie|wann|warum|welche[mnrs]?|gibt'?s?|gab|es|hab(?:e|en|t)|hat|ich|wir|man|sie|ihr|ihnen|mir|mich"
    r"|uns|du|such(?:e|en)|find(?:e|en|et)|zeig(?:e|en|t)?|bitte|kann|können|könnte|möchte|will|brauche|bekomme|ist|sind"
    r"|war|waren|wird|werden|wurden?|lieg(?:t|en)|steh(?:t|en)|befinde[nt]|sich|hier|etwas|alles?|denn|auch|noch|gerne?"
    r"|einen|einem|einsehen|sehen|lesen|erfahren?|wissen|interessiere|vorhanden|besitz(?:t|en)|dazu|darüber"
    r"|where|what|who|how|when|why|which|is|are|were|there|do|does|did|you|your|have|has|can|could|i|i'm|am|we|me|show"
    r"|find|get|see|read|look(?:ing)?|search(?:ing)?|please|need|want|would|like|any|anything|something|some|all|a|an"
    r"|about|on|for|from|by|to|with|at|here|kept|held",
    re.I,
)
_DOCUMENTS = (
    r"informationen|infos?|material(?:ien|s)?|unterlagen|dokumente|akten|archivalien|archivgut|schriftgut|quellen"
    r"|bestände|vorgänge|information|documents|files|records|sources"
)
_ABOUT = (
    r"(?:über|ueber)(?: d(?:ie|as|en))?|zu(?:m thema|[mr]| de[mnr])?|betr(?:effend|\.)?|bezüglich|bzgl\."
    r"|about|on|concerning|regarding|relat(?:ing|ed) to"
)
_QUOTED = r'(?P<kept>["„“”»«][^"„“”»«]*["„“”»«]|\b(?:NOT|NICHT) \S+)'
# `Material zu Goethe` asks for Goethe.
_ANYTHING_ON = re.compile(
    rf"{_QUOTED}|(?<![^\s(])(?i:(?:alle )?(?:{_DOCUMENTS}) (?:are |is |gibt es )?(?:{_ABOUT})|zum thema):? (?=[^\s-])"
)
_ANY_DOCUMENTS = re.compile(rf"{_QUOTED}|(?<!\S)(?i:{_DOCUMENTS})(?!\S)")
_PIECE = re.compile(r'-?["„“”»«][^"„“”»«]*["„“”»«]\S*|\S+')


def without_asking(text: str) -> str:
    """`Wo finde ich Briefe von Goethe?` becomes `Briefe von Goethe`, and `Unterlagen zu Goethe` becomes `Goethe`."""
    topic = _ANYTHING_ON.sub(r"\g<kept>", text)
    is_numeral = text.startswith("I ") and not _ASKING.fullmatch(text.split()[1])
    if is_numeral or not (_OPENING.match(text) or text.endswith("?")):
        return topic
    pieces = _PIECE.findall(topic.rstrip("? "))
    return " ".join(piece for piece in pieces if not _ASKING.fullmatch(piece.strip(",.!?"))) or text


def without_documents(text: str) -> str:
    """`Contergan Akten` becomes `Contergan`. Without `zu`, the word may be meant, so this is a last resort."""
    return " ".join(_ANY_DOCUMENTS.sub(r"\g<kept>", text).split()) or text
