"""What is left of the OWL axioms of a document, once its knowledge base has changed."""

from collections.abc import Collection, Iterable, Iterator

from dllite_asp.formats.owl.axioms import reifiers_in
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import OF_AXIOM_NODES
from dllite_asp.formats.owl.rendering import Annotation, Rendering, flattened
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.document import Part, Statement, Triple
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.vocabulary import TYPE

_STRUCTURE = OF_AXIOM_NODES | {TYPE}
"""These predicates say what the axiom of a node is. All others annotate it."""


def remaining_statements(kb: KnowledgeBase) -> Iterator[Statement]:
    """An axiom stays as it was written, or is replaced by those of its parts that still hold."""
    return (statement for statement, _ in remains_of(kb))


def spelling_triples(statement: Statement) -> Collection[Triple]:
    return statement.triples or Rendering(statement.tree).triples


def remains_of(kb: KnowledgeBase) -> Iterator[tuple[Statement, Statement]]:
    """Each remaining statement, with the one that it comes from."""
    statements = kb.document.statements
    stated = (part.assertion for statement in statements for part in statement.parts)
    facts = FactTable.of(fact for fact in stated if isinstance(fact, Fact))
    held: set[Assertion | None] = {None, *kb.axioms, *(facts & kb.facts)}
    for statement in statements:
        parts = [part for part in statement.parts if part.assertion in held]
        if statement.whole and len(parts) == len(statement.parts):
            yield statement, statement
        else:
            yield from ((on_its_own(part, statement), statement) for part in parts)


def on_its_own(part: Part, whole: Statement) -> Statement:
    """`part` as an axiom, with the annotations of the `whole`."""
    source = Index(whole.triples)
    annotations = annotations_in(whole, source)
    rendering = Rendering(part.tree, annotations, source)
    values = source.beneath(*(value for _, value, _ in flattened(annotations)))
    triples = frozenset([*rendering.triples, *values])
    return Statement(part.tree, (part,), triples, tuple(rendering.annotating), rendering.stating)


def annotations_in(statement: Statement, source: Index) -> list[Annotation]:
    return annotations_at(statement.annotations, source, reifiers_in(source))


def annotations_at(
    nodes: Iterable[str], source: Index, reifiers: dict[Triple, list[str]]
) -> list[Annotation]:
    """Gives what `nodes` say, with its own annotations, which are taken out of `reifiers`."""
    notes = (t for node in nodes for t in source.about(node) if t[1] not in _STRUCTURE)
    return [(t[1], t[2], annotations_at(reifiers.pop(t, ()), source, reifiers)) for t in notes]
