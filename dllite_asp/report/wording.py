"""Small pieces of English that all reports share."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice

from dllite_asp.spaces.count import Count

SHOWN = 10
"""This many entries of a long list are printed."""
_LONGEST_NUMBER = 21


def plural(number: int, noun: str, nouns: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else nouns or noun + 's'}"


def tally(axioms: int, facts: int) -> str:
    counts = (axioms, "axiom"), (facts, "fact")
    return " and ".join(plural(*count) for count in counts if count[0]) or "nothing"


def first_of(
    lines: Iterable[str], total: int, limit: int | None, indent: str = "  "
) -> Iterator[str]:
    yield from (indent + line for line in islice(lines, limit))
    if limit is not None and total > limit:
        yield f"{indent}… and {total - limit:,} more"


def magnitude(count: Count) -> str:
    """Format a count, and abbreviate a very long one. A lower bound is rounded down."""
    digits = count.digits
    if len(digits) <= _LONGEST_NUMBER:
        return f"{int(count):,}" if count.exact else f"at least {int(count):,}"
    if count.bit_count() == 1:
        return f"{'at least ' * (not count.exact)}2^{count.bit_length() - 1}"
    rounded = f"{digits[0]}.{digits[1:3]} × 10^{len(digits) - 1}"
    return f"about {rounded}" if count.exact else f"at least {rounded}"


def outcomes_in_words(count: Count, *, optimal: bool = False) -> str:
    return f"{magnitude(count)} {'optimal ' * optimal}outcome{'s' * (count != 1)}"


def percent(part: Fraction | float) -> str:
    """Only nothing is 0%, and only all is 100%."""
    if 0 < part < 1 and not 0.001 <= part <= 0.999:
        return "<0.1%" if part < 0.5 else ">99.9%"
    return f"{float(part):.1%}".replace(".0%", "%")
