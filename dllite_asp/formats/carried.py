"""The parts of axioms outside the language, as a document holds them and as candidates."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from dllite_asp.formats.manchester.printer import Printer
from dllite_asp.formats.owl.remains import on_its_own
from dllite_asp.formats.structural.grammar import typed_leaves
from dllite_asp.model.assertions import Assertion, CarriedAxiom
from dllite_asp.model.document import Carried, Document, Part, Statement
from dllite_asp.model.expressions import Attribute, Concept, Entity, Role
from dllite_asp.model.files import Origin
from dllite_asp.model.knowledge_base import KnowledgeBase, remembered
from dllite_asp.model.notation import Notation
from dllite_asp.model.trees import Tree, functional_text
from dllite_asp.model.vocabulary import is_reserved

_ENTITIES: dict[str, type[Entity]] = {"C": Concept, "O": Role, "D": Attribute}
_COMMON = ("SomeValuesFrom", "IntersectionOf", "InverseOf", "ComplementOf")


@lru_cache(maxsize=1 << 15)
def axiom_for(part: Tree) -> CarriedAxiom | None:
    """None if it is no OWL. A knowledge base and its result have much the same parts."""
    tree, terms = part.normal(), dict[str, int]()
    try:
        leaves = dict.fromkeys(typed_leaves(tree))
        text = Printer(lambda term: f"\0{terms.setdefault(term, len(terms))}\0").line(tree)
    except ValueError:
        return None
    listed = list(terms)
    pieces = (listed[int(each)] if n % 2 else each for n, each in enumerate(text.split("\0")))
    names = ((term, sort) for term, sort in leaves if sort in _ENTITIES and not is_reserved(term))
    entities = tuple(_ENTITIES[sort](term) for term, sort in names)
    return CarriedAxiom(tree, tuple(pieces), entities, tuple(t for t, s in leaves if s == "I"))


@remembered
def carried_axioms(kb: KnowledgeBase) -> Mapping[CarriedAxiom | None, list[Carried]]:
    """Each with the parts that say it. Under None are those that are no OWL."""
    found: dict[CarriedAxiom | None, list[Carried]] = {}
    for part in kb.document.carried:
        if part.tree and part.tree.head != "Unstated":
            found.setdefault(axiom_for(part.tree), []).append(part)
    return found


def with_carried(kb: KnowledgeBase) -> list[Assertion]:
    return [*kb, *filter(None, carried_axioms(kb))]


def carrying(
    axioms: Iterable[tuple[CarriedAxiom, Origin]], prefixes: Mapping[str, str]
) -> Document:
    notation, listed = Notation(prefixes), list(axioms)
    parts = [Part(a.tree, carried=carried_part(a.tree, notation, origin)) for a, origin in listed]
    return Document(
        declared=frozenset(entity for axiom, _ in listed for entity in axiom.entities),
        carried=tuple(dict.fromkeys(part.carried for part in parts if part.carried)),
        statements=frozenset(on_its_own(p, Statement(p.tree, (p,), frozenset())) for p in parts),
    )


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
