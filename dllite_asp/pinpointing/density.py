"""Tells beforehand how large a search among derived axioms is, since no grounding can be stopped.

Such a program has a rule for each name and each derived disjointness that the name violates. Where
new knowledge merges two ontologies, most names lie below hundreds of others, and that is too many.
"""

from collections import Counter
from functools import cache

from dllite_asp.model.assertions import Axiom, Disjointness
from dllite_asp.model.expressions import Expression, symbols_of
from dllite_asp.reasoning.hierarchy import Hierarchy, near_a_clash


def estimated_violations(
    old: frozenset[Axiom], new: frozenset[Axiom], symbols: frozenset[Expression]
) -> int:
    """It goes by names, and counts a pair once for each written disjointness that it lies under."""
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
        names * (above & left).bit_count() * (above & right).bit_count()
        for above, names in Counter(Hierarchy(module).inherited(bits).values()).items()
        for left, right in sides
    )
