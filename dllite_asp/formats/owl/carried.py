"""The parts of axioms that lie outside the language, as a document holds them."""

from collections.abc import Iterable, Iterator

from dllite_asp.model.document import Carried, Origin
from dllite_asp.model.notation import Notation
from dllite_asp.model.trees import Tree, functional_text

_COMMON = ("SomeValuesFrom", "IntersectionOf", "InverseOf", "ComplementOf")


def carried_part(
    part: Tree, notation: Notation, origin: Origin, hidden: Iterable[str] = ()
) -> Carried:
    """`hidden` are the terms beneath its blank nodes."""
    names = frozenset([*part.leaves(), *hidden])
    return Carried(_kind_of(part), functional_text(part, notation.term), origin, names, part)


def _kind_of(part: Tree) -> str:
    """The axiom's head, with that of the first expression in it that is likely to be the cause."""
    inner = next((head for head in _heads(part) if not head.endswith(_COMMON)), None)
    inner = inner or next(_heads(part), None)
    return f"{part.head} with {inner}" if inner else part.head


def _heads(part: Tree) -> Iterator[str]:
    for argument in part.arguments:
        if isinstance(argument, Tree) and argument.head:
            yield argument.head
            yield from _heads(argument)
