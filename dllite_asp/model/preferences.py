"""What a user wants of an outcome: levels and weights, and what must stay or go."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import lcm

from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Fact,
    entities_in,
    parts_of,
    terms_in,
)
from dllite_asp.model.expressions import Value

Selector = tuple[str, object]
"""A selector is a pair such as `("predicate", entity)` or `("asserted", None)`."""


class Rank(Value, frozen=True):
    """A rank decides which of two conflicting candidates has priority, under `preferred`."""

    preferred: str
    level: int
    over: frozenset[int] = frozenset()
    """`over` numbers the `prefer` lines that favour the candidate, and `under` those against it."""
    under: frozenset[int] = frozenset()

    def is_over(self, other: Rank) -> bool:
        return self.level > other.level or not self.over.isdisjoint(other.under)


@dataclass(frozen=True)
class Preferences:
    """A candidate gets the level, and the weight, of the last rule that selects it."""

    levels: tuple[tuple[Selector, int], ...] = ()
    weights: tuple[tuple[Selector, Fraction], ...] = ()
    keep: frozenset[Assertion] = field(default_factory=frozenset)
    drop: frozenset[Assertion] = field(default_factory=frozenset)
    over: tuple[tuple[Selector, Selector], ...] = ()
    """Each `prefer` line is a pair of selectors, of which the first is favoured."""
    preferred: str | None = None
    """`preferred` names the criterion that outcomes have to meet, such as "pareto"."""

    def __or__(self, later: Preferences) -> Preferences:
        return Preferences(
            self.levels + later.levels,
            self.weights + later.weights,
            self.keep | later.keep,
            self.drop | later.drop,
            self.over + later.over,
            later.preferred or self.preferred,
        )

    def apart(self, kind: str) -> tuple[Preferences, Preferences]:
        """Split the levels and weights into those with other selectors and those of `kind`."""
        others, these = (
            Preferences(
                tuple(rule for rule in self.levels if (rule[0][0] == kind) == wanted),
                tuple(rule for rule in self.weights if (rule[0][0] == kind) == wanted),
            )
            for wanted in (False, True)
        )
        return others, these

    @cached_property
    def scale(self) -> int:
        """The least factor that turns every weight into an integer."""
        return lcm(*(weight.denominator for _, weight in self.weights))

    def standing(self, candidate: Assertion, sources: Collection[str] | None) -> tuple[int, int]:
        """Return a candidate's level and scaled weight. `sources` is None for a derived one."""
        if not (self.levels or self.weights):
            return 0, 1
        selectors = list(_selectors(candidate, sources))
        level, weight = (
            max((rules[s] for s in selectors if s in rules), default=(0, default))[1]
            for rules, default in zip(self._numbered, (0, self.scale), strict=True)
        )
        return level, weight

    def may_favour_a_fact(self, files: Collection[str]) -> bool:
        """Whether the rules could give a fact from `files` a higher standing than some axiom."""

        def may_select(selector: Selector, *, a_fact: bool) -> bool:
            kind, what = selector
            if kind == "assertion":
                return isinstance(what, Fact) == a_fact
            if kind == "source":
                return not a_fact or what in files
            return kind not in (("axioms",) if a_fact else ("facts", "individual"))

        def possible(*, a_fact: bool) -> Iterator[list[int | Fraction]]:
            for rules, default in (self.levels, 0), (self.weights, 1):
                yield [default, *(value for own, value in rules if may_select(own, a_fact=a_fact))]

        return list(map(max, possible(a_fact=True))) > list(map(min, possible(a_fact=False)))

    def rank(self, candidate: Assertion, sources: Collection[str] | None, kind: str) -> Rank:
        level, _ = self.standing(candidate, sources)
        if not self.over:
            return Rank(kind, level)
        selectors = list(_selectors(candidate, sources))
        over, under = (
            frozenset([line for each in selectors for line in lines.get(each, ())])
            for lines in self._lines
        )
        return Rank(kind, level, over, under)

    @cached_property
    def _lines(self) -> Sequence[Mapping[Selector, list[int]]]:
        sides: list[dict[Selector, list[int]]] = [defaultdict(list), defaultdict(list)]
        for number, selectors in enumerate(self.over):
            for side, selector in zip(sides, selectors, strict=True):
                side[selector].append(number)
        return sides

    @cached_property
    def _numbered(self) -> list[Mapping[Selector, tuple[int, int]]]:
        weights = [(selector, int(weight * self.scale)) for selector, weight in self.weights]
        return [
            {selector: (number, value) for number, (selector, value) in enumerate(rules)}
            for rules in (self.levels, weights)
        ]


def _selectors(candidate: Assertion, sources: Collection[str] | None) -> Iterator[Selector]:
    yield "assertion", candidate
    part = parts_of(candidate)[0]
    is_a_fact = part.is_a_fact if isinstance(part, CarriedAxiom) else isinstance(part, Fact)
    yield ("facts" if is_a_fact else "axioms"), None
    yield ("derived" if sources is None else "asserted"), None
    yield from (("source", source) for source in sources or ())
    yield from (("predicate", entity) for entity in entities_in(candidate))
    yield from (("individual", term) for term in terms_in(candidate))
