"""Writes a knowledge base to a file, all at once or not at all."""

import os
from pathlib import Path

from dllite_asp import progress
from dllite_asp.errors import InputError, caution
from dllite_asp.formats import store
from dllite_asp.formats.dl.writer import write_dl
from dllite_asp.formats.drafts import check_writable, replacing, unwritable
from dllite_asp.formats.mappings.cells import mappings_in
from dllite_asp.formats.mappings.writing import write_mappings
from dllite_asp.formats.sources import (
    PACKED,
    STANDARD_STREAM,
    SUFFIXES,
    WITH_GRAPHS,
    Syntax,
    suffix_of,
)
from dllite_asp.model.document import Document
from dllite_asp.model.knowledge_base import KnowledgeBase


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
        else:
            # To import the other writers takes longer than to change a small text.
            from dllite_asp.formats.writers import write_owl

            write_owl(kb, before, syntax, draft, path.absolute().as_uri(), lossy)


def _caution_about_losses(document: Document, syntax: Syntax) -> None:
    if document.placement.tables and syntax not in WITH_GRAPHS:
        caution("The result is one graph. To keep the named graphs, write .nq, .trig or .jsonld.")
    for each in mappings_in(document):
        if carried := sum(not cell.axioms for cell in each.cells):
            caution(
                f"The result lacks the carried cells of {each.file}, {carried:,} in all. To keep "
                "them, write an alignment (.rdf) or a table (.tsv)."
            )
