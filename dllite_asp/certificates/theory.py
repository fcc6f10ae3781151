"""Coherence and the closure, by reachability.

A context is a node, or the nodes that facts give to an element. Inclusions are steps between them.
Coherence requires every context to exist. So it fails if one reaches two disjoint nodes, or if two
pairs with one start reach a functional role.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cache, cached_property
from itertools import chain

from dllite_asp.certificates.signature import (
    DISJOINT_FROM,
    FUNCTIONAL,
    HAS,
    INCLUDED_IN,
    Element,
    Signature,
    Table,
    union,
)
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.expressions import entities_of, is_core, is_qualified
from dllite_asp.model.graphs import bits_in
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank

Steps = list[tuple[int, int]]


class Theory:
    """Contexts are numbered, and a set of them is an integer with their bits."""

    def __init__(self, signature: Signature, assertions: Table) -> None:
        self._signature, self._assertions = signature, assertions
        table, self._steps = union(assertions, signature.logic), Steps()
        said: dict[Element, int] = defaultdict(int)
        domains = cache(self._domains)
        for (relation, subject), nodes in on_the_clock(table.items()):
            if isinstance(subject, tuple):
                said[subject] |= nodes
                said[subject[:1]] |= domains(nodes)
            elif relation == INCLUDED_IN:
                self._steps += (s for sup in bits_in(nodes) for s in signature.steps(subject, sup))
        # Elements of which the same is said share a context.
        alike = {nodes: n for n, nodes in enumerate(set(said.values()), start=signature.size)}
        self._contexts = {element: alike[nodes] for element, nodes in said.items()}
        for nodes, context in alike.items():
            self._steps += (s for node in bits_in(nodes) for s in signature.steps(context, node))
        self._size = size = signature.size + len(alike)

        self._down = _spread([1 << n for n in range(size)], self._steps)
        """For each context, those that reach it."""
        below = cache(self._below)
        apart = [below(table.get((DISJOINT_FROM, n), 0)) for n in range(size)]
        self._against = _spread(apart, [(sup, sub) for sub, sup in self._steps])
        """For each context, those that reach a node which is disjoint from one that it reaches."""
        self._functional = table.get((FUNCTIONAL, 0), 0)
        self._has_a_clash = any(self._against[n] >> n & 1 for n in range(size))

    def _domains(self, nodes: int) -> int:
        domains = self._signature.domains
        return sum(1 << domains[role] for role in bits_in(nodes) if role in domains)

    def _below(self, nodes: int) -> int:
        reaching = 0
        while left := nodes & ~reaching:
            reaching |= self._down[left.bit_length() - 1]
        return reaching

    def closure(self, kb: KnowledgeBase, terms: Set[str]) -> Table:
        """Return cl(K), if this is the theory of a coherent `kb` with facts about `terms`."""
        nodes = self._signature.nodes
        own = [
            each for each in nodes if is_core(each) and kb.entities.issuperset(entities_of(each))
        ]
        core = sum(1 << nodes[each] for each in own)
        basic = sum(1 << nodes[each] for each in own if not is_qualified(each))
        up = _spread([1 << n for n in range(self._size)], [(b, a) for a, b in self._steps])
        derived: Table = {(FUNCTIONAL, 0): self._below(self._functional) & basic}
        for node in bits_in(basic):
            derived[INCLUDED_IN, node] = up[node] & core & ~(1 << node)
            derived[DISJOINT_FROM, node] = self._against[node] & basic
        for element, context in self._contexts.items():
            if terms >= set(element) and not any(map(is_blank, element)):
                derived[HAS, element] = up[context] & core
        return union(self._assertions, derived)

    def conflicts_with(self, more: Iterable[Assertion]) -> bool:
        """Whether the theory and a few `more` assertions are incoherent together."""
        steps, apart, functional, fresh = self._read(more)
        taking = [self._down[sub] if sub < self._size else 1 << sub for sub, _ in steps]
        """For each further step, the contexts that reach its start."""

        def reaching(contexts: int) -> int:
            """Add those that reach one of the `contexts` by way of a further step."""
            found = contexts
            for (_, sup), own in zip(steps, taking, strict=True):
                if contexts >> sup & 1:
                    found |= own
            return found

        while (wider := list(map(reaching, taking))) != taking:
            taking = wider
        ends = (self._against[sup] for _, sup in steps)
        if self._has_a_clash or any(a & reaching(b) for a, b in zip(taking, ends, strict=True)):
            return True
        if any(reaching(self._down[one]) & reaching(self._down[other]) for one, other in apart):
            return True
        roles = [reaching(self._down[role]) for role in bits_in(functional)]
        return bool(roles) and any(
            sum(having >> context & 1 for context in star) > 1
            for star in chain(self._stars_with(fresh), self._stars)
            for having in roles
        )

    def _read(self, more: Iterable[Assertion]) -> tuple[Steps, Steps, int, dict[Element, int]]:
        """An element in a further fact gets a fresh context, one step below its old one."""
        signature, steps, apart, functional = self._signature, Steps(), Steps(), self._functional
        fresh: dict[Element, int] = {}

        def context(element: Element) -> int:
            return fresh.setdefault(element, self._size + len(fresh))

        for relation, subject, node in {cell for each in more for cell in signature.cells(each)}:
            if isinstance(subject, tuple):
                steps += signature.steps(context(subject), node)
                if node in signature.domains:
                    steps.append((context(subject[:1]), signature.domains[node]))
            elif relation == INCLUDED_IN:
                steps += signature.steps(subject, node)
            elif relation == DISJOINT_FROM:
                apart.append((subject, node))
            else:
                functional |= 1 << node
        steps += ((new, self._contexts[e]) for e, new in fresh.items() if e in self._contexts)
        return steps, apart, functional, fresh

    @cached_property
    def _pairs_from(self) -> dict[str, dict[Element, int]]:
        return _by_their_start(self._contexts)

    @cached_property
    def _stars(self) -> set[Sequence[int]]:
        """A star is the contexts of the pairs that have one start."""
        return {tuple(sorted(own.values())) for own in self._pairs_from.values() if len(own) > 1}

    def _stars_with(self, fresh: dict[Element, int]) -> Iterator[Sequence[int]]:
        for start, own in _by_their_start(fresh).items():
            yield list((self._pairs_from.get(start, {}) | own).values())


def _by_their_start(contexts: dict[Element, int]) -> dict[str, dict[Element, int]]:
    pairs: dict[str, dict[Element, int]] = defaultdict(dict)
    for element, context in contexts.items():
        if len(element) == 2:
            pairs[element[0]][element] = context
    return pairs


def _spread(sets: list[int], steps: Steps) -> list[int]:
    """Pass each set on along the steps, until none grows."""
    after = defaultdict(list)
    for start, end in steps:
        after[start].append(end)
    grown = set(range(len(sets)))
    while grown:
        passing, grown = grown, set()
        for start in on_the_clock(passing):
            for end in after[start]:
                if (both := sets[end] | sets[start]) != sets[end]:
                    sets[end] = both
                    grown.add(end)
    return sets
