"""Writes the A-Z registers of an edition. Each is stored in its order."""

import sqlite3

from indexer.linking.corpus import Corpus
from indexer.linking.hierarchy.order import label_key
from indexer.search.roles import name_words
from indexer.shared.model import Entry

DIGITS, OTHER = "0-9", "other"
NAME_WORDS = "name-words"
"""The register in which a search finds entities. Its keys are the words of their names, and it has no letters."""


def scheme_register(code: str, language: str = "de") -> str:
    """Only a scheme with English labels has an English register."""
    return f"scheme/{code}/{language}"


def entity_register(kind: str) -> str:
    return f"entities/{kind}"


def unit_register(body: str) -> str:
    """The office units within the body that has this id."""
    return f"units/{body}"


class ListWriter:
    def __init__(self, db: sqlite3.Connection, corpus: Corpus) -> None:
        self._db, self._corpus = db, corpus
        self._in_english = {code for node in corpus.hierarchy.nodes if node.english for code in node.schemes}
        self._lines: list[tuple[str, str, str, str, str, str]] = []
        db.executescript("""
            CREATE TEMP TABLE line (register TEXT, letter TEXT, key TEXT, text TEXT, target TEXT, kind TEXT);
            CREATE TABLE register (register TEXT, letter TEXT, key TEXT, tie INT, text TEXT, target TEXT, kind TEXT,
                PRIMARY KEY (register, letter, key, tie)) WITHOUT ROWID;
            CREATE TABLE letter (register TEXT, letter TEXT, count INT, PRIMARY KEY (register, letter)) WITHOUT ROWID;
        """)

    def add(self, entry: Entry) -> None:
        self._add_to(entry.node.scheme, entry)
        for code in entry.node.more_schemes:
            self._add_to(code, entry)

    def _add_to(self, code: str, entry: Entry) -> None:
        concept, node = entry.concept, entry.node
        kind = "see" if any(reference.kind == "see" for reference in entry.references) else "label"
        for language in ("de", "en") if code in self._in_english else ("de",):
            register = scheme_register(code, language)
            if language == "en" and node.english:
                self._line(register, node.english, node.english, node.id, kind)
            else:
                self._line(register, concept.sort_label or node.label, node.label, node.id, kind)
            for synonym in concept.synonyms:
                self._line(register, synonym.value, synonym.value, node.id, "synonym")

    def finish(self) -> None:
        db, corpus = self._db, self._corpus
        for id, entity in corpus.entities.by_id.items():
            self._line(entity_register(entity.kind), entity.sort_label or entity.label, entity.label, id, "label")
            if entity.within:
                self._line(unit_register(entity.within.id), entity.label, entity.label, id, "label")
            else:
                names = " ".join([entity.label, *entity.variants])
                self._lines += [(NAME_WORDS, "", word, "", id, "label") for word in name_words(names)]
        self._flush()
        db.executescript("""
            INSERT INTO register
                SELECT register, letter, key, row_number() OVER (PARTITION BY register, letter, key ORDER BY rowid),
                    text, target, kind FROM line;
            INSERT INTO letter SELECT register, letter, count(*) FROM register GROUP BY register, letter;
        """)

    def _line(self, register: str, sort_text: str, text: str, target: str, kind: str) -> None:
        key = label_key(sort_text)
        letter = key[0].upper() if "a" <= key[:1] <= "z" else DIGITS if key[:1] == "0" else OTHER
        self._lines.append((register, letter, key, text, target, kind))
        if len(self._lines) >= 5000:
            self._flush()

    def _flush(self) -> None:
        self._db.executemany("INSERT INTO line VALUES (?, ?, ?, ?, ?, ?)", self._lines)
        self._lines.clear()
