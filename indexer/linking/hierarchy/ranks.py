"""Numbers that rise in the order of the tree, and are no positions: they have gaps, and outlast an edition.

A new record or title takes a number from a gap, so that what an edition stores of the others stays as it is.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from indexer.shared.model import Node, Scheme

LIST_BITS = 28
"""A title's rank, and the row of a child, are the number of its list followed by so many bits."""
SCHEMES_END, RECORDS_END, TITLES_START = 2**20, 2**34, 2**62
SLOTS_END = 2**52  # the search engines count slots as floating-point numbers

_NEW_GAP = 64


class EarlierRanks(NamedTuple):
    """What the live edition has numbered."""

    schemes: Iterable[Scheme] = ()
    nodes: Iterable[Node] = ()
    titles: Iterable[tuple[str, int]] = ()  # id and rank


def place(rank: int) -> int:
    """Orders records as the tree does, each followed by its titles. By rank, all records come first."""
    return rank - TITLES_START if rank >= TITLES_START else rank << LIST_BITS


def spread(earlier: Sequence[int], low: int, high: int) -> list[int]:
    """Rising numbers between `low` and `high`, as many as possible of them as in `earlier`, where 0 is none.

    Where a gap is too small, its neighbours move apart.
    """
    numbers = [low, *earlier, high]
    kept = [0, *_longest_rising_run(numbers), len(numbers) - 1]

    def gap(first: int, last: int) -> int:
        return (numbers[kept[last]] - numbers[kept[first]]) // (kept[last] - kept[first])

    last, final = 0, len(kept) - 1
    while last < final:
        first, last, needed = last, last + 1, 1
        while (step := gap(first, last)) < needed and last - first < final:
            first, last, needed = max(first - 1, 0), min(last + 1, final), _NEW_GAP
        start, count = numbers[kept[first]], kept[last] - kept[first]
        numbers[kept[first] : kept[last]] = range(start, start + count * step, step)
    return numbers[1:-1]


def _longest_rising_run(numbers: list[int]) -> list[int]:
    """The indexes of the most numbers that are in order, and lie between the first and the last."""
    ends: list[int] = []  # by length, the index at which the run with the lowest end ends
    before = [0] * len(numbers)
    for index, number in enumerate(numbers):
        if numbers[0] < number < numbers[-1]:
            is_longest = not ends or numbers[ends[-1]] < number
            length = len(ends) if is_longest else bisect_left(ends, number, key=numbers.__getitem__)
            before[index] = ends[length - 1] if length else 0
            ends[length : length + 1] = [index]
    run = ends[-1:]
    while run and before[run[-1]]:
        run.append(before[run[-1]])
    return run[::-1]
