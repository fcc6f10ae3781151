"""Hitting sets by clingo and by HiGHS, against a search over all subsets."""

import random
from itertools import combinations

import pytest

from dllite_asp.search.hitting_sets import HittingSets
from dllite_asp.search.integer_program import tighten
from dllite_asp.search.scale import Scale, total_at_least
from tests.conftest import split_seeds

ITEMS = range(10)


@split_seeds(40)
def test_the_bounds_are_true_at_every_step_and_meet(seed):
    dice = random.Random(seed)
    heaviest = dice.choice([1, 9, 10**6, 2**31 - 1])
    levels = dice.choice([[0], [0, 0, 1], [-1, 0, 1]])
    costs = [((dice.choice(levels), dice.randint(1, heaviest)),) for _ in ITEMS]
    scale, conflicts = Scale(costs), []
    sets = HittingSets(scale, must_keep=frozenset([0]))

    def by_level(items):
        return [sum(w for i in items for at, w in costs[i] if at == level) for level in (1, 0, -1)]

    def hits(items):
        return 0 not in items and all(not conflict.isdisjoint(items) for conflict in conflicts)

    def assert_true_bounds():
        assert hits(sets.best) and not any(hits(sets.best - {item}) for item in sets.best)
        assert sets.lower <= scale.of(least)

    for _ in range(2):
        conflicts += (frozenset(dice.sample(ITEMS, dice.choice([2, 2, 3]))) for _ in range(9))
        subsets = (each for size in ITEMS for each in combinations(ITEMS, size))
        least = min(filter(hits, subsets), key=by_level)
        sets.add(conflicts)
        assert_true_bounds()
        sets.improve(assert_true_bounds)
        assert sets.proven and by_level(sets.best) == by_level(least)


@pytest.mark.parametrize(
    ("lower", "upper", "total"), [((3, 10), (4, 0), 3), ((4, 2), (4, 5), 6), ((4, 5), (4, 5), 9)]
)
def test_a_bound_says_nothing_below_a_level_on_which_it_is_not_tight(lower, upper, total):
    assert total_at_least(lower, upper) == total


@pytest.mark.parametrize("heaviest", [10**6, 10**9])
def test_highs_does_not_lose_a_finished_proof_among_fine_weights(heaviest):
    dice, reports = random.Random(0), []
    weights = {item: dice.randint(heaviest // 2, heaviest) for item in ITEMS}
    conflicts = [frozenset(pair) for pair in combinations(ITEMS, 2) if dice.random() < 0.5]
    subsets = (each for size in ITEMS for each in combinations(ITEMS, size))
    hitting = (each for each in subsets if all(c.intersection(each) for c in conflicts))
    least = min(sum(map(weights.get, each)) for each in hitting)
    tighten(conflicts, weights, frozenset(ITEMS), lambda _, lower: reports.append(lower))
    assert max(reports) == least
