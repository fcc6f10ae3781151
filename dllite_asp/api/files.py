"""Reading and writing knowledge bases."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from dllite_asp import formats
from dllite_asp.api import idle
from dllite_asp.errors import InputError
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.rescue_causes import with_rescued_marked
from dllite_asp.formats.mappings.cells import mappings_in
from dllite_asp.formats.mappings.writing import text_of_cells
from dllite_asp.formats.protected import has_protected_files
from dllite_asp.formats.sources import suffix_of
from dllite_asp.inputs import Given, Knowledge, base_of, caution_about, gather, vet_functionality
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.reasoning.check import check
from dllite_asp.report.cells import rejected_cells
from dllite_asp.report.naming import notation_for

if TYPE_CHECKING:
    from dllite_asp.spaces.space import Space

_File = str | os.PathLike[str]


def load(
    *paths: _File,
    context: Knowledge = None,
    strict: bool = False,
    catalog: _File | Iterable[_File] = (),
    skip_bad_lines: bool = False,
    full_owl: bool = False,
) -> KnowledgeBase:
    """Read files as one knowledge base. Their bare names may refer to those of `context`.

    strict:         refuse what could not be reasoned with in full.
    catalog:        XML catalogs of imports, which go before those beside the files.
    skip_bad_lines: leave out, with a warning, the bad lines of a dump with a statement on each.
    full_owl:       it is for use with `full_owl`, so carried parts need no warning.
    """
    context = None if context is None else base_of(context, full_owl=full_owl)
    catalogs = [catalog] if isinstance(catalog, str | os.PathLike) else catalog
    (kb,) = formats.read(
        [list(map(Path, paths))],
        context=context,
        strict=strict,
        catalogs=list(map(Path, catalogs)),
        skip_bad_lines=skip_bad_lines,
        full_owl=full_owl,
    )
    caution_about(kb, full_owl=full_owl)
    if strict and not full_owl:
        vet_functionality(kb, strict=True)
    return kb


def parse(text: str, context: Knowledge = None, *, full_owl: bool = False) -> KnowledgeBase:
    """Read `.dl` text, or axioms in Manchester or functional syntax.

    Its bare names, labels and prefixes may refer to those of `context`. With `full_owl`, an axiom
    outside the language is carried, and not refused.
    """
    known = KnowledgeBase() if context is None else base_of(context, full_owl=full_owl)
    return gather(known, text, full_owl=full_owl)[0]


def save(
    what: "Given | Space",
    path: str | os.PathLike[str],
    *,
    to: str | None = None,
    lossy: bool = False,
    mark_rescued: bool = False,
    without_protected: bool = False,
    rejected: _File | None = None,
) -> None:
    """Write a knowledge base, the result of a change, or a space as a page of HTML.

    A failure leaves the file as it was. A file that was read keeps its syntax and its encoding,
    and is not overwritten if it has changed since.

    to:    a suffix such as "ttl", in place of that of `path`. "ru" is a change as a SPARQL update.
    lossy: leave out, with a warning, what the syntax cannot hold.
    mark_rescued: give each rescued axiom a comment that says what it followed from.
    without_protected: leave out what only the protected files say.
    rejected: a second file, for the cells of an alignment that went, each with its reason.
    """
    if rejected is not None:
        if not isinstance(what, Change):
            raise InputError("only a change has rejected cells", remedy="Leave out `rejected`.")
        check_rejected_path(Path(rejected), what.kb, Path(path))
    if not isinstance(what, KnowledgeBase | Change):
        from dllite_asp.spaces.space import Space, evolution_of, with_prices

        if isinstance(what, Space):
            problem = evolution_of(what).problem
            check_page_path(Path(path))
            priced, notation = with_prices(what), notation_for(problem.old, problem.new)
            save_page(priced, Path(path), notation, Path(path).stem, what.caveats)
            return
        what = base_of(what)
    kb, before = (what.kb, what.before) if isinstance(what, Change) else (what, None)
    if mark_rescued and isinstance(what, Change):
        kb = with_rescued_marked(what)
    to = to or formats.own_suffix(kb, Path(path))
    if not has_protected_files(kb):
        idle.no_effect("without a protected file", without_protected=without_protected)
    if formats.syntax_for(Path(path), to) is formats.STORE:
        # A store that is known to be consistent can be changed without a look at all its facts.
        kb = replace(kb, consistent=kb.consistent or check(kb).consistent)
    formats.write(kb, Path(path), to=to, lossy=lossy, before=before, alone=without_protected)
    if rejected is not None and isinstance(what, Change):
        save_rejected(what, Path(rejected), notation_for(what.before, what.kb))


def check_rejected_path(path: Path, kb: KnowledgeBase, result: Path | None) -> None:
    if not mappings_in(kb.document):
        remedy = "Leave out --rejected. The report and --json list what was removed."
        raise InputError("no input is an alignment, so no cell can be rejected", remedy=remedy)
    if suffix_of(path) not in (".tsv", ".csv", ".rdf"):
        remedy = "Use .tsv or .csv for SSSOM, or .rdf for an alignment."
        raise InputError("cells cannot be written there", remedy=remedy, file=str(path))
    if path.resolve() in {result and result.resolve(), *(each.path for each in kb.document.files)}:
        cause = "the rejected cells need a file of their own"
        raise InputError(cause, remedy="Name another.", file=str(path))
    formats.check_writable(path)


def save_rejected(change: Change, path: Path, notation: Notation) -> None:
    text = text_of_cells(list(rejected_cells(change, notation)), change.kb, path)
    with formats.replacing(path) as draft:
        draft.write_bytes(text)


def check_page_path(path: Path) -> None:
    """Refuse to overwrite a file that is not HTML, which is likely an input named by mistake."""
    if path.is_file() and path.stat().st_size and path.suffix.lower() not in (".html", ".htm"):
        raise InputError("a page would replace this file", remedy="Use .html.", file=str(path))
    formats.check_writable(path)


def save_page(
    priced: "Space", path: Path, notation: Notation, title: str, caveats: Iterable[str]
) -> None:
    # These are imported late, so that other commands start sooner.
    from dllite_asp.report.page import page_of
    from dllite_asp.spaces.space import menu_for

    page = page_of(menu_for(priced), notation, title, caveats)
    with formats.replacing(path) as draft:
        draft.write_bytes(page.encode())
