"""Writing `.dl`. What the notation has no sign for, such as a label, becomes an `rdf` line."""

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from textwrap import wrap

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.dl.layout import DlLayout, evident_in
from dllite_asp.formats.dl.parser import DECLARATIONS
from dllite_asp.formats.drafts import Output
from dllite_asp.formats.kinds import KIND_OF_ENTITY
from dllite_asp.formats.owl.mapping import DECLARED_BY, ENTITIES
from dllite_asp.formats.owl.remains import on_its_own, remaining_statements, spelling_triples
from dllite_asp.formats.rdf.rows import other_triples
from dllite_asp.model.assertions import Assertion, entities_in, sort_key
from dllite_asp.model.blank_nodes import SHARED
from dllite_asp.model.document import Statement, Triple
from dllite_asp.model.expressions import Attribute, Concept, Entity, Role, entities_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation, is_bare_name
from dllite_asp.model.vocabulary import TYPE

_DECLARATIONS = {DECLARED_BY[ENTITIES[each]]: each for each in (Concept, Role, Attribute)}
_WIDTH = 100
IMPORTED = "# imported"
"""In a store, the assertions after this line come from imported ontologies."""
_LOCAL = re.compile(r"\s*#\s*local((?:[\s,]+_:[\w-]+)+)\s*")
"""`# local _:a _:b` keeps labels to their file. As a comment, it suits earlier releases too."""


def write_dl(kb: KnowledgeBase, out: Output) -> None:
    layout = kb.document.layout
    newline = layout.newline if isinstance(layout, DlLayout) else "\n"
    out.write(line + newline for line in on_the_clock(lines_of(kb)))


def lines_of(kb: KnowledgeBase) -> Iterator[str]:
    used = set().union(*map(entities_in, kb.axioms), *map(entities_of, kb.facts.predicates))
    layout, triples = kb.document.layout, _other_triples(kb)
    local = _local_labels(kb, triples)
    if isinstance(layout, DlLayout) and layout.read.document.declared <= kb.entities:
        yield from _into(layout, kb, used, triples)
        local -= local_labels(layout.lines) if local else set()
    else:
        yield from _lines(kb, used, kb, triples)
    rows = wrap(" ".join(sorted(local)), 90, break_long_words=False, break_on_hyphens=False)
    yield from (f"# local {row}" for row in rows)


def _local_labels(kb: KnowledgeBase, triples: set[Triple]) -> set[str]:
    local = {label for label, node in kb.document.blank_nodes.items() if node.scope != SHARED}
    return local and local & kb.facts.soft_constants().union(*triples)


def _into(
    layout: DlLayout, kb: KnowledgeBase, used: set[Entity], triples: set[Triple]
) -> Iterator[str]:
    """What is new follows the user's lines."""
    own, notation = layout.read, Notation(kb.document.prefixes)
    held = {*(own.axioms & kb.axioms), *iter(own.facts & kb.facts)}
    fresh = kb - own
    evident = evident_in([*held, *fresh.axioms, *(first for first, _ in fresh.facts.tally())])
    # A concept that only a removed line mentioned need not be brought up again.
    told = own.document.declared | evident | (own.entities - used)
    declarations = list(_declarations(kb, used, notation, told))
    lines = list(layout.remains(held, notation))
    new = [*map(notation.assertion, fresh), *_rdf_lines(triples, notation)]
    # Another input's prefixes come along only where a new line needs them.
    needed = set(re.findall(r"(?<![\w.-])([\w.-]*):", "\n".join([*declarations, *new])))
    prefixes = kb.document.prefixes
    needed = needed.intersection(prefixes).difference(own.document.prefixes)
    yield from _prefix_lines({prefix: prefixes[prefix] for prefix in needed})
    yield from (*declarations, *(lines[:-1] if lines[-1:] == [""] else lines), *new)


def schema_lines(
    kb: KnowledgeBase, statements: list[Statement], told: Set[Entity]
) -> Iterator[str]:
    """All but the tables and the plain `statements`. The others stay whole, in `rdf` lines."""
    stated = {part.assertion for statement in statements for part in statement.parts}
    triples = set(kb.document.triples).union(*(statement.triples for statement in statements))
    yield from _lines(kb, set(), sorted(kb.axioms - stated, key=sort_key), triples, told)
    yield IMPORTED
    yield from map(str, kb.imported())


def _lines(
    kb: KnowledgeBase,
    used: set[Entity],
    assertions: Iterable[Assertion],
    triples: set[Triple],
    told: Set[Entity] = frozenset(),
) -> Iterator[str]:
    notation = Notation(kb.document.prefixes)
    yield from _prefix_lines(kb.document.prefixes)
    yield from _declarations(kb, used, notation, told)
    yield from map(notation.assertion, assertions)
    yield from _rdf_lines(triples, notation)


def _prefix_lines(prefixes: Mapping[str, str]) -> Iterator[str]:
    for prefix, namespace in sorted(prefixes.items()):
        usable = not prefix or (is_bare_name(prefix) and prefix != "_")
        if usable and re.fullmatch(r'[^\x00- <>"{}|^`\\:]*:[^\x00- <>"{}|^`\\]*', namespace):
            yield f"prefix {prefix}: <{namespace}>"


def _rdf_lines(triples: set[Triple], notation: Notation) -> Iterator[str]:
    return (f"rdf {' '.join(map(notation.term, triple))}" for triple in sorted(triples))


def _declarations(
    kb: KnowledgeBase, used: set[Entity], notation: Notation, told: Set[Entity]
) -> Iterator[str]:
    """A concept needs none, unless nothing else mentions it or its name is a role's too."""
    properties = {entity.name for entity in kb.entities if type(entity) is not Concept}
    for keyword, kind in DECLARATIONS.items():
        names = sorted(
            notation.term(entity.name)
            for entity in kb.entities - told
            if KIND_OF_ENTITY[type(entity)] is kind
            and (entity.name in properties or entity not in used)
        )
        line = ""
        for name in names:
            if line and len(line) + len(name) > _WIDTH:
                yield line
                line = ""
            line = f"{line}, {name}" if line else f"{keyword} {name}"
        if line:
            yield line


def _other_triples(kb: KnowledgeBase) -> set[Triple]:
    triples = {
        t for t in other_triples(kb.document) if not (t[1] == TYPE and _is_declaration(t, kb))
    }
    for statement in remaining_statements(kb):
        if not any(part.assertion for part in statement.parts):
            triples.update(spelling_triples(statement))
            continue
        for part in statement.parts:
            if not part.assertion:
                triples |= on_its_own(part, statement).triples
            elif statement.annotations and (alone := on_its_own(part, statement)).annotations:
                # The annotation names the axiom, which its own line states.
                triples |= alone.triples - {alone.stating}
    return triples


def _is_declaration(triple: Triple, kb: KnowledgeBase) -> bool:
    return triple[2] in _DECLARATIONS and _DECLARATIONS[triple[2]](triple[0]) in kb.entities


def local_labels(lines: Iterable[str]) -> set[str]:
    marks = filter(None, map(_LOCAL.fullmatch, lines))
    return {label for mark in marks for label in mark[1].replace(",", " ").split()}
