"""A constraint is a class with one method. Every search has to obey one that is added so."""

import pickle
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import pytest

import dllite_asp as dl
from dllite_asp.api.options import preferences_of, problem_of
from dllite_asp.evolution import limited
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.conflict_listing import conflict_listing
from dllite_asp.evolution.constrained import oracle_for
from dllite_asp.evolution.export import program_lines
from dllite_asp.explorer.dialogue import Dialogue
from dllite_asp.model.assertions import entities_in
from dllite_asp.model.notation import Notation
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.search.constraints import Constraint
from dllite_asp.search.criteria import criterion_for
from dllite_asp.search.task import Task
from dllite_asp.spaces.lazy import space_of
from tests.cases import Case, both_languages, conflicting_case
from tests.conftest import spelt, split_seeds
from tests.drawn import Drawn
from tests.reference import bold
from tests.search.test_encodings import solved


def crowds(assertions):
    """Yield the assertions on each name that more than two of them mention."""
    for name in sorted({name for each in assertions for name in entities_in(each)}, key=str):
        if len(crowd := [each for each in assertions if name in entities_in(each)]) > 2:
            yield crowd


class NoCrowds(Constraint):
    """Its conflicts are not minimal, and it gives only one at a time."""

    def conflicts_among(self, holding, weakest):
        return map(Conflict, islice(crowds(holding), 1))


def is_compatible(case, assertions):
    assertions = set(assertions)
    return case.acceptable(list(assertions)) and not any(crowds(assertions))


@cache
def outcomes_without_crowds(seed, dice_class):
    """Return a case on the asserted basis, whose outcomes the toy oracle changes."""

    def by_the_oracle(case):
        free = case.candidates - case.fixed
        return bold.maximal_subsets(free, lambda kept: is_compatible(case, [*kept, *case.fixed]))

    def suits(case):
        is_asserted = case.options["basis"] == "asserted"
        return is_asserted and 1 < len(found := by_the_oracle(case)) < 30 and found != case.outcomes

    plain = conflicting_case(5000 + seed, dice_class, suits)
    case = Case(plain.old, plain.new, plain.options)
    vars(case)["outcomes"] = by_the_oracle(plain)
    return case


def evolution_for(kb, new, options):
    problem = problem_of(kb, new, options)
    task = Task(problem, preferences_of(options, problem.everything))
    return Evolution.of(task, partial(oracle_for, kinds=[NoCrowds]))


@both_languages
@split_seeds(50)
def test_every_search_obeys_it(seed, dice_class):
    case = outcomes_without_crowds(seed, dice_class)
    drawn = replace(Drawn.on(case, seed), implication=[])

    def fresh():
        """Each search starts from an oracle that has learnt nothing."""
        return evolution_for(case.kb, case.new, drawn.options)

    for optimal in False, True:
        expected, criterion = drawn.outcomes(optimal), criterion_for(optimal=optimal)
        somewhere, everywhere = frozenset.union(*expected), frozenset.intersection(*expected)

        def space(optimal=optimal):
            return space_of(fresh()).optimal() if optimal else space_of(fresh())

        assert sorted(spelt(each.dropped) for each in space()) == sorted(map(spelt, expected)), case
        assert pickle.loads(pickle.dumps(space())).count() == len(expected), case
        assert {frozenset(each.dropped) for each in space().sample(3, seed)} <= expected, case
        fates = {each: "never" if each in everywhere else "sometimes" for each in somewhere}
        assert space().fates() == fates, case
        assert {each.candidate for each in space().questions(100)} == somewhere - everywhere, case
        one = (limited.cheapest_in_time if optimal else limited.default_in_time)(fresh())
        assert frozenset(one.dropped) in expected and (one.optimal or not optimal), case
        assert set(limited.widtio_in_time(fresh(), criterion).dropped) == somewhere, case
        program = "\n".join(program_lines(fresh(), Notation({}), criterion))
        assert solved(program) in map(spelt, expected), case

    costs = sorted(map(drawn.cost, drawn.outcomes(optimal=False)))
    assert [drawn.cost(each.dropped) for each in space_of(fresh()).best(3)] == costs[:3], case
    assert Dialogue(fresh()).now.prices.cheapest.dropped in drawn.outcomes(optimal=True), case


@both_languages
@split_seeds(30)
def test_its_conflicts_are_listed_and_explained_as_minimal_ones(seed, dice_class):
    case = outcomes_without_crowds(seed, dice_class)
    listed = conflict_listing(evolution_for(case.kb, case.new, case.options))(None)
    assert listed.complete and set(map(frozenset, listed)) == bold.minimal_conflicts(case.outcomes)
    change = limited.default_in_time(evolution_for(case.kb, case.new, case.options))
    for own in change, pickle.loads(pickle.dumps(change)):
        for culprit in own.dropped:
            conflict = set(own.why(culprit))
            assert conflict.intersection(own.dropped) == {culprit}, case
            assert not is_compatible(case, conflict), case
            assert is_compatible(case, conflict - {culprit}), case


def test_new_knowledge_that_breaks_it_has_no_result():
    kb, options = dl.parse("A ⊑ B\nA(a)\nA(b)"), {"protect": "none", "basis": "asserted"}
    with pytest.raises(dl.NoResult) as refusal:
        limited.default_in_time(evolution_for(kb, "C(a)\nC(b)\nC(c)\nC(d)", options))
    assert len(refusal.value.conflict) == 3
