"""A change, as text and as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import chain

from dllite_asp import clock
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.change import Change, Necessity, delta_of
from dllite_asp.evolution.rescue_causes import rescued_by_cause
from dllite_asp.formats.mappings.cells import mappings_in
from dllite_asp.formats.mappings.writing import fates_of_cells
from dllite_asp.model.assertions import Assertion, Fact, Whole, parts_of, sort_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import FULL_NAMES, Notation
from dllite_asp.pinpointing.blame import Blames
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.report.blames import FEWEST_TO_BLAME, blame_lines
from dllite_asp.report.cells import Cells
from dllite_asp.report.citations import in_brief, lines_of
from dllite_asp.report.losses import loss_lines, losses_json
from dllite_asp.report.naming import with_labels
from dllite_asp.report.reasons import harm_of
from dllite_asp.report.wording import SHOWN, first_of, plural, tally

_LIKE_FACTS = 3
"""More than this many facts with one predicate are shown as a single entry."""
_EXAMPLES = 2
"""This many rescued axioms are shown for each cause."""
_LEVELS_TOLD = 5
_LOSSES_SHOWN = 3
_SECONDS_FOR_REASONS = 0.5
"""A result whose time ran out long ago gets this much time to find its reasons."""
_SECONDS_FOR_OTHERS = 2.0
_SECONDS_FOR_NECESSITY = 1.0
_SECONDS_FOR_BLAME = 5.0
_NECESSITIES = {
    Necessity.FORCED: "it had to go: no outcome keeps it",
    Necessity.DEARER: "it had to go: no cheapest outcome keeps it",
    Necessity.CHOICE: "it was a choice: another outcome keeps it",
    Necessity.TOSS_UP: "it was a toss-up: an equally cheap outcome keeps it",
}


def change_json(change: Change) -> dict[str, object]:
    return {
        "removed": spelt(change.removed),
        "rescued": spelt(change.rescued),
        "added": spelt(change.added),
        **dropped_json(change.dropped),
        "cost": change.cost,
        "cost_by_level": change.cost_by_level,
        "optimal": change.optimal,
        "timed_out": change.timed_out,
        "lower_bound": change.lower_bound,
        "triggered": list(map(FULL_NAMES.expression, change.triggered)),
        "helpers": list(map(FULL_NAMES.expression, change.helpers)),
        "discarded": [part.text for part in change.discarded],
        "fewest_edits": change.fewest_edits,
        **({"cells": fates_of_cells(change.kb)} if mappings_in(change.before.document) else {}),
        **losses_json(change),
    }


def dropped_json(dropped: Sequence[Assertion]) -> dict[str, object]:
    """A whole axiom has no spelling in `.dl`, so it is given by its parts."""
    wholes = [spelt(each.parts) for each in dropped if isinstance(each, Whole)]
    parts = dict.fromkeys(chain(*map(parts_of, dropped))) if wholes else dropped
    return {"dropped": spelt(parts), **({"wholes": wholes} if wholes else {})}


def cost_in_words(change: Change) -> str:
    if not any(change.cost_by_level):
        return f"{change.cost:,}"
    if len(change.cost_by_level) > _LEVELS_TOLD:
        highest = max(change.cost_by_level)
        return f"{change.cost:,} on {len(change.cost_by_level):,} levels, up to level {highest}"
    return ", ".join(f"{cost:,} on level {level}" for level, cost in change.cost_by_level.items())


def spelt(assertions: Iterable[Assertion]) -> list[str]:
    return list(map(FULL_NAMES.assertion, assertions))


class ChangeText:
    """Renders a change as lines of text, and summarises long lists unless `full`."""

    def __init__(self, change: Change, notation: Notation, *, full: bool = False) -> None:
        self._change = change
        self._delta = delta_of(change)
        self._notation = notation
        self._full = full
        self._cells = Cells(change, notation)
        left = clock.time_left()
        self._seconds = _SECONDS_FOR_REASONS if left is None and change.timed_out else left
        """`_seconds` is the time left for reasons, saved so that writing does not use it up."""

    @contextmanager
    def _on_the_clock(self) -> Iterator[None]:
        with clock.time_limit(self._seconds):
            try:
                yield
            finally:
                self._seconds = self._seconds and clock.time_left()

    def lines(self, *, explorable: bool = False) -> Iterator[str]:
        change, delta = self._change, self._delta
        others = (
            delta.removed - KnowledgeBase(frozenset(self._cells.by_axiom))
            if self._cells.lost
            else delta.removed
        )
        removed = [*self._lost_cells(), *self._section("Removed", others, reasons=True)]
        yield from removed or ["Removed nothing.", ""]
        yield from self._rescued()
        yield from self._section("Added", delta.added)
        if change.discarded:
            yield f"Removed {plural(len(change.discarded), 'carried axiom')}:"
            texts = (with_labels(part.text, self._notation) for part in change.discarded)
            yield from first_of(texts, len(change.discarded), None if self._full else SHOWN)
        for title, roles in ("Triggered", change.triggered), ("Helper", change.helpers):
            if roles:
                yield f"{title} roles: {', '.join(map(self._notation.expression, roles))}"
        if mappings_in(change.before.document):
            fates = (f"{number:,} {fate}" for fate, number in fates_of_cells(change.kb).items())
            yield f"Cells: {', '.join(fates)}."
        if delta.price:
            yield from self._summary()
        if explorable:
            yield from self._other_choices()
        yield from self._losses()
        yield from self._blame()

    def _losses(self) -> Iterator[str]:
        limit = None if self._full else _LOSSES_SHOWN
        return loss_lines(self._change, self._notation, limit)

    def _lost_cells(self) -> Iterator[str]:
        if not (lost := self._cells.lost):
            return
        yield self._cells.title
        limit = None if self._full else SHOWN
        yield from self._with_reasons(dict.fromkeys(list(lost)[:limit], 1))
        if limit and len(lost) > limit:
            yield f"  … and {len(lost) - limit:,} more (--full lists all, --rejected writes them)"
        yield ""

    def _other_choices(self) -> Iterator[str]:
        """Yield a hint that other outcomes exist, unless this one is known to be the only one."""
        try:
            with self._on_the_clock(), clock.time_limit(_SECONDS_FOR_OTHERS):
                there_were = "There were" * self._delta.has_others()
        except TimedOut:
            there_were = "There may have been"
        if there_were:
            yield f"{there_were} other choices. To see them, run `explore` or `outcomes` instead."

    def _section(self, title: str, part: KnowledgeBase, reasons: bool = False) -> Iterator[str]:
        entries = [(each, 1) for each in part] if self._full else like_together(part)
        if not entries:
            return
        facts = sum(size for _, size in entries) - len(part.axioms)
        yield f"{title} {tally(len(part.axioms), facts)}:"
        limit = None if self._full else SHOWN
        shown = (each for each, _ in entries[:limit] if isinstance(each, Fact))
        self._notation.expect(term for fact in shown for term in fact.terms)
        if reasons:
            yield from self._with_reasons(dict(entries[:limit]))
        else:
            yield from (self._entry(*entry) for entry in entries[:limit])
        if limit and (rest := sum(size for _, size in entries[limit:])):
            yield f"  … and {rest:,} more (--full lists all)"
        yield ""

    def _rescued(self) -> Iterator[str]:
        rescued, show = self._delta.rescued, self._notation.assertion
        groups = []
        if len(rescued.axioms) > SHOWN:
            with suppress(TimedOut), self._on_the_clock():
                groups = list(rescued_by_cause(self._change).items())
        if not groups:
            yield from self._section("Rescued", rescued)
            return
        limit, examples = (None, None) if self._full else (SHOWN, _EXAMPLES)
        yield f"Rescued {plural(len(rescued.axioms), 'axiom')}:"
        for cause, axioms in groups[:limit]:
            source = show(cause) if cause else "what was removed, in other ways"
            yield f"  {len(axioms):,} that followed from {source}:"
            yield from (f"    {show(axiom)}" for axiom in axioms[:examples])
            if examples and axioms[examples:]:
                yield f"    … and {len(axioms) - examples:,} more"
        if limit and (rest := sum(len(axioms) for _, axioms in groups[limit:])):
            causes = plural(len(groups) - limit, "other cause")
            yield f"  … and {rest:,} more, of {causes} (--full lists all)"
        yield ""
        yield from self._section("Rescued", KnowledgeBase(facts=rescued.facts))

    def _entry(self, assertion: Assertion, size: int, note: str = "", text: str = "") -> str:
        note = ", ".join(filter(None, [self._cells.confidence(assertion), note]))
        text = (text or self._notation.assertion(assertion)) + f"  ({note})" * bool(note)
        return f"  {text}" if size == 1 else f"  {text}, and {size - 1:,} like it"

    def _with_reasons(self, entries: dict[Assertion, int]) -> Iterator[str]:
        delta, reasons = self._delta, dict.fromkeys(entries, Conflict([]))
        necessities: dict[Assertion, Necessity] = {}
        with suppress(TimedOut), self._on_the_clock():
            for each in entries:
                clock.check_time()
                reasons[each] = delta.explain(each)
            with clock.time_limit(_SECONDS_FOR_NECESSITY), clock.sharp():
                necessities.update(
                    delta.judge(reasons, self._change.optimal) if delta.judge else ()
                )
        places = lines_of(set(entries).union(*reasons.values()), delta.before, delta.new)
        for assertion, conflict in reasons.items():
            place, fate = in_brief(places[assertion]), self._cells.fate(assertion)
            yield self._entry(assertion, entries[assertion], place, fate)
            others = [other for other in conflict if other != assertion]
            yield f"      {harm_of(conflict, self._notation)}{', together with' * bool(others)}"
            for other in others:
                note = in_brief(places[other], is_new=other in self._new)
                yield f"      {self._entry(other, 1, note)}"
            if assertion in necessities:
                # Facts with one predicate need not share their fate.
                subject = "it" if entries[assertion] == 1 else "this one"
                subject = self._notation.assertion(assertion) if fate else subject
                yield f"      {subject}{_NECESSITIES[necessities[assertion]].removeprefix('it')}"

    def _blame(self) -> Iterator[str]:
        delta, found = self._delta, Blames()
        if delta.blame and len(delta.removed.facts) >= FEWEST_TO_BLAME:
            with suppress(TimedOut), self._on_the_clock(), clock.time_limit(_SECONDS_FOR_BLAME):
                found = delta.blame(self._change)
        return blame_lines(found, delta, self._notation, full=self._full)

    @cached_property
    def _new(self) -> frozenset[Assertion]:
        added = self._delta.added
        return frozenset[Assertion](added.axioms).union(added.facts.some(len(added.facts)))

    def _summary(self) -> Iterator[str]:
        change = self._change
        dropped, removed = len(self._delta.dropped), len(self._delta.removed)
        detail = f" ({removed:,} asserted, {dropped - removed:,} derived)" * (dropped > removed)
        detail = "" if self._delta.problem and self._delta.problem.wholes else detail
        if any(change.cost_by_level) or change.cost != dropped:
            detail += f", at a cost of {cost_in_words(change)}"
        best = "is better by the rules" if self._delta.ruled else "costs less"
        verdict = (
            f" No {'preferred ' * bool(self._delta.preferred)}outcome {best}."
            if change.optimal and dropped
            else ""
        )
        verdict += " No cheapest one has fewer edits." * (change.fewest_edits and dropped > 0)
        verdict += " The result is coherent in full OWL." * (
            self._delta.full_owl and not change.caveats
        )
        yield f"Dropped {plural(dropped, 'candidate')}{detail}.{verdict}"
        if change.timed_out and change.caveats and change.lower_bound is None:
            yield "Time ran out. The result is coherent only as far as DL-Lite can tell."
        elif self._delta.stands_in:
            yield "Time ran out. The result is coherent, but is only the default outcome."
        elif change.timed_out and change.optimal:
            yield "Time ran out. Another outcome of this cost may have fewer edits."
        elif change.timed_out and change.lower_bound is None:
            yield "Time ran out. The result is coherent, but may have dropped more than it must."
        elif change.timed_out:
            yield (
                f"Time ran out. This outcome costs {change.cost:,} and is not proven optimal; "
                f"the optimum costs at least {change.lower_bound:,}."
            )


def like_together(part: KnowledgeBase) -> list[tuple[Assertion, int]]:
    """Return (example, count) entries, in which many facts of one predicate are one entry."""
    axioms: list[tuple[Assertion, int]] = [(a, 1) for a in sorted(part.axioms, key=sort_key)]
    groups = sorted(part.facts.tally(), key=lambda group: -group[1])
    few = part.facts.with_predicates(
        first.predicate for first, size in groups if size <= _LIKE_FACTS
    )
    # Many axioms must not crowd the facts out.
    room = max(SHOWN - len(groups), SHOWN // 2)
    many = (group for group in groups if group[1] > _LIKE_FACTS)
    return [*axioms[:room], *many, *((fact, 1) for fact in few), *axioms[room:]]
