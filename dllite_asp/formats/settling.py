"""Settles names and kinds across all inputs, so that a name means the same in each."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from dllite_asp.errors import Routine, Topic
from dllite_asp.formats.contents import with_contents
from dllite_asp.formats.dl.layout import DlLayout
from dllite_asp.formats.dl.writer import local_labels
from dllite_asp.formats.kinds import Evidence, Ground, Kind, Kinds, claim_entities
from dllite_asp.formats.labelling import adopt_labels, resolve_quotes, tell_labels_from_strings
from dllite_asp.formats.mappings.foreign import vet_rows
from dllite_asp.formats.mappings.judging import guessed_entities, judged, knowledge_in, warnings_of
from dllite_asp.formats.names import individuals_named, listed, meanings_of_bare_names
from dllite_asp.formats.new_names import NewNames
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.owl import evidence as owl_evidence
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.sources import Source, Text
from dllite_asp.formats.spreadsheets.values import Values, match_headers
from dllite_asp.formats.together import Together
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.blank_nodes import SHARED, BlankNode, BlankNodes, label_for
from dllite_asp.model.expressions import Domain, entities_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import local_name


class Settled(Together):
    def __init__(
        self,
        opened: Mapping[Source, Opened],
        context: KnowledgeBase,
        base: Collection[Source] = (),
        protected: Collection[Source] = (),
    ) -> None:
        super().__init__(opened, context, base, protected)
        for graph in self.graphs.values():
            graph.label_blank_nodes()

        self._evidence = Evidence()
        claim_entities(self._evidence, context.entities - guessed_entities(context))
        if any(type(entity) is Domain for entity in context.entities):
            defining = (
                s for s in context.document.statements if s.tree.head == "DatatypeDefinition"
            )
            owl_evidence.testify(Index(t for s in defining for t in s.triples), self._evidence)
        for graph in self.graphs.values():
            graph.testify(self._evidence)
        tables = {source: each.sheet for source, each in opened.items() if each.sheet}
        beside_tables = self.entities_of(opened.keys() - tables) if tables else set()
        for sheet in tables.values():
            vet_rows(sheet.first_rows, beside_tables, sheet.label)
        self._told, self._found_individuals = set[str](), set[str]()
        if self.texts and (len(opened) > 1 or context.entities):
            adopt_labels(self, self._settle_bare_entities(), individual=False)
            adopt_labels(self, self._settle_bare_individuals(), individual=True)
        resolve_quotes(self, individual=False)
        tell_labels_from_strings(self, self._evidence)
        resolve_quotes(self, individual=True)
        sheets = [text for source, text in self.texts.items() if opened[source].sheet]
        for text in self.texts.values():
            if text not in sheets:
                text.testify(self._evidence)
        if sheets:
            match_headers(
                sheets, Kinds(self._evidence).properties, self.notation, self.by_label().labels
            )
        for text in sheets:
            text.testify(self._evidence)
        if self.mappings:
            self._settle_mappings()
        self._kinds = Kinds(self._evidence)

    def _settle_bare_entities(self) -> list[set[str]]:
        """Gives the names that each input spells out."""
        bare, exact = [set[str]()], [{entity.name for entity in self.context.entities}]
        for source in self.opened:
            text, graph = self.texts.get(source), self.graphs.get(source)
            fixed = self._fixed_names(source)
            bare.append(text.entities.bare - fixed if text else set())
            named = (each.names for each in (graph, self.mappings.get(source)) if each)
            exact.append(fixed.union(text.entities.exact if text else (), *named))
        meanings = meanings_of_bare_names(bare, exact)
        for text in self.texts.values():
            text.adopt(text.entities, meanings, self.notation)
        return exact

    def _fixed_names(self, source: Source) -> set[str]:
        """The bare names of a store that its table uses, or that it tells apart from an IRI."""
        if source not in self.stores:
            return set()
        names, predicates = self.texts[source].entities, self.stores[source].facts.predicates
        in_facts = {entity.name for predicate in predicates for entity in entities_of(predicate)}
        return names.bare & in_facts.union(map(local_name, names.exact))

    def _settle_bare_individuals(self) -> list[set[str]]:
        """Gives the individuals of each input that a bare name could mean."""
        wanted = set().union(*(text.individuals.bare for text in self.texts.values()))
        if not wanted:
            return []
        bare, exact = [set[str]()], [individuals_named(wanted, self.context.facts)]
        for source in self.opened:
            text = self.texts.get(source)
            bare.append(text.individuals.bare if text else set())
            if source in self.stores:
                exact.append(individuals_named(wanted, self.stores[source].facts))
            elif text:
                exact.append(text.individuals.exact)
            else:
                graph = self.graphs.get(source)
                exact.append(graph.individuals(wanted) if graph else set())
        meanings = meanings_of_bare_names(bare, exact)
        for text in self.texts.values():
            text.adopt(text.individuals, meanings, self.notation)
        for owner, names in zip([None, *self.opened], exact, strict=True):
            if owner in self.stores or owner not in self.texts:
                self._found_individuals |= names
        return exact

    def _settle_mappings(self) -> None:
        """Gives the cells their axioms. The kinds that had to be guessed join the evidence."""
        kinds = Kinds(self._evidence)
        names = set[str]().union(*(each.names for each in self.mappings.values()))
        # A name in a `.dl` file is a concept unless something says otherwise.
        files = (text for source, text in self.texts.items() if not isinstance(source, Text))
        plain = {name for text in files for name in text.entities.meanings.values()}
        concepts = kinds.concepts | (plain - kinds.properties.keys())
        known: dict[str, list[Kind]] = {name: [Kind.CONCEPT] for name in names & concepts}
        for name in names & kinds.properties.keys():
            known.setdefault(name, []).append(kinds.properties[name])
        known |= {name: [] for name in self._individuals_among(names - known.keys(), kinds)}
        self.mappings = dict(zip(self.mappings, judged(self.mappings.values(), known), strict=True))
        for source, mappings in self.mappings.items():
            alone = not (concepts or kinds.properties)
            self.opened[source].warnings += warnings_of(mappings, self.notation, alone=alone)
            mapped = knowledge_in(mappings, self.notation).entities
            claim_entities(self._evidence, (e for e in mapped if e.name in mappings.guessed))

    def _individuals_among(self, names: set[str], kinds: Kinds) -> set[str]:
        found = self.individuals_around(names)
        found.update(*(text.individuals.meanings.values() for text in self.texts.values()))
        for graph in self.graphs.values() if names else ():
            found |= graph.individuals_among(names, kinds)
        return found & names

    def build_all(self) -> dict[Source, KnowledgeBase]:
        """Spreadsheets come last, since the axioms of the others tell what their cells hold."""
        sheets = {source: each.sheet for source, each in self.opened.items() if each.sheet}
        built = {source: self.build(source) for source in self.opened if source not in sheets}
        if not sheets:
            return built
        bases = [self.context, *built.values()]
        bases += (self.build(source) for source, each in sheets.items() if each.has_ranges)
        values = Values((axiom for kb in bases for axiom in kb.axioms), self._kinds)
        for source, sheet in sheets.items():
            if graph := sheet.graph(values):
                graph.label_blank_nodes()
                graph.testify(Evidence())
                self.graphs[source] = graph
            else:
                self.texts[source].read_cells(partial(values.token, file=sheet.label))
            built[source] = self.build(source)
        return {source: built[source] for source in self.opened}

    def build(self, source: Source) -> KnowledgeBase:
        if source in self.mappings:
            return knowledge_in(self.mappings[source], self.notation)
        opened, text, graph = (
            self.opened[source],
            self.texts.get(source),
            self.graphs.get(source),
        )
        kb = graph.build(self._kinds) if graph else KnowledgeBase()
        layout = opened.layout(kb) if opened.layout else None
        lines: list[tuple[Assertion, ...]] = []
        if text:
            # A text declares in its own way, so OWL output has to declare all of its names.
            kb = text.build(self._kinds) | replace(
                kb, document=replace(kb.document, from_owl=frozenset())
            )
            if opened.stored:
                kb = opened.stored.around(kb, text.by_line())
            elif text.lines:
                lines = text.by_line()
                if text.stands_alone and not (graph or isinstance(source, Text)):
                    layout = DlLayout(text.lines, lines, kb, text.newline)
        if opened.file:
            opened.file.layout = opened.sheet.layout(kb, text) if opened.sheet else layout
        ontologies = frozenset(opened.ontology_iris())
        kb = replace(kb, document=replace(kb.document, layout=layout, ontologies=ontologies))
        if not isinstance(source, Text) or any(len(line) > 1 for line in lines):
            kb = with_contents(kb, lines)
        return kb.owning(self._blank_nodes(source))

    def _blank_nodes(self, source: Source) -> BlankNodes:
        text, graph = self.texts.get(source), self.graphs.get(source)
        stored = self.stores.get(source)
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

    def kind_warnings(self, kb: KnowledgeBase) -> Iterator[str]:
        evidence, kinds = self._evidence, self._kinds
        if not self.graphs:
            return
        declared = [
            evidence.names(kind, up_to=Ground.DL_DECLARATION)
            for kind in (Kind.ROLE, Kind.ATTRIBUTE, Kind.ANNOTATION)
        ]
        names = {entity.name for entity in kb.document.from_owl}
        punned = names & kinds.concepts & kinds.properties.keys()
        text = "Used both as a concept and as a property, and kept apart"
        yield from self._routine(text, Topic.PUNNED, punned)
        for kind in (Kind.ROLE, Kind.ATTRIBUTE):
            own = {name for name in names if kinds.properties.get(name) is kind}
            torn = {name for name in own if sum(name in each for each in declared) > 1}
            text = f"Declared as two kinds of property, and read as {kind}s"
            yield from self._routine(text, Topic.GUESSED, torn)
            guessed = {name for name in own.difference(*declared) if not kinds.rests_on_data(name)}
            text = f"Not declared as object or data properties, and read as {kind}s"
            yield from self._routine(text, Topic.GUESSED, guessed)

    def name_warnings(self, group: Sequence[Source]) -> Iterator[str]:
        for source in filter(self.texts.__contains__, group):
            yield from self.texts[source].warnings
        yield from NewNames(self, self._told, self._found_individuals).warnings(group)

    def _routine(self, text: str, topic: Topic, names: Collection[str]) -> Iterator[str]:
        if shown := list(map(self.notation.term, sorted(names))):
            yield Routine(f"{text}: {listed(shown)}.", topic, len(shown))
