"""What is left of a program has the answer sets of the whole."""

import clingo
import pytest

import dllite_asp as dl
from dllite_asp.asp.pruning import pruned
from dllite_asp.asp.templates import FACTS
from tests.cases import both_languages, conflicting_case
from tests.conftest import seeds


def ground_atoms(program):
    control = clingo.Control(["--warn=none"])
    control.add(program)
    control.ground([("base", [])])
    return {(atom.symbol, atom.is_fact) for atom in control.symbolic_atoms if atom.literal}


@both_languages
@seeds(20)
def test_no_atom_is_lost(seed, dice_class, programs, monkeypatch):
    monkeypatch.setattr("dllite_asp.evolution.default._MOST_FOR_ONE_SWEEP", -1)
    case = conflicting_case(seed, dice_class, lambda case: case.outcomes)
    dl.check(dl.evolve(case.kb, case.new, **case.options).kb - dl.parse("A(a)"))
    assert programs
    for whole in programs[:]:
        rest = pruned(*whole.split(FACTS))
        assert ground_atoms(rest) == ground_atoms(whole) and rest.count(":-") < whole.count(":-")


@pytest.mark.parametrize(
    ("body", "stays"),
    [
        ("q(X)", False),
        ("not not q(X), p(X)", False),
        ("p(f(X, _))", False),
        ("p(X, _)", False),
        ("p(f(X))", True),
        ("p(X), not q(X)", True),
        ("p((f(X); g(X)))", True),
        ("p(X), p(Y) : q(Y), r(Y)", True),
        ("X = #count { Y : q(Y), r(Y) }", True),
        ("p(X), g(X) != X", True),
        ("made(g(X))", True),
    ],
)
def test_only_a_missing_positive_atom_rules_out(body, stays):
    rules = f"out(X) :- {body}.  % A comment: q(1).\nmade(Y) :- p(X), Y = g(X)."
    assert ("out" in pruned(rules, "p(f(1..2)).")) == stays
