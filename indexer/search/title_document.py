"""The search document of a title."""

from functools import lru_cache

from indexer.linking.hierarchy.order import label_key
from indexer.rdf.uris import Uris
from indexer.search.analysis import Word, analyse, split, stem_key, tokens, words
from indexer.search.context import Inherited
from indexer.search.document import MAX_PRIOR, Document, Documents, place, prior
from indexer.search.hyphens import closed_tokens
from indexer.search.keys import Key, label_keys, number_keys
from indexer.shared.model import Period, PlacedTitle, Relation, Title

VOLUME_WORDS = 3
"""A volume is named by a number within so many words: `Bd. 3`, `Teil II, 4`, `1953`."""

_LONGEST_SPELLED_SPAN = 25


class TitleDocuments:
    def __init__(self, uris: Uris, records: Documents) -> None:
        self._uris, self._records = uris, records
        self._name_tokens = lru_cache(maxsize=5000)(lambda name: tokens([self._analysed(name)]) + closed_tokens([name]))

    def document(self, placed: PlacedTitle, relations: list[Relation], inherited: Inherited) -> Document:
        """`relations` are the title's, with each entity as the whole input knows it."""
        title, entities = placed.title, [relation.entity for relation in relations]
        names = [name for entity in entities for name in (entity.label, *entity.variants)]
        names = list(dict.fromkeys(filter(None, [*names, title.creator])))
        entity_numbers = [number for entity in entities for number in (entity.gnd, entity.ppn) if number]
        notes = [note.text for note in title.notes if note.text]
        numbers = [*title.call_numbers, *[number.value for number in title.numbers]]
        label, periods = self._analysed(title.title), _periods(title)
        keys = [Key.ID + title.id.lower(), *inherited.keys, *number_keys(title.call_numbers, title.numbers)]
        if title.title:
            keys += label_keys(title.title, label) + _volume_keys(label)
        if not (years := self._records.years(periods)):
            keys += inherited.year_keys
        sorted_as = title.sort_label or title.title or inherited.label
        dates = [words(title.dates), *map(_each_year, periods)]
        return {
            **inherited.fields,
            "id": title.id,
            "uri": self._uris.title(title.id),
            "notation": title.call_number,
            "label": title.title,
            "names": names,
            "notes": notes,
            "entity": list(dict.fromkeys([entity.id for entity in entities if entity.id])),
            **years,
            "rank": placed.rank,
            "place": place(placed.holders[0], placed.position + 1),
            "label_order": label_key(sorted_as[:200])[:80],
            "prior": prior(title.title, inherited.depth) - MAX_PRIOR - 1,  # of equal matches, any record comes first
            "terms_keys": keys,
            "terms_label": tokens([label]) + closed_tokens([title.title]),
            "terms_synonym": tokens(map(words, numbers), with_tails=False),
            "terms_name": " ".join([*map(self._name_tokens, names), tokens(map(words, entity_numbers))]),
            "terms_note": tokens([*map(self._analysed, notes), *dates], with_tails=False) + closed_tokens(notes),
        }

    def _analysed(self, text: str) -> list[Word]:
        written = split(text)
        self._records.written_words.update(filter(str.isalpha, written))
        return list(map(analyse, written))


def _periods(title: Title) -> list[Period]:
    if title.periods or not (len(title.year) == 4 and title.year.isdecimal()):
        return title.periods
    return [Period(title.year, int(title.year), int(title.year))]


def _each_year(period: Period) -> list[Word]:
    """A file of 1950 to 1955 is found by 1953. Of a long span, only the ends say anything."""
    if period.first is None:
        return []
    first, last = period.first, period.first if period.last is None else period.last
    years = range(first, last + 1) if last - first <= _LONGEST_SPELLED_SPAN else (first, last)
    return [analyse(str(year)) for year in years if year > 0]


def _volume_keys(label: list[Word]) -> list[str]:
    """`Bd. 3: Verfahren` is also `Bd. 3`."""
    ends = [at + 1 for at, word in enumerate(label[:VOLUME_WORDS]) if word.folded.isdigit()]
    return [Key.VOLUME + stem_key(label[:end]) for end in ends[:1]]
