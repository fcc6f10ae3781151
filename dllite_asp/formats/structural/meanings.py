"""Compares what a text has written with what a knowledge base has made of it."""

from collections.abc import Collection, Iterator, Mapping

from dllite_asp.formats.owl.splitting import split
from dllite_asp.formats.owl.trees import can_say, tree_of
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import iri_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import xsd


def meanings_of(tree: Tree) -> Iterator[object]:
    return map(plain, split(tree))


def parts_stating(wanted: Collection[Assertion], kb: KnowledgeBase) -> dict[object, Assertion]:
    """Map the parts of axioms by which `kb` may state some assertions to these assertions."""
    trees = [(tree_of(each), each) for each in wanted if can_say(each)]
    parts = (part for statement in kb.document.statements for part in statement.parts)
    trees += ((part.tree, part.assertion) for part in parts if part.assertion in wanted)  # type: ignore[misc]
    return {plain(part.normal()): assertion for tree, assertion in trees for part in split(tree)}


def stated_by(tree: Tree, parts: Mapping[object, Assertion]) -> Iterator[Assertion]:
    """Yield those of the `parts_stating` some assertions that an axiom has."""
    return (parts[key] for part in split(tree) if (key := plain(part.normal())) in parts)


def names_among(parts: object) -> Iterator[str]:
    """Yield the names in some plain forms, by which to find the few axioms worth splitting."""
    if isinstance(parts, str):
        yield from [parts] * parts.startswith("<")
    elif isinstance(parts, Collection):
        yield from (name for each in parts for name in names_among(each))


def plain(node: Tree | str) -> object:
    """In a form that is the same before and after a trip through RDF."""
    if isinstance(node, str):
        return node if node.isdigit() else iri_of(node).removesuffix(f"^^{xsd('string')}")
    head, arguments = node.head, node.arguments
    if head.endswith("ObjectPropertyAssertion") and isinstance(arguments[0], Tree):
        arguments = *arguments[0].arguments, arguments[2], arguments[1]
    if head in ("ObjectIntersectionOf", "ObjectUnionOf") and len(arguments) == 1:
        return plain(arguments[0])
    return head, tuple(map(plain, arguments))
