"""From triples to the OWL axioms that they spell. Every triple ends up somewhere."""

from collections import defaultdict
from collections.abc import Iterator

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.kinds import Kinds
from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.expressions import Expressions, rule_at
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import OPAQUE, tree
from dllite_asp.model.document import Statement, Triple
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import (
    BOTTOM_PROPERTIES,
    NOTHING,
    RULE,
    TOP_PROPERTIES,
    TYPE,
    is_reserved,
    owl,
)

_EXTREMES = (*TOP_PROPERTIES, *BOTTOM_PROPERTIES)


def reifiers_in(index: Index) -> dict[Triple, list[str]]:
    """For each annotated triple, the nodes that annotate it."""
    reifiers = defaultdict(list)
    for node, triples in index.by_subject.items():
        if any(predicate == mapping.REIFIED[0] for _, predicate, _ in triples):
            subject, predicate, other = (index.value(node, slot) for slot in mapping.REIFIED)
            if subject and predicate and other:
                reifiers[subject, predicate, other].append(node)
    return reifiers


class AxiomFinder:
    """Its statements have no parts yet."""

    def __init__(self, index: Index, kinds: Kinds, file: str) -> None:
        self._index = index
        self._kinds = kinds
        self._expressions = Expressions(index, kinds, file)
        self._reifiers = reifiers_in(index)
        self._annotating = {node for nodes in self._reifiers.values() for node in nodes}
        self._about_nodes: dict[str, list[str]] = defaultdict(list)
        # Some writers give an annotation its own copy of a blank expression.
        self._copies: dict[Tree, list[str]] = defaultdict(list)
        for triple, nodes in self._reifiers.items():
            self._about_nodes[triple[0]] += nodes
            if triple not in index.about(triple[0]) and (axiom := self._axiom(*triple)):
                self._copies[axiom] += nodes

    def statements(self) -> Iterator[Statement]:
        index = self._index
        for subject, triples in on_the_clock(index.by_subject.items()):
            if subject in self._annotating:
                continue
            if axiom := self._group(subject):
                yield self._statement(axiom, triples, [subject], annotating=[subject])
                continue
            if not is_blank(subject):
                yield from self._definitions(subject)
            elif len(triples) > 1:
                yield from self._inverses(subject)
            for triple in triples:
                if axiom := self._axiom(*triple):
                    nodes = self._reifiers.get(triple, []) + self._copies.pop(axiom, [])
                    yield self._statement(axiom, [triple], [triple[0], triple[2]], nodes)

    def unstated(self) -> Iterator[Statement]:
        """After `statements`: the axioms that are annotated, but that no triple states."""
        for axiom, nodes in self._copies.items():
            subject, predicate, other = (
                self._index.values(nodes[0], s)[0] for s in mapping.REIFIED
            )
            yield self._statement(axiom, [(subject, predicate, other)], [subject, other], nodes)

    def _statement(
        self, axiom: Tree, own: list[Triple], ends: list[str], annotating: list[str]
    ) -> Statement:
        triples, nodes = {*own, *self._spelling(*ends)}, list(annotating)
        while nodes:
            node = nodes.pop()
            about = [triple for triple in self._index.about(node) if triple not in triples]
            triples.update(about, self._spelling(*(other for _, _, other in about)))
            nodes += (n for n in self._about_nodes.get(node, ()) if about or node in annotating)
        stating = own[0] if len(own) == 1 else None
        return Statement(axiom, (), frozenset(triples), tuple(annotating), stating)

    def _spelling(self, *nodes: str) -> list[Triple]:
        """The triples that build the blank ones of `nodes`, and none that is an axiom itself."""
        return self._index.beneath(*nodes, about=self._building)

    def _building(self, node: str) -> list[Triple]:
        if node in self._annotating or self._index.is_individual(node):
            return []
        return [triple for triple in self._index.about(node) if not _may_be_axiom(*triple)]

    def _group(self, node: str) -> Tree | None:
        """An axiom that has a node of its own."""
        index, expressions = self._index, self._expressions
        for kind in index.types(node):
            if kind == RULE:
                return rule_at(node, index, expressions)
            if kind in mapping.GROUPS:
                lists = index.values(node, *mapping.MEMBERS)
                if len(lists) != 1 or not (items := index.items(lists[0])):
                    return tree(OPAQUE, node)
                if kind == owl("AllDifferent"):
                    return tree(mapping.GROUPS[kind], *items)
                members = list(map(expressions.of, items))
                return tree(mapping.GROUPS[kind], *members, data=expressions.is_data(members[0]))
            if kind == mapping.NEGATIVE:
                role = index.value(node, owl("assertionProperty"))
                source = index.value(node, owl("sourceIndividual"))
                targets = index.values(node, *mapping.TARGETS)
                if not (role and source and len(targets) == 1):
                    return tree(OPAQUE, node)
                arguments = expressions.of(role), source, targets[0]
                return tree("Negative*PropertyAssertion", *arguments, data=is_literal(targets[0]))
        return None

    def _definitions(self, name: str) -> Iterator[Statement]:
        """OWL 1 lets a named class be an intersection, say, without `owl:equivalentClass`."""
        own = [triple for triple in self._index.about(name) if triple[1] in mapping.BUILDING]
        if own:
            definition = self._expressions.defining(name)
            head = (
                "DatatypeDefinition" if self._expressions.is_datatype(name) else "EquivalentClasses"
            )
            opaque = tree(OPAQUE, name)
            axiom = opaque if definition == opaque else tree(head, name, definition)
            yield self._statement(axiom, own, [other for _, _, other in own], [])

    def _inverses(self, node: str) -> Iterator[Statement]:
        """A node that is the inverse of two: one triple says what it is, and one is an axiom."""
        own = [triple for triple in self._index.about(node) if triple[1] == owl("inverseOf")]
        own.sort(key=lambda triple: is_blank(triple[2]))
        if len(own) == 2 and self._index.uses[node] == len(self._about_nodes.get(node, ())):
            first, second = (self._expressions.of(triple[2]) for triple in own)
            axiom = tree("InverseObjectProperties", tree("ObjectInverseOf", first), second)
            yield self._statement(axiom, own[1:], [node], self._about_nodes.get(node, []))

    def _axiom(self, subject: str, predicate: str, other: str) -> Tree | None:
        if not (_may_be_axiom(subject, predicate, other) or self._is_fact(subject, predicate)):
            return None
        expressions = self._expressions
        if not is_reserved(predicate) or predicate in _EXTREMES:
            return tree("*PropertyAssertion", predicate, subject, other, data=is_literal(other))
        if predicate == TYPE:
            return self._typing(subject, other)
        head = mapping.BINARY.get(predicate, "")
        if "Individual" in head:
            return tree(head, subject, other)
        first = expressions.of(subject)
        if head:
            second = expressions.of(other)
            if "Propert" in head and self._kinds.annotates(subject):
                return None
            if head == "EquivalentClasses" and expressions.is_datatype(subject):
                return tree("DatatypeDefinition", first, second)
            return tree(head, first, second, data=expressions.is_data(first))
        items = list(map(expressions.of, self._index.items(other)))
        if not items:
            return tree(OPAQUE, subject, predicate, other)
        if predicate == owl("disjointUnionOf"):
            return tree("DisjointUnion" if items[1:] else "EquivalentClasses", first, *items)
        if predicate == owl("propertyChainAxiom"):
            chain = tree("ObjectPropertyChain", *items) if items[1:] else items[0]
            return tree("SubObjectPropertyOf", chain, first)
        roles = tree("", *(item for item in items if not expressions.is_data(item)))
        return tree("HasKey", first, roles, tree("", *filter(expressions.is_data, items)))

    def _typing(self, subject: str, kind: str) -> Tree | None:
        if kind in mapping.CHARACTERISTICS:
            role = self._expressions.of(subject)
            return tree(mapping.CHARACTERISTICS[kind], role, data=self._expressions.is_data(role))
        if is_reserved(kind) and kind != NOTHING:
            return None
        return tree("ClassAssertion", self._expressions.of(kind), subject)

    def _is_fact(self, subject: str, predicate: str) -> bool:
        if not (predicate == TYPE or predicate in _EXTREMES or self._kinds.property(predicate)):
            return False
        return not is_blank(subject) or self._index.is_individual(subject)


_WITH_LISTS = tuple(map(owl, ("disjointUnionOf", "propertyChainAxiom", "hasKey")))


def _may_be_axiom(subject: str, predicate: str, other: str) -> bool:
    if predicate == owl("inverseOf"):
        return not is_blank(subject)
    if predicate == TYPE:
        return other in mapping.CHARACTERISTICS
    return predicate in mapping.BINARY or predicate in _WITH_LISTS
