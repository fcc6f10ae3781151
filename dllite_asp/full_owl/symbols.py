"""Axioms as the reasoner gets them. A name becomes a symbol such as `:C7`, whose letter is its
sort, so that no text of a user but a literal reaches the reasoner.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache

from dllite_asp.formats.owl.trees import tree_of
from dllite_asp.formats.structural.functional import tree_text
from dllite_asp.formats.structural.grammar import ENTITY_HEADS, arguments_of, typed_leaves
from dllite_asp.model import datatypes
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_literal
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import (
    BOTTOM_PROPERTIES,
    LITERAL,
    NOTHING,
    THING,
    TOP_PROPERTIES,
    is_standard_datatype,
    xsd,
)

NAMESPACE = "urn:symbol:"
PROBE = f"{NAMESPACE}C"
_BUILT_IN = {THING, NOTHING, LITERAL, *TOP_PROPERTIES, *BOTTOM_PROPERTIES}
_WIDER = {xsd(f"unsigned{size}"): xsd("nonNegativeInteger") for size in ("Long", "Int", "Short")}
_WIDER |= dict.fromkeys(map(xsd, ("normalizedString", "token", "Name", "NCName")), xsd("string"))
"""Each datatype that rustdl lacks has a wider one, which overlaps with just the same others."""


class Symbols:
    def __init__(self) -> None:
        self._symbols: dict[tuple[str, str], str] = {}
        self.names: dict[str, str] = {}
        self.tree_of = cache(lambda assertion: self.tree(tree_of(assertion)))

    def of(self, name: str, sort: str) -> str:
        if (name, sort) not in self._symbols:
            symbol = self._symbols[name, sort] = f":{sort}{len(self._symbols)}"
            self.names[symbol] = name
        return self._symbols[name, sort]

    def tree(self, tree: Tree) -> Tree:
        if tree.head == "HasKey":
            concept, *keys = tree.arguments
            lists = (
                Tree("", tuple(self._term(each, sort) for each in listed.arguments))
                for listed, sort in zip(keys, "OD", strict=True)
                if isinstance(listed, Tree)
            )
            return Tree(tree.head, (self._term(concept, "C"), *lists))
        return Tree(tree.head, tuple(self._term(*each) for each in arguments_of(tree)))

    def with_names(self, message: str) -> str:
        """Put the user's names back into a message of the reasoner."""
        return re.sub(rf"<?{NAMESPACE}(\w+)>?", lambda m: self.names.get(f":{m[1]}", m[0]), message)

    def _term(self, term: Tree | str, sort: str) -> str | Tree:
        if isinstance(term, Tree):
            return self.tree(term)
        is_kept = sort in "NLF" or term in _BUILT_IN or (sort == "R" and is_standard_datatype(term))
        return term if is_kept else self.of(term, sort)


def signature_of(tree: Tree) -> frozenset[str]:
    return frozenset(leaf for leaf in tree.leaves() if leaf[0] == ":")


def with_wider_datatypes(trees: Sequence[Tree]) -> Sequence[Tree]:
    """Where datatypes are only ranges and fillers on the right, it only counts which overlap."""
    if not any(leaf in _WIDER for tree in trees for leaf in tree.leaves()):
        return trees
    for tree in trees:
        told = [leaf for leaf in tree.leaves() if is_literal(leaf) or datatypes.is_known(leaf)]
        if [leaf for leaf in told if leaf != LITERAL] not in ([], range_in(tree)):
            return trees
    return [_replaced(tree, _WIDER) for tree in trees]


def with_floats_for_dates(trees: Sequence[Tree]) -> Sequence[Tree]:
    """OWL 2 has no dates. While no value of either is named, floats can stand in for them."""
    date, stand_in = xsd("date"), xsd("float")
    used = {leaf for tree in trees for leaf in tree.leaves() if leaf.endswith((date, stand_in))}
    return [_replaced(tree, {date: stand_in}) for tree in trees] if used == {date} else trees


def range_in(tree: Tree) -> list[str]:
    """Return the datatype of an axiom that has it as a range, or as a filler on the right."""
    match tree.head, tree.arguments:
        case "DataPropertyRange", (_, str(datatype)):
            return [datatype]
        case "SubClassOf", (_, Tree("DataSomeValuesFrom" | "DataAllValuesFrom", (_, str(filler)))):
            return [filler]
    return []


def _replaced(tree: Tree, by: Mapping[str, str]) -> Tree:
    arguments = (_replaced(a, by) if isinstance(a, Tree) else by.get(a, a) for a in tree.arguments)
    return Tree(tree.head, tuple(arguments))


def text_for_rustdl(tree: Tree, number: int) -> str:
    """Spell an axiom in a form that rustdl takes, and is quick with."""
    match tree.head, tree.arguments:
        case "SubObjectPropertyOf", (Tree("ObjectPropertyChain", roles), sup):
            return _in_pairs(roles, sup, number)
        case "SubClassOf", (Tree("ObjectExactCardinality", (size, role, *_)) as sub, sup) if (
            size != "0"
        ):
            # Otherwise it has a choice to make at every node of a model.
            either = Tree("ObjectUnionOf", (Tree("ObjectComplementOf", (sub,)), sup))
            return standard_text(Tree("ObjectPropertyDomain", (role, either)))
    return standard_text(tree)


def _in_pairs(chain: Sequence[Tree | str], sup: Tree | str, number: int) -> str:
    """Cut a chain of more than two roles into pairs, by helper roles with this `number`."""
    start, *links = map(standard_text, chain)
    ends = [*(f":H{number}_{n}" for n in range(len(links) - 1)), standard_text(sup)]
    return " ".join(
        f"SubObjectPropertyOf(ObjectPropertyChain({first} {second}) {end})"
        for first, second, end in zip([start, *ends], links, ends, strict=False)
    )


def standard_text(node: Tree | str) -> str:
    return tree_text(node, lambda term: term if term[0] == ":" else iri_of(term))


def role_symbol(role: Tree | str) -> str:
    """Return the symbol of a role, or of the role whose inverse is given."""
    return next(role.leaves()) if isinstance(role, Tree) else role


def ontology_text(axioms: Iterable[str], signature: Collection[str]) -> str:
    lines = [*_declarations(signature), *axioms]
    return "\n".join([f"Prefix(:=<{NAMESPACE}>) Ontology(", *lines, ")"])


def with_a_probe(text: str, classes: Sequence[str]) -> str:
    """Add the class `PROBE`, which is satisfiable if some model has an instance of each class."""
    roles = [f":O{each[1:]}" for each in classes]
    demands = map("SubClassOf(:C ObjectSomeValuesFrom({} {}))".format, roles, classes)
    return "\n".join([text.removesuffix(")"), *_declarations([":C", *roles]), *demands, ")"])


def _declarations(signature: Collection[str]) -> Iterator[str]:
    return (f"Declaration({ENTITY_HEADS[symbol[1]]}({symbol}))" for symbol in sorted(signature))


def has_individuals(tree: Tree) -> bool:
    return any(sort in "IX" for _, sort in typed_leaves(tree))
