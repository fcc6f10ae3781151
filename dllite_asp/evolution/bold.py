"""Bold evolution (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, "Evolution of DL-Lite Knowledge
Bases", section 4): a task with its oracle, cut into subproblems for any search.

The searches are in `default.py`, `cheapest.py`, `widtio.py` and `spaces/`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from msgspec import structs

from dllite_asp.errors import InputError
from dllite_asp.evolution.change import Change
from dllite_asp.model.assertions import Assertion, Fact, sort_key
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.candidates import among_candidates
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.components import Colour, Colouring, Twins, TwinsByMemberships
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.encoding import Encoding
from dllite_asp.search.oracle import DlLite, Oracle
from dllite_asp.search.subproblems import Subproblem, subproblems_of
from dllite_asp.search.task import Task
from dllite_asp.search.thinned import Thinned, can_be_thinned
from dllite_asp.search.valuation import Valuation

_NO_COLOUR = Colour()


@dataclass(frozen=True, eq=False)
class Evolution:
    task: Task
    oracle: Oracle
    staged: dict[object, Change] = field(default_factory=dict)
    """The outcomes that the stages of BoldEvol have found, shared with narrower evolutions."""

    @staticmethod
    def of(task: Task, oracle: Callable[[Task], Oracle] = DlLite) -> Evolution:
        evolution = Evolution(task, oracle(task))
        evolution.insist_on_candidates(task.preferences.keep | task.preferences.drop)
        if evolution.valuation.depths is None:
            # Listing the conflicts shows a cycle in the priority, also where no search would look.
            evolution.whole(evolution.by_musts)
        return evolution

    @property
    def recipe(self) -> Callable[[], Evolution]:
        """A call that makes the evolution again. Unlike the oracle, it can be pickled."""
        return partial(Evolution.of, self.task, self.oracle.source.maker)

    @property
    def problem(self) -> Problem:
        return self.task.problem

    @property
    def preferences(self) -> Preferences:
        return self.task.preferences

    @property
    def valuation(self) -> Valuation:
        return self.oracle.valuation

    @property
    def dispute(self) -> Dispute:
        return self.oracle.dispute

    def under(self, oracle: Oracle) -> Evolution:
        if oracle is self.oracle:
            return self
        return replace(self, task=replace(self.task, problem=oracle.problem), oracle=oracle)

    def known(self) -> Evolution:
        return self.under(self.oracle.known())

    def exact(self) -> Evolution:
        return self.under(self.oracle.exact())

    def thinned(self) -> Evolution:
        """Search only among the asserted axioms, unless they cannot tell what is demanded."""
        if self.oracle.is_lazy or not can_be_thinned(self.task):
            return self
        return self.under(Thinned(self.task, self.oracle))

    def with_musts(self, musts: Preferences) -> Evolution:
        return replace(self, task=self.task.with_musts(musts))

    def narrowed(self, more: Preferences) -> Evolution:
        self.insist_on_candidates(more.keep | more.drop)
        return self.with_musts(self.preferences | more)

    def by_musts(self, twins: Twins) -> Colour:
        keep, drop = self.preferences.keep, self.preferences.drop
        if not (keep or drop):
            return _NO_COLOUR
        return Colour(must_keep=not keep.isdisjoint(twins), must_drop=not drop.isdisjoint(twins))

    def by_order(self, twins: Twins) -> Colour:
        order = self.valuation.order(twins[0])
        # Without their names, individuals can be alike. In listed conflicts none are.
        is_nameless = isinstance(twins[0], Fact) and not self.oracle.adds_conflicts
        return structs.replace(self.by_musts(twins), order=order[:-2] if is_nameless else order)

    def by_cost(self, twins: Twins) -> Colour:
        return structs.replace(self.by_musts(twins), cost=self.valuation.cost(twins))

    def colouring_for(self, criterion: Criterion) -> Colouring:
        return self.by_cost if criterion.priced else self.by_musts

    def subproblems(
        self, colouring: Colouring, twins: TwinsByMemberships | None = None
    ) -> list[Subproblem]:
        if rules := self.task.rules:
            self.oracle.localise()
        rank_of = self.valuation.rank_of if self.preferences.preferred else None
        twins = self.oracle.twins if twins is None else twins
        found = subproblems_of(self.dispute, twins, colouring, rank_of)
        if rules:
            # Rules can tie any candidates together, and tell like individuals apart.
            return [replace(Subproblem.union(found).spelt_out(), rules=rules.lines)]
        # Under a priority, any one copy may be the reason why an axiom is dropped.
        found = [each.spelt_out() if each.axioms and each.preferred else each for each in found]
        # Each axiom that must go may need a copy of its own to block it, and one more stays free.
        musts = [sum(colour.must_drop for colour in each.axioms.values()) for each in found]
        return [each.split(n) if n else each for each, n in zip(found, musts, strict=True)]

    def whole(self, colouring: Colouring) -> Encoding:
        subproblem = Subproblem.union(self.subproblems(colouring))
        return Encoding(self.dispute, subproblem)

    def by_sort(self, subproblems: Sequence[Subproblem]) -> list[Encoding]:
        """Encode the mere hitting set problems as one, and all other subproblems as another."""
        sorts = ([s for s in subproblems if s.is_pairwise == sort] for sort in (True, False))
        return [Encoding(self.dispute, Subproblem.union(each)) for each in sorts if each]

    @property
    def order_is_preferred(self) -> bool:
        """Whether BoldEvol's own order gives a preferred outcome, with no conflict listed."""
        is_plain = not (self.task.has_demands or self.oracle.adds_conflicts)
        return bool(self.preferences.preferred) and is_plain and self.valuation.depths is not None

    @cached_property
    def is_impossible(self) -> bool:
        """Whether something must be dropped that takes part in no conflict."""
        if not self.preferences.drop:
            return False
        disputed = (a for each in self.subproblems(self.by_musts) for a in each.candidates())
        return bool(self.preferences.drop.difference(disputed))

    def conflict(self, dropped: Collection[Assertion], culprit: Assertion) -> Conflict:
        """Return a minimal conflict of a dropped candidate with what an outcome keeps."""

        def is_allowed(assertion: Assertion) -> bool:
            return assertion == culprit or assertion not in dropped

        if (conflict := self.oracle.conflict_among(is_allowed, culprit)) is None:
            # A lazy oracle that was made again from its recipe has learnt nothing yet.
            self.oracle.accepts(set(dropped) - {culprit})
            conflict = self.oracle.conflict_among(is_allowed, culprit)
        assert conflict is not None
        return self.task.as_a_reason(conflict, culprit)

    def conflict_of_candidates(
        self, dropped: Collection[Assertion], culprit: Assertion
    ) -> Conflict:
        """Return such a conflict with whole axioms in place of their parts."""
        return self.as_candidates(self.conflict(dropped, culprit), dropped, culprit)

    def as_candidates(
        self, conflict: Conflict, dropped: Collection[Assertion], culprit: Assertion
    ) -> Conflict:
        if not (wholes := self.problem.wholes):
            return conflict
        holders = (
            culprit if culprit in own else next((a for a in own if a not in dropped), own[0])
            for own in map(wholes.holding, conflict)
        )
        return Conflict(dict.fromkeys(holders), conflict.empty, conflict.reason)

    def insist_on_candidates(self, assertions: Collection[Assertion]) -> None:
        doubtful = {a for a in assertions if not self.valuation.is_asserted(a)}
        if strangers := doubtful and doubtful - among_candidates(self.problem, doubtful):
            basis = "the closure" if self.problem.closure else "what is asserted"
            raise InputError(
                f"{min(strangers, key=sort_key)} is no candidate",
                remedy=f"The candidates are {basis} of the old knowledge base.",
            )

    def insist_on_a_result(self) -> None:
        if conflict := self.oracle.conflict_of_the_fixed(frozenset()):
            raise self.task.no_result(conflict)

    def no_outcome(self) -> NoResult:
        """Return the error for demands that no outcome meets, or raise one for the fixed part."""
        self.insist_on_a_result()
        keep = self.preferences.keep
        conflict = self.oracle.conflict_of_the_fixed(keep) if keep else None
        return NoResult("No outcome is as it was asked to be.", conflict or Conflict([]))
