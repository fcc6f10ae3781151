"""The postulates. Each returns how a case violates it, or None.

EP is from Calvanese et al. 2010, "Evolution of DL-Lite Knowledge Bases". R and U are from Katsuno,
Mendelzon 1991, "On the Difference between Updating a Knowledge Base and Revising It". C is from
Darwiche, Pearl 1997, "On the Logic of Iterated Belief Revision". Coherence stands in for their
consistency.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from dllite_asp.errors import Undefined
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import ConflictError
from dllite_asp.rationality.cases import Case
from dllite_asp.rationality.logic import (
    Assertions,
    axioms_of,
    closure,
    is_coherent,
    is_consistent,
    missing,
)


class DoesNotCount(Exception):
    """The operator is not defined for a case, or the postulate says nothing of it."""


class Revision:
    """A call gives K ∘ N. `protect` is the word that says what the operator must keep."""

    def __init__(
        self, operator: Callable[[KnowledgeBase, KnowledgeBase], KnowledgeBase], protect: str
    ) -> None:
        self._operator, self._protect = operator, protect
        self._result = lru_cache(1024)(self._computed)

    def protected(self, kb: Assertions, new: Assertions) -> Assertions:
        if self._protect == "tbox" or (self._protect == "auto" and not axioms_of(new)):
            return axioms_of(kb)
        return kb - axioms_of(kb) if self._protect == "abox" else Assertions()

    def admits(self, kb: Assertions, new: Assertions) -> bool:
        return is_coherent(kb) and is_coherent(self.protected(kb, new) | new)

    def __call__(self, kb: Assertions, new: Assertions) -> Assertions:
        _only_if(self.admits(kb, new))
        if (result := self._result(kb, new)) is None:
            raise DoesNotCount
        return result

    def _computed(self, kb: Assertions, new: Assertions) -> Assertions | None:
        try:
            return frozenset(self._operator(KnowledgeBase.of(kb), KnowledgeBase.of(new)))
        except (Undefined, ConflictError):
            return None


def _only_if(premise: bool) -> None:
    if not premise:
        raise DoesNotCount


def _lack(name: str, premises: Assertions, goals: Assertions, source: str) -> str | None:
    lacking = missing(premises, goals)
    return f"{lacking[0]} follows from {source}, but not from {name}" if lacking else None


def _difference(name: str, one: Assertions, other_name: str, other: Assertions) -> str | None:
    return _lack(name, one, other, other_name) or _lack(other_name, other, one, name)


def coherence(revise: Revision, case: Case) -> str | None:
    return None if is_coherent(revise(case.kb, case.new)) else "K ∘ N is not coherent"


def success(revise: Revision, case: Case) -> str | None:
    k, n, _ = case
    result, protected = revise(k, n), revise.protected(k, n)
    return _lack("K ∘ N", result, n, "N") or _lack("K ∘ N", result, protected, "the protected part")


def maximality(revise: Revision, case: Case) -> str | None:
    result = revise(case.kb, case.new)
    needless = (a for a in missing(result, closure(case.kb)) if is_coherent(result | {a}))
    return next((f"K ∘ N has given up {each}, but is coherent with it" for each in needless), None)


def inclusion(revise: Revision, case: Case) -> str | None:
    k, n, _ = case
    _only_if(is_consistent(k | n))
    return _lack("K ∪ N", k | n, revise(k, n), "K ∘ N")


def vacuity(revise: Revision, case: Case) -> str | None:
    k, n, _ = case
    _only_if(is_coherent(k | n))
    return _difference("K ∘ N", revise(k, n), "K ∪ N", k | n)


def syntax(revise: Revision, case: Case) -> str | None:
    """Of the inputs that are equivalent to K and to N, this tries their closures."""
    k, n, _ = case
    result = revise(k, n)
    if difference := _difference("K ∘ N", result, "cl(K) ∘ N", revise(closure(k), n)):
        return difference
    return _difference("K ∘ N", result, "K ∘ cl(N)", revise(k, closure(n)))


def superexpansion(revise: Revision, case: Case) -> str | None:
    k, n, m = case
    _only_if(revise.admits(k, m) and is_coherent(expanded := revise(k, n) | m))
    return _lack("(K ∘ N) ∪ M", expanded, revise(k, n | m), "K ∘ (N ∪ M)")


def subexpansion(revise: Revision, case: Case) -> str | None:
    k, n, m = case
    _only_if(revise.admits(k, m) and is_coherent(expanded := revise(k, n) | m))
    return _lack("K ∘ (N ∪ M)", revise(k, n | m), expanded, "(K ∘ N) ∪ M")


def reciprocity(revise: Revision, case: Case) -> str | None:
    k, n, m = case
    _only_if(not (missing(revise(k, n), m) or missing(revise(k, m), n)))
    return _difference("K ∘ N", revise(k, n), "K ∘ M", revise(k, m))


def refinement(revise: Revision, case: Case) -> str | None:
    k, n, m = case
    _only_if(revise.admits(k, m))
    twice, once = revise(revise(k, n), n | m), revise(k, n | m)
    return _difference("(K ∘ N) ∘ (N ∪ M)", twice, "K ∘ (N ∪ M)", once)


def persistence(revise: Revision, case: Case) -> str | None:
    k, n, m = case
    _only_if(not missing(revise(k, m), n))
    return _lack("(K ∘ N) ∘ M", revise(revise(k, n), m), n, "N and from K ∘ M")


class Postulate(NamedTuple):
    violation: Callable[[Revision, Case], str | None]
    known_as: str = ""


POSTULATES = {
    each.violation.__name__: each
    for each in (
        Postulate(coherence, "EP1, R3"),
        Postulate(success, "EP2, R1"),
        Postulate(maximality, "EP3"),
        Postulate(inclusion),
        Postulate(vacuity, "R2"),
        Postulate(syntax, "R4"),
        Postulate(superexpansion, "R5"),
        Postulate(subexpansion, "R6"),
        Postulate(reciprocity, "U6"),
        Postulate(refinement, "C1"),
        Postulate(persistence, "C3"),
    )
}
