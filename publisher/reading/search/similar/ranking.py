"""Ranks candidates by their own names and by what stands around them."""

from collections import defaultdict
from math import log1p, sqrt
from operator import mul
from typing import NamedTuple

from publisher.reading.search.similar.grams import GramQuery
from publisher.reading.search.similar.profiles import Profile

_SEEDS = 20
_LEAST_OWN, _LEAST_OF_THE_BEST = 0.15, 0.45


class Likeness(NamedTuple):
    profile: Profile
    both_ways: float  # the cosine of the query and the nearest name
    of_name: float  # how much of one name the query has: all, if that name is a broader term
    telling_name: float  # the same, but a long and rare name counts more
    all_names: float  # how often the query is found in all names together


class Signs(NamedTuple):
    """What speaks for a candidate."""

    telling_name: float
    all_names: float
    covered: float  # the share of the query in its names and in the labels of its related records and children
    siblings: float  # how near its siblings are
    child: float  # how near its nearest child is
    related: float  # how near its related records are
    links: float  # how many related records it has
    length: float  # of its label


WORTH = Signs(1.8, 1.2, 3.8, 2.8, 1.1, 1.1, 0.35, -0.8)
"""Fitted to the tuning half of the benchmark's pairs."""


def compare(query: GramQuery, profile: Profile) -> Likeness:
    both_ways = of_name = telling_name = total = 0.0
    for name, mass in profile.names:
        if shared := query.shared_with(name):
            share, total = shared / mass, total + shared
            both_ways, of_name = max(both_ways, shared / sqrt(query.mass * mass)), max(of_name, share)
            telling_name = max(telling_name, share**2 * log1p(shared / query.mass * len(query.own)))
    return Likeness(profile, both_ways, of_name, telling_name, total / query.mass)


def nearest(compared: list[Likeness]) -> list[Likeness]:
    """Those whose neighbours count as similar too."""
    return sorted(compared, key=lambda each: (-each.both_ways, each.profile.rank))[:_SEEDS]


def is_convincing(query: GramQuery, likeness: Likeness) -> bool:
    """Unless one candidate is, the query resembles nothing."""
    is_near = likeness.both_ways >= _LEAST_OF_THE_BEST
    return any(query.has_word_of(name) or (is_near and query.meets(name)) for name, _ in likeness.profile.names)


def signs(query: GramQuery, compared: list[Likeness], seeds: list[Likeness]) -> dict[int, Signs]:
    """By rank, of the candidates that resemble the query or stand beside one that does."""
    child: dict[int, float] = {}
    below: dict[int, float] = defaultdict(float)
    beside: dict[int, float] = defaultdict(float)
    offered = {each.profile.rank for each in compared if each.both_ways >= _LEAST_OWN}
    for seed in reversed(seeds):
        if seed.both_ways >= 2 * _LEAST_OWN:
            offered.update(seed.profile.parents, seed.profile.related)
        for parent in seed.profile.parents:
            child[parent] = seed.both_ways
            below[parent] += seed.both_ways**2 / sqrt(seed.profile.siblings)
    for seed in sorted(compared, key=lambda each: (-each.of_name, each.profile.rank))[:_SEEDS]:
        for rank in seed.profile.related:
            beside[rank] += seed.of_name**4
    return {
        profile.rank: Signs(
            telling_name,
            log1p(all_names),
            query.share_in(profile.around),
            sqrt(sum(below[parent] for parent in profile.parents)),
            child.get(profile.rank, 0),
            sqrt(beside[profile.rank]),
            log1p(len(profile.related)),
            log1p(profile.length),
        )
        for profile, _, _, telling_name, all_names in compared
        if profile.rank in offered
    }


def ranked(by_rank: dict[int, Signs]) -> list[int]:
    return sorted(by_rank, key=lambda rank: (-sum(map(mul, by_rank[rank], WORTH)), rank))
