"""What the SKOS and JSKOS readers yield in place of a PICA record."""

import hashlib
from collections import Counter, deque

from msgspec import Struct
from pyoxigraph import Literal

from indexer.files.source import Source
from indexer.shared.messages import msg
from indexer.shared.model import Triple

_TELLING_DEPTH = 3


class Resource(Struct, array_like=True):
    """What one place of the input says about one subject. What that is may only show in another file."""

    uri: str  # or the label of a blank node
    file: str
    line: int = 0
    statements: list[Triple] = []
    is_mention: bool = False  # in passing, so it counts only where nothing else is known


class Languages(dict[str, str]):
    """The `kind` of a text, by its tag as it was written. A malformed tag is reported once."""

    def __init__(self, source: Source) -> None:
        self._source, self.line = source, 0

    def __missing__(self, tag: str) -> str:
        valid = _valid(tag)
        if tag and not valid:
            if valid := _valid(tag.strip().replace("_", "-")):
                self._source.note("bad-language", self.line, msg("language-tag-replaced", tag, valid))
            else:
                self._source.note("bad-language", self.line, msg("language-tag-dropped", tag))
        return self.setdefault(tag, f"@{valid}")


def _valid(tag: str) -> str:
    try:
        return Literal("", language=tag).language or ""
    except ValueError:
        return ""


def with_stable_labels(resources: list[Resource]) -> list[Resource]:
    """Names each blank node after what it says and where it hangs, since parsers make labels up at random."""
    statements = {each.uri: each.statements for each in resources if each.uri.startswith("_:")}
    statements |= {
        t.value: [] for each in resources for t in each.statements if t.is_blank and t.value not in statements
    }
    if not statements:
        return resources
    content = dict.fromkeys(statements, "")
    for _ in range(_TELLING_DEPTH):
        content = {
            blank: _digest(sorted((t.property, content[t.value] if t.is_blank else t.value, t.kind) for t in triples))
            for blank, triples in statements.items()
        }
    labels: dict[str, str] = {}
    twins: Counter[tuple[str, str, str]] = Counter()
    waiting = deque(
        sorted(((r.uri, r.statements) for r in resources if r.uri not in statements), key=lambda pair: pair[0])
    )

    def name(blank: str, above: str, property: str) -> None:
        if blank not in labels:
            twins[key := (above, property, content[blank])] += 1
            labels[blank] = f"_:b{_digest((key, twins[key]))}"
            waiting.append((labels[blank], statements[blank]))

    def descend() -> None:
        while waiting:
            above, triples = waiting.popleft()
            for triple in triples:
                if triple.is_blank:
                    name(triple.value, above, triple.property)

    descend()
    inner = {triple.value for triples in statements.values() for triple in triples if triple.is_blank}
    for blank in sorted(statements, key=inner.__contains__):
        name(blank, "", "")
        descend()
    for each in resources:
        each.uri = labels.get(each.uri, each.uri)
        each.statements = [
            Triple(each.uri, t.property, labels[t.value] if t.is_blank else t.value, t.kind) for t in each.statements
        ]
    return resources


def _digest(value: object) -> str:
    return hashlib.blake2b(ascii(value).encode(), digest_size=10).hexdigest()
