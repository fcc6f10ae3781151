"""A few assertions as an argument: in the order in which they read, and without detours."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from dllite_asp.model.assertions import Assertion, Fact, Inclusion, entities_in, sort_key
from dllite_asp.model.expressions import Expression, symbols_of


def as_a_chain(assertions: Iterable[Assertion], start: Expression | None) -> list[Assertion]:
    """Order assertions from `start` and each fact up the inclusions, with the clash last."""
    ordered = sorted(assertions, key=sort_key)
    steps: dict[Expression, list[Assertion]] = defaultdict(list)
    for assertion in reversed(ordered):
        if isinstance(assertion, Inclusion):
            steps[symbols_of(assertion.sub)[0]].append(assertion)
    pending: list[Assertion] = [fact for fact in reversed(ordered) if isinstance(fact, Fact)]
    pending += steps.pop(symbols_of(start)[0], ()) if start else ()
    chain = []
    while pending:
        chain.append(pending.pop())
        for entity in reversed(entities_in(chain[-1])):
            pending += steps.pop(entity, ())
    return list(dict.fromkeys([*chain, *reversed(ordered)]))


def without_detours(
    chain: Sequence[Assertion],
    start: Expression | None,
    is_derived: Callable[[Assertion], bool],
) -> list[Assertion]:
    """Two derived inclusions become a third, where nothing else needs the name between them."""
    short = list(chain)
    for first in chain:
        while isinstance(first, Inclusion) and first in short and is_derived(first):
            middle = set(symbols_of(first.sup))
            others = [a for a in short if a != first and not middle.isdisjoint(entities_in(a))]
            if len(others) != 1 or (start and not middle.isdisjoint(symbols_of(start))):
                break
            if not (isinstance(second := others[0], Inclusion) and second.sub == first.sup):
                break
            if not (is_derived(second) and is_derived(both := Inclusion(first.sub, second.sup))):
                break
            short[short.index(first)] = both
            short.remove(second)
            first = both
    return short
