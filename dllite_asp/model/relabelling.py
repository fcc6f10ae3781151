"""Renames the blank nodes of a document."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain

from dllite_asp.model.assertions import Fact
from dllite_asp.model.blank_nodes import holders_of, label_for
from dllite_asp.model.document import Carried, Document, Part, Statement, Triple
from dllite_asp.model.trees import Tree


def relabelled_document(document: Document, labels: Mapping[str, str]) -> Document:
    """Rename blank nodes by `labels`, and discard the layout, which spells the old labels."""
    triples = chain(document.triples, *(statement.triples for statement in document.statements))
    holders = holders_of(labels, triples, document.blank_nodes)
    new = _Relabelling({**labels, **{n: label_for(n, held) for n, held in holders.items()}})
    return replace(
        document,
        carried=tuple(map(new.carried, document.carried)),
        statements=frozenset(map(new.statement, document.statements)),
        triples=new.triples(document.triples),
        layout=None,
        placement=replace(
            document.placement,
            quads=frozenset((new.triple(t), new.term(g)) for t, g in document.placement.quads),
        ),
        imports=tuple(
            replace(
                each,
                facts=each.facts.relabelled(labels),
                shared_facts=each.shared_facts.relabelled(labels),
                beyond=frozenset(map(new.tree, each.beyond)),
            )
            for each in document.imports
        ),
        blank_nodes={new.term(label): node for label, node in document.blank_nodes.items()},
    )


class _Relabelling:
    def __init__(self, labels: Mapping[str, str]) -> None:
        self._labels = labels

    def term(self, term: str) -> str:
        return self._labels.get(term, term)

    def triple(self, triple: Triple) -> Triple:
        return self.term(triple[0]), triple[1], self.term(triple[2])

    def triples(self, triples: Iterable[Triple]) -> frozenset[Triple]:
        return frozenset(map(self.triple, triples))

    def tree(self, tree: Tree) -> Tree:
        arguments = (self.tree(a) if isinstance(a, Tree) else self.term(a) for a in tree.arguments)
        return Tree(tree.head, tuple(arguments))

    def carried(self, carried: Carried) -> Carried:
        text = re.sub(r"(?<![^\s(])_:[\w-]+", lambda label: self.term(label[0]), carried.text)
        names = frozenset(map(self.term, carried.names))
        return replace(
            carried, text=text, names=names, tree=carried.tree and self.tree(carried.tree)
        )

    def part(self, part: Part) -> Part:
        said = part.assertion
        return Part(
            self.tree(part.tree),
            said.relabelled(self._labels) if isinstance(said, Fact) else said,
            part.carried and self.carried(part.carried),
        )

    def statement(self, statement: Statement) -> Statement:
        return Statement(
            self.tree(statement.tree),
            tuple(map(self.part, statement.parts)),
            self.triples(statement.triples),
            tuple(map(self.term, statement.annotations)),
            statement.stating and self.triple(statement.stating),
            statement.whole,
        )
