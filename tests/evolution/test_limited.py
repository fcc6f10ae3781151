"""What a time limit gives: it starts from the default outcome, and all that it says is true.

No test here waits for a clock. A search that would run out of time is made to say so at once.
"""

import pickle
import random

import pytest

import dllite_asp as dl
from dllite_asp import clock
from dllite_asp.cli.run import Run
from dllite_asp.evolution import limited
from dllite_asp.explorer.dialogue import Dialogue
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.oracle import DlLite
from dllite_asp.spaces.space import evolution_of
from tests.cases import both_languages, has_few_outcomes
from tests.conftest import EXAMPLES, dllite, dllite_json, seeds, spelt, split_seeds
from tests.drawn import Drawn
from tests.evolution.test_bold import assert_is_a_result

WIVES = EXAMPLES / "wives.dl", "--add", "Priest <= not Subsidised"
AMPLE = 600


def drops_a_derived_axiom(case):
    free = case.options["basis"] == "closure" and case.options["protect"] != "tbox"
    return free and has_few_outcomes(case) and any(case.outcomes)


@pytest.fixture
def dense(monkeypatch):
    monkeypatch.setattr(Problem, "rules_to_ground", property(lambda p: 10**12 * p.derives_axioms))


def out_of_time(*_, **__):
    raise dl.TimedOut


def drawn_for(seed, dice_class):
    return Drawn.of(seed, dice_class, demands=False, suits=drops_a_derived_axiom)


@both_languages
@split_seeds(60)
def test_a_dense_optimum_and_widtio_are_true_as_far_as_they_go(seed, dice_class, dense):
    drawn = drawn_for(seed, dice_class)
    case, outcomes = drawn.case, drawn.outcomes(optimal=False)
    default = dl.evolve(case.kb, case.new, **drawn.options)
    best = dl.evolve(case.kb, case.new, optimal=True, timeout=AMPLE, **drawn.options)
    least = min(map(drawn.cost, outcomes))
    assert frozenset(best.dropped) in outcomes and best.timed_out != best.optimal, drawn
    assert drawn.cost(best.dropped) <= drawn.cost(default.dropped), drawn
    assert best.lower_bound <= sum(least) and (best.timed_out or best.cost == sum(least)), drawn
    assert best.optimal or case.kb.facts.soft or any(getattr(a, "is_soft", 0) for a in case.new), (
        drawn
    )
    assert_is_a_result(case, best)

    common = dl.evolve(case.kb, case.new, semantics="widtio", timeout=AMPLE, **drawn.options)
    in_doubt = frozenset().union(*outcomes)
    assert in_doubt <= set(common.dropped) and case.acceptable(list(common.kb)), drawn
    assert common.timed_out or in_doubt == set(common.dropped), drawn


@both_languages
@seeds(40)
def test_a_dense_space_has_the_same_outcomes_and_claims_no_more(seed, dice_class, dense):
    drawn = drawn_for(seed, dice_class)
    case, outcomes = drawn.case, drawn.outcomes(optimal=False)
    space = dl.outcomes(case.kb, case.new, **drawn.options)
    sample = space.sample(4, seed)
    assert len(sample) == 4 and {frozenset(each.dropped) for each in sample} <= outcomes, drawn
    assert_is_a_result(case, sample[-1])
    bound = space.count(timeout=AMPLE)
    assert 1 <= bound <= len(outcomes) and (not bound.exact or bound == len(outcomes)), drawn
    assert sorted(spelt(each.dropped) for each in space) == sorted(map(spelt, outcomes)), drawn
    assert pickle.loads(pickle.dumps(space)).count() == len(outcomes), drawn
    assert space.optimal().count() == len(drawn.outcomes(optimal=True)), drawn


@both_languages
@seeds(20)
def test_a_dense_dialogue_shows_outcomes_that_meet_its_choices(seed, dice_class, dense):
    case, dice = drawn_for(seed, dice_class).case, random.Random(seed)
    dialogue = Dialogue(evolution_of(dl.outcomes(case.kb, case.new, **case.options)))
    assert dialogue.now.prices.cheapest.dropped in case.outcomes, case
    for card in dialogue.now.cards[:1]:
        assert not case.acceptable(list(card.conflict)), case
        chosen = dice.choice([each for each in card.conflict if each not in case.fixed])
        keep = chosen == card.culprit
        dialogue.decide([chosen], keep)
        dropped = dialogue.now.prices.cheapest.dropped
        assert dropped in case.outcomes and (chosen in dropped) != keep, case
        assert set(dialogue.now.change.dropped) == dropped, case


def test_merging_two_hierarchies_is_dense_and_one_link_between_them_is_not():
    def rules_to_ground(links):
        tops = [f"{a}0 ⊑ ¬{b}0" for a, b in ("AB", "AC", "BC")]
        old = [f"{a}{n} ⊑ {a}{n // 2}" for a in "ABC" for n in range(1, 100)]
        new = [f"{a}{n} ⊑ {b}{n + 1}" for a, b in ("AB", "BC", "CA") for n in range(links)]
        space = dl.outcomes(dl.parse("\n".join(tops + old)), "\n".join(new[: 1 + 3 * (links - 1)]))
        return evolution_of(space).problem.rules_to_ground

    assert rules_to_ground(1) < 10_000 and rules_to_ground(98) > 400_000


@pytest.mark.parametrize(
    ("search", "options", "verdict"),
    [
        ("cheapest", ["--optimal"], "not proven optimal; the optimum costs at least 0"),
        ("widtio", ["--semantics", "widtio"], "is only the default outcome"),
    ],
)
def test_a_search_without_a_result_gives_the_default(search, options, verdict, monkeypatch):
    default = dllite_json("evolve", *WIVES)
    monkeypatch.setattr(limited, search, out_of_time)
    command = "evolve", *WIVES, *options, "--timeout", AMPLE
    change = dllite_json(*command, exit_code=3)
    assert change["timed_out"] and not change["optimal"]
    assert (change["dropped"], change["rescued"]) == (default["dropped"], default["rescued"])
    assert verdict in dllite(*command).stdout


@pytest.mark.parametrize("options", [[], ["--sample", 3], ["--count"], ["--optimal"]])
def test_a_space_that_is_not_found_in_time_still_has_the_default(options, monkeypatch):
    default = dllite_json("evolve", *WIVES)["dropped"]
    monkeypatch.setattr(DlLite, "localise", out_of_time)
    space = dllite_json("outcomes", *WIVES, *options, "--timeout", AMPLE, exit_code=3)
    listed = [] if options in (["--count"], ["--optimal"]) else [default]
    assert [each["dropped"] for each in space["outcomes"]] == listed
    assert (space["count"], space["exact"], space.get("uniform", False)) == ("1", False, False)


def test_the_first_outcome_of_a_limited_repair_is_the_default(monkeypatch):
    monkeypatch.setattr(clock, "_GRACE_SECONDS", AMPLE)
    kb = dl.parse("\n".join(f"A{n} ⊑ A{n + 1}\nA{n} ⊑ ¬A{n + 2}" for n in range(12)))
    for prefer in "", "weight 2 predicate A5\nlevel 1 predicate A9":
        first = dl.repair(kb, timeout=0, prefer=prefer)
        assert first.timed_out and first.dropped == dl.evolve(kb, prefer=prefer).dropped


def test_no_time_leaves_out_the_reasons_and_says_so(monkeypatch):
    monkeypatch.setattr(clock, "_GRACE_SECONDS", AMPLE)
    monkeypatch.setattr(Run, "read", clock.grace()(Run.read))
    result = dllite("evolve", *WIVES, "--timeout", 0)
    assert result.exit_code == 0 and "Dropped 6 candidates" in result.stdout
    assert "(time ran out before a reason was found)" in result.stdout
    assert "There may have been other choices" in result.stdout


def test_the_rescue_is_within_the_limit(monkeypatch):
    monkeypatch.setattr("dllite_asp.evolution.results.rescue", out_of_time)
    kb = dl.load(WIVES[0])
    assert dl.evolve(kb, WIVES[2]).dropped
    with pytest.raises(dl.TimedOut):
        dl.evolve(kb, WIVES[2], timeout=AMPLE)
