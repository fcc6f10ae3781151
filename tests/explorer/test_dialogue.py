"""All that the explorer says after each of some random choices, against the reference."""

import random
from dataclasses import replace

import pytest

import dllite_asp as dl
from dllite_asp.explorer.dialogue import Dialogue
from dllite_asp.spaces.space import evolution_of
from tests.cases import both_languages
from tests.conftest import SHARED, needs_shared, seeds, split_seeds
from tests.drawn import Drawn
from tests.evolution.test_editing import written_case
from tests.reference import bold


def do_the_chores(dialogue):
    now = dialogue.now
    while chore := next((each for each in dialogue.chores() if each[0] not in now.done), None):
        chore[2]()
        now.done.add(chore[0])


def outcomes_at(step, drawn):
    return replace(drawn, keep=step.musts.keep, drop=step.musts.drop).outcomes(optimal=False)


def open_in(outcomes):
    return frozenset.union(*outcomes) - frozenset.intersection(*outcomes)


def assert_is_right(dialogue, drawn):
    do_the_chores(dialogue)
    now, case = dialogue.now, drawn.case
    left, dropped = outcomes_at(now, drawn), frozenset(now.change.dropped)
    assert dropped in left and drawn.cost(dropped) == min(map(drawn.cost, left)), drawn
    assert (now.count, now.count.exact, now.prices.cheapest.proven) == (len(left), True, True)
    assert {a: part * len(left) for a, part in now.shares.items()} == bold.shares(left), drawn
    for candidate, other in now.other_ways.items():
        others = [each for each in left if (candidate in each) != (candidate in dropped)]
        assert other.dropped in others if other else not others, drawn
        assert not other or drawn.cost(other.dropped) == min(map(drawn.cost, others)), drawn
    assert bool(now.cards) == (len(left) > 1), drawn
    for card in now.cards:
        assert dropped.intersection(card.conflict) == {card.culprit} <= open_in(left), drawn
        assert not case.acceptable([*case.fixed, *card.conflict]), drawn

    newly = frozenset.intersection(*left)
    if dialogue.steps[1:]:
        before = outcomes_at(dialogue.steps[-2], drawn)
        newly = (open_in(before) | (next(iter(before)) ^ dropped)) - open_in(left)
    forced, total = now.forced
    assert total == len(newly - now.musts.keep - now.musts.drop), drawn
    for each in forced:
        assert each.candidate in newly and each.kept == (each.candidate not in dropped), drawn
        if each.because and not each.kept:
            assert frozenset.union(*left).isdisjoint(each.because), drawn
            assert not case.acceptable([*case.fixed, each.candidate, *each.because]), drawn


@both_languages
@split_seeds(20)
def test_random_choices(seed, dice_class):
    assert_survives_random_choices(Drawn.of(seed, dice_class), random.Random(seed))


@seeds(40)
def test_random_choices_under_whole_axioms_and_no_merging(seed):
    assert_survives_random_choices(Drawn.on(written_case(seed), seed // 4), random.Random(seed))


def assert_survives_random_choices(drawn, dice):
    space = dl.outcomes(drawn.case.kb, drawn.case.new, **drawn.options)
    if not drawn.outcomes(optimal=False):
        with pytest.raises(dl.NoResult):
            Dialogue(evolution_of(space))
        return
    dialogue = Dialogue(evolution_of(space))
    assert_is_right(dialogue, drawn)
    disputed = sorted(set().union(*drawn.case.outcomes), key=str)
    for _ in range(3):
        before, candidate = dialogue.now, dice.choice(disputed)
        keep = dice.choice([True, True, False, False, None])
        try:
            dialogue.undo() if dice.random() < 0.15 else dialogue.decide([candidate], keep)
        except dl.NoResult:
            kept, lost = before.musts.keep - {candidate}, before.musts.drop - {candidate}
            asked = (
                {"keep": kept | {candidate}, "drop": lost}
                if keep
                else {"keep": kept, "drop": lost | {candidate}}
            )
            assert dialogue.now is before and not replace(drawn, **asked).outcomes(False), drawn
        assert_is_right(dialogue, drawn)
    result = frozenset(dialogue.now.change.dropped)
    dialogue.accept()
    assert outcomes_at(dialogue.now, drawn) == {result} == {frozenset(dialogue.now.change.dropped)}


@needs_shared
@pytest.mark.long
def test_a_choice_in_full_owl_leaves_an_unrelated_repair_as_it_was():
    pizza = dl.load(SHARED / "data/real-world/pizza.owl", full_owl=True)
    dialogue = Dialogue(evolution_of(dl.outcomes(pizza, full_owl=True)))
    do_the_chores(dialogue)
    before = set(dialogue.now.change.dropped)
    dialogue.decide(list(dl.parse("∃hasTopping ⊑ Pizza", pizza)), keep=False)
    turned = before ^ set(dialogue.now.change.dropped)
    assert turned and not any("Cheesey" in str(each) for each in turned)
