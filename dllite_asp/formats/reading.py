"""Reads inputs together with their imports, and puts them into knowledge bases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_
from pathlib import Path

from dllite_asp import progress
from dllite_asp.errors import InputError, Routine, Topic
from dllite_asp.formats.imports import CATALOG, Resolver, same_ontology
from dllite_asp.formats.opening import Opened, open_source
from dllite_asp.formats.scopes import labelled_apart, sharing_warnings
from dllite_asp.formats.settling import Settled
from dllite_asp.formats.sources import Source, Text
from dllite_asp.model.document import Document
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import LabelledImport, label_tables


def read(
    groups: Sequence[Sequence[Source]],
    *,
    context: KnowledgeBase | None = None,
    strict: bool = False,
    apart: bool = False,
) -> list[KnowledgeBase]:
    """One knowledge base for each group. `strict` refuses what could not be reasoned with.

    Groups that stay `apart` are never joined, so they may share the labels of blank nodes.
    """
    progress.tell("reading")
    given = dict.fromkeys(source for group in groups for source in group)
    opened = {source: open_source(source) for source in given}
    imports = _Imports(opened, context, strict)
    imported = [imports.of(group) for group in groups]
    known = KnowledgeBase() if context is None else context
    settled = Settled(opened, known, base=[] if context is not None else [*groups[0], *imported[0]])
    built = {source: settled.build(source) for source in opened}
    bases = {} if apart else labelled_apart([*groups, *imported], built, opened, known)
    results = []
    for index, group in enumerate(groups):
        if apart:
            bases = labelled_apart([group, imported[index]], built, opened, known)
        kb = _union([bases[source] for source in dict.fromkeys(group)])
        if imported[index]:
            kb = _importing(kb, _union([bases[source] for source in imported[index]]))
        if strict:
            remedy = "Remove it, or leave out --strict to carry it along without reasoning with it."
            refuse_carried(kb, remedy)
        warnings = [*imports.warnings(group, imported[index]), *settled.kind_warnings(kb)]
        warnings += sharing_warnings(bases) if index == 0 else ()
        warnings += settled.name_warnings(group)
        # A result is laid out like the first file of the old knowledge base.
        first = (
            bases[group[0]].document.layout if group and index == 0 and context is None else None
        )
        document = replace(kb.document | Document(warnings=tuple(warnings)), layout=first)
        results.append(replace(kb, document=document))
    return results


class _Imports:
    """Opens what the inputs import. A file that is given as an input is not imported again."""

    def __init__(
        self, opened: dict[Source, Opened], context: KnowledgeBase | None, strict: bool
    ) -> None:
        self._opened, self._strict = opened, strict
        self._given = {source.resolve() for source in opened if isinstance(source, Path)}
        self._known = {
            same_ontology(iri) for each in opened.values() for iri in each.ontology_iris()
        }
        self._known |= (
            set(map(same_ontology, context.document.ontologies)) if context is not None else set()
        )
        self._resolver = Resolver()
        self._missing: dict[Source, dict[str, None]] = {}

    def of(self, group: Sequence[Source]) -> list[Source]:
        found: list[Source] = []
        pending = list(group)
        while pending:
            source = pending.pop()
            for iri in self._opened[source].imports():
                path = None if same_ontology(iri) in self._known else self._file_for(iri, source)
                if path and path not in self._given and path not in found:
                    self._opened[path] = self._opened.get(path) or open_source(path)
                    found.append(path)
                    pending.append(path)
        return found

    def _file_for(self, iri: str, source: Source) -> Path | None:
        path = None if isinstance(source, Text) else self._resolver.file_for(iri, source)
        if path is None and self._strict:
            raise InputError(
                f"the import {iri} is not found", remedy=_REMEDY, file=self._opened[source].label
            )
        if path is None:
            self._missing.setdefault(source, {})[iri] = None
        return path and path.resolve()

    def warnings(self, *groups: Sequence[Source]) -> Iterator[str]:
        missing = {iri: None for group in groups for s in group for iri in self._missing.get(s, ())}
        return (
            Routine(
                f"The import {iri} is not found, and is left out of reasoning. {_REMEDY}",
                Topic.NOT_IMPORTED,
            )
            for iri in missing
        )


_REMEDY = f"Give its file as an input, put it beside the importing file, or list it in {CATALOG}."


def _importing(own: KnowledgeBase, others: KnowledgeBase) -> KnowledgeBase:
    """Their assertions count, but their labels and prefixes are not written out."""
    theirs = others.document
    imported = LabelledImport(
        others.axioms,
        others.facts,
        others.axioms & own.axioms,
        others.facts & own.facts,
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


def refuse_carried(kb: KnowledgeBase, remedy: str) -> None:
    if not kb.document.carried:
        return
    first, *others = kb.document.carried
    more = f" (and {len(others):,} more)" if others else ""
    raise InputError(
        f"{first.text} lies outside the supported language{more}",
        remedy=remedy,
        file=first.origin.file,
        line=first.origin.line,
    )
