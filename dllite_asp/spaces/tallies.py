"""In what share of the outcomes of an encoding each atom `found(N)` of a program is true."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from dllite_asp.asp import solver
from dllite_asp.asp.ground import TooLarge
from dllite_asp.asp.templates import fact
from dllite_asp.clock import on_the_clock
from dllite_asp.counting.completion import MOST_RULES, with_observed
from dllite_asp.counting.marginals import marginals
from dllite_asp.counting.process import CounterFailed
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.encoding import Encoding, items_in

_FEW = 200
"""So many outcomes are listed sooner than a formula is built."""
_MANY_ITEMS = 300


def tallied(
    encoding: Encoding, criterion: Criterion, name: str, facts: Iterable[str]
) -> Mapping[int, Fraction]:
    """The encoding must have an outcome. An atom that is never true may be left out."""
    is_priced, is_ruled = criterion.priced, bool(encoding.subproblem.rules)
    watched = [fact("watched", f"0..{len(encoding.items) - 1}")] * is_ruled
    text = encoding.program(
        name, [*facts, *watched], criterion, maximal=not is_priced, closed=not is_priced
    )
    options = (*(criterion.options if is_priced else ()), *["--project"] * is_ruled)
    if is_priced:
        return _by_listing(text, options, 0) or {}
    return _by_any_means(text, options, is_ruled, len(encoding.items) <= _MANY_ITEMS)


@lru_cache(maxsize=16)
def _by_any_means(
    text: str, options: tuple[str, ...], is_ruled: bool, may_be_few: bool
) -> Mapping[int, Fraction]:
    """A choice in a dialogue leaves the other decisions as they were, so those are remembered."""
    if may_be_few and (shares := _by_listing(text, options, _FEW + 1)) is not None:
        return shares
    with suppress(TooLarge, CounterFailed):
        formula, _, found = with_observed(solver.grounded(text, "keep", MOST_RULES))
        # A user's rules may have choices of their own.
        by_literal = marginals(formula, found.values(), projected=is_ruled)
        return {number: by_literal[literal] for number, literal in found.items()}
    return _by_listing(text, options, 0) or {}


def _by_listing(text: str, options: tuple[str, ...], limit: int) -> dict[int, Fraction] | None:
    if not (search := solver.finished(text, options, limit=limit)).exhausted:
        return None
    tally = Counter[int]()
    for model in on_the_clock(search.models):
        tally.update(items_in(model.atoms, "found"))
    return {number: Fraction(times, search.found) for number, times in tally.items()}
