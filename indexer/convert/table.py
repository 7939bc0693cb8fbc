"""The records as a table that reads back to the same. docs/tables.md describes its columns."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

import msgspec

from indexer.formats.table.columns import RULES
from indexer.formats.table.dialect import joined, note_text
from indexer.formats.table.mapping import MATCHES
from indexer.linking.corpus import Corpus
from indexer.rdf.uris import Uris
from indexer.shared.findings import Place
from indexer.shared.messages import msg
from indexer.shared.model import Entry, Note
from indexer.shared.spreadsheet import csv_chunks

_FIRST = ["id", "uri", "level", "notation", "label", "parents", "order", "scheme"]
_REFERENCES = ("related", "also", "see")


def _heading(role: str, language: str = "de") -> str:
    name = (RULES.columns.get(role) or RULES.notes.get(role) or [role])[0]
    return name if language == "de" else f"{name}@{language or 'none'}"


def _cells(corpus: Corpus, uris: Uris, entry: Entry, level: int, order: int) -> dict[str, str]:
    concept, node, scheme = entry.concept, entry.node, corpus.schemes[entry.node.scheme]
    lists: dict[str, list[str]] = defaultdict(list)
    lists["parents"] = [parent.id for parent in corpus.hierarchy.parents(node)]
    lists["notations"] = concept.call_numbers[1:]
    for role, texts in (("synonyms", concept.synonyms), ("hidden", concept.hidden)):
        for text in texts:
            lists[_heading(role, text.language)].append(text.value)
    lists[_heading("periods")] = [period.text for period in concept.periods]
    measures = [Note("skos:note", each.text, kind="extent", heading=each.label) for each in concept.extents]
    measures += [Note("skos:note", each.text, kind="container") for each in concept.containers]
    lists[_heading("language")] = concept.languages
    for note in concept.notes + measures:
        lists[_heading(f"{note.property} {note.kind}".strip(), note.language)].append(note_text(note))
    for reference in entry.references:
        if reference.kind in _REFERENCES:
            lists[_heading(reference.kind)].append(reference.node.id)
    for match in concept.matches:
        if (kind := match.property.removeprefix("skos:")) in MATCHES:
            lists[_heading(kind)].append(match.uri)
    lists[_heading("former")] = [number.value for number in concept.numbers if number.kind == "former"]
    lists[_heading("link")] = [each.url for each in concept.objects]
    cells = {"id": node.id, "uri": uris.record(node), "level": str(level), "notation": concept.notation}
    cells |= {"order": str(order), "scheme": node.scheme, _heading("stage"): concept.level}
    cells |= {_heading("label", language): text for language, text in concept.labels.items()}
    cells |= {heading: joined(values) for heading, values in lists.items()}
    cells |= {_heading("type"): concept.type, "created": concept.created, "modified": concept.modified}
    if node.top:
        cells |= {_heading("scheme_title", language): text for language, text in scheme.titles.items()}
        cells[_heading("scheme_uri")] = scheme.uri
    return {heading: text for heading, text in cells.items() if text}


def export_table(corpus: Corpus, uris: Uris) -> Iterator[bytes]:
    """The columns are known only after the last record, so the rows wait, packed."""
    rows, levels, headings, names = [], dict[int, int](), dict.fromkeys(_FIRST), 0
    file = ""
    for entry in corpus.entries():
        node, file = entry.node, file or entry.concept.file
        levels[node.rank] = 1 if node.top else levels[node.parents[0]] + 1
        cells = _cells(corpus, uris, entry, levels[node.rank], len(levels))
        headings |= dict.fromkeys(cells)
        rows.append(msgspec.msgpack.encode(cells))
        names += len(entry.relations)
    if titles := corpus.placement.count:
        corpus.report.add("not-in-table", Place(file), msg("titles-not-in-table", titles))
    if any(scheme.uri for scheme in corpus.schemes.values()):
        corpus.report.add("not-in-table", Place(file), msg("skos-not-in-table"))
    if names:
        corpus.report.add("not-in-table", Place(file), msg("names-not-in-table", names))
    order = _FIRST + sorted(headings.keys() - _FIRST, key=lambda name: (not name.startswith(("label", "syn")), name))
    unpacked = (msgspec.msgpack.decode(row) for row in rows)
    yield from csv_chunks(chain([order], ([cells.get(heading, "") for heading in order] for cells in unpacked)))
