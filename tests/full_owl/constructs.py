"""Random ontologies over chosen constructs of OWL 2 DL, just past the edge of coherence."""

import re
from random import Random

from tests.reference import hermit

# In a form, C is a class name, E a class expression, r a simple role, t any role, i an individual,
# u a data property, d a datatype, and v a literal. Only :t is ever transitive or above a chain.
EXPRESSIONS = {
    "core": ["ObjectSomeValuesFrom({t} {E})"] * 3 + ["ObjectIntersectionOf({E} {E})"],
    "boolean": ["ObjectUnionOf({E} {E})", "ObjectComplementOf({E})"],
    "only": ["ObjectAllValuesFrom({t} {E})"] * 2,
    "counting": [f"Object{kind}Cardinality({{n}} {{r}})" for kind in ("Min", "Max", "Exact")],
    "qualified counting": [
        f"Object{kind}Cardinality({{n}} {{r}} {{E}})" for kind in ("Min", "Max", "Exact")
    ],
    "nominals": ["ObjectOneOf({i})", "ObjectOneOf(:a :b)", "ObjectHasValue({t} {i})"],
    "self": ["ObjectHasSelf({r})"],
    "top property": [f"Object{w}ValuesFrom(owl:topObjectProperty {{E}})" for w in ("All", "Some")],
    "data properties": ["DataSomeValuesFrom({u} rdfs:Literal)", "DataMinCardinality(1 {u})"],
    "datatypes": ["DataSomeValuesFrom({u} {d})", "DataAllValuesFrom({u} {d})"],
    "data counting": [f"Data{kind}Cardinality({{n}} {{u}})" for kind in ("Min", "Max", "Exact")],
    "literals": ["DataHasValue({u} {v})"],
    "data ranges": [
        f'DataSomeValuesFrom({{u}} DatatypeRestriction(xsd:integer xsd:{facet} "1"^^xsd:integer))'
        for facet in ("minInclusive", "maxExclusive")
    ]
    + ["DataAllValuesFrom({u} DataOneOf({v}))", "DataSomeValuesFrom({u} DataComplementOf({d}))"],
}
AXIOMS = {
    "core": [
        *["SubClassOf({C} {E})"] * 6,
        *["SubClassOf({E} {C})"] * 3,
        *("SubClassOf({E} {E})", "EquivalentClasses({C} {E})", "DisjointClasses({C} {E})"),
        *["DisjointClasses({C} {C})"] * 2,
        *("ObjectPropertyDomain({t} {E})", "ObjectPropertyRange({t} {E})"),
    ],
    "inverses": ["InverseObjectProperties(:p :q)", "SymmetricObjectProperty({t})"],
    "subproperties": ["SubObjectPropertyOf({r} {t})"] * 2,
    "transitivity": ["TransitiveObjectProperty(:t)"] * 2,
    "chains": [
        f"SubObjectPropertyOf(ObjectPropertyChain({chain}) :t)"
        for chain in ("{r} {r}", ":t {r}", "{r} :t", "{r} {r} {r}")
    ],
    "functionality": ["FunctionalObjectProperty({r})"] * 2,
    "reflexivity": ["ReflexiveObjectProperty({t})"],
    "disjoint properties": [
        "DisjointObjectProperties(:p :q)",
        "AsymmetricObjectProperty({r})",
        "IrreflexiveObjectProperty({r})",
    ],
    "facts": ["ClassAssertion({E} {i})", "ObjectPropertyAssertion({t} {i} {i})"] * 3,
    "negative facts": ["NegativeObjectPropertyAssertion({t} {i} {i})"] * 2,
    "identity": [
        "SameIndividual(:a :b)",
        "DifferentIndividuals(:b :c)",
        "DifferentIndividuals(:a :c)",
    ],
    "data properties": [
        *("DataPropertyDomain({u} {E})", "SubDataPropertyOf(:u :w)", "FunctionalDataProperty({u})"),
        *("DataPropertyRange({u} {d})", "SubClassOf({C} DataMaxCardinality(1 {u}))"),
        *(
            f"SubClassOf({{C}} Data{word}ValuesFrom({{u}} {{d}}))"
            for word in ("Some", "Some", "All")
        ),
    ],
    "data counting": ["DisjointDataProperties(:u :w)"],
    "literals": ["DataPropertyAssertion({u} {i} {v})"],
    "keys": ["HasKey({C} ({r}) ())"] * 2,
}
CONSTRUCTS = sorted({*EXPRESSIONS, *AXIOMS} - {"core"})
TRUSTED = [
    *("boolean", "only", "inverses", "subproperties", "transitivity", "disjoint properties"),
    *("functionality", "counting", "qualified counting", "facts", "identity", "data properties"),
]
_SECONDS = 0.3
_DATATYPES = "string", "integer", "nonNegativeInteger", "boolean", "dateTime", "double"
_LEAVES = {
    "C": [":A", ":B", ":C", ":D", ":E"],
    "i": [":a", ":b", ":c"],
    "u": [":u", ":u", ":w"],
    "n": "1123",
    "d": [f"xsd:{name}" for name in _DATATYPES],
    "v": ['"0"^^xsd:integer', '"1"^^xsd:integer', '"x"^^xsd:string', '"true"^^xsd:boolean'],
}
_HEAD = " ".join(
    [
        "Prefix(:=<urn:dllite:>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>)",
        "Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)",
        "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>) Ontology(",
        *(f"Declaration(Class({name}))" for name in _LEAVES["C"]),
        *(f"Declaration(ObjectProperty(:{name}))" for name in "pqt"),
        *(f"Declaration(DataProperty(:{name}))" for name in "uw"),
    ]
)


def text_of(lines):
    return "\n".join([_HEAD, *lines, ")"])


def random_axiom(dice, constructs):
    expressions, axioms = (
        [form for name in ("core", *constructs) for form in table.get(name, ())]
        for table in (EXPRESSIONS, AXIOMS)
    )

    def filled(form, depth):
        return re.sub(r"\{(\w)\}", lambda slot: term(slot[1], depth), form)

    def term(sort, depth):
        if sort == "E" and dice.random() < (0.8, 0.25, 0)[depth]:
            return filled(dice.choice(expressions), depth + 1)
        if sort == "E":
            return "owl:Thing" if dice.random() < 0.1 else term("C", depth)
        if sort in "rt":
            role = dice.choice([":p", ":p", ":q", *[":t"] * (2 * (sort == "t" and has_t))])
            is_inverse = "inverses" in constructs and dice.random() < 0.3
            return f"ObjectInverseOf({role})" if is_inverse else role
        return dice.choice(_LEAVES[sort])

    has_t = not {"transitivity", "chains"}.isdisjoint(constructs)
    return filled(dice.choice(axioms), 0)


def incoherent_ontologies(seed, constructs, tries=30):
    """Grow a coherent ontology, and yield it with each axiom that would make it incoherent.

    Each comes with its empty classes, or None if it has no model. An axiom that is incoherent
    even beside none of the others tests little, and is passed over.
    """
    dice, lines = Random(seed), []
    for _ in range(tries):
        axiom = random_axiom(dice, constructs)
        try:
            if (empty := hermit.empty_classes(text_of([*lines, axiom]), _SECONDS)) == set():
                lines.append(axiom)
            elif hermit.empty_classes(text_of([axiom]), _SECONDS) == set():
                yield [*lines, axiom], empty
        except hermit.Refused:
            return
