"""Makes the search index of an edition from batches of MessagePack, perhaps in a worker process."""

from collections.abc import Callable

from msgspec.msgpack import Decoder, decode, encode

from indexer.rdf.formats import batches
from indexer.rdf.uris import Uris
from indexer.search.context import Context, Inherited
from indexer.search.document import Documents
from indexer.search.spellings import spellings
from indexer.search.writer import IndexWriter
from indexer.shared.model import Entry, PlacedTitle, Relation

_entry, _title = Decoder(Entry).decode, Decoder(PlacedTitle).decode


class SearchPart:
    def __init__(self, open_index: Callable[[], IndexWriter], uris: Uris) -> None:
        self._index = open_index()
        self._documents = Documents(uris)

    def records(self, entries: list[bytes], contexts: list[tuple[Context, bool]]) -> None:
        each = zip(entries, contexts, strict=True)
        self._index.add(self._documents.of_record(_entry(entry), *context) for entry, context in each)

    def titles(self, titles: list[bytes], relations: bytes, inherited: list[Inherited]) -> None:
        each = zip(titles, decode(relations, type=list[list[Relation]]), inherited, strict=True)
        self._index.add(self._documents.of_title(_title(placed), to, above) for placed, to, above in each)

    def spellings(self) -> list[bytes]:
        """Batches of `Spelling`, which take far less memory while they are packed."""
        return list(map(encode, batches(spellings(self._documents.written_words))))

    def finish(self) -> None:
        self._index.finish()
        self.close()

    def close(self) -> None:
        self._index.close()
