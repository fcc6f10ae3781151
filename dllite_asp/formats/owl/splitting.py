"""Splits an OWL axiom into parts that together say exactly what it says."""

from collections.abc import Iterator
from itertools import combinations, permutations

from dllite_asp.formats.owl.mapping import general, is_data, tree
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Term, Tree
from dllite_asp.model.vocabulary import owl


def head_of(term: Term) -> str:
    return general(term.head) if isinstance(term, Tree) else ""


def inverse_of(role: Term) -> Term:
    if isinstance(role, Tree) and role.head == "ObjectInverseOf":
        return role.arguments[0]
    return tree("ObjectInverseOf", role)


def split(axiom: Tree) -> Iterator[Tree]:
    arguments, data = axiom.arguments, is_data(axiom.head)
    match general(axiom.head), arguments:
        case "SubClassOf", (sub, sup):
            for left in disjuncts(sub):
                yield from (tree(axiom.head, left, right) for right in conjuncts(sup))
        case "EquivalentClasses", _:
            for pair in permutations(arguments, 2):
                yield from split(tree("SubClassOf", *pair))
        case "DisjointClasses", _:
            for first, second in combinations(arguments, 2):
                for left in disjuncts(first):
                    yield from (tree(axiom.head, left, right) for right in disjuncts(second))
        case "DisjointUnion", (whole, *pieces):
            union = tree("ObjectUnionOf", *pieces) if len(pieces) > 1 else pieces[0]
            yield from split(tree("EquivalentClasses", whole, union))
            yield from split(tree("DisjointClasses", *pieces))
        case "EquivalentProperties", _:
            for pair in permutations(arguments, 2):
                yield tree("Sub*PropertyOf", *pair, data=data)
        case "InverseProperties", (first, second):
            yield tree("SubObjectPropertyOf", first, inverse_of(second))
            yield tree("SubObjectPropertyOf", second, inverse_of(first))
        case "DifferentIndividuals", _ if not are_distinct_names(arguments):
            pairs = combinations(arguments, 2)
            yield from (Tree(axiom.head, pair) for pair in pairs)
        case "DisjointProperties", _:
            yield from (Tree(axiom.head, pair) for pair in combinations(arguments, 2))
        case (("PropertyDomain" | "PropertyRange"), (role, concept)):
            yield from (tree(axiom.head, role, part) for part in conjuncts(concept))
        case "ClassAssertion", (concept, name):
            yield from (tree(axiom.head, part, name) for part in conjuncts(concept))
        case _:
            yield axiom


def are_distinct_names(terms: tuple[Term, ...]) -> bool:
    """Then it goes without saying that they are different."""
    return len(set(terms)) == len(terms) and not any(is_blank(str(term)) for term in terms)


def disjuncts(concept: Term) -> Iterator[Term]:
    if isinstance(concept, Tree) and concept.head == "ObjectUnionOf":
        for argument in concept.arguments:
            yield from disjuncts(argument)
    else:
        yield concept


def conjuncts(concept: Term) -> Iterator[Term]:
    if isinstance(concept, str):
        yield concept
        return
    match general(concept.head), concept.arguments:
        case "IntersectionOf", arguments:
            for argument in arguments:
                yield from conjuncts(argument)
        case "ComplementOf", (Tree("ObjectComplementOf", (twice_negated,)),):
            yield from conjuncts(twice_negated)
        case "ComplementOf", (negated,):
            yield from (tree(concept.head, part) for part in disjuncts(negated))
        case "ExactCardinality", ("1", *_):
            for bound in ("Min", "Max"):
                yield Tree(concept.head.replace("Exact", bound), concept.arguments)
        case "AllValuesFrom", (role, filler) if filler != owl("Nothing"):
            yield from (tree(concept.head, role, part) for part in conjuncts(filler))
        case _:
            yield concept
