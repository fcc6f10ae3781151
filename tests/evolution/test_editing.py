"""Whole axioms, no merging, losses and the smallest edit, against the reference."""

import pickle
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property

import pytest

import dllite_asp as dl
from dllite_asp.model.assertions import Disjointness, Fact, Inclusion, Whole, parts_of
from dllite_asp.model.expressions import Concept
from tests.cases import (
    Case,
    Dice,
    both_languages,
    conflicting_case,
    has_few_outcomes,
    in_dl_lite,
    is_free_of_datatype_clashes,
)
from tests.conftest import seeds, spelt, split_seeds
from tests.drawn import Drawn
from tests.evolution.test_bold import assert_is_a_result
from tests.reference import bold, chase


@dataclass(repr=False)
class Written(Case):
    """A case as it is written: in lines of several parts, and beside protected files."""

    lines: dict
    files: list

    @cached_property
    def kb(self):
        return dl.parse("\n".join(["role p, q", *self.lines]))

    def line_of(self, candidate):
        own = (line for line, parts in self.lines.items() if Whole.of(parts) == candidate)
        return next(own, str(candidate))

    @property
    def fixed(self):
        return {*self.new, *(each for file in self.files for each in file)}

    @cached_property
    def candidates(self):
        if self.options["whole_axioms"]:
            return {Whole.of(parts) for parts in self.lines.values()}
        return bold.candidates_of(self.old, self.options["basis"])

    def holding(self, dropped):
        return self.fixed.union(*map(parts_of, self.candidates - set(dropped)))

    @property
    def acceptable(self):
        def is_acceptable(some):
            parts = [part for each in some for part in parts_of(each)]
            merges = self.options["no_merging"] and bold.merged(parts, self.files)
            return chase.coherent(parts) and not merges

        return is_acceptable

    @cached_property
    def outcomes(self):
        free = {each for each in self.candidates if not self.fixed.issuperset(parts_of(each))}
        return bold.maximal_subsets(free, lambda kept: self.acceptable([*self.fixed, *kept]), 400)

    def __repr__(self):
        return f"{list(self.lines)} new {spelt(self.new)} {list(map(spelt, self.files))}"


def a_line(dice):
    a, b, c = dice.sample("ABCD", 3)
    one, other, third = map(Concept, (a, b, c))
    up, axiom, fact = Inclusion(one, other), dice.axiom(), dice.fact()
    lines = [
        *[(f"{a} EquivalentTo {b}", [up, Inclusion(other, one)])] * 3,
        (f"{a} ⊑ {b} ⊓ {c}", [up, Inclusion(one, third)]),
        (f"{a} ⊑ {b} ⊓ ¬{c}", [up, Disjointness(one, third)]),
        *((str(each), [each]) for each in (up, up, axiom, axiom, fact, fact)),
    ]
    return dice.choice(lines)


@cache
def written_case(seed):
    """Each option that is given changes the outcomes."""
    dice = Dice(seed, ("qualified", "roles"))
    dice.concepts = list(map(Concept, "ABCD"))
    basis, whole, apart = [
        ("asserted", True, False),
        ("asserted", False, True),
        ("asserted", True, True),
        ("closure", False, True),
    ][seed % 4]
    while True:
        lines = dict(a_line(dice) for _ in range(dice.randint(2, 4 if basis == "closure" else 6)))
        names = dice.sample(dice.concepts, 4)
        files = [
            [dice.choice([Inclusion(*own), *(Inclusion(e, Concept("Top")) for e in own)])]
            + [Inclusion(each, Concept("Top")) for each in own]
            for own in [names[:2], names[dice.choice([1, 2]) :][:2]][: dice.randint(apart, 2)]
        ]
        old = [each for parts in [*lines.values(), *files] for each in parts]
        new = dice.grown([], [dice.axiom, dice.fact][: dice.randint(0, 2)])
        options = {"basis": basis, "whole_axioms": whole, "no_merging": apart}
        options["protect"] = list(map(dl.KnowledgeBase.of, files)) or "none"
        case, *plainer = (
            Written(list(dict.fromkeys(old)), new, options | without, lines, files)
            for without in [
                {},
                *[{"whole_axioms": False}] * whole,
                *[{"no_merging": False}] * apart,
            ]
        )
        with suppress(bold.TooMany):
            has_a_choice = in_dl_lite(old + new) and 1 < len(case.outcomes) <= 40
            if has_a_choice and all(other.outcomes != case.outcomes for other in plainer):
                return case


def drawn_on(seed):
    case = written_case(seed)
    return case, Drawn.on(case, seed // 4)


@split_seeds(120)
def test_outcomes_under_whole_axioms_and_no_merging(seed):
    case, drawn = drawn_on(seed)
    for optimal in False, True:
        expected, options = drawn.outcomes(optimal), drawn.options | {"optimal": optimal}
        space = dl.outcomes(case.kb, case.new, **options)
        assert sorted(spelt(each.dropped) for each in space) == sorted(map(spelt, expected)), case
        shares = dl.outcomes(case.kb, case.new, **options).shares()
        assert shares.count == len(expected) and shares == bold.shares(expected), case
        if not expected:
            continue
        one = dl.evolve(case.kb, case.new, **options)
        assert frozenset(one.dropped) in expected and (one.optimal or not optimal), case
        common = dl.evolve(case.kb, case.new, semantics="widtio", **options)
        assert set(common.dropped) == set().union(*expected), case
        for change in one, common, pickle.loads(pickle.dumps(one)):
            if case.options["basis"] == "closure":
                assert_is_a_result(case, change)
            else:
                assert set(change.kb) == case.holding(change.dropped), case
            assert change.merged == len(bold.merged(list(change.kb), case.files)), case
            assert change.lost == len(bold.lost(case.old, list(change.kb))), case


@seeds(80)
def test_their_conflicts_and_reasons(seed):
    case = written_case(seed)
    change = dl.evolve(case.kb, case.new, **case.options)
    for culprit in change.dropped:
        conflict = set(change.why(culprit))
        assert conflict.intersection(parts_of(culprit)), case
        assert not case.acceptable([*conflict, *case.fixed]), case
        assert all(case.acceptable(conflict - {each}) for each in conflict), case
    if case.options["basis"] == "asserted":
        options = {key: value for key, value in case.options.items() if key != "basis"}
        listed = dl.conflicts(case.kb, case.new, **options)
        assert set(map(frozenset, listed)) == bold.minimal_conflicts(case.outcomes), case


@seeds(80)
def test_queries_across_their_outcomes(seed):
    case, drawn = drawn_on(seed)
    if not (outcomes := drawn.outcomes(optimal := seed % 3 == 0)):
        return
    for concept in sorted(each.name for each in case.kb.entities if type(each) is Concept):
        answers = [
            {
                (name,)
                for name in "abc"
                if chase.entails(case.holding(dropped), Fact(Concept(concept), name))
            }
            for dropped in outcomes
        ]
        for across, join in ("every", set.intersection), ("some", set.union), ("share", set.union):
            text, options = f"ans(?x) :- {concept}(?x)", drawn.options | {"optimal": optimal}
            found = dl.query(case.kb, text, new=case.new, across=across, **options)
            assert set(found) == join(*answers), (case, concept, across)
        assert found.shares == [sum(row in own for own in answers) for row in found], case


def edits(change):
    return len(change.removed) + len(change.rescued)


def assert_has_the_fewest_edits(case, drawn):
    if not (cheapest := drawn.outcomes(optimal=True)):
        return
    space = dl.outcomes(case.kb, case.new, **drawn.options)
    sizes = {frozenset(each.dropped): edits(each) for each in space}
    change = dl.evolve(case.kb, case.new, fewest_edits=True, **drawn.options)
    assert frozenset(change.dropped) in cheapest and change.optimal and change.fewest_edits, case
    assert edits(change) == min(sizes[each] for each in cheapest), case
    if not case.options.get("whole_axioms"):
        assert_is_a_result(case, change)


@both_languages
@split_seeds(100)
def test_the_fewest_edits(seed, dice_class):
    drawn = Drawn.of(seed, dice_class)
    assert_has_the_fewest_edits(drawn.case, drawn)


@seeds(60)
def test_the_fewest_edits_under_whole_axioms_and_no_merging(seed):
    assert_has_the_fewest_edits(*drawn_on(seed))


def has_optima_of_unlike_size(case):
    if case.options["basis"] == "asserted" or not has_few_outcomes(case):
        return False
    least = min(map(len, case.outcomes))
    return len({len(each & {*case.old}) for each in case.outcomes if len(each) == least}) > 1


@both_languages
@seeds(40)
def test_the_fewest_edits_where_the_optima_differ(seed, dice_class):
    case = conflicting_case(9000 + seed, dice_class, has_optima_of_unlike_size)
    assert_has_the_fewest_edits(case, Drawn(case, {}, [], [], []))


def loses_an_inclusion(case):
    is_asserted = case.options["basis"] == "asserted" and is_free_of_datatype_clashes(case.old)
    return is_asserted and any(map(bold.inclusions_in, case.outcomes)) and has_few_outcomes(case)


@both_languages
@seeds(100)
def test_what_is_lost(seed, dice_class):
    drawn = Drawn.of(seed, dice_class, suits=loses_an_inclusion)
    case = drawn.case
    for change in dl.outcomes(case.kb, case.new, **drawn.options):
        assert change.lost == len(bold.lost(case.old, list(change.kb))), case


def test_a_part_that_two_axioms_share_stays_while_one_of_them_does():
    kb = dl.parse("A ⊑ B ⊓ C\nA ⊑ B ⊓ D")
    change = dl.evolve(kb, "A ⊑ ¬C", whole_axioms=True)
    assert (change.cost, spelt(change.removed)) == (1, ["A ⊑ C"])
    assert spelt(change.dropped) == ["A ⊑ B; A ⊑ C"]


def test_contraction_takes_whole_axioms():
    change = dl.contract(dl.parse("A EquivalentTo B\nB ⊑ C"), "B ⊑ A", whole_axioms=True)
    assert spelt(change.kb) == ["B ⊑ C"] and change.lost == 3


def test_options_that_cannot_go_together_are_refused():
    kb = dl.parse("A EquivalentTo B")
    with pytest.raises(dl.InputError, match="only what is asserted has whole axioms"):
        dl.evolve(kb, "A ⊑ ¬B", whole_axioms=True, basis="closure")
    with pytest.raises(dl.InputError, match="no edits to choose"):
        dl.evolve(kb, "A ⊑ ¬B", semantics="widtio", fewest_edits=True)
