"""Reads inputs together with their imports, and puts them into knowledge bases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial, reduce
from operator import or_
from pathlib import Path

from dllite_asp import progress
from dllite_asp.errors import InputError, Unread
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.formats.imports import Imports
from dllite_asp.formats.opening import open_source
from dllite_asp.formats.owl.header import folded
from dllite_asp.formats.scopes import labelled_apart, sharing_warnings
from dllite_asp.formats.settling import Settled
from dllite_asp.formats.sources import Source
from dllite_asp.model.document import Document, Imported
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import label_tables


def read(
    groups: Sequence[Sequence[Source]],
    *,
    context: KnowledgeBase | None = None,
    strict: bool = False,
    apart: bool = False,
    catalogs: Sequence[Path] = (),
    skip_bad_lines: bool = False,
    full_owl: bool = False,
) -> list[KnowledgeBase]:
    """One knowledge base for each group. `strict` refuses what could not be reasoned with.

    Groups that stay `apart` are never joined, so they may share the labels of blank nodes.
    With `full_owl`, a text may hold any axiom.
    """
    progress.tell("reading")
    given = dict.fromkeys(source for group in groups for source in group)
    opener = partial(open_source, skip_bad_lines=skip_bad_lines, full_owl=full_owl)
    opened = {source: opener(source) for source in given}
    known = KnowledgeBase() if context is None else context
    imports = Imports(opened, opener, known, catalogs, strict)
    imported = [imports.of(group) for group in groups]
    settled = Settled(opened, known, base=[] if context is not None else [*groups[0], *imported[0]])
    built = settled.build_all()
    bases = {} if apart else labelled_apart([*groups, *imported], built, opened, known)
    results = []
    for index, group in enumerate(groups):
        if apart:
            bases = labelled_apart([group, imported[index]], built, opened, known)
        kb = _union([bases[source] for source in dict.fromkeys(group)])
        kb = folded(kb, [opened[source].ontology_iris() for source in group])
        if imported[index]:
            kb = _importing(kb, _union([bases[source] for source in imported[index]]))
        if strict:
            remedy = "Remove it, or leave out --strict to carry it along without reasoning with it."
            refuse_carried(kb, remedy, full_owl=full_owl)
        warnings = [*imports.warnings(group, imported[index]), *settled.kind_warnings(kb)]
        warnings += (text for each in (*group, *imported[index]) for text in opened[each].warnings)
        warnings += sharing_warnings(bases) if index == 0 else ()
        warnings += settled.name_warnings(group)
        # A result is laid out like the first file of the old knowledge base.
        first = (
            bases[group[0]].document.layout if group and index == 0 and context is None else None
        )
        unread = (w for w in warnings if isinstance(w, Unread))
        notes = Document(
            warnings=tuple(warnings), unread=(*imports.unread(group, imported[index]), *unread)
        )
        document = replace(kb.document | notes, layout=first)
        results.append(replace(kb, document=document))
    return results


def _importing(own: KnowledgeBase, others: KnowledgeBase) -> KnowledgeBase:
    """Their assertions count, but their labels and prefixes are not written out."""
    theirs = others.document
    imported = Imported(
        others.axioms,
        others.facts,
        others.axioms & own.axioms,
        others.facts & own.facts,
        frozenset(theirs.parts_beyond()),
        label_tables(others),
    )
    document = Document(
        declared=theirs.declared,
        origins=theirs.origins,
        carried=theirs.carried,
        from_owl=others.entities,
        imports=(imported,),
        ontologies=theirs.ontologies,
        blank_nodes=theirs.blank_nodes,
    )
    return own | KnowledgeBase(others.axioms, others.facts, document)


def _union(bases: list[KnowledgeBase]) -> KnowledgeBase:
    # Sorted, so that the order of the inputs does not decide which keeps a contested prefix.
    bases.sort(key=lambda kb: sorted(kb.document.prefixes.items()))
    while len(bases) > 1:
        # In pairs, which keeps the view over the fact tables shallow.
        bases = [reduce(or_, bases[start : start + 2]) for start in range(0, len(bases), 2)]
    return bases[0] if bases else KnowledgeBase()


def refuse_carried(kb: KnowledgeBase, remedy: str, *, full_owl: bool = False) -> None:
    """With `full_owl`, only what is no OWL."""
    parts = kb.document.carried
    if full_owl:
        parts = (*carried_axioms(kb).get(None, ()), *(part for part in parts if not part.tree))
    if not parts:
        return
    first, *others = parts
    more = f" (and {len(others):,} more)" if others else ""
    raise InputError(
        f"{first.text} lies outside the supported language{more}",
        remedy=remedy,
        file=first.origin.file,
        line=first.origin.line,
    )
