"""What the triples of an ontology tell about the kinds of its names."""

from dllite_asp.formats.kinds import Evidence, Ground, Kind
from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.index import Index
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.vocabulary import TYPE, is_own_name, is_standard_datatype, owl, rdf, rdfs

DECLARED_KINDS = {
    owl("Class"): Kind.CONCEPT,
    rdfs("Class"): Kind.CONCEPT,
    owl("ObjectProperty"): Kind.ROLE,
    owl("DatatypeProperty"): Kind.ATTRIBUTE,
    owl("AnnotationProperty"): Kind.ANNOTATION,
    owl("OntologyProperty"): Kind.ANNOTATION,
    rdfs("Datatype"): Kind.DATATYPE,
}
_IMPLIED_KINDS = {
    **dict.fromkeys(mapping.CHARACTERISTICS, Kind.ROLE),
    owl("FunctionalProperty"): Kind.PROPERTY,
    rdf("Property"): Kind.PROPERTY,
}
_BETWEEN_CONCEPTS = (rdfs("subClassOf"), owl("equivalentClass"), owl("disjointWith"))
_LINKS = (rdfs("subPropertyOf"), owl("equivalentProperty"), owl("propertyDisjointWith"))
_RANGES = {rdfs("Datatype"), owl("DataRange")}
_FILLERS = (*mapping.RESTRICTIONS, owl("onClass"), owl("onDataRange"))


def _intersected(index: Index, node: str) -> tuple[str, ...]:
    if not is_blank(node):
        return (node,)
    said = [triple for triple in index.about(node) if triple[1] != TYPE]
    is_one = len(said) == 1 and said[0][1] == owl("intersectionOf")
    return tuple(sorted(index.items(said[0][2]))) if is_one else ()


def testify(index: Index, evidence: Evidence, declared: Ground = Ground.OWL_DECLARATION) -> None:
    def claim(name: str | None, kind: Kind, ground: Ground = Ground.OWL_AXIOM) -> None:
        if name and is_own_name(name):
            evidence.claim(name, kind, ground)

    def link(first: str, second: str) -> None:
        for one, other in (first, second), (second, first):
            claim(one, Kind.ROLE if is_blank(other) else Kind.PROPERTY)
        if is_own_name(first) and is_own_name(second):
            evidence.property_links.append((first, second))

    def kind_for(filler: str) -> Kind:
        """An IRI that nothing describes may be a datatype as well as a class."""
        defined = index.values(filler, owl("equivalentClass"))
        is_data = is_literal(filler) or any(map(is_standard_datatype, (filler, *defined)))
        return Kind.ATTRIBUTE if is_data or _RANGES.intersection(index.types(filler)) else Kind.ROLE

    for subject, triples in index.by_subject.items():
        for _, predicate, other in triples:
            if predicate == TYPE and other in DECLARED_KINDS:
                claim(subject, DECLARED_KINDS[other], declared)
            elif predicate == TYPE and other in _IMPLIED_KINDS:
                claim(subject, _IMPLIED_KINDS[other])
            elif predicate == owl("equivalentClass") and Kind.ATTRIBUTE in map(
                kind_for, (subject, other)
            ):
                claim(subject, Kind.DATATYPE)
                evidence.definitions.add((subject, _intersected(index, other)))
            elif predicate in _BETWEEN_CONCEPTS and kind_for(subject) is Kind.ROLE:
                claim(subject, Kind.CONCEPT)
                claim(other, Kind.CONCEPT)
            elif predicate in _LINKS:
                link(subject, other)
            elif predicate == owl("inverseOf"):
                claim(subject, Kind.ROLE)
                claim(other, Kind.ROLE)
            elif predicate == rdfs("domain"):
                claim(subject, Kind.PROPERTY)
                claim(other, Kind.CONCEPT)
            elif predicate == rdfs("range"):
                claim(subject, Kind.PROPERTY if other == rdfs("Resource") else kind_for(other))
            elif predicate in _FILLERS:
                claim(index.value(subject, owl("onProperty")), kind_for(other))
            elif predicate == owl("onProperty"):
                claim(other, Kind.PROPERTY)
            elif predicate == owl("assertionProperty"):
                valued = index.value(subject, owl("targetValue"))
                claim(other, Kind.ATTRIBUTE if valued else Kind.ROLE)
            elif predicate == owl("propertyChainAxiom"):
                for role in (subject, *index.items(other)):
                    claim(role, Kind.ROLE)
            elif predicate == owl("members") and owl("AllDisjointProperties") in index.types(
                subject
            ):
                members = index.items(other)
                for member in members[1:]:
                    link(members[0], member)
