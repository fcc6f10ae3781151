"""The default outcome: BoldEvol in stages, each of which sees only what the earlier ones left open.

The asserted axioms are swept first. A derived axiom joins them only once it is `overlooked`, and
the sweep is then taken up again from its turn. The facts follow, under the axioms that stay.
Where preferences may put a fact before an axiom, the facts take part in each sweep instead.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import chain, groupby

from dllite_asp import progress
from dllite_asp.asp import solver
from dllite_asp.asp.templates import program
from dllite_asp.clock import on_the_clock
from dllite_asp.evolution.fact_rescue import labelled_facts
from dllite_asp.evolution.rescue import rescued_axioms
from dllite_asp.model.assertions import Assertion, Axiom, CarriedAxiom, Fact
from dllite_asp.model.facts import NO_FACTS
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.localisation import sifted_dispute, whole_tbox
from dllite_asp.pinpointing.pinpointer import Pinpointer
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.seeds import Seeds
from dllite_asp.pinpointing.sifting import Sieve
from dllite_asp.reasoning.hierarchy import near_a_clash
from dllite_asp.reasoning.profiles import SHARED_KEY
from dllite_asp.reasoning.theory import seed_facts
from dllite_asp.search.hitting_sets import NoOutcome
from dllite_asp.search.sweep import Sweep
from dllite_asp.search.valuation import Valuation, stage_of


class Stages:
    """The constructor runs BoldEvol, and raises `NoOutcome` if the fixed part has a conflict."""

    def __init__(
        self,
        posed: Problem,
        valuation: Valuation,
        keep: Iterable[Assertion],
        removed: Collection[Assertion] | None = None,
    ) -> None:
        """If the asserted axioms have been decided elsewhere, `removed` are those that go."""
        self._posed, self._valuation = posed, valuation
        kept = KnowledgeBase.of(each for each in keep if not isinstance(each, CarriedAxiom))
        self.problem = problem = replace(posed, new=posed.new | kept) if kept else posed
        """In this problem, what must be kept is part of the new knowledge."""
        self.listed: set[Assertion] = set()
        """`listed` is what is dropped, apart from the facts that the `sieve` holds."""
        self.sieve: Sieve | None = None
        self._has_begun = False
        has_axioms = problem.has_free_axioms
        self.facts_wait = not has_axioms or valuation.takes_axioms_first(problem.old.facts)
        if has_axioms:
            self._settle_axioms(removed)
        self._dropped_axioms = frozenset(a for a in self.listed if not isinstance(a, Fact))
        # Facts have to wait for the rescue, which a list of many outcomes would not need otherwise.
        are_safe = removed is not None and problem.has_safe_facts
        if self.facts_wait and not are_safe and (problem.old.facts.predicates or not has_axioms):
            axioms = (problem.old.axioms - self._dropped_axioms) | problem.fixed_axioms
            self._sweep(self.stage((), axioms | self.rescued_axioms, with_facts=True))

    @cached_property
    def dropped(self) -> KnowledgeBase:
        listed = KnowledgeBase.of(self.listed)
        return replace(listed, facts=listed.facts | self.sieve.candidates) if self.sieve else listed

    @cached_property
    def removed(self) -> KnowledgeBase:
        listed = KnowledgeBase.of(filter(self._valuation.is_asserted, self.listed))
        return replace(listed, facts=listed.facts | self.sieve.asserted) if self.sieve else listed

    @cached_property
    def rescued_axioms(self) -> frozenset[Axiom]:
        return rescued_axioms(self._posed, self._dropped_axioms)

    @cached_property
    def module(self) -> frozenset[Axiom]:
        """The axioms of K and of the new knowledge that can be in a conflict, and some more."""
        problem = self.problem
        said = self._bare_stage.predicates
        axioms = problem.old.axioms | problem.fixed_axioms
        return frozenset(near_a_clash(axioms, problem.vocabulary.symbols, said))

    def stage(self, free: Iterable[Axiom], fixed: Iterable[Axiom], *, with_facts: bool) -> Problem:
        """The fixed facts are part of every stage, and the others only `with_facts`."""
        problem = self.problem
        return problem.stage(
            KnowledgeBase(frozenset(free), problem.free.facts if with_facts else NO_FACTS),
            KnowledgeBase(frozenset(fixed), problem.protected.facts),
            closure=problem.closure and with_facts,
        )

    @cached_property
    def _bare_stage(self) -> Problem:
        """A stage without axioms, which has the facts that take part in settling the axioms."""
        return self.stage((), (), with_facts=not self.facts_wait)

    def _settle_axioms(self, removed: Collection[Assertion] | None) -> None:
        problem = self.problem
        self._fixed = problem.fixed_axioms & self.module
        self._pool = set(problem.free.axioms & self.module) - self._fixed
        """The pool is the axioms that take part so far. `listed` is what BoldEvol drops of it."""
        decided = set() if removed is None else set(self._pool)
        if problem.closure and self._bare_stage.has_facts:
            self._pool |= problem.derived_functionalities - self._fixed
        self.listed.update(removed or ())
        if removed is None or self._pool - decided:
            self._sweep_axioms(self._pool - decided, decided.difference(self.listed))
        while problem.closure and self._take_in_overlooked():
            pass

    def _take_in_overlooked(self) -> bool:
        """Sweep again from the first overlooked axiom. Return False once none can be left."""
        pool, order = self._pool, self._valuation.order
        kept = pool.difference(self.listed)
        blocked, still_open = self._overlooked(kept)
        overlooked = (blocked | still_open) - pool - self._fixed
        if not (late := self._earliest(overlooked, room=len(pool))):
            return False
        start = order(late[0])
        again = {axiom for axiom in pool if order(axiom) > start}
        if not kept.isdisjoint(again):
            blocked, _ = self._overlooked(kept - again)
        pool.update(late)
        self.listed = {each for each in self.listed - again if not isinstance(each, Fact)}
        self.listed.update(blocked.intersection(chain(again, late)))
        if (undecided := again.union(late) - blocked) or not self.facts_wait:
            self._sweep_axioms(undecided, kept - again)
        # What was open covers any choice among the late axioms, but no change to the others.
        return len(late) < len(overlooked) or again.difference(self.listed) != again & kept

    def _sweep_axioms(self, undecided: set[Axiom], kept: set[Axiom]) -> None:
        self._sweep(self.stage(undecided, self._fixed | kept, with_facts=not self.facts_wait))

    def _overlooked(self, kept: set[Axiom]) -> tuple[set[Axiom], set[Axiom]]:
        """Return the axioms of cl(K) that `kept` blocks, and those that it leaves open."""
        problem, old = self.problem, self.problem.premises & self.module
        holding = self._fixed | kept
        if old <= holding:
            return set(), set()
        removed = (old | problem.shortcuts) - holding
        statuses = {"kept": (old | problem.shortcuts) - removed, "added": holding - old}
        facts = labelled_facts(problem.vocabulary, statuses | {"removed": removed})
        atoms = solver.derive(program("evolution/overlooked", facts + self._seed_facts))
        blocked, still_open = (
            {problem.vocabulary.axiom(term) for (term,) in on_the_clock(atoms[name])}
            for name in ("blocked", "open")
        )
        return blocked, still_open

    @cached_property
    def _seed_facts(self) -> list[str]:
        if not self._bare_stage.has_facts:
            return []
        profiles = Seeds(self._bare_stage, self.problem.fixed_axioms).profiles
        nodes = ({n for tag, n in each.seeds if tag not in SHARED_KEY} for each in profiles)
        return list(seed_facts(sorted({tuple(sorted(each)) for each in nodes})))

    def _earliest(self, axioms: Iterable[Axiom], room: int) -> list[Axiom]:
        """Return the axioms of the first stage, and of further stages that fit in the `room`.

        What the first stage keeps may rule out most of a later one, and so spare it the search.
        """
        turns = sorted((self._valuation.order(axiom), axiom) for axiom in on_the_clock(axioms))
        taken: list[Axiom] = []
        for _, stage in groupby(turns, key=lambda turn: stage_of(turn[0])):
            own = [axiom for _, axiom in stage]
            if taken and len(taken) + len(own) > room:
                break
            taken += own
        return taken

    def _sweep(self, stage: Problem) -> None:
        self.latest, self.sieve = dispute_of(stage)
        # What is fixed in a later stage has been found coherent by the one before.
        is_unchecked = self.latest.localised and not self._has_begun
        if is_unchecked and Pinpointer(self.latest).among_the_fixed():
            raise NoOutcome
        self._has_begun = True
        progress.tell("searching")
        self._valuation.learn_sources(self.latest.asserted)
        self.listed.update(Sweep(self.latest).dropped(self._valuation.order))


def dispute_of(stage: Problem) -> tuple[Dispute, Sieve | None]:
    """One sweep of a bare TBox takes one grounding, and so would finding its dispute."""
    if stage.has_free_axioms and not stage.has_facts:
        return whole_tbox(stage), None
    return sifted_dispute(stage)
