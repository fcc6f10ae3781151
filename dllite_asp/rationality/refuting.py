"""Looks for a counter-example to each postulate, and shrinks it."""

import warnings
from contextlib import suppress
from dataclasses import dataclass

from dllite_asp import clock, progress
from dllite_asp.errors import Caveat, Undefined
from dllite_asp.model.frames import Frame, frame
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.rationality.cases import Case, case_of
from dllite_asp.rationality.statements import POSTULATES, DoesNotCount, Postulate, Revision


@dataclass(frozen=True)
class Counterexample:
    """Without any one of its assertions, it would be no counter-example."""

    kb: KnowledgeBase
    new: KnowledgeBase
    more: KnowledgeBase
    violation: str


@dataclass(frozen=True)
class Finding:
    """A postulate without a counter-example is not refuted, which does not mean that it holds."""

    cases: int = 0
    """So many cases counted, up to and including the one that refuted it."""
    counterexample: Counterexample | None = None


class Findings(dict[str, Finding]):
    """The name of each postulate is mapped to what was found of it."""

    complete = True
    """The search is not complete if time ran out before all cases were tried."""

    @property
    def refuted(self) -> list[str]:
        return [name for name, finding in self.items() if finding.counterexample]

    def to_pandas(self) -> Frame:
        cases, refuted = [each.cases for each in self.values()], [n in self.refuted for n in self]
        return frame({"postulate": list(self), "cases": cases, "refuted": refuted})


def findings_of(revise: Revision, cases: int, seed: int) -> Findings:
    findings = Findings(dict.fromkeys(POSTULATES, Finding()))
    for number in range(cases):
        if clock.time_left() == 0:
            findings.complete = False
            break
        progress.tell(f"trying case {number + 1:,} of {cases:,}")
        # An operator that time had cut short would give false counter-examples.
        with clock.overtime(), progress.muted(), warnings.catch_warnings():
            warnings.simplefilter("ignore", Caveat)
            case = case_of(seed, number)
            for name in POSTULATES:
                if not findings[name].counterexample:
                    findings[name] = _after(findings[name], POSTULATES[name], revise, case)
    return findings


def _after(finding: Finding, postulate: Postulate, revise: Revision, case: Case) -> Finding:
    try:
        violation = postulate.violation(revise, case)
    except (DoesNotCount, Undefined):
        return finding
    found = _shrunk(postulate, revise, case, violation) if violation else None
    return Finding(finding.cases + 1, found)


def _shrunk(postulate: Postulate, revise: Revision, case: Case, violation: str) -> Counterexample:
    for smaller in case.smaller():
        with suppress(DoesNotCount, Undefined):
            if still := postulate.violation(revise, smaller):
                return _shrunk(postulate, revise, smaller, still)
    kb, new, more = map(KnowledgeBase.of, case)
    return Counterexample(kb, new, more, violation)
