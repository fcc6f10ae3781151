"""Shows a space of outcomes for the commands `outcomes` and `contract`."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from typing import Annotated

from dllite_asp import clock
from dllite_asp.api import idle
from dllite_asp.cli.options import showing, sources
from dllite_asp.cli.run import Exit, Run, Sources
from dllite_asp.errors import InputError, TimedOut, caution
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.default import first_outcome
from dllite_asp.formats.carried import with_carried
from dllite_asp.pinpointing.conflicts import NoResult
from dllite_asp.report.spaces import (
    SpaceText,
    count_line,
    decision_json,
    outcome_json,
    question_json,
    ranked_json,
    shares_json,
)
from dllite_asp.report.wording import SHOWN
from dllite_asp.spaces.count import Count, firmest
from dllite_asp.spaces.dense import DenseSpace
from dllite_asp.spaces.lazy import space_of
from dllite_asp.spaces.shares import Shares
from dllite_asp.spaces.space import Space, glance_at

_SECONDS_FOR_DECISIONS = 1.0
_SECONDS_FOR_A_FEW = 8.0
_SECONDS_BESIDE_FATES = 2.0
"""A count that was not asked for gets only this long when fates are asked for."""
_size = partial(showing, min=0, metavar="N")


@dataclass(frozen=True)
class Extent:
    """These options say what to show of a space."""

    limit: Annotated[int | None, _size(help="List N outcomes, not ten.")] = None
    everything: Annotated[bool, showing("--all", help="List all outcomes.")] = False
    counting: Annotated[bool, showing("--count", help="Count to the end, and list none.")] = False
    sample: Annotated[int | None, _size(help="Draw N outcomes at random.")] = None
    seed: Annotated[
        int | None, showing(metavar="S", help="The same seed gives the same sample.")
    ] = None
    best: Annotated[int | None, _size(help="List the N cheapest outcomes, in order.")] = None
    questions: Annotated[
        int | None, _size(help="List the N candidates most worth deciding next.")
    ] = None
    fates: Annotated[
        bool, showing("--fates", help="List what is kept only sometimes, or never.")
    ] = False
    shares: Annotated[
        bool, showing("--shares", help="Count the outcomes that keep each candidate.")
    ] = False
    fate: Annotated[
        list[str] | None,
        showing(
            "--fate", metavar="TEXT", help="Is this candidate kept always, sometimes or never?"
        ),
    ] = None

    def __post_init__(self) -> None:
        if self.choices > 1:
            cause = "--limit, --all, --count, --sample and --best exclude each other"
            raise InputError(cause, remedy="Give one of them.")
        if self.sample is None:
            idle.no_effect("without --sample", seed=self.seed)

    @property
    def choices(self) -> int:
        sizes = self.limit, self.sample, self.best
        return self.everything + self.counting + sum(size is not None for size in sizes)


class SpaceReport:
    """Prints the text about a space as it comes, and collects the JSON for the end."""

    def __init__(self, run: Run, evolution: Evolution, optimal: bool) -> None:
        self.run, self.evolution, self.optimal = run, evolution, optimal
        self.text = SpaceText(run.notation, full=run.full)
        self.count = Count(0, exact=False)
        self.listed: list[dict[str, object]] = []
        self.data: dict[str, object] = {}
        self._shown = 0

    @cached_property
    def whole_space(self) -> Space:
        return space_of(self.evolution)

    @cached_property
    def space(self) -> Space:
        return self.whole_space.optimal() if self.optimal else self.whole_space

    def show(self, extent: Extent) -> None:
        run, start = self.run, None
        if clock.time_left() is not None:
            # One outcome is found first, so that there is something to show if time runs out.
            with clock.grace():
                start = self._first_outcome()
        navigating = extent.best is not None or extent.questions is not None
        about_fates = bool(extent.fates or extent.fate or extent.shares)
        self.data |= shares_json(Shares.missing()) if extent.shares else {}
        try:
            if extent.sample is not None:
                self.list_sample(extent.sample, extent.seed or 0)
            elif extent.best is not None:
                self.list_best(extent.best)
            elif extent.everything or extent.limit is not None:
                self.list_first(extent.limit)
            elif not (extent.counting or about_fates or navigating):
                self.list_a_few()
            if extent.questions is not None:
                self.ask(extent.questions)
            is_an_aside = about_fates and not (extent.counting or extent.shares)
            with clock.time_limit(_SECONDS_BESIDE_FATES if is_an_aside else None):
                self.count_all(extent)
            if extent.shares:
                self.tell_shares()
            if extent.fates or extent.fate:
                self.tell_fates(sources(None, extent.fate, "--fate"), everything=extent.fates)
            if not (navigating or extent.shares):
                self.tell_decisions()
        except TimedOut as error:
            if error.args != TimedOut().args:
                run.error(f"error: {error}")
            run.exit = Exit.TIMED_OUT
            if start:
                self.fall_back_on(start, extent, asides=about_fates or navigating)
        count = self.count
        if not count.exact and (extent.counting or clock.time_left() == 0):
            run.exit = Exit.TIMED_OUT
        elif count.exact and not count:
            run.exit = Exit.NO
        head = {"count": count.digits, "exact": count.exact, "outcomes": self.listed}
        ending = ["Time ran out."] * (run.exit is Exit.TIMED_OUT)
        run.show(
            lambda: head | self.data, lambda: [*ending, count_line(count, optimal=self.optimal)]
        )

    def _first_outcome(self) -> Change | None:
        """Return a first outcome, or None if what must be kept or dropped leaves none."""
        try:
            return first_outcome(self.evolution)
        except NoResult:
            self.evolution.insist_on_a_result()
            return None

    def fall_back_on(self, start: Change, extent: Extent, *, asides: bool) -> None:
        self.count = firmest(self.count, Count(1, exact=False))
        is_wanted = (
            extent.everything or extent.limit or extent.sample or not (extent.choices or asides)
        )
        if is_wanted and not (self._shown or self.optimal):
            self.data |= {"uniform": False} if extent.sample else {}
            with clock.overtime():
                self._list(1, start)

    def list_a_few(self) -> None:
        """List the first outcomes. A dense space gets a time limit, since each is slow there."""
        if not isinstance(self.space, DenseSpace) or self.optimal:
            self.list_first(SHOWN)
            return
        with suppress(TimedOut), clock.moment(_SECONDS_FOR_A_FEW):
            with clock.grace():
                self._first_outcome()
            self.list_first(SHOWN)
        clock.check_time()

    def list_first(self, limit: int | None) -> None:
        number = 0
        for number, outcome in enumerate(islice(self.space, limit) if limit != 0 else (), start=1):
            self.count = Count(number, exact=False)
            self._list(number, outcome)
            clock.check_time()
        self.count = Count(number, exact=limit is None or number < limit)

    def list_sample(self, size: int, seed: int) -> None:
        sample = self.space.sample(size, seed)
        self.data["uniform"] = sample.uniform
        if not sample.uniform:
            caution("The sample is varied, but not uniform: a part could not be counted in time.")
        for number, outcome in enumerate(sample, start=1):
            self._list(number, outcome)
        if 0 < len(sample) < size:
            self.count = Count(len({outcome.dropped for outcome in sample}), exact=False)
            raise TimedOut

    def list_best(self, size: int) -> None:
        best = self.space.best(size)
        self.count = Count(len(best), exact=best.complete and len(best) < size)
        self.listed += (ranked_json(outcome, best[0]) for outcome in best if self.run.as_json)
        self.data["complete"] = best.complete
        self._print(self.text.ranking(best))
        if not best.complete:
            raise TimedOut

    def ask(self, size: int) -> None:
        questions = self.space.questions(size)
        if questions:
            self.count = firmest(self.count, Count(2, exact=False))
        self.data["questions"] = list(map(question_json, questions))
        self._print(self.text.questions(questions) if size else ())
        if not (questions.complete and all(each.proven for each in questions)):
            raise TimedOut

    def _list(self, number: int, outcome: Change) -> None:
        self._shown = number
        if self.run.as_json:
            self.listed.append(outcome_json(outcome))
        self._print(self.text.outcome(number, outcome))

    def count_all(self, extent: Extent) -> None:
        if not self.count.exact:
            if extent.counting or extent.shares:
                count = self.space.count()
            elif extent.sample:
                # A sample has had its time to count, and is uniform exactly if that was enough.
                count = self.space.count(0)
            else:
                count = glance_at(self.space)
            self.count = count if count >= self.count else self.count

    def tell_decisions(self) -> None:
        if clock.time_left() != 0:
            decisions = self.space.decisions(_SECONDS_FOR_DECISIONS * self.count.exact)
            self.data["decisions"] = list(map(decision_json, decisions))
            self._print(self.text.decisions(decisions))

    def tell_shares(self) -> None:
        shares = self.space.shares() if self.count.exact else Shares.missing()
        self.data |= shares_json(shares) if self.run.as_json else {}
        self._print(self.text.shares(shares) if self.count or not shares.complete else ())
        if not shares.complete:
            raise TimedOut

    def tell_fates(self, asked: Sources, *, everything: bool) -> None:
        fates = self.space.fates() if everything else {}
        fates |= {each: self.space.fate(each) for each in with_carried(self.run.read_more(asked))}
        self.data["fates"] = {str(candidate): fate for candidate, fate in fates.items()}
        self._print(self.text.fates(fates, complete=everything))

    def _print(self, lines: Iterable[str]) -> None:
        if not self.run.as_json:
            self.run.print(lines)
