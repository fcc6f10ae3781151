"""The profiles of a problem, with all that their members may have in some outcome."""

from functools import reduce
from operator import or_

from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Axiom
from dllite_asp.model.facts import NO_FACTS, FactTable
from dllite_asp.pinpointing.merges import POSSIBLE, PossibleMerges
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning import premises
from dllite_asp.reasoning.grouping import Profile, Seed
from dllite_asp.reasoning.profiles import constrained_pairs, individual_profiles
from dllite_asp.reasoning.theory import Theory

DERIVED = "derived"
"""The tag of a node that K entails of the members of a profile."""
GIVEN = ("protected", "new", "innate")
"""These tag the nodes that the members of a profile have in every outcome."""
_OF_K = ("free", "protected", "implied")


class Seeds:
    def __init__(self, problem: Problem, axioms: frozenset[Axiom]) -> None:
        """`axioms` are those that may hold in an outcome, beside the ones that K asserts."""
        self._problem = problem
        self.old = problem.premises_of_facts
        self.theory = theory = Theory(problem.old.axioms | axioms, problem.vocabulary)
        self.written = self._written()
        self.implied = self._implied()
        tables = {tag: premises.with_pairs(table) for tag, table in self.written.items()}
        tables["implied"] = self.implied
        tables["innate"] = premises.givens(theory, reduce(or_, tables.values()))
        self.merges = PossibleMerges(tables, theory)
        individuals = self.merges.widen_individuals(individual_profiles(tables, theory))
        lone = problem.closure and (problem.has_new_axioms or problem.contradictory)
        pairs = self.merges.widen_pairs(constrained_pairs(tables, theory, lone=lone))
        self.profiles = individuals + pairs
        self.first_pair = len(individuals)
        """The profiles of individuals come before this position, and those of pairs from it on."""
        if problem.closure:
            self._derive()

    def _written(self) -> dict[str, FactTable]:
        problem = self._problem
        old = {"free": problem.free.facts, "protected": problem.protected.facts}
        if problem.is_local:
            terms = problem.new.facts.individuals()
            if self.old.valued:
                terms.update(term for each in problem.new.facts for term in each.terms)
            old = {tag: table.around(terms) for tag, table in old.items()}
        return old | {"new": problem.new.facts}

    def _implied(self) -> FactTable:
        """Return the facts of K that are not written, but from which candidates follow."""
        if not self._problem.closure:
            return NO_FACTS
        old = self.written["free"] | self.written["protected"]
        renamed = premises.renamings(self.old, old)[1]
        return premises.with_pairs(renamed) | premises.loops(self.old, premises.with_pairs(old))

    def _derive(self) -> None:
        """Adds what K's axioms make of the seeds, since a stage may have dropped these axioms."""
        own = [(tuple(p.nodes(*_OF_K)), tuple(p.nodes(POSSIBLE))) for p in self.profiles]
        above = self.old.consequences_of_many({nodes for each in own for nodes in each})
        more: dict[object, list[Seed]] = {}
        for old, possible in set(own):
            more[old, possible] = [(DERIVED, node) for node in sorted(above[old])]
            more[old, possible] += [(POSSIBLE, node) for node in sorted(above[possible])]
        self.profiles = [
            Profile((*profile.seeds, *more[key]), profile.members)
            for profile, key in on_the_clock(zip(self.profiles, own, strict=True))
        ]
