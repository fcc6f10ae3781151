"""Seeded small problems."""

import random
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property

import pytest

from dllite_asp import KnowledgeBase
from dllite_asp.model.assertions import Disjointness, Fact, Functionality, Inclusion
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    Attribute,
    Concept,
    Datatype,
    Domain,
    Exists,
    Not,
    Pairs,
    Role,
    RoleAttribute,
    conjunction,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.model.literals import literal
from dllite_asp.reasoning.logics import specialised_functional_roles
from tests.reference import bold, chase

VALUES = [literal(f'"{n}"^^{chase.XSD("integer")}') for n in (0, 1, "01")] + [literal('"x"')]


class Dice(random.Random):
    """Each seed stresses a few constructs, so that they meet in conflicts."""

    def __init__(self, seed, features=("qualified", "attributes", "funct", "roles")):
        super().__init__(seed)
        self.features = {feature for feature in features if self.random() < 0.5}
        self.concepts = [Concept(name) for name in "ABCD"[: self.randint(2, 4)]]
        self.roles = [Role(name) for name in "pq"[: self.randint(1, 2)]]
        self.attributes = [Attribute(name) for name in "uv" if "attributes" in self.features]
        self.names = "abc"[: self.randint(2, 3)]

    def role(self):
        role = self.choice(self.roles)
        return role.inverted() if self.random() < 0.4 else role

    def basic(self):
        if self.random() < 0.6:
            return self.choice(self.concepts)
        return Exists(self.choice([self.role(), self.role(), *self.attributes]))

    def qualified(self):
        return Exists(self.role(), self.choice(self.concepts))

    def datatype(self):
        return Datatype(self.choice(list(chase.EXTENSIONS)))

    def two(self, make):
        first = make()
        return first, next(other for other in iter(make, None) if other != first)

    def axiom_makers(self):
        makers = [lambda: Inclusion(*self.two(self.basic))] * 4
        makers += [lambda: Disjointness(*self.two(self.basic))] * 2
        if "qualified" in self.features:
            makers += [lambda: Inclusion(self.basic(), self.qualified())] * 2
        if "roles" in self.features:
            makers += [lambda: Inclusion(*self.two(self.role))] * 2
            makers += [lambda: Disjointness(*self.two(self.role))]
        if "funct" in self.features:
            makers += [lambda: Functionality(self.choice([self.role(), *self.attributes]))] * 2
        if self.attributes:
            makers += [
                lambda: self.choice([Inclusion, Disjointness])(*self.sample(self.attributes, 2)),
                lambda: Inclusion(Exists(self.choice(self.attributes).inverted()), self.datatype()),
            ] * 2
        return makers

    def fact_makers(self):
        def name():
            return self.choice(self.names)

        makers = [lambda: Fact(self.basic(), name()), lambda: Fact(self.role(), name(), name())] * 2
        if "qualified" in self.features:
            makers.append(lambda: Fact(self.qualified(), name()))
        if self.attributes:
            makers += [lambda: Fact(self.choice(self.attributes), name(), self.choice(VALUES))] * 2
        return makers

    def axiom(self):
        return self.choice(self.axiom_makers())()

    def fact(self):
        return self.choice(self.fact_makers())()

    def grown(self, start, makers, acceptable=chase.coherent, beside=()):
        """`start`, and one assertion of each maker as far as they are acceptable together."""
        grown = list(start)
        for make in makers:
            trial = [*grown, make()]
            if in_dl_lite([*trial, *beside]) and acceptable(trial):
                grown = trial
        return list(dict.fromkeys(grown))

    def kb(self, acceptable=chase.coherent, axioms=(2, 6), facts=(1, 5)):
        makers = [self.axiom] * self.randint(*axioms) + [self.fact] * self.randint(*facts)
        return self.grown([], makers, acceptable)


class WiderDice(Dice):
    """Adds one or two constructs from beyond the core."""

    CONSTRUCTS = ("negative", "soft", "conjunctions", "top", "domains", "links")

    def __init__(self, seed):
        super().__init__(seed)
        self.features |= {
            self.CONSTRUCTS[seed % len(self.CONSTRUCTS)],
            self.choice(self.CONSTRUCTS),
        }
        self.domains = [Domain("E"), Domain("F")]
        self.links = [RoleAttribute("w"), RoleAttribute("z")]
        if "soft" in self.features:
            self.features.add("funct")
            self.names = ["a", "b", "_:x", "_:y"][: self.randint(3, 4)]
        if "domains" in self.features:
            self.attributes = [Attribute("u"), Attribute("v")]

    def role(self):
        if "links" not in self.features or self.random() < 0.6:
            return super().role()
        return Pairs(self.choice(self.links).name, self.random() < 0.3)

    def values(self):
        attributes = self.attributes + self.links * ("links" in self.features)
        return self.choice([*self.domains, *(Exists(each.inverted()) for each in attributes)])

    def axiom_makers(self):
        both, either = lambda: conjunction(*self.two(self.basic)), [Inclusion, Disjointness]

        def filler():
            return self.choice([self.datatype(), *self.domains])

        def restricted():
            return Pairs(self.choice(self.links).name, self.random() < 0.3, filler())

        makers = {
            "conjunctions": [lambda: self.choice(either)(both(), self.basic())] * 3,
            "top": [
                lambda: Inclusion(TOP, self.basic()),
                lambda: self.choice(either)(IDENTITY, self.role()),
            ],
            "domains": [
                lambda: self.choice(either)(*self.two(self.values)),
                lambda: Inclusion(self.values(), filler()),
                lambda: Inclusion(self.basic(), Exists(self.choice(self.attributes), filler())),
            ],
            "links": [
                lambda: self.choice(either)(*self.sample(self.links, 2)),
                lambda: Functionality(self.choice(self.links)),
                lambda: Inclusion(self.values(), filler()),
                lambda: Inclusion(
                    *self.choice(
                        [(self.role(), restricted()), (self.basic(), Exists(restricted()))]
                    )
                ),
            ],
        }
        own = [maker for name in sorted(self.features) for maker in makers.get(name, ())]
        return super().axiom_makers() + own * 2

    def fact_makers(self):
        plain = super().fact_makers()

        def negative():
            fact = self.choice(plain[:2])()
            return Fact(Not(fact.predicate), fact.subject, fact.object)

        def link():
            pair = " ".join(self.choices("ab", k=2))
            return Fact(self.choice(self.links), pair, self.choice(VALUES))

        makers = {
            "negative": [negative] * 3,
            "soft": plain[1:2] * 4,
            "domains": [lambda: Fact(self.choice(self.domains), self.choice(VALUES))],
            "links": [link] * 3,
        }
        return plain + [maker for name in sorted(self.features) for maker in makers.get(name, ())]


both_languages = pytest.mark.parametrize("dice_class", [Dice, WiderDice])


def in_dl_lite(assertions):
    """Also, no axiom says nothing."""
    axioms = chase.tbox_of(assertions)
    idle = (a for a in axioms if isinstance(a, Inclusion) and a.sub == a.sup)
    return not (any(specialised_functional_roles(axioms)) or any(idle))


def base_of(assertions):
    """Half of all cases have their facts in the database, as data from RDF is."""
    kb = KnowledgeBase.of(assertions)
    return (
        KnowledgeBase(kb.axioms, FactTable(kb.facts.relation, soft=kb.facts.soft))
        if len(assertions) % 2
        else kb
    )


@dataclass
class Case:
    old: list
    new: list
    options: dict

    def line_of(self, candidate):
        return str(candidate)

    @cached_property
    def kb(self):
        return base_of(self.old)

    @cached_property
    def outcomes(self):
        return bold.outcomes(self.old, self.new, **self.options)

    @cached_property
    def candidates(self):
        return bold.candidates_of(self.old, self.options["basis"], self.options["require"])

    @property
    def fixed(self):
        return {*self.new, *bold.protected_part(self.old, self.options["protect"])}

    @property
    def acceptable(self):
        return chase.coherent if self.options["require"] == "coherence" else chase.consistent

    def __repr__(self):
        lines = [*map(str, self.old), "# new", *map(str, self.new), f"# {self.options}"]
        return "\n".join(lines)


@cache
def conflicting_case(seed, dice_class=Dice, suits=lambda case: True):
    """A problem with a conflict, and few enough outcomes for brute force."""
    dice = dice_class(seed)
    while True:
        basis = dice.choice(["closure", "closure", "asserted"])
        protect = dice.choice(["none", "none", "tbox", "tbox", "abox"])
        tolerant = (basis == "asserted" or protect == "tbox") and dice.random() < 0.3
        sound = chase.consistent if tolerant and basis == "asserted" else chase.coherent
        old = dice.kb(sound if basis == "closure" or dice.random() < 0.5 else bool)
        makers = [dice.choice([dice.axiom, dice.fact]) for _ in range(dice.randint(1, 3))]
        require = "consistency" if tolerant else "coherence"
        new = dice.grown([], makers, beside=old)
        case = Case(old, new, {"protect": protect, "basis": basis, "require": require})
        try:
            conflicting = not case.acceptable(old + new)
            if conflicting and (case.outcomes or dice.random() < 0.1) and suits(case):
                return case
        except bold.TooMany:
            continue


@cache
def contradictory_case(seed, dice_class=Dice):
    """A problem on the closure of a knowledge base that contradicts itself."""
    dice = dice_class(7000 + seed)
    while True:
        protect = dice.choice(["none", "none", "tbox", "tbox", "abox"])
        require = "consistency" if protect == "tbox" and dice.random() < 0.3 else "coherence"
        old = dice.kb(is_free_of_datatype_clashes, axioms=(3, 7))
        new = dice.grown([], [dice.axiom, dice.fact][: dice.choice([0, 0, 1, 2])], beside=old)
        case = Case(old, new, {"protect": protect, "basis": "closure", "require": require})
        with suppress(bold.TooMany):
            if not case.acceptable(old) and has_few_outcomes(case):
                return case


def is_free_of_datatype_clashes(assertions):
    """The reference would conclude anything from those, even without a negative assertion."""
    return chase.coherent(
        [
            each
            for each in assertions
            if isinstance(each, Inclusion)
            or (isinstance(each, Fact) and not isinstance(each.predicate, Not))
        ]
    )


def has_few_outcomes(case):
    return 0 < len(case.outcomes) <= 40
