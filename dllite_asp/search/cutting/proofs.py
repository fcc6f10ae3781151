"""Lower bounds on the weight of what is dropped, with their proofs in whole numbers.

Each item has a variable that is 1 if it is dropped, and 0 if it is kept.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from math import ceil, inf

from dllite_asp.pinpointing.item_graph import Items

Weigh = Callable[[int], int]
_SCALES = 1, 2, 12, 2**10, 2**20, 2**30, 2**44
"""Multipliers are rounded to the coarsest of these fractions that loses nothing."""
_NOISE = 1e-6


@dataclass(frozen=True, eq=False, slots=True)
class Row:
    """The variables, each times its factor, add up to `least` or more."""

    factors: Mapping[int, int]
    least: int = 1


@dataclass(frozen=True, eq=False, slots=True)
class Cut(Row):
    """Half the sum of some rows, and of -x ≥ -1 for the `capped` items, rounded up.

    See Caprara, Fischetti 1996, "{0, 1/2}-Chvátal-Gomory Cuts".
    """

    rows: tuple[Row, ...] = ()
    capped: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False, slots=True, kw_only=True)
class Budget(Row):
    """Once a level is settled, the items of each claim on it may weigh no more than its bound."""

    claim: Claim


def row_of(conflict: Items) -> Row:
    return Row(dict.fromkeys(sorted(conflict), 1))


@dataclass(frozen=True, eq=False)
class Leaf:
    """By weak duality, this sum of rows bounds `scale` times the weight. With 0, it refutes."""

    multipliers: Mapping[Row, int]
    scale: int
    bound: float


@dataclass(eq=False)
class Tree:
    """The `leaf` counts until the tree is split into the cases that an `item` stays, and goes."""

    leaf: Leaf
    item: int = 0
    cases: list[Tree] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Claim:
    """Every outcome drops at least `bound` of these items, by weight."""

    items: Collection[int]
    bound: int
    tree: Tree

    def as_a_budget(self, weigh: Weigh) -> Budget:
        return Budget({item: -weigh(item) for item in self.items}, -self.bound, claim=self)


class Bounding(ABC):
    """Turns the floating-point duals of a linear program into leaves that hold exactly."""

    @abstractmethod
    def weigh(self, item: int) -> int: ...

    @abstractmethod
    def is_held(self, item: int) -> bool:
        """Whether the levels above have settled that the item is kept."""

    def leaf(self, duals: Mapping[Row, float], fixed: Mapping[int, int]) -> Leaf:
        wanted = ceil(self._total(duals, 1, fixed) - _NOISE)
        for scale in _SCALES:
            multipliers = _rounded(duals, scale)
            if (bound := -(-self._total(multipliers, scale, fixed) // scale)) >= wanted:
                break
        return Leaf(multipliers, scale, int(bound))

    def refutation(self, ray: Mapping[Row, float], fixed: Mapping[int, int]) -> Leaf | None:
        """Return a leaf by Farkas' lemma, unless the `ray` proves nothing once it is rounded."""
        least = min(ray.values(), default=1.0)
        for scale in _SCALES:
            if self._total(multipliers := _rounded(ray, scale / least), 0, fixed) > 0:
                return Leaf(multipliers, 0, inf)
        return None

    def _total(
        self, multipliers: Mapping[Row, float], scale: int, fixed: Mapping[int, int]
    ) -> float:
        loads: dict[int, float] = defaultdict(int, dict.fromkeys(fixed, 0))
        total: float = 0
        for row, multiplier in multipliers.items():
            total += multiplier * row.least
            for item, factor in row.factors.items():
                loads[item] += multiplier * factor
        for item, load in loads.items():
            rest = scale * self.weigh(item) - load
            if item in fixed:
                total += rest * fixed[item]
            elif rest < 0 and not self.is_held(item):
                total += rest
        return total


def _rounded(multipliers: Mapping[Row, float], scale: float) -> dict[Row, int]:
    return {row: whole for row, each in multipliers.items() if (whole := round(each * scale)) > 0}
