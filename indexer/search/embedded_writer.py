"""Writes the search index that needs no server: Tantivy, in a folder of the edition."""

import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

import msgspec
import tantivy

from indexer.search.document import Document
from indexer.search.schema import LONGEST_KEYWORD, SEARCH_FIELDS
from indexer.shared.errors import TektonikError

_KEYWORDS = {name for name, field in SEARCH_FIELDS.items() if field["type"] == "keyword"}
_ONLY_IN_ELASTICSEARCH = [name for name, field in SEARCH_FIELDS.items() if not field.get("embedded", True)]
MAY_BE_DENIED = sys.platform == "win32"
_DENIED = re.compile(r"os error (5|32)\)|PermissionDenied|worker thread")  # the last hides its cause
_ATTEMPTS, _PAUSE = 5, 0.2
_HEAP = 280_000_000
"""Each time it is full there is a segment, and from eight segments on Tantivy merges. A million records make six."""


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_integer_field("weight", fast=True)
    for name, field in SEARCH_FIELDS.items():
        if name in _ONLY_IN_ELASTICSEARCH:
            continue
        if field["type"] == "keyword":
            builder.add_text_field(name, fast=field.get("doc_values", True), tokenizer_name="raw", index_option="basic")
        elif field["type"] == "text":
            option = "basic" if field.get("index_options") == "docs" else "position"
            builder.add_text_field(name, tokenizer_name="whitespace", index_option=option)
        else:
            builder.add_integer_field(name, fast=True)
    return builder.build()


def _without_overlong(document: Document) -> Document:
    """Leaves out the keywords that Elasticsearch ignores, so that both engines count and find the same."""
    kept = dict(document)
    for name in _KEYWORDS & document.keys():
        values = [document[name]] if isinstance(document[name], str) else document[name] or []
        if max(map(len, values), default=0) * 2 > LONGEST_KEYWORD:
            # Java counts in UTF-16.
            kept[name] = [value for value in values if len(value.encode("utf-16-le")) // 2 <= LONGEST_KEYWORD]
    return kept


def _as_json(document: Document) -> str:
    # Tantivy multiplies a score by log2(2 + weight). These weights change that factor by under 1 in 1,700, so that
    # the prior orders equal scores and never overturns one point in a sum over words.
    document["weight"] = 2**20 + document["prior"] * 8
    for name in _ONLY_IN_ELASTICSEARCH:
        document.pop(name, None)
    encoded = msgspec.json.encode(document)
    return (msgspec.json.encode(_without_overlong(document)) if len(encoded) > LONGEST_KEYWORD else encoded).decode()


class EmbeddedWriter:
    """Windows now and then denies Tantivy a file that its own watcher or a virus scanner has open.

    So there the documents are also kept in a temporary file, from which the index is written anew.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._spool = tempfile.TemporaryFile("w+", encoding="utf-8") if MAY_BE_DENIED else None  # noqa: SIM115
        self._write(self._open, self._rewrite)

    def _open(self) -> None:
        self._folder.mkdir()
        # One thread keeps the documents in the order of the tree, which then decides between equal hits.
        self._writer = tantivy.Index(_schema(), str(self._folder)).writer(_HEAP, 1)

    def _add(self, texts: Iterable[str]) -> None:
        for text in texts:
            self._writer.add_json(text)

    def _commit(self) -> None:
        self._writer.commit()
        self._writer.wait_merging_threads()

    def _rewrite(self) -> None:
        assert self._spool
        self.__dict__.pop("_writer", None)
        time.sleep(_PAUSE)
        shutil.rmtree(self._folder)
        self._open()
        self._spool.seek(0)
        self._add(self._spool)

    def _write(self, step: Callable[[], None], *instead: Callable[[], None]) -> None:
        for attempt in range(_ATTEMPTS):
            try:
                for each in instead if attempt else [step]:
                    each()
                return
            except (ValueError, PermissionError) as error:  # Tantivy raises ValueError for any failure
                is_denied = isinstance(error, PermissionError) or _DENIED.search(str(error))
                if not (self._spool and is_denied) or attempt == _ATTEMPTS - 1:
                    problem = f"The search index could not be written; is there space left? ({error})"
                    raise TektonikError(problem) from error

    def add(self, documents: Iterable[Document]) -> None:
        texts = list(map(_as_json, documents))
        if self._spool:
            self._spool.writelines(f"{text}\n" for text in texts)
        self._write(lambda: self._add(texts), self._rewrite)

    def finish(self) -> None:
        self._write(self._commit, self._rewrite, self._commit)
        # Tantivy keeps some files to their owner, but a server may be another user.
        for file in self._folder.iterdir():
            file.chmod(self._folder.stat().st_mode & 0o666)

    def close(self) -> None:
        self.__dict__.pop("_writer", None)  # dropping it joins its threads and closes its files
        if self._spool:
            self._spool.close()
