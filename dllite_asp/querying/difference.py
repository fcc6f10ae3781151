"""Computes the difference between two knowledge bases, whatever their syntaxes."""

from dataclasses import dataclass

from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.remains import annotations_in, remaining_statements
from dllite_asp.formats.rdf.rows import other_triples
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import FULL_NAMES
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Tree, functional_text
from dllite_asp.model.vocabulary import ANNOTATION_PROPERTIES, is_reserved
from dllite_asp.querying.answering import not_entailed
from dllite_asp.reasoning.check import check


@dataclass(frozen=True)
class Side:
    """A side holds what only one knowledge base has. Carried axioms and annotations are text."""

    assertions: tuple[Assertion, ...]
    carried: tuple[str, ...]
    annotations: tuple[str, ...]


@dataclass(frozen=True)
class Difference:
    """A difference is true if the knowledge bases differ in more than annotations."""

    old: Side
    new: Side

    def __bool__(self) -> bool:
        return any(side.assertions or side.carried for side in (self.old, self.new))


def difference(old: KnowledgeBase, new: KnowledgeBase, *, entailments: bool) -> Difference:
    texts = [(_carried(kb), _annotations(kb)) for kb in (old, new)]

    def side(own: KnowledgeBase, other: KnowledgeBase, index: int) -> Side:
        lacking = own - other
        if entailments:
            soft = KnowledgeBase(facts=own.facts.about_soft_constants())
            lacking = KnowledgeBase.of(
                not_entailed(other, lacking | soft) if check(other).consistent else ()
            )
        only = (tuple(sorted(a - b)) for a, b in zip(texts[index], texts[1 - index], strict=True))
        return Side(tuple(iter(lacking)), *only)

    return Difference(side(old, new, 0), side(new, old, 1))


def _carried(kb: KnowledgeBase) -> set[str]:
    parts = (part for statement in remaining_statements(kb) for part in statement.parts)
    imported = frozenset().union(*(each.beyond for each in kb.document.imports))
    trees = [part.tree for part in kb.document.carried if part.tree and part.tree in imported]
    return set(map(_text, [*trees, *(part.tree for part in parts if part.carried)]))


def _annotations(kb: KnowledgeBase) -> set[str]:
    triples = other_triples(kb.document)
    found = {
        _text(Tree("Annotation", triple))
        for triple in triples
        if triple[1] in ANNOTATION_PROPERTIES or not is_reserved(triple[1])
    }
    for statement in remaining_statements(kb):
        notes = annotations_in(statement, Index(statement.triples)) if statement.annotations else ()
        for part in statement.parts:
            about = str(part.assertion or _text(part.tree))
            found.update(f"{_text(Tree('Annotation', note[:2]))} on {about}" for note in notes)
    return found


def _text(tree: Tree) -> str:
    return functional_text(_nameless(tree).normal(), FULL_NAMES.term)


def _nameless(tree: Tree) -> Tree:
    arguments = (
        _nameless(each) if isinstance(each, Tree) else "_:" if is_blank(each) else each
        for each in tree.arguments
    )
    return Tree(tree.head, tuple(arguments))
