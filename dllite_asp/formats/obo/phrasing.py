"""From an OWL axiom to clauses that may say it. Whether they do, `Meaning` has to confirm."""

from collections.abc import Iterator, Sequence
from functools import cache

from dllite_asp.formats.obo.clauses import (
    HEADER,
    INSTANCE,
    TERM,
    TYPEDEF,
    Clause,
    Pairs,
    escaped,
    in_quotes,
)
from dllite_asp.formats.obo.meaning import BOUNDS, CONNECTIVES, OF_TWO, WITH_XREFS
from dllite_asp.formats.obo.vocabulary import (
    CHARACTERISTICS,
    LANGUAGE,
    SCOPES,
    SYNONYM_TYPE,
    XREF,
    Identifiers,
    property_for,
)
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.formats.structural.ontology import Entry
from dllite_asp.model.notation import iri_of, local_name
from dllite_asp.model.terms import is_literal, text_and_suffix
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import rdfs

_OPENING = "id is_anonymous name namespace alt_id def comment subset synonym xref"
_CLOSING = "created_by creation_date is_obsolete replaced_by consider"
_TAGS = {
    HEADER: """format-version data-version date saved-by auto-generated-by import subsetdef
        synonymtypedef idspace default-namespace namespace-id-rule remark ontology property_value
        owl-axioms""",
    TERM: f"""{_OPENING} builtin property_value is_a intersection_of union_of equivalent_to
        disjoint_from relationship {_CLOSING}""",
    TYPEDEF: f"""{_OPENING} property_value domain range builtin holds_over_chain is_anti_symmetric
        is_cyclic {" ".join(CHARACTERISTICS)} is_a intersection_of union_of equivalent_to
        disjoint_from inverse_of transitive_over equivalent_to_chain disjoint_over relationship
        {_CLOSING} expand_assertion_to expand_expression_to is_metadata_tag is_class_level""",
    INSTANCE: f"{_OPENING} property_value instance_of relationship {_CLOSING}",
}
ORDER = {kind: tags.split() for kind, tags in _TAGS.items()}
"""The tags of each frame, as the specification sorts them."""
_SAY_MORE = {
    "id",
    "is_metadata_tag",
    "is_class_level",
    "default-namespace",
    "subsetdef",
    "synonymtypedef",
}
"""These change what other clauses mean."""
_TAG_OF = {
    kind: {property_for(tag): tag for tag in tags if tag not in _SAY_MORE}
    for kind, tags in ORDER.items()
}
_HEADS = {head: tag for tags in (*OF_TWO.values(), CHARACTERISTICS) for tag, head in tags.items()}
_BOUND_OF = {head: key for key, head in BOUNDS.items()}
_Phrase = tuple[str, list[Clause]]
"""A subject, "" for the header, and clauses for its frame."""


def spelt(identifier: str) -> str:
    return escaped(identifier, '!{ "')


class Phrasing:
    def __init__(self, ids: Identifiers, kinds: dict[str, str]) -> None:
        """`kinds` are those of the frames that subjects can have."""
        self._kinds = kinds
        self._id = cache(lambda name: spelt(ids.identifier(name)))

    def options(self, entry: Entry) -> Iterator[_Phrase]:
        """The best first."""
        tree, notes = entry
        match tree.head, tree.arguments:
            case "Annotation", (str(name), str(value)):
                yield from (("", [c]) for c in self._annotation(HEADER, name, value, notes))
            case "AnnotationAssertion", (str(name), str(subject), str(value)):
                kind = self._kinds.get(iri_of(subject))
                clauses = self._annotation(kind, name, value, notes) if kind else ()
                yield from ((iri_of(subject), [clause]) for clause in clauses)
            case _:
                for subject, (first, *others) in self._axiom(tree):
                    qualifiers = first.qualifiers + self._qualifiers(notes)
                    yield (
                        subject and iri_of(subject),
                        [first._replace(qualifiers=qualifiers), *others],
                    )

    def _axiom(self, tree: Tree) -> Iterator[_Phrase]:
        match tree.head, tree.arguments:
            case "Import", (str(iri),):
                yield "", [Clause("import", iri[1:-1])]
            case "ClassAssertion", (str(concept), str(subject)):
                yield subject, [Clause("instance_of", self._id(concept))]
            case "ObjectPropertyAssertion", (str(role), str(subject), str(other)):
                yield subject, [Clause("relationship", f"{self._id(role)} {self._id(other)}")]
            case "SubObjectPropertyOf", (
                Tree("ObjectPropertyChain", (str(one), str(two))),
                str(own),
            ):
                if one == own:
                    yield own, [Clause("transitive_over", self._id(two))]
                yield own, [Clause("holds_over_chain", f"{self._id(one)} {self._id(two)}")]
            case head, (
                Tree("ObjectIntersectionOf", (str(own), Tree(_, (str(role), str(filler))))),
                other,
            ):
                narrowing = ("gci_relation", self._id(role)), ("gci_filler", self._id(filler))
                for _, (first, *others) in self._axiom(Tree(head, (own, other))):
                    yield own, [first._replace(qualifiers=first.qualifiers + narrowing), *others]
            case head, (str(own), str(other)) if head in _HEADS:
                yield own, [Clause(_HEADS[head], self._id(other))]
            case head, (str(own),) if head in _HEADS:
                yield own, [Clause(_HEADS[head], "true")]
            case "SubClassOf", (str(own), other):
                yield own, [self._class("relationship", other)]
            case "EquivalentClasses", (str(own), Tree(head, parts)):
                for tag in (tag for tag in CONNECTIVES if CONNECTIVES[tag] == head):
                    yield own, [self._class(tag, part) for part in parts]

    def _class(self, tag: str, expression: Tree | str) -> Clause:
        if isinstance(expression, str):
            return Clause(tag, self._id(expression))
        qualifiers: Pairs = (("all_only", "true"),) * (expression.head == "ObjectAllValuesFrom")
        names = [leaf for leaf in expression.leaves() if not is_literal(leaf)]
        if expression.head in _BOUND_OF:
            qualifiers = ((_BOUND_OF[expression.head], names.pop(0)),)
        return Clause(tag, " ".join(map(self._id, names)), qualifiers)

    def _annotation(
        self, kind: str, name: str, value: str, notes: Sequence[Annotation]
    ) -> Iterator[Clause]:
        tag, qualifiers = _TAG_OF[kind].get(name), self._qualifiers(notes)
        if not is_literal(value):
            yield from [Clause(tag, self._id(value), qualifiers)] if tag == "subset" else ()
            yield Clause("property_value", f"{self._id(name)} {self._id(value)}", qualifiers)
            return
        text, suffix = text_and_suffix(value)
        language: Pairs = ((LANGUAGE, suffix[1:]),) * suffix.startswith("@")
        scope = next((word for word in SCOPES if SCOPES[word] == name and kind != HEADER), None)
        if scope or tag in WITH_XREFS:
            xrefs = sorted(
                self._listed_xref(v, nested)
                for p, v, nested in notes
                if p == XREF and is_literal(v)
            )
            types = [self._id(v) for p, v, _ in notes if p == SYNONYM_TYPE and scope][:1]
            words = [in_quotes(text), *filter(None, [scope]), *types, f"[{', '.join(xrefs)}]"]
            rest = self._qualifiers([note for note in notes if note[0] not in (XREF, SYNONYM_TYPE)])
            yield Clause(tag or "synonym", " ".join(words), rest + language)
        elif tag == "xref":
            described = [note for note in notes if note[0] == rdfs("label")][:1]
            rest = self._qualifiers([note for note in notes if note not in described])
            yield Clause(tag, _xref(value, described), rest + language)
        elif tag and text:
            yield Clause(tag, escaped(text), qualifiers + language)
        datatype = self._id(suffix[2:]) if suffix.startswith("^^") else "xsd:string"
        yield Clause(
            "property_value",
            f"{self._id(name)} {in_quotes(text)} {datatype}",
            qualifiers + language,
        )

    def _listed_xref(self, value: str, notes: Sequence[Annotation]) -> str:
        described = [note for note in notes if note[0] == rdfs("label")][:1]
        rest = self._qualifiers([note for note in notes if note not in described])
        return str(Clause("", _xref(value, described), rest)).removeprefix(": ")

    def _qualifiers(self, notes: Sequence[Annotation]) -> Pairs:
        def key(name: str) -> str:
            return local if property_for(local := local_name(name)) == name else self._id(name)

        return tuple(sorted((key(p), text_and_suffix(v)[0]) for p, v, _ in notes if is_literal(v)))


def _xref(value: str, notes: Sequence[Annotation]) -> str:
    descriptions = (in_quotes(text_and_suffix(v)[0]) for _, v, _ in notes if is_literal(v))
    return " ".join([escaped(text_and_suffix(value)[0], r'!{ ",\]\['), *descriptions])
