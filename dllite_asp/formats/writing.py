"""Writes a knowledge base to a file, all at once or not at all."""

import os
from pathlib import Path

from dllite_asp import progress
from dllite_asp.errors import InputError, caution
from dllite_asp.formats import store
from dllite_asp.formats.drafts import Output, check_writable, replacing, unwritable
from dllite_asp.formats.mappings.cells import mappings_in
from dllite_asp.formats.owl.trees import sayable
from dllite_asp.formats.sources import PACKED, STANDARD_STREAM, suffix_of
from dllite_asp.formats.syntaxes import STORE, Holds, Syntax, by_suffix
from dllite_asp.model.document import Document
from dllite_asp.model.knowledge_base import KnowledgeBase


def _suffix_for(path: Path, to: str | None) -> str:
    if to:
        return f".{to.rpartition('.')[2].lower()}"
    return ".dl" if path == STANDARD_STREAM else suffix_of(path)


def syntax_for(path: Path, to: str | None = None) -> Syntax:
    """`to` is a suffix that takes the place of that of `path`."""
    if not (syntax := by_suffix().get(suffix := _suffix_for(path, to))):
        cause = (
            f"{suffix} is no syntax to write"
            if suffix
            else "there is no suffix to tell the syntax by"
        )
        raise InputError(cause, remedy=f"Use one of {', '.join(by_suffix())}.", file=str(path))
    if syntax is STORE and (path == STANDARD_STREAM or path.suffix.lower() in PACKED):
        raise InputError("a store has to be a plain file", remedy="Name one.", file=str(path))
    if syntax is STORE and "?" in os.path.realpath(path):
        cause = "a store cannot be written where its path holds a ?"
        remedy = "DuckDB would misplace its log. Write it elsewhere; it can be read from anywhere."
        raise InputError(cause, remedy=remedy, file=str(path))
    return syntax


def write(
    kb: KnowledgeBase,
    path: Path,
    *,
    to: str | None = None,
    lossy: bool = False,
    before: KnowledgeBase | None = None,
) -> None:
    """`before` is what `kb` came from by a change."""
    syntax, suffix = syntax_for(path, to), _suffix_for(path, to)
    progress.tell("writing")
    if mappings_in(kb.document):
        syntax = by_suffix(for_mappings=True)[suffix]
    if not syntax.write:
        cause = "only mappings can" if syntax.holds is Holds.FACTS else "nothing can"
        remedy = "Use another suffix, such as .ttl or .dl."
        raise InputError(f"{cause} be written as a {syntax.name}", remedy=remedy, file=str(path))
    if syntax.holds not in (Holds.MAPPINGS, Holds.CHANGE):
        _caution_about_losses(kb.document, syntax)
    if syntax is STORE and path.exists() and path.stat().st_size:
        check_writable(path)
        try:
            store.Store.at(path).write(kb)
        except OSError as error:
            raise unwritable(path, error.strerror or str(error)) from None
        return
    with replacing(path) as draft:
        if syntax.holds in (Holds.ASSERTIONS, Holds.OWL):
            kb = sayable(kb, lossy) if syntax.holds is Holds.OWL else kb.without_imports()
        out = Output(path, draft, suffix, syntax.name, lossy, before)
        if not (syntax.edit and syntax.edit(kb, out)):
            syntax.write(kb, out)


def _caution_about_losses(document: Document, syntax: Syntax) -> None:
    if document.placement.tables and not syntax.has_graphs:
        caution("The result is one graph. To keep the named graphs, write .nq, .trig or .jsonld.")
    for each in mappings_in(document):
        if carried := sum(not cell.axioms for cell in each.cells):
            caution(
                f"The result lacks the carried cells of {each.file}, {carried:,} in all. To keep "
                "them, write an alignment (.rdf) or a table (.tsv)."
            )
