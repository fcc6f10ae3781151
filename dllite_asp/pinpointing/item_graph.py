"""A part of a dispute, as the input of `rules/pinpointing/coherence.lp`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node, Vocabulary
from dllite_asp.model.assertions import Axiom
from dllite_asp.model.expressions import Concept, Expression, expression_key, symbols_of
from dllite_asp.reasoning.hierarchy import symbols_in

Items = frozenset[int]
"""An item is an axiom, or facts that stay or go together. The solver knows it by its number."""

ALWAYS = "logic"
"""This label stands in place of an item for what holds in any case."""


@dataclass(frozen=True)
class Found:
    """A minimal conflict among items, and the name that it leaves empty, if any."""

    items: Items
    empty: Expression | None = None


@dataclass
class ItemGraph:
    """A graph of axioms and memberships, each labelled with its item. Elements are numbers."""

    vocabulary: Vocabulary
    coherence: bool
    axioms: dict[Axiom, int | str] = field(default_factory=dict)
    memberships: list[tuple[int | str, int, Node]] = field(default_factory=list)
    """A membership is an item, an element, and the node that the item gives to the element."""
    key_groups: list[tuple[Axiom, list[tuple[int, Node]]]] = field(default_factory=list)
    merges: list[tuple[int, int, int]] = field(default_factory=list)
    """A possible merge is given as a pair and its two ends."""
    named: list[int] = field(default_factory=list)
    """The named elements are the ends of merges that are no soft constants."""

    def facts(self) -> Iterator[str]:
        ordered = sorted(self.axioms, key=self.vocabulary.axiom_term)
        yield from self.vocabulary.axiom_facts((axiom, self.axioms[axiom]) for axiom in ordered)
        yield from (fact("membership", *membership) for membership in self.memberships)
        for number, (axiom, members) in enumerate(self.key_groups):
            if axiom in self.axioms:
                yield fact("key_group", number, self.axioms[axiom])
                yield from (fact("key_member", number, *member) for member in members)
        yield from (fact("joins", *merge) for merge in self.merges)
        yield from (fact("named", element) for element in self.named)

    def symbols(self) -> set[Expression]:
        said = {self.vocabulary.expression(node) for _, _, node in self.memberships}
        return set().union(*map(symbols_in, self.axioms), *map(symbols_of, said))

    def program(
        self,
        expendability: Mapping[int, int],
        *,
        holding: Iterable[int] = (),
        in_facts: bool = False,
    ) -> str:
        """Ask for minimal conflicts among the expendable items, beside those `holding`.

        A more expendable item is done without sooner. `found_in` reads each model.
        """
        lines = [
            *self.facts(),
            *(fact("expendable", *entry) for entry in expendability.items()),
            *(fact("holds", item) for item in holding),
        ]
        switches = {"coherence": self.coherence, "merging": bool(self.merges), "in_facts": in_facts}
        return program("pinpointing/conflict", lines, **switches)

    def conflicts(
        self,
        expendability: Mapping[int, int],
        *,
        limit: int = 0,
        holding: Iterable[int] = (),
        in_facts: bool = False,
    ) -> list[Found]:
        text = self.program(expendability, holding=holding, in_facts=in_facts)
        if limit == 1:
            atoms = solver.plain_model(text, solver.FOLLOW_HEURISTIC)
            return [] if atoms is None else [self.found_in(atoms)]
        search = solver.finished(text, solver.SUBSET_MAXIMAL, limit=limit)
        return [self.found_in(model.atoms) for model in search.models]

    def found_in(self, atoms: Atoms) -> Found:
        names = (self.vocabulary.expression(node) for (node,) in atoms["unsatisfiable"])
        return Found(
            frozenset(int(item) for (item,) in atoms["blame"]),
            min(names, key=_concepts_first, default=None),
        )


def _concepts_first(name: Expression) -> tuple[bool, str]:
    return not isinstance(name, Concept), expression_key(name)
