"""What the clauses of an OBO file say in OWL."""

import re
from collections.abc import Iterator, Sequence
from urllib.parse import quote

from dllite_asp.errors import InputError
from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.iris import absolute
from dllite_asp.formats.obo.clauses import (
    HEADER,
    INSTANCE,
    QUOTED,
    REMEDY,
    TERM,
    TYPEDEF,
    Clause,
    Frame,
    headless,
    unescaped,
    unquoted,
    xrefs_in,
)
from dllite_asp.formats.obo.vocabulary import (
    CHARACTERISTICS,
    LANGUAGE,
    SCOPES,
    SYNONYM_TYPE,
    XREF,
    Identifiers,
    iao,
    in_owl,
    property_for,
)
from dllite_asp.formats.owl.mapping import tree
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.formats.structural.functional import parse_functional
from dllite_asp.formats.structural.ontology import Entry
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import OBO, owl, rdfs, xsd

Group = tuple[list[Clause], list[Entry]]
"""Clauses with what they say together, the main thing first."""
ENTITIES = {TERM: "Class", TYPEDEF: "ObjectProperty", INSTANCE: "NamedIndividual"}
CONNECTIVES = {"intersection_of": "ObjectIntersectionOf", "union_of": "ObjectUnionOf"}
OF_TWO = {
    TERM: {
        "is_a": "SubClassOf",
        "equivalent_to": "EquivalentClasses",
        "disjoint_from": "DisjointClasses",
    },
    TYPEDEF: {
        "is_a": "SubObjectPropertyOf",
        "equivalent_to": "EquivalentObjectProperties",
        "disjoint_from": "DisjointObjectProperties",
        "inverse_of": "InverseObjectProperties",
        "domain": "ObjectPropertyDomain",
        "range": "ObjectPropertyRange",
    },
}
_OF_METADATA = {"is_a": "SubAnnotationPropertyOf"}
BOUNDS = {
    "cardinality": "ObjectExactCardinality",
    "minCardinality": "ObjectMinCardinality",
    "maxCardinality": "ObjectMaxCardinality",
}
_OF_LOGIC = {*BOUNDS, "all_some", "all_only", "gci_relation", "gci_filler", LANGUAGE}
TRUE = f'"true"^^{xsd("boolean")}'
_DEFINITION = re.compile(rf"(\S+)\s+({QUOTED})\s*(\w*)", re.DOTALL)
_BOOLEANS = {"builtin", *CHARACTERISTICS} | {
    f"is_{word}"
    for word in ("anonymous", "obsolete", "anti_symmetric", "cyclic", "metadata_tag", "class_level")
}
WITH_XREFS = ("def", "expand_assertion_to", "expand_expression_to")
OLD_SYNONYMS = {f"{scope.lower()}_synonym": scope for scope in SCOPES}
OLD_TAGS = {"xref_analog": "xref", "xref_unknown": "xref", "use_term": "consider"}
_TEXT = re.compile(rf"({QUOTED})([^\[]*)(?:\[(.*)\])?\s*", re.DOTALL)
_XREF = re.compile(rf"(.*?)(?:\s+({QUOTED}))?", re.DOTALL)
_IDSPACE = re.compile(r'[^\s:]+\s+["<]?[a-zA-Z][\w+.-]*:[^\s"<>]*[">]?(?:\s.*)?', re.DOTALL)
_PREFIXES_ALONE = re.compile(r"(?:\s|Prefix\s*\([^<]*<[^>]*>\s*\))*+")
_NOT_IN_AN_ID = re.compile(r'[{"]|[,;|](?:$|\w+:)')
_PROPERTY_VALUE = re.compile(rf"(\S+)\s+({QUOTED}|\S+)\s*(\S*)", re.DOTALL)


class Meaning:
    def __init__(
        self, frames: list[Frame], label: str, base: str = OBO, lent: Sequence[Frame] = ()
    ) -> None:
        self.ids, self._label, self._base = Identifiers(frames, lent), label, base
        self._namespace = frames[0].first("default-namespace")
        clauses = (clause for header in (*lent[:1], frames[0]) for clause in header.clauses)
        self._types = {c.value.partition(" ")[0] for c in clauses if c.tag == "synonymtypedef"}
        self.warnings: list[str] = []
        relations = [frame for frame in (*lent, *frames) if frame.kind == TYPEDEF]
        self.metadata, self._of_classes = (
            {self.subject_of(frame) for frame in relations if frame.first(tag) == "true"}
            for tag in ("is_metadata_tag", "is_class_level")
        )
        self.version: str | None = None
        """That which `owl-axioms` gives."""

    def subject_of(self, frame: Frame) -> str:
        if frame.kind == HEADER:
            return ""
        own = [each for each in frame.clauses if each.tag == "id"]
        if own[1:]:
            raise headless(own[1], self._label)
        try:
            if not own:
                raise ValueError("a frame needs one")
            return self._names(own[0], 1)[0]
        except ValueError as error:
            line = own[0].line if own else frame.line
            raise InputError(f"id: {error}", remedy=REMEDY, file=self._label, line=line) from None

    def groups(self, frame: Frame) -> Iterator[Group]:
        subject, joint = self.subject_of(frame), [*CONNECTIVES] * (frame.kind == TERM)
        if frame.kind == HEADER and self._has_axioms_in_pieces(frame):
            joint = ["owl-axioms"]
        groups = [[clause] for clause in frame.clauses if clause.tag not in joint]
        if len(groups) < len(frame.clauses):
            groups += filter(None, ([c for c in frame.clauses if c.tag == tag] for tag in joint))
        for clauses in groups:
            try:
                entries = self.entries(frame.kind, subject, clauses)
            except ValueError as error:
                cause, line = f"{clauses[0].tag}: {error}", clauses[0].line
                raise InputError(cause, remedy=REMEDY, file=self._label, line=line) from None
            is_first_id = clauses[0].tag == "id" and not frame.continues
            if is_first_id and self._namespace and not frame.first("namespace"):
                entries.append(_said(subject, property_for("namespace"), quoted(self._namespace)))
            yield clauses, entries

    def _has_axioms_in_pieces(self, header: Frame) -> bool:
        """The `owl-axioms` clauses are one text (OBO 1.4, 5.0.4), unless each is whole."""
        pieces = [clause for clause in header.clauses if clause.tag == "owl-axioms"]
        try:
            for piece in pieces if pieces[1:] else ():
                self._owl_axioms([piece])
        except ValueError:
            return True
        return any(_PREFIXES_ALONE.fullmatch(unescaped(piece.value)) for piece in pieces)

    def _owl_axioms(self, clauses: Sequence[Clause]) -> list[Entry]:
        text = "\n".join(unescaped(clause.value) for clause in clauses)
        start = found.end() if (found := _PREFIXES_ALONE.match(text)) else 0
        if not re.match(r"Ontology\s*\(", text[start:]):
            text = f"{text[:start]}Ontology({text[start:]}\n)"
        try:
            ontology = parse_functional(text, self._label, OBO)
        except InputError as error:
            raise ValueError(error.cause) from None
        self.version = next(iter(ontology.iris[1:]), self.version)
        return ontology.entries

    def entries(self, kind: str, subject: str, clauses: Sequence[Clause]) -> list[Entry]:
        """Raises ValueError. All but an intersection and a union is one clause."""
        clause = clauses[0]
        notes: list[Annotation] = [
            (_qualifier(key, self.ids), quoted(value), ())
            for each in clauses
            for key, value in each.qualifiers
            if key not in _OF_LOGIC
        ]
        if kind == HEADER and clause.tag == "owl-axioms":
            return self._owl_axioms(clauses)
        if kind == HEADER and (own := self._of_the_header(clause)) is not None:
            return own
        if axiom := self._axiom(kind, subject, clauses):
            if clause.tag == "equivalent_to_chain":
                notes.append((f"<{OBO}IAO_isReversiblePropertyChain>", '"true"', ()))
            return [Entry(axiom, list(dict.fromkeys(notes)))]
        name, value, more = _annotation_in(clause, self.ids)
        if name == SCOPES["RELATED"] and clause.tag == "synonym":
            self._check_the_type(clause, _parts_of(_TEXT, clause.value, "a text")[1].split())
        elif clause.tag in ("alt_id", "subset") and kind != HEADER:
            self._names(clause, 1)
        if clause.tag == "relationship" and (ends := self._names(clause, 2))[0] in self.metadata:
            name, value = ends
        if clause.qualifiers and (language := dict(clause.qualifiers).get(LANGUAGE)):
            if not (re.fullmatch("[a-zA-Z]+(-[a-zA-Z0-9]+)*", language) and value.endswith('"')):
                raise ValueError(f"it cannot have the language {language[:40]!r}")
            value += f"@{language}"
        said = _said(subject, name, value, [*more, *notes])
        if clause.tag == "id" and kind != HEADER:
            own_kind = "AnnotationProperty" if subject in self.metadata else ENTITIES[kind]
            entries = [declared(own_kind, subject), said]
            if clause.value in self.ids.shorthands:
                entries.append(_said(subject, in_owl("shorthand"), value))
            return entries
        if clause.tag == "alt_id" and kind in OF_TWO:
            old = self.ids.iri(unescaped(clause.value))
            reasons = (owl("deprecated"), TRUE), (iao(231), iao(227)), (iao(100001), subject)
            return [said, declared(ENTITIES[kind], old), *(_said(old, *pair) for pair in reasons)]
        return [said]

    def _of_the_header(self, clause: Clause) -> list[Entry] | None:
        tag, text = clause.tag, unescaped(clause.value)
        if tag == "idspace" and not _IDSPACE.fullmatch(text):
            raise ValueError(f"expected a prefix and an IRI, but found {text[:60]!r}")
        if tag in ("ontology", "data-version", "idspace"):
            return []
        if tag == "import":
            return [Entry(tree("Import", self._import(text)))]
        if tag not in ("subsetdef", "synonymtypedef"):
            return None
        own, description, scope = _parts_of(
            _DEFINITION, clause.value, "a name and a text in quotes"
        )
        name = self.ids.iri(unescaped(own))
        return [
            Entry(tree("SubAnnotationPropertyOf", name, property_for(tag))),
            declared("AnnotationProperty", name),
            _said(
                name,
                rdfs("comment" if tag == "subsetdef" else "label"),
                quoted(unquoted(description)),
            ),
            *([_said(name, property_for("scope"), SCOPES[scope])] if scope in SCOPES else []),
        ]

    def _import(self, name: str) -> str:
        is_a_file = re.search(r"\.(?:obo|owl|ofn|owx|omn|ttl|rdf)$", name) and ":" not in name
        return absolute(quote(name), self._base) if is_a_file else self.ids.of_the_ontology(name)

    def _axiom(self, kind: str, subject: str, clauses: Sequence[Clause]) -> Tree | None:
        clause, tag = clauses[0], clauses[0].tag
        if kind == TERM and tag in CONNECTIVES:
            parts = [self._class(each) for each in clauses]
            return tree(
                "EquivalentClasses",
                subject,
                tree(CONNECTIVES[tag], *parts) if parts[1:] else parts[0],
            )
        if tag == "relationship" and self._names(clause, 2)[0] not in self.metadata:
            if kind == TERM:
                return tree("SubClassOf", self._general(subject, clause), self._class(clause))
            if kind == INSTANCE:
                role, other = self._names(clause, 2)
                return tree("ObjectPropertyAssertion", role, subject, other)
        if kind == INSTANCE and tag == "instance_of":
            return tree("ClassAssertion", *self._names(clause, 1), subject)
        heads = _OF_METADATA if subject in self.metadata else OF_TWO.get(kind, {})
        if tag in heads:
            return tree(heads[tag], self._general(subject, clause), *self._names(clause, 1))
        if kind != TYPEDEF or subject in self.metadata:
            return None
        if tag in CHARACTERISTICS and clause.value == "true":
            return tree(CHARACTERISTICS[tag], subject)
        if tag == "transitive_over":
            chain = [subject, *self._names(clause, 1)]
        elif tag in ("holds_over_chain", "equivalent_to_chain"):
            chain = self._names(clause, max(2, len(clause.value.split())))
        else:
            return None
        return tree("SubObjectPropertyOf", tree("ObjectPropertyChain", *chain), subject)

    def _general(self, subject: str, clause: Clause) -> Tree | str:
        """The left side, which two qualifiers may narrow."""
        said = dict(clause.qualifiers)
        if not (given := [said[key] for key in ("gci_relation", "gci_filler") if key in said]):
            return subject
        if not given[1:]:
            raise ValueError("gci_relation and gci_filler go together")
        return tree(
            "ObjectIntersectionOf", subject, tree("ObjectSomeValuesFrom", *map(self.ids.iri, given))
        )

    def _class(self, clause: Clause) -> Tree | str:
        if len(clause.value.split()) == 1:
            return self._names(clause, 1)[0]
        (role, filler), said = self._names(clause, 2), dict(clause.qualifiers)
        if not all(re.fullmatch("[0-9]{1,9}", said[key]) for key in BOUNDS if key in said):
            raise ValueError("a cardinality is no number")
        bounds = {key: str(int(said[key])) for key in BOUNDS if key in said}
        if "0" in (bounds.get("cardinality"), bounds.get("maxCardinality")):
            return tree("ObjectAllValuesFrom", role, tree("ObjectComplementOf", filler))
        parts = [tree(BOUNDS[key], number, role, filler) for key, number in bounds.items()]
        for key, head in ("all_some", "ObjectSomeValuesFrom"), ("all_only", "ObjectAllValuesFrom"):
            parts += [tree(head, role, filler)] * (said.get(key) == "true" and not bounds)
        if parts:
            return tree("ObjectIntersectionOf", *parts) if parts[1:] else parts[0]
        return tree(
            "ObjectHasValue" if role in self._of_classes else "ObjectSomeValuesFrom", role, filler
        )

    def _names(self, clause: Clause, number: int) -> list[str]:
        words = clause.value.split()
        plain = re.sub(r"\\.", "", clause.value) if "\\" in clause.value else clause.value
        if len(words) != number or _NOT_IN_AN_ID.search(plain):
            raise ValueError(
                f"expected {number} identifier{'s' * (number > 1)}, but found {clause.value[:60]!r}"
            )
        return [self.ids.iri(unescaped(word)) for word in words]

    def _check_the_type(self, clause: Clause, words: list[str]) -> None:
        """A mistyped scope would pass for a type of synonym, and the synonym for a related one."""
        if words and words[0] not in SCOPES and words[0] not in self._types:
            self.warnings.append(
                f"{self._label}:{clause.line}: {words[0][:40]} is no scope and has no "
                f"synonymtypedef, and is read as a type. The scopes are {', '.join(SCOPES)}."
            )


def _qualifier(key: str, ids: Identifiers) -> str:
    return ids.iri(key) if ":" in key else property_for(key)


def _said(subject: str, name: str, value: str, notes: Sequence[Annotation] = ()) -> Entry:
    if not subject:
        return Entry(Tree("Annotation", (name, value)), notes)
    return Entry(Tree("AnnotationAssertion", (name, subject, value)), notes)


def declared(kind: str, name: str) -> Entry:
    return Entry(Tree("Declaration", (Tree(kind, (name,)),)))


def _annotation_in(clause: Clause, ids: Identifiers) -> tuple[str, str, list[Annotation]]:
    tag, value = OLD_TAGS.get(clause.tag, clause.tag), clause.value
    if tag in WITH_XREFS or tag == "synonym" or tag in OLD_SYNONYMS:
        text, between, xrefs = _parts_of(_TEXT, value, "a text in quotes and [cross-references]")
        notes: list[Annotation] = []
        for xref, description, qualifiers in xrefs_in(xrefs):
            about = [(_qualifier(key, ids), quoted(said), ()) for key, said in qualifiers]
            notes.append((XREF, quoted(xref), [*_described(description), *about]))
        words = between.split()
        scope = words.pop(0) if words and words[0] in SCOPES else OLD_SYNONYMS.get(tag, "RELATED")
        if '"' in between or len(words) > (tag not in WITH_XREFS):
            cause = f"{between.strip()[:60]!r} follows the text"
            raise ValueError(f'{cause}, and a quote within a text is written as \\"')
        notes += ((SYNONYM_TYPE, ids.iri(unescaped(word)), ()) for word in words)
        return (
            property_for(tag) if tag in WITH_XREFS else SCOPES[scope],
            quoted(unquoted(text)),
            notes,
        )
    if tag == "xref" and '"' not in value:
        return XREF, quoted(unescaped(value)), []
    if tag == "xref":
        xref, description = _parts_of(_XREF, value, "a cross-reference")
        return XREF, quoted(unescaped(xref)), _described(description and unquoted(description))
    if tag == "property_value":
        name, other, datatype = _parts_of(_PROPERTY_VALUE, value, "a property and a value")
        if not (datatype or other.startswith('"')):
            return ids.iri(unescaped(name)), ids.iri(unescaped(other)), []
        typed = f"^^{ids.iri(datatype)}" if datatype not in ("", "xsd:string") else ""
        return ids.iri(unescaped(name)), quoted(unquoted(other)) + typed, []
    if tag == "subset":
        return property_for(tag), ids.iri(unescaped(value)), []
    if tag in _BOOLEANS:
        if value not in ("true", "false"):
            raise ValueError(f"expected true or false, but found {value[:60]!r}")
        return property_for(tag), f'"{value}"^^{xsd("boolean")}', []
    return property_for(tag), quoted(unescaped(value)), []


def _parts_of(pattern: re.Pattern[str], value: str, wanted: str) -> tuple[str, ...]:
    if not (found := pattern.fullmatch(value)):
        raise ValueError(f"expected {wanted}, but found {value[:60]!r}")
    return found.groups("")


def _described(description: str | None) -> list[Annotation]:
    return [(rdfs("label"), quoted(description), ())] if description else []
