"""From the triples of a SWRL rule to its tree, so that any syntax can carry it."""

from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.expressions import Expressions
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import tree
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import swrl


def rule_at(node: str, index: Index, expressions: Expressions) -> Tree:
    """One that is not well formed is known by its node alone."""

    def value(subject: str, slot: str) -> str:
        if (found := index.value(subject, slot)) is None:
            raise ValueError(slot)
        return found

    def items(subject: str, slot: str) -> list[str]:
        if (cells := index.cells(value(subject, slot))) is None:
            raise ValueError(slot)
        return list(cells.values())

    def atom(at: str) -> Tree:
        (head,) = (head for head, (kind, _) in mapping.ATOMS.items() if kind in index.types(at))
        slot = mapping.ATOMS[head][1]
        terms = [term for each in mapping.ARGUMENTS for term in index.values(at, each)]
        terms = items(at, swrl("arguments")) if head == "BuiltInAtom" else terms
        variables = (
            tree("Variable", t) if swrl("Variable") in index.types(t) else t for t in terms
        )
        return tree(head, *([expressions.of(value(at, slot))] if slot else []), *variables)

    try:
        sides = [tree(s, *map(atom, items(node, swrl(s.lower())))) for s in ("Body", "Head")]
    except ValueError:
        return tree("Rule", node)
    return tree("DLSafeRule", *sides)
