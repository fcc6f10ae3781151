"""A criterion is a file and a row of the table. Every search has to obey one that is added so."""

import subprocess
import sys
from dataclasses import replace

import pytest

import dllite_asp as dl
from dllite_asp.explorer.dialogue import Dialogue
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import Concept
from dllite_asp.search import criteria
from dllite_asp.spaces.space import evolution_of
from tests.cases import both_languages
from tests.conftest import EXAMPLES, spelt, split_seeds
from tests.drawn import Drawn
from tests.reference import bold, queries
from tests.search.test_encodings import solved

RULES = {
    "even": ":- #count { C : user_dropped(C), user_asserted(C) } = N, N \\ 2 = 1.",
    "strict": ":- over(Item, _), drop(Item).",
    "facts first": "#minimize { 1@9, C : user_dropped(C), user_fact(C) }.",
}


@pytest.fixture(autouse=True)
def added(write, monkeypatch):
    rows = [criteria.Criterion(name, (write(f"{name}.lp", text),)) for name, text in RULES.items()]
    monkeypatch.setattr(criteria, "CRITERIA", [*criteria.CRITERIA, *rows])


def is_even(drawn, dropped):
    return len(dropped.intersection(drawn.case.old)) % 2 == 0


def is_strict(drawn, dropped):
    """Nothing is dropped that has a higher level than another member of one of its conflicts."""
    level = {each: level for each, (level, _) in drawn.standing.items()}
    return not any(
        level.get(one, 0) > level.get(other, 0)
        for conflict in bold.minimal_conflicts(drawn.case.outcomes)
        for one in conflict & dropped
        for other in conflict
    )


@both_languages
@split_seeds(40)
@pytest.mark.parametrize(("name", "admits"), [("even", is_even), ("strict", is_strict)])
def test_every_search_obeys_it(seed, dice_class, name, admits):
    drawn = Drawn.of(seed, dice_class, demands=seed % 3 == 0)
    case, options = drawn.case, {**drawn.options, "preferred": name}
    admitted = {dropped for dropped in case.outcomes if admits(drawn, dropped)}
    drawn, whole = replace(drawn, among=admitted), dl.outcomes(case.kb, case.new, **options)
    if not (admitted and drawn.outcomes(optimal=False)):
        assert whole.count() == 0 and not list(whole), drawn
        with pytest.raises(dl.NoResult):
            dl.evolve(case.kb, case.new, **options)
        return
    for optimal, space in (False, whole), (True, whole.optimal()):
        expected, asked = drawn.outcomes(optimal), {**options, "optimal": optimal}
        somewhere, everywhere = frozenset.union(*expected), frozenset.intersection(*expected)
        assert sorted(spelt(each.dropped) for each in space) == sorted(map(spelt, expected)), drawn
        assert space.count() == len(expected), drawn
        assert {frozenset(each.dropped) for each in space.sample(3, seed)} <= expected, drawn
        assert space.fates() == {a: "never" if a in everywhere else "sometimes" for a in somewhere}
        for timeout in None, 600:
            one = dl.evolve(case.kb, case.new, timeout=timeout, **asked)
            assert frozenset(one.dropped) in expected, drawn
        assert set(dl.evolve(case.kb, case.new, semantics="widtio", **asked).dropped) == somewhere
        assert solved(dl.encode(case.kb, case.new, **asked)) in map(spelt, expected), drawn

    expected = drawn.outcomes(optimal=False)
    assert [drawn.cost(each.dropped) for each in whole.best(3)] == sorted(
        map(drawn.cost, expected)
    )[:3]
    open_ = frozenset.union(*expected) - frozenset.intersection(*expected)
    assert {each.candidate for each in whole.questions(100)} == open_, drawn
    assert Dialogue(evolution_of(whole)).now.prices.cheapest.dropped in drawn.outcomes(True), drawn
    if "_:" not in repr(case) and Concept("A") in case.kb.entities:
        kept = ([*case.fixed, *(case.candidates - dropped)] for dropped in expected)
        rows = [queries.answers(each, ["?x"], [Fact(Concept("A"), "?x")]) for each in kept]
        for across, combined in ("every", set.intersection), ("some", set.union):
            found = dl.query(case.kb, "ans(?x) :- A(?x)", case.new, across=across, **options)
            assert set(found) == combined(*rows), drawn


def test_one_that_optimises_counts_for_the_optimum_and_is_refused_elsewhere():
    kb, options = dl.parse("A ⊑ B\nA ⊑ C\nA(a)"), {"protect": "none", "basis": "asserted"}
    new, prices = "¬B(a)\n¬C(a)", "weight 5 axioms"
    assert spelt(dl.evolve(kb, new, optimal=True, prefer=prices, **options).dropped) == ["A(a)"]
    options |= {"prefer": prices, "preferred": "facts first"}
    assert spelt(dl.evolve(kb, new, optimal=True, **options).dropped) == ["A ⊑ B", "A ⊑ C"]
    with pytest.raises(dl.InputError, match="counts only for the optimum"):
        dl.evolve(kb, new, **options)


def test_the_command_line_offers_it(write):
    script = f"""from dllite_asp.search.criteria import CRITERIA, Criterion
CRITERIA.append(Criterion("even", ({str(write("even.lp", RULES["even"]))!r},)))
from dllite_asp.cli import app
app()"""
    words = "outcomes", EXAMPLES / "wives.dl", "--add", "Priest <= not Subsidised", "--count"
    command = [sys.executable, "-c", script, *words, "--preferred", "even"]
    kb = dl.load(words[1])
    even = sum(len(each.removed) % 2 == 0 for each in dl.outcomes(kb, words[3]))
    assert 1 < even < 8
    assert subprocess.check_output(command, text=True).endswith(f"\n{even} outcomes.\n")
