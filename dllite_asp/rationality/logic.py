"""Reasoning in sets of a few assertions. A search asks the same again and again."""

from functools import lru_cache

from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.querying.answering import not_entailed
from dllite_asp.reasoning import closure as closing
from dllite_asp.reasoning.check import Verdict, check

Assertions = frozenset[Assertion]
_REMEMBERED = 1024


@lru_cache(_REMEMBERED)
def _verdict(assertions: Assertions) -> Verdict:
    return check(KnowledgeBase.of(assertions))


def is_consistent(assertions: Assertions) -> bool:
    return _verdict(assertions).consistent


def is_coherent(assertions: Assertions) -> bool:
    return _verdict(assertions).coherent


@lru_cache(_REMEMBERED)
def closure(coherent: Assertions) -> Assertions:
    return frozenset(closing.closure(KnowledgeBase.of(coherent)))


@lru_cache(_REMEMBERED)
def missing(premises: Assertions, goals: Assertions) -> tuple[Assertion, ...]:
    """Return the `goals` that do not follow, in order. Their soft constants mean "something"."""
    if goals <= premises or not is_consistent(premises):
        return ()
    asked = (a for a in goals if a not in premises or (isinstance(a, Fact) and a.is_soft))
    return tuple(not_entailed(KnowledgeBase.of(premises), KnowledgeBase.of(asked)))


def axioms_of(assertions: Assertions) -> Assertions:
    return frozenset(each for each in assertions if not isinstance(each, Fact))
