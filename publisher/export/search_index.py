"""The index for the search in the browser. Pagefind builds it, from a short document for each record and title.

The words are prepared here, and a query in the same way in `templates/static/export-search.js`.
"""

import hashlib
import json
import re
import subprocess
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from pagefind_bin import get_executable

from indexer.search.analysis import MAX_WORD, fold
from indexer.search.call_numbers import short_keys
from indexer.search.texts import note_texts
from indexer.shared.captions import stand_in
from indexer.shared.errors import TektonikError
from indexer.shared.letters import PLAIN_LETTERS
from indexer.shared.model import Description, Node, PlacedTitle, Relation, Title, in_language
from indexer.shared.names import in_role
from publisher.export.addresses import Layout, PageAddress
from publisher.export.source import ExportSource
from publisher.reading.budget import SHORT_PATH
from publisher.reading.captions import context, without_repeats
from publisher.reading.edition import Edition
from publisher.reading.pictures import pictures_of

_END = "ǂ"
"""Closes each word. Pagefind would else take the word `a` for a hit of any unknown word that begins with it."""
_DIGITS_AS_LETTERS = str.maketrans("0123456789", "ᚠᚡᚢᚣᚤᚥᚦᚧᚨᚩ")
"""Pagefind also indexes the parts of a word that has a digit after a letter, and those would not be closed."""
_PLAIN = str.maketrans(PLAIN_LETTERS | {"ß": "ss", "ς": "σ", "\xad": "", _END: " "})
_SIGNS = re.compile("[\u02b9-\u02bf]")
"""Letters that look like an apostrophe, as in Hawaiʻi, Qurʾān and Gorʹkij. Few type them."""
_APOSTROPHES = re.compile("['‘’`´]")
_UNUSED = re.compile(r"pagefind-.*(ui|highlight)\.(js|css)")
_SHORTEST_PART, _LONGEST_SHOWN = 4, 300


class _Document(NamedTuple):
    address: PageAddress
    notation: str
    labels: list[str]  # in German and English
    dates: str
    names: list[str]
    unit: Description
    relations: list[Relation]
    above: list[Node]
    filters: dict[str, Iterable[str]]


def index_files(source: ExportSource, layout: Layout, scratch: Path) -> Iterator[tuple[str, Path]]:
    """Each with its name below `pagefind/`."""
    documents, built = scratch / "documents", scratch / "pagefind"
    documents.mkdir()
    template = source.theme.environment("de").get_template("export/document.html")
    for document in _documents(source.edition):
        link = layout.link(document.address)
        text = template.render(
            shown=quote(json.dumps(_shown(source.edition, document, link), ensure_ascii=False), safe=""),
            weighted={weight: " ".join(word + _END for word in words) for weight, words in _weighted(document)},
            filters={name: sorted(set(values)) for name, values in document.filters.items()},
        )
        (documents / f"{hashlib.sha256(link.encode()).hexdigest()[:20]}.html").write_text(text, encoding="utf-8")
    command = [str(get_executable()), "--site", str(documents), "--output-path", str(built), "--silent"]
    done = subprocess.run(command, cwd=documents, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise TektonikError(f"Pagefind could not build the search index: {(done.stderr or done.stdout).strip()[-500:]}")
    for path in sorted(built.rglob("*")):
        if path.is_file() and not _UNUSED.fullmatch(path.name):
            yield path.relative_to(built).as_posix(), path


def _documents(edition: Edition) -> Iterator[_Document]:
    for node in edition.store.nodes():
        yield _of_record(edition, node)
        for placed in edition.store.titles.each_of(node):
            if placed.holders[0] == node.rank:
                yield _of_title(edition, placed, node)


def _of_record(edition: Edition, node: Node) -> _Document:
    entry = edition.store.entry(node)
    concept = entry.concept
    return _Document(
        PageAddress("record", node.id),
        node.shown_notation,
        [node.label, node.english or node.label],
        "",
        [node.label, *concept.labels.values(), *(name.value for name in (*concept.synonyms, *concept.hidden))],
        concept,
        entry.relations,
        edition.store.path(node),
        _filters(edition, [node], entry.relations) | {"use": concept.uses},
    )


def _of_title(edition: Edition, placed: PlacedTitle, holder: Node) -> _Document:
    title, relations, store = placed.title, edition.names(placed.title), edition.store
    label = " › ".join([*(node.label for node in context(store, title, holder)), stand_in(title) or title.title])
    return _Document(
        PageAddress("title", title.id),
        title.call_number if title.call_number != title.title or stand_in(title) else "",
        [label, label],
        title.dates,
        [title.title, label],
        title,
        relations,
        [*store.path(holder), holder],
        _filters(edition, [store.node(rank) for rank in placed.holders], relations),
    )


def _filters(edition: Edition, places: list[Node], relations: list[Relation]) -> dict[str, Iterable[str]]:
    above, waiting = {node.rank: node for node in places}, list(places)
    while waiting:
        for parent in edition.store.parents(waiting.pop()):
            if parent.rank not in above:
                above[parent.rank] = parent
                waiting.append(parent)
    return {
        "scheme": [code for node in places for code in node.schemes],
        "under": [node.id for node in above.values() if node.children or node.titles],
        "entity": [relation.entity.id for relation in relations if relation.entity.id],
    } | {
        role: [each.entity.id for each in in_role(relations, role) if each.entity.id]
        for role in ("creator", "addressee")
    }


def _shown(edition: Edition, document: _Document, link: str) -> dict[str, object]:
    scheme = edition.schemes[document.above[0].scheme if document.above else next(iter(document.filters["scheme"]))]
    shown: dict[str, object] = {"link": link, "notation": document.notation[:_LONGEST_SHOWN], "dates": document.dates}
    if pictures := pictures_of(edition, document.unit):
        shown |= {"thumbnail": pictures.thumbnail} if pictures.thumbnail else {"manifest": pictures.manifests[0]}
    for language, label in zip(("de", "en"), document.labels, strict=True):
        tops, above = without_repeats(edition.store, in_language(scheme.titles, language), document.above)
        steps = [node.english if language == "en" and node.english else node.label for node in above]
        steps = steps if len(steps) <= SHORT_PATH else ["…", *steps[-SHORT_PATH:]]
        texts = [*tops, *steps, label]
        shown[language] = [text[:_LONGEST_SHOWN] + "…" * (len(text) > _LONGEST_SHOWN) for text in texts]
    return shown


def _weighted(document: _Document) -> list[tuple[float, list[str]]]:
    unit, names = document.unit, _words(document.names)
    numbers = [*unit.call_numbers, *(number.value for number in unit.numbers)]
    others = [unit.creator] if isinstance(unit, Title) else []
    others += [period.text for period in unit.shown_periods] + note_texts(unit)
    others += [name for each in document.relations for name in (each.entity.label, *each.entity.variants)]
    wholes = [*document.names, *numbers, unit.id, *(key for number in numbers for key in short_keys(number))]
    parts = [word[at:] for word in names if word.isalpha() for at in range(3, len(word) - _SHORTEST_PART + 1)]
    return [
        (7, names),
        (4, _words(numbers) + sorted({_key(text) for text in wholes if text})),
        (1, _words(others)),
        (0.5, sorted(set(parts))),
    ]


def _runs(text: str) -> list[str]:
    letters = _SIGNS.sub("", unicodedata.normalize("NFKD", text).lower().translate(_PLAIN))
    bare = "".join(letter for letter in letters if not unicodedata.category(letter).startswith("M"))
    return [run[:MAX_WORD] for run in re.findall(r"[0-9]+|[^\W0-9_]+", fold(bare))]


def _words(texts: list[str]) -> list[str]:
    """A word with an apostrophe or such a sign is found whole and by its parts."""
    forms = (form for text in texts for form in {text: 0, _APOSTROPHES.sub("", text): 0, _SIGNS.sub(" ", text): 0})
    return list(dict.fromkeys(run for form in forms for run in _runs(form)))


def _key(text: str) -> str:
    """A whole name or number as one word. As in the live search, only the end of a number counts as a gap."""
    joined = "".join(run + _END * (run.isascii() and run.isdigit()) for run in _runs(text))
    return _END + joined[: 2 * MAX_WORD].translate(_DIGITS_AS_LETTERS)
