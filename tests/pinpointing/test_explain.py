"""Conflicts and justifications are minimal, and in the user's own words."""

import pytest

import dllite_asp as dl
from tests.cases import Dice, base_of, both_languages, conflicting_case
from tests.conftest import (
    EXAMPLES,
    SHARED,
    dllite,
    dllite_json,
    needs_shared,
    seeds,
    spelt,
    split_seeds,
)
from tests.reference import bold, chase


def without_each(assertions):
    return ([other for other in assertions if other != each] for each in assertions)


@both_languages
@seeds(50)
def test_conflicts_are_minimal(seed, dice_class):
    case = conflicting_case(seed, dice_class)
    assertions = list(dict.fromkeys([*case.old, *case.new]))
    causes = dl.explain(base_of(assertions), limit=50)
    assert causes
    for cause in causes:
        for conflict in cause.conflicts:
            assert set(cause.shared) <= set(conflict) <= set(assertions)
            assert not chase.coherent(list(conflict))
            assert all(map(chase.coherent, without_each(conflict))), conflict
    if not causes.capped and chase.consistent(assertions):
        blamed = {name for cause in causes for name in cause.empty}
        assert blamed == set(dl.check(base_of(assertions)).empty)


@both_languages
@split_seeds(40)
def test_an_explanation_is_complete_or_says_that_it_is_not(seed, dice_class):
    case = conflicting_case(seed, dice_class)
    assertions = list(dict.fromkeys([*case.old, *case.new]))
    expected = bold.minimal_conflicts(bold.maximal_subsets(assertions, chase.coherent))
    causes = dl.explain(base_of(assertions), limit=[1, 50][seed % 2])
    found = {frozenset(conflict) for cause in causes for conflict in cause.conflicts}
    assert found and found <= expected, case

    def nameless(conflict):
        """One individual stands for those like it."""
        return frozenset(getattr(each, "predicate", each) for each in conflict)

    assert causes.capped or set(map(nameless, found)) == set(map(nameless, expected)), case
    assert not (causes.capped and seed % 2)


def test_individuals_with_the_same_consequences_need_not_clash_alike():
    causes = dl.explain(dl.parse("A ⊑ B\nB ⊑ ¬C\nA(a)\nC(a)\nA(b)\nB(b)\nC(b)"))
    conflicts = [spelt(conflict) for cause in causes for conflict in cause.conflicts]
    assert ["B ⊑ ¬C", "B(b)", "C(b)"] in conflicts and not causes.capped


def test_a_name_in_the_wake_of_another_may_have_a_conflict_of_its_own():
    causes = dl.explain(dl.parse("A ⊑ ¬A\nB ⊑ A\nB ⊑ C\nB ⊑ ¬C"))
    assert [spelt(cause.shared) for cause in causes] == [["A ⊑ ¬A"], ["B ⊑ C", "B ⊑ ¬C"]]


@seeds(30)
def test_justifications_are_minimal(seed):
    dice = Dice(seed)
    assertions = dice.kb(chase.coherent)
    goals = sorted(bold.closure(assertions), key=str)
    goals = dice.sample(goals, min(4, len(goals)))
    for goal, chains in dl.justify(base_of(assertions), goals).items():
        assert chains, goal
        for chain in chains:
            assert set(chain) <= set(assertions)
            assert chase.entails(list(chain), goal)
            assert not any(chase.entails(less, goal) for less in without_each(chain)), (goal, chain)


def test_every_justification_is_found():
    kb = dl.parse("A ⊑ B\nB ⊑ D\nA ⊑ C\nC ⊑ D\nA(a)\nD(a)")
    (chains,) = dl.justify(kb, "D(a)").values()
    assert [list(map(str, chain)) for chain in chains] == [
        ["D(a)"],
        ["A(a)", "A ⊑ B", "B ⊑ D"],
        ["A(a)", "A ⊑ C", "C ⊑ D"],
    ]
    assert dllite("explain", EXAMPLES / "wives.dl", "--that", "Wife(adam)").exit_code == 1


def test_only_root_causes_are_given():
    (cause,) = dl.explain(dl.parse("A ⊑ B\nA ⊑ ¬B\nC ⊑ A\nD ⊑ ∃p.C"))
    assert (spelt(cause.shared), len(cause.conflicts)) == (["A ⊑ B", "A ⊑ ¬B"], 1)
    assert [name.name for name in cause.empty] == ["A", "C", "D"]


def test_an_individual_is_counted_once():
    (cause,) = dl.explain(dl.load(EXAMPLES / "staff.ttl"), "Employee ⊑ ¬Student")
    assert (cause.contradictions, len(cause.conflicts)) == (3, 4)
    (cause,) = dl.explain(dl.parse("funct p\np(a, _:x)\np(a, b)\nA(_:x)\n¬A(b)"))
    assert cause.contradictions == 1


def test_the_number_of_causes_is_capped():
    kb = dl.parse("\n".join(f"A{n} ⊑ B{n}\nA{n} ⊑ ¬B{n}" for n in range(5)))
    assert [(len(c), c.capped) for c in (dl.explain(kb, limit=3), dl.explain(kb))] == [
        (3, True),
        (5, False),
    ]


@pytest.mark.parametrize("style", [(), ("--markdown",), ("--json",)])
def test_labels_and_sources_are_cited(write, style):
    first = write("first.dl", 'Q1 ⊑ Q2\nrdf Q1 rdfs:label "a `cat` <b>"')
    output = dllite("explain", first, write("second.dl", "\nQ1 ⊑ ¬Q2"), *style).stdout
    assert all(text in output for text in ("a `cat` <b>", "first.dl:1", "second.dl:2"))
    assert ("(`` 'a `cat` <b>'" in output) == ("--markdown" in style)


@needs_shared
@pytest.mark.long
def test_few_axioms_explain_dbpedia():
    source = SHARED / "data/real-world/dbo-snapshots.ttl"
    causes = dllite_json("explain", source)["causes"]
    assert len({name for cause in causes for name in cause["empty"]}) == 52
    for cause, link in zip(causes, ["sameSettingAs> ⊑", "hasLocation> ⊑"], strict=False):
        assert len(cause["empty"]) > 10
        assert link in cause["shared"][0]
