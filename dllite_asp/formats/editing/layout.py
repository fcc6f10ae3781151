"""What is remembered of an RDF file that a result may be written into."""

from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import RdfFormat

from dllite_asp import limits
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.files import Layout, Stamp, stamp_of
from dllite_asp.model.knowledge_base import KnowledgeBase

_MOST_FACTS = 50_000


@dataclass(frozen=True, eq=False)
class RdfLayout(Layout):
    """The file is read again when a result is written, so that its text need not be held."""

    source: Path
    media_type: str
    stamp: Stamp
    table: Relation
    """Its triples as they were loaded."""
    read: KnowledgeBase
    """What the file alone came to."""

    @property
    def syntax(self) -> RdfFormat:
        """A layout holds only the media type, since an `RdfFormat` cannot be pickled."""
        syntax = RdfFormat.from_media_type(self.media_type)
        assert syntax
        return syntax

    def suits(self, kb: KnowledgeBase, syntax: RdfFormat) -> bool:
        """Nobody reviews a dump of facts, and to edit one takes far longer than to write it."""
        if syntax != self.syntax or not kb.facts.predicates:
            return syntax == self.syntax
        return not database.query(f"FROM {kb.facts.relation} LIMIT 1 OFFSET {_MOST_FACTS}")

    def can_be_excerpted(self) -> bool:
        """A name that is relative to the file would change with the place of the result."""
        if len(self.read.axioms) < limits.BULK or stamp_of(self.source) != self.stamp:
            return False
        local = """starts_with(subject, $1) OR starts_with(object, $1) OR contains(predicate, $1)
                   OR (ends_with(object, '>') AND contains(object, $1))"""
        return not database.query(f"FROM {self.table} WHERE {local} LIMIT 1", ["<file:"])
