"""Writes a knowledge base to a file, all at once or not at all."""

import os
from pathlib import Path

from dllite_asp import progress
from dllite_asp.errors import InputError, caution
from dllite_asp.formats import store
from dllite_asp.formats.drafts import Output, check_writable, replacing, unwritable
from dllite_asp.formats.mappings.cells import mappings_in
from dllite_asp.formats.owl.trees import sayable
from dllite_asp.formats.protected import without_protected
from dllite_asp.formats.recoding import recode
from dllite_asp.formats.sources import PACKED, STANDARD_STREAM, suffix_of
from dllite_asp.formats.syntaxes import STORE, TABLE, Holds, Syntax, by_suffix
from dllite_asp.model.document import Document
from dllite_asp.model.files import File
from dllite_asp.model.knowledge_base import KnowledgeBase


def _suffix_for(path: Path, to: str | None) -> str:
    if to:
        return f".{to.rpartition('.')[2].lower()}"
    return ".dl" if path == STANDARD_STREAM else suffix_of(path)


def own_suffix(kb: KnowledgeBase, path: Path) -> str | None:
    """Return the suffix that keeps a file in its syntax, if `kb` was read from it."""
    return next((each.suffix for each in _readings_of(path, kb)), None)


def _readings_of(path: Path, kb: KnowledgeBase) -> list[File]:
    target = path != STANDARD_STREAM and path.resolve()
    return [each for each in kb.document.files if each.path == target]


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
    alone: bool = False,
) -> None:
    """`before` is what `kb` came from by a change. `alone`, it lacks the protected files."""
    syntax, suffix = syntax_for(path, to), _suffix_for(path, to)
    progress.tell("writing")
    # Mappings that are only protected leave the suffix to the user's own table.
    if mappings_in(kb.document) and not any(
        f.syntax == syntax.name == TABLE.name for f in kb.document.files[:1]
    ):
        syntax = by_suffix(for_mappings=True)[suffix]
    if not syntax.write:
        cause, remedy = f"nothing can be written as a {syntax.name}", "Use .ttl or .dl."
        raise InputError(cause, remedy=remedy, file=str(path))
    if syntax.holds is Holds.FACTS or (alone and syntax.holds is not Holds.MAPPINGS):
        kb, before = without_protected(kb), None if before is None else without_protected(before)
    if syntax.holds not in (Holds.MAPPINGS, Holds.CHANGE):
        _caution_about_losses(kb.document, syntax)
    if syntax is STORE and path.exists() and path.stat().st_size:
        check_writable(path)
        try:
            store.Store.at(path).write(kb)
        except OSError as error:
            raise unwritable(path, error.strerror or str(error)) from None
        return
    readings = _readings_of(path, kb)
    with replacing(path, readings) as draft:
        if syntax.holds in (Holds.ASSERTIONS, Holds.OWL):
            kb = sayable(kb, lossy) if syntax.holds is Holds.OWL else kb.without_imports()
        out = Output(path, draft, suffix, syntax.name, lossy, before)
        if not (syntax.edit and syntax.edit(kb, out)):
            syntax.write(kb, out)
        # The result of a change is the user's own file, also where it gets another name.
        models = kb.document.files[: None if syntax.holds in (Holds.MAPPINGS, Holds.FACTS) else 1]
        models = (*readings, *(models if before is not None and path != STANDARD_STREAM else ()))
        if model := next((each for each in models if each.syntax == syntax.name), None):
            recode(draft, model.encoding, str(path))


def _caution_about_losses(document: Document, syntax: Syntax) -> None:
    if document.placement.tables and not syntax.has_graphs:
        caution("The result is one graph. To keep the named graphs, write .nq, .trig or .jsonld.")
    for each in mappings_in(document):
        if carried := sum(not cell.axioms for cell in each.cells):
            caution(
                f"The result lacks the carried cells of {each.file}, {carried:,} in all. To keep "
                "them, write an alignment (.rdf) or a table (.tsv)."
            )
