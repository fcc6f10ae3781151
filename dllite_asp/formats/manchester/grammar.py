"""The grammar of Manchester syntax serves both a file and a line of text."""

from abc import abstractmethod
from collections.abc import Callable
from typing import NoReturn, TypeVar

from dllite_asp import limits
from dllite_asp.formats.descent import Descent
from dllite_asp.formats.owl.mapping import FACETS, tree
from dllite_asp.model.trees import Term, Tree

_Item = TypeVar("_Item")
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
QUANTIFIERS = {"some": "*SomeValuesFrom", "only": "*AllValuesFrom"}
BOUNDS = {"min": "*MinCardinality", "max": "*MaxCardinality", "exactly": "*ExactCardinality"}
RESTRICTIONS = {*QUANTIFIERS, *BOUNDS, "value", "Self"}
ATOMS = {"SameAs": "SameIndividualAtom", "DifferentFrom": "DifferentIndividualsAtom"}
FACET_FOR = {sign: facet for facet, sign in FACETS.items()}


class Grammar(Descent):
    """A subclass reads the leaves, and tells data from objects, which the syntax does not."""

    _depth = 0

    @abstractmethod
    def _name(self) -> str: ...

    @abstractmethod
    def _value(self, wanted: str = "an individual or a value") -> str: ...

    @abstractmethod
    def _number(self) -> str: ...

    @abstractmethod
    def _facet(self) -> tuple[str, str]: ...

    @abstractmethod
    def _characteristic(self) -> str: ...

    @abstractmethod
    def _keys(self) -> list[Term]: ...

    @abstractmethod
    def _is_at_a_keyword(self) -> bool: ...

    @abstractmethod
    def _too_deep(self) -> NoReturn: ...

    def _is_range(self, term: Term) -> bool:
        return False

    def _is_attribute(self, term: Term) -> bool:
        return False

    def _is_literal(self, term: str) -> bool:
        return False

    def _individual(self) -> Term:
        return self._value()

    def _group(self, word: str) -> Tree:
        members = self._listed(self._individual if "Individual" in word else self._expression)
        return tree(GROUPS[word], *members, data=any(map(self._is_attribute, members)))

    def _axiom(self, frame: str, section: str, subject: Term) -> Tree:
        head, data = SECTIONS[frame][section], frame == "DataProperty"
        match section:
            case "Types":
                return tree("ClassAssertion", self._expression(), subject)
            case "Facts":
                head = f"{'Negative' * self._accept('not')}*PropertyAssertion"
                role, value = self._property(), self._value()
                return tree(head, role, subject, value, data=self._is_literal(value))
            case "Characteristics":
                return tree(f"{self._characteristic()}*Property", subject, data=data)
            case "SubPropertyChain":
                return tree("SubObjectPropertyOf", self._chain(), subject)
            case "DisjointUnionOf":
                return tree(head, subject, *self._listed(self._expression))
            case "HasKey":
                keys = self._keys()
                sorts = (
                    tree("", *(k for k in keys if self._is_attribute(k) == d))
                    for d in (False, True)
                )
                return tree(head, subject, *sorts)
        other = self._individual() if frame == "Individual" else self._expression()
        return tree(head, subject, other, data=data)

    def _expression(self) -> Term:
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
            members = self._closed_by("}", self._listed(lambda: self._value("a name")))
            return tree("*OneOf", *members, data=self._is_literal(members[0]))
        if self._accept("("):
            term = self._closed_by(")", self._nested(self._expression))
        else:
            term = self._property()
        if self._tokens[-1] in RESTRICTIONS:
            return self._restriction(term)
        return self._with_facets(term) if self._accept("[") else term

    def _restriction(self, role: Term) -> Tree:
        word, data = self._take(), self._is_attribute(role)
        if word == "Self":
            return tree("ObjectHasSelf", role)
        if word == "value":
            return tree("*HasValue", role, value := self._value(), data=self._is_literal(value))
        if word in QUANTIFIERS:
            filler = self._nested(self._primary)
            return tree(QUANTIFIERS[word], role, filler, data=data or self._is_range(filler))
        number = self._number()
        if self._is_at_a_keyword() or self._tokens[-1] in (")", ",", "and", "or", "that"):
            return tree(BOUNDS[word], number, role, data=data)
        filler = self._nested(self._primary)
        return tree(BOUNDS[word], number, role, filler, data=data or self._is_range(filler))

    def _with_facets(self, datatype: Term) -> Tree:
        facets = self._closed_by("]", self._listed(self._facet))
        return tree("DatatypeRestriction", datatype, *(each for pair in facets for each in pair))

    def _chain(self, *start: Term) -> Tree:
        return tree("ObjectPropertyChain", *start, *self._listed(self._property, "o"))

    def _property(self) -> Term:
        if not self._accept("inverse"):
            return self._name()
        role = self._closed_by(")", self._inverted()) if self._accept("(") else self._name()
        return tree("ObjectInverseOf", role)

    def _inverted(self) -> Term:
        return self._nested(self._property)

    def _nested(self, part: Callable[[], _Item]) -> _Item:
        self._depth += 1
        if self._depth > limits.NESTING:
            self._too_deep()
        found = part()
        self._depth -= 1
        return found
