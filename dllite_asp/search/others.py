"""The outcomes beside one that is known."""

from collections.abc import Iterator
from itertools import count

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
    encoding: Encoding, dropped: Items, criterion: Criterion, options: tuple[str, ...]
) -> Iterator[Items]:
    session = solver.Session(options)
    session.extend(encoding.program("search/another", criterion=criterion))
    for number in count():
        lost = (fact("lost_in", number, item) for item in sorted(dropped))
        session.extend("\n".join(lost), term("seen", number))
        if (atoms := session.solve()) is None:
            return
        yield (dropped := items_in(atoms))
