"""The search document of a record."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from indexer.linking.hierarchy.order import label_key
from indexer.rdf.uris import Uris
from indexer.search.analysis import Word, analyse, split, stem_key, tokens, words
from indexer.search.context import Context
from indexer.search.hyphens import closed_tokens
from indexer.search.keys import Key, label_keys, number_keys
from indexer.search.spans import MARK
from indexer.search.years import Years
from indexer.shared.model import Entry, Period

Document = dict[str, Any]

MAX_PRIOR = 511


class Documents:
    def __init__(self, uris: Uris) -> None:
        self._uris = uris
        self.written_words: Counter[str] = Counter()
        """How often each word has occurred in names and notes, for the lexicon."""
        self._years = Years()

    def document(self, entry: Entry, context: Context, is_span: bool) -> Document:
        concept, node = entry.concept, entry.node
        entities = [relation.entity for relation in entry.relations]
        synonyms = [text.value for text in (*concept.synonyms, *concept.hidden)]
        names = [name for entity in entities for name in (entity.label, *entity.variants)]
        notes = [note.text for note in concept.notes if note.text]
        labels = self._analysed(concept.labels.values())
        synonym_words = self._analysed(synonyms)
        numbers = [number for entity in entities for number in (entity.gnd, entity.ppn) if number]
        others = [period.text for period in concept.periods] + [link.text for link in entry.unresolved]
        notations = [node.notation, *concept.call_numbers[1:], *[number.value for number in concept.numbers]]

        keys = [Key.ID + node.id.lower(), *context.keys, *[Key.DEPRECATED] * node.deprecated]
        keys += number_keys([node.notation, *concept.call_numbers[1:]], concept.numbers)
        if not (years := self.years(concept.periods)):
            keys += context.year_keys
        for label, analysed in zip(concept.labels.values(), labels, strict=True):
            keys += label_keys(label, analysed)
        keys += [Key.SYNONYM + stem_key(synonym) for synonym in synonym_words]
        return {
            "id": node.id,
            "kind": "record",
            "uri": self._uris.record(node),
            "scheme": list(node.schemes) if node.more_schemes else node.scheme,
            "type": concept.type,
            "notation": node.notation,
            "label": node.label,
            "synonyms": [label for label in concept.labels.values() if label != node.label] + synonyms,
            "names": names,
            "notes": notes,
            "ancestors": context.labels,
            "branch": [*context.above.ids, node.id, *([MARK + node.id] if is_span else ())],
            "entity": list(dict.fromkeys([entity.id for entity in entities if entity.id])),
            "use": concept.uses,
            **years,
            "slots": [*context.above.slots, *node.slots],
            "top_slots": [*context.above.top_slots, node.slots[0]] if node.top else context.above.top_slots,
            "rank": node.rank,
            "label_order": label_key(concept.sort_label or node.label)[:80],
            "place": place(node.rank),
            "prior": prior(node.label, len(context.above.ids)),
            "terms_keys": keys,
            "terms_label": tokens(labels) + closed_tokens(concept.labels.values()),
            "terms_synonym": tokens([*synonym_words, *map(words, notations)]) + closed_tokens(synonyms),
            "terms_name": tokens([*self._analysed(names), *map(words, numbers)]) + closed_tokens(names)
            if names
            else "",
            "terms_context": context.tokens,
            "terms_note": tokens([*self._analysed(notes), *map(words, others)], with_tails=False)
            + closed_tokens(notes),
        }

    def years(self, periods: list[Period]) -> Document:
        return self._years.fields(periods)

    def _analysed(self, texts: Iterable[str]) -> list[list[Word]]:
        analysed = []
        for written in map(split, texts):
            for word in written:
                self.written_words[word] += 1
            analysed.append(list(map(analyse, written)))
        return analysed


def prior(label: str, depth: int) -> int:
    """Of equal matches, the shorter label wins, and then the one nearer the top."""
    return MAX_PRIOR - min(len(label), 63) * 8 - min(depth, 7)


def place(rank: int, title: int = 0) -> int:
    """Orders records as the tree does, each followed by its titles, which count from 1."""
    return rank << 28 | title
