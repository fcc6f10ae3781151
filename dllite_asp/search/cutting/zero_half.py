"""Finds cuts that a fractional solution violates, by Gaussian elimination modulo 2.

See Koster, Zymolka, Kutschka 2009, "Algorithms to Separate {0, 1/2}-Chvátal-Gomory Cuts". A sum of
rows gives a violated cut if its right side is odd, and its slack and its odd factors weigh little.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import hypot

from dllite_asp.clock import on_the_clock
from dllite_asp.model.graphs import bits_in
from dllite_asp.search.cutting.proofs import Cut, Row
from dllite_asp.search.cutting.relaxation import TOLERANCE, Relaxation, Values

_MOST_SLACK = 0.4
_LEAST_VIOLATION = 0.05
_TRIED, _TAKEN = 200, 60


def zero_half_cuts(relaxation: Relaxation) -> list[Cut]:
    values = relaxation.values
    by_slack = sorted(zip(relaxation.slacks.tolist(), range(len(relaxation.rows)), strict=True))
    rows = [relaxation.rows[number] for slack, number in by_slack if slack < _MOST_SLACK]
    sums = sorted(_odd_sums(rows, values), key=int.bit_count)[:_TRIED]
    depths: dict[Cut, float] = {}
    for cut in {_key(c): c for c in (_halved(rows, each, values) for each in sums)}.values():
        reached = sum(factor * values.get(item, 0) for item, factor in cut.factors.items())
        if cut.least - reached > _LEAST_VIOLATION:
            depths[cut] = (cut.least - reached) / (hypot(*cut.factors.values()) or 1)
    return sorted(depths, key=depths.__getitem__, reverse=True)[:_TAKEN]


def _odd_sums(rows: Sequence[Row], values: Values) -> Iterator[int]:
    """Yield sets of rows as bits. In their sum, the items nearest to a half have even factors."""
    doubts = {item: min(value, 1 - value) for item, value in values.items()}
    fractional = sorted(
        (item for item in doubts if doubts[item] > TOLERANCE), key=doubts.__getitem__
    )
    # Bit 0 is the parity of the right side, once the items above a half have been capped.
    bits = {item: 2 << number | (values[item] > 0.5) for number, item in enumerate(fractional)}
    bits |= {item: 1 for item in values if item not in bits}
    weights = [0.0, *map(doubts.__getitem__, fractional)]
    pivots: dict[int, tuple[int, int]] = {}
    for number, row in enumerate(on_the_clock(rows)):
        odd, summed = row.least & 1, 1 << number
        for item, factor in row.factors.items():
            odd ^= bits.get(item, 0) * (factor & 1)
        while pivot := pivots.get(odd.bit_length()):
            odd, summed = odd ^ pivot[0], summed ^ pivot[1]
        if odd > 1:
            pivots[odd.bit_length()] = odd, summed
        if odd & 1 and odd.bit_count() < 20 and sum(weights[n] for n in bits_in(odd)) < 0.8:
            yield summed


def _halved(rows: Sequence[Row], summed: int, values: Values) -> Cut:
    own, factors = tuple(rows[number] for number in bits_in(summed)), Counter[int]()
    for row in own:
        factors.update(row.factors)
    capped = tuple(item for item in factors if factors[item] & 1 and values.get(item, 0) > 0.5)
    factors.subtract(capped)
    halves = {item: half for item in sorted(factors) if (half := -(-factors[item] // 2))}
    return Cut(halves, -((len(capped) - sum(row.least for row in own)) // 2), own, capped)


def _key(cut: Cut) -> object:
    return *cut.factors.items(), cut.least
