from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from indexer.linking.hierarchy.ranks import spread


def rises(numbers):
    return all(one < other for one, other in pairwise(numbers))


@given(st.lists(st.integers(0, 45), max_size=39))
def test_numbers_rise_within_their_bounds_however_little_room_there_is(earlier):
    numbers = spread(earlier, 1, 41)
    assert len(numbers) == len(earlier) and rises([1, *numbers, 41])


@given(st.lists(st.integers(0, 9).map(lambda number: number * 100), max_size=8))
def test_as_many_numbers_stay_as_are_in_order(earlier):
    most = max(size for size in range(9) for run in combinations(earlier, size) if rises([0, *run]))
    assert sum(old == new for old, new in zip(earlier, spread(earlier, 0, 1000), strict=True)) == most


def test_a_full_gap_moves_only_its_neighbours():
    numbers = before = spread([0] * 1000, 0, 2**24)
    for _ in range(100):
        numbers = spread([*numbers[:500], 0, *numbers[500:]], 0, 2**24)
    assert rises(numbers) and len(set(before) - set(numbers)) <= 4
