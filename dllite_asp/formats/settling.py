"""Settles names and kinds across all inputs, so that a name means the same in each."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from dllite_asp.errors import Routine, Topic
from dllite_asp.formats.dl.layout import DlLayout
from dllite_asp.formats.dl.local import local_labels
from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.kinds import Evidence, Ground, Kind, Kinds, claim_entities
from dllite_asp.formats.labelling import adopt_labels, resolve_quotes, tell_labels_from_strings
from dllite_asp.formats.mapped_names import settle_mappings
from dllite_asp.formats.mappings.judging import guessed_entities, knowledge_in
from dllite_asp.formats.names import (
    individuals_named,
    listed,
    meanings_of_bare_names,
    namespaces_by_prefix,
)
from dllite_asp.formats.new_names import NewNames
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.owl import evidence as owl_evidence
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.sources import Source, Text
from dllite_asp.formats.spreadsheets.headers import match_headers
from dllite_asp.formats.spreadsheets.values import Values
from dllite_asp.formats.together import Together
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.blank_nodes import SHARED, BlankNode, BlankNodes, label_for
from dllite_asp.model.document import declared_prefixes
from dllite_asp.model.expressions import Domain, entities_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation, local_name


class Settled:
    """`base` are the inputs that make up the old knowledge base, unless that is the `context`."""

    def __init__(
        self, opened: Mapping[Source, Opened], context: KnowledgeBase, base: Collection[Source] = ()
    ) -> None:
        self._sources = opened
        self._context = context
        self._stores = {source: each.stored for source, each in opened.items() if each.stored}
        self._graphs = {source: each.graph for source, each in opened.items() if each.graph}
        scripts = {source: each.script for source, each in opened.items() if each.script}
        self._mappings = {source: each.mappings for source, each in opened.items() if each.mappings}
        spelt = (scripts, self._graphs, self._mappings)
        declared = [each.prefixes for inputs in spelt for each in inputs.values()]
        known = context.document.prefixes
        namespaces = namespaces_by_prefix([known])
        namespaces |= namespaces_by_prefix([declared_prefixes(known), *declared])
        self._notation = Notation(
            {prefix: min(options) for prefix, options in namespaces.items() if len(options) == 1}
        )
        self._texts = {source: DlInput(script, namespaces) for source, script in scripts.items()}
        for source, text in self._texts.items():
            stored = self._stores.get(source)
            bulk = (stored.plain, stored.concepts) if stored and stored.plain else ((), ())
            if (triples := text.triples()) or bulk[0]:
                from dllite_asp.formats.rdf.reader import RdfInput

                self._graphs[source] = RdfInput.of_triples(
                    triples, text.label, text.prefixes, *bulk
                )

        for graph in self._graphs.values():
            graph.label_blank_nodes()

        self._evidence = Evidence()
        claim_entities(self._evidence, context.entities - guessed_entities(context))
        if any(type(entity) is Domain for entity in context.entities):
            defining = (
                s for s in context.document.statements if s.tree.head == "DatatypeDefinition"
            )
            owl_evidence.testify(Index(t for s in defining for t in s.triples), self._evidence)
        for source, graph in self._graphs.items():
            ontology = opened[source].ontology
            graph.testify(self._evidence, ontology.evidence() if ontology else Evidence())
        inputs = Together(opened, self._texts, self._graphs, context, base, self._notation)
        self._new_names = NewNames(inputs)
        if self._texts and (len(opened) > 1 or context.entities):
            adopt_labels(inputs, self._settle_bare_entities(), individual=False)
            adopt_labels(inputs, self._settle_bare_individuals(), individual=True)
        resolve_quotes(inputs, individual=False)
        tell_labels_from_strings(inputs, self._evidence)
        resolve_quotes(inputs, individual=True)
        sheets = [text for source, text in self._texts.items() if opened[source].sheet]
        for text in self._texts.values():
            if text not in sheets:
                text.testify(self._evidence)
        if sheets:
            match_headers(sheets, Kinds(self._evidence).properties, self._notation)
        for text in sheets:
            text.testify(self._evidence)
        if self._mappings:
            self._mappings = settle_mappings(inputs, self._evidence)
        self._kinds = Kinds(self._evidence)

    def _settle_bare_entities(self) -> list[set[str]]:
        """Gives the names that each input spells out."""
        bare, exact = [set[str]()], [{entity.name for entity in self._context.entities}]
        for source in self._sources:
            text, graph = self._texts.get(source), self._graphs.get(source)
            fixed = self._fixed_names(source)
            bare.append(text.entities.bare - fixed if text else set())
            named = (each.names for each in (graph, self._mappings.get(source)) if each)
            exact.append(fixed.union(text.entities.exact if text else (), *named))
        meanings = meanings_of_bare_names(bare, exact)
        for text in self._texts.values():
            text.adopt(text.entities, meanings, self._notation)
        return exact

    def _fixed_names(self, source: Source) -> set[str]:
        """The bare names of a store that its table uses, or that it tells apart from an IRI."""
        if source not in self._stores:
            return set()
        names, predicates = self._texts[source].entities, self._stores[source].facts.predicates
        in_facts = {entity.name for predicate in predicates for entity in entities_of(predicate)}
        return names.bare & in_facts.union(map(local_name, names.exact))

    def _settle_bare_individuals(self) -> list[set[str]]:
        """Gives the individuals of each input that a bare name could mean."""
        wanted = set().union(*(text.individuals.bare for text in self._texts.values()))
        if not wanted:
            return []
        bare, exact = [set[str]()], [individuals_named(wanted, self._context.facts)]
        for source in self._sources:
            text = self._texts.get(source)
            bare.append(text.individuals.bare if text else set())
            if source in self._stores:
                exact.append(individuals_named(wanted, self._stores[source].facts))
            elif source in self._mappings:
                exact.append(set())
            else:
                exact.append(
                    text.individuals.exact if text else self._graphs[source].individuals(wanted)
                )
        meanings = meanings_of_bare_names(bare, exact)
        for text in self._texts.values():
            text.adopt(text.individuals, meanings, self._notation)
        for owner, names in zip([None, *self._sources], exact, strict=True):
            if owner in self._stores or owner not in self._texts:
                self._new_names.found_individuals |= names
        return exact

    def build_all(self) -> dict[Source, KnowledgeBase]:
        """Spreadsheets come last, since the axioms of the others tell what their cells hold."""
        sheets = {source: each.sheet for source, each in self._sources.items() if each.sheet}
        built = {source: self.build(source) for source in self._sources if source not in sheets}
        if not sheets:
            return built
        bases = [self._context, *built.values()]
        bases += (self.build(source) for source, each in sheets.items() if each.has_ranges)
        values = Values((axiom for kb in bases for axiom in kb.axioms), self._kinds)
        for source, sheet in sheets.items():
            if graph := sheet.graph(values):
                graph.label_blank_nodes()
                graph.testify(Evidence(), Evidence())
                self._graphs[source] = graph
            else:
                self._texts[source].read_cells(partial(values.token, file=sheet.label))
            built[source] = self.build(source)
        return {source: built[source] for source in self._sources}

    def build(self, source: Source) -> KnowledgeBase:
        if source in self._mappings:
            return knowledge_in(self._mappings[source], self._notation)
        opened, text, graph = (
            self._sources[source],
            self._texts.get(source),
            self._graphs.get(source),
        )
        kb = graph.build(self._kinds) if graph else KnowledgeBase()
        layout = opened.layout(kb) if opened.layout else None
        if text:
            # A text declares in its own way, so OWL output has to declare all of its names.
            kb = text.build(self._kinds) | replace(
                kb, document=replace(kb.document, from_owl=frozenset())
            )
            if opened.stored:
                kb = opened.stored.around(kb, text.by_line())
            elif text.lines and text.stands_alone and not (graph or isinstance(source, Text)):
                layout = DlLayout(text.lines, text.by_line(), kb, text.newline)
        ontologies = frozenset(opened.ontology_iris())
        kb = replace(kb, document=replace(kb.document, layout=layout, ontologies=ontologies))
        return kb.owning(self._blank_nodes(source))

    def _blank_nodes(self, source: Source) -> BlankNodes:
        text, graph = self._texts.get(source), self._graphs.get(source)
        stored = self._stores.get(source)
        labels = (
            (text.soft_constants if text else set())
            | (graph.blank_individuals if graph else set())
            | (stored.facts.soft_constants() if stored else set())
        )
        if not labels:
            return {}
        local = local_labels(text.lines) if text and not stored else labels
        # A file that has changed since it was last read is another input.
        content = (
            stored.state if stored else text.lines if text else graph and sorted(graph.triples)
        )
        place = source.label if isinstance(source, Text) else source.resolve()
        scope = f"{place} {label_for(content)}"
        return {label: BlankNode(scope if label in local else SHARED, label) for label in labels}

    def with_lines(self, source: Source) -> Iterator[tuple[int, Assertion]]:
        """After `build`: what a text asserts, and where."""
        return self._texts[source].with_lines()

    def kind_warnings(self, kb: KnowledgeBase) -> Iterator[str]:
        evidence, kinds = self._evidence, self._kinds
        if not self._graphs:
            return
        declared = [
            evidence.names(kind, up_to=Ground.DL_DECLARATION)
            for kind in (Kind.ROLE, Kind.ATTRIBUTE, Kind.ANNOTATION)
        ]
        names = {entity.name for entity in kb.document.from_owl}
        if punned := names & kinds.concepts & kinds.properties.keys():
            yield Routine(
                f"Used both as a concept and as a property, and kept apart: {self._list(punned)}.",
                Topic.PUNNED,
                len(punned),
            )
        for kind in (Kind.ROLE, Kind.ATTRIBUTE):
            own = {name for name in names if kinds.properties.get(name) is kind}
            if torn := {name for name in own if sum(name in each for each in declared) > 1}:
                yield Routine(
                    f"Declared as two kinds of property, and read as {kind}s: {self._list(torn)}.",
                    Topic.GUESSED,
                    len(torn),
                )
            undeclared = own.difference(*declared)
            if guessed := {name for name in undeclared if not kinds.rests_on_data(name)}:
                yield Routine(
                    f"Not declared as object or data properties, and read as {kind}s: "
                    f"{self._list(guessed)}.",
                    Topic.GUESSED,
                    len(guessed),
                )

    def name_warnings(self, group: Sequence[Source]) -> Iterator[str]:
        for source in filter(self._texts.__contains__, group):
            yield from self._texts[source].warnings
        yield from self._new_names.warnings(group)

    def _list(self, names: Collection[str]) -> str:
        return listed(list(map(self._notation.term, sorted(names))))
