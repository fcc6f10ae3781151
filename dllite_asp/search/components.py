"""The connected components of a dispute's facts, in classes of those that differ only in names.

The canonical form numbers elements as BoldEvol meets them. That is cheap and never takes unlike
components for like ones, though it may leave like ones apart.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from msgspec.structs import replace

from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion, Axiom
from dllite_asp.model.expressions import Value
from dllite_asp.model.graphs import UnionFind
from dllite_asp.model.preferences import Rank
from dllite_asp.model.terms import is_blank
from dllite_asp.pinpointing.dispute import (
    Dispute,
    Element,
    KeyGroup,
    Membership,
    PossibleMerge,
    Setting,
)
from dllite_asp.pinpointing.item_graph import ALWAYS, ItemGraph
from dllite_asp.search.valuation import Cost, Order

Twins = tuple[Assertion, ...]
TwinsByMemberships = dict[tuple[Membership, ...], Twins]
LocalMemberships = tuple[tuple[int, Node], ...]


class Colour(Value, frozen=True):
    """A colour is what a search needs to know of an item. Like components have like colours."""

    order: Order = ()
    cost: Cost = ()
    must_keep: bool = False
    must_drop: bool = False
    rank: Rank | None = None
    """An item has a rank only if outcomes have to be preferred ones."""


Colouring = Callable[[Twins], Colour]
RankOf = Callable[[Assertion], Rank]


class CanonicalForm(Value, frozen=True):
    """A canonical form is a component without names. Elements and items go by their position."""

    settings: tuple[Setting, ...]
    memberships: tuple[LocalMemberships, ...] = ()
    colours: tuple[Colour, ...] = ()
    key_groups: tuple[tuple[Axiom, LocalMemberships], ...] = ()
    merges: tuple[tuple[tuple[int, ...], tuple[Axiom, ...]], ...] = ()
    """A merge is a pair and its two ends, with the functionalities that may bear on them."""
    named: tuple[int, ...] = ()
    """The named elements are the ends of merges that are no soft constants."""

    def with_ranks_only(self) -> CanonicalForm:
        return replace(self, colours=tuple([Colour(rank=each.rank) for each in self.colours]))

    @property
    def ties(self) -> frozenset[Node]:
        return frozenset().union(*(setting.ties for setting in set(self.settings)))

    @property
    def functionalities(self) -> frozenset[Axiom]:
        merging = (axiom for _, axioms in self.merges for axiom in axioms)
        return frozenset([*(axiom for axiom, _ in self.key_groups), *merging])

    def axioms_bearing_on_it(self, dispute: Dispute) -> set[Axiom]:
        """Return the candidate axioms above the ties, and the functionalities, fixed or not."""
        return dispute.candidates_above(self.ties) | self.functionalities

    @property
    def is_binding(self) -> bool:
        """Whether the component can rule out axioms even once all its free facts are dropped."""
        given = any(setting.given for setting in self.settings)
        return given or any(colour.must_keep for colour in self.colours)

    @property
    def is_pairwise(self) -> bool:
        """Whether its facts conflict in pairs, given its functionalities."""
        return not (self.merges or any(each.ties or each.conjunctive for each in self.settings))


@dataclass(frozen=True, eq=False)
class IsomorphismClass:
    form: CanonicalForm
    copies: Sequence[tuple[Twins, ...]]
    """Each copy is a component, given as the twins behind each item."""
    whole: Sequence[tuple[Twins, ...]] = ()
    """A class that was split off still knows the copies of the whole class."""

    def __contains__(self, candidate: Assertion) -> bool:
        return any(candidate in twins for copy in self.copies for twins in copy)

    @property
    def places(self) -> dict[Assertion, tuple[int, int]]:
        """Each candidate has the number of its copy, and its item there."""
        return {
            member: (number, item)
            for number, copy in enumerate(self.copies)
            for item, twins in enumerate(copy)
            for member in twins
        }

    def members(self, copy: int, items: Iterable[int]) -> list[Assertion]:
        return [member for item in items for member in self.copies[copy][item]]

    def split(self, singles: int) -> Iterator[IsomorphismClass]:
        """Yield up to `singles` copies as classes of their own, and the others together."""
        whole = self.whole or self.copies
        yield from (IsomorphismClass(self.form, [copy], whole) for copy in self.copies[:singles])
        if len(self.copies) > singles:
            yield IsomorphismClass(self.form, self.copies[singles:], whole)


Placed = list[tuple[int, CanonicalForm]]
"""A placed form comes with the number of its first item."""


def graph_of(
    dispute: Dispute, axioms: dict[Axiom, int | str], placed: Placed, *, merging: bool
) -> ItemGraph:
    """Return the graph of some axioms and components. With `merging`, it has their merges too."""
    graph, start = ItemGraph(dispute.vocabulary, dispute.coherence, axioms), 0
    for first, form in placed:
        for element, setting in enumerate(form.settings, start=start):
            graph.memberships += ((ALWAYS, element, node) for node in sorted(setting.given))
        for item, memberships in enumerate(form.memberships, start=first):
            graph.memberships += ((item, start + element, node) for element, node in memberships)
        for axiom, members in form.key_groups:
            graph.key_groups.append((axiom, [(start + pair, role) for pair, role in members]))
        if merging:
            graph.merges += ((start + a, start + b, start + c) for (a, b, c), _ in form.merges)
            graph.named += (start + element for element in form.named)
        start += len(form.settings)
    return graph


@dataclass
class _Component:
    items: list[tuple[Membership, ...]] = field(default_factory=list)
    key_groups: list[KeyGroup] = field(default_factory=list)
    merges: list[PossibleMerge] = field(default_factory=list)


def isomorphism_classes(
    dispute: Dispute, twins: TwinsByMemberships, colouring: Colouring, rank_of: RankOf | None
) -> list[IsomorphismClass]:
    connected: UnionFind[Element] = UnionFind()
    for memberships in chain(twins, (group.members for group in dispute.key_groups)):
        if len(memberships) > 1:
            connected.join([element for element, _ in memberships])
    for merge in dispute.merges:
        connected.join([merge.pair, *merge.pair])
    components: dict[Element, _Component] = defaultdict(_Component)
    for memberships in twins:
        components[connected.root(memberships[0][0])].items.append(memberships)
    for group in dispute.key_groups:
        components[connected.root(group.members[0][0])].key_groups.append(group)
    for merge in dispute.merges:
        components[connected.root(merge.pair)].merges.append(merge)

    classes: dict[CanonicalForm, list[tuple[Twins, ...]]] = defaultdict(list)
    for component in on_the_clock(components.values()):
        copy = tuple([twins[memberships] for memberships in component.items])
        if rank_of:
            copy = _apart_by_rank(component, copy, rank_of)
        classes[_canonical(dispute, component, map(colouring, copy))].append(copy)
    # An element with fixed facts only has no choice of its own, but it may rule out axioms.
    alone = (
        s for e, s in dispute.elements.items() if s.ties and connected.root(e) not in components
    )
    for setting in dict.fromkeys(alone):
        classes[CanonicalForm((setting,))].append(())
    return [IsomorphismClass(f, copies if f.memberships else [()]) for f, copies in classes.items()]


def _apart_by_rank(
    component: _Component, copy: Sequence[Twins], rank_of: RankOf
) -> tuple[Twins, ...]:
    """Twins stay or go together, but each may be over other rivals. So each rank gets an item."""
    parts: dict[tuple[tuple[Membership, ...], Rank], list[Assertion]] = defaultdict(list)
    for memberships, twins in zip(component.items, copy, strict=True):
        for twin in twins:
            parts[memberships, rank_of(twin)].append(twin)
    component.items = [memberships for memberships, _ in parts]
    return tuple(map(tuple, parts.values()))


def _canonical(dispute: Dispute, component: _Component, colours: Iterable[Colour]) -> CanonicalForm:
    positions: dict[Element, int] = {}

    def position(element: Element) -> int:
        return positions.setdefault(element, len(positions))

    def local(memberships: tuple[Membership, ...]) -> LocalMemberships:
        return tuple([(position(element), node) for element, node in memberships])

    memberships = tuple(map(local, component.items))
    key_groups = tuple([(group.axiom, local(group.members)) for group in component.key_groups])
    merges = tuple(
        [((position(m.pair), *map(position, m.pair)), m.axioms) for m in component.merges]
    )
    named = {positions[end] for m in component.merges for end in m.pair if not is_blank(end)}
    settings = tuple([dispute.elements[element] for element in positions])
    return CanonicalForm(
        settings, memberships, tuple(colours), key_groups, merges, tuple(sorted(named))
    )
