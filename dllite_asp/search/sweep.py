"""BoldEvol (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Figure 1), as one sweep over a dispute.

clingo takes the candidates a batch at a time, beside what the earlier batches have kept. One
outcome needs no components, since each candidate is looked at only once.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion, Axiom, Fact
from dllite_asp.model.terms import is_blank
from dllite_asp.pinpointing.dispute import Dispute, Element, Membership
from dllite_asp.pinpointing.item_graph import ALWAYS, ItemGraph
from dllite_asp.search import greedy
from dllite_asp.search.encoding import items_in
from dllite_asp.search.hitting_sets import NoOutcome
from dllite_asp.search.valuation import Order

_FACTS_IN_A_BATCH = 4_000
"""What a batch keeps rules out many later facts, and those need no search."""

_Item = Axiom | tuple[Membership, ...]
"""An item of a sweep is an axiom, or what some twins give to their elements."""


class Sweep:
    def __init__(self, dispute: Dispute) -> None:
        self._dispute = dispute
        self._axioms = set(dispute.fixed_axioms)
        self._held: dict[Element, set[Node]] = defaultdict(set)
        """The nodes that each element has by the facts that are fixed or kept so far."""
        self._ends: dict[Element, int] = defaultdict(int)
        """As bits of `Rivals`, the ends of disjointness axioms to which the held nodes lead."""
        self._hold((e, node) for e, own in dispute.elements.items() for node in own.given)

    def is_barred(self, memberships: Iterable[Membership]) -> bool:
        """Whether a fact with these memberships has a rival among the facts that are held."""
        ends, barred, held = self._dispute.rivals.ends, self._dispute.rivals.barred, self._ends
        for element, node in memberships:  # noqa: SIM110
            if barred[node] & (held[element] | ends[node]):
                return True
        return False

    def dropped(self, order: Callable[[Assertion], Order]) -> list[Assertion]:
        """Return what BoldEvol drops if it takes the candidates in this order."""
        dispute, dropped = self._dispute, list[Assertion]()
        memberships: dict[Assertion, tuple[Membership, ...]] = dict(dispute.open_memberships())
        candidates = [*(dispute.axioms - dispute.fixed), *memberships]
        batch: dict[_Item, list[Assertion]] = {}
        facts = 0
        for candidate in on_the_clock(sorted(candidates, key=order)):
            if not isinstance(candidate, Fact):
                batch[candidate] = [candidate]
            elif self.is_barred(own := memberships[candidate]):
                dropped.append(candidate)
            elif not self._is_harmless(own):
                batch.setdefault(own, []).append(candidate)
                facts += 1
            if facts == _FACTS_IN_A_BATCH or len(batch) == greedy.MOST_TURNS:
                dropped += self._decide(batch)
                batch, facts = {}, 0
        return dropped + self._decide(batch)

    def _is_harmless(self, memberships: Iterable[Membership]) -> bool:
        """Whether a fact adds nothing that could help to complete a conflict."""
        ends = self._dispute.rivals.ends
        for element, node in memberships:
            is_new = ends[node] & ~self._ends[element] or element in self._entangled
            if is_new and node not in self._held[element]:
                return False
        return True

    @cached_property
    def _merging(self) -> set[Element]:
        return {element for merge in self._dispute.merges for element in (merge.pair, *merge.pair)}

    @cached_property
    def _entangled(self) -> set[Element]:
        """The elements that can have other conflicts than those between two rivals."""
        dispute = self._dispute
        keyed = (pair for group in dispute.key_groups for pair, _ in group.members)
        others = (e for e, own in dispute.elements.items() if own.ties or own.conjunctive)
        return self._merging.union(keyed, others)

    def _hold(self, memberships: Iterable[Membership]) -> None:
        ends = self._dispute.rivals.ends
        for element, node in memberships:
            self._held[element].add(node)
            self._ends[element] |= ends[node]

    def _decide(self, batch: dict[_Item, list[Assertion]]) -> list[Assertion]:
        dispute, gone = self._dispute, set[_Item]()
        # In a dispute that is not localised, the fixed axioms have not been checked yet.
        if (items := self._contested(batch)) or not dispute.localised:
            facts = [fact("turns", len(items)), *self._graph(list(items.values())).facts()]
            switches = {"coherence": dispute.coherence, "merging": bool(dispute.merges)}
            text = program("search/sweep", facts, **switches)
            if (atoms := solver.plain_model(text, solver.FOLLOW_HEURISTIC)) is None:
                raise NoOutcome
            gone.update(map(list(items).__getitem__, items_in(atoms)))
        for item in batch.keys() - gone:
            if isinstance(item, tuple):
                self._hold(item)
            else:
                self._axioms.add(item)
        return [candidate for item in gone for candidate in batch[item]]

    def _contested(self, batch: Collection[_Item]) -> dict[_Item, _Item]:
        """Map each item that may conflict within the batch to the part of it that may."""
        rivals, offered = self._dispute.rivals, defaultdict[Element, int](int)
        for element, node in (m for item in batch if isinstance(item, tuple) for m in item):
            offered[element] |= rivals.ends[node]

        def takes_part(element: Element, node: Node) -> bool:
            return bool(rivals.barred[node] & offered[element]) or element in self._entangled

        def contested(item: _Item) -> _Item:
            return tuple([m for m in item if takes_part(*m)]) if isinstance(item, tuple) else item

        return {item: part for item in batch if (part := contested(item))}

    def _graph(self, items: list[_Item]) -> ItemGraph:
        dispute, held = self._dispute, self._held
        graph = ItemGraph(
            dispute.vocabulary, dispute.coherence, dict.fromkeys(self._axioms, ALWAYS)
        )
        numbers: dict[Element, int] = {}

        def number(element: Element) -> int:
            return numbers.setdefault(element, len(numbers))

        for item, said in enumerate(items):
            if isinstance(said, tuple):
                graph.memberships += [(item, number(element), node) for element, node in said]
            else:
                graph.axioms[said] = item
        for pair in (merge.pair for merge in dispute.merges):
            graph.merges.append((number(pair), number(pair[0]), number(pair[1])))
            graph.named += (numbers[end] for end in pair if not is_blank(end))

        has_axioms = len(graph.axioms) > len(self._axioms)
        for axiom, members in self._key_groups(set(numbers), has_axioms=has_axioms):
            graph.key_groups.append((axiom, [(number(pair), role) for pair, role in members]))
        # An axiom also bears on elements that the batch says nothing of, and on like ones alike.
        tied = (e for e, nodes in held.items() if nodes and dispute.elements[e].ties)
        alike = {frozenset(held[element]): element for element in tied} if has_axioms else {}
        # At any other element, `is_barred` has ruled out every conflict with what is held.
        for element in dict.fromkeys([*numbers, *alike.values()]):
            if element in self._entangled:
                graph.memberships += [(ALWAYS, number(element), n) for n in sorted(held[element])]
        return graph

    def _key_groups(
        self, touched: set[Element], *, has_axioms: bool
    ) -> Iterator[tuple[Axiom, list[Membership]]]:
        """Yield the key groups that a batch may overfill, and one of each sort for an axiom."""
        held, seen = self._held, set[object]()
        for group in self._dispute.key_groups:
            members = [m for m in group.members if m[0] in touched or held.get(m[0])]
            if len(members) < 2:
                continue
            if touched.isdisjoint(pair for pair, _ in members):
                sort = group.axiom, *[(role, frozenset(held[pair])) for pair, role in members]
                if not has_axioms or sort in seen:
                    continue
                seen.add(sort)
            yield group.axiom, members
