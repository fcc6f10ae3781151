"""One axiom in Manchester or functional syntax, where a line of `.dl` is expected.

The readers of whole files need full names and declared kinds. Here a name may be bare or a label,
and has its kind from the other inputs. So the trees have tokens as leaves, and say `Object` of
every property whose kind the syntax leaves open.
"""

from collections.abc import Callable, Iterator
from difflib import get_close_matches
from typing import NoReturn, TypeVar

from dllite_asp import limits
from dllite_asp.formats.dl.tokens import END, is_label, is_name, is_soft, is_value
from dllite_asp.formats.owl.mapping import FACETS, tree
from dllite_asp.formats.structural.grammar import AXIOM_HEADS
from dllite_asp.model.manchester import RESTRICTIONS
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import xsd

Term = Tree | str
_Item = TypeVar("_Item")
_OF_TWO = {
    "SubClassOf": "SubClassOf",
    "EquivalentTo": "EquivalentClasses",
    "DisjointWith": "DisjointClasses",
    "SubPropertyOf": "SubObjectPropertyOf",
    "InverseOf": "InverseObjectProperties",
    "Domain": "ObjectPropertyDomain",
    "Range": "ObjectPropertyRange",
    "SameAs": "SameIndividual",
    "DifferentFrom": "DifferentIndividuals",
}
_SECTIONS = {*_OF_TWO, "Type", "Types", "Facts", "Characteristics", "DisjointUnionOf"}
_OTHER_SECTIONS = {"SubPropertyChain", "HasKey", "Annotations"}
_FACETS = {sign: facet for facet, sign in FACETS.items()} | {"⊑": xsd("maxInclusive")}
_CHARACTERISTICS = {"Functional", "InverseFunctional", "Reflexive", "Irreflexive"}
_CHARACTERISTICS |= {"Symmetric", "Asymmetric", "Transitive"}
_GROUPS = {
    **{head: head for head in ("EquivalentClasses", "DisjointClasses")},
    **{head: head for head in ("SameIndividual", "DifferentIndividuals")},
    "EquivalentProperties": "EquivalentObjectProperties",
    "DisjointProperties": "DisjointObjectProperties",
}
_FRAMES = {name: name for name in ("Class", "ObjectProperty", "DataProperty")}
_FRAMES["Individual"] = "NamedIndividual"
_KEYWORDS = {*_SECTIONS, *_OTHER_SECTIONS, *_CHARACTERISTICS, *_GROUPS, *_FRAMES}
_QUANTIFIERS = {"some": "SomeValuesFrom", "only": "AllValuesFrom"}
_BOUNDS = {"min": "MinCardinality", "max": "MaxCardinality", "exactly": "ExactCardinality"}
_WORDS = {"¬": "not", "⊓": "and"}
_MANCHESTER = (
    "In Manchester syntax, write one axiom a line, such as A SubClassOf p some B, "
    "A DisjointWith B, p Domain A, Functional: p, a Type A or a p b."
)
_FUNCTIONAL = "In functional syntax, write an axiom such as SubClassOf(A B), without commas."


def is_functional(tokens: list[str]) -> bool:
    """The tokens are last to first, as `tokens_of` gives them."""
    return tokens[-2] == "(" and bool(get_close_matches(tokens[-1], AXIOM_HEADS, cutoff=0.85))


def is_manchester(tokens: list[str]) -> bool:
    if ("⊑" in tokens and "[" not in tokens) or "∃" in tokens:
        return False
    before = zip(tokens[1:], tokens, strict=False)
    words = {token.removesuffix(":") for token, then in before if then != "(" or token[-1] == ":"}
    inner = {token for token in tokens[1:-1] if token in _SECTIONS}
    return bool(inner or words & (_KEYWORDS | RESTRICTIONS) or bare_edge(tokens))


def bare_edge(tokens: list[str]) -> tuple[str, str, str, bool] | None:
    """The terms of `a p b` or `not (a p b)`, and whether it is negated."""
    match tokens[:0:-1]:
        case [subject, role, other]:
            negated = False
        case ["¬", "(", subject, role, other, ")"]:
            negated = True
        case _:
            return None
    if _is_term(subject) and _is_term(other) and (is_name(role) or is_label(role)):
        keywords = role.removesuffix(":") in _SECTIONS | _OTHER_SECTIONS or subject[-1] == ":"
        return None if keywords else (subject, role, other, negated)
    return None


def keyword_hint(token: str) -> str | None:
    keywords = {word.casefold(): word for word in sorted(_SECTIONS)}
    near = get_close_matches(token.casefold(), keywords, 1, cutoff=0.75)
    return f"Did you mean {keywords[near[0]]}?" if near else None


def _is_term(token: str) -> bool:
    return is_name(token) or is_soft(token) or is_value(token)


class _Line:
    def __init__(self, tokens: list[str], fail: Callable[[str, str], NoReturn]) -> None:
        self._tokens, self._fail = tokens, fail
        self._depth = 0
        self._remedy = _MANCHESTER

    def _leaf(self, wanted: str = "a name") -> str:
        if not _is_term(self._tokens[-1]):
            self._unexpected(wanted)
        return self._tokens.pop()

    def _nested(self, part: Callable[[], Term]) -> Term:
        self._depth += 1
        if self._depth > limits.NESTING:
            self._fail(f"this is nested more than {limits.NESTING} deep", "Split it up.")
        term = part()
        self._depth -= 1
        return term

    def _accept(self, sign: str) -> bool:
        return self._tokens[-1] == sign and bool(self._tokens.pop())

    def _expect(self, sign: str) -> None:
        if not self._accept(sign):
            self._unexpected(sign)

    def _unexpected(self, wanted: str, hint: str | None = None) -> NoReturn:
        token = self._tokens[-1]
        found = token if token == END else repr(_WORDS.get(token, token)[:60])
        self._fail(f"expected {wanted}, but found {found}", hint or self._remedy)


class FunctionalLine(_Line):
    def axioms(self) -> Iterator[Tree]:
        self._remedy = _FUNCTIONAL
        while self._tokens[-1] != END:
            if self._tokens[-1] not in AXIOM_HEADS:
                near = get_close_matches(self._tokens[-1], AXIOM_HEADS, 1)
                self._unexpected("an axiom", f"Did you mean {near[0]}?" if near else None)
            yield self._tree()

    def _tree(self) -> Tree:
        head = "" if self._tokens[-1] == "(" else self._tokens.pop()
        self._expect("(")
        arguments: list[Term] = []
        while not self._accept(")"):
            token, opens = self._tokens[-1], self._tokens[-2:-1] == ["("]
            if head in ("HasKey", ""):
                opens = token == "(" or (opens and token.startswith(("Object", "Data")))
            arguments.append(self._nested(self._tree) if opens else self._leaf("a name or )"))
        return Tree(head, tuple(arguments))


class ManchesterLine(_Line):
    def axioms(self) -> Iterator[Tree]:
        opening = self._tokens[-1][:-1] if self._tokens[-1].endswith(":") else ""
        if opening in _GROUPS:
            self._tokens.pop()
            yield tree(_GROUPS[opening], *self._listed(self._expression))
        elif opening in _CHARACTERISTICS:
            self._tokens.pop()
            yield tree(f"{opening}ObjectProperty", self._primary())
        elif opening in _FRAMES:
            self._tokens.pop()
            subject = self._leaf()
            yield tree("Declaration", tree(_FRAMES[opening], subject))
            yield from self._sections(subject)
        else:
            described = self._expression()
            if self._accept("o"):
                described = tree("ObjectPropertyChain", described, *self._listed(self._role, "o"))
            yield from self._section(described)
            yield from self._sections(described)
        self._expect(END)

    def _sections(self, subject: Term) -> Iterator[Tree]:
        while self._tokens[-1].endswith(":"):
            yield from self._section(subject)

    def _section(self, subject: Term) -> Iterator[Tree]:
        word = self._tokens[-1].removesuffix(":")
        if word == "Annotations":
            self._fail("an annotation cannot be given here", "Put it into an OWL file.")
        if word not in _SECTIONS | _OTHER_SECTIONS:
            self._unexpected("a keyword such as SubClassOf", keyword_hint(word))
        self._tokens.pop()
        if word == "Facts":
            yield from self._listed(lambda: self._edge(subject))
        elif word == "Characteristics":
            yield from self._listed(lambda: self._characteristic(subject))
        elif word == "SubPropertyChain":
            chain = tree("ObjectPropertyChain", *self._listed(self._role, "o"))
            yield tree("SubObjectPropertyOf", chain, subject)
        elif word == "HasKey":
            yield tree(word, subject, tree("", *self._listed(self._role)), tree(""))
        elif word == "DisjointUnionOf":
            yield tree("DisjointUnion", subject, *self._listed(self._expression))
        else:
            for other in self._listed(self._expression):
                if word in _OF_TWO:
                    yield tree(_OF_TWO[word], subject, other)
                else:
                    yield tree("ClassAssertion", other, subject)

    def _edge(self, subject: Term) -> Tree:
        head = f"{'Negative' * self._accept('¬')}ObjectPropertyAssertion"
        return tree(head, self._role(), subject, self._leaf("an individual or a value"))

    def _characteristic(self, role: Term) -> Tree:
        if self._tokens[-1] not in _CHARACTERISTICS:
            self._unexpected("a characteristic such as Functional")
        return tree(f"{self._tokens.pop()}ObjectProperty", role)

    def _listed(self, item: Callable[[], _Item], *separators: str) -> list[_Item]:
        items = [item()]
        while any(map(self._accept, separators or (",",))):
            items.append(item())
        return items

    def _expression(self) -> Term:
        parts = self._listed(self._conjunction, "or")
        return tree("ObjectUnionOf", *parts) if parts[1:] else parts[0]

    def _conjunction(self) -> Term:
        parts = self._listed(self._primary, "⊓", "that")
        return tree("ObjectIntersectionOf", *parts) if parts[1:] else parts[0]

    def _primary(self) -> Term:
        if self._accept("¬"):
            return tree("ObjectComplementOf", self._nested(self._primary))
        if self._accept("{"):
            members = self._listed(self._leaf)
            self._expect("}")
            return tree("ObjectOneOf", *members)
        if self._accept("("):
            term = self._nested(self._expression)
            self._expect(")")
        else:
            term = self._role()
        if self._accept("["):
            term = tree("DatatypeRestriction", term, *sum(self._listed(self._facet), ()))
            self._expect("]")
        return self._restriction(term) if self._tokens[-1] in RESTRICTIONS else term

    def _facet(self) -> tuple[str, str]:
        if self._tokens[-1] not in _FACETS:
            self._unexpected("a facet such as >= or maxLength")
        sign = self._tokens.pop()
        sign += "=" * (sign == ">" and self._accept("="))
        return _FACETS[sign], self._leaf("a value")

    def _role(self) -> Term:
        if not self._accept("inverse"):
            return self._leaf()
        bracketed = self._accept("(")
        role = tree("ObjectInverseOf", self._leaf())
        if bracketed:
            self._expect(")")
        return role

    def _restriction(self, role: Term) -> Tree:
        word = self._tokens.pop()
        if word in _QUANTIFIERS:
            return tree(f"Object{_QUANTIFIERS[word]}", role, self._nested(self._primary))
        if word == "Self":
            return tree("ObjectHasSelf", role)
        if word == "value":
            return tree("ObjectHasValue", role, self._leaf("an individual or a value"))
        number, following = self._leaf("a number"), self._tokens[-1]
        ends = following in (END, ")", ",", "⊓", "or", "that", *_SECTIONS) or following[-1] == ":"
        fillers = [] if ends else [self._nested(self._primary)]
        return tree(f"Object{_BOUNDS[word]}", number, role, *fillers)
