"""The dispute: the assertions that can be in a conflict, and the elements at which they would."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from dllite_asp.asp.vocabulary import Node, Vocabulary
from dllite_asp.model.assertions import Assertion, Axiom, Disjointness, Fact
from dllite_asp.model.expressions import Value
from dllite_asp.model.graphs import reachable
from dllite_asp.pinpointing.rivals import Rivals

Element = str | tuple[str, str]
"""An element is an individual, or a pair of them."""

Membership = tuple[Element, Node]
"""A membership says that an element has a node. It is what a fact contributes to a conflict."""


class Setting(Value, frozen=True):
    """A setting is all that matters of an element, beside the facts that may be dropped."""

    innate: frozenset[Node] = frozenset()
    """The element has its innate nodes in every model, as a loop has the identity."""
    given: frozenset[Node] = frozenset()
    """The given nodes are the innate ones and those of the fixed facts."""
    certain: frozenset[Node] = frozenset()
    """The certain nodes are all that follow from the given ones by the fixed axioms."""
    ties: frozenset[Node] = frozenset()
    """The ties are the element's nodes above which an axiom may be dropped."""
    conjunctive: bool = False


class KeyGroup(Value, frozen=True):
    """A key group is a set of pairs with a common start, of which a functionality allows one."""

    axiom: Axiom
    members: tuple[Membership, ...]


class PossibleMerge(Value, frozen=True):
    """By this pair, soft constants may become one with other terms under one of the `axioms`."""

    pair: tuple[str, str]
    axioms: tuple[Axiom, ...]


@dataclass(frozen=True)
class Implied:
    """Two nodes are disjoint by cl(K) if they lie under ends that K says are opposed."""

    ends_above: dict[Node, list[Node]]
    opposed: dict[Node, list[Node]]


@dataclass
class Dispute:
    vocabulary: Vocabulary
    coherence: bool
    """Whether empty names are conflicts."""
    axioms: set[Axiom] = field(default_factory=set)
    memberships: dict[Fact, tuple[Membership, ...]] = field(default_factory=dict)
    fixed: set[Assertion] = field(default_factory=set)
    """The fixed assertions are new or protected. All others in the dispute are candidates."""
    asserted: dict[Assertion, frozenset[str]] = field(default_factory=dict)
    """Each assertion of K is mapped to the files that assert it."""
    elements: dict[Element, Setting] = field(default_factory=dict)
    key_groups: list[KeyGroup] = field(default_factory=list)
    merges: list[PossibleMerge] = field(default_factory=list)
    implied: Implied | None = None
    """If given, this stands for the derived disjointness axioms, which the `axioms` then lack."""

    localised: bool = True
    """A dispute that is not localised simply holds all axioms, and no bearing, tie or rival."""
    bearing: dict[Node, list[Axiom]] = field(default_factory=dict)
    """A candidate axiom bears on the node where it starts."""
    ties: dict[Node, list[Node]] = field(default_factory=dict)
    """The ties lead up from a node to the nodes on which candidate axioms bear."""
    rivals: Rivals = field(default_factory=Rivals)
    counts_as: dict[Node, list[Node]] = field(default_factory=dict)
    """A role counts as each functional role that the fixed axioms put above it."""

    listed: Sequence[frozenset[Assertion]] | None = None
    """If given, these minimal conflicts among candidates are all that a search goes by."""
    listed_before: dict[object, dict[object, list[tuple[int, ...]]]] = field(
        default_factory=dict, init=False
    )
    """This caches the conflicts that a priority has needed, by the axioms and then by the form."""

    @cached_property
    def listed_with(self) -> dict[Assertion, list[frozenset[Assertion]]]:
        conflicts = defaultdict(list)
        for conflict in self.listed or ():
            for candidate in conflict:
                conflicts[candidate].append(conflict)
        return dict(conflicts)

    @cached_property
    def fixed_axioms(self) -> frozenset[Axiom]:
        return frozenset(self.axioms & self.fixed)

    @cached_property
    def facts_at(self) -> dict[Element, list[tuple[Fact, Node]]]:
        facts = defaultdict(list)
        for fact, memberships in self.memberships.items():
            for element, node in memberships:
                facts[element].append((fact, node))
        return facts

    def candidates_above(self, nodes: Iterable[Node]) -> set[Axiom]:
        """Return the candidate axioms that bear on an element whose ties are `nodes`."""
        reached = reachable(nodes, self.ties)
        ends = Counter(axiom for node in reached for axiom in self.bearing.get(node, ()))
        return {axiom for axiom in ends if ends[axiom] > 1 or not _has_two_starts(axiom)}

    def lowest_below(self, nodes: Iterable[Node]) -> list[Node]:
        """Return a few nodes from which the ties lead to `nodes` and to all below them."""
        downwards = defaultdict(list)
        for lower, uppers in self.ties.items():
            for upper in uppers:
                downwards[upper].append(lower)
        lowest, covered = [], set[Node]()
        for node in sorted(reachable(nodes, downwards), key=lambda each: (each in downwards, each)):
            if node not in covered:
                lowest.append(node)
                covered.update(reachable([node], self.ties))
        return lowest

    def open_memberships(self) -> Iterator[tuple[Fact, tuple[Membership, ...]]]:
        """Yield the facts that an outcome may drop, with their memberships that are not certain."""
        certain = {element: own.certain for element, own in self.elements.items() if own.certain}
        for fact, memberships in self.memberships.items():
            if certain:
                memberships = tuple(m for m in memberships if m[1] not in certain.get(m[0], ()))
            if memberships:
                yield fact, memberships


def _has_two_starts(axiom: Axiom) -> bool:
    return isinstance(axiom, Disjointness) and axiom.first != axiom.second
