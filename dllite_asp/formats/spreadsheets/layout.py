"""What is remembered of a table: its text, and what each cell came to."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.document import Triple
from dllite_asp.model.expressions import Attribute, Concept, Role
from dllite_asp.model.files import Layout, Place
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.literals import literal
from dllite_asp.model.notation import iri_of
from dllite_asp.model.terms import is_literal
from dllite_asp.model.vocabulary import TYPE


class Cell(NamedTuple):
    """A cell says a triple, whose three parts are here as they were written."""

    line: int
    subject: str
    predicate: str
    other: str


@dataclass(frozen=True, eq=False)
class TableLayout(Layout):
    text: str
    has_triples: bool
    """If this is false, a row is an individual, and a column is a predicate."""
    cells: Sequence[Cell]
    said: Sequence[Fact | Triple]
    """Each cell came to one of these."""
    read: KnowledgeBase

    def places(self, wanted: Collection[Assertion]) -> Iterator[Place]:
        for fact, cell in self.cells_of([each for each in wanted if isinstance(each, Fact)]):
            yield Place(fact, cell.line, None if self.has_triples else cell.predicate)

    def cells_of(self, facts: Collection[Fact]) -> Iterator[tuple[Fact, Cell]]:
        wanted = {triple_of(fact): fact for fact in facts}
        subjects = {name for fact in facts for name in (fact.subject, iri_of(fact.subject))}
        for cell, said in zip(self.cells, self.said, strict=True) if facts else ():
            subject = said.subject if isinstance(said, Fact) else said[0]
            if subject in subjects and (triple := triple_of(said)) and triple in wanted:
                yield wanted[triple], cell


def triple_of(said: Fact | Triple) -> Triple | None:
    """Return a triple of IRIs and values, unless a fact is more than a cell can say."""
    if isinstance(said, Fact):
        if not isinstance(said.predicate, Concept | Role | Attribute):
            return None
        name = said.predicate.name
        said = (said.subject, name, said.object) if said.object else (said.subject, TYPE, name)
    subject, predicate, other = map(iri_of, said)
    with suppress(ValueError):
        other = literal(other) if is_literal(other) else other
    return subject, predicate, other
