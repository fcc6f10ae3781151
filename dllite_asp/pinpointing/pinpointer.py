"""Minimal conflicts in whole assertions, the fixed ones too, as a person wants to read them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from dllite_asp.model.assertions import (
    Assertion,
    Axiom,
    Disjointness,
    Fact,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import Expression, symbols_of
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.pinpointing.chains import as_a_chain, without_detours
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.dispute import Dispute, Element, KeyGroup
from dllite_asp.pinpointing.item_graph import ALWAYS, ItemGraph
from dllite_asp.reasoning.hierarchy import Allowed, Hierarchy, Symbols, near_a_clash, symbols_in

_GROWTH = 5


def anything(_: Assertion) -> bool:
    return True


@dataclass(frozen=True)
class Region:
    """A region is the elements and key groups among which conflicts are sought."""

    elements: list[Element] = field(default_factory=list)
    key_groups: list[KeyGroup] = field(default_factory=list)


class Pinpointer:
    def __init__(self, dispute: Dispute) -> None:
        self.dispute = dispute
        self._minimal: set[object] = set()

    def one(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        """Return a conflict among the `allowed` assertions, preferring written to derived ones.

        If every such conflict is known to hold `culprit`, only what it can touch is searched.
        """
        dispute = self.dispute
        if isinstance(culprit, Fact) and not dispute.merges:
            region = self._around(culprit)
            return next(iter(self.at(region, allowed, 1, coherence=False)), None)
        if culprit is None or isinstance(culprit, Fact):
            return self._among(self._one_of_each(allowed), allowed)
        sides = expressions_of(culprit)[: 2 if isinstance(culprit, Disjointness) else 1]
        below = [self._hierarchy.nearest_below(side, allowed) for side in sides]
        for names in _ever_more(below) if dispute.coherence else ():
            if found := self._search(Region(), self._hierarchy.module(names, allowed), 1, True):
                return self._shortened(found[0], lambda each: each != culprit and allowed(each))
        regions = [region for region, _ in self.regions(allowed)]
        for names in (set(side) for side in below if side and not dispute.merges):
            regions = [region for region in regions if self._speaks_of(region, names)]
        return self._among(_joined(regions), allowed)

    def _shortened(self, conflict: Conflict, allowed: Allowed) -> Conflict:
        def is_derived(each: Assertion) -> bool:
            return each in self.dispute.axioms and self._expendability(each) == 3 and allowed(each)

        return Conflict(without_detours(conflict, conflict.empty, is_derived), conflict.empty)

    def among_the_fixed(self) -> Conflict | None:
        """Return a conflict that no candidate takes part in, if there is one."""
        dispute = self.dispute
        given = {own.given: element for element, own in dispute.elements.items() if own.given}
        groups = (g for g in dispute.key_groups if _has_two_given(dispute, g))
        regions = [Region(sorted(given.values(), key=str)), *map(_of_a_group, groups)]
        region = self._one_of_each(anything) if dispute.merges else _joined(regions)
        return self._among(region, dispute.fixed.__contains__)

    def _speaks_of(self, region: Region, names: Symbols) -> bool:
        said = (self.dispute.facts_at.get(element, ()) for element in region.elements)
        return any(not names.isdisjoint(symbols_in(fact)) for own in said for fact, _ in own)

    def _among(self, region: Region, allowed: Allowed) -> Conflict | None:
        axioms: Collection[Axiom] = list(filter(allowed, self.dispute.axioms))
        if not region.elements:
            axioms = near_a_clash(axioms, self.dispute.vocabulary.symbols, ())
        assertions = [*axioms, *self._facts_at(region, allowed)]
        found = self._search(region, assertions, 1, self.dispute.coherence)
        return self.minimised(found[0]) if found else None

    def at(
        self,
        region: Region,
        allowed: Allowed,
        limit: int,
        *,
        coherence: bool,
        supposed: Collection[Assertion] = (),
    ) -> list[Conflict]:
        """Find conflicts in a region. The `supposed` facts hold, and are never blamed."""
        facts = self._facts_at(region, allowed, alike=limit == 1)
        axioms = self._hierarchy.module(set().union(*map(symbols_in, facts)), allowed)
        return self._search(region, [*axioms, *facts], limit, coherence, supposed)

    def among_axioms(self, limit: int) -> list[Conflict]:
        return self._search(Region(), self.dispute.axioms, limit, self.dispute.coherence)

    def emptying(self, name: Expression, *, whole: bool = False) -> Conflict:
        """Return a conflict because of which `name` is empty, or the `whole` way from it there."""
        axioms = self._hierarchy.module(set(symbols_of(name)), anything)
        items = sorted(axioms, key=sort_key)
        graph = self._graph(Region(), _numbered(items), coherence=False)
        graph.memberships.append((ALWAYS, 0, self.dispute.vocabulary.node(name)))
        (found,) = graph.conflicts(dict.fromkeys(range(len(items)), 1), limit=1)
        blamed = [items[item] for item in found.items]
        if whole:
            return Conflict(as_a_chain(blamed, name), name)
        return self._search(Region(), blamed, 1, coherence=True)[0]

    def minimised(self, conflict: Conflict) -> Conflict:
        """A conflict that is minimal at one element may hold a smaller one at another."""
        dispute = self.dispute
        facts = [each for each in conflict if isinstance(each, Fact)]
        if not facts or dispute.merges or _nameless(conflict) in self._minimal:
            return conflict
        elements = {element for fact in facts for element, _ in dispute.memberships[fact]}
        region = Region(sorted(elements, key=str))
        least = min([conflict, *self._search(region, conflict, 1, dispute.coherence)], key=len)
        self._minimal.add(_nameless(least))
        return least

    def regions(self, allowed: Allowed = anything) -> list[tuple[Region, int]]:
        """Return one region of each sort that clashes alike, with their number, most first.

        Where soft constants merge, no element can be searched on its own.
        """
        dispute = self.dispute
        if dispute.merges:
            return [(Region(sorted(dispute.elements, key=str), dispute.key_groups), 1)]

        def sort_of(element: Element) -> object:
            said = defaultdict(list)
            for fact, node in dispute.facts_at.get(element, ()):
                said[fact].append(node)
            sayings = ((fact.predicate, *nodes) for fact, nodes in said.items() if allowed(fact))
            return dispute.elements[element].innate, frozenset(sayings)

        like: dict[object, list[Region]] = defaultdict(list)
        sorts = {element: sort_of(element) for element in sorted(dispute.elements, key=str)}
        for element, sort in sorts.items():
            like[sort].append(Region([element]))
        for group in dispute.key_groups:
            members = sorted(((sorts[pair], role) for pair, role in group.members), key=hash)
            like[group.axiom, *members].append(_of_a_group(group))
        return sorted(
            ((regions[0], len(regions)) for regions in like.values()), key=lambda e: -e[1]
        )

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        return Hierarchy(self.dispute.axioms)

    def _around(self, fact: Fact) -> Region:
        own = {element for element, _ in self.dispute.memberships[fact]}
        groups = [g for g in self.dispute.key_groups if any(p in own for p, _ in g.members)]
        return _joined([Region(sorted(own, key=str)), *map(_of_a_group, groups)])

    def _one_of_each(self, allowed: Allowed) -> Region:
        return _joined(region for region, _ in self.regions(allowed))

    def _facts_at(self, region: Region, allowed: Allowed, *, alike: bool = True) -> set[Fact]:
        """Return the facts of a region. With `alike`, the most written one serves for its like."""
        best: dict[object, Fact] = {}
        for element in region.elements:
            said = (pair for pair in self.dispute.facts_at.get(element, ()) if allowed(pair[0]))
            for fact, node in sorted(said, key=lambda pair: self._merit(pair[0])):
                is_loop = fact.subject == fact.object
                best.setdefault((element, node) if alike and not is_loop else fact, fact)
        return set(best.values())

    def _merit(self, fact: Fact) -> tuple[int, tuple[int, str, str, str]]:
        return self._expendability(fact), sort_key(fact)

    def _expendability(self, assertion: Assertion) -> int:
        dispute = self.dispute
        return 1 if assertion in dispute.fixed else 2 if assertion in dispute.asserted else 3

    def _search(
        self,
        region: Region,
        assertions: Iterable[Assertion],
        limit: int,
        coherence: bool,
        supposed: Collection[Assertion] = (),
    ) -> list[Conflict]:
        items = sorted(assertions, key=sort_key)
        graph = self._graph(region, _numbered(items), coherence)
        holding = [number for number, each in enumerate(items) if each in supposed]
        expendability = {
            n: self._expendability(each) for n, each in enumerate(items) if n not in holding
        }
        return [
            Conflict(as_a_chain((items[item] for item in found.items), found.empty), found.empty)
            for found in graph.conflicts(expendability, limit=limit, holding=holding)
        ]

    def whole_graph(self, items: Mapping[Assertion, int]) -> ItemGraph:
        """Return the graph of the whole dispute. What is not among the `items` always holds."""
        dispute = self.dispute
        region = Region(sorted(dispute.elements, key=str), dispute.key_groups)
        everything = sorted([*dispute.axioms, *dispute.memberships], key=sort_key)
        return self._graph(region, {a: items.get(a, ALWAYS) for a in everything}, dispute.coherence)

    def _graph(
        self, region: Region, items: Mapping[Assertion, int | str], coherence: bool
    ) -> ItemGraph:
        dispute = self.dispute
        graph = ItemGraph(dispute.vocabulary, coherence)
        numbers = {element: number for number, element in enumerate(region.elements)}
        for element, number in numbers.items():
            innate = sorted(dispute.elements[element].innate)
            graph.memberships += ((ALWAYS, number, node) for node in innate)
        for each, item in items.items():
            if isinstance(each, Fact):
                own = (m for m in dispute.memberships[each] if m[0] in numbers)
                graph.memberships += ((item, numbers[element], node) for element, node in own)
            else:
                graph.axioms[each] = item
        for group in region.key_groups:
            members = [(numbers[pair], role) for pair, role in group.members]
            graph.key_groups.append((group.axiom, members))
        for pair in (merge.pair for merge in dispute.merges if merge.pair in numbers):
            graph.merges.append((numbers[pair], numbers[pair[0]], numbers[pair[1]]))
            graph.named += (numbers[end] for end in pair if not is_blank(end))
        return graph


def _numbered(items: Sequence[Assertion]) -> dict[Assertion, int]:
    return {each: number for number, each in enumerate(items)}


def _nameless(conflict: Conflict) -> object:
    """Return a key that is the same for conflicts which differ only in their individuals."""
    numbers: dict[str, int] = {}

    def terms(fact: Fact) -> Iterator[str | int]:
        return (t if is_literal(t) else numbers.setdefault(t, len(numbers)) for t in fact.terms)

    return tuple((a.predicate, *terms(a)) if isinstance(a, Fact) else a for a in conflict)


def _ever_more(below: list[list[Expression] | None]) -> Iterator[Symbols]:
    """Yield ever more names from below an axiom's sides. The empty one is mostly near."""
    first, *others = (side or [] for side in below)
    names = list(filter(set(*others).__contains__, first)) if others else first
    size = 0
    while size < len(names):
        size = _GROWTH * (size or 1)
        yield set(names[:size])


def _has_two_given(dispute: Dispute, group: KeyGroup) -> bool:
    return sum(bool(dispute.elements[pair].given) for pair, _ in group.members) > 1


def _of_a_group(group: KeyGroup) -> Region:
    return Region([pair for pair, _ in group.members], [group])


def _joined(regions: Iterable[Region]) -> Region:
    elements: dict[Element, None] = {}
    groups: list[KeyGroup] = []
    for region in regions:
        elements.update(dict.fromkeys(region.elements))
        groups += region.key_groups
    return Region(list(elements), groups)
