"""Rule notation: `ans(?x) :- hasHusband(?x, ?y), Priest(?y)`. Several rules are a union."""

import re
from typing import NoReturn

from dllite_asp.formats.descent import Descent
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.dl.tokens import (
    END,
    is_label,
    is_name,
    is_value,
    spelling_of_value,
    tokens_of,
)
from dllite_asp.formats.queries.atoms import Atoms
from dllite_asp.formats.sources import lines_in
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import Attribute, Exists, Property, is_of_values
from dllite_asp.model.queries import Conjunctive, Query

_EXAMPLE = "Write a query as ans(?x) :- hasHusband(?x, ?y), Priest(?y), or in SPARQL."


class Rules(Descent):
    def __init__(self, text: str, atoms: Atoms) -> None:
        self._atoms = atoms
        lines = lines_in(text)
        heads = [line * bool(re.match(r"\s*prefix\s+\S*:", line)) for line in lines]
        self._atoms.prefixes |= parse_script("\n".join(heads), str(self._atoms.file)).prefixes
        self._tokens, self._lines = [END], [len(lines)]
        for number, (line, head) in reversed(list(enumerate(zip(lines, heads, strict=True), 1))):
            self._tokens += (tokens := tokens_of("" if head else line)[1:])
            self._lines += [number] * len(tokens)

    def query(self) -> Query:
        branches = [self._rule()]
        while self._tokens[-1] != END:
            branches.append(self._rule())
        return self._atoms.query(branches)

    def _rule(self) -> Conjunctive:
        self._name()
        head = list(map(self.label_or_string, self.terms())) if self._tokens[-1] == "(" else []
        self._expect(":-")
        body = self._listed(self._atom, ",", "⊓")
        self._accept(".")
        return self._atoms.branch(head, body)

    def _atom(self) -> Fact:
        exists, token, inverse = self._accept("∃"), self._name(), self._accept("⁻")
        terms = self.terms()
        if not terms or (exists and terms[1:]) or (inverse and not (exists or terms[1:])):
            self._atoms.fail(f"{token} has the wrong number of terms", _EXAMPLE)
        as_strings = [self._value(term) if is_label(term) else term for term in terms]
        predicate = self._atoms.predicate(token, as_strings, of_pairs=exists or len(terms) > 1)
        of_values = [is_of_values(predicate)]
        if isinstance(predicate, Property):
            role = predicate.inverted() if inverse else predicate
            predicate = Exists(role) if exists else role
            of_values = [isinstance(role, Attribute) and inverse == end for end in (True, False)]
        for place, term in enumerate(terms):
            if is_label(term):
                terms[place] = (
                    as_strings[place] if of_values[place] else self._atoms.individual(term)
                )
        return Fact(predicate, *terms)

    def label_or_string(self, term: str) -> str:
        """Where no predicate tells, single quotes hold a label if an individual has it."""
        if not is_label(term):
            return term
        return (
            self._atoms.individual(term)
            if self._atoms.is_of_an_individual(term)
            else self._value(term)
        )

    def terms(self) -> list[str]:
        """What is in single quotes stays as it is, since it may be a label or a string."""
        self._expect("(")
        terms: list[str] = []
        while not self._accept(")"):
            if terms:
                self._expect(",")
            terms.append(self._term())
        return terms

    def _term(self) -> str:
        token = self._tokens[-1]
        if re.fullmatch(r"\?\w+|_:\w+", token):
            return f"?{self._take().removeprefix('?')}"
        if not is_value(token):
            return self._atoms.individual(self._name())
        return self._take() if is_label(token) else self._value(self._take())

    def _value(self, token: str) -> str:
        try:
            return self._atoms.value(spelling_of_value(token, self._atoms.expanded))
        except ValueError as error:
            self._atoms.fail(str(error), "Write a backslash as \\\\.")

    def _name(self) -> str:
        return self._take_if(lambda token: is_name(token) or is_label(token), "a name")

    def _take(self) -> str:
        self._atoms.line = self._lines.pop()
        return self._tokens.pop()

    def _unexpected(self, wanted: str) -> NoReturn:
        token = self._take()
        found = "the end" if token == END else repr(token[:60])
        self._atoms.fail(f"expected {wanted}, but found {found}", _EXAMPLE)
