"""A dispute, factored into independent subproblems, with like individuals counted as copies.

Facts with the same memberships are twins, which every outcome keeps or drops together. Elements
that twins, key groups or possible merges join are a connected component. Components of one
canonical form are an isomorphism class, and the solver sees one of them. An axiom that may be
dropped ties all that it bears on into one subproblem.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain
from typing import cast

from msgspec import structs

from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion, Axiom, Fact, sort_key
from dllite_asp.model.graphs import UnionFind
from dllite_asp.pinpointing.dispute import Dispute, Membership
from dllite_asp.search.components import (
    Colour,
    Colouring,
    IsomorphismClass,
    RankOf,
    Twins,
    TwinsByMemberships,
    isomorphism_classes,
)
from dllite_asp.search.criteria import Criterion, preferred_kinds
from dllite_asp.search.priority import are_apart
from dllite_asp.search.valuation import Valuation

_BATCH = 100


@dataclass(frozen=True, eq=False)
class Subproblem:
    """Axioms or rules tie a subproblem together. Otherwise it is one class of separate copies."""

    axioms: dict[Axiom, Colour] = field(default_factory=dict)
    classes: list[IsomorphismClass] = field(default_factory=list)
    rules: Callable[[Mapping[Assertion, int]], Iterable[str]] | None = None
    """Given the item of each candidate, this yields a user's rules."""

    @property
    def is_tied(self) -> bool:
        return bool(self.axioms or self.rules)

    @property
    def size(self) -> int:
        """The number of items."""
        return len(self.axioms) + sum(len(alike.form.colours) for alike in self.classes)

    def colours(self) -> Iterator[Colour]:
        return chain(self.axioms.values(), *(alike.form.colours for alike in self.classes))

    @cached_property
    def preferred(self) -> Criterion | None:
        """The criterion that the outcomes have to meet, if that may rule some out."""
        if not (first := next(self.colours(), Colour()).rank):
            return None
        kind = preferred_kinds()[first.preferred]
        return kind if not kind.by_priority or are_apart(c.rank for c in self.colours()) else None

    @cached_property
    def is_constrained(self) -> bool:
        """Whether dropping more may break a demand, so that hitting all conflicts is not enough."""
        return bool(self.rules or self.preferred) or any(c.must_drop for c in self.colours())

    @property
    def is_pairwise(self) -> bool:
        """Whether no conflict has more than two candidates."""
        pairwise = all(alike.form.is_pairwise for alike in self.classes)
        return bool(self.classes) and pairwise and not self.is_tied

    @staticmethod
    def union(subproblems: Sequence[Subproblem]) -> Subproblem:
        if len(subproblems) == 1:
            return subproblems[0]
        return Subproblem(
            {axiom: colour for each in subproblems for axiom, colour in each.axioms.items()},
            [alike for each in subproblems for alike in each.classes],
        )

    def candidates(self) -> list[Assertion]:
        copies = (copy for alike in self.classes for copy in alike.copies)
        return [*self.axioms, *(member for copy in copies for twins in copy for member in twins)]

    def split(self, singles: int) -> Subproblem:
        """Return the subproblem with up to `singles` copies of each class on their own."""
        pieces = [piece for alike in self.classes for piece in alike.split(singles)]
        return replace(self, classes=pieces)

    def spelt_out(self) -> Subproblem:
        singles = (IsomorphismClass(c.form, [copy]) for c in self.classes for copy in c.copies)
        return replace(self, classes=list(singles))


def twins_in(dispute: Dispute, valuation: Valuation) -> TwinsByMemberships:
    """Group the facts that may be dropped into twins. Both are in BoldEvol's order."""
    twins: dict[tuple[Membership, ...], list[Fact]] = defaultdict(list)
    memberships = dict(on_the_clock(dispute.open_memberships()))
    for fact in sorted(memberships, key=valuation.order):
        twins[memberships[fact]].append(fact)
    return {own: tuple(facts) for own, facts in twins.items()}


def followers_in(twins: TwinsByMemberships) -> TwinsByMemberships:
    """Return the twins that stay exactly if others do, as `P(a, b)` with `∃P(a)` and `∃P⁻(b)`.

    They add to the cost but not to the choice, so a count need not let them join components.
    """
    return {
        memberships: facts
        for memberships, facts in twins.items()
        if len(memberships) > 1 and all((each,) in twins for each in memberships)
    }


def subproblems_of(
    dispute: Dispute, twins: TwinsByMemberships, colouring: Colouring, rank_of: RankOf | None = None
) -> list[Subproblem]:
    """Return the subproblems that have something to choose, the tied ones first."""
    if rank_of:
        colouring = partial(_with_its_rank, colouring, rank_of)
    if dispute.listed is not None:
        return _of_listed_conflicts(dispute, colouring)
    candidates = sorted(dispute.axioms - dispute.fixed, key=sort_key)
    if not dispute.localised:
        return [Subproblem({axiom: colouring((axiom,)) for axiom in candidates})]
    connected: UnionFind[Node | Axiom] = UnionFind()
    for node in on_the_clock(dispute.ties.keys() | dispute.bearing.keys()):
        connected.join([node, *dispute.ties.get(node, ()), *dispute.bearing.get(node, ())])
    classes = isomorphism_classes(dispute, twins, colouring, rank_of)
    hooks: list[list[Node | Axiom]] = [
        [*alike.form.ties, *(alike.form.functionalities - dispute.fixed_axioms)]
        for alike in classes
    ]
    for together in hooks:
        connected.join(together)

    tied: dict[object, Subproblem] = defaultdict(Subproblem)
    for axiom in candidates:
        tied[connected.root(axiom)].axioms[axiom] = colouring((axiom,))
    loose = []
    for alike, together in zip(classes, hooks, strict=True):
        if together and connected.root(together[0]) in tied:
            tied[connected.root(together[0])].classes.append(alike)
        elif alike.form.memberships:
            loose.append(Subproblem(classes=[alike]))
    return [*tied.values(), *loose]


def _with_its_rank(colouring: Colouring, rank_of: RankOf, twins: Twins) -> Colour:
    return structs.replace(colouring(twins), rank=rank_of(twins[0]))


def _of_listed_conflicts(dispute: Dispute, colouring: Colouring) -> list[Subproblem]:
    """No two candidates are known to be alike, so each fact is an item as an axiom is."""
    connected: UnionFind[Assertion] = UnionFind()
    for conflict in on_the_clock(dispute.listed or ()):
        connected.join(list(conflict))
    tied: dict[Assertion, Subproblem] = defaultdict(Subproblem)
    for candidate in sorted(dispute.listed_with, key=sort_key):
        tied[connected.root(candidate)].axioms[cast(Axiom, candidate)] = colouring((candidate,))
    return list(tied.values())


def in_batches(subproblems: Sequence[Subproblem]) -> Iterator[Subproblem]:
    """Join small subproblems to share a call of the solver. Those with axioms come last."""
    if pairwise := [each for each in subproblems if each.is_pairwise]:
        yield Subproblem.union(pairwise)
    easy = [each for each in subproblems if not (each.is_pairwise or each.is_tied)]
    for start in range(0, len(easy), _BATCH):
        yield Subproblem.union(easy[start : start + _BATCH])
    yield from sorted((each for each in subproblems if each.is_tied), key=lambda s: len(s.axioms))
