"""Rescues the axioms that followed from removed ones: inclusions first, then constraints."""

from collections.abc import Collection, Iterable
from itertools import chain

from dllite_asp import progress
from dllite_asp.asp.templates import fact
from dllite_asp.evolution.fact_rescue import rescued_atoms
from dllite_asp.model.assertions import (
    Axiom,
    Disjointness,
    Functionality,
    Inclusion,
    expressions_of,
)
from dllite_asp.model.expressions import And, Expression, Identity, RoleAttribute, symbols_of
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.hierarchy import Hierarchy, Symbols, has_modules
from dllite_asp.reasoning.redundancy import irredundant_axioms
from dllite_asp.reasoning.theory import Theory


def rescued_axioms(problem: Problem, dropped: frozenset[Axiom]) -> frozenset[Axiom]:
    if not problem.closure or dropped.isdisjoint(problem.old.axioms):
        return frozenset()
    progress.tell("rescuing")
    return _AxiomRescue(problem, dropped).run()


class _AxiomRescue:
    """Rescues axioms in two steps. In a large TBox, each sees only the module that it needs."""

    def __init__(self, problem: Problem, dropped: frozenset[Axiom]) -> None:
        self._vocabulary, self._dropped = problem.vocabulary, dropped
        self._old, kept = problem.old.axioms, problem.old.axioms - dropped
        # Axioms derived through a conjunction count as removed until they prove to follow still.
        removed = (self._old | problem.shortcuts) - kept
        self._statuses = {"kept": kept, "removed": removed, "added": problem.new.axioms}
        self._hierarchy = None
        if has_modules(problem.vocabulary.symbols):
            self._hierarchy = Hierarchy(chain(*self._statuses.values()))

    def run(self) -> frozenset[Axiom]:
        removed, hierarchy = self._statuses["removed"], self._hierarchy
        cut = [axiom.sub for axiom in removed if isinstance(axiom, Inclusion)]
        dropped = [axiom for axiom in self._dropped if isinstance(axiom, Inclusion)]
        inclusions: frozenset[Axiom] = frozenset()
        if cut:
            inclusions = self._step(
                "inclusions", hierarchy.below(cut) if hierarchy else None, dropped
            )
        constraints = [a for a in chain(self._old, removed) if not isinstance(a, Inclusion)]
        if not constraints:
            return inclusions
        torn = self._dropped.difference(dropped)
        start = _near_constraints(hierarchy, constraints, torn, cut) if hierarchy else None
        return inclusions | self._step("constraints", start, torn, inclusions)

    def _step(
        self,
        name: str,
        start: Symbols | None,
        dropped: Iterable[Axiom],
        rescued: frozenset[Axiom] = frozenset(),
    ) -> frozenset[Axiom]:
        vocabulary, seen = self._vocabulary, dict(self._statuses)
        if self._hierarchy and start is not None:
            module = set(self._hierarchy.above(start))
            seen = {status: axioms & module for status, axioms in seen.items()}
        seen["added"] |= rescued
        facts = [fact("dropped", term) for term in sorted(map(vocabulary.axiom_term, dropped))]
        atoms = rescued_atoms(f"evolution/rescue_{name}", vocabulary, seen, facts)
        found = set(vocabulary.axioms_in(atoms))
        theory = Theory(seen["kept"] | seen["added"], vocabulary)
        if found and _hides_paths(theory):
            found = irredundant_axioms(theory, found)
        return frozenset(found)


def _near_constraints(
    hierarchy: Hierarchy,
    constraints: Collection[Axiom],
    dropped: Iterable[Axiom],
    cut: Iterable[Expression],
) -> Symbols:
    """Return the names that `rescue_constraints.lp` may put in a rescued axiom."""
    ends = [end for axiom in constraints for end in expressions_of(axiom)]
    torn = (end for a in dropped if isinstance(a, Disjointness) for end in expressions_of(a))
    functional = (axiom.role for axiom in constraints if isinstance(axiom, Functionality))
    own = set().union(*map(symbols_of, chain(ends, cut)))
    return own | hierarchy.just_below(torn) | hierarchy.below(functional)


def _hides_paths(theory: Theory) -> bool:
    """Tell whether an axiom can follow in other ways than by a path in the graph of the TBox."""
    extended = (And, Identity, RoleAttribute)
    return any(isinstance(symbol, extended) for symbol in theory.vocabulary.symbols)
