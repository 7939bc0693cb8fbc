"""One scheme for each archive, although its files may give its code, its name, or both."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import combinations, zip_longest

from msgspec.structs import replace

from indexer.formats.ead.mapping.rules import word
from indexer.formats.ead.resolving.ids import repository_key
from indexer.shared.ids import derived_id
from indexer.shared.letters import without_accents
from indexer.shared.model import Concept, Fonds, Repository, Scheme

_UNNAMED = {"de": "Findmittel", "en": "Finding aids"}


def schemes_of(roots: Iterable[Concept], aliases: dict[str, str]) -> dict[str, Scheme]:
    """By the id of the finding aid. `aliases` gives, for a name or an ISIL, the name of the archive that it means."""
    meant = {word(alias): Repository("", name) for alias, name in aliases.items()}
    aids = []
    for root in roots:
        if fonds := root.fonds:
            stated = fonds.repository
            repository = meant.get(word(stated.code)) or meant.get(word(stated.name)) or stated
            aids.append((root, replace(fonds, repository=repository)))
    coded: dict[str, list[Fonds]] = defaultdict(list)
    for _, fonds in aids:
        if fonds.repository.code and fonds.repository.name:
            coded[word(fonds.repository.name)].append(fonds)
    groups: dict[str, list[tuple[Concept, Repository]]] = defaultdict(list)
    for root, fonds in aids:
        repository = fonds.repository
        if fonds.is_tektonik or not repository.code:  # a Tektonik may have the code of a portal or a parent body
            namesakes = coded[word(repository.name)]
            chosen = [each for each in namesakes if not each.is_tektonik] or namesakes
            if len({each.repository.code.lower() for each in chosen}) == 1:
                repository = chosen[0].repository
        groups[_code(repository)].append((root, fonds.repository))
    schemes: dict[str, Scheme] = {}
    for code, members in groups.items():
        names = Counter((repository.name, next(iter(root.labels))) for root, repository in members if repository.name)
        name, language = min(names, key=lambda each: (-names[each], each), default=("", "de"))
        name = name or max(repository.code for _, repository in members)
        scheme = Scheme(code, {language: name} if name else _UNNAMED, {})
        schemes |= {root.id: scheme for root, _ in members}
    return schemes


def similar_schemes(roots: dict[str, Concept], schemes: dict[str, Scheme]) -> Iterator[tuple[Concept, str, str]]:
    """The names of two schemes that may be one archive, with a finding aid of the first. Two ISILs are two archives."""
    archives = {}
    for id, root in roots.items():
        if root.fonds and root.fonds.repository.name:
            name = next(iter(schemes[id].titles.values()))
            archives[schemes[id].code] = (
                root,
                name,
                _words(name),
                root.fonds.repository.code.lower() == schemes[id].code,
            )
    for one, other in combinations(sorted(archives.values(), key=lambda each: (-len(each[1]), each[1])), 2):
        if not (one[3] and other[3]) and _is_similar(one[2], other[2]):
            yield one[0], one[1], other[1]


def _words(name: str) -> list[str]:
    return re.findall(r"\w+", re.sub("(?<=[aou])e", "", without_accents(name.casefold())))


def _is_similar(long: list[str], short: list[str]) -> bool:
    """One has all the words of the other, perhaps abbreviated; or they differ by a slip of the pen."""
    if short and all(any(each == part or (each.startswith(part) and part[2:]) for each in long) for part in short):
        return True
    if short == ["".join(each[0] for each in long)]:
        return True
    differing = [(one, other) for one, other in zip_longest(long, short, fillvalue="") if one != other]
    is_slip = len(differing) == 1 and len(differing[0][0]) > 6 and SequenceMatcher(None, *differing[0]).ratio() > 0.87
    return is_slip or "".join(long) == "".join(short)


def _code(repository: Repository) -> str:
    key = repository_key(repository)
    if repository.code and re.fullmatch("[a-z0-9-]+", key):
        return key
    letters = re.sub("[^a-z0-9]", "", without_accents(key))[:24]
    return f"{letters}-{derived_id('', key)[-6:]}" if letters else f"ead-{derived_id('', key)[-6:]}"


def is_same(one: Repository, other: Repository) -> bool:
    return repository_key(one) == repository_key(other) or word(one.name) == word(other.name) != ""
