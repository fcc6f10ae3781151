"""Bold evolution (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, "Evolution of DL-Lite Knowledge
Bases", section 4), and WIDTIO (section 3.2).

Unlike the paper's BoldEvol, which takes candidates in any order, the default outcome takes them
in the order of `Priorities`. `stages.py` finds it. Every other search starts from the dispute.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from copy import copy
from dataclasses import replace as replace_fields
from functools import cache, cached_property, partial
from typing import Self

from msgspec.structs import replace

from dllite_asp import clock, progress
from dllite_asp.errors import InputError, TimedOut
from dllite_asp.evolution.change import Change, Delta, delta_of
from dllite_asp.evolution.hindsight import Hindsight
from dllite_asp.evolution.rescue import rescue
from dllite_asp.evolution.stages import Stages
from dllite_asp.model.assertions import Assertion, Axiom, Fact, sort_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.candidates import among_candidates
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.localisation import find_dispute, whole_tbox
from dllite_asp.pinpointing.pinpointer import Allowed, Pinpointer
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.repairs import brave, optimum
from dllite_asp.repairs.components import Colour, Colouring, Twins, TwinsByMemberships
from dllite_asp.repairs.criterion import MAXIMAL, Criterion
from dllite_asp.repairs.encoding import Encoding
from dllite_asp.repairs.greedy import greedy
from dllite_asp.repairs.others import has_another
from dllite_asp.repairs.priorities import Priorities
from dllite_asp.repairs.rules import Rules
from dllite_asp.repairs.subproblems import Subproblem, in_batches, subproblems_of, twins_in
from dllite_asp.repairs.sweep import NoOutcome, Sweep

_NO_COLOUR = Colour()
_WORTH_TRIMMING = 500


class Evolution:
    """A problem with its dispute, ready to be searched in any way."""

    rules: Rules | None = None
    is_lazy = False
    """Whether its dispute holds only some of the conflicts, so that `least` finds the optimum."""
    _dispute: Dispute | None = None

    def __init__(self, problem: Problem, preferences: Preferences) -> None:
        self.problem = self._posed = problem
        self.preferences = preferences
        self._firsts: dict[object, Change] = {}
        self.priorities = self._priorities()
        self.insist_on_candidates(preferences.keep | preferences.drop)

    def _priorities(self) -> Priorities:
        preferences = self.preferences
        if not (preferences.preferred and preferences.over):
            return Priorities(preferences, self.problem.sources)
        self._dispute = dispute = self._vetted(find_dispute(self.problem))
        disputed = {*dispute.axioms, *dispute.memberships} - dispute.fixed
        return Priorities(preferences, dispute.asserted, disputed)

    @property
    def recipe(self) -> Callable[[], Evolution]:
        """What makes it again. That can be pickled, as solvers and tables cannot."""
        return partial(_made_again, self._kind, self._posed, self.preferences, self.rules)

    @property
    def _kind(self) -> type[Evolution]:
        return type(self)

    @property
    def dispute(self) -> Dispute:
        """It is found when first needed, and the default outcome does not need it."""
        if self._dispute is None:
            find = whole_tbox if self.is_terminological else find_dispute
            return self._take(find(self.problem))
        return self._dispute

    @property
    def is_terminological(self) -> bool:
        """Whether one search takes one grounding of the TBox, as finding its dispute would."""
        problem = self.problem
        is_bare = not (problem.closure or problem.has_facts or self.preferences.preferred)
        return is_bare and problem.has_free_axioms

    @cached_property
    def pinpointer(self) -> Pinpointer:
        return Pinpointer(self.dispute)

    def _take(self, dispute: Dispute) -> Dispute:
        self._dispute = self._vetted(dispute)
        vars(self).pop("pinpointer", None)
        self.priorities.learn_sources(dispute.asserted)
        return dispute

    def _vetted(self, dispute: Dispute) -> Dispute:
        if dispute.localised and (conflict := Pinpointer(dispute).among_the_fixed()):
            raise self._no_result(conflict)
        progress.tell("searching")
        return dispute

    def localise(self) -> None:
        """Narrow the dispute down, as any search through many outcomes needs."""
        if not (self._dispute and self._dispute.localised):
            self._take(find_dispute(self.problem))

    @property
    def knows_all_conflicts(self) -> bool:
        """Only with a reasoner in the loop may some be unknown."""
        return True

    @property
    def is_filtered(self) -> bool:
        """Whether rules or a priority choose among the outcomes."""
        return bool(self.rules or self.preferences.preferred)

    @property
    def _has_demands(self) -> bool:
        return bool(self.preferences.keep or self.preferences.drop or self.rules)

    def known(self) -> Evolution:
        """One that goes by the conflicts known so far."""
        return self

    def exact(self) -> Evolution:
        """One that knows all conflicts, which may take long."""
        return self

    def narrowed(self, more: Preferences) -> Evolution:
        """With more that must stay or go."""
        self.insist_on_candidates(more.keep | more.drop)
        return self.with_musts(self.preferences | more)

    def with_musts(self, musts: Preferences) -> Self:
        """With these candidates to keep and to drop, in place of its own."""
        other = copy(self)
        vars(other).pop("is_impossible", None)
        other.preferences = replace_fields(self.preferences, keep=musts.keep, drop=musts.drop)
        return other

    def trimmed(self) -> Evolution:
        """The same outcomes, from a dispute without the asserted axioms that are in no conflict.

        Localisation is generous, so this repays its time where many searches are to follow.
        """
        free = self.dispute.axioms - self.dispute.fixed
        if self.problem.closure or self.is_filtered or len(free) < _WORTH_TRIMMING:
            return self
        for subproblem in self.subproblems(lambda _: _NO_COLOUR):
            if subproblem.axioms:
                free -= brave.droppable(self.dispute, subproblem, MAXIMAL).keys()
        problem, idle = self.problem, KnowledgeBase(frozenset(free))
        other = copy(self)
        vars(other).pop("twins", None)
        smaller = replace_fields(problem, old=problem.old - idle, free=problem.free - idle)
        other._take(find_dispute(smaller))
        return other

    def insist_on_candidates(self, assertions: Collection[Assertion]) -> None:
        doubtful = {a for a in assertions if not self.priorities.is_asserted(a)}
        if strangers := doubtful and doubtful - among_candidates(self.problem, doubtful):
            basis = "the closure" if self.problem.closure else "what is asserted"
            raise InputError(
                f"{min(strangers, key=sort_key)} is no candidate",
                remedy=f"The candidates are {basis} of the old knowledge base.",
            )

    @cached_property
    def twins(self) -> TwinsByMemberships:
        return twins_in(self.dispute, self.priorities)

    def by_musts(self, twins: Twins) -> Colour:
        keep, drop = self.preferences.keep, self.preferences.drop
        if not (keep or drop):
            return _NO_COLOUR
        return Colour(must_keep=not keep.isdisjoint(twins), must_drop=not drop.isdisjoint(twins))

    def by_order(self, twins: Twins) -> Colour:
        order = self.priorities.order(twins[0])
        order = order[:-2] if isinstance(twins[0], Fact) else order
        return replace(self.by_musts(twins), order=order)

    def by_cost(self, twins: Twins) -> Colour:
        return replace(self.by_musts(twins), cost=self.priorities.cost(twins))

    def colouring_for(self, criterion: Criterion) -> Colouring:
        return self.by_cost if criterion.priced else self.by_musts

    def subproblems(
        self, colouring: Colouring, twins: TwinsByMemberships | None = None
    ) -> list[Subproblem]:
        if self.rules:
            self.localise()
        rank_of = self.priorities.rank_of if self.preferences.preferred else None
        twins = self.twins if twins is None else twins
        found = subproblems_of(self.dispute, twins, colouring, rank_of)
        if self.rules:
            # Rules can tie any candidates together, and tell like individuals apart.
            return [replace_fields(Subproblem.union(found).spelt_out(), rules=self.rules.lines)]
        # Any copy may be the one that holds its own against an axiom.
        found = [each.spelt_out() if each.axioms and each.preferred else each for each in found]
        # Each axiom that must go may need a copy of its own to block it, and one more stays free.
        musts = [sum(colour.must_drop for colour in each.axioms.values()) for each in found]
        return [each.split(n) if n else each for each, n in zip(found, musts, strict=True)]

    def whole(self, colouring: Colouring) -> Encoding:
        subproblem = Subproblem.union(self.subproblems(colouring))
        return Encoding(self.dispute, subproblem)

    def wholes(self, colouring: Colouring) -> Callable[[], Sequence[Encoding]]:
        return lambda: [self.whole(colouring)]

    def _unfiltered(self) -> Evolution:
        """For a search that ends in a preferred outcome anyway, and so need not list conflicts."""
        other = copy(self)
        other.preferences = replace_fields(self.preferences, preferred=None)
        return other

    @property
    def _order_is_preferred(self) -> bool:
        is_asked = self.preferences.preferred and not self._has_demands
        return bool(is_asked) and self.priorities.depths is not None

    def insist_on_no_cycle(self) -> None:
        """Also where a search would not look."""
        if self.priorities.depths is None:
            self.whole(self.by_musts)

    @cached_property
    def is_impossible(self) -> bool:
        """Whether something must be dropped that takes part in no conflict."""
        if not self.preferences.drop:
            return False
        disputed = (a for each in self.subproblems(self.by_musts) for a in each.candidates())
        return bool(self.preferences.drop.difference(disputed))

    def has_an_outcome(self) -> bool:
        self.localise()
        if not self._has_demands:
            return True
        return not self.is_impossible and greedy(self.whole(self.by_musts)) is not None

    def insist_on_using_the_rules(self, criterion: Criterion) -> None:
        if self.rules and self.rules.optimise and not criterion.priced:
            raise InputError(
                "the rules optimise, which counts only for the optimum", remedy="Add --optimal."
            )

    def insist_on_plain_costs(self) -> None:
        if self.rules and self.rules.optimise:
            raise InputError(
                "what rules optimise has no price to show or rank by",
                remedy="Use --prefer for that.",
            )

    def insist_on_an_outcome(self, criterion: Criterion = MAXIMAL) -> None:
        self.insist_on_using_the_rules(criterion)
        if not self.has_an_outcome():
            raise self.no_outcome()

    def _no_result(self, conflict: Conflict) -> NoResult:
        if self.problem.new or self.problem.new.document.carried:
            cause = "the new knowledge and the protected part conflict."
        elif conflict.empty is None:
            cause = "the protected part is inconsistent by itself."
        else:
            cause = (
                "the protected part is incoherent by itself. To repair only what the rest adds, "
                "give --require relative-coherence."
            )
        return NoResult(f"No result exists: {cause}", conflict)

    def insist_on_a_result(self) -> None:
        if conflict := self._conflict_of_the_fixed(KnowledgeBase()):
            raise self._no_result(conflict)

    def no_outcome(self) -> NoResult:
        self.insist_on_a_result()
        wanted = KnowledgeBase.of(self.preferences.keep)
        conflict = self._conflict_of_the_fixed(wanted) if wanted else None
        return NoResult("No outcome is as it was asked to be.", conflict or Conflict([]))

    def _conflict_of_the_fixed(self, more: KnowledgeBase) -> Conflict | None:
        problem = self.problem
        fixed = KnowledgeBase(problem.fixed_axioms, problem.protected.facts) | more
        return Pinpointer(find_dispute(problem.stage(KnowledgeBase(), fixed))).among_the_fixed()

    def default(self) -> Change:
        self.insist_on_using_the_rules(MAXIMAL)
        with clock.grace():
            if change := self.first_outcome():
                return change
            # A demand may rule out the first outcome in BoldEvol's order, and takes a search.
            encoding = self.whole(self.by_order)
            if self.is_impossible or (dropped := greedy(encoding)) is None:
                raise self.no_outcome()
        return self.change(encoding.candidates(dropped), searched=lambda: [encoding])

    def first_outcome(self) -> Change | None:
        """The default outcome, unless rules, a priority or what must go call for a search."""
        keep, drop = self.preferences.keep, self.preferences.drop
        if self.is_filtered and not self._order_is_preferred:
            return None
        if (keep, drop) not in self._firsts:
            try:
                stages = Stages(self.problem, self.priorities, keep)
            except NoOutcome:
                raise self.no_outcome() from None
            self._firsts[keep, drop] = self._change_by(stages, partial(_on, self.recipe, "default"))
        change = self._firsts[keep, drop]
        return change if all(each in delta_of(change).dropped for each in drop) else None

    @property
    def can_be_swept(self) -> bool:
        """Whether its dispute has no derived candidate, and its first outcome is the default."""
        problem = self.problem
        return not (problem.closure or problem.full_owl or self.is_filtered or self._has_demands)

    def swept(self) -> Change:
        """The default outcome, from the dispute that a search has needed anyway."""
        dropped = Sweep(self.dispute).dropped(self.priorities.order)
        return self.change(dropped, searched=self.wholes(self.by_musts))

    def completed(self, removed: frozenset[Assertion]) -> Change:
        """The first outcome that drops just these asserted axioms. They are a minimal choice."""
        stages = Stages(self.problem, Priorities(Preferences(), self.problem.sources), (), removed)
        return self._change_by(stages, partial(_on, self.recipe, "completed", removed))

    def _change_by(self, stages: Stages, again: Callable[[], Change]) -> Change:
        hindsight = Hindsight(stages)

        def has_others() -> bool:
            if not (self.is_filtered or self.preferences.drop):
                return hindsight.has_others()
            whole = self.whole(self.by_musts)
            return has_another(whole, whole.items_among(set(stages.dropped)))

        delta = self._delta(
            lambda: stages.dropped,
            lambda: stages.removed,
            cache(lambda culprit: self._as_a_reason(hindsight.conflict(culprit), culprit)),
            has_others,
            again,
            lambda: stages.rescued_axioms,
        )
        return Change(delta, optimal=not stages.dropped)

    def by_sort(self, subproblems: Sequence[Subproblem]) -> list[Encoding]:
        """One encoding for those that are a mere hitting set problem, and one for the others."""
        sorts = ([s for s in subproblems if s.is_pairwise == sort] for sort in (True, False))
        return [Encoding(self.dispute, Subproblem.union(each)) for each in sorts if each]

    def cheapest(self) -> Change:
        # What costs least, level by level, respects the levels.
        by_levels = self._order_is_preferred and not self.preferences.over
        searcher = self._unfiltered() if by_levels else self
        with clock.grace():
            encodings = searcher.by_sort(searcher.subproblems(self.by_cost))
            impossible = self.is_impossible
        if impossible or not (best := optimum.cheapest(encodings, self.priorities.in_units)):
            with clock.grace():
                raise self.no_outcome()
        return self.change(
            best.dropped,
            optimal=best.proven,
            timed_out=not best.proven,
            lower_bound=None if self.rules and self.rules.optimise else best.lower_bound,
            searched=self.wholes(self.by_cost) if by_levels else lambda: encodings,
        )

    def least(self, patience: float) -> optimum.Cheapest | None:
        """What a cheapest outcome drops, if there is any. Only full OWL needs `patience`."""
        try:
            change = self.cheapest()
        except NoResult:
            return None
        return optimum.Cheapest(list(change.dropped), not change.timed_out, change.lower_bound or 0)

    def widtio(self, criterion: Criterion, *, searching: bool = True) -> Change:
        """When time runs out, or without `searching`, all that is in doubt is dropped too."""
        with clock.grace():
            self.insist_on_an_outcome(criterion)
            subproblems = self.subproblems(self.colouring_for(criterion))
        pieces: dict[Assertion, Subproblem] = {}
        doubtful: list[Assertion] = []
        timed_out = False
        for batch in in_batches(subproblems):
            try:
                if batch.axioms and not searching:
                    raise TimedOut
                pieces |= brave.droppable(self.dispute, batch, criterion)
            except TimedOut:
                doubtful += (a for a in batch.candidates() if a not in self.preferences.keep)
                timed_out = True

        def explain(culprit: Assertion) -> Conflict:
            piece = pieces.get(culprit)
            if piece is None or (kept := brave.blockers(self.dispute, piece, culprit)) is None:
                return Conflict([])
            others = {a for each in subproblems for a in each.candidates()}
            return self.conflict(others.difference(kept), culprit)

        again = partial(_on, self.recipe, "widtio", criterion, searching=searching)
        return self.change([*pieces, *doubtful], timed_out=timed_out, explain=explain, again=again)

    def change(
        self,
        dropped: Iterable[Assertion],
        *,
        optimal: bool = False,
        timed_out: bool = False,
        lower_bound: float | None = None,
        explain: Callable[[Assertion], Conflict] | None = None,
        searched: Callable[[], Sequence[Encoding]] | None = None,
        again: Callable[[], Change] | None = None,
    ) -> Change:
        """The encodings that were `searched` tell whether there were other choices."""
        gone = frozenset(dropped)
        asserted = self.dispute.asserted
        explain = cache(explain or partial(self.conflict, gone))

        def has_others() -> bool:
            if not searched:
                return False
            return self._shows_a_choice(gone, explain) or any(
                has_another(each, each.items_among(gone)) for each in searched()
            )

        delta = self._delta(
            cache(lambda: KnowledgeBase.of(gone)),
            cache(lambda: KnowledgeBase.of(filter(asserted.__contains__, gone))),
            explain,
            has_others,
            again or partial(_on, self.recipe, "change", gone),
        )
        change = Change(delta, optimal or not gone, timed_out, lower_bound)
        if optimal and not (self.rules and self.rules.optimise):
            return replace_fields(change, lower_bound=change.cost)
        return change

    def _shows_a_choice(
        self, gone: Collection[Assertion], explain: Callable[[Assertion], Conflict]
    ) -> bool:
        """Whether the first reason in a report, a minimal conflict, has another candidate."""
        if self._has_demands or self.is_filtered or self.dispute.elements:
            return False
        first = min(filter(self.dispute.asserted.__contains__, gone), key=sort_key, default=None)
        free = (
            each for each in (explain(first) if first else ()) if each not in self.dispute.fixed
        )
        return self.joining is self.problem.new and len(list(free)) > 1

    def _delta(
        self,
        dropped: Callable[[], KnowledgeBase],
        removed: Callable[[], KnowledgeBase],
        explain: Callable[[Assertion], Conflict],
        has_others: Callable[[], bool],
        again: Callable[[], Change],
        rescued_axioms: Callable[[], frozenset[Axiom] | None] = lambda: None,
    ) -> Delta:
        problem, priorities = self.problem, self.priorities
        return Delta(
            problem.old if problem.whole is None else problem.whole,
            self.joining,
            dropped,
            removed,
            lambda delta: rescue(
                problem, delta.new, delta.dropped, delta.removed, rescued_axioms()
            ),
            explain,
            lambda: priorities.price(dropped(), removed().facts),
            ruled=bool(self.rules),
            has_others=has_others,
            full_owl=problem.full_owl,
            preferred=self.preferences.preferred,
            again=again,
        )

    @property
    def joining(self) -> KnowledgeBase:
        """What is added to every result."""
        return self.problem.new

    def conflict(self, dropped: Collection[Assertion], culprit: Assertion) -> Conflict:
        conflict = self.conflict_among(lambda a: a == culprit or a not in dropped, culprit)
        assert conflict is not None
        return self._as_a_reason(conflict, culprit)

    def _as_a_reason(self, conflict: Conflict, culprit: Assertion | None = None) -> Conflict:
        return conflict

    def conflict_among(self, allowed: Allowed, culprit: Assertion | None = None) -> Conflict | None:
        return self.pinpointer.one(allowed, culprit)


def _made_again(
    kind: type[Evolution], problem: Problem, preferences: Preferences, rules: Rules | None
) -> Evolution:
    evolution = kind(problem, preferences)
    evolution.rules = rules
    return evolution


def _on(
    recipe: Callable[[], Evolution], method: str, *arguments: object, **options: bool
) -> Change:
    change: Change = getattr(recipe(), method)(*arguments, **options)
    return change
