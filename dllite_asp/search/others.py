"""The outcomes beside one that is known."""

from collections.abc import Iterable, Iterator, Sequence

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, term
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.criteria import CHEAPEST, MAXIMAL, Criterion
from dllite_asp.search.encoding import Encoding, items_in


def has_another(encoding: Encoding, dropped: Items) -> bool:
    """Whether there is another outcome than the one that drops `dropped`."""
    if encoding.is_plain:
        return any(len(conflict) > 1 for conflict in encoding.conflicts)
    return bool(dropped) and next(_others(encoding, dropped, MAXIMAL, ()), None) is not None


def next_cheapest(encoding: Encoding, dropped: Items) -> Iterator[Items]:
    """Yield what each other outcome drops, cheapest first."""
    return _others(encoding, dropped, CHEAPEST, solver.CORE_GUIDED)


def _others(
    encoding: Encoding, dropped: Items, criterion: Criterion, options: Sequence[str]
) -> Iterator[Items]:
    seen = [sorted(dropped)]
    for other in unseen_sets(encoding.program("search/another", (), criterion), options, seen):
        seen.append(sorted(other))
        yield other


def unseen_sets(
    program: str, options: Sequence[str], seen: Sequence[Iterable[int]]
) -> Iterator[Items]:
    """Yield what sets drop that lie within no `seen` one. The caller adds to those meanwhile."""
    session, told = solver.Session(options), 0
    session.extend(program)
    while True:
        numbers = range(told, told := len(seen))
        lost = (fact("lost_in", n, item) for n in numbers for item in seen[n])
        session.extend("\n".join(lost), *(term("seen", number) for number in numbers))
        if (atoms := session.solve()) is None:
            return
        yield items_in(atoms)
