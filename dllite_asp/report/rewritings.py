"""The rewriting of a query, as rules over the written facts."""

from collections.abc import Iterator

from dllite_asp.model.expressions import Expression, expression_key
from dllite_asp.model.notation import Notation
from dllite_asp.querying.answering import Answering
from dllite_asp.querying.rewriting import Way


def rewriting_lines(answering: Answering, notation: Notation) -> Iterator[str]:
    """Yield the rewriting as rules, in which `A*` is the union of all that `A` subsumes."""
    unions: dict[frozenset[Expression], str] = {}

    def terms(some: tuple[str, ...]) -> str:
        return ", ".join(t.replace(" ", "") if t[0] == "?" else notation.term(t) for t in some)

    def body(way: Way) -> list[str]:
        atoms = []
        for test in way.tests:
            first = notation.expression(min(test.predicates, key=expression_key))
            name = f"{first}*" if len(test.predicates) == 1 else f"any{len(unions) + 1}"
            atoms.append(f"{unions.setdefault(test.predicates, name)}({terms(test.terms)})")
        return atoms + [terms(same).replace(", ", " = ") for same in way.equal]

    parts: list[str] = []
    count = 0
    for rewriting in answering.rewritings():
        atoms = []
        for region in rewriting.regions:
            if len(region.ways) == 1:
                atoms += body(region.ways[0])
                continue
            count += 1
            atoms.append(f"part{count}({terms(region.variables)})")
            parts += (f"{atoms[-1]} :- {', '.join(body(way))}" for way in region.ways)
        yield f"ans({terms(rewriting.head)}) :- {', '.join(atoms)}"
    yield from parts
    for name, below in zip(unions.values(), answering.below(list(unions)), strict=True):
        members = sorted(map(notation.expression, below))
        yield f"{name} = {' ∪ '.join(members)}"
    yield from sorted(f"with {notation.assertion(a)}" for a in answering.theory.conjunctive)
