"""Which input said what, as far as the assertions themselves no longer tell."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from dllite_asp.formats.carried import axiom_for, carried_axioms
from dllite_asp.formats.mappings.cells import mappings_in
from dllite_asp.model.assertions import Assertion, CarriedAxiom, Whole, sort_key
from dllite_asp.model.document import Document
from dllite_asp.model.expressions import Concept, Entity
from dllite_asp.model.files import Layout
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.wholes import Wholes


@dataclass(frozen=True, eq=False)
class Contents(Layout):
    read: KnowledgeBase
    """This is what one input alone came to."""
    lines: Sequence[tuple[Assertion, ...]] = ()
    """For `.dl`, these are the assertions of each line."""


def with_contents(kb: KnowledgeBase, lines: Sequence[tuple[Assertion, ...]] = ()) -> KnowledgeBase:
    """Note that `kb` is one input. Its facts are left out, so that no table is kept alive."""
    names = Document(declared=kb.document.declared | KnowledgeBase(facts=kb.facts).entities)
    inputs = *kb.document.inputs, Contents(KnowledgeBase(kb.axioms, document=names), lines)
    return replace(kb, document=replace(kb.document, inputs=inputs))


def contents_of(document: Document) -> list[Contents]:
    return [each for each in document.inputs if isinstance(each, Contents)]


def concepts_by_input(document: Document) -> list[frozenset[Entity]]:
    """An alignment is no ontology, and is left out."""
    names = (each.read.entities for each in contents_of(document))
    return [frozenset(name for name in own if type(name) is Concept) for own in names]


def wholes_in(kb: KnowledgeBase, fixed: KnowledgeBase) -> Wholes:
    """Return the written axioms of several parts, unless all those parts are `fixed`."""

    def is_in(base: KnowledgeBase, part: Assertion) -> bool:
        return part in (carried_axioms(base) if isinstance(part, CarriedAxiom) else base)

    written = set(_written(kb.document))
    holders: dict[Assertion, set[Assertion]] = defaultdict(set)
    for parts in (parts for parts in written if len(parts) > 1):
        left = [part for part in parts if is_in(kb, part)]
        for part in (part for part in left if not is_in(fixed, part)):
            holders[part].add(Whole.of(left))
            holders[part].update([part] * (frozenset([part]) in written))
    return Wholes(
        {part: tuple(sorted(own, key=sort_key)) for part, own in holders.items() if own != {part}}
    )


def _written(document: Document) -> Iterator[frozenset[Assertion]]:
    lines = [line for contents in contents_of(document) for line in contents.lines]
    yield from map(frozenset, lines)
    # A carried part of a line is also a statement of its own, though nobody wrote it so.
    in_lines = {part for line in lines for part in line if isinstance(part, CarriedAxiom)}
    for statement in document.statements:
        parts = (axiom_for(p.tree) if p.carried else p.assertion for p in statement.parts)
        if len(own := frozenset(filter(None, parts))) > 1 or in_lines.isdisjoint(own):
            yield own
    for mappings in mappings_in(document):
        yield from (frozenset(cell.axioms) for cell in mappings.cells)
