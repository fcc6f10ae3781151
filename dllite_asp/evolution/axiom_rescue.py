"""Gives back the axioms that followed from those that are gone: inclusions, then constraints."""

from collections.abc import Iterable
from itertools import chain

from dllite_asp.asp.atoms import Atoms
from dllite_asp.asp.templates import fact
from dllite_asp.evolution.fact_rescue import Statuses, rescued_atoms
from dllite_asp.model.assertions import Axiom, Functionality, Inclusion
from dllite_asp.model.expressions import And, Expression, Identity, RoleAttribute, symbols_of
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.hierarchy import Hierarchy, is_worth_a_module
from dllite_asp.reasoning.redundancy import irredundant_axioms
from dllite_asp.reasoning.theory import Theory

_MOST_PAIRS = 50_000
"""The solver chooses among so many lost disjointness axioms without help."""


class AxiomRescue:
    """In a large TBox, a step sees only what lies above the names that may have lost anything."""

    def __init__(self, problem: Problem, statuses: Statuses, dropped: Iterable[Axiom]) -> None:
        self._vocabulary = vocabulary = problem.vocabulary
        self._statuses = dict(statuses)
        self._facts = [fact("dropped", t) for t in sorted(map(vocabulary.axiom_term, dropped))]
        self._facts.append(fact("most_pairs", _MOST_PAIRS))
        self._hierarchy = None
        if is_worth_a_module(problem.old.axioms, vocabulary.symbols):
            self._hierarchy = Hierarchy(chain(*statuses.values()))

    def run(self) -> frozenset[Axiom]:
        subs = [axiom.sub for axiom in self._statuses["removed"] if isinstance(axiom, Inclusion)]
        inclusions = self._found(self._atoms("inclusions", subs)) if subs else frozenset()
        self._statuses["added"] |= inclusions
        old = chain(self._statuses["kept"], self._statuses["removed"])
        tops: list[Expression] = [axiom.role for axiom in old if type(axiom) is Functionality]
        # Whether a disjointness is shaken shows above the removed inclusions, and mostly none is.
        atoms = self._atoms("constraints", tops, subs)
        if self._hierarchy and atoms["shaken"]:
            tops += (self._vocabulary.expression(node) for node, _ in atoms["shaken"])
            atoms = self._atoms("constraints", tops, subs)
        return inclusions | self._found(atoms)

    def _atoms(self, step: str, tops: list[Expression], more: Iterable[Expression] = ()) -> Atoms:
        """For what lies below the `tops`, and for `more`."""
        self._seen = self._statuses
        if hierarchy := self._hierarchy:
            module = set(hierarchy.above(hierarchy.below(tops).union(*map(symbols_of, more))))
            self._seen = {status: axioms & module for status, axioms in self._statuses.items()}
            self._seen["added"] = self._statuses["added"]
        template = f"evolution/rescue_{step}"
        return rescued_atoms(template, self._vocabulary, self._seen, [*self._facts])

    def _found(self, atoms: Atoms) -> frozenset[Axiom]:
        found = set(self._vocabulary.axioms_in(atoms))
        theory = Theory(self._seen["kept"] | self._seen["added"], self._vocabulary)
        if found and _hides_paths(theory):
            found = irredundant_axioms(theory, found)
        return frozenset(found)


def _hides_paths(theory: Theory) -> bool:
    """Whether an axiom can follow in other ways than along the graph."""
    extended = (And, Identity, RoleAttribute)
    return any(isinstance(symbol, extended) for symbol in theory.vocabulary.symbols)
