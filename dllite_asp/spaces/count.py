"""A number of outcomes."""

from decimal import Decimal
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

    def __repr__(self) -> str:
        return self.digits if self.exact else f"at least {self.digits}"


def firmest(*counts: Count) -> Count:
    """Of several counts of one thing, return an exact one, or else the highest bound."""
    return max(counts, key=lambda each: (each.exact, each))
