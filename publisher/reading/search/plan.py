"""Decides what matches a query, and what each kind of match is worth."""

from itertools import islice, product

from indexer.search.analysis import JOINTS, STEM, Word, compact_key, folded_key, literal_key, stem_key, words
from indexer.search.call_numbers import call_key, is_lettered, key_beginning
from indexer.search.context import NEAR
from indexer.search.keys import VOLUME_WORDS, Key, label_start
from publisher.reading.search.engine import All, Best, Clause, Phrase, Scored, Tokens
from publisher.reading.search.lexicon import Lexicon
from publisher.reading.search.parts import is_stop_word
from publisher.reading.search.syntax import ParsedQuery, parse
from publisher.reading.search.word_plan import CONTEXT, TEXT_FIELDS, word_clause

# A match of the whole query with a whole name. These outrank any sum of matching words, and stay under 3,000.
ID, NOTATION, COMPACT_NOTATION, LABEL, FOLDED_LABEL = 2900, 2800, 2700, 2600, 2500
STEMMED_LABEL, JOINED_LABEL, SYNONYM, PARENT_AND_LABEL = 2400, 2350, 2300, 2200
PARENT_AND_VOLUME, NEAR_AND_VOLUME = 2150, 2100
_CALL_NUMBERS = {Key.CALL_NUMBER: 2550, Key.SHORT_CALL_NUMBER: 2475, Key.OTHER_NUMBER: 2275, Key.GAPLESS_NUMBER: 2250}
_RESPELLED_NAME, _MOST_RESPELLINGS = 2225, 64
_NOTATION_BEGINS, _LABEL_BEGINS, _LABEL_IS_COVERED = 21, 5, 6

_LONGEST_SPLIT_QUERY, _MOST_NEAR_WORDS = 16, 8


def plan(typed: ParsedQuery, lexicon: Lexicon, typing: bool = False) -> Clause | None:
    """The clause for a query, or None if it is blank. While `typing`, the last word may be any beginning."""
    if not typed.text.strip():
        return None
    # The label `Kohle` is no whole name for `Kohl`, though `Karte` is one for `Karten`.
    only = typed.words[0] if len(typed.words) == 1 and not typing else None
    is_strict = only and (only.folded == only.stem or only.folded.endswith("er")) and lexicon.has_rivals(only)
    alternatives = whole_names(typed, as_typed=bool(is_strict))
    if typed.words or typed.has_operators:
        alternatives.append(by_words(typed, lexicon, typing))
    if typed.words and not typed.has_operators:
        alternatives += _respelled_names(typed.words, lexicon)
    if not typed.excluded:
        notation = compact_key(typed.text).rstrip("*")
        if notation and (typing or typed.text.endswith("*") or any(map(str.isdigit, notation))):
            alternatives.append(Scored(_NOTATION_BEGINS * len(words(typed.text)) + 1, _notation_begins(typed.text)))
    return Best(alternatives)


def _key(kind: Key, *values: str) -> Tokens:
    return Tokens("terms_keys", [kind + value for value in values])


def _notation_begins(text: str) -> Tokens:
    prefixes = [Key.COMPACT_NOTATION + compact_key(text).rstrip("*")]
    if is_lettered(call_key(text)):
        prefixes += [kind + key_beginning(text.rstrip("*")) for kind in (Key.CALL_NUMBER, Key.SHORT_CALL_NUMBER)]
    return Tokens("terms_keys", prefixes=prefixes)


def _respelled_names(found: list[Word], lexicon: Lexicon) -> list[Clause]:
    choices = [[word.stem, *lexicon.relatives(word).respelled] for word in found]
    names = ["".join(stems) for stems in islice(product(*choices), 1, _MOST_RESPELLINGS)]
    kinds = {Key.STEMMED_LABEL: _RESPELLED_NAME, Key.SYNONYM: _RESPELLED_NAME - 10}
    return [Scored(score, _key(kind, *names)) for kind, score in kinds.items() if names]


def whole_names(typed: ParsedQuery, with_parent: bool = True, as_typed: bool = False) -> list[Clause]:
    """The query as an id, notation or label. A label is found as typed even if it looks like an operator."""
    literal = literal_key(typed.text)
    clauses: list[Clause] = [
        Scored(ID, _key(Key.ID, literal)),
        Scored(NOTATION, _key(Key.NOTATION, literal)),
        Scored(COMPACT_NOTATION, _key(Key.COMPACT_NOTATION, compact_key(typed.text))),
        Scored(LABEL, _key(Key.LABEL, literal)),
    ]
    if len(typed.phrases) == 1 and not (typed.words or typed.beginnings or typed.excluded):
        clauses.append(Scored(COMPACT_NOTATION, _key(Key.NOTATION, literal_key(typed.text.strip()[1:-1]))))
    found = typed.words
    if (number := call_key(typed.text)) and (found or typed.phrases):
        clauses += [Scored(score, _key(kind, number)) for kind, score in _CALL_NUMBERS.items()]
    if with_parent and found and not (typed.beginnings or typed.excluded):  # quotation marks may be a label's own
        clauses += _with_parent(typed.in_order)
    # Without its punctuation, the number 1.15 would be 11.5.
    if typed.has_operators or not any(word.folded.isalpha() for word in found):
        return clauses
    written = [phrase_clause(found)] if as_typed else []
    return [
        *clauses,
        Scored(FOLDED_LABEL, _key(Key.FOLDED_LABEL, folded_key(found))),
        Scored(STEMMED_LABEL, All([_key(Key.STEMMED_LABEL, stem_key(found)), *written])),
        Scored(JOINED_LABEL, _key(Key.FOLDED_LABEL, *_joined(found))),
        Scored(SYNONYM, All([_key(Key.SYNONYM, stem_key(found)), *written])),
    ]


def _with_parent(found: list[Word]) -> list[Clause]:
    """The label of a parent or holder, and the hit's own. `Haushalt Bd. 3` needs only a part of each."""
    if not any(word.folded.isalpha() for word in found):
        return []
    clauses: list[Clause] = []
    for parent, label in _halves(found):
        below = _key(Key.PARENT, stem_key(parent))
        clauses.append(Scored(PARENT_AND_LABEL, All([below, _key(Key.STEMMED_LABEL, stem_key(label))])))
        if len(label) <= VOLUME_WORDS and label[-1].folded.isdigit():
            begins = _key(Key.VOLUME, stem_key(label))
            clauses.append(Scored(PARENT_AND_VOLUME, All([below, begins])))
            near = [Tokens("terms_context", [NEAR + word.stem]) for word in parent if not is_stop_word(word)]
            if 0 < len(near) <= _MOST_NEAR_WORDS:
                clauses.append(Scored(NEAR_AND_VOLUME, All([begins, *near])))
    return clauses


def _joined(found: list[Word]) -> list[str]:
    """The query with a joining sound in one gap: `Wirtschaft Geschichte` is `Wirtschaftsgeschichte`."""
    gaps = range(1, len(found)) if len(found) <= _LONGEST_SPLIT_QUERY else ()
    keys = [folded_key([*found[:at], Word(joint, "", ""), *found[at:]]) for at in gaps for joint in JOINTS]
    return keys or [folded_key(found)]


def _halves(found: list[Word]) -> list[tuple[list[Word], list[Word]]]:
    """Each way to cut the query in two, in both orders."""
    cuts = range(1, len(found))
    return [pair for at in cuts for pair in ((found[:at], found[at:]), (found[at:], found[:at]))]


def by_words(typed: ParsedQuery, lexicon: Lexicon, typing: bool, size: int = 0) -> Clause:
    """`size` counts the words of all readings of the query, if there are several."""
    needed = [word for word in typed.words if not is_stop_word(word)] or typed.words
    unfinished = typed.words[-1] if typing and typed.words else None
    if unfinished and unfinished not in needed:
        needed.append(unfinished)
    needed = list(dict.fromkeys(needed))
    alone = len(needed) + len(typed.phrases) + len(typed.beginnings) == 1
    # One word that only an ancestor has ranks below a note, and is no suggestion at all.
    context = CONTEXT if not alone else 0 if typing else 1
    size = size or len(needed)
    excluded = exclusions(typed, lexicon, size)
    size += len(typed.excluded)
    required = [
        word_clause(word, typed.words, lexicon, size, 1 if word == unfinished else 3, context) for word in needed
    ]
    required += [phrase_clause(phrase) for phrase in typed.phrases]
    required += [_beginning(text) for text in typed.beginnings]
    if not required:
        return Scored(1, All([], excluded=excluded))

    named = [word for phrase in typed.phrases for word in phrase] + typed.words
    optional: list[Clause] = []
    if named:
        begins = Tokens("terms_keys", prefixes=[label_start(folded_key(named))])
        parts = _halves(named) if len(named) <= _LONGEST_SPLIT_QUERY else []
        covered = [stem_key(named), *(stem_key(label) for _, label in parts)]
        optional = [Scored(_LABEL_BEGINS, begins), Scored(_LABEL_IS_COVERED, _key(Key.STEMMED_LABEL, *covered))]
    each_word = All(required, optional, excluded)
    if alone or typed.has_operators:
        return each_word
    # Any direct match outranks one through ancestors alone. Only notes are worth less, word for word.
    in_notes = All([Tokens("terms_note", [STEM + word.stem]) for word in needed])
    return Best([each_word, Scored(CONTEXT * len(needed) + 1, in_notes)])


def in_order(field: str, phrase: list[Word]) -> Clause:
    folded = [word.folded for word in phrase]
    return Phrase(field, folded) if len(folded) > 1 else Tokens(field, folded)


def phrase_clause(phrase: list[Word]) -> Clause:
    return Best([Scored(worth * len(phrase), in_order(field, phrase)) for field, worth in TEXT_FIELDS.items()])


def _beginning(text: str) -> Clause:
    """`text*`: the beginning of a notation or, unless it ends in a number, of a word."""
    clauses: list[Clause] = [Scored(_NOTATION_BEGINS, _notation_begins(text))]
    *before, last = words(text)
    if not (before and last.folded.isdigit()) and not text.endswith((".", "/")):
        for field, worth in TEXT_FIELDS.items():
            if field != "terms_synonym" or not last.folded.isdigit():  # a notation's numbers are in that field
                parts = [Tokens(field, [word.folded]) for word in before] + [Tokens(field, prefixes=[last.folded])]
                clauses.append(Scored(worth, All(parts)))
    return Best(clauses)


def exclusions(typed: ParsedQuery, lexicon: Lexicon, size: int = 0) -> list[Clause]:
    """All that each excluded word would find. `size` counts the other words, as in `by_words`."""
    size += sum(len(words(text)) for text in typed.excluded)
    clauses = []
    for each in map(parse, typed.excluded):
        clauses.append(by_words(each, lexicon, False, size))
        if size <= _LONGEST_SPLIT_QUERY // 2:
            clauses += whole_names(each, with_parent=False)
    return clauses
