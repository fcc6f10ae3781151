"""Bold evolution against the reference."""

import random

import pytest

import dllite_asp as dl
from dllite_asp.model.assertions import Fact
from tests.cases import both_languages, conflicting_case, contradictory_case
from tests.conftest import EXAMPLES, seeds, spelt, split_seeds
from tests.reference import chase


def assert_is_a_result(case, change):
    result = list(change.kb)
    kept = (case.candidates - set(change.dropped)) | case.fixed
    assert case.acceptable(result), case
    assert all(chase.entails(result, assertion) for assertion in kept), case
    assert all(chase.entails(kept, assertion) for assertion in result), case
    assert set(change.removed) == set(change.dropped) & set(case.old), case
    assert set(result) == (set(case.old) - set(change.removed)) | {*case.new, *change.rescued}
    for rescued in change.rescued:
        assert not chase.entails([a for a in result if a != rescued], rescued), (case, rescued)


def assert_agrees_with_the_reference(case):
    if not case.outcomes:
        with pytest.raises(dl.NoResult) as error:
            dl.evolve(case.kb, case.new, **case.options)
        assert set(error.value.conflict) <= case.fixed
        assert not case.acceptable(list(error.value.conflict))
        return
    least = min(map(len, case.outcomes))
    cheapest = {dropped for dropped in case.outcomes if len(dropped) == least}
    space = dl.outcomes(case.kb, case.new, **case.options)
    for optimal, expected in (False, case.outcomes), (True, cheapest):
        listed = list(space.optimal() if optimal else space)
        assert len(listed) == len(expected), case
        assert {frozenset(outcome.dropped) for outcome in listed} == expected, case

        one = dl.evolve(case.kb, case.new, optimal=optimal, **case.options)
        assert frozenset(one.dropped) in expected, case
        assert one.optimal or not optimal
        common = dl.evolve(case.kb, case.new, semantics="widtio", optimal=optimal, **case.options)
        assert set(common.dropped) == set().union(*expected), case
        for change in one, common, listed[-1]:
            assert_is_a_result(case, change)


@both_languages
@split_seeds(60)
def test_outcomes_optimum_and_widtio(seed, dice_class):
    assert_agrees_with_the_reference(conflicting_case(seed, dice_class))


@both_languages
@split_seeds(80)
def test_the_closure_of_a_base_that_contradicts_itself(seed, dice_class):
    assert_agrees_with_the_reference(contradictory_case(seed, dice_class))


def test_a_repair_on_the_closure_rescues_and_evolution_has_to_be_asked_to():
    kb = dl.parse("Bat ⊑ Bird\nBird ⊑ Animal\nBat ⊑ ¬Bird")
    change = dl.repair(kb, basis="closure", keep="Bat ⊑ ¬Bird")
    assert (spelt(change.removed), spelt(change.rescued)) == (["Bat ⊑ Bird"], ["Bat ⊑ Animal"])
    with pytest.raises(dl.Incoherent, match="or give --basis"):
        dl.evolve(kb, "Bat(bob)")
    with pytest.raises(dl.Incoherent, match=r"Run `repair` first\."):
        dl.update(kb, "Animal ⊑ Thing")


@seeds(100)
def test_the_default_takes_asserted_axioms_first_and_derived_facts_last(seed):
    case = conflicting_case(seed)
    if case.outcomes:
        dropped = set(dl.evolve(case.kb, case.new, **case.options).dropped)

        def turn(assertion):
            return isinstance(assertion, Fact), assertion not in case.old

        for loser in dropped:
            earlier = [a for a in case.candidates - dropped if turn(a) <= turn(loser)]
            assert not case.acceptable([*case.fixed, *earlier, loser]), (case, loser)


@seeds(60)
def test_the_order_of_the_input_does_not_matter(seed):
    case = conflicting_case(seed)
    if case.outcomes:
        results = set()
        for shuffle in map(random.Random, range(2)):
            old, new = (shuffle.sample(part, len(part)) for part in (case.old, case.new))
            changes = [
                dl.evolve(dl.KnowledgeBase.of(old), new, optimal=optimal, **case.options)
                for optimal in (False, True)
            ]
            results.add(str([spelt(change.kb) for change in changes]))
        assert len(results) == 1, case


@both_languages
@split_seeds(60)
def test_each_reason_is_a_minimal_conflict(seed, dice_class):
    case = conflicting_case(seed, dice_class)
    if case.outcomes:
        semantics = "widtio" if seed % 3 == 0 else "bold"
        change = dl.evolve(case.kb, case.new, semantics=semantics, **case.options)
        for loser in change.dropped:
            conflict = set(change.why(loser))
            assert loser in conflict and not case.acceptable(conflict), case
            assert all(case.acceptable(conflict - {member}) for member in conflict), case


@pytest.mark.parametrize(("basis", "count", "cheapest"), [("asserted", 2, 2), ("closure", 8, 5)])
def test_examples_7_and_9_of_the_2010_paper(basis, count, cheapest):
    space = dl.outcomes(dl.load(EXAMPLES / "wives.dl"), "Priest ⊑ ¬Subsidised", basis=basis)
    assert (space.count(), space.optimal().count()) == (count, cheapest)


def test_what_a_removed_inclusion_gave_is_rescued():
    kb = dl.parse("Athlete ⊑ Person\nPerson ⊑ Agent\nPerson ⊑ ¬Building\nAthlete ⊑ Sporty")
    change = dl.evolve(kb, "Athlete ⊑ ¬Person")
    assert spelt(change.removed) == ["Athlete ⊑ Person"]
    assert spelt(change.rescued) == ["Athlete ⊑ Agent", "Athlete ⊑ ¬Building"]


def test_auto_protects_the_tbox_only_from_facts():
    kb = dl.parse("A ⊑ ¬B\nA ⊑ C")
    with pytest.raises(dl.NoResult):
        dl.evolve(kb, "A(a)\nB(a)")
    assert spelt(dl.evolve(kb, "A ⊑ B").removed) == ["A ⊑ ¬B"]


def test_a_protected_file_joins_the_base():
    change = dl.repair(dl.parse("A ⊑ B"), protect=dl.parse("A ⊑ ¬B"))
    assert spelt(change.kb) == ["A ⊑ ¬B"]


def test_outcomes_are_lazy():
    kb = dl.parse("\n".join(f"A(x{n})\nB(x{n})" for n in range(200)))
    space = dl.outcomes(kb, "A ⊑ ¬B", protect="tbox")
    assert next(iter(space)).cost == 200
    assert space.count() == 2**200
