"""QuickXplain (Junker 2004, "QuickXplain: Preferred Explanations and Relaxations for
Over-Constrained Problems"). It asks some questions twice, so a caller may want a cache.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


def quickxplain(
    doubtful: Sequence[_Item], suffice: Callable[[Sequence[_Item]], bool]
) -> list[_Item]:
    """Return a minimal part of `doubtful` that suffices, preferring earlier items."""

    def needed(given: list[_Item], part: Sequence[_Item]) -> list[_Item]:
        if suffice(given):
            return []
        if len(part) <= 1:
            return list(part)
        first, second = part[: len(part) // 2], part[len(part) // 2 :]
        of_second = needed([*given, *first], second)
        return [*needed([*given, *of_second], first), *of_second]

    return needed([], doubtful)
