"""From blank nodes to the class expressions, data ranges, inverses and rules that they spell."""

import re

from dllite_asp import limits
from dllite_asp.formats.kinds import Kind, Kinds
from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import OPAQUE, tree
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import NOTHING, THING, TYPE, is_standard_datatype, owl, rdfs, swrl

_CARDINALITIES = {
    predicate: head for head, pair in mapping.CARDINALITIES.items() for predicate in pair
}


class Expressions:
    def __init__(self, index: Index, kinds: Kinds, file: str) -> None:
        self._index = index
        self._kinds = kinds
        self._file = file
        self._open: list[str] = []
        self._budget = limits.EXPRESSION_GROWTH * sum(map(len, index.by_subject.values()))

    def is_data(self, term: Tree | str) -> bool:
        """Whether `term` is an attribute, a data range or a literal."""
        if isinstance(term, Tree):
            return mapping.is_data(term.head)
        if term == owl("topDataProperty") or term == owl("bottomDataProperty"):
            return True
        return self._kinds.properties.get(term) is Kind.ATTRIBUTE or self.is_datatype(term)

    def is_datatype(self, term: str) -> bool:
        return is_literal(term) or is_standard_datatype(term) or term in self._kinds.datatypes

    def of(self, node: str) -> Tree | str:
        return self.defining(node) if is_blank(node) else node

    def defining(self, node: str) -> Tree | str:
        """The expression that the triples about `node` spell."""
        if node in self._open:
            return tree(OPAQUE, node)
        self._budget -= 1
        if len(self._open) >= limits.NESTING:
            raise limits.too_deep(self._file)
        if self._budget < -limits.SMALL:
            raise limits.exceeded("shared blank nodes expand too far", self._file)
        self._open.append(node)
        try:
            return self._parsed(node) or tree(OPAQUE, node)
        finally:
            self._open.pop()

    def _parsed(self, node: str) -> Tree | str | None:
        inverse = (owl("inverseOf"),) if is_blank(node) else ()
        pairs = [
            (p, o) for _, p, o in self._index.about(node) if p in mapping.BUILDING or p in inverse
        ]
        said = dict(pairs)
        if len(said) != len(pairs):
            return None
        if restricted := said.pop(owl("onProperty"), None):
            return self._restriction(self.of(restricted), said)
        if said.keys() == {owl("onDatatype"), owl("withRestrictions")}:
            return self._facets(said[owl("onDatatype")], said[owl("withRestrictions")])
        if len(pairs) != 1:
            return None
        predicate, value = pairs[0]
        if predicate in inverse:
            return tree("ObjectInverseOf", self.of(value))
        if predicate in mapping.COMPLEMENTS:
            return tree(mapping.COMPLEMENTS[predicate], self.of(value))
        if predicate not in mapping.CONNECTIVES or (cells := self._index.cells(value)) is None:
            return None
        items = list(map(self.of, cells.values()))
        # Mapping to RDF, table 15: OWL 1 allows these lists to be short.
        if len(items) == 1 and predicate != owl("oneOf"):
            return items[0]
        if not items and rdfs("Datatype") not in self._index.types(node):
            return THING if predicate == owl("intersectionOf") else NOTHING
        data = (node, TYPE, rdfs("Datatype")) in self._index.about(node) or all(
            isinstance(item, str) and self.is_datatype(item) for item in items
        )
        return tree(mapping.CONNECTIVES[predicate], *items, data=data) if items else None

    def _restriction(self, role: Tree | str, said: dict[str, str]) -> Tree | None:
        qualifiers = [
            self.of(said.pop(predicate)) for predicate in mapping.QUALIFIERS if predicate in said
        ]
        if len(said) != 1 or len(qualifiers) > 1:
            return None
        ((predicate, value),) = said.items()
        data = self.is_data(role)
        if predicate in _CARDINALITIES:
            number = re.match(r'"\s*\+?0*([0-9]+)\s*"', value)
            head = _CARDINALITIES[predicate]
            return tree(head, number[1], role, *qualifiers, data=data) if number else None
        if qualifiers:
            return None
        if predicate == owl("hasSelf"):
            return tree("ObjectHasSelf", role) if re.match('"(?:true|1)"', value) else None
        if predicate not in mapping.RESTRICTIONS:
            return None
        filler = value if predicate == owl("hasValue") else self.of(value)
        return tree(mapping.RESTRICTIONS[predicate], role, filler, data=data)

    def _facets(self, datatype: str, listed: str) -> Tree | None:
        facets = [self._index.about(node) for node in self._index.items(listed)]
        if not facets or any(len(triples) != 1 for triples in facets):
            return None
        terms = (term for (triple,) in facets for term in triple[1:])
        return tree("DatatypeRestriction", datatype, *terms)


def rule_at(node: str, index: Index, expressions: Expressions) -> Tree:
    """Gives a SWRL rule as a tree. One that is not well formed is known by its node alone."""

    def value(subject: str, slot: str) -> str:
        if (found := index.value(subject, slot)) is None:
            raise ValueError(slot)
        return found

    def items(subject: str, slot: str) -> list[str]:
        if (cells := index.cells(value(subject, slot))) is None:
            raise ValueError(slot)
        return list(cells.values())

    def atom(at: str) -> Tree:
        (head,) = (head for head, (kind, _) in mapping.ATOMS.items() if kind in index.types(at))
        slot = mapping.ATOMS[head][1]
        terms = index.values(at, *mapping.ARGUMENTS)
        terms = items(at, swrl("arguments")) if head == "BuiltInAtom" else terms
        variables = (
            tree("Variable", t) if swrl("Variable") in index.types(t) else t for t in terms
        )
        return tree(head, *([expressions.of(value(at, slot))] if slot else []), *variables)

    try:
        sides = [tree(s, *map(atom, items(node, swrl(s.lower())))) for s in ("Body", "Head")]
    except ValueError:
        return tree("Rule", node)
    return tree("DLSafeRule", *sides)
