"""The search document of a record or title. `mappings/search.toml` declares its fields."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

from indexer.linking.hierarchy.order import label_key
from indexer.linking.hierarchy.ranks import place
from indexer.rdf.uris import Uris
from indexer.search.analysis import Word, analyse, split, stem_key, tokens, words
from indexer.search.containers import container_keys
from indexer.search.context import Context, Inherited
from indexer.search.fonds import is_fonds
from indexer.search.hyphens import closed_tokens
from indexer.search.keys import Key, label_keys, number_keys, volume_keys
from indexer.search.readable_fields import readable_fields
from indexer.search.roles import role_fields
from indexer.search.spans import MARK
from indexer.search.texts import note_texts
from indexer.search.volumes import series_name
from indexer.search.years import date_fields, each_year, outside_keys, record_spans
from indexer.shared.ids import split_uri
from indexer.shared.model import Entry, PlacedTitle, Relation, Span, Title
from indexer.shared.model.description import Description

Document = dict[str, Any]

_MAX_PRIOR = 511
_UNDATED = 2**31 - 1


class Documents:
    def __init__(self, uris: Uris) -> None:
        self._uris = uris
        self.written_words: Counter[str] = Counter()
        """How often each word has occurred in names and notes, for the lexicon."""
        self._cached_name_tokens = lru_cache(maxsize=5000)(self._name_tokens)

    def of_record(self, entry: Entry, context: Context, is_span: bool) -> Document:
        concept, node = entry.concept, entry.node
        labels = list(concept.labels.values())
        synonyms = [text.value for text in (*concept.synonyms, *concept.hidden)]
        remarks = [period.text for period in concept.periods] + [link.text for link in entry.unresolved]
        call_numbers = [node.notation, *concept.call_numbers[1:]]
        document = self._describe(
            concept, record_spans(entry), entry.relations, context, labels, call_numbers, remarks, synonyms
        )
        document["terms_keys"] += [Key.DEPRECATED] * node.deprecated
        return document | {
            "kind": "record",
            "uri": self._uris.record(node),
            "scheme": list(node.schemes) if node.more_schemes else node.scheme,
            "type": concept.type,
            "fonds": context.fonds or [node.id] * is_fonds(concept),
            "use": concept.uses,
            "label": node.label,
            "synonyms": [label for label in labels if label != node.label] + synonyms,
            "branch": [*context.above.ids, node.id, *([MARK + node.id] if is_span else ())],
            "slots": [*context.above.slots, *node.slots],
            "top_slots": [*context.above.top_slots, node.slots[0]] if node.top else context.above.top_slots,
            "rank": node.rank,
            "place": place(node.rank),
            "label_order": label_key(concept.sort_label or node.label)[:80],
            "prior": _prior(node.label, context),
            "terms_context": context.tokens,
        }

    def of_title(self, placed: PlacedTitle, relations: list[Relation], inherited: Inherited) -> Document:
        title, context = placed.title, inherited.context
        labels = [title.title] if title.title else []
        return {
            **self._describe(title, title.spans, relations, context, labels, title.call_numbers, [title.dates]),
            **inherited.fields,
            "uri": self._uris.title(title.id),
            "label": title.title,
            "rank": placed.rank,
            "place": place(placed.rank),
            "label_order": label_key((title.sort_label or title.title or inherited.label)[:200])[:80],
            # Of equal matches, any record comes first, and the volumes of a series are equal.
            "prior": _prior(series_name(title.title, inherited.label) or title.title, context) - _MAX_PRIOR - 1,
        }

    def _describe(
        self,
        description: Description,
        spans: list[Span],
        relations: list[Relation],
        context: Context,
        labels: list[str],
        call_numbers: list[str],
        remarks: list[str],
        synonyms: Sequence[str] = (),
    ) -> Document:
        """All but the place in the tree. `relations` have each entity as the whole input knows it.

        `remarks` are found like notes, but their words are not offered as corrections.
        """
        entities = [relation.entity for relation in relations]
        names = [name for entity in entities for name in (entity.label, *entity.variants)]
        entity_numbers = [number for entity in entities for number in (entity.gnd, entity.ppn) if number]
        entity_numbers += [split_uri(uri)[1] for entity in entities for uri in entity.identifiers]
        notes = note_texts(description)
        numbers = [*call_numbers, *[number.value for number in description.numbers]]
        label_words, synonym_words = list(map(self._analysed, labels)), list(map(self._analysed, synonyms))
        remark_words, name_tokens = list(map(words, remarks)), self._name_tokens

        keys = [Key.ID + description.id.lower(), *context.keys, *number_keys(call_numbers, description.numbers)]
        for label, analysed in zip(labels, label_words, strict=True):
            keys += label_keys(label, analysed)
        keys += [Key.SYNONYM + stem_key(synonym) for synonym in synonym_words]
        if boxes := container_keys(description.containers):
            keys += [Key.CONTAINER + key for key in ("", *boxes)]
        if isinstance(description, Title):
            # A title is also found by its statement of responsibility, its volume, and each year that it spans.
            names = list(dict.fromkeys(filter(None, [*names, description.creator])))
            keys += [key for analysed in label_words for key in volume_keys(analysed)]
            remark_words += map(each_year, spans)
            name_tokens = self._cached_name_tokens  # so that an author's many titles do not swamp the lexicon
        with_tails = not isinstance(description, Title)  # no part of a word finds a title's call number
        dates, gap_keys = date_fields(spans)
        linked, role_keys = role_fields(relations, labels[0] if labels else "")
        keys += role_keys + outside_keys(spans, chain(labels, synonyms, names, notes, numbers))
        return {
            "id": description.id,
            "notation": call_numbers[0] if call_numbers else "",
            "names": names,
            "notes": notes,
            "ancestors": context.labels,
            **readable_fields(spans, relations),
            **linked,
            **({"level": " ".join(description.level.split())} if description.level else {}),
            **({"online": "1"} if description.objects else {}),
            "oldest_first": dates["first_day"] if dates else _UNDATED,
            "newest_first": -dates["first_day"] if dates else _UNDATED,
            **dates,
            "terms_keys": keys + (gap_keys if dates else context.year_keys),
            "terms_label": tokens(label_words) + closed_tokens(labels),
            "terms_synonym": tokens([*synonym_words, *map(words, numbers)], with_tails) + closed_tokens(synonyms),
            "terms_name": " ".join([*map(name_tokens, names), tokens(map(words, entity_numbers))]),
            "terms_note": tokens([*map(self._analysed, notes), *remark_words], with_tails=False) + closed_tokens(notes),
        }

    def _name_tokens(self, name: str) -> str:
        return tokens([self._analysed(name)]) + closed_tokens([name])

    def _analysed(self, text: str) -> list[Word]:
        written = split(text)
        for word in filter(str.isalpha, written):
            self.written_words[word] += 1
        return list(map(analyse, written))


def _prior(label: str, context: Context) -> int:
    """Of equal matches, the shorter label wins, and then the one nearer the top."""
    return _MAX_PRIOR - min(len(label), 63) * 8 - min(len(context.above.ids), 7)
