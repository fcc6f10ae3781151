"""Finds the axioms by which a TBox specialises a functional role, which DL-Lite forbids."""

from collections.abc import Collection, Iterator

from dllite_asp.model.assertions import Axiom, Functionality, Inclusion, sort_key
from dllite_asp.model.expressions import Exists, Pairs, Property, symbols_of


def specialised_functional_roles(axioms: Collection[Axiom]) -> Iterator[tuple[Axiom, Axiom]]:
    """Pair each functionality with each sub-role or qualified existential that it forbids."""
    functional = [axiom for axiom in axioms if isinstance(axiom, Functionality)]
    if not functional:
        return
    specialising: dict[object, list[Axiom]] = {}
    for axiom in axioms:
        if isinstance(axiom, Inclusion) and axiom.sub != axiom.sup and _specialises(axiom):
            specialising.setdefault(symbols_of(axiom.sup)[0], []).append(axiom)
    for functionality in sorted(functional, key=sort_key):
        others = specialising.get(symbols_of(functionality.role)[0], [])
        yield from ((functionality, other) for other in sorted(others, key=sort_key))


def _specialises(axiom: Inclusion) -> bool:
    if isinstance(axiom.sup, Exists):
        return axiom.sup.filler is not None
    return isinstance(axiom.sup, Property) and not isinstance(axiom.sup, Pairs)
