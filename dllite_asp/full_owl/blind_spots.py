"""The constructs for which rustdl's "no conflict" is no verdict.

rustdl is sound, but not complete. So it is trusted only with what is listed here, on which
`tests/full_owl/test_verdicts.py` finds no conflict that HermiT sees and rustdl misses.
"""

from collections.abc import Iterable, Iterator

from dllite_asp.full_owl.symbols import range_in
from dllite_asp.model import datatypes
from dllite_asp.model.notation import Notation
from dllite_asp.model.terms import is_literal
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import (
    BOTTOM_PROPERTIES,
    LITERAL,
    STANDARD_PREFIXES,
    THING,
    TOP_PROPERTIES,
    rdf,
    xsd,
)

_NOTATION = Notation(STANDARD_PREFIXES)
_COUNTING = {f"Object{bound}Cardinality" for bound in ("Min", "Max", "Exact")}
_ABOUT_INDIVIDUALS = {"ClassAssertion", "ObjectPropertyAssertion"}
TRUSTED = {
    *("SubClassOf", "DisjointClasses", "ObjectPropertyDomain", "ObjectPropertyRange"),
    *("ObjectIntersectionOf", "ObjectUnionOf", "ObjectComplementOf"),
    *("ObjectSomeValuesFrom", "ObjectAllValuesFrom", *_COUNTING),
    *("SubObjectPropertyOf", "ObjectInverseOf", "DisjointObjectProperties"),
    *(f"{kind}ObjectProperty" for kind in ("Symmetric", "Asymmetric", "Irreflexive", "Transitive")),
    *("FunctionalObjectProperty", "InverseFunctionalObjectProperty"),
    *(*_ABOUT_INDIVIDUALS, "SameIndividual", "DifferentIndividuals"),
    *("DataPropertyDomain", "DataPropertyRange", "SubDataPropertyOf", "FunctionalDataProperty"),
    "DataSomeValuesFrom",
}
_UNTRUSTED_NAMES = {*TOP_PROPERTIES, *BOTTOM_PROPERTIES, rdf("langString"), xsd("date")}


def blind_spots_in(axioms: Iterable[Tree]) -> list[str]:
    """Name the constructs, and the combinations, that rustdl is not trusted with."""
    found, heads, is_qualified = set[str](), set[str](), False
    for axiom in axioms:
        if _bounds_values_plainly(axiom):
            found.update(map(_NOTATION.term, _UNTRUSTED_NAMES.intersection(axiom.leaves())))
            continue
        for node in _nodes_of(axiom):
            heads.add(node.head)
            is_qualified |= node.head in _COUNTING and node.arguments[2:] not in ((), (THING,))
            found.update([node.head] * (not _is_trusted(node)))
        for leaf in axiom.leaves():
            if leaf in _UNTRUSTED_NAMES:
                found.add(_NOTATION.term(leaf))
            elif (
                is_literal(leaf)
                or leaf[:2] == ":R"
                or (leaf != LITERAL and datatypes.is_known(leaf))
            ):
                found.add("datatypes or values outside a range")
    if is_qualified and heads & _ABOUT_INDIVIDUALS:
        found.add("qualified cardinalities beside facts")
    return sorted(found)


def _is_trusted(node: Tree) -> bool:
    is_some_value = node.head == "DataMinCardinality" and node.arguments[0] == "1"
    return is_some_value or node.head in TRUSTED


def _bounds_values_plainly(axiom: Tree) -> bool:
    """Whether an axiom only gives a class one value at most, or values of one known datatype."""
    match axiom.arguments:
        case str(), Tree("DataMaxCardinality", ("1", _)):
            return axiom.head == "SubClassOf"
    named = range_in(axiom)
    return bool(named) and isinstance(axiom.arguments[0], str) and datatypes.is_known(named[0])


def _nodes_of(tree: Tree) -> Iterator[Tree]:
    yield tree
    for each in tree.arguments:
        yield from _nodes_of(each) if isinstance(each, Tree) else ()
