"""One scheme for each archive, although its files may give its code, its name, or both."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from indexer.formats.ead.mapping.rules import word
from indexer.formats.ead.resolving.ids import repository_key
from indexer.shared.ids import derived_id
from indexer.shared.letters import without_accents
from indexer.shared.model import Concept, Fonds, Repository, Scheme

_UNNAMED = {"de": "Findmittel", "en": "Finding aids"}


def schemes_of(roots: Iterable[Concept]) -> dict[str, Scheme]:
    """By the id of the finding aid."""
    aids = [(root, root.fonds) for root in roots if root.fonds]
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


def _code(repository: Repository) -> str:
    key = repository_key(repository)
    if repository.code and re.fullmatch("[a-z0-9-]+", key):
        return key
    letters = re.sub("[^a-z0-9]", "", without_accents(key))[:24]
    return f"{letters}-{derived_id('', key)[-6:]}" if letters else f"ead-{derived_id('', key)[-6:]}"


def is_same(one: Repository, other: Repository) -> bool:
    return repository_key(one) == repository_key(other) or word(one.name) == word(other.name) != ""
