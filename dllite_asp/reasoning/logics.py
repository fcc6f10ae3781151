"""Finds the constructs that a knowledge base uses, and the smallest DL-Lite logic with them."""

from collections.abc import Collection, Iterator

from dllite_asp.errors import Undefined
from dllite_asp.model.assertions import Axiom, Functionality, Inclusion, expressions_of, sort_key
from dllite_asp.model.expressions import (
    And,
    Attribute,
    Domain,
    Exists,
    Expression,
    Identity,
    Not,
    Pairs,
    Property,
    Role,
    RoleAttribute,
    is_qualified,
    symbols_of,
)
from dllite_asp.model.knowledge_base import KnowledgeBase

CONJUNCTIONS = "conjunctions on the left"
TOP_OR_LOOPS = "⊤, reflexive and irreflexive roles"
VALUE_DOMAINS = "value-domains"
ROLE_ATTRIBUTES = "role attributes"
_SYMBOLS = {
    And: CONJUNCTIONS,
    Identity: TOP_OR_LOOPS,
    Domain: VALUE_DOMAINS,
    RoleAttribute: ROLE_ATTRIBUTES,
}


def refuse(operator: str, constructs: Collection[str], *bases: KnowledgeBase) -> None:
    """Raise `Undefined` for `operator` if one of the bases uses one of `constructs`."""
    for kb in bases:
        for kind in {type(symbol) for symbol in kb.used_symbols}:
            if _SYMBOLS.get(kind) in constructs:
                facts = kb.facts.with_predicates(p for p in kb.facts.predicates if _has(p, kind))
                uses = (a for a in kb.axioms if any(_has(e, kind) for e in expressions_of(a)))
                if example := min(map(str, uses), default=None) or next(iter(facts), None):
                    raise Undefined(operator, f"{_SYMBOLS[kind]}, as in {example}")


def _has(expression: Expression, kind: type) -> bool:
    return any(type(symbol) is kind for symbol in symbols_of(expression))


def logic_of(kb: KnowledgeBase) -> str:
    """Name the smallest DL-Lite logic of `kb`, as Zheleznyakov 2009 and Wang et al. 2008 do."""
    symbols = kb.used_symbols
    ends = {end for axiom in kb.axioms for end in expressions_of(axiom)[-1:]}
    functional = any(isinstance(axiom, Functionality) for axiom in kb.axioms)
    hierarchy = any(map(is_qualified, ends | kb.facts.predicates)) or any(
        isinstance(expressions_of(axiom)[0], Role) and not isinstance(axiom, Functionality)
        for axiom in kb.axioms
    )
    letters = "F" * functional + "R" * hierarchy
    if any(isinstance(symbol, Attribute | Domain) for symbol in symbols):
        letters = "A"
    if kb.facts.soft or any(isinstance(symbol, Not) for symbol in symbols):
        letters = f"{letters or 'core,'}S"
    name = f"DL-Lite_{letters or 'core'}" + ",⊓" * any(isinstance(s, And) for s in symbols)
    if any(isinstance(symbol, Identity) for symbol in symbols):
        name += " with ⊤ or loops"
    if any(specialised_functional_roles(kb.axioms)):
        name += " with specialised functional roles"
    return name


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
