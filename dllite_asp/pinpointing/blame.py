"""The axioms that keep dropped facts out: those that are in every conflict of a fact with a result.

One pass over the graph tries leaving out each axiom. A set of bits says, for each axiom, whether
something still follows without it. Facts at like elements are judged once.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass
from functools import cache

from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import check_time, on_the_clock
from dllite_asp.model import database
from dllite_asp.model.assertions import Axiom, Fact, sort_key
from dllite_asp.model.expressions import Expression
from dllite_asp.model.facts import FactTable
from dllite_asp.model.graphs import bits_in
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflict_graph import FIXED, ConflictGraph
from dllite_asp.pinpointing.dispute import Dispute, Element
from dllite_asp.pinpointing.item_graph import ALWAYS, ItemGraph
from dllite_asp.pinpointing.localisation import find_dispute
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.hierarchy import starting_from

_SAMPLE = 5_000
"""If more facts would have to be fetched, a sample of this size is."""
_ALIKE = 0.8
"""Axioms that share this part of their facts tell one story."""
_ALWAYS = -1
"""All bits are set for what follows whichever axiom is left out."""
_Edges = dict[int, list[tuple[int, int]]]


@dataclass(frozen=True)
class Blame:
    """Without the `axiom`, each of these facts, taken by itself, would agree with the result."""

    axiom: Axiom
    facts: Counter[Expression]
    """The facts are counted by their predicate."""


class Blames(list[list[Blame]]):
    """Each list has axioms with much the same facts. Those with the most come first."""

    sample: int | None = None
    """If given, only so many of the facts were looked at."""


def blames(
    removed: KnowledgeBase, result: KnowledgeBase, suspects: Set[Axiom], dispute: Dispute | None
) -> Blames:
    """Blame the `suspects`. A `dispute` among just the result and what was removed saves time."""
    found, facts = Blames(), removed.facts
    if dispute is None:
        if len(facts) > _SAMPLE:
            rows = f"SELECT DISTINCT ON (predicate, subject, object) * FROM {facts.relation}"
            drawn = f"FROM ({rows}) ORDER BY hash(predicate, subject, object) LIMIT {_SAMPLE}"
            facts, found.sample = facts.like(database.table(drawn)), _SAMPLE
        dispute = _dispute_between(facts, result)
    if dispute.merges:
        # A merge brings in conflicts that are no paths.
        return found
    kept = dispute.axioms & result.axioms
    axioms = sorted(kept & suspects, key=sort_key)
    like: dict[int, Counter[Expression]] = defaultdict(Counter)
    for fact, bits in _conflicts_without(axioms, kept, set(on_the_clock(facts)), dispute):
        like[bits][fact.predicate] += 1
    # Under WIDTIO a fact can go although it agrees with the result.
    like.pop(0, None)
    freed: dict[Axiom, set[int]] = defaultdict(set)
    for bits in like:
        for number in bits_in(~bits):
            freed[axioms[number]].add(bits)
    sizes = {bits: each.total() for bits, each in like.items()}
    totals = {axiom: sum(map(sizes.__getitem__, groups)) for axiom, groups in freed.items()}
    for axiom in sorted(freed, key=lambda each: (-totals[each], sort_key(each))):
        check_time()
        blame = Blame(axiom, sum(map(like.__getitem__, freed[axiom]), Counter()))
        for story in found:
            shared = freed[axiom] & freed[first := story[0].axiom]
            if sum(map(sizes.__getitem__, shared)) >= _ALIKE * totals[first]:
                story.append(blame)
                break
        else:
            found.append([blame])
    return found


def _dispute_between(facts: FactTable, result: KnowledgeBase) -> Dispute:
    near = result.facts.around(facts.individuals()) | result.facts.about_soft_constants()
    axioms = starting_from(result.axioms, result.symbols, near.predicates | facts.predicates)
    free, fixed = KnowledgeBase(facts=facts), KnowledgeBase(frozenset(axioms), near)
    problem = Problem(free | fixed, free, fixed, KnowledgeBase(), closure=False, coherence=False)
    return find_dispute(problem)


def _conflicts_without(
    axioms: list[Axiom], kept: Set[Axiom], removed: Set[Fact], dispute: Dispute
) -> Iterator[tuple[Fact, int]]:
    """Yield each removed fact, with a bit for each of `axioms` without which it has a conflict."""
    contexts: dict[frozenset[Node], int] = {}

    @cache
    def held(element: Element) -> frozenset[Node]:
        said = (node for fact, node in dispute.facts_at.get(element, ()) if fact not in removed)
        return dispute.elements[element].given.union(said)

    def context(element: Element, *more: Node) -> int:
        return contexts.setdefault(held(element).union(more), len(contexts))

    facts: dict[Fact, dict[Element, int]] = {}
    for fact in on_the_clock(removed):
        own = dispute.memberships.get(fact, ())
        facts[fact] = {at: context(at, *(node for e, node in own if e == at)) for at, _ in own}
    keys: dict[Element, list[tuple[Axiom, Node, int, Node]]] = defaultdict(list)
    for group in on_the_clock(each for each in dispute.key_groups if each.axiom in kept):
        holders = {(pair, role): context(pair) for pair, role in group.members if held(pair)}
        for pair, role in group.members:
            others = ((at, key[1]) for key, at in holders.items() if key != (pair, role))
            keys[pair] += ((group.axiom, role, *other) for other in others)

    items: dict[Axiom, int | str] = dict.fromkeys(kept, ALWAYS)
    items.update((axiom, number) for number, axiom in enumerate(axioms))
    graph = ItemGraph(dispute.vocabulary, False, items)
    graph.memberships += ((ALWAYS, n, node) for nodes, n in contexts.items() for node in nodes)
    paths = _Paths(ConflictGraph(graph, len(axioms)))
    for fact, at in on_the_clock(facts.items()):
        bits = 0
        for element, own_context in at.items():
            bits |= paths.is_empty(own_context)
            for axiom, role, other, other_role in keys.get(element, ()):
                both = paths.has(own_context, role) & paths.has(other, other_role)
                bits |= both & _but(items[axiom])
        yield fact, bits


def _but(item: int | str) -> int:
    return _ALWAYS if item in (FIXED, ALWAYS) else ~(1 << int(item))


class _Paths:
    def __init__(self, graph: ConflictGraph) -> None:
        self._numbers = graph.numbers
        self._steps: _Edges = defaultdict(list)
        self._apart: _Edges = defaultdict(list)
        self._joins: _Edges = defaultdict(list)
        self._demands: dict[int, list[int]] = defaultdict(list)
        for both, one, other in graph.conjunctions:
            self._joins[one].append((both, other))
            self._joins[other].append((both, one))
        for edges, by_start in (graph.steps, self._steps), (graph.disjoint, self._apart):
            for start, end, item in edges:
                by_start[start].append((end, _but(item)))
        for node, context in graph.demands:
            self._demands[node].append(context)
        self._above, self.is_empty = cache(self._nodes_of), cache(self._is_empty)
        self._empty: dict[int, int] = defaultdict(int)
        # A context is empty if one that it demands is, and demands can go round in a circle.
        demanded = {context for _, context in graph.demands}
        while more := {c: b for c in demanded if (b := self._clashes(c)) != self._empty[c]}:
            self._empty.update(more)

    def has(self, element: int, node: Node) -> int:
        return self._above(self._numbers[str(element)]).get(self._numbers.get(node, -1), 0)

    def _is_empty(self, element: int) -> int:
        return self._clashes(self._numbers[str(element)])

    def _clashes(self, context: int) -> int:
        above, bits = self._above(context), 0
        for node, own in above.items():
            for other, allowed in self._apart.get(node, ()):
                bits |= own & allowed & above.get(other, 0)
            for other in self._demands.get(node, ()):
                bits |= own & self._empty[other]
        return bits

    def _nodes_of(self, context: int) -> dict[int, int]:
        check_time()
        above: dict[int, int] = {}
        waiting = [(context, _ALWAYS)]
        while waiting:
            node, bits = waiting.pop()
            if bits & ~above.get(node, 0):
                above[node] = bits = bits | above.get(node, 0)
                waiting += ((end, bits & allowed) for end, allowed in self._steps.get(node, ()))
                waiting += ((both, bits & above.get(b, 0)) for both, b in self._joins.get(node, ()))
        return above
