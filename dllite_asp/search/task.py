"""All that a search is asked: the problem, and the user's say in which outcomes count."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from dllite_asp.errors import InputError, Meaningless
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.criteria import Criterion, preferred_kinds
from dllite_asp.search.rules import Rules
from dllite_asp.search.valuation import Sources, Valuation


@dataclass(frozen=True)
class Task:
    """A task holds nothing that has been found, so it pickles as it is."""

    problem: Problem
    preferences: Preferences = field(default_factory=Preferences)
    rules: Rules | None = None
    goals: Mapping[Assertion, Assertion] | None = None
    """In a contraction, each new fact is part of a counter-example to one of these assertions."""
    valuation: Callable[[Preferences, Sources, Iterable[Assertion]], Valuation] = Valuation
    """An operator with an order of its own gives a subclass here."""
    certifying: bool = False
    """Whether only a bound counts whose proof can be written down."""

    def __post_init__(self) -> None:
        # Like a user's rules, such a criterion may tie any candidates together.
        if self.preferred and not (self.preferred.by_priority or self.rules):
            object.__setattr__(self, "rules", Rules([], self.problem))

    def with_musts(self, musts: Preferences) -> Self:
        """Return the task with what `musts` keeps and drops in place of its own."""
        preferences = replace(self.preferences, keep=musts.keep, drop=musts.drop)
        return replace(self, preferences=preferences)

    @property
    def preferred(self) -> Criterion | None:
        return preferred_kinds()[name] if (name := self.preferences.preferred) else None

    @property
    def is_filtered(self) -> bool:
        """Whether rules or a criterion choose among the outcomes."""
        return bool(self.rules or self.preferences.preferred)

    @property
    def has_demands(self) -> bool:
        """Whether there may be no outcome even though the fixed part is coherent."""
        return bool(self.preferences.keep or self.preferences.drop or self.rules)

    @property
    def optimises(self) -> bool:
        """Whether rules or a criterion add terms of their own to the cost."""
        return any(each.optimises for each in (self.rules, self.preferred) if each)

    @property
    def is_terminological(self) -> bool:
        """Whether one search takes one grounding of the TBox, as finding its dispute would."""
        problem = self.problem
        is_bare = not (problem.closure or problem.has_facts or self.preferences.preferred)
        return is_bare and problem.has_free_axioms

    @property
    def joining(self) -> KnowledgeBase:
        """The knowledge that is added to every result."""
        return self.problem.new if self.goals is None else KnowledgeBase()

    def insist_on_using_the_rules(self, criterion: Criterion) -> None:
        if self.optimises and not criterion.priced:
            raise Meaningless(
                "the rules optimise, which counts only for the optimum", remedy="Add --optimal."
            )

    def insist_on_plain_costs(self) -> None:
        if self.optimises:
            raise InputError(
                "what rules optimise has no price to show or rank by",
                remedy="Use --prefer for that.",
            )

    def as_a_reason(self, conflict: Conflict, culprit: Assertion | None = None) -> Conflict:
        """In a contraction, tell a conflict by its goal and not by the counter-example."""
        goals = self.goals or {}
        if (goal := next((goals[each] for each in conflict if each in goals), None)) is None:
            return conflict
        reason = ("it was asked to go",) if goal == culprit else ("it entails ", goal)
        return Conflict([each for each in conflict if each not in goals], reason=reason)

    def no_result(self, conflict: Conflict) -> NoResult:
        """Return the error for a conflict within the fixed part."""
        conflict = self.as_a_reason(conflict)
        if self.goals is not None:
            fault = "entails what should go" if conflict.reason else "is not coherent"
            cause = f"the protected part {fault}." if conflict else "it holds in every model."
        elif self.problem.new or self.problem.new.document.carried:
            cause = "the new knowledge and the protected part conflict."
        elif conflict.empty is None:
            cause = "the protected part is inconsistent by itself."
        else:
            cause = (
                "the protected part is incoherent by itself. To repair only what the rest adds, "
                "give --require relative-coherence."
            )
        return NoResult(f"No result exists: {cause}", conflict)
