"""The labels that people gave to names, looked up when they are first needed."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from dllite_asp import clock
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Imported
from dllite_asp.model.expressions import Attribute, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import local_name
from dllite_asp.model.terms import text_and_suffix
from dllite_asp.model.vocabulary import rdfs

_LABEL = Attribute(rdfs("label"))
_PREFERRED_LABEL = Attribute("<http://www.w3.org/2004/02/skos/core#prefLabel>")
_IS_LABEL = f"predicate IN ('{expression_key(_LABEL)}', '{expression_key(_PREFERRED_LABEL)}')"
_FEW_LABELS = 100_000
_SEARCHES_WORTH_A_COPY = 200
"""To fetch all labels takes about as long as this many searches of their tables."""


@dataclass(frozen=True, eq=False)
class LabelledImport(Imported):
    """Its labels are shown, but never written into the importing file."""

    tables: tuple[Relation, ...] = ()


def imported_labels(kb: KnowledgeBase) -> tuple[Relation, ...]:
    imports = (each for each in kb.document.imports if isinstance(each, LabelledImport))
    return tuple(table for each in imports for table in each.tables)


def label_tables(kb: KnowledgeBase) -> tuple[Relation, ...]:
    """Undeclared, and said of individuals, `skos:prefLabel` is an attribute like any other."""
    facts = (kb.facts.relation,) if _PREFERRED_LABEL in kb.facts.predicates else ()
    return *kb.document.tables, *imported_labels(kb), *facts


def only_labels(table: Relation) -> Relation:
    return database.view(f"FROM {table} WHERE {_IS_LABEL}", table)


class Labels:
    """Each name has one label that is shown. Its other labels still work as input."""

    def __init__(self, tables: Iterable[Relation] = ()) -> None:
        self._tables = tuple(dict.fromkeys(tables))
        self._ranked: dict[str, list[tuple[int, str]]] = {}
        self._bearers: dict[str, set[str]] = defaultdict(set)
        self._complete = not self._tables
        self._searches = 0

    @staticmethod
    def of(*bases: KnowledgeBase) -> Labels:
        return Labels(table for kb in bases for table in label_tables(kb))

    def best(self, name: str) -> str | None:
        """`rdfs:label` before `skos:prefLabel`, and of each, English or no language first."""
        if name not in self._ranked and self._must_search():
            self._ranked[name] = [
                (rank, text) for _, rank, text in self._rows("subject = $1", name)
            ]
        ranked = self._ranked.get(name)
        return min(ranked)[1] if ranked else None

    def telling(self, name: str) -> str | None:
        """The best label, unless the name says as much."""
        if (best := self.best(name)) is None:
            return None
        ranked = self._ranked[name]
        # A translation is no gain over a name that one of the labels repeats.
        rivals = [best] if min(ranked)[0] == 0 else [text for _, text in ranked]
        return None if letters_of(local_name(name)) in map(letters_of, rivals) else best

    def bearers(self, text: str) -> set[str]:
        """The names that have this label, in any language."""
        if text not in self._bearers and self._must_search():
            rows = self._rows("starts_with(object, $1)", json.dumps(text, ensure_ascii=False))
            self._bearers[text] = {name for name, _, _ in rows}
        return self._bearers.get(text, set())

    def is_shared(self, text: str) -> bool:
        """Whether it is the best label of several names."""
        return sum(self.best(name) == text for name in self.bearers(text)) > 1

    def texts(self) -> Iterable[str]:
        """All labels, or a part of them where there are very many."""
        if self._must_search():
            return {text for _, _, text in self._rows(f"true LIMIT {_FEW_LABELS}")}
        return self._bearers

    def _must_search(self) -> bool:
        """Few labels are fetched at once. Many stay in their tables while few are asked for."""
        if self._complete:
            return False
        self._searches += 1
        if self._size > _FEW_LABELS and self._searches < _SEARCHES_WORTH_A_COPY:
            return True
        ranked, bearers = defaultdict(list), defaultdict(set)
        for name, rank, text in self._rows("true") if self._size else ():
            ranked[name].append((rank, text))
            bearers[text].add(name)
        self._ranked, self._bearers, self._complete = ranked, bearers, True
        return False

    @cached_property
    def _size(self) -> int:
        with clock.overtime():
            return int(database.query(f"SELECT count(*) FROM ({self._select})")[0][0])

    @property
    def _select(self) -> str:
        return " UNION ALL ".join(
            f"SELECT subject, predicate, object FROM {table} WHERE {_IS_LABEL}"
            for table in self._tables
        )

    def _rows(self, condition: str, *parameters: str) -> Iterator[tuple[str, int, str]]:
        # A result that is shown after its time ran out still has labels.
        with clock.overtime():
            rows = database.query(f"FROM ({self._select}) WHERE {condition}", parameters)
        first_choice = expression_key(_LABEL)
        for name, predicate, literal in rows:
            text, suffix = text_and_suffix(literal)
            foreign = suffix.startswith("@") and suffix.lower().partition("-")[0] != "@en"
            if text.strip():
                yield name, 2 * (predicate != first_choice) + foreign, text


def letters_of(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
