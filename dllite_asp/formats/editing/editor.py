"""Edits a text until its graph is the intended one, and parses the outcome to make sure."""

import codecs
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from sys import intern

from pyoxigraph import RdfFormat

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.differing import differing
from dllite_asp.formats.drafts import Output
from dllite_asp.formats.editing.blocks import Blocks
from dllite_asp.formats.editing.excerpt import Excerpt
from dllite_asp.formats.editing.layout import RdfLayout
from dllite_asp.formats.editing.plan import Plan
from dllite_asp.formats.editing.turtle_blocks import TurtleBlocks
from dllite_asp.formats.editing.xml_blocks import XmlBlocks
from dllite_asp.formats.owl.mapping import REIFIED
from dllite_asp.formats.packing import unpacked
from dllite_asp.formats.rdf.graph import graph_of
from dllite_asp.formats.rdf.lines import table_of_triples
from dllite_asp.formats.rdf.loading import copy_as_ntriples
from dllite_asp.formats.rdf.molecules import Molecules, molecules_of
from dllite_asp.formats.rdf.quads import write_ntriples
from dllite_asp.formats.sources import encoding_of
from dllite_asp.formats.splicing import pieces_of, spliced
from dllite_asp.formats.xml import as_utf8
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Triple
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank, is_iri
from dllite_asp.model.vocabulary import is_own_name

_BLOCKS: dict[RdfFormat, type[XmlBlocks | TurtleBlocks]] = {
    RdfFormat.RDF_XML: XmlBlocks,
    RdfFormat.TURTLE: TurtleBlocks,
}


def write_into_original(syntax: RdfFormat, kb: KnowledgeBase, out: Output) -> bool:
    """Gives False if the change is not small, or the edited text would not be `kb` in its place."""
    layout, draft, base = kb.document.layout, out.draft, out.path.absolute().as_uri()
    if not (isinstance(layout, RdfLayout) and layout.suits(kb, syntax)):
        return False
    ways = [*(partial(_edit_an_excerpt, wide=wide) for wide in (False, True)), partial(_edit_all)]
    for edit in ways if layout.source.is_file() else ():
        with suppress(InputError):
            if edit(layout, kb, draft, base):
                return True
    draft.unlink(missing_ok=True)
    return False


def _edit_all(layout: RdfLayout, kb: KnowledgeBase, draft: Path, base: str) -> bool:
    with unpacked(layout.source, str(layout.source)) as (path, _):
        blocks = _BLOCKS[layout.syntax](path)
    wanted, (plan, prefixes) = _molecules_of(kb, draft), _plan_for(blocks, layout, draft)
    if (splices := plan.splices(wanted, prefixes, small=len(plan.triples) // 2)) is None:
        return False
    return _gives(wanted, spliced(blocks.text, splices), layout, draft, base)


def _edit_an_excerpt(
    layout: RdfLayout, kb: KnowledgeBase, draft: Path, base: str, *, wide: bool
) -> bool:
    """The rest of the file is known to say what it said when it was read."""
    if not layout.can_be_excerpted():
        return False
    with unpacked(layout.source, str(layout.source)) as (path, _):
        if encoding_of(path).codec != "utf-8":
            return False
        text = path.read_bytes().removeprefix(codecs.BOM_UTF8)
    before, after = (_molecules_of(each, draft) for each in differing(layout.read, kb))
    gone = before.beyond(after)
    excerpt = Excerpt(text, _BLOCKS[layout.syntax], _landmarks(gone | after.beyond(before)), wide)
    draft.write_bytes(excerpt.text)
    blocks = _BLOCKS[layout.syntax](draft)
    plan, prefixes = _plan_for(blocks, layout, draft)
    wanted = Molecules(plan.triples).changed_like(before, after)
    if not (wanted and blocks.text == excerpt.text and _has_every_copy(plan, gone, layout.table)):
        return False
    splices = plan.splices(wanted, prefixes, small=_size_of(layout.table) // 2)
    if splices is None or not _gives(wanted, spliced(blocks.text, splices), layout, draft, base):
        return False
    with draft.open("wb") as file:
        file.writelines(pieces_of(text, map(excerpt.in_the_whole, splices)))
    return True


def _size_of(table: Relation) -> int:
    return int(database.query(f"SELECT count(*) FROM {table}")[0][0])


def _landmarks(triples: Collection[Triple]) -> Iterator[str]:
    """Names by which to find each molecule in a text: its subjects, or else whatever it has."""
    yield from (subject for subject, _, _ in triples if is_iri(subject))
    for molecule in molecules_of(t for t in triples if is_blank(t[0]) or is_blank(t[2])):
        if all(is_blank(subject) for subject, _, _ in molecule):
            sources = [other for _, verb, other in molecule if verb == REIFIED[0] and is_iri(other)]
            yield from sources or (other for _, _, other in molecule if is_own_name(other))


def _has_every_copy(plan: Plan, gone: set[Triple], table: Relation) -> bool:
    """A file may say a thing twice, and spell it in a way that no search finds."""
    named = {triple for triple in gone if not (is_blank(triple[0]) or is_blank(triple[2]))}
    listed = table_of_triples(named)
    copies = database.view(
        f"""FROM {table} own SEMI JOIN {listed} gone ON own.subject = gone.subject
            AND own.predicate = gone.predicate AND own.object IS NOT DISTINCT FROM gone.object"""
    )
    return _size_of(copies) == sum(triple in named for triple in plan.triples)


def _molecules_of(kb: KnowledgeBase, draft: Path) -> Molecules:
    draft.unlink(missing_ok=True)
    write_ntriples(graph_of(kb), draft)
    return Molecules(_triples_in(draft))


def _plan_for(blocks: Blocks, layout: RdfLayout, draft: Path) -> tuple[Plan, dict[str, str]]:
    draft.write_bytes(as_utf8(spliced(blocks.text, blocks.marks())))
    parsed = draft.with_name("parsed")
    prefixes = copy_as_ntriples(draft, layout.syntax, layout.source.as_uri(), parsed)
    return Plan(blocks, _triples_in(parsed)), prefixes


def _gives(wanted: Molecules, text: bytes, layout: RdfLayout, draft: Path, base: str) -> bool:
    """Leaves the text in `draft`."""
    draft.write_bytes(as_utf8(text))
    copy_as_ntriples(draft, layout.syntax, base, parsed := draft.with_name("parsed"))
    return Molecules(_triples_in(parsed)).are_like(wanted)


def _triples_in(path: Path) -> Iterator[Triple]:
    with path.open(encoding="utf-8", newline="\n") as lines:
        for line in on_the_clock(lines):
            subject, predicate, other = line[:-3].split(" ", 2)
            yield intern(subject), intern(predicate), intern(other)
