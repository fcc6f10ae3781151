"""Edits a text until its graph is the intended one, and parses the outcome to make sure."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from sys import intern

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.editing.plan import Plan
from dllite_asp.formats.editing.turtle_blocks import TurtleBlocks
from dllite_asp.formats.editing.xml_blocks import XmlBlocks
from dllite_asp.formats.packing import unpacked
from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.formats.rdf.loading import copy_as_ntriples
from dllite_asp.formats.rdf.molecules import Molecules
from dllite_asp.formats.rdf.ntriples import write_ntriples
from dllite_asp.formats.sources import Syntax
from dllite_asp.formats.splicing import spliced
from dllite_asp.formats.xml import as_utf8
from dllite_asp.model import database
from dllite_asp.model.document import Layout, Triple
from dllite_asp.model.knowledge_base import KnowledgeBase

EDITABLE = {Syntax.RDF_XML: XmlBlocks, Syntax.TURTLE: TurtleBlocks}
_MOST_FACTS = 50_000


@dataclass(frozen=True, eq=False)
class RdfLayout(Layout):
    """The file is read again when a result is written, so that its text need not be held."""

    source: Path
    syntax: Syntax

    def suits(self, kb: KnowledgeBase, syntax: Syntax) -> bool:
        """Nobody reviews a dump of facts, and to edit one takes far longer than to write it."""
        if syntax is not self.syntax or not kb.facts.predicates:
            return syntax is self.syntax
        return not database.query(f"FROM {kb.facts.relation} LIMIT 1 OFFSET {_MOST_FACTS}")


def write_into_original(layout: RdfLayout, graph: Graph, draft: Path, base: str) -> bool:
    """False if the change is not small, or the edited text would not be the graph at `base`."""
    try:
        if layout.source.is_file() and _edited(layout, graph, draft, base):
            return True
    except InputError:
        pass
    draft.unlink(missing_ok=True)
    return False


def _edited(layout: RdfLayout, graph: Graph, draft: Path, base: str) -> bool:
    with unpacked(layout.source, str(layout.source)) as (path, _):
        blocks = EDITABLE[layout.syntax](path)
    write_ntriples(graph, draft)
    wanted = Molecules(_triples_in(draft))
    draft.write_bytes(as_utf8(spliced(blocks.text, blocks.marks())))
    parsed = draft.with_name("parsed")
    prefixes = copy_as_ntriples(draft, layout.syntax, layout.source.as_uri(), parsed)
    if (splices := Plan(blocks, _triples_in(parsed)).splices(wanted, prefixes)) is None:
        return False
    draft.write_bytes(as_utf8(spliced(blocks.text, splices)))
    copy_as_ntriples(draft, layout.syntax, base, parsed)
    return Molecules(_triples_in(parsed)).are_like(wanted)


def _triples_in(path: Path) -> Iterator[Triple]:
    with path.open(encoding="utf-8", newline="\n") as lines:
        for line in on_the_clock(lines):
            subject, predicate, other = line[:-3].split(" ", 2)
            yield intern(subject), intern(predicate), intern(other)
