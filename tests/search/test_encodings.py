"""`encode` and `--rules`."""

import re
import subprocess
import sys

import clingo
import pytest

import dllite_asp as dl
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import Concept
from tests.cases import both_languages, conflicting_case
from tests.conftest import EXAMPLES, dllite, dllite_json, seeds, spelt, split_seeds
from tests.reference import queries

WIVES = EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"


def decoded(program, answer):
    legend = re.findall(r"^% item (\d+): (.*)", program, re.M)
    return sorted(text for item, text in legend if f"drop({item})" in answer.split())


def solved(program):
    control, answers = clingo.Control(logger=lambda *_: None), []
    control.add(program)
    control.ground([("base", [])])
    control.solve(on_model=lambda model: answers.append(str(model)))
    return decoded(program, answers[-1])


@both_languages
@split_seeds(40)
def test_plain_clingo_gives_the_same_answer(seed, dice_class):
    case = conflicting_case(seed, dice_class)
    if case.outcomes:
        default = dl.evolve(case.kb, case.new, **case.options)
        assert solved(dl.encode(case.kb, case.new, **case.options)) == spelt(default.dropped)
        cheapest = solved(dl.encode(case.kb, case.new, optimal=True, **case.options))
        assert cheapest in map(spelt, case.outcomes)
        assert len(cheapest) == min(map(len, case.outcomes))


def test_the_printed_program_runs_as_it_is(write):
    program = dllite("encode", *WIVES).stdout
    command = [sys.executable, "-m", "clingo", write("program.lp", program)]
    result = subprocess.run(command, capture_output=True, text=True)
    assert not result.stderr
    answer = re.findall(r"Answer: .*\n(.*)", result.stdout)[-1]
    assert decoded(program, answer) == sorted(dllite_json("evolve", *WIVES)["dropped"])


def test_text_cannot_leave_the_legend():
    program = dl.encode(dl.parse('funct u\nu(a, "x\\n:- . %* \\r")'), "u(a, 1)")
    assert len(solved(program)) == 1


@both_languages
@seeds(30)
def test_rules_choose_among_the_outcomes(seed, dice_class):
    case = conflicting_case(seed, dice_class)
    disputed = sorted(set().union(*case.outcomes), key=str)
    if len(disputed) > 1:
        one, other = disputed[seed % len(disputed)], disputed[(seed + 1) % len(disputed)]
        first, second = (str(each).replace('"', '\\"') for each in (one, other))
        rules = f':- dropped("{first}"), kept("{second}").'
        expected = {each for each in case.outcomes if one not in each or other in each}
        space = dl.outcomes(case.kb, case.new, rules=rules, **case.options)
        assert {frozenset(outcome.dropped) for outcome in space} == expected, case
        assert space.count() == len(expected)
        if expected:
            for optimal in False, True:
                change = dl.evolve(case.kb, case.new, rules=rules, optimal=optimal, **case.options)
                assert frozenset(change.dropped) in expected
            assert len(change.dropped) == min(map(len, expected))
            common = dl.evolve(case.kb, case.new, rules=rules, semantics="widtio", **case.options)
            assert set(common.dropped) == set().union(*expected)


@seeds(25)
def test_queries_range_over_what_the_rules_allow(seed):
    case = conflicting_case(seed)
    unwanted = min(set().union(*case.outcomes), key=str, default=None)
    allowed = [dropped for dropped in case.outcomes if unwanted in dropped]
    options = {**case.options, "rules": ':- kept("{}").'.format(str(unwanted).replace('"', r"\""))}
    for name in "ABC" if 0 < len(allowed) < 30 else ():
        atoms = [Fact(Concept(name), "?x")]
        kept = ([*case.fixed, *(case.candidates - dropped)] for dropped in allowed)
        each = [queries.answers(assertions, ["?x"], atoms) for assertions in kept]
        for across, rows in ("every", set.intersection(*each)), ("some", set.union(*each)):
            found = dl.query(case.kb, f"ans(?x) :- {name}(?x)", case.new, across=across, **options)
            assert set(found) == rows, case


def test_rules_optimise(write):
    rules = write("r.lp", '#minimize { 1@1, C : dropped(C), mentions(C, "Subsidised") }.')
    change = dllite_json("evolve", *WIVES, "--rules", rules, "--optimal")
    assert [each for each in change["dropped"] if "Subsidised" in each] == ["Priest ⊑ Subsidised"]
    assert "by the rules" in dllite("evolve", *WIVES, "--rules", rules, "--optimal").stdout
    assert "--optimal" in dllite("evolve", *WIVES, "--rules", rules).stderr


def test_rules_that_no_outcome_meets(write):
    rules = write("r.lp", ':- dropped("Priest ⊑ Subsidised").')
    assert dllite("evolve", *WIVES, "--rules", rules).exit_code == 1


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (":- dropped(X", "syntax error"),
        (":- not dropped(X).", "unsafe"),
        (":- droped(X).", "droped"),
        (':- dropped(C), mentions(C, "Preist").', "Priest"),
        (':- dropped("Wife(adam)").', "not one candidate"),
        (":- dropped(X)", "EOF"),
        (":- dropped(X), @f(X) = 1.", "@f( cannot be used"),
        (":- dropped(é).", "é cannot be used"),
        ('#include "other.lp".', "#include cannot be used"),
        ("#script (python) pass #end.", "#script cannot be used"),
    ],
)
def test_errors_point_at_the_rules(write, rule, cause):
    rules = write("r.lp", f"%* two\nlines é *%\n{rule}\n")
    result = dllite("evolve", *WIVES, "--rules", rules)
    assert result.exit_code == 2
    assert f"{rules}:3" in result.stderr
    assert cause in result.stderr


def test_rules_do_not_hide_what_the_cheapest_outcomes_drop():
    kb, options = dl.parse("A ⊑ ¬B\nA(a)"), {"optimal": True, "rules": "% no rule"}
    assert spelt(dl.evolve(kb, "B(a)", semantics="widtio", **options).removed) == ["A(a)"]
    assert not dl.query(kb, "ans(?x) :- A(?x)", "B(a)", across="common", **options)
    assert dl.outcomes(kb, "B(a)", rules="% no rule").optimal().fate("A(a)") == "never"


@pytest.mark.parametrize("terms", ["0", "1", "item(0)", "item(1)"])
def test_a_tuple_in_the_rules_is_not_a_tuple_of_the_cost(terms):
    rules = f'#minimize {{ 1@0, {terms} : dropped("A(a)") }}.'
    (outcome,) = dl.outcomes(dl.parse("A ⊑ ¬B\nA(a)\nB(a)"), rules=rules).optimal()
    assert spelt(outcome.dropped) == ["B(a)"]


def test_rules_take_any_number_of_axioms():
    kb = dl.parse("\n".join(f"A{n} ⊑ B{n}\nA{n} ⊑ ¬B{n}" for n in range(300)))
    change = dl.evolve(kb, rules=':- dropped("A7 ⊑ B7").')
    assert len(change.removed) == 300 and "A7 ⊑ ¬B7" in spelt(change.removed)


@pytest.mark.parametrize("wanted", ["A(a)", "B(a)", "C(a)"])
def test_rules_may_make_a_cost_negative(wanted):
    kb = dl.parse("A ⊑ ¬B ⊓ ¬C\nB ⊑ ¬C\nA(a)\nB(a)\nC(a)")
    rules = f'#maximize {{ 1@1, C : kept(C); 5@1 : kept("{wanted}") }}.'
    change = dl.repair(kb, rules=rules)
    assert change.optimal and spelt(change.kb.facts) == [wanted]
