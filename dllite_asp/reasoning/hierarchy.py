"""The part of a large TBox that is worth grounding.

All here goes by names alone, as the reachability-based modules of Suntisrivaraporn 2008 ("Module
Extraction and Incremental Classification") do. So it may find more than is needed, and never less.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from dllite_asp import clock, limits
from dllite_asp.model.assertions import Axiom, Disjointness, Inclusion
from dllite_asp.model.expressions import (
    IDENTITY,
    Concept,
    Datatype,
    Exists,
    Expression,
    RoleAttribute,
    symbols_of,
)

Symbols = set[Expression]


def is_worth_a_module(axioms: Collection[Axiom], symbols: Iterable[Expression]) -> bool:
    """What role attributes imply of their pairs is in no axiom, so no walk would find it."""
    return len(axioms) >= limits.BULK and RoleAttribute not in set(map(type, symbols))


def near_a_clash(
    axioms: Collection[Axiom], symbols: Collection[Expression], said: Iterable[Expression]
) -> Collection[Axiom]:
    """All axioms that can help to empty a name, or to contradict facts with predicates `said`."""
    if not is_worth_a_module(axioms, symbols):
        return axioms
    start = {symbol for predicate in said for symbol in symbols_of(predicate)}
    if not start and set(map(type, axioms)) == {Inclusion} and not any(map(is_tacit, symbols)):
        return ()
    hierarchy = Hierarchy(axioms)
    return hierarchy.above(start | hierarchy.suspects())


def starting_from(
    axioms: Collection[Axiom], symbols: Iterable[Expression], said: Iterable[Expression]
) -> Collection[Axiom]:
    """All axioms that can apply to facts with the predicates `said`."""
    start = {symbol for predicate in said for symbol in symbols_of(predicate)}
    if not (start and is_worth_a_module(axioms, symbols)):
        return axioms if start else ()
    return Hierarchy(axioms).above(start)


def is_tacit(symbol: Expression) -> bool:
    """Whether something can have it though no axiom says so."""
    return symbol == IDENTITY or isinstance(symbol, Datatype)


class Hierarchy:
    def __init__(self, axioms: Iterable[Axiom]) -> None:
        self._constraints: list[Axiom] = []
        self._by_left: dict[Expression, list[Inclusion]] = defaultdict(list)
        self._subs: dict[Expression, list[Expression]] = defaultdict(list)
        self._promising: dict[Exists, list[Expression]] = defaultdict(list)
        """For each ∃Q.A, the names directly below it."""
        clock.check_time()
        for axiom in axioms:
            if not isinstance(axiom, Inclusion):
                self._constraints.append(axiom)
            elif type(axiom.sub) is Concept and type(axiom.sup) is Concept:
                self._by_left[axiom.sub].append(axiom)
                self._subs[axiom.sup].append(axiom.sub)
            else:
                self._add(axiom)

    def _add(self, inclusion: Inclusion) -> None:
        subs, sup = symbols_of(inclusion.sub), inclusion.sup
        for sub in subs:
            self._by_left[sub].append(inclusion)
        if isinstance(sup, Exists) and sup.filler:
            self._promising[sup] += subs
        self._subs[symbols_of(sup)[0]] += subs

    def above(self, start: Iterable[Expression]) -> list[Axiom]:
        """The constraints, and the inclusions that can apply where only `start` is said."""
        reached = {*start, *filter(is_tacit, self._by_left)}
        pending, found = list(reached), set[Axiom]()
        while pending:
            for inclusion in self._by_left.get(pending.pop(), ()):
                found.add(inclusion)
                for symbol in symbols_of(inclusion.sup):
                    if symbol not in reached:
                        reached.add(symbol)
                        pending.append(symbol)
        return [*found, *self._constraints]

    def below(self, ends: Iterable[Expression]) -> Symbols:
        """The names whose instances may be in one of `ends`."""
        found = _closed({symbol for end in ends for symbol in symbols_of(end)}, self._subs)
        return found | self._by_left.keys() if any(map(is_tacit, found)) else found

    def just_below(self, ends: Iterable[Expression]) -> Symbols:
        """The names of `ends`, and those that one inclusion puts below them."""
        names = {symbol for end in ends for symbol in symbols_of(end)}
        found = names.union(*[self._subs.get(name, ()) for name in names])
        return found | self._by_left.keys() if any(map(is_tacit, found)) else found

    def suspects(self) -> Symbols:
        """The names that may be empty."""
        has, barred = self._pivots()
        everywhere = has.get(IDENTITY, 0), barred.get(IDENTITY, 0)

        def may_clash(*names: Expression) -> bool:
            above, apart = everywhere
            for name in names:
                above, apart = above | has.get(name, 0), apart | barred.get(name, 0)
            return bool(above & apart)

        found = set(filter(may_clash, has))
        needing: dict[Expression, list[Expression]] = defaultdict(list)
        for promise, subs in self._promising.items():
            role, filler = symbols_of(promise)
            needing[filler] += subs
            found.update(subs if may_clash(role, filler) else ())
        found = _closed(found, self._subs, needing)
        return found | self._by_left.keys() if IDENTITY in found else found

    def _pivots(self) -> tuple[dict[Expression, int], dict[Expression, int]]:
        """For each name, as bits: the ends of disjointness axioms above it, and their opposites."""
        # Datatypes can be disjoint without an axiom.
        known = [name for name in {*self._subs, *self._by_left} if isinstance(name, Datatype)]
        known += (each.filler for each in self._promising if isinstance(each.filler, Datatype))
        pairs: list[tuple[Expression, Expression]] = [(name, name) for name in known]
        for axiom in self._constraints:
            if isinstance(axiom, Disjointness):
                pairs += ((a, b) for a in symbols_of(axiom.first) for b in symbols_of(axiom.second))
        bits: dict[Expression, int] = {}
        barred: dict[Expression, int] = defaultdict(int)
        for one, other in pairs:
            barred[one] |= bits.setdefault(other, 1 << len(bits))
            barred[other] |= bits.setdefault(one, 1 << len(bits))
        return self.inherited(bits), self.inherited(barred)

    def inherited(self, own: dict[Expression, int]) -> dict[Expression, int]:
        bits, changed = dict(own), set(own)
        while changed:
            clock.check_time()
            sups, changed = changed, set()
            for sup in sups:
                for sub in self._subs.get(sup, ()):
                    if (more := bits.get(sub, 0) | bits[sup]) != bits.get(sub):
                        bits[sub] = more
                        changed.add(sub)
        return bits


def _closed(start: Symbols, *edges: dict[Expression, list[Expression]]) -> Symbols:
    reached, fresh = set(start), start
    while fresh:
        fresh = {end for each in edges for name in fresh for end in each.get(name, ())} - reached
        reached |= fresh
    return reached
