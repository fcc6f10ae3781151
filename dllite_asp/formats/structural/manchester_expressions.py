"""The tokens and the expressions of a file in Manchester syntax."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NoReturn, TypeVar

from dllite_asp import limits
from dllite_asp.errors import InputError
from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.iris import IRI, absolute
from dllite_asp.formats.owl.mapping import FACETS, is_data, tree
from dllite_asp.formats.structural.ontology import Ontology, blank_node
from dllite_asp.model.notation import SHORT_LITERALS
from dllite_asp.model.terms import is_literal
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import STANDARD_PREFIXES, is_standard_datatype, owl, xsd

Term = Tree | str
_Item = TypeVar("_Item")
_WORD = r'(?:[^\s()\[\]{},<>"#^\\]++|\\\S)++'
FRAMES = {name: name for name in ("Class", "Datatype", "ObjectProperty", "DataProperty")}
FRAMES |= {"AnnotationProperty": "AnnotationProperty", "Individual": "NamedIndividual"}
GROUPS = {name: name for name in ("EquivalentClasses", "DisjointClasses", "SameIndividual")}
GROUPS |= {f"{word}Properties": f"{word}*Properties" for word in ("Equivalent", "Disjoint")}
GROUPS["DifferentIndividuals"] = "DifferentIndividuals"
_OF_PROPERTIES = {
    "Domain": "*PropertyDomain",
    "Range": "*PropertyRange",
    "SubPropertyOf": "Sub*PropertyOf",
    "EquivalentTo": "Equivalent*Properties",
    "DisjointWith": "Disjoint*Properties",
    "Characteristics": "",
}
SECTIONS = {
    "Class": {
        "SubClassOf": "SubClassOf",
        "EquivalentTo": "EquivalentClasses",
        "DisjointWith": "DisjointClasses",
        "DisjointUnionOf": "DisjointUnion",
        "HasKey": "HasKey",
    },
    "Datatype": {"EquivalentTo": "DatatypeDefinition"},
    "ObjectProperty": _OF_PROPERTIES
    | {"InverseOf": "InverseObjectProperties", "SubPropertyChain": ""},
    "DataProperty": _OF_PROPERTIES,
    "AnnotationProperty": {
        "Domain": "AnnotationPropertyDomain",
        "Range": "AnnotationPropertyRange",
        "SubPropertyOf": "SubAnnotationPropertyOf",
    },
    "Individual": {
        "Types": "",
        "Facts": "",
        "SameAs": "SameIndividual",
        "DifferentFrom": "DifferentIndividuals",
    },
}
_KEYWORDS = {*FRAMES, *GROUPS, "Prefix", "Ontology", "Import", "Annotations", "Rule"}.union(
    *SECTIONS.values()
)
_TOKEN = re.compile(
    rf"""\#[^\r\n]*|(?:{"|".join(_KEYWORDS)}):|->|{IRI}|[<>]=?
        |"(?:[^"\\]|\\.)*+"(?:@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*|\^\^(?:{IRI}|{_WORD}))?|{_WORD}|\S""",
    re.VERBOSE | re.DOTALL,
)
_QUANTIFIERS = {"some": "*SomeValuesFrom", "only": "*AllValuesFrom"}
_BOUNDS = {"min": "*MinCardinality", "max": "*MaxCardinality", "exactly": "*ExactCardinality"}
_RESTRICTIONS = {*_QUANTIFIERS, *_BOUNDS, "value", "Self"}
DATATYPES = {word: xsd(word) for word in ("integer", "decimal", "float", "string")}
_FLOAT = rf"(?:{SHORT_LITERALS['double']}|[+-]?[0-9]*\.?[0-9]+|-?INF|NaN)[fF]"
_FACET_FOR = {sign: facet for facet, sign in FACETS.items()}
SWRL_BUILT_INS = "http://www.w3.org/2003/11/swrlb#"
_BUILT_IN_PREFIXES = STANDARD_PREFIXES | {"swrlb": SWRL_BUILT_INS}
_END = ""
_ENDS = {_END, *(f"{keyword}:" for keyword in _KEYWORDS)}
_AFTER_AN_EXPRESSION = _ENDS | {","}
_NAME = re.compile(f"{IRI}|{_WORD}")
_LOCAL = re.compile(r"[\w-]{1,999}")
_SHORT_IRI = re.compile(IRI.replace("*", "{0,999}"))


def is_keyword(token: str) -> bool:
    return token in _ENDS


class Expressions:
    """The syntax does not tell data from objects. The frames of the file and the fillers do."""

    def __init__(self, text: str, label: str, base: str) -> None:
        self._text, self._base = text, base
        self._ontology = Ontology(label)
        self._tokens = [*(token for token in _TOKEN.findall(text) if token[0] != "#"), _END, _END]
        self._at = self._depth = 0
        self._declared: dict[str, set[str]] = {frame: set() for frame in FRAMES}

        self._names: dict[str, str] = {}

    def _expression(self) -> Term:
        name = self._names.get(self._tokens[self._at])
        if name and self._tokens[self._at + 1] in _AFTER_AN_EXPRESSION:
            self._at += 1
            return name
        return self._connected("*UnionOf", self._listed(self._conjunction, "or"))

    def _conjunction(self) -> Term:
        return self._connected("*IntersectionOf", self._listed(self._primary, "and", "that"))

    def _connected(self, head: str, parts: list[Term]) -> Term:
        return tree(head, *parts, data=any(map(self._is_range, parts))) if parts[1:] else parts[0]

    def _primary(self) -> Term:
        if self._accept("not"):
            negated = self._nested(self._primary)
            return tree("*ComplementOf", negated, data=self._is_range(negated))
        if self._accept("{"):
            members = self._closed_by("}", self._listed(self._value))
            return tree("*OneOf", *members, data=is_literal(members[0]))
        if self._accept("("):
            term = self._closed_by(")", self._nested(self._expression))
        else:
            term = self._property()
        if self._next in _RESTRICTIONS:
            return self._restriction(term)
        if self._accept("["):
            facets = self._closed_by("]", self._listed(self._facet))
            return tree("DatatypeRestriction", term, *(each for pair in facets for each in pair))
        return term

    def _restriction(self, role: Term) -> Tree:
        word, data = self._take(), self._is_attribute(role)
        if word == "Self":
            return tree("ObjectHasSelf", role)
        if word == "value":
            return tree("*HasValue", role, value := self._value(), data=is_literal(value))
        if word in _QUANTIFIERS:
            if word == "some" and self._accept("Self"):
                return tree("ObjectHasSelf", role)
            filler = self._nested(self._primary)
            return tree(_QUANTIFIERS[word], role, filler, data=data or self._is_range(filler))
        if not re.fullmatch("[0-9]{1,9}", self._next):
            self._unexpected("a number")
        number = str(int(self._take()))
        if is_keyword(self._next) or self._next in (")", ",", "and", "or", "that"):
            return tree(_BOUNDS[word], number, role, data=data)
        filler = self._nested(self._primary)
        return tree(_BOUNDS[word], number, role, filler, data=data or self._is_range(filler))

    def _facet(self) -> tuple[str, str]:
        return _FACET_FOR[self._take()] if self._next in _FACET_FOR else self._name(), self._value()

    def _property(self) -> Term:
        if not self._accept("inverse"):
            return self._name()
        if self._accept("("):
            return tree("ObjectInverseOf", self._closed_by(")", self._nested(self._property)))
        return tree("ObjectInverseOf", self._name())

    def _value(self) -> str:
        """An individual, a literal, or any name."""
        token = self._next
        if token in self._names:
            return self._name()
        if token[:1] == '"' and token[1:]:
            text, _, suffix = self._take()[1:].rpartition('"')
            suffix = f"^^{self._iri(suffix[2:])}" if suffix.startswith("^^") else suffix
            return quoted(re.sub(r'\\(["\\])', r"\1", text)) + suffix
        if token.startswith("_:"):
            return blank_node(self._take()[2:])
        if re.fullmatch(_FLOAT, token):
            return f'"{self._take()[:-1]}"^^{xsd("float")}'
        for datatype, form in SHORT_LITERALS.items():
            if re.fullmatch(form, token):
                return f'"{self._take()}"^^{xsd(datatype)}'
        return self._name()

    def _name(self) -> str:
        if name := self._names.get(token := self._next):
            self._at += 1
            return name
        if is_keyword(token) or not _NAME.fullmatch(token):
            self._unexpected("a name")
        return self._iri(self._take())

    def _learn_the_names(self) -> None:
        """Once the prefixes are known. A word without a colon may be more than a name."""
        prefixes = self._ontology.prefixes
        for token in {token for token in self._tokens if ":" in token} - _ENDS:
            prefix, _, local = token.partition(":")
            if prefix in prefixes and prefix != "_" and _LOCAL.fullmatch(local):
                self._names[token] = f"<{prefixes[prefix]}{local}>"
            elif _SHORT_IRI.fullmatch(token):
                self._names[token] = self._iri(token)

    def _iri(self, token: str) -> str:
        if token[0] == "<":
            return absolute(token[1:-1], self._base)
        namespaces = _BUILT_IN_PREFIXES | self._ontology.prefixes
        prefix, _, local = token.partition(":") if ":" in token else ("", "", token)
        iri = f"<{namespaces.get(prefix)}{local}>".replace("\\", "")
        if token in DATATYPES and not any(iri in names for names in self._declared.values()):
            return DATATYPES[token]
        if prefix not in namespaces:
            self._fail(f"the prefix {prefix[:60]}: of {token[:60]} is not declared")
        if not re.fullmatch(IRI, iri):
            self._fail(f"{token[:60]!r} is no name")
        return iri

    def _is_range(self, term: Term) -> bool:
        if isinstance(term, Tree):
            return is_data(term.head) and term.head.endswith(("Of", "Restriction"))
        return is_standard_datatype(term) or term in self._declared["Datatype"]

    def _is_attribute(self, term: Term) -> bool:
        extremes = owl("topDataProperty"), owl("bottomDataProperty")
        return term in self._declared["DataProperty"] or term in extremes

    def _listed(self, item: Callable[[], _Item], *separators: str) -> list[_Item]:
        items = [item()]
        while any(map(self._accept, separators or (",",))):
            items.append(item())
        return items

    def _nested(self, part: Callable[[], _Item]) -> _Item:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise limits.too_deep(self._ontology.label, self._line_of(self._at))
        found = part()
        self._depth -= 1
        return found

    def _closed_by(self, sign: str, content: _Item) -> _Item:
        if not self._accept(sign):
            self._unexpected(sign)
        return content

    @property
    def _next(self) -> str:
        return self._tokens[self._at]

    def _take(self) -> str:
        if len(self._next) > limits.LINE_BYTES:
            raise limits.too_long(self._ontology.label, self._line_of(self._at))
        self._at += self._next != _END
        return self._tokens[self._at - 1]

    def _accept(self, token: str) -> bool:
        return self._next == token and bool(self._take())

    def _line_of(self, position: int) -> int:
        """Of a token. This goes through the text again, and so is for errors only."""
        starts = (token.start() for token in _TOKEN.finditer(self._text) if token[0][0] != "#")
        return 1 + self._text.count("\n", 0, next(islice(starts, position, None), len(self._text)))

    def _unexpected(self, wanted: str) -> NoReturn:
        found = repr(self._next[:60]) if self._next else "the end of the file"
        self._fail(f"expected {wanted}, but found {found}")

    def _fail(self, cause: str) -> NoReturn:
        remedy = "Correct the Manchester syntax there, or check that the file is complete."
        raise InputError(
            cause, remedy=remedy, file=self._ontology.label, line=self._line_of(self._at)
        )
