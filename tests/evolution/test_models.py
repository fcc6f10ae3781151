"""The model-based semantics: against brute force, and on the papers' examples."""

import subprocess
import sys
from itertools import combinations, product

import pytest

import dllite_asp as dl
from tests.cases import Dice
from tests.conftest import EXAMPLES, dllite, dllite_json, seeds, spelt
from tests.reference import models as reference

PAPERS = EXAMPLES / "papers"
SEMANTICS = [
    {"scope": scope, "unit": unit, "order": order}
    for scope, unit, order in product(
        ("local", "global"), ("atoms", "symbols"), ("subset", "count")
    )
]


def tiny_case(seed):
    """Both sides have models, and there are few enough interpretations to list."""
    dice = Dice(seed, ("qualified", "funct", "roles"))
    dice.concepts, dice.roles = dice.concepts[:2], dice.roles[: seed % 2 + 1]
    while True:
        pool = dice.kb(bool)
        old, new = (dice.sample(pool, min(len(pool), size)) for size in (4, 1))
        new += dice.kb(bool)[:2]
        both = dl.KnowledgeBase.of([*old, *new])
        names = sorted(both.facts.individuals())
        extra = dice.randint(not names, 2)
        domain = [*names, *(f"_:{number + 1}" for number in range(extra))]
        if sum(len(domain) ** (1 + (e.name in "pq")) for e in both.entities) in range(4, 9):
            worlds = list(reference.interpretations(both.entities, domain))
            if reference.results(worlds, old, new, "global", "symbols", "count"):
                return old, new, extra, worlds


@seeds(16)
def test_against_brute_force(seed):
    old, new, extra, worlds = tiny_case(seed)
    for semantics in SEMANTICS:
        expected = reference.results(worlds, old, new, **semantics)
        found = dl.models(dl.KnowledgeBase.of(old), new, extra=extra, protect="none", **semantics)
        claims = set(found.entailed).union(*(step.fails for step in found.steps))
        failing = {c: {w for w in expected if not reference.satisfies(w, c)} for c in claims}
        assert claims >= {*old, *new}
        assert set(found.entailed) == {claim for claim in claims if not failing[claim]}
        assert set(map(frozenset, found.witnesses)) == {
            frozenset((one, other))
            for one, other in combinations(claims - set(found.entailed), 2)
            if failing[one].isdisjoint(failing[other])
        }
        for step in found.steps:
            assert {(atom.predicate.name, tuple(atom.terms)) for atom in step.after} in expected


@pytest.mark.parametrize("semantics", SEMANTICS[4:], ids=str)
def test_example_2_of_2010(semantics):
    """With a second element, atoms let each employed wife choose for herself."""
    kb, pair = dl.load(PAPERS / "2010-2.dl"), ["EmployedWife ⊑ Subsidised", "EmployedWife ⊑ Wife"]
    assert spelt(dl.models(kb, "Wife ⊑ ¬Subsidised", **semantics).witness) == pair


@pytest.mark.parametrize("order", ["subset", "count"])
def test_example_4_of_2010_needs_more_than_it_calls_essential(order):
    result = dl.models(dl.load(PAPERS / "2010-4.dl"), "Single(john)", order=order, extra=0)
    assert {"Priest(adam)", "Priest(bob)", "Wife(mary)"} <= set(spelt(result.entailed))


@pytest.mark.long
def test_example_4_of_2010_with_the_divorce():
    """Two wives of John can marry Adam and Bob, unless a husband has one wife at most."""
    files = PAPERS / "2010-4.dl", PAPERS / "2010-4-divorce.dl"
    priests = "--without", "Priest(adam)", "--without", "Priest(bob)"
    command = "--add", "Single(john)", *priests
    assert dllite_json("models", *files, *command)["model"]["after"]
    monogamous = dl.load(*files) | dl.parse("role hasHusband\nfunct hasHusband⁻")
    witnesses = dl.models(monogamous, "Single(john)").witnesses
    assert ["Priest(adam)", "Priest(bob)"] in map(spelt, witnesses)
    assert "Priest(adam)" in spelt(dl.models(monogamous, "Single(john)", order="count").entailed)
    employed = monogamous | dl.parse("EmployedWife ⊑ Wife\nEmployedWife(mary)")
    witnesses = dl.models(employed, "Single(john)", order="count").witnesses
    assert ["Priest(adam)", "Priest(bob)"] in map(spelt, witnesses)


@pytest.mark.parametrize(("order", "kept"), [("subset", set()), ("count", {"B(e)"})])
def test_example_2_of_2015(order, kept):
    options = "--add", "B(d)", "--scope", "global", "--order", order
    entailed = dllite_json("models", PAPERS / "2015-2.dl", *options)["entailed"]
    assert {"A(c)", "B(e)", "B(d)", "∃R(c)"}.intersection(entailed) == {"B(d)", *kept}


@pytest.mark.long
def test_local_counts_of_atoms_need_few_rivals_on_the_running_example(monkeypatch):
    """Without moves, there is a rival for each set of wives who could marry a priest."""
    monkeypatch.setattr("dllite_asp.limits.MODEL_PROPOSALS", 250)
    result = dl.models(dl.load(EXAMPLES / "wives.dl"), "Single(john)", order="count")
    assert {"Single(john)", "Minister(carl)"} <= set(spelt(result.entailed))
    assert "hasHusband(mary, john)" not in spelt(result.entailed)


def test_a_large_domain_is_refused(monkeypatch):
    command = "models", PAPERS / "2015-2.dl", "--add", "B(d)"
    result = dllite(*command, "--extra", 20)
    assert (result.exit_code, "the limit is 100" in result.stderr) == (2, True)
    monkeypatch.setattr("dllite_asp.limits.MODEL_PROPOSALS", 3)
    assert "the limit of 3 models" in dllite(*command).stderr


def test_negative_facts_and_conjunctions():
    result = dl.models(dl.parse("A ⊓ B ⊑ C\nA(a)\nB(a)"), "¬C(a)", extra=0)
    assert spelt(result.witness) == ["A(a)", "B(a)"]


@pytest.mark.long
def test_the_witness_search_is_repeatable():
    command = [sys.executable, EXAMPLES / "witnesses.py", "--cases", "6"]
    first, second = (subprocess.check_output(command, encoding="utf-8") for _ in range(2))
    assert first == second
    assert "of 6 cases" in first
