"""Assertions as text, in the Unicode `.dl` notation. All but a `Whole` reads back."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Protocol

from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    Whole,
)
from dllite_asp.model.expressions import (
    And,
    Attribute,
    Exists,
    Expression,
    Identity,
    Not,
    Pairs,
    Property,
    is_qualified,
)
from dllite_asp.model.terms import is_blank, is_iri, is_literal, spelling_of
from dllite_asp.model.vocabulary import NUMBERED, STANDARD_PREFIXES

_STANDARD = tuple(f"<{namespace}" for namespace in STANDARD_PREFIXES.values())
BARE_NAMESPACE = "urn:dllite:"
KEYWORDS = frozenset({"and", "exists", "false", "funct", "not", "true"})

# Letters, digits and marks of any script. Unlike \w, this takes the vowel signs of Indic scripts.
_LETTER = r"[^\x00-/:-@\[-^`{-\xbf×÷\u1680\u2000-\u2bff\u3000\ufeff]"
WORD = rf"(?:{_LETTER}++|(?<=[\w'])'|(?<!:)-++(?=\w))++"
SHORT_LITERALS = {
    "double": r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+",
    "decimal": r"[+-]?[0-9]*\.[0-9]+",
    "integer": r"[+-]?[0-9]+",
    "boolean": r"true|false",
}
_WORD = re.compile(WORD)
QUOTED_LABEL = r"'(?:[^'\\]|\\.)*+'"
_PRINTED_LABEL = re.compile(rf"(?<![\w']){QUOTED_LABEL}")
_ESCAPES = str.maketrans({"'": "\\'", "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"})
# Controls, line separators, and the marks that turn the direction of what follows.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def is_bare_name(text: str) -> bool:
    return bool(_WORD.fullmatch(text)) and text[0] not in "-0123456789" and text not in KEYWORDS


def iri_of(term: str) -> str:
    """`term` as RDF spells it: a bare name gets a namespace."""
    return spelling_of(term) if term.startswith(("<", '"', "_:")) else f"<{BARE_NAMESPACE}{term}>"


def name_of(iri: str) -> str:
    """The inverse of `iri_of`."""
    if not iri.startswith(f"<{BARE_NAMESPACE}"):
        return iri
    name = iri[len(BARE_NAMESPACE) + 1 : -1]
    return name if name and not is_blank(name) else iri


def local_name(name: str) -> str:
    if not is_iri(name):
        return name
    return name[max(name.rfind("#"), name.rfind("/"), name.rfind(":")) + 1 : -1]


def printable(text: str) -> str:
    """With escapes for what a terminal would obey, except tabs and line feeds."""
    return _UNPRINTABLE.sub(lambda sign: f"\\u{ord(sign[0]):04X}", text)


def in_quotes(label: str) -> str:
    """On one line, and safe for a terminal."""
    return f"'{printable(label.translate(_ESCAPES))}'"


class LabelSource(Protocol):
    def telling(self, name: str) -> str | None: ...

    def expect(self, names: Collection[str]) -> None: ...

    def is_shared(self, text: str, *, by_entities: bool) -> bool: ...


class Notation:
    """Prints assertions, and shortens IRIs by `prefixes` (prefix to namespace).

    With `labels`, a name is printed as `'its label'`, or as `'its label'[name]` where several
    have that label.
    """

    def __init__(self, prefixes: Mapping[str, str], labels: LabelSource | None = None) -> None:
        usable = [
            (namespace, prefix)
            for prefix, namespace in {**STANDARD_PREFIXES, **prefixes}.items()
            if not prefix or (is_bare_name(prefix) and prefix != "_")
        ]
        self._namespaces = sorted(
            usable, key=lambda each: (-len(each[0]), bool(NUMBERED.fullmatch(each[1])), each[1])
        )
        self._prefixes, self._labels = prefixes, labels
        self._names: dict[str, str] = {}
        self._heads: dict[Expression, str] = {}
        self._behind_labels: dict[str, str] = {}

    @cached_property
    def unlabelled(self) -> Notation:
        """The same, with identifiers only."""
        return type(self)(self._prefixes) if self._labels is not None else self

    def as_kind(self, kind: type[Notation]) -> Notation:
        """The same names, in another syntax."""
        other = kind(self._prefixes, self._labels)
        other._behind_labels = self._behind_labels
        return other

    def label(self, name: str) -> str | None:
        """The label that stands for `name`, as its author wrote it: not quoted, not escaped."""
        if self._labels is None or is_literal(name) or is_blank(name) or name.startswith(_STANDARD):
            return None
        return self._labels.telling(name)

    def expect(self, terms: Iterable[str]) -> None:
        """Among millions of labels, it is quicker to look for those of many `terms` at once."""
        if self._labels is not None:
            self._labels.expect({term for term in terms if not is_literal(term)})

    def labels_in(self, text: str) -> Iterator[tuple[str, str]]:
        """The labels that this notation printed into `text`, each with the identifier it hides."""
        for label in _PRINTED_LABEL.findall(text) if self._behind_labels else ():
            if label in self._behind_labels:
                yield label, self._behind_labels[label]

    def name_for(self, identifier: str) -> str:
        """The inverse of `identifier`."""
        prefix, colon, local = identifier.partition(":")
        namespace = self._prefixes.get(prefix) if colon else None
        return name_of(f"<{namespace}{local}>" if namespace else identifier)

    def term(self, term: str, *, entity: bool = False) -> str:
        """Where only an `entity` can stand, no individual is mistaken for it."""
        if self._labels is None or not (label := self.label(term)):
            return self.identifier(term)
        if self._labels.is_shared(label, by_entities=entity):
            return f"{in_quotes(label)}[{self.identifier(term)}]"
        quoted = in_quotes(label)
        self._behind_labels[quoted] = self.identifier(term)
        return quoted

    def identifier(self, term: str) -> str:
        if is_literal(term):
            return self._literal(spelling_of(term))
        if is_iri(term):
            return self._shortened(term)
        return term if is_blank(term) or is_bare_name(term) else iri_of(term)

    def _shortened(self, iri: str) -> str:
        for namespace, prefix in self._namespaces:
            if iri.startswith(namespace, 1):
                local = iri[len(namespace) + 1 : -1]
                if _WORD.fullmatch(local) and local[0] != "-":
                    return f"{prefix}:{local}"
        return iri

    def _literal(self, spelling: str) -> str:
        if not spelling.endswith(">"):
            return spelling
        quoted, _, datatype = spelling.rpartition("^^")
        short = SHORT_LITERALS.get(datatype[1:-1].removeprefix(STANDARD_PREFIXES["xsd"]))
        if short and re.fullmatch(short, quoted[1:-1]):
            return quoted[1:-1]
        return f"{quoted}^^{self._shortened(datatype)}"

    def expression(self, expression: Expression) -> str:
        match expression:
            case Exists(Identity()):
                return "⊤"
            case Exists(Attribute(name, True)):
                return f"ρ({self._entity(name)})"
            case Exists(role, _):
                text = f"∃{self.expression(role)}"
            case And(parts):
                return self.conjunction(parts)
            case Not(positive):
                return f"¬{self.expression(positive)}"
            case Pairs(name, inverse, _):
                text = f"δ({self._entity(name)}){'⁻' * inverse}"
            case Property(name, True):
                return f"{self._entity(name)}⁻"
            case _:
                return self._entity(expression.name)
        return f"{text}.{self.expression(expression.filler)}" if expression.filler else text

    def conjunction(self, parts: Iterable[Expression]) -> str:
        return " ⊓ ".join(map(self.expression, parts))

    def _entity(self, name: str) -> str:
        if name not in self._names:
            self._names[name] = self.term(name, entity=True)
        return self._names[name]

    def assertion(self, assertion: Assertion) -> str:
        if isinstance(assertion, Fact):
            return self._fact(assertion)
        match assertion:
            case CarriedAxiom():
                return assertion.text(self.term)
            case Whole((Inclusion(sub, sup), back)) if back == Inclusion(sup, sub):
                return f"{self.expression(sub)} ≡ {self.expression(sup)}"
            case Whole(parts):
                return "; ".join(map(self.assertion, parts))
            case Disjointness(role, Identity()):
                return f"irreflexive {self.expression(role)}"
            case Disjointness(And() as first, second) if first == second:
                return f"{self.expression(first)} ⊑ ⊥"
            case Disjointness(first, second):
                return f"{self.expression(first)} ⊑ ¬{self.expression(second)}"
            case Functionality(role):
                return f"funct {self.expression(role)}"
            case Inclusion(Identity(), role):
                return f"reflexive {self.expression(role)}"
        return f"{self.expression(assertion.sub)} ⊑ {self.expression(assertion.sup)}"

    def _fact(self, fact: Fact) -> str:
        predicate = fact.predicate
        if isinstance(predicate, Not) and isinstance(predicate.positive, Identity):
            # Here nothing would tell a label from a string.
            return f"different {', '.join(map(self.identifier, fact.terms))}"
        if (head := self._heads.get(predicate)) is None:
            head = self.expression(predicate)
            head = self._heads[predicate] = f"({head})" if is_qualified(predicate) else head
        return f"{head}({', '.join(map(self.term, fact.terms))})"


FULL_NAMES = Notation({})
