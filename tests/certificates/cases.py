"""Seeded problems in the language that certificates cover."""

from dataclasses import replace

from dllite_asp.model.assertions import Disjointness, Fact, Inclusion
from dllite_asp.model.expressions import IDENTITY, TOP, Exists, is_qualified
from tests.cases import Dice, has_few_outcomes
from tests.drawn import Drawn


class QlDice(Dice):
    def __init__(self, seed):
        super().__init__(seed, ("qualified", "attributes", "funct", "roles", "top"))
        if "funct" not in self.features and seed % 2:
            self.names = [*self.names[1:], "_:x"]

    def axiom_makers(self):
        makers = super().axiom_makers()
        if "top" in self.features:
            makers.append(lambda: Inclusion(TOP, self.choice([self.basic(), self.qualified()])))
            makers.append(lambda: self.choice([Inclusion, Disjointness])(IDENTITY, self.role()))
        if self.attributes:
            makers.append(
                lambda: Inclusion(
                    self.basic(), Exists(self.choice(self.attributes), self.datatype())
                )
            )
        return makers

    def fact(self) -> Fact:
        return next(each for each in iter(super().fact, None) if not is_qualified(each.predicate))


def _is_covered(case):
    return has_few_outcomes(case) and case.options["require"] == "coherence"


def covered(seed):
    return replace(Drawn.of(seed, QlDice, demands=False, suits=_is_covered), keep=[])
