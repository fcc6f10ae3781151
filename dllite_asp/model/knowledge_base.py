"""A knowledge base, as an immutable value."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce, wraps
from itertools import chain
from operator import or_
from typing import TypeVar

from msgspec.structs import astuple

from dllite_asp.errors import InputError
from dllite_asp.model.assertions import Assertion, Axiom, CarriedAxiom, Fact, sort_key
from dllite_asp.model.blank_nodes import BlankNodes, Labelling, agree
from dllite_asp.model.document import Document
from dllite_asp.model.expressions import Entity, Expression, is_entity, symbols_among
from dllite_asp.model.facts import NO_FACTS, FactTable


@dataclass(frozen=True)
class KnowledgeBase:
    """A knowledge base holds axioms and facts. Two are equal if they assert the same."""

    axioms: frozenset[Axiom] = frozenset()
    facts: FactTable = NO_FACTS
    document: Document = field(default_factory=Document, compare=False)
    consistent: bool = field(default=False, compare=False)
    """`consistent` is True if consistency is already known. Use `check` to find out."""

    @staticmethod
    def of(assertions: Iterable[Assertion]) -> KnowledgeBase:
        listed = list(assertions)
        return KnowledgeBase(
            frozenset(axiom for axiom in listed if not isinstance(axiom, Fact)),
            FactTable.of(fact for fact in listed if isinstance(fact, Fact)),
        )

    @cached_property
    def entities(self) -> frozenset[Entity]:
        """Return the concepts, roles and attributes that are declared or used."""
        return frozenset(filter(is_entity, self.symbols))  # type: ignore[arg-type]

    @cached_property
    def symbols(self) -> frozenset[Expression]:
        return self.used_symbols | symbols_among(self.document.declared)

    @cached_property
    def used_symbols(self) -> frozenset[Expression]:
        ends = chain.from_iterable(map(astuple, self.axioms))
        return symbols_among(self.facts.predicates.union(ends))

    def __or__(self, other: KnowledgeBase | Result) -> KnowledgeBase:
        """Return the union, even if it is inconsistent. Blank nodes of the two stay apart."""
        other = _operand(other)
        if not agree(self.document.blank_nodes, other.document.blank_nodes):
            return or_(*kept_apart([self, other]))  # type: ignore[no-any-return]
        consistent = any(
            whole.consistent and part.axioms <= whole.axioms and not part.facts.predicates
            for whole, part in ((self, other), (other, self))
        )
        axioms, facts = self.axioms | other.axioms, self.facts | other.facts
        return KnowledgeBase(axioms, facts, self.document | other.document, consistent)

    def __sub__(self, other: KnowledgeBase | Result) -> KnowledgeBase:
        """Remove the assertions of `other`, without rescuing their consequences."""
        other = _operand(other)._labelled_like(self)
        axioms, facts = self.axioms - other.axioms, self.facts - other.facts
        carried = {axiom.tree for axiom in other.axioms if isinstance(axiom, CarriedAxiom)}
        document = self.document.without_carried(carried) if carried else self.document
        return KnowledgeBase(axioms, facts, document, self.consistent)

    def _labelled_like(self, other: KnowledgeBase) -> KnowledgeBase:
        """Relabel the blank nodes shared with `other` to the labels that they have there."""
        own, theirs = self.document.blank_nodes, other.document.blank_nodes
        if agree(own, theirs):
            return self
        nodes = set(own.values())
        labelling = Labelling([*own, *theirs])
        labelling.admit({label: node for label, node in theirs.items() if node in nodes})
        return self.relabelled(labelling.admit(own))

    def owning(self, nodes: BlankNodes) -> KnowledgeBase:
        """Return a copy whose blank node labels stand for `nodes`."""
        return replace(self, document=replace(self.document, blank_nodes=nodes))

    def relabelled(self, labels: Mapping[str, str]) -> KnowledgeBase:
        if not labels:
            return self
        document = self.document.relabelled(labels)
        return replace(self, facts=self.facts.relabelled(labels), document=document)

    def imported(self) -> KnowledgeBase:
        parts = (KnowledgeBase(each.axioms, each.facts) for each in self.document.imports)
        return reduce(or_, parts, KnowledgeBase())

    def without_imports(self) -> KnowledgeBase:
        """Return the assertions to write to a file, leaving out those that only imports give."""
        kb = self
        for each in self.document.imports:
            if lost := each.axioms - self.axioms:
                raise InputError(
                    f"{min(lost, key=sort_key)} is gone, but an imported ontology asserts it",
                    remedy="Give the imported file as an input, so that the result holds it too.",
                )
            kb -= KnowledgeBase(each.axioms - each.shared_axioms, each.facts - each.shared_facts)
        foreign = frozenset[Entity]().union(*(each.entities for each in self.document.imports))
        if not foreign:
            return kb
        return replace(kb, document=replace(kb.document, declared=kb.document.declared - foreign))

    def __iter__(self) -> Iterator[Assertion]:
        yield from sorted(self.axioms, key=sort_key)
        yield from self.facts

    def __len__(self) -> int:
        return len(self.axioms) + len(self.facts)

    def __bool__(self) -> bool:
        return bool(self.axioms or self.facts)

    def __contains__(self, assertion: object) -> bool:
        if isinstance(assertion, str):
            raise TypeError("`in` takes an assertion, not text: use `parse`, or ask `entails`")
        return assertion in self.axioms or assertion in self.facts

    def __repr__(self) -> str:
        sizes = {"axiom": len(self.axioms), "fact": len(self.facts)}
        told = (f"{size:,} {noun}{'s' * (size != 1)}" for noun, size in sizes.items())
        return f"<KnowledgeBase: {', '.join(told)}>"


class Result(ABC):
    """A result stands for its knowledge base, wherever one is wanted."""

    @property
    @abstractmethod
    def kb(self) -> KnowledgeBase: ...

    def __or__(self, other: KnowledgeBase | Result) -> KnowledgeBase:
        return self.kb | other

    def __sub__(self, other: KnowledgeBase | Result) -> KnowledgeBase:
        return self.kb - other


def _operand(value: KnowledgeBase | Result) -> KnowledgeBase:
    if isinstance(value, KnowledgeBase):
        return value
    if isinstance(value, Result):
        return value.kb
    kind = type(value).__name__
    raise TypeError(f"expected a knowledge base or a change, not {kind}: `parse` reads text")


def kept_apart(
    bases: Sequence[KnowledgeBase], beside: KnowledgeBase | None = None
) -> list[KnowledgeBase]:
    """Relabel `bases` so that a label means one blank node in all. `beside` keeps its labels."""
    fixed = KnowledgeBase() if beside is None else beside
    result, everything = list(bases), [fixed, *bases]
    if agree(*(kb.document.blank_nodes for kb in everything)):
        return result
    labelling = Labelling(
        label
        for kb in everything
        for label in (*kb.document.blank_nodes, *kb.facts.soft_constants())
    )
    labelling.admit(fixed.document.blank_nodes)
    ranks = [sorted((n, label) for label, n in kb.document.blank_nodes.items()) for kb in bases]
    for position in sorted(range(len(bases)), key=ranks.__getitem__):
        kb = bases[position]
        result[position] = kb.relabelled(labelling.admit(kb.document.blank_nodes))
    return result


_Answer = TypeVar("_Answer")


def remembered(question: Callable[[KnowledgeBase], _Answer]) -> Callable[[KnowledgeBase], _Answer]:
    """Cache a function's result on the knowledge base itself, which is too costly to hash."""

    @wraps(question)
    def answer(kb: KnowledgeBase) -> _Answer:
        answers: dict[str, _Answer] = vars(kb).setdefault("_answers", {})
        if question.__name__ not in answers:
            answers[question.__name__] = question(kb)
        return answers[question.__name__]

    return answer
