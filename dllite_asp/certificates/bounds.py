"""Checks the lower bounds of a proof, level by level, once its conflicts are known to be true.

Take any outcome that costs no more than the given one. For each item, let x be 1 if that outcome
drops all of it, and else 0. Each row is an inequality that these x satisfy.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from dllite_asp.certificates.format import Budget, Claim, Conflict, Cut, Invalid, Leaf, Proof
from dllite_asp.clock import on_the_clock

Cost = Mapping[int, int]
"""A cost maps levels to weights."""


@dataclass(frozen=True)
class _Row:
    """The sum of each x times its factor is at least `least`, on all levels `below` one."""

    factors: Mapping[int, int]
    least: int
    below: float = inf


def lower_bound(proof: Proof, costs: Sequence[Cost], cost: Cost) -> int:
    """Return what the optimum costs at least. `costs` has the items', and `cost` the outcome's."""
    rows: list[_Row] = []
    for row in on_the_clock(proof.rows):
        rows.append(_inequality(row, rows, proof.claims, costs))
    total, kept = 0, set[int]()
    for level in sorted({*cost, *(c.level for c in proof.claims)}.union(*costs), reverse=True):
        claims = {n: claim for n, claim in enumerate(proof.claims) if claim.level == level}
        items = [item for claim in claims.values() for item in claim.items]
        if len(set(items)) < len(items):
            raise Invalid("claims", f"an item counts twice on level {level}")
        for number, claim in claims.items():
            weights = {item: costs[item].get(level, 0) for item in claim.items}
            if not _holds(claim, weights, rows, kept):
                raise Invalid("claims", f"claim {number} does not follow from its tree")
        total += (bound := sum(claim.bound for claim in claims.values()))
        if bound < cost.get(level, 0):
            break
        # The claims use up all that this level may cost, so nothing else on it can be dropped.
        kept |= {item for item, own in enumerate(costs) if own.get(level)}.difference(items)
    return total


def _inequality(
    row: Conflict | Cut | Budget,
    earlier: Sequence[_Row],
    claims: Sequence[Claim],
    costs: Sequence[Cost],
) -> _Row:
    if isinstance(row, Conflict):
        return _Row(dict.fromkeys(row.items, 1), 1)
    if isinstance(row, Budget):
        # Below a level whose claims add up to its cost, none of them can be exceeded.
        claim = claims[row.claim]
        weights = {item: -costs[item].get(claim.level, 0) for item in claim.items}
        return _Row(weights, -claim.bound, below=claim.level)
    # Halve a sum of rows and of -x ≥ -1. As each x is a natural number, all may be rounded up.
    summed = [*(earlier[n] for n in row.rows), *(_Row({item: -1}, -1) for item in row.capped)]
    factors = Counter[int]()
    for each in summed:
        factors.update(each.factors)
    return _Row(
        {item: (factor + 1) // 2 for item, factor in factors.items()},
        (sum(each.least for each in summed) + 1) // 2,
        min((each.below for each in summed), default=inf),
    )


def _holds(claim: Claim, weights: Cost, rows: Sequence[_Row], kept: Collection[int]) -> bool:
    """Whether the tree covers all cases, and each leaf shows the bound for its case."""
    cases: list[dict[int, int]] = [{}]
    for node in on_the_clock(claim.tree):
        if not cases:
            return False
        case = cases.pop()
        if not isinstance(node, Leaf):
            cases += case | {node: 1}, case | {node: 0}
            continue
        # Weak duality: scale · weight ≥ Σ multiplier · least + Σ rest · x, for the rests below.
        least, rests = 0, Counter({item: node.scale * weights.get(item, 0) for item in case})
        for number, multiplier in node.multipliers:
            if (row := rows[number]).below <= claim.level:
                return False
            least += multiplier * row.least
            for item, factor in row.factors.items():
                rests[item] = (
                    rests.get(item, node.scale * weights.get(item, 0)) - multiplier * factor
                )
        for item, rest in rests.items():
            least += rest * case.get(item, rest < 0 and item not in kept)
        # The weight is a whole number. With a scale of 0, this says that the case cannot occur.
        if least <= node.scale * (claim.bound - 1):
            return False
    return not cases
