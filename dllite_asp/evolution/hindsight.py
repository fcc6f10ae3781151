"""What a report asks of the default outcome: why a candidate went, and if there was any choice.

Each answer comes from a small problem of its own, so that neither needs the whole dispute.
"""

from collections.abc import Iterable
from functools import cached_property

from dllite_asp.evolution.stages import Stages, dispute_of
from dllite_asp.model.assertions import Assertion, Axiom, Fact, sort_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.pinpointer import Pinpointer
from dllite_asp.search.sweep import Sweep

_TRIED_FIRST = 50
"""So many dropped candidates mostly suffice to show that there is another outcome."""


class Hindsight:
    def __init__(self, stages: Stages) -> None:
        self._stages = stages

    def conflict(self, culprit: Assertion) -> Conflict:
        """Return a minimal conflict of a dropped candidate with what the outcome keeps."""
        stages = self._stages
        if not isinstance(culprit, Fact):
            is_asserted = culprit in stages.problem.old.axioms
            pinpointer = self._of_removed if is_asserted else self._of_axioms([culprit])
        elif stages.sieve and culprit not in stages.listed:
            pinpointer = Pinpointer(stages.sieve.dispute_around(culprit))
        else:
            pinpointer = self._of_facts
        conflict = pinpointer.one(lambda a: a == culprit or a not in stages.listed, culprit)
        assert conflict is not None
        return conflict

    @cached_property
    def _of_facts(self) -> Pinpointer:
        return Pinpointer(self._stages.latest)

    @cached_property
    def _of_removed(self) -> Pinpointer:
        return self._of_axioms(self._stages.removed.axioms)

    def _of_axioms(self, culprits: Iterable[Axiom]) -> Pinpointer:
        stages = self._stages
        fixed = stages.problem.fixed_axioms & stages.module
        free = stages.module.difference(stages.listed).union(stages.rescued_axioms, culprits)
        stage = stages.stage(free - fixed, fixed, with_facts=not stages.facts_wait)
        return Pinpointer(dispute_of(stage)[0])

    def has_others(self) -> bool:
        """There is another outcome exactly if a dropped candidate agrees with the fixed part."""
        stages = self._stages
        doubtful: KnowledgeBase = stages.dropped
        if not stages.problem.has_free_axioms:
            start, memberships = Sweep(stages.latest), stages.latest.memberships
            facts = (each for each in stages.listed if isinstance(each, Fact))
            doubtful = KnowledgeBase.of(f for f in facts if not start.is_barred(memberships[f]))
        axioms = sorted(stages.removed.axioms, key=sort_key)[-_TRIED_FIRST:]
        few = [KnowledgeBase.of(each) for each in (axioms, doubtful.facts.some(_TRIED_FIRST))]
        if any(map(self._has_a_compatible_one, few)):
            return True
        return self._has_a_compatible_one(doubtful - few[0] - few[1])

    def _has_a_compatible_one(self, candidates: KnowledgeBase) -> bool:
        if not candidates:
            return False
        problem, axioms = self._stages.problem, self._stages.problem.fixed_axioms
        if not candidates.facts:
            axioms &= self._stages.module
        fixed = KnowledgeBase(axioms, problem.protected.facts)
        dispute, sieve = dispute_of(problem.stage(candidates, fixed))
        dropped = len(Sweep(dispute).dropped(sort_key)) + (len(sieve.candidates) if sieve else 0)
        return dropped < len(candidates)
