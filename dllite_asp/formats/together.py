"""Inputs that are read together, before they are built: which names and labels each has."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from dllite_asp.formats.by_label import ByLabel
from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.sources import Source
from dllite_asp.model.database import Relation
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels, label_tables
from dllite_asp.model.notation import Notation

if TYPE_CHECKING:
    from dllite_asp.formats.rdf.reader import RdfInput


@dataclass
class Together:
    """`base` are the inputs that make up the old knowledge base, unless that is the `context`."""

    opened: Mapping[Source, Opened]
    texts: Mapping[Source, DlInput]
    graphs: Mapping[Source, RdfInput]
    context: KnowledgeBase
    base: Collection[Source]
    notation: Notation
    _by_tables: dict[frozenset[Relation], ByLabel] = field(default_factory=dict)

    def entities_of(self, sources: Iterable[Source]) -> set[str]:
        """With those of the context."""
        names = {entity.name for entity in self.context.entities}
        for source in sources:
            if source in self.graphs:
                names |= self.graphs[source].names
            if mappings := self.opened[source].mappings:
                names |= mappings.names
            if source in self.texts:
                names.update(self.texts[source].entities.meanings.values())
        return names

    def individuals_around(self, names: Collection[str]) -> set[str]:
        """Those in the facts on `names` that the context and the stores hold."""
        stored = (each.stored.facts for each in self.opened.values() if each.stored)
        tables = self.context.facts, *stored
        return set[str]().union(*(facts.around(names).individuals() for facts in tables))

    def label_tables(self, sources: Iterable[Source]) -> frozenset[Relation]:
        """With those of the context."""
        inputs = (each for s in sources for each in (self.graphs.get(s), self.opened[s].stored))
        tables = (each.labels() for each in inputs if each)
        return frozenset(label_tables(self.context)).union(*tables)

    def by_label(self, sources: Iterable[Source] | None = None) -> ByLabel:
        """For the labels of `sources`, or of all."""
        tables = self.label_tables(self.opened if sources is None else sources)
        if tables not in self._by_tables:
            schema = [self.context.document.triples, *(g.triples for g in self.graphs.values())]
            self._by_tables[tables] = ByLabel(Labels(tables), self._entities, schema, self.notation)
        return self._by_tables[tables]

    @cached_property
    def _entities(self) -> set[str]:
        return self.entities_of(self.opened)
