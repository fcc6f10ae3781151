"""The inclusions between concept names, and the memberships in them, that a reasoner finds."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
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

_SECONDS_FOR_LOSSES = 3.0
_SECONDS_FOR_CANDIDATES = 15.0
_SECONDS_TO_SATURATE = 60.0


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

    def around(
        self, old: KnowledgeBase, result: KnowledgeBase
    ) -> tuple[frozenset[Axiom], frozenset[Axiom], bool]:
        if not goes_beyond(both := old | result):
            return frozenset(), frozenset(), True
        progress.tell("finding what is lost")
        ontology = self.ontology_of(both, with_facts=False)
        with clock.overtime(), ThreadPoolExecutor(2) as pool:
            sides = [ontology.held_by(each) for each in (old, result)]
            jobs = [
                pool.submit(
                    copy_context().run, self.classified, ontology, each, _SECONDS_FOR_LOSSES
                )
                for each in sides
            ]
            before, after = (job.result() for job in jobs)
        return before.steps, after.steps, before.is_complete and after.is_complete

    def of(self, kb: KnowledgeBase) -> Classification:
        progress.tell("asking the reasoner")
        ontology, seconds = self.ontology_of(kb), clock.time_left() or _SECONDS_FOR_CANDIDATES
        return self.classified(ontology, ontology.axioms, seconds, with_types=True)

    def ontology_of(self, kb: KnowledgeBase, *, with_facts: bool = True) -> Ontology:
        """Without nominals, facts have no say in which class includes which."""
        kb = kb if with_facts or has_nominals(kb) else replace(kb, facts=NO_FACTS)
        return Ontology(kb, self._engine, self.symbols, whole=True)

    def classified(
        self,
        ontology: Ontology,
        axioms: frozenset[int],
        seconds: float,
        *,
        with_types: bool = False,
    ) -> Classification:
        reasoner, text = Reasoner(self._engine, self.symbols), ontology.text(axioms)
        steps: Mapping[str, Sequence[str]] | None = {}
        types, is_complete = dict[str, list[str]](), False
        try:
            steps, is_complete = reasoner.hierarchy(text, seconds)
        except NoAnswer:
            with suppress(NoAnswer):
                if self._engine.saturates:
                    steps, _ = reasoner.hierarchy(text, _SECONDS_TO_SATURATE, quickly=True)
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
