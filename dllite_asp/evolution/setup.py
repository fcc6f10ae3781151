"""From a user's choices to the problem that they pose."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from dllite_asp.errors import InputError, Meaningless, caution
from dllite_asp.evolution.relative_coherence import relative_to_the_protected
from dllite_asp.model.expressions import Expression
from dllite_asp.model.facts import NO_FACTS
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.diagnosis import insist_on
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.check import check

PROTECTIONS = ("auto", "tbox", "abox", "none")
BASES = ("closure", "asserted")
REQUIREMENTS = ("coherence", "consistency")
_RELATIVE = "relative-coherence"


def pose(
    kb: KnowledgeBase,
    new: KnowledgeBase,
    protect: Sequence[str | KnowledgeBase],
    basis: str,
    require: str,
    *,
    advice: str | None = None,
) -> Problem:
    """Given `advice`, a knowledge base that contradicts itself gets that in place of a closure."""
    one_of("basis", basis, BASES)
    coherence = one_of("require", require, (*REQUIREMENTS, _RELATIVE)) != "consistency"
    if require == _RELATIVE and (new or basis == "closure"):
        raise Meaningless(
            f"{_RELATIVE} is for repairs of what is asserted, without new knowledge",
            remedy="Give what is to be repaired as the knowledge base, and protect the rest.",
        )
    words = {one_of("protect", word, PROTECTIONS) for word in protect if isinstance(word, str)}
    if "none" in words and len(words) > 1:
        caution("--protect none has no effect beside another choice.")
    files = [base for base in protect if isinstance(base, KnowledgeBase)]
    old = reduce(or_, files, kb)

    checked = basis == "closure"
    empty: frozenset[Expression] | None = None
    if "auto" in words and not new.axioms:
        checked = checked or bool(new)
        terminology = old if checked else KnowledgeBase(old.axioms)
        empty = frozenset(check(terminology).empty) if coherence else None
        if not empty:
            words.add("tbox")
    tbox, abox = "tbox" in words, "abox" in words
    own = KnowledgeBase(kb.axioms if tbox else frozenset(), kb.facts if abox else NO_FACTS)
    free = KnowledgeBase(frozenset() if tbox else kb.axioms, NO_FACTS if abox else kb.facts)
    protected = reduce(or_, files, own | kb.imported() if kb.document.imports else own)

    if basis == "closure":
        if not coherence and free.axioms - protected.axioms:
            raise Meaningless(
                "with empty concepts tolerated, the closure of an unprotected TBox is not defined",
                remedy="Protect the TBox (--protect tbox), or use --basis asserted.",
            )
        if advice:
            insist_on(old, coherence=coherence, advice=advice)
    consistent = old.consistent or (checked and check(old).consistent)
    problem = Problem(
        old, free, protected, new, basis == "closure", coherence, consistent, empty=empty
    )
    if problem.closure and not (check(old).coherent if coherence else consistent):
        return replace(problem, contradictory=True)
    if require == _RELATIVE:
        return replace(relative_to_the_protected(problem), relative=True)
    return problem


def one_of(option: str, value: str, choices: Sequence[str]) -> str:
    if value not in choices:
        raise InputError(f"{option} cannot be {value!r}", remedy=f"Use {', '.join(choices)}.")
    return value
