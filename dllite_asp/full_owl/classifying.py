"""The inclusions between concept names, and the memberships in them, that a reasoner finds."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from dllite_asp import clock, progress
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.full_owl.blind_spots import blind_spots_in
from dllite_asp.full_owl.locality import ties_individuals
from dllite_asp.full_owl.ontology import Ontology, goes_beyond
from dllite_asp.full_owl.reasoner import NoAnswer, Reasoner, installed
from dllite_asp.full_owl.symbols import NAMESPACE, Symbols
from dllite_asp.model.assertions import Assertion, Axiom, Fact, Inclusion
from dllite_asp.model.expressions import Concept, Expression
from dllite_asp.model.facts import NO_FACTS
from dllite_asp.model.graphs import bits_in
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank
from dllite_asp.reasoning.taxonomy import Taxonomy

_SECONDS_FOR_A_GLANCE = 1.0
_SECONDS_TO_CLASSIFY = 15.0
_SECONDS_BEYOND_SATURATION = 6.0
_SECONDS_TO_SATURATE = 60.0
_MOST_AXIOMS_AT_A_GLANCE = 2000
"""On larger ontologies, a glance of rustdl's classification finds no more than its saturation."""


@dataclass(frozen=True)
class Classification:
    steps: frozenset[Axiom] = frozenset()
    """The other inclusions between names follow from these."""
    lowest: frozenset[Fact] = frozenset()
    """The other memberships follow from these, along the steps."""
    is_coherent: bool = True
    is_complete: bool = True


class OwlClassifier:
    def __init__(self, reasoner: str) -> None:
        self._reasoner, self._engine = reasoner, installed(reasoner)

    def __reduce__(self) -> tuple[object, ...]:
        return OwlClassifier, (self._reasoner,)

    @cached_property
    def symbols(self) -> Symbols:
        """All ontologies of a problem share these, so that each axiom is translated once."""
        return Symbols()

    @cached_property
    def reasoner(self) -> Reasoner:
        return Reasoner(self._engine, self.symbols)

    def around(
        self, old: KnowledgeBase, result: KnowledgeBase
    ) -> tuple[frozenset[Axiom], frozenset[Axiom], bool]:
        if not goes_beyond(both := old | result):
            return frozenset(), frozenset(), True
        progress.tell("finding what is lost")
        with clock.overtime():
            ontology = self.ontology_of(both, with_facts=False)
            before, after = (self.at_a_glance(ontology, ontology.held_by(k)) for k in (old, result))
        return before.steps, after.steps, before.is_complete and after.is_complete

    def of(self, kb: KnowledgeBase) -> Classification:
        progress.tell("asking the reasoner")
        ontology, left = self.ontology_of(kb), clock.time_left()
        usual = _SECONDS_BEYOND_SATURATION if self._engine.saturates else _SECONDS_TO_CLASSIFY
        seconds = usual if left is None else left / 3
        return self._classified(ontology, ontology.axioms, seconds, with_types=True)

    def at_a_glance(
        self, ontology: Ontology, axioms: frozenset[int], *, with_types: bool = False
    ) -> Classification:
        """This is for what only describes or shortens a result, and so should not take long."""
        seconds = _SECONDS_FOR_A_GLANCE * (len(ontology.axioms) <= _MOST_AXIOMS_AT_A_GLANCE)
        seconds = seconds if self._engine.saturates else _SECONDS_TO_CLASSIFY
        return self._classified(ontology, axioms, seconds, with_types=with_types)

    def ontology_of(self, kb: KnowledgeBase, *, with_facts: bool = True) -> Ontology:
        """Without nominals, facts have no say in which class includes which."""
        kb = kb if with_facts or has_nominals(kb) else replace(kb, facts=NO_FACTS)
        return Ontology(kb, self._engine, self.symbols, whole=True)

    def _classified(
        self, ontology: Ontology, axioms: frozenset[int], seconds: float, *, with_types: bool
    ) -> Classification:
        """Without `seconds`, or if those are too few, it goes by saturation alone."""
        reasoner, text = self.reasoner, ontology.text(axioms)
        found, types = None, dict[str, list[str]]()
        with suppress(NoAnswer):
            found = reasoner.hierarchy(text, seconds) if seconds else None
        with suppress(NoAnswer):
            if not found and self._engine.saturates:
                found = reasoner.hierarchy(text, _SECONDS_TO_SATURATE, quickly=True)
        steps, is_complete = found or ({}, False)
        if steps is None:
            return Classification(is_coherent=False)
        if with_types and any(symbol[1] == "I" for symbol in ontology.signature(axioms)):
            try:
                types = reasoner.types(text, seconds)
            except NoAnswer:
                is_complete = False
        is_blind = not self._engine.is_complete and blind_spots_in(ontology.trees(axioms))
        return Classification(
            frozenset(Inclusion(Concept(a), Concept(b)) for a, b in self._named(steps) if a != b),
            frozenset(
                Fact(Concept(c), name) for name, c in self._named(types) if not is_blank(name)
            ),
            is_complete=is_complete and not (is_blind or ontology.left_out),
        )

    def _named(self, pairs: Mapping[str, Sequence[str]]) -> Iterator[tuple[str, str]]:
        names = self.symbols.names
        for one, others in pairs.items():
            for pair in ((one, other) for other in others):
                first, second = (names.get(f":{iri.removeprefix(NAMESPACE)}") for iri in pair)
                if first and second:
                    yield first, second


def has_nominals(kb: KnowledgeBase) -> bool:
    return any(each and ties_individuals(each.tree) for each in carried_axioms(kb))


def beyond_the_inclusions(kb: KnowledgeBase, found: Classification) -> Iterator[Assertion]:
    """Yield all memberships, and the inclusions between names that those of `kb` do not give."""
    names: list[Expression] = [name for name in kb.entities if type(name) is Concept]
    bits = {name: 1 << number for number, name in enumerate(names)}
    told = Taxonomy(kb.axioms, names).above(names, bits)
    above = Taxonomy(kb.axioms | found.steps, names).above(names, bits)
    for name in names:
        yield from (Inclusion(name, names[bit]) for bit in bits_in(above[name] & ~told[name]))
    for fact in found.lowest:
        yield from (Fact(names[bit], fact.subject) for bit in bits_in(above[fact.predicate]))
