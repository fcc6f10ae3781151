"""Random ground programs as formulas, against the answer sets that clingo lists."""

import random
from collections import Counter

import clingo
import pytest

from dllite_asp.asp import solver
from dllite_asp.asp.ground import TooLarge
from dllite_asp.counting import d4, elimination, ganak
from dllite_asp.counting.completion import completion
from dllite_asp.counting.drawing import Urn
from dllite_asp.counting.formula import Formula
from tests.conftest import assert_is_uniform, needs_ganak, seeds


def random_program(dice):
    """With loops, also through `not` and through sums, and with choices of its own."""
    atoms = [f"keep({n})" for n in range(5)] + (derived := [f"d{n}" for n in range(6)])

    def body(size):
        return ["not " * (dice.random() < 0.2) + dice.choice(atoms) for _ in range(size)]

    lines = ["{ keep(0..4) }."]
    for _ in range(dice.randint(8, 18)):
        head = dice.choice(derived)
        match dice.choices(["rule", "choice", "sum", "constraint"], [12, 1, 2, 2])[0]:
            case "rule":
                lines.append(f"{head} :- {', '.join(body(dice.randint(1, 3)))}.")
            case "choice":
                lines.append(f"{{ {head} }} :- {body(1)[0]}.")
            case "sum":
                terms = (f"{dice.randint(1, 3)},{n}: {each}" for n, each in enumerate(body(4)))
                lines.append(f"{head} :- #sum {{ {'; '.join(terms)} }} >= {dice.randint(1, 6)}.")
            case "constraint":
                lines.append(f":- {', '.join(body(dice.randint(1, 3)))}.")
    return "\n".join(lines)


def kept_sets(program):
    control, found = clingo.Control(["0"], logger=lambda *_: None), set()
    control.add(f"{program} #show keep/1.")
    control.ground([("base", [])])

    def note(model):
        found.add(frozenset(atom.arguments[0].number for atom in model.symbols(shown=True)))

    control.solve(on_model=note)
    return found


def is_satisfiable(formula):
    if not formula.occurrences:
        return not formula.clauses
    variable = min(formula.occurrences)
    return any(is_satisfiable(formula.assuming([each])) for each in (variable, -variable))


@seeds(250)
def test_a_formula_has_the_answer_sets_as_models(seed):
    program = random_program(random.Random(seed))
    formula, variables = completion(solver.grounded(program, "keep", 10_000))
    models = set()
    for bits in range(32):
        kept = frozenset(n for n in range(5) if bits >> n & 1)
        literals = [variable if n in kept else -variable for n, variable in variables.items()]
        models.update([kept] * is_satisfiable(formula.assuming(literals)))
    assert models == kept_sets(program), program


@needs_ganak
@seeds(20)
def test_a_projected_count_and_its_draws(seed):
    program = random_program(dice := random.Random(seed))
    formula, variables = completion(solver.grounded(program, "keep", 10_000))
    expected = kept_sets(program)
    assert ganak.count(formula, projected=True) == len(expected), program
    if expected:
        true = Urn(formula, projected=True).draw(dice)
        assert {n for n in variables if variables[n] in true} in expected, program


@seeds(40)
def test_counts_draws_and_marginals_of_a_formula(seed):
    dice = random.Random(seed)
    sizes = dice.choices([1, 2, 3, 5, 7], [1, 4, 6, 3, 2], k=dice.randint(3, 14))
    clauses = [
        tuple(v * dice.choice([1, -1]) for v in dice.sample(range(1, 10), size)) for size in sizes
    ]
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    subsets = ({v for n, v in enumerate(used) if bits >> n & 1} for bits in range(1 << len(used)))
    models = [
        true
        for true in subsets
        if all(any((x > 0) == (abs(x) in true) for x in c) for c in clauses)
    ]
    table = elimination.Elimination(clauses)
    assert table.count == len(models)
    assert all(table.draw(dice) in models for _ in range(10 * bool(models)))
    if models:
        expected = len(models), Counter(variable for true in models for variable in true)
        assert table.marginals() == expected
        assert not d4.home() or d4.marginals(Formula(clauses, {}, frozenset(used))) == expected


@pytest.mark.parametrize("widest", [26, pytest.param(2, marks=needs_ganak)])
def test_draws_are_uniform_by_elimination_and_by_counts(widest, monkeypatch):
    monkeypatch.setattr(elimination, "_WIDEST", widest)
    clauses = [(1, 2, 3, 4), (-1, -2), (-1, -3), (-1, -4), (2, -3, 5)]
    urn, dice = Urn(Formula(clauses, {}, frozenset(range(1, 7))), False), random.Random(1)
    assert urn.count() == 28
    assert_is_uniform(Counter(frozenset(urn.draw(dice)) for _ in range(8400)), 28)


def test_what_is_too_large_or_disjunctive_is_refused():
    with pytest.raises(TooLarge):
        solver.grounded("{ keep(1..100) }. :- keep(X), keep(Y), X < Y.", "keep", 10)
    with pytest.raises(TooLarge):
        completion(solver.grounded("{ keep(1) }. a; b :- keep(1).", "keep", 10))
