"""What a query means beyond its words: operators, a question, a period."""

from dataclasses import dataclass, replace

from indexer.search.analysis import WORD, words
from publisher.reading.search.engine import All, Best, Clause, Scored, Tokens
from publisher.reading.search.gnd_numbers import with_bare_numbers
from publisher.reading.search.lexicon import Lexicon
from publisher.reading.search.operators import OPERATORS, alternatives
from publisher.reading.search.parts import is_stop_word
from publisher.reading.search.periods import QueryPeriod, find_period
from publisher.reading.search.plan import by_words, in_order, phrase_clause, plan, whole_names
from publisher.reading.search.questions import without_asking
from publisher.reading.search.syntax import ParsedQuery, parse, without_excluded

MAX_WORDS = 40
_NAME_OF_A_BRANCH = 2000  # below every name that the whole query is
_MOST_WORDS_READ_TWICE = 16
_MOST_YEARS_IN_LABELS = 100
_OWN_YEARS = 26  # more than a label gains, over an ancestor, by beginning with the other word


@dataclass(frozen=True)
class Branch:
    whole: ParsedQuery
    rest: ParsedQuery  # without the period
    period: QueryPeriod | None


@dataclass(frozen=True)
class Meaning:
    literal: ParsedQuery
    typed: ParsedQuery  # with only the words that are searched for
    branches: list[Branch]  # a hit matches one; there are none if the query is just words

    @property
    def periods(self) -> list[QueryPeriod]:
        return list(dict.fromkeys(branch.period for branch in self.branches if branch.period))

    @property
    def topic(self) -> str:
        """What is asked for as plain text, without operators, exclusions, periods and the words that only ask."""
        texts = [branch.rest.text for branch in self.branches] or [self.literal.text]
        pieces = (piece.strip('"„“”»«*()') for text in dict.fromkeys(texts) for piece in without_excluded(text).split())
        return " ".join(piece for piece in pieces if piece and piece not in OPERATORS)

    def dates(self) -> list[Clause]:
        """The filter that holds for every branch."""
        is_dated = self.branches and all(branch.period for branch in self.branches)
        ways = [way for each in self.periods for way in (each.own_dates(), each.dates_above())]
        return [Best(ways)] if is_dated else []

    def clause(self, lexicon: Lexicon, typing: bool) -> Clause | None:
        if not self.branches:
            return plan(self.literal, lexicon, typing)
        length = len(words(" ".join(branch.whole.text for branch in self.branches)))
        is_short = length <= _MOST_WORDS_READ_TWICE
        size = length * (2 if self.periods else 1)
        clauses = whole_names(self.literal, with_parent=is_short)
        for branch in self.branches:
            whole, period = branch.whole, branch.period
            if is_short and whole.text != self.literal.text:
                clauses.append(Scored(_NAME_OF_A_BRANCH, Best(whole_names(whole))))
            if is_short or not period:
                as_words = by_words(whole, lexicon, typing and branch is self.branches[-1], size)
                # As loose words, `nach 1900` would need no `nach`, and 3.12.1935 would find 12.3.1935.
                is_exact = period and (period.has_days or period.century or None in (period.first, period.last))
                filters = [phrase_clause(words(period.wording))] if period and is_exact else []
                clauses.append(All([as_words], filters=filters, excluded=[period.only_as_a_bound()] if period else []))
            if period:
                rest, own = by_words(branch.rest, lexicon, False, size), _in_period(period)
                gains = [Scored(_OWN_YEARS, own), Scored(2, in_order("terms_label", words(period.wording)))]
                clauses.append(All([rest], gains, filters=[Best([own, period.dates_above()])]))
        return Best(clauses)


def understand(text: str, with_periods: bool = True) -> Meaning:
    """Words past the limit count only towards a match of the whole label."""
    beyond = list(WORD.finditer(text))[MAX_WORDS:]
    head = text[: beyond[0].start()].strip() if beyond else text
    literal = replace(parse(head), text=text)
    asked = without_asking(with_bare_numbers(head))
    texts = alternatives(asked, MAX_WORDS) or [asked]
    branches = [_branch(each, with_periods and at < 8) for at, each in enumerate(texts)]
    for at, branch in enumerate(branches[1:], 1):
        # `Briefe 1935 OR 1950` asks for letters of both years.
        if branches[at - 1].period and branch.period and not (branch.rest.in_order or branch.rest.beginnings):
            branches[at] = _branch(f"{branches[at - 1].rest.text} {branch.whole.text}", with_periods)
    named = [branch for branch in branches[:2] if branch.period and branch.period.may_be_a_name]
    branches += [_branch(branch.whole.text, with_periods, with_names=False) for branch in named]
    if texts == [head] and not branches[0].period:
        return Meaning(literal, literal, [])
    searched = [branch.rest for branch in branches]
    wanted = {word for each in searched for word in each.in_order}
    kept = [at for at, word in enumerate(literal.words) if word in wanted and literal.written(at) not in OPERATORS]
    typed = ParsedQuery(
        text,
        [literal.words[at] for at in kept],
        [literal.spans[at] for at in kept],
        [phrase for each in searched for phrase in each.phrases],
        [beginning for each in searched for beginning in each.beginnings],
        [each for each in searched[0].excluded if all(each in other.excluded for other in searched)],
        list(dict.fromkeys(word for each in searched for word in each.in_order)),
    )
    return Meaning(literal, typed, branches)


def _branch(text: str, with_periods: bool, with_names: bool = True) -> Branch:
    whole = parse(text)
    if not (found := find_period(text, with_names) if with_periods else None):
        return Branch(whole, whole, None)
    rest = parse(found[1])
    if all(map(is_stop_word, rest.words)):
        rest = replace(rest, words=[], spans=[], in_order=[word for phrase in rest.phrases for word in phrase])
    return Branch(whole, rest, found[0])


def _in_period(period: QueryPeriod) -> Clause:
    names = ("Jh", "Jahrhundert", "Jahrhunderts") if period.century else ()
    clauses = [phrase_clause(words(f"{period.century} {name}")) for name in names]
    for first, last in [] if period.has_days else [span.years for span in period.spans]:
        if first is not None and last is not None and last - first < _MOST_YEARS_IN_LABELS:
            years = [str(year) for year in range(max(first, 1000), last + 1)]
            clauses += [Tokens("terms_label", years)] if years else []
    return Best([period.own_dates(), *clauses])
