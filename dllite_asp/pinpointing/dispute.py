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
"""An individual, or a pair."""

Membership = tuple[Element, Node]
"""What a fact contributes to a conflict: an element has a node."""


class Setting(Value, frozen=True):
    """All that matters of an element, beside the facts that may be dropped."""

    innate: frozenset[Node] = frozenset()
    """The nodes that it has in every model, as a loop has the identity."""
    given: frozenset[Node] = frozenset()
    """Those, and the nodes of its fixed facts."""
    certain: frozenset[Node] = frozenset()
    """Those, and what the fixed axioms make of them."""
    ties: frozenset[Node] = frozenset()
    """Its nodes above which an axiom may be dropped."""
    conjunctive: bool = False


class KeyGroup(Value, frozen=True):
    """Pairs with a common start, of which a functionality allows one."""

    axiom: Axiom
    members: tuple[Membership, ...]


class PossibleMerge(Value, frozen=True):
    """A pair by which soft constants may become one with other terms, under one of `axioms`."""

    pair: tuple[str, str]
    axioms: tuple[Axiom, ...]


@dataclass
class Dispute:
    vocabulary: Vocabulary
    coherence: bool
    """Whether empty names are conflicts."""
    axioms: set[Axiom] = field(default_factory=set)
    memberships: dict[Fact, tuple[Membership, ...]] = field(default_factory=dict)
    fixed: set[Assertion] = field(default_factory=set)
    """What is new or protected. All other axioms and facts here are candidates."""
    asserted: dict[Assertion, frozenset[str]] = field(default_factory=dict)
    """What K asserts, with the files that do."""
    elements: dict[Element, Setting] = field(default_factory=dict)
    key_groups: list[KeyGroup] = field(default_factory=list)
    merges: list[PossibleMerge] = field(default_factory=list)

    localised: bool = True
    """False if it simply holds all axioms. The fields below are then empty."""
    bearing: dict[Node, list[Axiom]] = field(default_factory=dict)
    """The candidate axioms that start at each node."""
    ties: dict[Node, list[Node]] = field(default_factory=dict)
    """The ways up from a node to those with candidate axioms."""
    rivals: Rivals = field(default_factory=Rivals)
    counts_as: dict[Node, list[Node]] = field(default_factory=dict)
    """The functional roles that fixed axioms put above a role."""

    listed: Sequence[frozenset[Assertion]] | None = None
    """If given, these minimal conflicts among candidates are all that a search goes by."""
    listed_before: dict[object, dict[object, list[tuple[int, ...]]]] = field(
        default_factory=dict, init=False
    )
    """The conflicts among items that a priority has needed: by the axioms, then by the form."""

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
        """The candidate axioms that bear on an element with these `ties`."""
        reached = reachable(nodes, self.ties)
        ends = Counter(axiom for node in reached for axiom in self.bearing.get(node, ()))
        return {axiom for axiom in ends if ends[axiom] > 1 or not _has_two_starts(axiom)}

    def lowest_below(self, nodes: Iterable[Node]) -> list[Node]:
        """Few nodes from which the ties lead to all that lies below `nodes`, and to them."""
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
        """The facts that an outcome may drop, with their memberships that are not certain."""
        certain = {element: own.certain for element, own in self.elements.items() if own.certain}
        for fact, memberships in self.memberships.items():
            if certain:
                memberships = tuple(m for m in memberships if m[1] not in certain.get(m[0], ()))
            if memberships:
                yield fact, memberships


def _has_two_starts(axiom: Axiom) -> bool:
    return isinstance(axiom, Disjointness) and axiom.first != axiom.second
