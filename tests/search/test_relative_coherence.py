"""Repairs beside a protected part that has empty names, against a search over all subsets."""

import dllite_asp as dl
from tests.cases import base_of, both_languages
from tests.conftest import spelt, split_seeds
from tests.reference import bold, chase


def empty_in(assertions):
    return chase.empty_names(chase.tbox_of(assertions))


@both_languages
@split_seeds(30)
def test_only_what_the_protected_part_leaves_empty_may_be_so(seed, dice_class):
    dice = dice_class(seed)
    while not empty_in(protected := dice.kb(chase.consistent, axioms=(2, 5), facts=(0, 1))):
        pass
    makers = [dice.axiom] * dice.randint(2, 5) + [dice.fact] * dice.randint(0, 2)
    free = set(dice.grown([], makers, bool, beside=protected)) - set(protected)

    def acceptable(some):
        whole = [*protected, *some]
        return chase.consistent(whole) and set(empty_in(whole)) <= set(empty_in(protected))

    expected = bold.maximal_subsets(free, acceptable)
    options = {"protect": ["none", base_of(protected)], "require": "relative-coherence"}
    space = dl.outcomes(base_of(list(free)), **options)
    assert sorted(spelt(each.dropped) for each in space) == sorted(map(spelt, expected))
    change = dl.repair(base_of(list(free)), **options)
    assert change.cost == min(map(len, expected))
    assert set(change.kb) == {*protected, *free} - set(change.dropped)
