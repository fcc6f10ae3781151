"""The input of `rules/search/edits.lp`: what may need rescue once some items are dropped.

A disjointness is taken as an inclusion into a negation, so that one graph serves both kinds.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

from dllite_asp.asp.templates import fact
from dllite_asp.model.assertions import Assertion, Disjointness, Inclusion
from dllite_asp.model.expressions import Expression, Not, expression_key, negated
from dllite_asp.model.graphs import reachable
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.taxonomy import Taxonomy

_Pair = tuple[Expression, Expression]


class Gaps:
    def __init__(self, problem: Problem, items: Mapping[Assertion, int]) -> None:
        self._problem = problem
        self._items = {pair: item for each, item in items.items() for pair in _pairs_of(each)}
        self._up: dict[Expression, list[Expression]] = defaultdict(list)
        self._told: dict[_Pair, int | None] = {}
        steps = Taxonomy(problem.premises).steps
        told: list[tuple[Assertion | None, Assertion]] = [
            (axiom, Inclusion(a, b)) for a in steps for b, axiom in steps[a].items()
        ]
        told += ((axiom, axiom) for axiom in problem.premises if isinstance(axiom, Disjointness))
        for axiom, step in told:
            for sub, sup in _pairs_of(step):
                self._up[sub].append(sup)
                self._told[sub, sup] = items.get(axiom) if axiom else None
        self._above = cache(lambda node: set(reachable([node], self._up)))

    def facts(self) -> Iterator[str]:
        ways: dict[frozenset[int], int] = {}
        gaps = Counter(filter(None, map(self._gap, self._neighbours())))
        instances = {first.predicate: size for first, size in self._problem.old.facts.tally()}
        for pair, cut in self._items.items():
            gaps[None, frozenset([frozenset([cut])])] += instances.get(pair[0], 0) * (
                type(pair[1]) is not Not
            )
        for number, ((item, own), size) in enumerate(sorted((+gaps).items(), key=_by_content)):
            yield fact("gap", number, size)
            yield from [fact("gap_is", number, item)] * (item is not None)
            yield from (
                fact("way", number, ways.setdefault(w, len(ways))) for w in sorted(own, key=sorted)
            )
        yield from (
            fact("takes", number, item) for way, number in ways.items() for item in sorted(way)
        )

    def _neighbours(self) -> set[_Pair]:
        """Return the pairs that are one step longer than an item, each in one of its two forms."""
        longer = {(sub, top) for sub, sup in self._items for top in self._up.get(sup, ())}
        return {min(pair, _turned(pair), key=_by_name) for pair in longer if pair[0] != pair[1]}

    def _gap(self, pair: _Pair) -> tuple[int | None, frozenset[frozenset[int]]] | None:
        (sub, sup), ways = pair, list[tuple[int | None, ...]]()
        if pair in self._told:
            ways.append((self._told[pair],))
        for middle in self._above(sub):
            if middle not in pair and sup in self._above(middle) and self._may_relay(middle, pair):
                ways.append((self._items.get((sub, middle)), self._items.get((middle, sup))))
                if ways[-1] == (None, None):
                    return None
        own = frozenset(frozenset(item for item in way if item is not None) for way in ways)
        return (self._items.get(pair), own) if all(own) else None

    def _may_relay(self, middle: Expression, pair: _Pair) -> bool:
        """Of two equivalent nodes, only one can leave it to the other."""
        sub, sup = pair
        twins = [sub] * (sub in self._above(middle)) + [sup] * (middle in self._above(sup))
        return all(_by_name((middle,)) < _by_name((twin,)) for twin in twins)


def _pairs_of(axiom: Assertion) -> list[_Pair]:
    if isinstance(axiom, Inclusion):
        return [pair := (axiom.sub, axiom.sup), _turned(pair)]
    if isinstance(axiom, Disjointness):
        return [pair := (axiom.first, Not(axiom.second)), _turned(pair)]
    return []


def _turned(pair: _Pair) -> _Pair:
    return negated(pair[1]), negated(pair[0])


def _by_name(nodes: tuple[Expression, ...]) -> list[str]:
    return [expression_key(each.positive if type(each) is Not else each) for each in nodes]


def _by_content(
    entry: tuple[tuple[int | None, frozenset[frozenset[int]]], int],
) -> tuple[int, list[list[int]]]:
    (item, ways), _ = entry
    return -1 if item is None else item, sorted(map(sorted, ways))
