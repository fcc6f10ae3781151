"""The prefixes and labels that a result takes along, for a notebook to show it with.

They are copied, so that the result keeps no table and no store open.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from dllite_asp.model.assertions import Assertion, entities_in, terms_in
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels
from dllite_asp.model.notation import FULL_NAMES, Notation
from dllite_asp.model.terms import is_literal

ROWS_IN_A_NOTEBOOK = 30
_MOST_NAMES = 2_000
_Result = TypeVar("_Result")


def shown(result: _Result, terms: Iterable[str], *bases: KnowledgeBase) -> _Result:
    """The first of the `terms` get their labels."""
    names = {term for term in islice(terms, _MOST_NAMES) if not is_literal(term)}
    labels = Labels.of(*bases).copied_for(names)
    vars(result)["_notation"] = Notation(prefixes_of(*bases), labels)
    return result


def notation_of(result: object) -> Notation:
    notation: Notation = vars(result).get("_notation", FULL_NAMES)
    return notation


def prefixes_of(*bases: KnowledgeBase) -> dict[str, str]:
    """Where two use one prefix, the earlier keeps it."""
    return {p: namespace for kb in bases[::-1] for p, namespace in kb.document.prefixes.items()}


def names_in(assertions: Iterable[Assertion]) -> Iterator[str]:
    for assertion in assertions:
        yield from (entity.name for entity in entities_in(assertion))
        yield from terms_in(assertion)
