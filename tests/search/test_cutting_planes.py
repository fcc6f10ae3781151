"""The cutting planes by themselves, against the reference. No test here waits for a clock."""

import pickle
from contextlib import suppress
from itertools import count

import pytest

import dllite_asp as dl
from dllite_asp import clock
from dllite_asp.evolution.cheapest import for_the_optimum
from dllite_asp.search import implying, optimum
from dllite_asp.search.cutting import branching
from dllite_asp.spaces.space import evolution_of
from tests.cases import both_languages
from tests.conftest import seeds, split_seeds
from tests.drawn import LEVELS, Drawn
from tests.entangled import Entangled
from tests.evolution.test_bold import assert_is_a_result
from tests.evolution.test_limited import drawn_for


def steps_of(problem, options, monkeypatch, *, stop_every=None):
    """Yield a lower bound by level, and an outcome, whenever the search has news."""
    evolution = for_the_optimum(evolution_of(dl.outcomes(problem.kb, problem.new, **options)))
    planes = optimum.cutting_planes(evolution.whole(evolution.by_cost), evolution.valuation)
    steps, ticks = [], count(1)

    def tell():
        lower = dict(zip(planes.known.levels, planes.lower, strict=True))
        in_units = [round(evolution.valuation.in_units(lower.get(n, 0)), 6) for n in LEVELS]
        steps.append((in_units, frozenset(planes.dropped)))

    def check_time():
        # The turns grow, as they do in a search.
        nonlocal stop_every
        if next(ticks) % stop_every == 0:
            stop_every += 1 + stop_every // 4
            raise dl.TimedOut

    with monkeypatch.context() as patch:
        if stop_every:
            patch.setattr(clock, "check_time", check_time)
        while planes.lower < planes.upper:
            with suppress(dl.TimedOut):
                planes.improve(tell)
            tell()
    tell()
    return steps


def assert_closes_in(steps, cost, least):
    lower, upper = [each for each, _ in steps], [cost(dropped) for _, dropped in steps]
    assert lower == sorted(lower) and upper == sorted(upper, reverse=True)
    assert lower[-1] == upper[-1] == least


@both_languages
@split_seeds(300)
def test_each_step_has_an_outcome_and_a_true_bound(seed, dice_class, monkeypatch):
    drawn = Drawn.of(seed, dice_class, demands=False)
    steps = steps_of(drawn.case, drawn.options, monkeypatch)
    outcomes = drawn.outcomes(optimal=False)
    assert {dropped for _, dropped in steps} <= outcomes, drawn
    assert_closes_in(steps, drawn.cost, min(map(drawn.cost, outcomes)))


@pytest.mark.parametrize("cutting", [True, False])
@seeds(240)
def test_cuts_and_branches_close_the_gap_across_interruptions(seed, cutting, monkeypatch):
    if not cutting:
        monkeypatch.setattr(branching, "zero_half_cuts", lambda _: [])
    problem = Entangled.of(seed)
    steps = steps_of(problem, problem.options, monkeypatch, stop_every=seed % 4)
    assert {frozenset(map(str, dropped)) for _, dropped in steps} <= problem.outcomes
    assert_closes_in(steps, problem.cost, problem.least)


@both_languages
@seeds(200)
def test_an_optimum_among_implied_axioms_is_explained(seed, dice_class, monkeypatch):
    monkeypatch.setattr(implying, "_MOST_RULES_FOR_CLINGO", -1)
    drawn = drawn_for(seed, dice_class)
    case, best = drawn.case, dl.evolve(drawn.case.kb, drawn.case.new, optimal=True, **drawn.options)
    assert best.optimal and frozenset(best.dropped) in drawn.outcomes(optimal=True), drawn
    assert_is_a_result(case, best)
    assert best._delta.has_others() == (len(drawn.outcomes(optimal=False)) > 1), drawn
    best = pickle.loads(pickle.dumps(best)) if seed % 2 else best
    for culprit in best.dropped:
        conflict = set(best.why(culprit))
        assert conflict.intersection(best.dropped) == {culprit}, drawn
        assert conflict <= case.candidates | case.fixed and not case.acceptable(list(conflict)), (
            drawn
        )
        assert all(case.acceptable(list(conflict - {each})) for each in conflict), drawn


def test_what_cannot_be_kept_among_implied_axioms_is_no_outcome(monkeypatch):
    monkeypatch.setattr(implying, "_MOST_RULES_FOR_CLINGO", -1)
    kb = dl.parse("A ⊑ B\nB ⊑ ¬C")
    with pytest.raises(dl.NoResult, match="No outcome is as it was asked"):
        dl.evolve(kb, "A ⊑ C", optimal=True, keep="A ⊑ ¬C")
    kept = dl.evolve(kb, "D ⊑ A\nD ⊑ E\nE ⊑ B\nA ⊑ F", optimal=True, keep="A ⊑ ¬C")
    assert kept.optimal and not kept.dropped


@pytest.mark.parametrize("rules", [None, ':- dropped("A ⊑ ∃p10"), kept("A ⊑ ∃p10").'])
def test_a_cost_beyond_32_bits_does_not_wrap(rules):
    problem = Entangled.of(35)
    best = dl.evolve(problem.kb, problem.new, optimal=True, rules=rules, **problem.options)
    assert (
        best.optimal and problem.cost(best.dropped) == problem.least and best.cost > 2**31 / 10**6
    )


@seeds(60)
def test_clingo_hands_over_to_the_cutting_planes(seed, monkeypatch):
    monkeypatch.setattr(optimum._Paths, "_try", lambda *_: None)
    problem = Entangled.of(3 * seed + 1)
    best = dl.evolve(problem.kb, problem.new, optimal=True, **problem.options)
    assert best.optimal and problem.cost(best.dropped) == problem.least
