"""Inputs that are read together, before they are built: which names and labels each has."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

from dllite_asp.formats.by_label import ByLabel
from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.names import idspace, namespaces_by_prefix
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.sources import Source
from dllite_asp.model.database import Relation
from dllite_asp.model.document import declared_prefixes
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels, label_tables
from dllite_asp.model.notation import Notation

if TYPE_CHECKING:
    from dllite_asp.formats.rdf.reader import RdfInput
    from dllite_asp.formats.store import Stored


class Together:
    """`base` are the inputs that make up the old knowledge base, unless that is the `context`."""

    def __init__(
        self,
        opened: Mapping[Source, Opened],
        context: KnowledgeBase,
        base: Collection[Source],
        protected: Collection[Source],
    ) -> None:
        self.opened, self.context, self.base, self.protected = opened, context, base, protected
        self.stores = {source: each.stored for source, each in opened.items() if each.stored}
        self.graphs = {source: each.graph for source, each in opened.items() if each.graph}
        self.mappings = {source: each.mappings for source, each in opened.items() if each.mappings}
        scripts = {source: each.script for source, each in opened.items() if each.script}
        spelt = (scripts, self.graphs, self.mappings)
        declared = [each.prefixes for inputs in spelt for each in inputs.values()]
        known = context.document.prefixes
        namespaces = namespaces_by_prefix([known])
        namespaces |= namespaces_by_prefix([declared_prefixes(known), *declared])
        self.notation = Notation(
            {prefix: min(options) for prefix, options in namespaces.items() if len(options) == 1}
        )
        # A method here would form a cycle, which keeps a store open until the collector runs.
        of_ids = cache(partial(_idspace, context, self.stores, self.graphs))
        self.texts = {source: DlInput(each, namespaces, of_ids) for source, each in scripts.items()}
        for source, text in self.texts.items():
            stored = self.stores.get(source)
            bulk = (stored.plain, stored.concepts) if stored and stored.plain else ((), ())
            if (triples := text.triples()) or bulk[0]:
                from dllite_asp.formats.rdf.reader import RdfInput

                self.graphs[source] = RdfInput.of_triples(triples, text.label, text.prefixes, *bulk)
        self._by_tables: dict[frozenset[Relation], ByLabel] = {}

    def entities_of(self, sources: Iterable[Source]) -> set[str]:
        """With those of the context."""
        names = {entity.name for entity in self.context.entities}
        for source in sources:
            parts = self.graphs.get(source), self.mappings.get(source)
            names.update(*(each.names for each in parts if each))
            if source in self.texts:
                names.update(self.texts[source].entities.meanings.values())
        return names

    def individuals_around(self, names: Collection[str]) -> set[str]:
        """Those in the facts on `names` that the context and the stores hold."""
        tables = self.context.facts, *(each.facts for each in self.stores.values())
        return set[str]().union(*(facts.around(names).individuals() for facts in tables))

    def label_tables(self, sources: Iterable[Source]) -> frozenset[Relation]:
        """With those of the context."""
        inputs = (each for s in sources for each in (self.graphs.get(s), self.stores.get(s)))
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


def _idspace(
    context: KnowledgeBase,
    stores: Mapping[Source, "Stored"],
    graphs: Mapping[Source, "RdfInput"],
    prefix: str,
) -> str | None:
    names = [entity.name for entity in context.entities]
    names += (name for each in stores.values() for name in each.concepts)
    names += (triple[0] for each in graphs.values() for triple in each.triples)
    labels = (table for each in stores.values() for table in each.labels())
    tables = *label_tables(context), *labels, *(each.table for each in graphs.values())
    return idspace(prefix, names, tables)
