"""Counts, samples, fates and narrowing against the reference."""

import random
from collections import Counter
from itertools import islice

import pytest

import dllite_asp as dl
from dllite_asp.spaces import cases
from tests.cases import conflicting_case
from tests.conftest import EXAMPLES, assert_is_uniform, dllite, dllite_json, seeds, spelt
from tests.reference import bold


@pytest.fixture(params=["spelt out", "by cases"])
def either_way(request, monkeypatch):
    """Small problems would never be taken apart by cases on their own."""
    if request.param == "by cases":
        monkeypatch.setattr(cases, "_MOST_COMPONENTS_SPELT_OUT", 0)


def cheapest_of(outcomes):
    return {dropped for dropped in outcomes if len(dropped) == min(map(len, outcomes))}


def assert_is_the_space_of(space, expected, case):
    count = space.count()
    assert (count, count.exact) == (len(expected), True), case
    assert sorted(spelt(o.dropped) for o in space) == sorted(map(spelt, expected)), case
    assert space.shares() == bold.shares(expected), case
    sample = space.sample(3, seed=1)
    assert sample.uniform and {frozenset(o.dropped) for o in sample} <= expected, case
    if expected:
        somewhere, everywhere = set().union(*expected), frozenset.intersection(*expected)
        fates = {a: "never" if a in everywhere else "sometimes" for a in somewhere}
        assert space.fates() == fates, case
        product = 1
        for decision in space.decisions(timeout=None):
            product *= decision.count**decision.copies
        assert product == len(expected), case


@seeds(100)
def test_counts_and_fates(seed, either_way):
    case = conflicting_case(1000 + seed)
    if case.outcomes:
        space = dl.outcomes(case.kb, case.new, **case.options)
        assert_is_the_space_of(space, case.outcomes, case)
        assert_is_the_space_of(space.optimal(), cheapest_of(case.outcomes), case)


@seeds(70)
def test_narrowing_leaves_outcomes_of_the_whole_problem(seed, either_way):
    case, dice = conflicting_case(1000 + seed), random.Random(seed)
    if case.outcomes:
        disputed = sorted(set().union(*case.outcomes), key=str)
        drop = dice.choices(disputed, k=dice.randint(0, 2))
        keep = dice.choices(sorted(case.candidates, key=str) + disputed, k=dice.randint(0, 2))
        expected = {o for o in case.outcomes if o.issuperset(drop) and o.isdisjoint(keep)}
        space = dl.outcomes(case.kb, case.new, **case.options).narrow(keep=keep, drop=drop)
        assert_is_the_space_of(space, expected, (case, keep, drop))
        assert_is_the_space_of(space.optimal(), cheapest_of(expected), (case, keep, drop))


@seeds(30)
def test_only_a_candidate_has_a_fate(seed):
    case, stranger = conflicting_case(1000 + seed), conflicting_case(1001 + seed)
    if case.outcomes:
        space = dl.outcomes(case.kb, case.new, **case.options)
        for assertion in {*stranger.old, *sorted(case.candidates, key=str)[::3]}:
            if assertion in case.candidates:
                assert space.fate(assertion) == space.fates().get(assertion, "always")
            else:
                with pytest.raises(dl.InputError, match="no candidate"):
                    space.fate(assertion)


def crowd(size):
    return dl.parse("A ⊑ C\n" + "\n".join(f"A(x{n})\nB(x{n})" for n in range(size)))


def test_an_axiom_in_dispute_does_not_stop_the_count():
    # With A ⊑ C each individual keeps A or B. Without it, one at least must keep both: all do.
    space = dl.outcomes(crowd(3000), "B ⊑ ¬C", basis="asserted")
    assert space.count() == 2**3000 + 1
    shares = {str(candidate): share for candidate, share in space.shares().items()}
    assert (shares["A ⊑ C"], shares["A(x7)"]) == (2**3000, 2**2999 + 1)
    assert space.optimal().count() == 1
    assert len(list(islice(space, 3))) == 3 and space.sample(2).uniform


def test_a_count_may_be_longer_than_str_allows(write):
    kb = write("k.dl", "A ⊑ ¬B\n" + "\n".join(f"A(x{n})\nB(x{n})" for n in range(15_000)))
    digits = dllite_json("outcomes", kb, "--count")["count"]
    assert len(digits) == 4516 and int(digits[-9:]) == pow(2, 15_000, 10**9)
    assert "15,000 individuals each keep either A or B" in dllite("outcomes", kb, "--count").stdout


@pytest.mark.parametrize(
    ("kb", "new"),
    [
        (dl.load(EXAMPLES / "wives.dl"), "Priest ⊑ ¬Subsidised"),
        (crowd(2), "B ⊑ ¬C"),
        (dl.parse("A(a)\nB(a)\nC(a)\nD(a)\nA(b)\nB(b)"), "A ⊑ ¬B ⊓ ¬C ⊓ ¬D\nB ⊑ ¬C"),
    ],
)
def test_samples_are_uniform_and_reproducible(kb, new, either_way):
    space = dl.outcomes(kb, new)
    size, each = space.count(), 300
    sample = space.sample(each * size, seed=7)
    assert_is_uniform(Counter(outcome.dropped for outcome in sample), size)
    again, other = (dl.outcomes(kb, new).sample(20, seed) for seed in (7, 8))
    assert [o.dropped for o in again] == [o.dropped for o in sample[:20]]
    assert [o.dropped for o in again] != [o.dropped for o in other]


def test_fates_and_narrowing_as_a_command():
    problem = "outcomes", EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"
    fates = dllite_json(*problem, "--fates", "--fate", "Wife(mary)")["fates"]
    asked = "Wife(mary)", "Priest(bob)", "Priest ⊑ Subsidised"
    assert [fates[text] for text in asked] == ["always", "sometimes", "never"]
    assert dllite_json(*problem, "--keep", "Priest(bob)", "--drop", "Priest(adam)")["count"] == "2"
    assert dllite_json(*problem, "--drop", "Wife(mary)", exit_code=1)["count"] == "0"


def test_shares_as_commands(tmp_path):
    problem = EXAMPLES / "wives.dl", "--add", "Priest ⊑ ¬Subsidised"
    space = dl.outcomes(dl.load(problem[0]), problem[2])
    expected = bold.shares([spelt(outcome.dropped) for outcome in space])
    answer = dllite_json("outcomes", *problem, "--shares")
    assert answer["shares"] == {text: str(share) for text, share in expected.items()}
    assert space.shares().to_pandas().set_index("assertion").share["Priest(bob)"] == 0.5

    asking = "query", *problem, "--query", "ans(?x) :- Cleric(?x)", "--across", "share"
    answer = dllite_json(*asking)
    assert (answer["count"], answer["answers"]) == ("8", [["adam"], ["bob"]])
    assert answer["shares"] == [str(expected[f"Cleric({name})"]) for name in ("adam", "bob")]
    dllite(*asking, "-o", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().split()[:2] == ["x,share,outcomes", "adam,0.75,6"]
