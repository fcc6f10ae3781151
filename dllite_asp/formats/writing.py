"""Writes a knowledge base to a file, all at once or not at all."""

import os
from pathlib import Path

from dllite_asp import progress
from dllite_asp.errors import InputError, caution
from dllite_asp.formats import store
from dllite_asp.formats.differing import states_to_compare
from dllite_asp.formats.dl.writer import write_dl
from dllite_asp.formats.drafts import check_writable, replacing, unwritable
from dllite_asp.formats.editing.editor import write_into_original
from dllite_asp.formats.editing.layout import RdfLayout
from dllite_asp.formats.mappings.cells import mappings_in
from dllite_asp.formats.mappings.writing import write_mappings
from dllite_asp.formats.obo.writer import write_obo
from dllite_asp.formats.owl.trees import unsayable
from dllite_asp.formats.rdf.graph import graph_of
from dllite_asp.formats.rdf.json_ld import write_json_ld
from dllite_asp.formats.rdf.ntriples import write_ntriples
from dllite_asp.formats.rdf.quads import write_nquads, write_trig
from dllite_asp.formats.rdf.turtle import write_turtle
from dllite_asp.formats.rdf.xml_output import write_rdf_xml
from dllite_asp.formats.sources import (
    PACKED,
    STANDARD_STREAM,
    SUFFIXES,
    WITH_GRAPHS,
    Syntax,
    suffix_of,
)
from dllite_asp.formats.sparql_update import write_sparql_update
from dllite_asp.formats.structural.functional import write_functional
from dllite_asp.formats.structural.layout import FunctionalLayout, write_into
from dllite_asp.formats.structural.listing import ontology_of
from dllite_asp.formats.structural.manchester import write_manchester
from dllite_asp.formats.structural.owl_xml import write_owl_xml
from dllite_asp.model.document import Document
from dllite_asp.model.knowledge_base import KnowledgeBase

_RDF_WRITERS = {
    Syntax.N_TRIPLES: write_ntriples,
    Syntax.TURTLE: write_turtle,
    Syntax.N_QUADS: write_nquads,
    Syntax.TRIG: write_trig,
    Syntax.RDF_XML: write_rdf_xml,
    Syntax.JSON_LD: write_json_ld,
}
_STRUCTURAL_WRITERS = {
    Syntax.FUNCTIONAL: write_functional,
    Syntax.OWL_XML: write_owl_xml,
    Syntax.MANCHESTER: write_manchester,
}


def _suffix_for(path: Path, to: str | None) -> str:
    if to:
        return f".{to.rpartition('.')[2].lower()}"
    return ".dl" if path == STANDARD_STREAM else suffix_of(path)


def syntax_for(path: Path, to: str | None = None) -> Syntax:
    """`to` is a suffix that takes the place of that of `path`."""
    if (suffix := _suffix_for(path, to)) not in SUFFIXES:
        cause = (
            f"{suffix} is no syntax to write"
            if suffix
            else "there is no suffix to tell the syntax by"
        )
        raise InputError(cause, remedy=f"Use one of {', '.join(SUFFIXES)}.", file=str(path))
    if SUFFIXES[suffix] is Syntax.STORE and (
        path == STANDARD_STREAM or path.suffix.lower() in PACKED
    ):
        raise InputError("a store has to be a plain file", remedy="Name one.", file=str(path))
    if SUFFIXES[suffix] is Syntax.STORE and "?" in os.path.realpath(path):
        cause = "a store cannot be written where its path holds a ?"
        remedy = "DuckDB would misplace its log. Write it elsewhere; it can be read from anywhere."
        raise InputError(cause, remedy=remedy, file=str(path))
    return SUFFIXES[suffix]


def write(
    kb: KnowledgeBase,
    path: Path,
    *,
    to: str | None = None,
    lossy: bool = False,
    before: KnowledgeBase | None = None,
) -> None:
    """`before` is what `kb` came from by a change."""
    syntax = syntax_for(path, to)
    progress.tell("writing")
    suffix = _suffix_for(path, to)
    as_mappings = bool(mappings_in(kb.document)) and (suffix == ".rdf" or syntax is Syntax.TABLE)
    if syntax is Syntax.TABLE and not as_mappings:
        remedy = "Use another suffix, such as .ttl or .dl."
        raise InputError("only mappings can be written as a table", remedy=remedy, file=str(path))
    if not as_mappings and syntax is not Syntax.SPARQL_UPDATE:
        _caution_about_losses(kb.document, syntax)
    if syntax is Syntax.STORE and path.exists() and path.stat().st_size:
        check_writable(path)
        try:
            store.Store.at(path).write(kb)
        except OSError as error:
            raise unwritable(path, error.strerror or str(error)) from None
        return
    with replacing(path) as draft:
        if as_mappings:
            write_mappings(kb, draft, suffix, lossy=lossy)
        elif syntax is Syntax.STORE:
            store.create(kb, draft)
            # A log that was left by a deleted store would be replayed on this one.
            Path(f"{path.resolve()}.wal").unlink(missing_ok=True)
        elif syntax is Syntax.DL:
            write_dl(kb.without_imports(), draft)
        elif syntax is Syntax.OBO:
            write_obo(_sayable(kb, lossy), draft, lossy=lossy)
        elif syntax is not Syntax.SPARQL_UPDATE:
            _write_owl(_sayable(kb, lossy), syntax, draft, path.absolute().as_uri(), lossy)
        elif before is None:
            raise InputError("only a change can be a SPARQL update", remedy="Use another suffix.")
        else:
            write_sparql_update(_sayable(before, lossy), _sayable(kb, lossy), draft)


def _caution_about_losses(document: Document, syntax: Syntax) -> None:
    if document.placement.tables and syntax not in WITH_GRAPHS:
        caution("The result is one graph. To keep the named graphs, write .nq, .trig or .jsonld.")
    for each in mappings_in(document):
        if carried := sum(not cell.axioms for cell in each.cells):
            caution(
                f"The result lacks the carried cells of {each.file}, {carried:,} in all. To keep "
                "them, write an alignment (.rdf) or a table (.tsv)."
            )


def _sayable(kb: KnowledgeBase, lossy: bool) -> KnowledgeBase:
    kb = kb.without_imports()
    if lossy and (lost := unsayable(kb)):
        caution(
            f"OWL cannot say {lost[0]}"
            + f" and {len(lost) - 1:,} more" * (len(lost) > 1)
            + ". That is left out."
        )
        return kb - KnowledgeBase.of(lost)
    return kb


def _write_owl(kb: KnowledgeBase, syntax: Syntax, path: Path, base: str, lossy: bool) -> None:
    layout = kb.document.layout
    if syntax in _RDF_WRITERS:
        if not (
            isinstance(layout, RdfLayout)
            and layout.suits(kb, syntax)
            and write_into_original(layout, kb, path, base)
        ):
            _RDF_WRITERS[syntax](graph_of(kb), path)
        return
    if syntax is Syntax.FUNCTIONAL and isinstance(layout, FunctionalLayout):
        for states in states_to_compare(layout.read, kb):
            had, has = (ontology_of(each, syntax.value, lossy=lossy) for each in states)
            if write_into(layout, had, has, path):
                return
    _STRUCTURAL_WRITERS[syntax](ontology_of(kb, syntax.value, lossy=lossy), path)
