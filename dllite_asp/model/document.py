"""All that the input files say beside their logic, kept so that it can be written again."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any

from msgspec.structs import astuple, replace

from dllite_asp.model import database
from dllite_asp.model.assertions import Assertion, Axiom, Fact, entities_in
from dllite_asp.model.blank_nodes import BlankNodes, holders_of, label_for
from dllite_asp.model.database import Relation
from dllite_asp.model.expressions import Entity, Value
from dllite_asp.model.facts import NO_FACTS, FactTable
from dllite_asp.model.files import File, Layout, Origin
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import NUMBERED, STANDARD_PREFIXES, TYPE, owl

Triple = tuple[str, str, str]


@dataclass(frozen=True)
class Carried:
    """A part of an axiom that lies outside the language: only full OWL reasons with it."""

    kind: str
    text: str
    origin: Origin
    names: frozenset[str] = frozenset()
    tree: Tree | None = field(default=None, compare=False)
    """None for the cell of an alignment."""


class Part(Value, frozen=True):
    """A piece of an OWL axiom. It has no `assertion` if it is carried or says nothing."""

    tree: Tree
    assertion: Assertion | None = None
    carried: Carried | None = None


class Statement(Value, frozen=True):
    """An OWL axiom as its source wrote it.

    `triples` spell all of it; a plain one holds none, since its tree tells them.
    Each of `annotations` is a blank node there that annotates it.
    """

    tree: Tree
    parts: tuple[Part, ...]
    triples: frozenset[Triple]
    annotations: tuple[str, ...] = ()
    stating: Triple | None = None
    """The triple without which the others only describe the axiom."""
    whole: bool = True
    """False once some of its parts have been taken away."""


@dataclass(frozen=True, eq=False)
class Imported:
    """What imported ontologies assert, and which of that the importing files assert too."""

    axioms: frozenset[Axiom]
    facts: FactTable
    shared_axioms: frozenset[Axiom] = frozenset()
    shared_facts: FactTable = NO_FACTS
    beyond: frozenset[Tree] = frozenset()
    """Their parts that have no assertion."""
    labels: tuple[Relation, ...] = ()
    """These tables have their labels, which are shown but never written into the importing file."""
    entities: frozenset[Entity] = frozenset()
    """These are the entities that they have, and the importing files lack."""
    ontologies: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Placement:
    """The graphs in which triples stood, "" for the default one. It is empty if none is named."""

    tables: tuple[Relation, ...] = ()
    """`subject`, `predicate`, `object` and `graph` of the triples without a blank node."""
    quads: frozenset[tuple[Triple, str]] = frozenset()

    def __or__(self, other: Placement) -> Placement:
        return Placement(tuple(dict.fromkeys(self.tables + other.tables)), self.quads | other.quads)


@dataclass(frozen=True)
class Document:
    """`triples` and `tables` hold what no change touches: labels, declarations, headers.

    A table has the columns of a fact table. Its only blank nodes annotate annotations, and are
    never objects. `from_owl` are the entities that came from OWL, whose declarations are written
    as they were found.
    """

    prefixes: Mapping[str, str] = field(default_factory=dict)
    declared: frozenset[Entity] = frozenset()
    origins: Mapping[Axiom, tuple[Origin, ...]] = field(default_factory=dict)
    carried: tuple[Carried, ...] = ()
    warnings: tuple[str, ...] = ()
    statements: frozenset[Statement] = frozenset()
    triples: frozenset[Triple] = frozenset()
    tables: tuple[Relation, ...] = ()
    from_owl: frozenset[Entity] = frozenset()
    layout: Layout | None = None
    """That of the first file."""
    inputs: tuple[Layout, ...] = ()
    """These tell what single inputs say, and what only the protected ones do."""
    imports: tuple[Imported, ...] = ()
    ontologies: frozenset[str] = frozenset()
    """The IRIs of the ontologies that were read."""
    blank_nodes: BlankNodes = field(default_factory=dict)
    placement: Placement = Placement()
    unread: tuple[str, ...] = ()
    """These sentences name what the inputs say or import, and no assertion or carried part does."""
    files: tuple[File, ...] = ()
    """The files are in the order in which they were given, and imports follow their importers."""

    @property
    def imported_entities(self) -> frozenset[Entity]:
        axioms = (axiom for imported in self.imports for axiom in imported.axioms)
        declared = (imported.entities for imported in self.imports)
        return frozenset().union(*map(entities_in, axioms), *declared)

    @property
    def imported_labels(self) -> tuple[Relation, ...]:
        return tuple(table for imported in self.imports for table in imported.labels)

    def __or__(self, other: Document) -> Document:
        origins = {**self.origins, **other.origins}
        for axiom in self.origins.keys() & other.origins.keys():
            origins[axiom] = tuple(dict.fromkeys(self.origins[axiom] + other.origins[axiom]))
        carried = set(self.carried)
        return Document(
            _merged_prefixes(self.prefixes, other.prefixes),
            self.declared | other.declared,
            origins,
            self.carried + tuple(part for part in other.carried if part not in carried),
            tuple(dict.fromkeys(self.warnings + other.warnings)),
            self.statements | other.statements,
            self.triples | other.triples,
            tuple(dict.fromkeys(self.tables + other.tables)),
            self.from_owl | other.from_owl,
            self.layout,
            tuple(dict.fromkeys(self.inputs + other.inputs)),
            tuple(dict.fromkeys(self.imports + other.imports)),
            self.ontologies | other.ontologies,
            {**self.blank_nodes, **other.blank_nodes},
            self.placement | other.placement,
            tuple(dict.fromkeys(self.unread + other.unread)),
            tuple(dict.fromkeys(self.files + other.files)),
        )

    def without(self, concepts: frozenset[Entity]) -> tuple[Document, tuple[Carried, ...]]:
        """With no word of `concepts`; and the carried axioms that had to go."""
        names = {concept.name for concept in concepts}
        gone = tuple(part for part in self.carried if part.names & names)

        # A name that is a property as well keeps all but its declaration as a class.
        unused = names - {entity.name for entity in self.declared - concepts}
        classes = {(name, TYPE, owl("Class")) for name in names}
        document = dataclasses.replace(
            self,
            declared=self.declared - concepts,
            carried=tuple(part for part in self.carried if not part.names & names),
            statements=self._statements_without(lambda part: _mentions(part, names)),
            triples=_without_orphans(self.triples - classes, unused),
            tables=tuple(_table_without(table, names, unused) for table in self.tables),
        )
        return document, gone

    def without_carried(self, trees: Set[Tree]) -> Document:
        """The `trees` are in their normal form."""
        gone = {part for part in self.carried if part.tree and part.tree.normal() in trees}
        return dataclasses.replace(
            self,
            carried=tuple(part for part in self.carried if part not in gone),
            statements=self._statements_without(lambda part: part.carried in gone),
        )

    def _statements_without(self, goes: Callable[[Part], bool]) -> frozenset[Statement]:
        def spared(statement: Statement) -> Statement:
            parts = tuple(itertools.filterfalse(goes, statement.parts))
            whole = len(parts) == len(statement.parts)
            return statement if whole else replace(statement, parts=parts, whole=False)

        return frozenset(map(spared, self.statements))

    def relabelled(self, labels: Mapping[str, str]) -> Document:
        """Rename blank nodes by `labels`, and discard the layout, which spells the old labels."""
        triples = itertools.chain(self.triples, *(each.triples for each in self.statements))
        holders = holders_of(labels, triples, self.blank_nodes)
        labels = {**labels, **{node: label_for(node, held) for node, held in holders.items()}}

        def new(value: Any) -> Any:
            if isinstance(value, str):
                return labels.get(value, value)
            if (kind := type(value)) is Tree:
                return Tree(value.head, tuple(map(new, value.arguments)))
            if kind in (tuple, frozenset):
                return kind(map(new, value))
            if kind in (Part, Statement):
                return kind(*map(new, astuple(value)))
            if kind in (Imported, Placement):
                return kind(*map(new, vars(value).values()))
            if kind is Carried:
                text = re.sub(r"(?<![^\s(])_:[\w-]+", lambda label: new(label[0]), value.text)
                return Carried(value.kind, text, value.origin, new(value.names), new(value.tree))
            return value.relabelled(labels) if isinstance(value, (Fact, FactTable)) else value

        return dataclasses.replace(
            self,
            carried=new(self.carried),
            statements=new(self.statements),
            triples=new(self.triples),
            layout=None,
            placement=new(self.placement),
            imports=new(self.imports),
            blank_nodes={new(label): node for label, node in self.blank_nodes.items()},
        )

    def parts_beyond(self) -> set[Tree]:
        """Those without an assertion: they are carried, or go without saying in DL-Lite."""
        own = (part for statement in self.statements for part in statement.parts)
        trees = {part.tree for part in own if not part.assertion}
        return trees.union(*(each.beyond for each in self.imports))


def _table_without(table: Relation, classes: set[str], unused: set[str]) -> Relation:
    listed, gone = (database.table_of("name VARCHAR", zip(names)) for names in (classes, unused))
    ends = ", ".join(f"'role {owl(end)}'" for end in ("annotatedSource", "annotatedTarget"))
    orphans = f"SELECT subject FROM {table} WHERE predicate IN ({ends}) AND object IN (FROM {gone})"
    return database.view(
        f"""FROM {table} WHERE subject NOT IN (FROM {gone} UNION ALL {orphans})
            AND coalesce(object, '') NOT IN (FROM {gone})
            AND NOT (predicate = 'concept {owl("Class")}' AND subject IN (FROM {listed}))""",
        *(table, listed, gone),
    )


def _without_orphans(triples: frozenset[Triple], names: set[str]) -> frozenset[Triple]:
    """Without `names`, and without the annotations of the triples that go with them."""
    ends = owl("annotatedSource"), owl("annotatedTarget")
    while names:
        nodes = {subject for subject, verb, other in triples if verb in ends and other in names}
        triples, names = frozenset(t for t in triples if names.isdisjoint(t[::2])), nodes
    return triples


def _mentions(part: Part, names: set[str]) -> bool:
    return not names.isdisjoint(part.carried.names if part.carried else part.tree.leaves())


def _merged_prefixes(first: Mapping[str, str], second: Mapping[str, str]) -> dict[str, str]:
    """Where both use one prefix, the namespace of `second` gets a numbered one.

    In place of the empty prefix it also gets its last word, which tells a reader more.
    That gives way to any prefix that is declared or standard.
    """
    words = {**second, **first}
    first, second = declared_prefixes(first), declared_prefixes(second)
    merged = {**second, **first}
    for prefix, namespace in sorted(second.items()):
        if namespace not in merged.values():
            numbered = (f"{prefix or 'ns'}{number}" for number in itertools.count(2))
            merged[next(name for name in numbered if name not in merged)] = namespace
            if not prefix and (word := _last_word(namespace)):
                words.setdefault(word, namespace)
    return merged | {word: namespace for word, namespace in words.items() if word not in merged}


def declared_prefixes(prefixes: Mapping[str, str]) -> dict[str, str]:
    """Without the words that stand for numbered prefixes."""
    numbered = (namespace for prefix, namespace in prefixes.items() if NUMBERED.fullmatch(prefix))
    words = {(_last_word(namespace), namespace) for namespace in numbered}
    return dict(entry for entry in prefixes.items() if entry not in words)


def _last_word(namespace: str) -> str | None:
    found = re.search(r"([A-Za-z]{2,})(?:\.\w+)?[#/]$", namespace)
    return found[1].lower() if found and found[1].lower() not in STANDARD_PREFIXES else None
