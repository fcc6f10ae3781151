"""The tables of the W3C's "OWL 2 Mapping to RDF Graphs", for both directions.

A `*` in a head stands for `Object` or `Data`, by the kind of the property.
"""

from functools import cache

from dllite_asp.model.expressions import Attribute, Concept, Domain, Role
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import RULE, owl, rdf, rdfs, swrl, xsd

OPAQUE = "Unrecognised"
"""The head of whatever is no OWL. Its arguments are the terms it starts from."""

BINARY = {
    rdfs("subClassOf"): "SubClassOf",
    owl("equivalentClass"): "EquivalentClasses",
    owl("disjointWith"): "DisjointClasses",
    rdfs("subPropertyOf"): "Sub*PropertyOf",
    owl("equivalentProperty"): "Equivalent*Properties",
    owl("propertyDisjointWith"): "Disjoint*Properties",
    owl("inverseOf"): "InverseObjectProperties",
    rdfs("domain"): "*PropertyDomain",
    rdfs("range"): "*PropertyRange",
    owl("sameAs"): "SameIndividual",
    owl("differentFrom"): "DifferentIndividuals",
}
_OF_ROLES = ("InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric")
CHARACTERISTICS = {
    owl("FunctionalProperty"): "Functional*Property",
    **{owl(f"{word}Property"): f"{word}ObjectProperty" for word in (*_OF_ROLES, "Transitive")},
}
GROUPS = {
    owl("AllDisjointClasses"): "DisjointClasses",
    owl("AllDisjointProperties"): "Disjoint*Properties",
    owl("AllDifferent"): "DifferentIndividuals",
}
CONNECTIVES = {
    owl("intersectionOf"): "*IntersectionOf",
    owl("unionOf"): "*UnionOf",
    owl("oneOf"): "*OneOf",
}
COMPLEMENTS = {
    owl("complementOf"): "ObjectComplementOf",
    owl("datatypeComplementOf"): "DataComplementOf",
}
RESTRICTIONS = {
    owl("someValuesFrom"): "*SomeValuesFrom",
    owl("allValuesFrom"): "*AllValuesFrom",
    owl("hasValue"): "*HasValue",
}
CARDINALITIES = {
    "*MinCardinality": (owl("minCardinality"), owl("minQualifiedCardinality")),
    "*MaxCardinality": (owl("maxCardinality"), owl("maxQualifiedCardinality")),
    "*ExactCardinality": (owl("cardinality"), owl("qualifiedCardinality")),
}
DECLARATIONS = {
    owl("Class"): "Class",
    owl("ObjectProperty"): "ObjectProperty",
    owl("DatatypeProperty"): "DataProperty",
    owl("AnnotationProperty"): "AnnotationProperty",
    owl("NamedIndividual"): "NamedIndividual",
    rdfs("Datatype"): "Datatype",
}
ENTITIES: dict[type, str] = {
    Concept: "Class",
    Role: "ObjectProperty",
    Attribute: "DataProperty",
    Domain: "Datatype",
}
"""OWL declares these types of entity, each with its head."""
DECLARED_BY = {head: term for term, head in DECLARATIONS.items()}
OF_ANNOTATION_PROPERTIES = {
    rdfs("subPropertyOf"): "SubAnnotationPropertyOf",
    rdfs("domain"): "AnnotationPropertyDomain",
    rdfs("range"): "AnnotationPropertyRange",
}
REIFIED = tuple(map(owl, ("annotatedSource", "annotatedProperty", "annotatedTarget")))
QUALIFIERS = (owl("onClass"), owl("onDataRange"))
BUILDING = frozenset(
    {
        *(*CONNECTIVES, *COMPLEMENTS, *RESTRICTIONS, *QUALIFIERS),
        *(predicate for pair in CARDINALITIES.values() for predicate in pair),
        *map(owl, ("onProperty", "hasSelf", "onDatatype", "withRestrictions")),
    }
)
"""The predicates that say what an expression is."""
FACETS = {
    **{xsd(f"{end}Inclusive"): f"{sign}=" for end, sign in (("min", ">"), ("max", "<"))},
    xsd("minExclusive"): ">",
    xsd("maxExclusive"): "<",
    rdf("langRange"): "langRange",
    **{xsd(word): word for word in ("length", "minLength", "maxLength", "pattern")},
    **{xsd(word): word for word in ("totalDigits", "fractionDigits")},
}
"""With their signs in Manchester syntax."""
NEGATIVE = owl("NegativePropertyAssertion")
MEMBERS = (owl("members"), owl("distinctMembers"))
TARGETS = (owl("targetIndividual"), owl("targetValue"))
OF_AXIOM_NODES = frozenset(
    {*REIFIED, *MEMBERS, *TARGETS, owl("sourceIndividual"), owl("assertionProperty")}
    | {swrl("body"), swrl("head")}
)
"""The predicates that say what the node of an axiom stands for."""
AXIOM_NODES = frozenset({owl("Axiom"), owl("Annotation"), NEGATIVE, RULE, *GROUPS})
ATOMS = {
    "ClassAtom": (swrl("ClassAtom"), swrl("classPredicate")),
    "DataRangeAtom": (swrl("DataRangeAtom"), swrl("dataRange")),
    "ObjectPropertyAtom": (swrl("IndividualPropertyAtom"), swrl("propertyPredicate")),
    "DataPropertyAtom": (swrl("DatavaluedPropertyAtom"), swrl("propertyPredicate")),
    "BuiltInAtom": (swrl("BuiltinAtom"), swrl("builtin")),
    "SameIndividualAtom": (swrl("SameIndividualAtom"), None),
    "DifferentIndividualsAtom": (swrl("DifferentIndividualsAtom"), None),
}
"""The atoms of SWRL rules, each with its type and the slot of its predicate."""
ARGUMENTS = (swrl("argument1"), swrl("argument2"))


def tree(head: str, *arguments: Tree | str, data: bool = False) -> Tree:
    return Tree(head.replace("*", "Data" if data else "Object"), arguments)


@cache
def general(head: str) -> str:
    """The head without `Object` or `Data`, so that one rule serves both."""
    if head.startswith("Datatype") or head.endswith("Atom"):
        return head
    return head.replace("*", "").replace("Object", "").replace("Data", "")


def is_data(head: str) -> bool:
    return "Data" in head
