"""The input of `rules/search/edits.lp`: what may need rescue once some items are dropped."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

from dllite_asp.asp.templates import fact
from dllite_asp.model.assertions import Assertion, Disjointness, Inclusion, expressions_of
from dllite_asp.model.expressions import expression_key
from dllite_asp.model.graphs import reachable
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.taxonomy import Taxonomy

_Pair = tuple[int, int]
"""A pair of nodes is an inclusion. `~node` is the negation of a node, as in a disjointness."""
_Gap = tuple[int, tuple[tuple[int, ...], ...]]
"""A gap is its own item, and the items on each way to it."""
_NO_ITEM = -1
_MOST_WAYS = 2
"""A gap with more ways to it seldom loses them all, and is not worth its rules."""


class Gaps:
    def __init__(self, problem: Problem, items: Mapping[Assertion, int]) -> None:
        steps, self._facts = Taxonomy(problem.premises).steps, problem.old.facts
        ends = {end for each in items for end in expressions_of(each)}.union(steps, *steps.values())
        constraints = [axiom for axiom in problem.premises if isinstance(axiom, Disjointness)]
        ends.update(*map(expressions_of, constraints))
        self._nodes = nodes = {end: n for n, end in enumerate(sorted(ends, key=expression_key))}
        self._items = {pair: item for each, item in items.items() for pair in self._pairs_of(each)}
        self._told = {p: items.get(a, _NO_ITEM) for a in constraints for p in self._pairs_of(a)}
        self._up, self._down, self._opposed = (defaultdict[int, list[int]](list) for _ in range(3))
        for one, other in self._told:
            self._opposed[one].append(~other)
        for sub, sups in steps.items():
            for sup, axiom in sups.items():
                self._up[nodes[sub]].append(nodes[sup])
                self._down[nodes[sup]].append(nodes[sub])
                self._told[nodes[sub], nodes[sup]] = (
                    items.get(axiom, _NO_ITEM) if axiom else _NO_ITEM
                )
        self._above = cache(lambda node: dict.fromkeys(reachable([node], self._up)))
        self._barred = cache(lambda node: {e for n in self._above(node) for e in self._opposed[n]})

    def facts(self) -> Iterator[str]:
        gaps = Counter(filter(None, map(self._gap, set(self._neighbours()))))
        sizes = {self._nodes.get(first.predicate): size for first, size in self._facts.tally()}
        for (sub, sup), item in self._items.items():
            # The instances of a class may need what the class has lost.
            gaps[_NO_ITEM, ((item,),)] += sizes.get(sub, 0) * (sup >= 0)
        ways: dict[tuple[int, ...], int] = {}
        for number, ((item, own), size) in enumerate(sorted((+gaps).items())):
            yield fact("gap", number, size)
            yield from [fact("gap_is", number, item)] * (item != _NO_ITEM)
            yield from (fact("way", number, ways.setdefault(way, len(ways))) for way in own)
        yield from (fact("takes", number, item) for way, number in ways.items() for item in way)

    def _pairs_of(self, axiom: Assertion) -> list[_Pair]:
        if not isinstance(axiom, Inclusion | Disjointness):
            return []
        one, other = map(self._nodes.__getitem__, expressions_of(axiom))
        return [(one, other)] if isinstance(axiom, Inclusion) else [(one, ~other), (other, ~one)]

    def _neighbours(self) -> Iterator[_Pair]:
        """Yield the pairs that are one step longer than an item."""
        for sub, sup in self._items:
            longer = [(lower, sup) for lower in self._down[sub]]
            if sup >= 0:
                longer += ((sub, upper) for upper in self._up[sup])
                longer += ((sub, ~other) for other in self._opposed[sup])
            yield from ((a, b) if b >= 0 else min((a, b), (~b, ~a)) for a, b in longer)

    def _gap(self, pair: _Pair) -> _Gap | None:
        """Return None if a way to `pair` is beyond dispute, or if there are many ways."""
        ways: set[tuple[int, ...]] = set()
        for way in self._ways_to(pair):
            if not (disputed := tuple(sorted(item for item in way if item != _NO_ITEM))):
                return None
            ways.add(disputed)
        # A way is of no use beside one that takes only a part of its items.
        short = {way[0] for way in ways if len(way) == 1}
        needed = sorted(way for way in ways if len(way) == 1 or short.isdisjoint(way))
        return (
            (self._items.get(pair, _NO_ITEM), tuple(needed)) if len(needed) <= _MOST_WAYS else None
        )

    def _ways_to(self, pair: _Pair) -> Iterator[tuple[int, ...]]:
        above, item = self._above, self._items.get
        if pair in self._told or pair[0] == pair[1]:
            yield (self._told.get(pair, _NO_ITEM),)
        for sub, sup in [pair] if pair[1] >= 0 else [pair, (~pair[1], ~pair[0])]:
            for middle in above(sub):
                # Of two equivalent nodes, only the later can leave the gap to the other.
                if middle >= sub and sub in above(middle):
                    continue
                if sup < 0:
                    is_a_way = not self._barred(~sup).isdisjoint(above(middle))
                else:
                    is_a_way = sup in above(middle) and not (middle >= sup and middle in above(sup))
                if is_a_way:
                    yield item((sub, middle), _NO_ITEM), item((middle, sup), _NO_ITEM)
