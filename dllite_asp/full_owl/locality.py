"""Modules by syntactic locality (Cuenca Grau, Horrocks, Kazakov, Sattler 2008, "Modular Reuse of
Ontologies: Theory and Practice").

An axiom outside a ⊥-module holds once all symbols outside it are empty, and one outside a ⊤-module
once they are full. Unlike in the paper, a fact joins a ⊥-module only through its individuals, as
long as no axiom can tie unconnected ones together.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from functools import reduce

from dllite_asp.formats.owl.mapping import general
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import BOTTOM_PROPERTIES, LITERAL, NOTHING, THING, TOP_PROPERTIES

Signature = frozenset[str]
Trigger = frozenset[Signature]
"""A trigger fires once all symbols of one of its members are in the module."""
_Extent = tuple[Trigger, Trigger]
"""An extent tells when an expression may have an instance, and when it may lack one."""

_ALWAYS: Trigger = frozenset([frozenset()])
_NEVER: Trigger = frozenset()
_MOST_MEMBERS = 16


def _both(one: Trigger, other: Trigger) -> Trigger:
    if len(one) * len(other) > _MOST_MEMBERS:
        return min(one, other, key=lambda each: (len(each), sorted(map(sorted, each))))
    return frozenset([some | more for some in one for more in other])


def _either(one: Trigger, other: Trigger) -> Trigger:
    return _ALWAYS if _ALWAYS in (one, other) else one | other


def ties_individuals(axiom: Tree) -> bool:
    """Whether an axiom is a key, or has a nominal or the universal role."""
    inner = (each for each in axiom.arguments if isinstance(each, Tree))
    is_nominal = axiom.head in ("ObjectOneOf", "ObjectHasValue", "HasKey")
    is_universal = any(each in TOP_PROPERTIES for each in axiom.arguments)
    return is_nominal or is_universal or any(map(ties_individuals, inner))


class Triggers:
    """Triggers for ⊥-modules or, if `full`, for ⊤-modules. The leaves of axioms are symbols."""

    def __init__(self, *, full: bool, by_individuals: bool = False) -> None:
        self._full, self._by_individuals = full, by_individuals

    def of(self, axiom: Tree) -> Trigger:
        head, arguments = general(axiom.head), axiom.arguments
        if head == "HasKey":
            return _ALWAYS
        extents = list(map(self._extent, arguments))
        has, lacks = [each[0] for each in extents], [each[1] for each in extents]
        match head:
            case "SubClassOf" | "SubPropertyOf" | "PropertyDomain" | "PropertyRange":
                return _both(has[0], lacks[1])
            case "DisjointClasses" | "DisjointProperties":
                return _both(*has)
            case "TransitiveProperty" | "SymmetricProperty":
                return _both(has[0], lacks[0])
            case "ReflexiveProperty":
                return lacks[0]
            case "ClassAssertion" | "PropertyAssertion":
                return _both(lacks[0], self._about(arguments[1:]))
            case "NegativePropertyAssertion":
                return _both(has[0], self._about(arguments[1:]))
            case "SameIndividual" | "DifferentIndividuals":
                return self._about(arguments)
            case "DatatypeDefinition":
                return frozenset([frozenset([str(arguments[0])])])
        return has[0] if head.endswith("Property") else _ALWAYS

    def _about(self, terms: Iterable[Tree | str]) -> Trigger:
        names = (term for term in map(str, terms) if term.startswith(":I"))
        return frozenset(frozenset([name]) for name in names) if self._by_individuals else _ALWAYS

    def _extent(self, node: Tree | str) -> _Extent:
        if isinstance(node, str):
            return self._of_a_leaf(node)
        head, parts = general(node.head), [self._extent(each) for each in node.arguments]
        has, lacks = zip(*parts, strict=True)
        match head:
            case "InverseOf" | "HasValue" | "HasSelf":
                return parts[0]
            case "ComplementOf":
                return lacks[0], has[0]
            case "IntersectionOf" | "SomeValuesFrom" | "PropertyChain":
                return reduce(_both, has), reduce(_either, lacks)
            case "UnionOf":
                return reduce(_either, has), reduce(_both, lacks)
            case "AllValuesFrom":
                return _either(lacks[0], has[1]), _both(has[0], lacks[1])
            case "MinCardinality" if int(str(node.arguments[0])):
                return reduce(_both, has[1:]), _ALWAYS
            case "MaxCardinality":
                return _ALWAYS, reduce(_both, has[1:])
            case "ExactCardinality" if int(str(node.arguments[0])):
                return reduce(_both, has[1:]), _ALWAYS
        return _ALWAYS, _ALWAYS

    def _of_a_leaf(self, leaf: str) -> _Extent:
        if leaf[:2] in (":C", ":O", ":D"):
            named = frozenset([frozenset([leaf])])
            return (_ALWAYS, named) if self._full else (named, _ALWAYS)
        if leaf in (THING, LITERAL):
            return _ALWAYS, _NEVER
        return (_NEVER if leaf == NOTHING or leaf in BOTTOM_PROPERTIES else _ALWAYS), _ALWAYS


class Modules:
    """Extracts modules of axioms that are known by their number."""

    def __init__(
        self, triggers: Mapping[int, Trigger], signatures: Mapping[int, Signature]
    ) -> None:
        self._triggers, self._signatures = dict[int, Trigger](), signatures
        self._always: list[int] = []
        self._waiting: dict[str, list[tuple[Signature, int]]] = defaultdict(list)
        self.extend(triggers)

    def extend(self, triggers: Mapping[int, Trigger]) -> None:
        self._triggers |= triggers
        for axiom, trigger in triggers.items():
            for member in trigger:
                self._always += () if member else [axiom]
                for symbol in member:
                    self._waiting[symbol].append((member, axiom))

    def within(self, axioms: Iterable[int]) -> Modules:
        """Return an extractor that is quicker for many modules among the same few axioms."""
        return Modules({axiom: self._triggers[axiom] for axiom in axioms}, self._signatures)

    def of(self, symbols: Iterable[str], allowed: Container[int]) -> list[int]:
        """Return the module among the `allowed` axioms, those nearest to `symbols` first."""
        reached, module = set(symbols), dict[int, None]()
        layer, found = set(reached), {axiom for axiom in self._always if axiom in allowed}
        while layer or found:
            found.update(
                axiom
                for symbol in layer
                for member, axiom in self._waiting.get(symbol, ())
                if axiom in allowed and axiom not in module and member <= reached
            )
            module.update(dict.fromkeys(sorted(found)))
            layer = set().union(*map(self._signatures.__getitem__, found)) - reached
            reached |= layer
            found = set()
        return list(module)
