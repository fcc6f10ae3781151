"""One axiom in Manchester or functional syntax, where a line of `.dl` is expected.

The readers of whole files need full names and declared kinds. Here a name may be bare or a label,
and has its kind from the other inputs. So the trees have tokens as leaves, and say `Object` of
every property whose kind the syntax leaves open.
"""

from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import partial
from typing import NoReturn

from dllite_asp import limits
from dllite_asp.formats.descent import Descent
from dllite_asp.formats.dl.tokens import END, is_label, is_name, is_soft, is_value
from dllite_asp.formats.manchester.grammar import (
    FACET_FOR,
    FRAMES,
    GROUPS,
    RESTRICTIONS,
    SECTIONS,
    Grammar,
)
from dllite_asp.formats.owl.mapping import CHARACTERISTICS, general, tree
from dllite_asp.formats.structural.grammar import AXIOM_HEADS, Functional
from dllite_asp.model.trees import Term, Tree
from dllite_asp.model.vocabulary import xsd

_FRAMES = ("Individual", "DataProperty", "ObjectProperty", "Class")
_FRAME_OF = {word: frame for frame in _FRAMES for word in SECTIONS[frame]} | {"Type": "Individual"}
"""A line needs no frame, so a section is read as one of the last frame that has it."""
_OTHER_SECTIONS = {"SubPropertyChain", "HasKey", "Annotations"}
_SECTIONS = _FRAME_OF.keys() - _OTHER_SECTIONS
_FACETS = FACET_FOR | {"⊑": xsd("maxInclusive")}
_CHARACTERISTICS = {general(head).removesuffix("Property") for head in CHARACTERISTICS.values()}
_KEYWORDS = {*_SECTIONS, *_OTHER_SECTIONS, *_CHARACTERISTICS, *GROUPS, *_FRAMES}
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


class _Line(Descent):
    _remedy = _MANCHESTER

    def __init__(self, tokens: list[str], fail: Callable[[str, str], NoReturn]) -> None:
        self._tokens, self._fail = tokens, fail

    def _value(self, wanted: str = "an individual or a value") -> str:
        return self._take_if(_is_term, wanted)

    def _too_deep(self) -> NoReturn:
        self._fail(f"this is nested more than {limits.NESTING} deep", "Split it up.")

    def _unexpected(self, wanted: str, hint: str | None = None) -> NoReturn:
        token = self._tokens[-1]
        found = token if token == END else repr(_WORDS.get(token, token)[:60])
        self._fail(f"expected {wanted}, but found {found}", hint or self._remedy)


class FunctionalLine(_Line, Functional):
    _remedy = _FUNCTIONAL

    def axioms(self) -> Iterator[Tree]:
        while self._tokens[-1] != END:
            if self._tokens[-1] not in AXIOM_HEADS:
                near = get_close_matches(self._tokens[-1], AXIOM_HEADS, 1)
                self._unexpected("an axiom", f"Did you mean {near[0]}?" if near else None)
            axiom = self._term()
            assert isinstance(axiom, Tree)
            yield axiom

    def _piece(self, within: str, depth: int) -> tuple[str, bool]:
        token, opens = self._tokens[-1], self._tokens[-2:-1] == ["("]
        if within in ("HasKey", ""):
            opens = token == "(" or (opens and token.startswith(("Object", "Data")))
        if depth and not opens:
            return self._value("a name or )"), False
        if depth > limits.NESTING:
            self._too_deep()
        return self._closed_by("(", "" if token == "(" else self._take()), True


class ManchesterLine(_Line, Grammar):
    def axioms(self) -> Iterator[Tree]:
        self._tokens = [_WORDS.get(token, token) for token in self._tokens]
        opening = self._tokens[-1][:-1] if self._tokens[-1].endswith(":") else ""
        if opening in GROUPS:
            self._take()
            yield self._group(opening)
        elif opening in _CHARACTERISTICS:
            self._take()
            yield tree(f"{opening}ObjectProperty", self._primary())
        else:
            if opening in _FRAMES:
                self._take()
                subject: Term = self._name()
                yield tree("Declaration", tree(FRAMES[opening], subject))
            else:
                subject = self._expression()
                subject = self._chain(subject) if self._accept("o") else subject
                yield from self._section(subject)
            while self._tokens[-1].endswith(":"):
                yield from self._section(subject)
        self._expect(END)

    def _section(self, subject: Term) -> list[Tree]:
        word = self._tokens[-1].removesuffix(":")
        if word == "Annotations":
            self._fail("an annotation cannot be given here", "Put it into an OWL file.")
        if word not in _FRAME_OF:
            self._unexpected("a keyword such as SubClassOf", keyword_hint(word))
        self._take()
        axiom = partial(self._axiom, _FRAME_OF[word], "Types" if word == "Type" else word, subject)
        return [axiom()] if word == "SubPropertyChain" else self._listed(axiom)

    def _name(self) -> str:
        return self._value("a name")

    def _inverted(self) -> Term:
        return self._name()

    def _individual(self) -> Term:
        return self._expression()

    def _number(self) -> str:
        return self._value("a number")

    def _keys(self) -> list[Term]:
        return self._listed(self._property)

    def _characteristic(self) -> str:
        return self._take_if(_CHARACTERISTICS.__contains__, "a characteristic such as Functional")

    def _with_facets(self, datatype: Term) -> Tree:
        term = super()._with_facets(datatype)
        return self._restriction(term) if self._tokens[-1] in RESTRICTIONS else term

    def _facet(self) -> tuple[str, str]:
        sign = self._take_if(_FACETS.get, "a facet such as >= or maxLength")
        sign += "=" * (sign == ">" and self._accept("="))
        return _FACETS[sign], self._value("a value")

    def _is_at_a_keyword(self) -> bool:
        return self._tokens[-1] in (END, *_SECTIONS) or self._tokens[-1].endswith(":")
