"""`conflicts` lists every minimal conflict, and its WCNF has our optimum."""

import json
import pickle
import random

import clingo
import pytest

import dllite_asp as dl
from dllite_asp import clock
from tests.cases import both_languages, conflicting_case, has_few_outcomes
from tests.conftest import dllite, dllite_json, spelt, split_seeds
from tests.reference import bold


@both_languages
@split_seeds(50)
def test_all_minimal_conflicts_are_listed_once(seed, dice_class):
    case = conflicting_case(seed, dice_class, has_few_outcomes)
    expected = bold.minimal_conflicts(case.outcomes)
    found = dl.conflicts(case.kb, case.new, **case.options)
    assert found.complete and sorted(map(spelt, found)) == sorted(map(spelt, expected)), case
    for conflict in found:
        assert not case.acceptable([*case.fixed, *conflict]), case

    limit = 1 + seed % len(expected)
    first = dl.conflicts(case.kb, case.new, limit=limit, **case.options)
    assert len(first) == limit and set(map(frozenset, first)) <= expected, case
    assert limit == len(expected) or not first.complete


def optimum_of(wcnf):
    """By a reading of the format that shares nothing with the product."""
    header, *clauses = (line.split() for line in wcnf.splitlines() if not line.startswith("c"))
    assert header[:2] == ["p", "wcnf"] and int(header[3]) == len(clauses)
    lines = [f"{{ true(1..{header[2]}) }}."]
    for number, (weight, *literals, end) in enumerate(clauses):
        assert end == "0"
        body = ", ".join(f"true({n[1:]})" if n[0] == "-" else f"not true({n})" for n in literals)
        lines.append(f":- {body}." if weight == header[4] else f":~ {body}. [{weight}, {number}]")
    control, costs = clingo.Control(), []
    control.add("\n".join(lines))
    control.ground([("base", [])])
    control.solve(on_model=lambda model: costs.append(model.cost[0]))
    return costs[-1]


@both_languages
@split_seeds(60)
def test_a_maxsat_solver_gets_our_optimum(seed, dice_class):
    case, dice = conflicting_case(seed, dice_class, has_few_outcomes), random.Random(seed)
    weights = {each: dice.randint(1, 9) for each in sorted(case.candidates, key=str)}
    prefer = "\n".join(f"weight {weight} assertion {each}" for each, weight in weights.items())
    found = dl.conflicts(case.kb, case.new, prefer=prefer, **case.options)
    least = min(sum(map(weights.get, dropped)) for dropped in case.outcomes)
    assert optimum_of(found.wcnf()) == least, case
    cut_short = dl.conflicts(case.kb, case.new, prefer=prefer, limit=1, **case.options)
    wcnf = pickle.loads(pickle.dumps(cut_short)).wcnf()
    assert optimum_of(wcnf) == least and "lower bound" not in wcnf, case
    assert f"c The basis is: {case.options['basis']}." in wcnf


@pytest.fixture
def clashing(write):
    return write("k.dl", "A ⊑ B\nB ⊑ ¬C\nA(a)\nC(a)\nA(b)\nB(b)\nC(b)")


def test_the_command(clashing):
    listed = dllite_json("conflicts", clashing, "--protect", "tbox")
    assert listed["complete"] is True
    assert listed["conflicts"] == [["A(a)", "C(a)"], ["A(b)", "C(b)"], ["B(b)", "C(b)"]]
    assert (
        "3 minimal conflicts among 7 candidates."
        in dllite("conflicts", clashing, "--protect", "none").stdout
    )
    assert optimum_of(dllite("conflicts", clashing, "--to", "wcnf").stdout) == 2


def test_a_list_that_is_cut_short_says_so(clashing):
    arguments = "conflicts", clashing, "--limit", 2
    assert dllite_json(*arguments)["complete"] is False
    assert "not complete" in dllite(*arguments).stdout
    assert "NOT COMPLETE" in dllite(*arguments, "--to", "wcnf").stdout


def test_a_wcnf_without_time_for_the_proof_is_only_a_bound(clashing):
    found = dl.conflicts(dl.load(clashing), limit=1)
    with clock.time_limit(0), clock.sharp():
        assert "the optimum is a lower bound" in found.wcnf()
    assert "the optimum is that of all" in found.wcnf()


@pytest.mark.long
def test_time_ends_a_list_of_exponentially_many(write):
    steps = (f"A{n} ⊑ {side}{n}\n{side}{n} ⊑ A{n + 1}" for n in range(40) for side in "LR")
    result = dllite(
        "conflicts", write("k.dl", "\n".join([*steps, "A0 ⊑ ¬A40"])), "--timeout", 0.5, "--json"
    )
    listed = json.loads(result.stdout)
    assert (result.exit_code, listed["complete"]) == (3, False)
    assert {len(conflict) for conflict in listed["conflicts"]} <= {81}


def test_a_higher_level_outweighs_all_below(clashing, write):
    prefer = write("p.prefer", "level 1 axioms\nweight 0.5 predicate C\nweight 1 axioms")
    assert optimum_of(dllite("conflicts", clashing, "--to", "wcnf", "--prefer", prefer).stdout) == 2


def test_a_coherent_base_has_none():
    found = dl.conflicts(dl.parse("A ⊑ B\nA(a)"))
    assert (found, found.complete) == ([], True)


def test_a_conflict_among_the_fixed_is_an_error():
    with pytest.raises(dl.NoResult):
        dl.conflicts(dl.parse("A ⊑ ¬B\nA(b)"), "A(a)\nB(a)")
