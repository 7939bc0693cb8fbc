"""Where one word of a query may match, and what each place is worth."""

from collections.abc import Iterable

from indexer.search.analysis import STEM, TAIL, Word, analyse
from indexer.search.context import WITH_OTHERS
from indexer.search.hyphens import closed_up
from indexer.search.orthography import modern
from publisher.reading.search.engine import All, Best, Clause, Phrase, Scored, Tokens
from publisher.reading.search.lexicon import Lexicon
from publisher.reading.search.parts import part_tokens

# As a whole word in any inflection, and as a part of a word or in another spelling.
OWN_FIELDS = {"terms_label": (20, 16), "terms_synonym": (12, 10), "terms_name": (8, 7)}
_BOTH_HALVES, CONTEXT, NOTE, _PART_IN_NOTE = 6, 4, 3, 2
TEXT_FIELDS = {field: as_word for field, (as_word, _) in OWN_FIELDS.items()} | {"terms_note": NOTE}
_AMONG_RIVALS = 29  # lifts a note above a label, with all that the label gains by being just that word
# A small Elasticsearch node takes 1,024 clauses, so a longer query does without what needs many.
_LONGEST_WITH_HALVES, _LONGEST_WITH_GAPS = 14, 8
_LONGEST_RUN, _SHORT_WORD = 3, 4


def word_clause(word: Word, query: list[Word], lexicon: Lexicon, size: int, shortest: int, context: int) -> Clause:
    """`size` counts the words of all readings of the query, and `context` is what an ancestor's label is worth."""
    whole = [STEM + word.stem]
    exact, prefixes = part_tokens(word, shortest)
    relatives = lexicon.relatives(word)
    closed, closed_beginnings = _with_neighbours(word, query, lexicon)
    same = _stems(relatives.respelled) + closed
    beginnings = prefixes + (closed_beginnings[:2] if size <= _LONGEST_WITH_GAPS else [])
    as_parts = exact + same + _stems(relatives.unindexed)
    clauses: list[Clause] = []
    for field, (as_word, as_part) in OWN_FIELDS.items():
        clauses.append(Scored(as_word, Tokens(field, whole)))
        if relatives.respelled and size <= _LONGEST_WITH_HALVES:
            clauses.append(Scored(as_part + 1, Tokens(field, _stems(relatives.respelled))))
        if as_parts or beginnings:
            clauses.append(Scored(as_part, Tokens(field, as_parts, beginnings)))
    if size <= _LONGEST_WITH_GAPS and shortest > 1:
        clauses += _as_typed(word, lexicon)
    if size <= _LONGEST_WITH_HALVES and (halves := lexicon.split(word)):
        clauses.append(Scored(_BOTH_HALVES, Best([All([_in_names(head), _in_names(tail)]) for head, tail in halves])))
    if size <= _LONGEST_WITH_GAPS:
        for parts in lexicon.compound_parts(word):
            clauses += [Scored(as_part, Phrase(field, parts)) for field, (_, as_part) in OWN_FIELDS.items()]
            clauses.append(Scored(_PART_IN_NOTE, Phrase("terms_note", parts)))
    inside = same + _stems(relatives.containing)
    if context == CONTEXT:
        starts = [STEM + start for start in prefixes[:1]]
        clauses.append(Scored(context, Tokens("terms_context", [*whole, whole[0] + WITH_OTHERS, *inside], starts)))
    elif context:
        clauses.append(Scored(context, Tokens("terms_context", whole + inside)))
    clauses.append(Scored(NOTE, Tokens("terms_note", whole + same, prefixes[:1])))
    if relatives.containing:
        clauses.append(Scored(_PART_IN_NOTE, Tokens("terms_note", inside)))
    return Best(clauses)


def _as_typed(word: Word, lexicon: Lexicon) -> list[Clause]:
    """The typed form wins in its field. If its stem is that of other words too, it wins in any field."""
    if lexicon.has_rivals(word):
        forms = [word.folded, word.folded + "s"]
        return [Scored(worth + _AMONG_RIVALS, Tokens(field, forms)) for field, worth in TEXT_FIELDS.items()]
    fields = OWN_FIELDS if word.folded.isalpha() else {}
    return [Scored(as_word + 1, Tokens(field, [word.folded])) for field, (as_word, _) in fields.items()]


def _stems(stems: Iterable[str]) -> list[str]:
    return [STEM + stem for stem in stems]


def _with_neighbours(word: Word, query: list[Word], lexicon: Lexicon) -> tuple[list[str], list[str]]:
    """Tokens and beginnings for the word closed up with those beside it: `Öl Preis` may be `Ölpreis`."""
    at = query.index(word)
    starts = range(max(0, at - _LONGEST_RUN + 1), at + 1)
    runs = [query[start:end] for start in starts for end in range(max(at, start + 1) + 1, start + _LONGEST_RUN + 1)]
    tokens, beginnings = [], []
    for run in runs:
        # Without their punctuation, the numbers 1.15 would be 11.5.
        if len(run) > 1 and sum(each.folded.isdigit() for each in run) < 2:
            closed = closed_up(run)
            tokens += [STEM + closed.stem, STEM + analyse(modern(closed.folded)).stem, TAIL + closed.folded]
            if min(len(each.folded) for each in run) == 1:  # Hawai'i, whose mark may be a letter in the label
                tokens += _stems(lexicon.relatives(closed).respelled)
            if len(run) == 2 and closed.folded.isalpha() and min(len(each.stem) for each in run) <= _SHORT_WORD:
                beginnings += [closed.stem] if len(closed.stem) > len(run[0].folded) + 2 else []
    return list(dict.fromkeys(tokens)), list(dict.fromkeys(beginnings))


def _in_names(word: Word) -> Clause:
    exact, prefixes = part_tokens(word)
    return Best([Tokens(field, [STEM + word.stem, *exact], prefixes) for field in ("terms_label", "terms_synonym")])
