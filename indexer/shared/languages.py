"""BCP 47 tags from codes and names of languages, and names for the tags."""

import re
from functools import cache, lru_cache

from babel.core import Locale, get_global

# Codes of ISO 639-2 for groups of languages, and others for which Babel has no name.
_FURTHER_LANGUAGES = re.compile(
    "afa|alg|apa|art|ath|aus|bad|bai|bat|ber|bh|bih|bnt|btk|cai|cau|cel|cmc|cpe|cpf|cpp|crp|cus|day|dra|fiu|gem|him|"
    "ijo|inc|ine|ira|iro|kar|khi|kro|map|mis|mkh|mno|mun|myn|nah|nai|nic|nub|oto|paa|phi|pra|roa|sai|sal|sem|sgn|sio|"
    "sit|sla|smi|son|ssa|tai|tup|tut|wak|wen|ypk|znd|q[a-t][a-z]"
)
_FURTHER_SCRIPTS = frozenset({"Latf", "Latg", "Cyrs", "Syre", "Syrj", "Syrn", "Geok", "Egyd", "Egyh"})


@lru_cache(maxsize=1000)
def language_tag(language: str, script: str) -> str | None:
    """`rus` and `Cyrl` give `ru-Cyrl`; a script alone gives `und-Cyrl`. None if a code is malformed."""
    if not re.fullmatch("([A-Za-z]{2,3})?", language) or not re.fullmatch("([A-Za-z]{4})?", script):
        return None
    code = language.lower() or "und"
    if len(code) == 3:
        code = get_global("language_aliases").get(code, code).partition("_")[0]
    return f"{code}-{script.title()}" if script else code


@lru_cache(maxsize=1000)
def is_registered(tag: str) -> bool:
    """Whether the codes of a tag from `language_tag` exist. Those from qaa to qtz are for local use."""
    language, _, script = tag.partition("-")
    known = Locale("en")
    is_language = language in known.languages or _FURTHER_LANGUAGES.fullmatch(language)
    return bool(is_language) and (not script or script in known.scripts or script in _FURTHER_SCRIPTS)


@cache
def _tags_by_name() -> dict[str, str]:
    names = (each for locale in ("nl", "fr", "en", "de") for each in Locale(locale).languages.items())
    return {name.casefold(): code.replace("_", "-") for code, name in names} | {"lateinisch": "la"}


@lru_cache(maxsize=1000)
def material_language(text: str) -> str:
    """The tag for a code such as `ger` or `de-CH`, or a German, English, French or Dutch name. Else empty."""
    text = text.strip(" .")
    coded = re.fullmatch("([A-Za-z]{2,3})(?:[-_]([A-Za-z]{4}))?(?:[-_]([A-Za-z]{2}))?", text)
    if coded and (tag := language_tag(coded[1], coded[2] or "")) and is_registered(tag):
        return f"{tag}-{coded[3].upper()}" if coded[3] else tag
    return _tags_by_name().get(text.casefold(), "")


@lru_cache(maxsize=1000)
def language_name(tag: str, language: str) -> str:
    """`de-Latf` in German is `Deutsch (Lateinisch - Fraktur-Variante)`. A part that has no name stays a code."""
    locale, (code, *parts) = Locale(language), tag.split("-")
    name = str(locale.languages.get(code, code))
    details = [locale.scripts.get(part) or locale.territories.get(part, part) for part in parts]
    return f"{name} ({', '.join(details)})" if details else name
