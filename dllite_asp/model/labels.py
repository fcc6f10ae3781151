"""The labels that people gave to names, looked up when they are first needed."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from dllite_asp import clock
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.expressions import Attribute, expression_key
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import local_name
from dllite_asp.model.terms import text_and_suffix
from dllite_asp.model.vocabulary import rdfs

_LABEL = Attribute(rdfs("label"))
_PREFERRED_LABEL = Attribute("<http://www.w3.org/2004/02/skos/core#prefLabel>")
_SHORTHAND = "data <http://www.geneontology.org/formats/oboInOwl#shorthand>"
LABEL_KEYS = frozenset(map(expression_key, (_LABEL, _PREFERRED_LABEL)))
_IS_LABEL = f"""predicate IN {tuple(sorted(LABEL_KEYS))}
    AND NOT starts_with(subject, '_:')"""
_FOREIGN, _SECOND_CHOICE = 1, 2
"""These penalties add up to the rank of a label, and the lowest rank is shown."""
_WORDS = re.compile(r"\D{3,}")
_FEW_LABELS = 100_000
_SEARCHES_WORTH_A_COPY = 200
"""To fetch all labels takes about as long as this many searches of their tables."""


def label_tables(kb: KnowledgeBase) -> tuple[Relation, ...]:
    """Return the tables that may hold labels, including facts if `skos:prefLabel` is used there."""
    facts = (kb.facts.relation,) if _PREFERRED_LABEL in kb.facts.predicates else ()
    return *kb.document.tables, *kb.document.imported_labels, *facts


def only_labels(table: Relation) -> Relation:
    return database.view(f"FROM {table} WHERE {_IS_LABEL}", table)


class Labels:
    """Looks up labels. A name is shown by its best label, and any of its labels works as input."""

    def __init__(self, tables: Iterable[Relation], bases: Iterable[KnowledgeBase] = ()) -> None:
        self._bases = bases
        self._tables = tuple(dict.fromkeys(tables))
        self._ranked: dict[str, list[tuple[int, str]]] = {}
        self._bearers: dict[str, set[str]] = {}
        self._complete = not self._tables
        self._searches = 0

    @staticmethod
    def of(*bases: KnowledgeBase) -> Labels:
        return Labels((table for kb in bases for table in label_tables(kb)), bases)

    def __bool__(self) -> bool:
        return bool(self._tables and self._size)

    def best(self, name: str) -> str | None:
        """Prefer `rdfs:label`, then English. A name made of words gets no foreign label."""
        ranked = self._all_of(name)
        if ranked and _WORDS.fullmatch(local_name(name)):
            ranked = [(rank, text) for rank, text in ranked if not rank & _FOREIGN]
        return min(ranked)[1] if ranked else None

    def any(self, name: str) -> str | None:
        """Return the best label of a name, or else one in any language."""
        return self.best(name) or min(self._all_of(name), default=(0, None))[1]

    def _all_of(self, name: str) -> list[tuple[int, str]]:
        if name not in self._ranked and self._must_search():
            self._search_names([name])
        return self._ranked.get(name, [])

    def telling(self, name: str) -> str | None:
        """Return the best label of a name, unless it only repeats the local name."""
        best = self.best(name)
        return best if best and letters_of(best) != letters_of(local_name(name)) else None

    def copied_for(self, names: Collection[str]) -> Labels:
        """Copy the labels that show a few names, in a single query. The copy holds no table."""
        if not self._complete:
            self._search_names(names)
        copy = Labels(())
        for name in names:
            if label := self.telling(name):
                copy._ranked[name] = [(0, label)]
                copy._bearers.setdefault(label, set()).add(name)
        return copy

    def bearers(self, text: str) -> set[str]:
        """Return the names that have the label `text`, in any language."""
        if text not in self._bearers and self._must_search():
            self._search_texts([text])
        return self._bearers.get(text, set())

    @cached_property
    def shorthands(self) -> dict[str, set[str]]:
        """Map the short ids of OBO, such as `part_of`, to their relations."""
        found = defaultdict(set)
        for table in self._tables:
            select = f"SELECT subject, object FROM {table} WHERE predicate = '{_SHORTHAND}'"
            for name, literal in database.query(select):
                found[text_and_suffix(literal)[0]].add(name)
        return dict(found)

    def is_shared(self, text: str, *, by_entities: bool) -> bool:
        """Tell whether `text` is the best label of several names, or of several entities."""
        rivals = [name for name in self.bearers(text) if self.best(name) == text]
        if by_entities and len(rivals) > 1:
            return len(self._entities.intersection(rivals)) != 1
        return len(rivals) > 1

    @cached_property
    def _entities(self) -> set[str]:
        return {entity.name for kb in self._bases for entity in kb.entities}

    def texts(self) -> Iterable[str]:
        """Return the texts of all labels, or of the first `_FEW_LABELS` if there are more."""
        if self._must_search():
            return {text for _, _, text in self._rows(f"true LIMIT {_FEW_LABELS}")}
        return self._bearers

    def expect(self, names: Collection[str]) -> None:
        """Prefetch the labels of `names`, in three queries instead of two for each name."""
        if names and self._must_search():
            self._search_names(names)
            texts = set(filter(None, map(self.telling, names)))
            self._search_texts(texts)
            self._search_names({name for text in texts for name in self._bearers[text]})

    def _search_names(self, names: Collection[str]) -> None:
        found: dict[str, list[tuple[int, str]]] = {n: [] for n in names if n not in self._ranked}
        for name, rank, text in self._rows_with("subject", found):
            found[name].append((rank, text))
        self._ranked |= found

    def _search_texts(self, texts: Collection[str]) -> None:
        found: dict[str, set[str]] = {text: set() for text in texts if text not in self._bearers}
        # The table holds N-Triples literals, so match the escaped text up to its first quote.
        starts = {json.dumps(text, ensure_ascii=False).split('"')[1] for text in found}
        for name, _, text in self._rows_with("split_part(object, '\"', 2)", starts):
            found.get(text, set()).add(name)
        self._bearers |= found

    def _rows_with(self, column: str, values: Collection[str]) -> Iterable[tuple[str, int, str]]:
        if len(values) == 1:
            return self._rows(f"{column} = $1", *values)
        listed = database.rows_in("$1", "value VARCHAR")
        return self._rows(f"{column} IN ({listed})", "\n".join(values)) if values else ()

    def _must_search(self) -> bool:
        """Tell whether a lookup needs a query. Load all labels once that is the cheaper way."""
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
        # A result that is shown after its time ran out still needs its labels.
        with clock.overtime():
            rows = database.query(f"FROM ({self._select}) WHERE {condition}", parameters)
        first_choice = expression_key(_LABEL)
        for name, predicate, literal in rows:
            text, suffix = text_and_suffix(literal)
            foreign = suffix.startswith("@") and suffix.lower().partition("-")[0] != "@en"
            if text.strip():
                yield name, _SECOND_CHOICE * (predicate != first_choice) + _FOREIGN * foreign, text


def letters_of(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
