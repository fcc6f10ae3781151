"""Finds modules: the parts of a TBox that are worth grounding.

All here goes by names alone, as the reachability-based modules of Suntisrivaraporn 2008 ("Module
Extraction and Incremental Classification") do. So it may find more than is needed, and never less.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache, cached_property
from itertools import chain

from dllite_asp import clock
from dllite_asp.model.assertions import (
    Assertion,
    Axiom,
    Disjointness,
    Inclusion,
    expressions_of,
    sort_key,
)
from dllite_asp.model.expressions import (
    IDENTITY,
    Concept,
    Datatype,
    Exists,
    Expression,
    RoleAttribute,
    symbols_of,
)
from dllite_asp.model.graphs import reachable

Symbols = set[Expression]
Allowed = Callable[[Assertion], bool]


def has_modules(symbols: Iterable[Expression]) -> bool:
    """What role attributes imply of their pairs is in no axiom, so no walk would find it."""
    return RoleAttribute not in set(map(type, symbols))


def near_a_clash(
    axioms: Collection[Axiom], symbols: Collection[Expression], said: Iterable[Expression]
) -> Collection[Axiom]:
    """Return the axioms that can help to empty a name, or to contradict facts about `said`."""
    if not has_modules(symbols):
        return axioms
    start = {symbol for predicate in said for symbol in symbols_of(predicate)}
    if not start and set(map(type, axioms)) == {Inclusion} and not any(map(is_tacit, symbols)):
        return ()
    hierarchy = Hierarchy(axioms)
    return hierarchy.above(start | hierarchy.maybe_unsatisfiable())


def starting_from(
    axioms: Collection[Axiom], symbols: Iterable[Expression], said: Iterable[Expression]
) -> Collection[Axiom]:
    """Return the axioms that can apply to facts with the predicates `said`."""
    start = {symbol for predicate in said for symbol in symbols_of(predicate)}
    if not (start and has_modules(symbols)):
        return axioms if start else ()
    return Hierarchy(axioms).above(start)


def symbols_in(assertion: Assertion) -> Symbols:
    return {symbol for end in expressions_of(assertion) for symbol in symbols_of(end)}


def is_tacit(symbol: Expression) -> bool:
    """Whether a symbol can have instances though no axiom or fact says so."""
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
        """Return all constraints, and the inclusions that can apply where only `start` is said."""
        return [*self._upwards(start, None)[1], *self._constraints]

    def module(self, start: Iterable[Expression], allowed: Allowed) -> set[Axiom]:
        """Return only those `allowed` axioms that can apply where only `start` is said."""
        at = self._constraints_at
        names, module = self._upwards([*start, *filter(is_tacit, at)], allowed)

        def is_near(side: Expression) -> bool:
            return any(symbol in names or is_tacit(symbol) for symbol in symbols_of(side))

        # Each disjointness costs a search a walk of its own, and most have one side out of reach.
        near = filter(allowed, (axiom for name in names for axiom in at.get(name, ())))
        return module.union(a for a in near if not isinstance(a, Disjointness) or is_near(a.second))

    def _upwards(
        self, start: Iterable[Expression], allowed: Allowed | None
    ) -> tuple[Symbols, set[Axiom]]:
        inclusions: set[Axiom] = set()

        def sups(name: Expression) -> Iterator[Expression]:
            for inclusion in filter(allowed, self._by_left.get(name, ())):
                inclusions.add(inclusion)
                yield from symbols_of(inclusion.sup)

        return set(reachable([*start, *self._tacit], sups)), inclusions

    @cached_property
    def _tacit(self) -> list[Expression]:
        return list(filter(is_tacit, self._by_left))

    @cached_property
    def _constraints_at(self) -> dict[Expression, list[Axiom]]:
        constraints = defaultdict(list)
        for axiom in self._constraints:
            for symbol in symbols_of(expressions_of(axiom)[0]):
                constraints[symbol].append(axiom)
        return constraints

    @cached_property
    def _steps_down(self) -> Callable[[Expression], list[tuple[Expression, Inclusion]]]:
        """The steps down from a name are sorted only when it is first asked about."""
        by_right = defaultdict(set)
        for inclusion in chain(*self._by_left.values()):
            for symbol in symbols_of(inclusion.sup):
                by_right[symbol].add(inclusion)

        @cache
        def steps(name: Expression) -> list[tuple[Expression, Inclusion]]:
            inclusions = sorted(by_right.get(name, ()), key=sort_key)
            return [(sub, each) for each in inclusions for sub in symbols_of(each.sub)]

        return steps

    def nearest_below(self, side: Expression, allowed: Allowed) -> list[Expression] | None:
        """Return the names that `allowed` inclusions lead into `side`, or None if all may be."""

        def subs(name: Expression) -> list[Expression]:
            return [sub for sub, inclusion in self._steps_down(name) if allowed(inclusion)]

        names = reachable(symbols_of(side), subs)
        return None if any(map(is_tacit, names)) else names

    def below(self, ends: Iterable[Expression]) -> Symbols:
        """Return the names whose instances may be in one of `ends`."""
        found = set(reachable((symbol for end in ends for symbol in symbols_of(end)), self._subs))
        return found | self._by_left.keys() if any(map(is_tacit, found)) else found

    def just_below(self, ends: Iterable[Expression]) -> Symbols:
        """Return the names of `ends`, and the names that one inclusion puts below them."""
        names = {symbol for end in ends for symbol in symbols_of(end)}
        found = names.union(*[self._subs.get(name, ()) for name in names])
        return found | self._by_left.keys() if any(map(is_tacit, found)) else found

    def maybe_unsatisfiable(self) -> Symbols:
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
        found = set(reachable(found, lambda n: (*self._subs.get(n, ()), *needing.get(n, ()))))
        return found | self._by_left.keys() if IDENTITY in found else found

    def _pivots(self) -> tuple[dict[Expression, int], dict[Expression, int]]:
        """Return, as bits for each name, the disjoint ends above it and their opposites."""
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
