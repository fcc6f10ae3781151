"""The default outcome against BoldEvol as the paper has it, in the order that the manual gives."""

import random
from dataclasses import dataclass
from functools import cached_property

import pytest

import dllite_asp as dl
from dllite_asp.evolution.change import delta_of
from dllite_asp.model.assertions import Fact, Inclusion, entities_in, sort_key
from tests.cases import Case, both_languages, in_dl_lite
from tests.conftest import spelt, split_seeds
from tests.evolution.test_bold import assert_is_a_result


def larger_case(dice):
    """BoldEvol is polynomial, so these can have more outcomes than brute force would list."""
    dice.concepts += [type(dice.concepts[0])(name) for name in "GH"[: dice.randint(0, 2)]]
    while True:
        basis = dice.choice(["closure"] * 4 + ["asserted"])
        protect = dice.choice(["none"] * 4 + ["tbox", "abox"])
        old = dice.kb(axioms=(4, 10), facts=(0, 6))
        makers = [dice.choice([dice.axiom] * 2 + [dice.fact]) for _ in range(dice.randint(1, 4))]
        new = dice.grown([], makers, beside=old)
        # Alignments say that two names are equivalent, and such names are reasoned with as one.
        both = [Inclusion(*pair) for pair in [dice.two(dice.basic)] for pair in (pair, pair[::-1])]
        if dice.random() < 0.4 and in_dl_lite(old + new + both):
            new = list(dict.fromkeys(new + both))
        case = Case(old, new, {"protect": protect, "basis": basis, "require": "coherence"})
        if case.acceptable(list(case.fixed)) and not case.acceptable(old + new):
            return case


@dataclass
class Preferred:
    """A case with some lines of a preference file, which it reads by itself."""

    case: Case
    dice: random.Random

    @cached_property
    def free(self):
        return sorted(self.case.candidates - self.case.fixed, key=sort_key)

    def selector(self):
        one, old = self.dice.choice(self.free), self.case.old
        selectors = [
            (f"assertion {one}", one.__eq__),
            ("asserted", lambda each: each in old),
            ("derived", lambda each: each not in old),
            ("axioms", lambda each: not isinstance(each, Fact)),
            ("facts", lambda each: isinstance(each, Fact)),
        ]
        if name := next(iter(entities_in(one)), None):
            selectors += [(f"predicate {name.name}", lambda each: name in entities_in(each))] * 2
        if isinstance(one, Fact) and (term := one.terms[0]).isalpha():
            selectors.append(
                (f"individual {term}", lambda a: isinstance(a, Fact) and term in a.terms)
            )
        return self.dice.choice(selectors + selectors[:1] * 2)

    @cached_property
    def lines(self):
        kinds = self.dice.choices(["level", "weight"], k=self.dice.choice([0, 0, 1, 2, 5]))
        values = {"level": [-1, 1, 2], "weight": [0.5, 2, 3]}
        return [(kind, self.dice.choice(values[kind]), *self.selector()) for kind in kinds]

    @cached_property
    def keep(self):
        wanted = self.dice.sample(self.free, self.dice.choice([0, 0, 1]))
        return wanted if self.case.acceptable([*self.case.fixed, *wanted]) else []

    @property
    def options(self):
        lines = [f"{kind} {value} {text}" for kind, value, text, _ in self.lines]
        lines += (f"keep {each}" for each in self.keep)
        return {**self.case.options, "prefer": "\n".join(lines)}

    def standing(self, candidate):
        found = {"level": 0, "weight": 1}
        found.update(
            (kind, value) for kind, value, _, test in self.lines if test(candidate) is True
        )
        return found["level"], found["weight"]

    def bold_evol(self):
        def turn(candidate):
            level, weight = self.standing(candidate)
            derived = candidate not in self.case.old
            return -level, -weight, isinstance(candidate, Fact), derived, sort_key(candidate)

        kept, dropped = [*self.case.fixed, *self.keep], set()
        for candidate in sorted(self.free, key=turn):
            if self.case.acceptable([*kept, candidate]):
                kept.append(candidate)
            else:
                dropped.add(candidate)
        return dropped


@both_languages
@split_seeds(200)
def test_it_is_boldevol_with_its_rescue_its_reasons_and_its_cost(seed, dice_class):
    case = larger_case(dice_class(seed))
    drawn = Preferred(case, random.Random(seed))
    expected, told = drawn.bold_evol(), (case, drawn.options)
    change = dl.evolve(case.kb, case.new, **drawn.options)
    assert set(change.dropped) == expected, told
    assert change.cost == sum(drawn.standing(each)[1] for each in expected), told
    assert_is_a_result(case, change)

    fixed = [*case.fixed, *drawn.keep]
    has_others = any(case.acceptable([*fixed, each]) for each in expected)
    assert delta_of(change).has_others() == has_others, told
    for loser in drawn.dice.sample(change.dropped, min(3, len(expected))):
        conflict = set(change.why(loser))
        assert conflict & expected == {loser} and not case.acceptable(conflict), told
        assert conflict <= case.candidates | case.fixed, told
        assert all(case.acceptable(conflict - {member}) for member in conflict), told


@both_languages
@split_seeds(60)
def test_with_levels_it_is_also_the_default_among_the_preferred_outcomes(seed, dice_class):
    case = larger_case(dice_class(seed))
    drawn = Preferred(case, random.Random(seed))
    drawn.keep = []
    options = {**drawn.options, "preferred": drawn.dice.choice(["pareto", "global", "completion"])}
    change = dl.evolve(case.kb, case.new, **options)
    assert set(change.dropped) == drawn.bold_evol(), (case, options)


@pytest.mark.parametrize(
    ("line", "dropped"),
    [
        ("", ["A(x)"]),
        ("level 1 source {tbox}", ["A(x)"]),
        ("level 1 source {data}", ["A ⊑ B"]),
        ("level -1 source {tbox}", ["A ⊑ B"]),
    ],
)
def test_the_level_of_a_file_can_put_its_facts_before_the_axioms(write, line, dropped):
    files = {"tbox": write("tbox.dl", "A ⊑ B"), "data": write("data.dl", "A(x)")}
    options = {"protect": "none", "basis": "asserted", "prefer": line.format(**files)}
    change = dl.evolve(dl.load(*files.values()), "¬B(x)", **options)
    assert spelt(change.dropped) == dropped


def test_a_derived_disjointness_comes_before_a_derived_inclusion():
    """`B ⊑ C` would fit the asserted axioms that stay, but not `C ⊑ ¬E`, which also stays."""
    kb = dl.parse("B ⊑ M\nM ⊑ C\nC ⊑ D\nD ⊑ ¬E")
    change = dl.evolve(kb, "B ⊑ E\nB ⊑ ¬M\nC ⊑ ¬D", protect="none")
    assert "B ⊑ C" in spelt(change.dropped) and "C ⊑ ¬E" in spelt(change.rescued)


@pytest.mark.parametrize("optimal", [False, True])
def test_top_gives_no_candidates_about_a_name_that_only_the_new_knowledge_has(optimal):
    change = dl.evolve(dl.parse("⊤ ⊑ A\nB ⊑ D"), "C ⊑ ¬A\nE ⊑ D", optimal=optimal)
    assert spelt(change.dropped) == ["⊤ ⊑ A"]
    assert spelt(change.rescued) == ["D ⊑ A"]
