"""Reads inputs together with their imports, and puts them into knowledge bases."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial, reduce
from itertools import chain
from operator import or_
from pathlib import Path

from dllite_asp import progress
from dllite_asp.errors import InputError, Unread
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.formats.contents import contents_of
from dllite_asp.formats.imports import Imports
from dllite_asp.formats.opened import Opened, Parsed
from dllite_asp.formats.opening import open_source
from dllite_asp.formats.owl.header import folded, same_ontology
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
    protected: Collection[Source] = (),
    goals: Collection[Source] = (),
) -> list[KnowledgeBase]:
    """One knowledge base for each group. `strict` refuses what could not be reasoned with.

    Groups that stay `apart` are never joined, so each has its own imports and blank nodes.
    With `full_owl`, a text may hold any axiom. Among the later groups, the sources that are
    `protected` or `goals` do not join the first one, so they stay its imports if they are any.
    """
    progress.tell("reading")
    known = KnowledgeBase() if context is None else context
    opener = partial(open_source, skip_bad_lines=skip_bad_lines, full_owl=full_owl)
    opened: dict[Source, Opened] = {}
    first = next(iter(known.document.files), None)
    like = first.layout.written if first and isinstance(first.layout, Parsed) else None
    for source in dict.fromkeys(source for group in groups for source in group):
        is_new = bool(first) or not (apart or source in groups[0])
        opened[source] = opener(source, like=None if apart else like, is_new=is_new)
        like = like or opened[source].written
    imports, imported = Imports(opened, opener, known, catalogs, strict), []
    aside = {*protected, *goals}.difference(groups[0] if context is None else ())
    imports.beside(opened.keys() - aside, aside)
    for group in groups:
        if apart:
            imports.beside(group)
        imported.append(imports.of(group))
    base = [] if context is not None else [*groups[0], *imported[0]]
    settled = Settled(opened, known, base, protected)
    built = settled.build_all()
    bases = {} if apart else labelled_apart([*groups, *imported], built, opened, known)
    lent = _imports_among(aside.intersection(protected), imported, opened, known)
    results: list[KnowledgeBase] = []
    for index, group in enumerate(groups):
        if apart:
            bases = labelled_apart([group, imported[index]], built, opened, known)
        own = [source for source in dict.fromkeys(group) if source not in lent]
        kb = _union([bases[source] for source in own])
        kb = folded(kb, [opened[source].ontology_iris() for source in own])
        if foreign := [*imported[index], *(source for source in group if source in lent)]:
            importers = [kb]
            if not lent.isdisjoint(group):
                importers += (each.without_imports() for each in (known, *results))
            others = _union([bases[source] for source in dict.fromkeys(foreign)])
            kb |= _as_an_import(others, reduce(or_, importers))
        if strict:
            remedy = "Remove it, or leave out --strict to carry it along without reasoning with it."
            refuse_carried(kb, remedy, full_owl=full_owl)
        warnings = [*imports.warnings(group, imported[index]), *settled.kind_warnings(kb)]
        warnings += (text for each in (*group, *imported[index]) for text in opened[each].warnings)
        warnings += sharing_warnings(bases) if index == 0 else ()
        warnings += settled.name_warnings(group)
        # A result is laid out like the first file of the old knowledge base.
        is_old = group and index == 0 and context is None
        layout = bases[group[0]].document.layout if is_old else None
        unread = (w for w in warnings if isinstance(w, Unread))
        notes = Document(
            warnings=tuple(warnings),
            unread=(*imports.unread(group, imported[index]), *unread),
            files=tuple(filter(None, (opened[each].file for each in (*group, *imported[index])))),
        )
        results.append(replace(kb, document=replace(kb.document | notes, layout=layout)))
    return results


def _imports_among(
    sources: set[Source],
    imported: list[list[Source]],
    opened: dict[Source, Opened],
    context: KnowledgeBase,
) -> set[Source]:
    iris = {same_ontology(iri) for each in context.document.imports for iri in each.ontologies}
    earlier = {
        s for s in sources if iris.intersection(map(same_ontology, opened[s].ontology_iris()))
    }
    # The last group is the protected one, and what it imports of itself becomes part of it.
    return earlier | sources.intersection(chain(*imported[:-1]))


def _as_an_import(others: KnowledgeBase, importer: KnowledgeBase) -> KnowledgeBase:
    """Their assertions count, but their names, labels and prefixes are not written out."""
    theirs = others.document
    imported = Imported(
        others.axioms,
        others.facts,
        others.axioms & importer.axioms,
        others.facts & importer.facts,
        frozenset(theirs.parts_beyond()),
        label_tables(others),
        others.entities - importer.entities,
        theirs.ontologies,
    )
    document = Document(
        declared=theirs.declared,
        origins=theirs.origins,
        carried=theirs.carried,
        from_owl=others.entities,
        inputs=tuple(contents_of(theirs)),
        imports=(imported,),
        ontologies=theirs.ontologies,
        blank_nodes=theirs.blank_nodes,
    )
    return KnowledgeBase(others.axioms, others.facts, document)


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
