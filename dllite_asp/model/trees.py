"""OWL as its structural specification has it."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dllite_asp.model.expressions import Value
from dllite_asp.model.vocabulary import LITERAL, THING, xsd

_UNORDERED = (
    "IntersectionOf",
    "UnionOf",
    "OneOf",
    "DisjointClasses",
    "Individual",
    "Individuals",
    "DisjointObjectProperties",
    "DisjointDataProperties",
)


class Tree(Value, frozen=True):
    """An OWL axiom or expression as in functional syntax. The leaves are terms."""

    head: str
    arguments: tuple[Tree | str, ...]

    def leaves(self) -> Iterator[str]:
        for argument in self.arguments:
            yield from argument.leaves() if isinstance(argument, Tree) else [argument]

    def normal(self) -> Tree:
        """In a form that does not depend on the syntax, or on the order in a set."""
        arguments = [
            each.normal() if isinstance(each, Tree) else each.removesuffix(f"^^{xsd('string')}")
            for each in self.arguments
        ]
        if self.head.endswith("Cardinality") and arguments[2:] in ([THING], [LITERAL]):
            arguments.pop()
        if not self.head or self.head.endswith(_UNORDERED):
            arguments.sort(key=repr)
        return Tree(self.head, tuple(arguments))


Term = Tree | str


def functional_text(node: Term, show: Callable[[str], str]) -> str:
    """Prints functional syntax, in which `show` spells each term that is no number."""
    if isinstance(node, str):
        return node if node.isdigit() else show(node)
    return f"{node.head}({' '.join([functional_text(each, show) for each in node.arguments])})"
