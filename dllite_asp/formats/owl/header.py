"""The header of an ontology: its IRIs, its imports and its own annotations."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from dllite_asp.errors import Routine, Topic, caution
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import DECLARATIONS
from dllite_asp.model import database
from dllite_asp.model.blank_nodes import label_for
from dllite_asp.model.document import Triple
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.terms import is_blank
from dllite_asp.model.vocabulary import TYPE, owl

ONTOLOGY, IMPORTS, VERSION = map(owl, ("Ontology", "imports", "versionIRI"))
OF_HEADERS = frozenset(
    {IMPORTS, VERSION, *map(owl, ("priorVersion", "backwardCompatibleWith", "incompatibleWith"))}
)


def same_ontology(iri: str) -> str:
    """An ontology is often imported by its namespace."""
    return iri.strip("<>").rstrip("#/")


def headers_in(triples: Iterable[Triple]) -> list[str]:
    """The ontologies that no other points to, the likeliest first (Mapping to RDF, table 4)."""
    relevant = [t for t in triples if t[1] in OF_HEADERS or t[1:] == (TYPE, ONTOLOGY)]
    nodes = {subject for subject, predicate, _ in relevant if predicate == TYPE}
    pointing = {subject for subject, predicate, _ in relevant if predicate != TYPE}
    pointed = {other for subject, _, other in relevant if subject in nodes and subject != other}
    return sorted(nodes - pointed or nodes, key=lambda node: (node not in pointing, node))


def iris_of(triples: Collection[Triple]) -> list[str]:
    """Those of the ontology that a file is, and of its version."""
    header = headers_in(triples)[:1]
    versions = [
        other for subject, verb, other in triples if verb == VERSION and [subject] == header
    ]
    return [iri for iri in (*header, *sorted(versions)) if not is_blank(iri)]


def folded(kb: KnowledgeBase, ontologies: Sequence[Sequence[str]]) -> KnowledgeBase:
    """`ontologies` are the IRIs of the files in `kb`. One that another imports becomes part of it.

    Were the import to stay, it would bring back all that a change takes out of that file.
    """
    triples = kb.document.triples
    owners = {same_ontology(iri): iris[0] for iris in ontologies for iri in iris}
    inner = {
        t: owners[name]
        for t in triples
        if t[1] == IMPORTS and (name := same_ontology(t[2])) in owners
    }
    inner = {triple: owner for triple, owner in inner.items() if owner != triple[0]}
    if not inner:
        return kb
    parts = set(inner.values())
    importers = [s for s, _, _ in sorted(inner) if s not in parts]
    main = [*importers, *(iris[0] for iris in ontologies if iris and iris[0] in parts)][0]
    parts.discard(main)
    own = {t for t in triples if t[0] in parts and (t[1] in (IMPORTS, VERSION) or t[2] == ONTOLOGY)}
    moved = {(main, IMPORTS, other) for _, verb, other in own - inner.keys() if verb == IMPORTS}
    document = replace(kb.document, triples=triples.difference(own, inner) | moved)
    return replace(kb, document=document)


def under_the_header_of(old: KnowledgeBase, new: KnowledgeBase) -> KnowledgeBase:
    """`new` without its own header, so that to join it leaves `old` the ontology that it is."""
    imported = {entity.name for each in old.document.imports for entity in each.entities}
    # A reader declares the names that a file uses, but those of an import need no declaration.
    if idle := {t for t in new.document.triples if t[0] in imported and t[2] in DECLARATIONS}:
        new = replace(new, document=replace(new.document, triples=new.document.triples - idle))
    document = new.document
    if not (headers := headers_in(document.triples)):
        return new
    index = Index(document.triples)
    notes = [
        s
        for s, verb, other in document.triples
        if verb == owl("annotatedSource") and other in headers
    ]
    own = {triple for node in headers for triple in index.about(node)}
    own.update(index.beneath(*notes, *(other for _, _, other in own)))
    own.update(triple for triple in document.triples if triple[1:] == (TYPE, ONTOLOGY))
    known = set(map(same_ontology, old.document.ontologies))
    imports = {o for _, verb, o in own if verb == IMPORTS and same_ontology(o) not in known}
    header = [*headers_in(old.document.triples), label_for(ONTOLOGY)][0]
    moved = {t for iri in imports for t in ((header, TYPE, ONTOLOGY), (header, IMPORTS, iri))}
    if named := [node for node in headers if not is_blank(node) and node != header]:
        text = f"The header of {named[0]} is left out: the result keeps that of the old ontology."
        caution(Routine(text, Topic.HEADER))
    listed = database.table_of("name VARCHAR", zip(headers))
    tables = (
        database.view(f"FROM {table} WHERE subject NOT IN (FROM {listed})", table, listed)
        for table in document.tables
    )
    document = replace(document, triples=document.triples - own | moved, tables=tuple(tables))
    return replace(new, document=document)
