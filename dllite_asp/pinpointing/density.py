"""Tells beforehand how large a search among derived axioms is, since no grounding can be stopped.

For each name, such a program has a rule for each side of a derived disjointness above it, and for
each disjointness that it violates. Where new knowledge merges two ontologies, most names lie below
hundreds of others, and the rules are too many.
"""

from collections import Counter
from functools import cache

from dllite_asp.model.assertions import Axiom, Disjointness
from dllite_asp.model.expressions import Expression, symbols_of
from dllite_asp.reasoning.hierarchy import Hierarchy, near_a_clash


def estimated_rules(
    old: frozenset[Axiom], new: frozenset[Axiom], symbols: frozenset[Expression]
) -> int:
    """The estimate goes by names, and counts a pair once for each disjointness above it."""
    written = [axiom for axiom in old if isinstance(axiom, Disjointness)]
    if not (written and new):
        return 0
    module = near_a_clash(old | new, symbols, ())
    before, bits = Hierarchy(old.intersection(module)), dict[Expression, int]()

    @cache
    def under(end: Expression) -> int:
        return sum(bits.setdefault(name, 1 << len(bits)) for name in before.below([end]))

    sides = [(under(symbols_of(a.first)[0]), under(symbols_of(a.second)[0])) for a in written]
    return sum(
        names * (above.bit_count() + sum(_pairs(above, *each) for each in sides))
        for above, names in Counter(Hierarchy(module).inherited(bits).values()).items()
    )


def _pairs(above: int, left: int, right: int) -> int:
    return (above & left).bit_count() * (above & right).bit_count()
