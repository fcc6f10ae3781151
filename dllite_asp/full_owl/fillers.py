"""Existentials that need not be built where they are demanded, which keeps models small.

If no axiom looks along a role r or counts it, then ∃r and ∃r⁻ can be class names, and `A ⊑ ∃r.B`
can be told as `A ⊑ ∃r` and `H ⊑ B ⊓ ∃r⁻`, with a new class H. Without nominals, the old classes
and the H are then satisfiable exactly if the old ones were: a model of H fits under each A.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Set

from dllite_asp.formats.owl.mapping import tree
from dllite_asp.formats.owl.splitting import inverse_of
from dllite_asp.full_owl.symbols import role_symbol
from dllite_asp.model.trees import Term, Tree
from dllite_asp.model.vocabulary import BOTTOM_PROPERTIES, THING


def with_fillers_apart(axioms: Mapping[int, Tree]) -> Iterator[tuple[int, list[Tree]]]:
    """Return the axioms that change. The symbol of H is that of A, an underscore and a number."""
    watched = _watched_roles(axioms)
    for number, axiom in axioms.items():
        if told := list(_retold(axiom, number, watched)):
            yield number, told


def helpers_in(text: str) -> list[str]:
    """Return the classes H that the text of an ontology declares."""
    return re.findall(r"(?m)^Declaration\(Class\((:C\d+_\d+)\)\)$", text)


def idle_transitivities(axioms: Mapping[int, Tree]) -> set[int]:
    """Find the transitivities whose edges nothing looks at, and whose ends have one already."""
    watched = _watched_roles(axioms)
    transitive = (n for n, axiom in axioms.items() if axiom.head == "TransitiveObjectProperty")
    return {number for number in transitive if watched.isdisjoint(axioms[number].leaves())}


def _retold(axiom: Tree, number: int, watched: Set[str]) -> Iterator[Tree]:
    idle = [role for role in _blind_uses(axiom) if role_symbol(role) not in watched]
    if not idle or axiom.head in ("ObjectPropertyAssertion", "TransitiveObjectProperty"):
        return
    if demand := _demand_in(axiom):
        concept, role, filler = demand
        helper = f"{concept}_{number}"
        pairs = (concept, _some(role)), (helper, filler), (helper, _some(inverse_of(role)))
        yield from (tree("SubClassOf", *pair) for pair in pairs)
        return
    # Other axioms may still demand real edges.
    yield from (tree("ObjectPropertyDomain", role, _some(role)) for role in _both_ways(idle))
    first, second = axiom.arguments
    if axiom.head == "SubObjectPropertyOf":
        yield axiom
        ends = zip(_both_ways([first]), _both_ways([second]), strict=True) if first in idle else ()
        yield from (tree("SubClassOf", _some(sub), _some(sup)) for sub, sup in ends)
    elif axiom.head.startswith("ObjectProperty"):
        yield tree(
            "SubClassOf", _some(first if "Domain" in axiom.head else inverse_of(first)), second
        )
    else:
        sides = (
            _some(own) if (own := _role_in(side)) and own in idle else side
            for side in axiom.arguments
        )
        yield tree(axiom.head, *sides)


def _some(role: Term) -> str:
    """Return the class that stands for ∃r, or for ∃r⁻."""
    return f":C{'inverse' * isinstance(role, Tree)}{role_symbol(role)[1:]}"


def _both_ways(roles: list[Term]) -> list[Term]:
    return [way for role in roles for way in (role, inverse_of(role))]


def _role_in(concept: Term) -> Term | None:
    """Return the role r of ∃r."""
    match concept:
        case Tree("ObjectSomeValuesFrom", (role, filler)) if filler == THING:
            return role
    return None


def _demand_in(axiom: Tree) -> tuple[str, Term, str] | None:
    match axiom.head, axiom.arguments:
        case "SubClassOf", (str(concept), Tree("ObjectSomeValuesFrom", (role, str(filler)))):
            return (concept, role, filler) if concept[0] == ":" else None
    return None


def _blind_uses(axiom: Tree) -> list[Term]:
    """Return the roles of which an axiom only asks or says that there is an edge."""
    match axiom.head, axiom.arguments:
        case "SubObjectPropertyOf", roles if len(list(axiom.leaves())) == 2:
            return list(roles)
        case "ObjectPropertyDomain" | "ObjectPropertyRange" | "ObjectPropertyAssertion", (role, *_):
            return [role]
        case "TransitiveObjectProperty", (role,):
            return [role]
        case "DisjointClasses", sides:
            return list(filter(None, map(_role_in, sides)))
        case "SubClassOf", (sub, _):
            demand = _demand_in(axiom)
            return list(filter(None, [demand[1] if demand else _role_in(sub)]))
    return []


def _watched_roles(axioms: Mapping[int, Tree]) -> set[str]:
    """Return the roles that an axiom may look along or count, and all roles below them."""
    watched = set(BOTTOM_PROPERTIES)
    below: dict[str, list[str]] = defaultdict(list)
    for axiom in axioms.values():
        blind = list(map(role_symbol, _blind_uses(axiom)))
        if axiom.head == "SubObjectPropertyOf" and blind:
            below[blind[1]].append(blind[0])
        roles = Counter(leaf for leaf in axiom.leaves() if leaf.startswith(":O"))
        watched.update(roles - Counter(blind))
    for role in (pending := list(watched)):
        pending += (found := set(below[role]) - watched)
        watched |= found
    return watched
