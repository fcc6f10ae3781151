"""The space of all outcomes, or of the cheapest ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from heapq import nsmallest
from math import prod
from random import Random
from typing import TypeVar

from dllite_asp import clock, progress
from dllite_asp.errors import InputError, TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, outcomes_frame
from dllite_asp.evolution.default import has_an_outcome, insist_on_an_outcome
from dllite_asp.evolution.results import change_of
from dllite_asp.inputs import Knowledge
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.frames import Frame
from dllite_asp.model.preferences import Preferences
from dllite_asp.model.shown import ROWS_IN_A_NOTEBOOK, names_in, shown
from dllite_asp.pinpointing.candidates import named_by
from dllite_asp.search.components import TwinsByMemberships
from dllite_asp.search.criteria import CHEAPEST, MAXIMAL, Criterion
from dllite_asp.search.subproblems import followers_in
from dllite_asp.spaces.cases import factor_of
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.decisions import Decisions, decisions_of
from dllite_asp.spaces.factors import Factor, combinations
from dllite_asp.spaces.fates import Fate, Fates, fates_of
from dllite_asp.spaces.listing import Listings
from dllite_asp.spaces.menu import Menu, menu_of
from dllite_asp.spaces.prices import prices_of
from dllite_asp.spaces.questions import Questions, most_telling, questions_of
from dllite_asp.spaces.ranking import Ranking, ranking_of
from dllite_asp.spaces.shares import Fractions, Shares, fractions_in, shares_from

_SECONDS_FOR_UNIFORMITY = 4.0
_SECONDS_FOR_A_GLANCE = 2.0
_SECONDS_FOR_A_BOUND = 10.0
_Result = TypeVar("_Result")


class Sample(list[Change]):
    """Outcomes drawn one by one, so one may come twice."""

    uniform = True
    """A sample is not uniform if a subproblem was too entangled to give each outcome its chance."""

    def to_pandas(self) -> Frame:
        return outcomes_frame(self)


class Space:
    """Iterating gives each outcome once, lazily, as a change."""

    _was_glanced_at = False

    def __init__(
        self, evolution: Evolution, criterion: Criterion = MAXIMAL, *, priced: bool = False
    ) -> None:
        """In a `priced` space, individuals are alike only if their alternatives cost the same."""
        self._priced = priced or criterion.priced
        evolution.oracle.localise()
        self._evolution = evolution
        self._criterion = criterion

    def __reduce__(self) -> tuple[object, ...]:
        """The task is pickled, and not what has been found of it."""
        return _made_again, (type(self), self._evolution.recipe, self._criterion)

    def optimal(self) -> Space:
        """Return the space of the outcomes of least cost."""
        return type(self)(self._evolution, CHEAPEST)

    def narrow(self, *, keep: Knowledge = None, drop: Knowledge = None) -> Space:
        """Return the space of the outcomes that keep all of `keep` and drop all of `drop`.

        An optimal space is optimised again, and may then have outcomes that it did not have.
        """
        musts = Preferences(keep=frozenset(self._named(keep)), drop=frozenset(self._named(drop)))
        return type(self)(self._evolution.narrowed(musts), self._criterion)

    def _named(self, candidates: Knowledge) -> list[Assertion]:
        return named_by(candidates, self._evolution.problem)

    @property
    def caveats(self) -> tuple[str, ...]:
        """The reasons why what has been given so far is not proven, if a reasoner has any."""
        return tuple(self._evolution.oracle.caveats)

    def __iter__(self) -> Iterator[Change]:
        self._evolution.task.insist_on_using_the_rules(self._criterion)
        if self._evolution.is_impossible:
            return iter(())
        streams = [stream for factor in self._factors for stream in factor.streams()]
        return map(self._change, combinations(streams))

    def count(self, timeout: float | None = None) -> Count:
        """Count the outcomes. When time runs out the count is a lower bound, and not `exact`."""
        if self._is_empty:
            return Count(0)
        counts = self._counts(timeout)
        total = prod(max(count, 1) for count in counts)
        return Count(total, exact=all(count.exact for count in counts))

    def decisions(self, timeout: float | None = 1.0) -> Decisions:
        """Return the independent decisions that have a choice. `timeout` bounds counting them."""
        if self._is_empty:
            return Decisions()
        counted = zip(self._factors, self._counts(timeout), strict=True)
        decisions = decisions_of(self._evolution.dispute, counted)
        ways = (way for each in decisions for way in each.alternatives)
        return self._shown(decisions, (a for way in ways for a in (*way.kept, *way.dropped)))

    def _shown(self, result: _Result, assertions: Iterable[Assertion]) -> _Result:
        problem = self._evolution.problem
        return shown(result, names_in(assertions), problem.old, problem.new)

    def sample(self, size: int, seed: int = 0) -> Sample:
        """Draw `size` random outcomes. The same seed gives the same ones.

        They are `uniform` if the count is exact: already, or after a few seconds more.
        """
        if size < 0:
            raise InputError(f"a sample cannot have {size} outcomes", remedy="Ask for 0 or more.")
        sample, dice = Sample(), Random(seed)
        if size and not self._is_empty:
            self._count_the_small_factors()
            sample.uniform = all(count.exact for count in self._counts(_SECONDS_FOR_UNIFORMITY))
            progress.tell("sampling")
            for _ in range(size):
                clock.check_time()
                sample.append(self._change(a for f in self._factors for a in f.draw(dice)))
        return sample

    def best(self, size: int, timeout: float | None = None) -> Ranking:
        """Return the `size` cheapest outcomes, in order, or all if there are fewer."""
        self._insist_on_prices(size)
        with clock.time_limit(timeout):
            if not size or self._is_empty:
                return Ranking()
            return ranking_of(self._evolution, size, only_optimal=self._criterion.priced)

    def questions(self, size: int, timeout: float | None = None) -> Questions:
        """Return `size` open candidates that split the outcomes evenly, with their prices.

        `narrow` takes the answers. When no question is left, one outcome is.
        """
        self._insist_on_prices(size)
        with clock.time_limit(timeout):
            if not size or self._is_empty:
                return Questions()
            progress.tell("looking for questions")
            if not (telling := most_telling(self._evolution, self._criterion, size)):
                return Questions()
            with clock.share(1 / 3):
                prices = prices_of(self._evolution)
            return questions_of(prices, telling)

    def _insist_on_prices(self, size: int) -> None:
        if size < 0:
            raise InputError(f"a list cannot have {size} entries", remedy="Ask for 0 or more.")
        self._evolution.task.insist_on_plain_costs()

    def fates(self) -> Fates:
        """Return the candidates that are kept "sometimes" or "never". Others are always kept."""
        fates = Fates(self._fates)
        by_turns = ([a for a in fates if fates[a] == fate] for fate in ("sometimes", "never"))
        return self._shown(fates, (a for own in by_turns for a in own[:ROWS_IN_A_NOTEBOOK]))

    def shares(self, timeout: float | None = None) -> Shares:
        """Return for each candidate that some outcome drops how many outcomes keep it.

        If time runs out first, they are missing, and not `complete`.
        """
        missing = Shares.missing()
        with suppress(TimedOut), clock.time_limit(timeout):
            missing.count = count = self.count()
            if count.exact:
                shares = shares_from(self._fractions if count else {}, count)
                return self._shown(
                    shares, nsmallest(ROWS_IN_A_NOTEBOOK, shares, shares.__getitem__)
                )
        return missing

    @cached_property
    def _fractions(self) -> Fractions:
        progress.tell("finding shares")
        twins = self._evolution.oracle.twins
        leaders: dict[Assertion, Sequence[Assertion]] = {
            fact: [twins[each,][0] for each in memberships]
            for memberships, facts in self._followers.items()
            for fact in facts
        }
        return fractions_in(self._factors, leaders)

    def fate(self, candidate: Knowledge) -> Fate:
        """Whether the outcomes keep one candidate "always", "sometimes" or "never"."""
        asked = self._named(candidate)
        if len(asked) != 1:
            raise InputError(f"{len(asked)} assertions were given", remedy="Ask about one.")
        self._evolution.insist_on_candidates(asked)
        return self._fates.get(asked[0], "always")

    @cached_property
    def _fates(self) -> dict[Assertion, Fate]:
        insist_on_an_outcome(self._evolution, self._criterion)
        evolution = self._evolution
        subproblems = evolution.subproblems(evolution.colouring_for(self._criterion))
        return fates_of(evolution.dispute, subproblems, self._criterion)

    @cached_property
    def _is_empty(self) -> bool:
        self._evolution.task.insist_on_using_the_rules(self._criterion)
        return not has_an_outcome(self._evolution)

    def _count_the_small_factors(self) -> None:
        """Thousands of small factors must not use up the time of the entangled ones."""
        progress.tell("counting")
        for factor in self._factors:
            factor.count(quickly=True)

    def _counts(self, timeout: float | None) -> list[Count]:
        """Small factors are counted to the end. The entangled ones share the time."""
        progress.tell("counting")
        factors = self._factors
        counts = [Count(0, exact=False)] * len(factors)
        easy_first = sorted(range(len(factors)), key=lambda n: factors[n].subproblem.size)
        with clock.time_limit(timeout):
            for position in easy_first:
                counts[position] = factors[position].count(quickly=True)
            entangled = [position for position in easy_first if not counts[position].exact]
            for done, position in enumerate(entangled):
                with clock.share(1 / (len(entangled) - done)):
                    counts[position] = factors[position].count()
        return counts

    def _change(self, leaders: Iterable[Assertion]) -> Change:
        dropped, twins = set(leaders), self._evolution.oracle.twins
        for memberships, facts in self._followers.items():
            if any(twins[membership,][0] in dropped for membership in memberships):
                dropped.update(facts)
        return change_of(self._evolution, dropped, optimal=self._criterion.priced)

    @cached_property
    def _followers(self) -> TwinsByMemberships:
        if self._priced or self._evolution.task.is_filtered:
            return {}
        preferences = self._evolution.preferences
        musts = preferences.keep | preferences.drop
        followers = followers_in(self._evolution.oracle.twins)
        return {
            memberships: facts
            for memberships, facts in followers.items()
            if musts.isdisjoint(facts)
        }

    @cached_property
    def _factors(self) -> list[Factor]:
        evolution = self._evolution
        leaders = {
            g: facts for g, facts in evolution.oracle.twins.items() if g not in self._followers
        }
        subproblems = evolution.subproblems(
            evolution.by_cost if self._priced else evolution.by_musts, leaders
        )
        shared: Listings = {}
        return [factor_of(evolution.dispute, each, self._criterion, shared) for each in subproblems]


def _made_again(kind: type[Space], recipe: Callable[[], Evolution], criterion: Criterion) -> Space:
    return kind(recipe(), criterion)


def is_optimal(space: Space) -> bool:
    return space._criterion.priced


def glance_at(space: Space) -> Count:
    """Return the count if it comes soon, and else a lower bound. A space gets one such try."""
    if space._was_glanced_at:
        return space.count(0)
    space._was_glanced_at = True
    if space._is_empty:
        return Count(0)
    with clock.time_limit(_SECONDS_FOR_A_BOUND):
        space._count_the_small_factors()
    with clock.moment(_SECONDS_FOR_A_GLANCE, grace=_SECONDS_FOR_A_BOUND):
        return space.count()


def evolution_of(space: Space) -> Evolution:
    return space._evolution


def fractions_of(space: Space) -> Fractions:
    """The space must have an outcome. This needs no count of it."""
    return space._fractions


def factors_of(space: Space) -> list[Factor]:
    return space._factors


def with_prices(space: Space) -> Space:
    """Return the same outcomes, with individuals alike only if they cost the same."""
    return Space(space._evolution.exact(), space._criterion, priced=True)


def menu_for(space: Space) -> Menu:
    """Lay out a space that `with_prices` has returned."""
    evolution = evolution_of(space)
    evolution.task.insist_on_plain_costs()
    insist_on_an_outcome(evolution)
    glance_at(space)
    return menu_of(evolution, list(zip(space._factors, space._counts(0), strict=True)))
