"""For each of some literals, the share of the models of a formula in which it is true."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction

from dllite_asp.asp.ground import TooLarge
from dllite_asp.counting import d4, ganak
from dllite_asp.counting.drawing import Urn
from dllite_asp.counting.elimination import Elimination
from dllite_asp.counting.formula import Formula
from dllite_asp.counting.process import CounterFailed


def marginals(
    formula: Formula, literals: Collection[int], *, projected: bool
) -> dict[int, Fraction]:
    """The formula must have a model. Raise `CounterFailed` if it needs a counter and has none."""
    variables = set(map(abs, literals))
    formula = formula.assuming((), needed=variables)
    shares = dict.fromkeys(formula.loose, Fraction(1, 2))
    shares |= {abs(literal): Fraction(literal > 0) for literal in formula.settled}
    for part in formula.parts():
        if asked := variables.intersection(part.occurrences):
            shares |= _in_a_part(part, asked, projected)
    return {each: shares[each] if each > 0 else 1 - shares[-each] for each in literals}


def _in_a_part(part: Formula, asked: set[int], projected: bool) -> dict[int, Fraction]:
    """A circuit gives all at once. Without one, each takes a count."""
    for method in () if projected else (_by_elimination, d4.marginals):
        with suppress(TooLarge, CounterFailed):
            total, true = method(part)
            return {variable: Fraction(true[variable], total) for variable in asked}

    def count(formula: Formula) -> int:
        if ganak.home():
            return ganak.count(formula, projected=projected)
        return Urn(formula, projected).count()

    total = count(part)
    return {variable: Fraction(count(part.assuming([variable])), total) for variable in asked}


def _by_elimination(part: Formula) -> tuple[int, Counter[int]]:
    return Elimination(part.clauses).marginals()
