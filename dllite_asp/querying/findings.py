"""What `check` has to tell: a verdict, what of it is new since a base, and the root causes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields

from dllite_asp.formats.carried import carried_axioms
from dllite_asp.model.assertions import Assertion, CarriedAxiom
from dllite_asp.model.expressions import Entity
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.causes import Cause, Causes, causes_in, roots_of
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.reasoning.check import Verdict, check

_CAUSES = 5
_MOST_FACTS = 2_000
"""Among more facts, one contradiction is shown, since to group them all takes long."""


@dataclass(frozen=True)
class Regression(Verdict):
    """A verdict that also says what has become worse since a base."""

    newly_empty: tuple[Entity, ...] = ()
    newly_inconsistent: bool = False

    @property
    def worse(self) -> bool:
        return self.newly_inconsistent or bool(self.newly_empty)


def regression(now: Verdict, before: Verdict) -> Regression:
    known = set(before.empty)
    return Regression(
        **{each.name: getattr(now, each.name) for each in fields(Verdict)},
        newly_empty=tuple(name for name in now.empty if name not in known),
        newly_inconsistent=before.consistent and not now.consistent,
    )


def root_causes(kb: KnowledgeBase, verdict: Verdict, a_conflict: Callable[[], Conflict]) -> Causes:
    """Return a few causes of what is wrong or, in a regression, of what is newly wrong."""
    lite, names, has_no_model = check(kb), verdict.empty, not verdict.consistent
    if isinstance(verdict, Regression):
        names, has_no_model = verdict.newly_empty, verdict.newly_inconsistent
    if has_no_model and not lite.consistent and len(kb.facts) <= _MOST_FACTS:
        return causes_in(kb, _CAUSES, coherence=False)
    if not (has_no_model or set(names).isdisjoint(lite.empty)):
        causes = roots_of(lite.empty, kb, _CAUSES, set(lite.empty).difference(names))
        causes.capped |= not set(names).issubset(lite.empty)
        return causes
    causes = Causes()
    if has_no_model or names:
        causes.capped, conflict = True, a_conflict()
        empty = tuple(name for name in names if name == conflict.empty)
        # The one conflict that a reasoner gives may be one that the base had already.
        if has_no_model or empty or names == verdict.empty:
            causes.append(Cause(conflict, (conflict,), empty, 0))
    return causes


def not_in(base: KnowledgeBase, assertions: Iterable[Assertion]) -> set[Assertion]:
    return {
        each
        for each in assertions
        if each not in (carried_axioms(base) if isinstance(each, CarriedAxiom) else base)
    }
