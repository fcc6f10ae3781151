import random

import pytest

import dllite_asp as dl
from tests.cases import conflicting_case
from tests.conftest import dllite_json, seeds, spelt


@seeds(60)
def test_levels_and_weights_price_the_optimum_and_order_the_default(seed):
    case, dice = conflicting_case(seed, suits=lambda case: case.outcomes), random.Random(seed)
    candidates = sorted(case.candidates, key=str)
    standing = {a: (dice.choice([0, 0, 1, -1]), dice.choice([0.5, 1, 3])) for a in candidates}
    prefer = "\n".join(
        f"level {level} assertion {a}\nweight {weight} assertion {a}"
        for a, (level, weight) in standing.items()
    )

    def cost(dropped):
        return [sum(standing[a][1] for a in dropped if standing[a][0] == n) for n in (1, 0, -1)]

    least = min(map(cost, case.outcomes))
    options = {**case.options, "prefer": prefer}
    best = dl.evolve(case.kb, case.new, optimal=True, **options)
    assert (cost(best.dropped), best.cost) == (least, sum(least)), case
    listed = {frozenset(o.dropped) for o in dl.outcomes(case.kb, case.new, **options).optimal()}
    assert listed == {dropped for dropped in case.outcomes if cost(dropped) == least}, case

    dropped = set(dl.evolve(case.kb, case.new, **options).dropped)
    assert dropped in case.outcomes
    for loser in dropped:
        earlier = [a for a in case.candidates - dropped if standing[a] >= standing[loser]]
        assert not case.acceptable([*case.fixed, *earlier, loser]), case


@pytest.mark.parametrize(
    ("rules", "removed"),
    [
        ("", "B(a)"),
        ("version 1\n# why\nweight 2.5 predicate B  # a comment", "A(a)"),
        ("level 1 source second.dl", "A(a)"),
        ("level 1 facts\nlevel -1 assertion A(a)", "A(a)"),
        ("level -1 assertion A(a)\nlevel 1 asserted", "B(a)"),
        ("keep B(a)", "A(a)"),
        ("drop A(a)", "A(a)"),
    ],
)
def test_the_last_rule_that_selects_a_candidate_counts(rules, removed, write):
    files = write("first.dl", "A ⊑ ¬B\nA(a)"), write("second.dl", "B(a)")
    change = dllite_json("evolve", *files, "--prefer", write("p.prefer", rules))
    assert change["removed"] == [removed]


def test_asserted_over_derived():
    kb, new = dl.parse("A ⊑ C ⊓ D ⊓ E\nA(a)\nB(a)\nF(a)"), [f"{x} ⊑ ¬C ⊓ ¬D ⊓ ¬E" for x in "BF"]
    options = {"protect": "tbox", "optimal": True}
    assert spelt(dl.evolve(kb, new, **options).removed) == ["B(a)", "F(a)"]
    assert spelt(dl.evolve(kb, new, prefer="level 1 asserted", **options).removed) == ["A(a)"]


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("\nweight 0 facts", "is no weight"),
        ("\nlevel high facts", "is no level"),
        ("\nprefer A", "is no preference"),
        ("\nlevel 1 things", "selects nothing"),
        ("\nkeep A(", "expected a name"),
        ("\nversion 3", "up to version 2"),
    ],
)
def test_a_bad_rule_is_named_by_its_line(rules, cause):
    with pytest.raises(dl.InputError, match=cause) as error:
        dl.evolve(dl.parse("A(a)"), "B(a)", prefer=rules)
    assert error.value.line == 2


def test_a_rule_that_selects_nothing_gets_a_warning():
    with pytest.warns(dl.Caveat, match="Did you mean Student"):
        dl.evolve(dl.parse("Student(a)"), "B(a)", prefer="level 1 predicate Studnet")
