"""The grammar of `.dl`."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import NoReturn

from dllite_asp import limits
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.descent import Descent
from dllite_asp.formats.dl import owl_lines
from dllite_asp.formats.dl.from_owl import Translation
from dllite_asp.formats.dl.syntax import Atom, Below, Declaration, Phrase, Script, Sentence, Trait
from dllite_asp.formats.dl.tokens import END, SIGNS, is_label, is_name, is_soft, is_value, tokens_of
from dllite_asp.formats.kinds import Kind
from dllite_asp.formats.sources import lines_in
from dllite_asp.formats.structural.grammar import AXIOM_HEADS

DECLARATIONS = {
    "concept": Kind.CONCEPT,
    "role": Kind.ROLE,
    "attribute": Kind.ATTRIBUTE,
    "role-attribute": Kind.ROLE_ATTRIBUTE,
    "value-domain": Kind.DATATYPE,
}
_OPERATORS = {"δ": "δ", "delta": "δ", "ρ": "ρ", "rho": "ρ"}
_REMEDIES = {
    "≡": "Write an equivalence as two inclusions.",
    "=": "Write an equivalence as two inclusions.",
    "⊔": "DL-Lite has no disjunction.",
    "∀": "DL-Lite has no ∀. Write a range as ∃p⁻ ⊑ A.",
    "-": "Write an inverse as p⁻ or p^-.",
    '"': "Close the quotes on the same line.",
    "'": "Close the quotes on the same line. Inside a label, write \\' for an apostrophe.",
    "<": "Write an inclusion with ⊑ or <=, and an IRI without spaces, as <http://example.org/a>.",
}
_EXAMPLES = "Write one assertion a line, such as A ⊑ B, A ⊑ ¬∃p⁻, funct p, A(a) or p(a, b)."
_PREFIX_LINE = r"\s*prefix\s+([^\s:<>]*):\s*<([^\x00- <>\"{}|^`\\]*)>\s*\.?\s*(?:#.*)?"


def parse_script(
    text: str, label: str, *, with_owl: bool = False, full_owl: bool = False
) -> Script:
    """`with_owl`: a line that is no `.dl` may be an axiom in Manchester or functional syntax.

    Only with `full_owl` may that lie outside the language.
    """
    script = Script(label, lines_in(text), "\r\n" if "\r\n" in text else "\n")
    lines = on_the_clock(enumerate(script.lines, start=1))
    parser = _ParserWithOwl(script, lines, full_owl) if with_owl else _Parser(script)
    for number, line in lines:
        parser.parse_line(number, line)
    return script


class _Parser(Descent):
    def __init__(self, script: Script) -> None:
        self.script = script
        self._number = 0
        self._is_axiom = False

    def parse_line(self, number: int, line: str) -> None:
        self._number = number
        if len(line) > limits.LINE_BYTES:
            raise limits.too_long(self.script.label, number)
        tokens = self._tokens = tokens_of(line)
        if len(tokens) > limits.TOKENS_IN_A_LINE:
            cause = f"the line has more than {limits.TOKENS_IN_A_LINE:,} names and signs"
            raise limits.exceeded(cause, self.script.label, number)
        first = tokens[-1]
        if first == END:
            return
        self._is_axiom = True
        # These words open a line only before a name, so they remain free as names.
        opens = tokens[-2] not in SIGNS
        if opens and first == "prefix":
            self._prefix(line)
            return
        if opens and first in DECLARATIONS:
            kind = DECLARATIONS[tokens.pop()]
            self._say(*(Declaration(kind, name) for name in self._listed(self._name)))
        elif opens and first == "range":
            tokens.pop()
            self._say(Below((Phrase(self._name(), operator="ρ"),), Phrase(self._name())))
        elif opens and first == "rdf":
            tokens.pop()
            triple = [self._term(), self._name(labels=False), self._term()]
            self.script.triples.append((number, triple))
        elif opens and first == "different":
            tokens.pop()
            self._different(self._listed(self._term))
        elif first == "funct" or (opens and first in ("reflexive", "irreflexive")):
            self._trait()
        elif first == "(" and tokens[-2] == "funct":
            tokens.pop()
            self._trait()
            self._expect(")")
        else:
            self._inclusion_or_fact()
        if tokens[-1] != END:
            self._accept(".")
            self._expect(END)

    def _prefix(self, line: str) -> None:
        match = re.fullmatch(_PREFIX_LINE, line)
        if not match or ":" not in match[2]:
            self._fail("this is no prefix line", "Write it as prefix ex: <http://example.org/>.")
        prefix, namespace = match.groups()
        if self.script.prefixes.setdefault(prefix, namespace) != namespace:
            self._fail(f"the prefix {prefix}: has two namespaces", "Rename one of them.")

    def _different(self, terms: list[str]) -> None:
        if not 2 <= len(terms) <= limits.DIFFERENT_TERMS:
            cause = f"`different` takes 2 to {limits.DIFFERENT_TERMS} individuals"
            self._fail(cause, "Two names are different anyway, so only soft constants need it.")
        self._say(*(Atom(None, pair) for pair in combinations(terms, 2)))

    def _trait(self) -> None:
        word, role = self._tokens.pop(), self._phrase()
        if role.exists or role.filler or role.operator == "ρ":
            self._fail(f"`{word}` takes a role, not a concept", f"Write it as {word} p.")
        self._say(Trait(word, role))

    def _inclusion_or_fact(self) -> None:
        tokens = self._tokens
        self._is_axiom = "⊑" in tokens
        if self._is_axiom:
            conjuncts = self._conjunction()
            if any(negated or phrase.filler for phrase, negated in conjuncts):
                self._refuse("negations and qualified existentials on the left")
            self._expect("⊑")
            left = tuple(phrase for phrase, _ in conjuncts)
            self._say(*(Below(left, *right) for right in self._conjunction()))
            return
        ((predicate, negated), *more) = self._conjunction()
        if more or not self._accept("("):
            self._unexpected("⊑ or (", "⊓" if more else None)
        self._say(Atom(predicate, tuple(self._listed(self._term)), negated))
        self._expect(")")

    def _conjunction(self) -> list[tuple[Phrase, bool]]:
        """Phrases, each negated or not. Brackets only group, so counting them is enough."""
        conjuncts, depth = [], 0
        while True:
            while self._accept("("):
                depth += 1
            negated = self._accept("¬")
            conjuncts.append((self._phrase(), negated))
            if negated and conjuncts[-1][0].filler:
                self._refuse("negated qualified existentials")
            while depth and self._accept(")"):
                depth -= 1
            if not self._accept("⊓"):
                break
        if depth:
            self._expect(")")
        return conjuncts

    def _phrase(self) -> Phrase:
        tokens = self._tokens
        bracketed = tokens[-1] == "(" and tokens.pop()
        exists = tokens[-1] == "∃" and bool(tokens.pop())
        operator = self._operator() if tokens[-1] in _OPERATORS else None
        name = self._name()
        if operator:
            self._expect(")")
        inverse = tokens[-1] == "⁻" and bool(tokens.pop())
        filler = None
        if tokens[-1] == "." and (exists or operator == "δ") and tokens[-2] != END:
            tokens.pop()
            filler = self._name()
        if bracketed:
            self._expect(")")
        return Phrase(name, inverse, exists, filler, operator)

    def _operator(self) -> str | None:
        """`δ(a)` alone is a fact about a concept of that name."""
        tokens = self._tokens
        if tokens[-2] != "(" or not (self._is_axiom or tokens.count("(") > 1):
            return None
        operator, _ = _OPERATORS[tokens.pop()], tokens.pop()
        return operator

    def _name(self, *, labels: bool = True) -> str:
        token = self._tokens.pop()
        if not (is_name(token) or (labels and is_label(token))):
            self._unexpected("a name", token)
        return token

    def _term(self) -> str:
        token = self._tokens[-1]
        return self._tokens.pop() if is_soft(token) or is_value(token) else self._name()

    def _say(self, *sentences: Sentence) -> None:
        for sentence in sentences:
            self.script.sentences.append((self._number, sentence))

    def _unexpected(self, wanted: str, token: str | None = None) -> NoReturn:
        token = token or self._tokens[-1]
        found = token if token == END else repr(token[:60])
        self._fail(f"expected {wanted}, but found {found}", _REMEDIES.get(token, _EXAMPLES))

    def _refuse(self, constructs: str) -> NoReturn:
        self._fail(f"DL-Lite has no {constructs}", "Remove or rewrite this line.")

    def _fail(self, cause: str, remedy: str) -> NoReturn:
        raise InputError(cause, remedy=remedy, file=self.script.label, line=self._number)


class _ParserWithOwl(_Parser):
    """`.dl` is tried first, so that no line of it has another meaning here than in a file."""

    def __init__(self, script: Script, lines: Iterator[tuple[int, str]], full_owl: bool) -> None:
        super().__init__(script)
        self._following, self._full_owl = lines, full_owl

    def parse_line(self, number: int, line: str) -> None:
        script = self.script
        sentences, triples = len(script.sentences), len(script.triples)
        try:
            super().parse_line(number, line)
        except InputError:
            del script.sentences[sentences:], script.triples[triples:]
            tokens = tokens_of(line) if len(line) <= limits.LINE_BYTES else []
            if not (2 < len(tokens) <= limits.TOKENS_IN_A_LINE and self._owl(tokens)):
                raise
            return
        for _, sentence in script.sentences[sentences:]:
            if isinstance(sentence, Atom) and sentence.predicate:
                self._warn_of_lookalike(sentence.predicate.name)

    def _owl(self, tokens: list[str]) -> bool:
        if owl_lines.is_functional(tokens):
            axioms = owl_lines.FunctionalLine(self._closed(tokens), self._fail).axioms()
            manchester = False
        elif edge := owl_lines.bare_edge(tokens):
            subject, role, other, negated = edge
            self._say(Atom(Phrase(role), (subject, other), negated, labelled=True, doubtful=True))
            return True
        elif manchester := owl_lines.is_manchester(tokens):
            axioms = owl_lines.ManchesterLine(tokens, self._fail).axioms()
        else:
            return False
        for axiom in axioms:
            translation = Translation(self._fail, manchester=manchester, full_owl=self._full_owl)
            self._say(*translation.sentences(axiom))
        return True

    def _closed(self, tokens: list[str]) -> list[str]:
        """Functional syntax goes on until its brackets close."""
        while tokens.count("(") > tokens.count(")") and len(tokens) <= limits.TOKENS_IN_A_LINE:
            if not (following := next(self._following, None)):
                break
            self.script.continuations.add(following[0])
            tokens = tokens_of(following[1]) + tokens[1:]
        return tokens

    def _warn_of_lookalike(self, name: str) -> None:
        if name in AXIOM_HEADS and name not in ("Import", "Annotation", "Declaration"):
            trait = re.fullmatch(r"(\w+?)(?:Object|Data)Property", name)
            remedy = f"write `{trait[1]}: p`" if trait else "leave out the commas"
            self.script.warnings.append(
                f"{self.script.label}:{self._number}: this is read as a fact about a name "
                f"{name}, as in .dl. For the axiom, {remedy}."
            )
