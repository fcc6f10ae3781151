"""A number of outcomes."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from operator import attrgetter
from typing import Self


class Count(int):
    """An integer of any length that is the true number if `exact`, and else a lower bound."""

    exact: bool

    def __new__(cls, value: int, exact: bool = True) -> Self:
        count = super().__new__(cls, value)
        count.exact = exact
        return count

    @property
    def digits(self) -> str:
        # `str` refuses integers of more than 4,300 digits.
        return f"{Decimal(self):f}"

    def part(self, fraction: Fraction) -> "Count":
        return Count(self * fraction.numerator // fraction.denominator, self.exact)

    def __repr__(self) -> str:
        return self.digits if self.exact else f"at least {self.digits}"


def firmest(*counts: Count) -> Count:
    """Of several counts of one thing, return an exact one, or else the highest bound."""
    return max(counts, key=lambda each: (each.exact, each))


def all_digits(counts: Iterable[Count]) -> list[str]:
    """Most shares are like others, and a long number is slow to spell."""
    return list(map(cache(attrgetter("digits")), counts))
