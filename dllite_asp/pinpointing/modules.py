"""The axioms that can matter to some names: reachability-based modules (Suntisrivaraporn 2008,
"Module Extraction and Incremental Classification"). They go by names alone, so they may hold more
than is needed, and never less.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from dllite_asp.model.assertions import (
    Assertion,
    Axiom,
    Disjointness,
    Inclusion,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import Expression, symbols_of
from dllite_asp.reasoning.hierarchy import is_tacit

Symbols = set[Expression]


class Modules:
    def __init__(self, axioms: Iterable[Axiom]) -> None:
        self._by_left: dict[Expression, list[Axiom]] = defaultdict(list)
        self._by_right: dict[Expression, list[Inclusion]] = defaultdict(list)
        for axiom in axioms:
            left, *others = expressions_of(axiom)
            for symbol in symbols_of(left):
                self._by_left[symbol].append(axiom)
            if isinstance(axiom, Inclusion):
                for symbol in symbols_of(others[0]):
                    self._by_right[symbol].append(axiom)
        self._subs = cache(self._subs_of)
        self._tacit = set(filter(is_tacit, self._by_left))

    def above(self, start: Symbols, allowed: Callable[[Axiom], bool]) -> set[Axiom]:
        """The allowed axioms that can apply to something of which only `start` is said."""
        reached = start | self._tacit
        pending, axioms = list(reached), set[Axiom]()
        while pending:
            for axiom in filter(allowed, self._by_left.get(pending.pop(), ())):
                axioms.add(axiom)
                if isinstance(axiom, Inclusion):
                    found = set(symbols_of(axiom.sup)) - reached
                    reached |= found
                    pending += found
        # Each disjointness costs a search a walk of its own, and most have one side out of reach.
        return {a for a in axioms if not isinstance(a, Disjointness) or _is_near(a.second, reached)}

    def below(self, side: Expression, allowed: Callable[[Axiom], bool]) -> list[Expression] | None:
        """The names whose instances may be in `side`, nearest first. None if that may be all."""
        order = list(symbols_of(side))
        reached = set(order)
        for symbol in order:
            for sub, inclusion in self._subs(symbol) if symbol in self._by_right else ():
                if sub not in reached and allowed(inclusion):
                    reached.add(sub)
                    order.append(sub)
        return None if any(map(is_tacit, reached)) else order

    def _subs_of(self, symbol: Expression) -> list[tuple[Expression, Inclusion]]:
        inclusions = sorted(self._by_right[symbol], key=sort_key)
        return [(sub, inclusion) for inclusion in inclusions for sub in symbols_of(inclusion.sub)]


def _is_near(side: Expression, reached: Symbols) -> bool:
    return any(symbol in reached or is_tacit(symbol) for symbol in symbols_of(side))


def symbols_in(assertion: Assertion) -> Symbols:
    return {symbol for end in expressions_of(assertion) for symbol in symbols_of(end)}
