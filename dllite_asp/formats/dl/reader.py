"""From a parsed `.dl` text to assertions, once names and kinds are settled."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NoReturn

from msgspec.structs import replace

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.carried import carrying
from dllite_asp.formats.dl import evidence as dl_evidence
from dllite_asp.formats.dl.building import Builder
from dllite_asp.formats.dl.syntax import Atom, Beyond, Declaration, Script, phrases_in
from dllite_asp.formats.dl.tokens import is_label, is_name, is_soft, is_value, spelling_of_value
from dllite_asp.formats.kinds import Evidence, Kinds
from dllite_asp.model.assertions import Assertion, Axiom, CarriedAxiom, Fact
from dllite_asp.model.document import Document, Triple
from dllite_asp.model.expressions import Entity
from dllite_asp.model.facts import FactTable
from dllite_asp.model.files import Origin
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.literals import literal, stored_literal
from dllite_asp.model.notation import Notation, iri_of, name_of
from dllite_asp.model.vocabulary import (
    NOTHING,
    STANDARD_PREFIXES,
    THING,
    is_reserved,
    is_standard_datatype,
)


class Tokens:
    """The names of one sort in a text: the line where each first stands, and what it means."""

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}
        self.meanings: dict[str, str] = {}
        self.bare: set[str] = set()
        self.exact: set[str] = set()


class DlInput:
    """One text. `namespaces` are those that all inputs give to each prefix.

    `idspace` gives the namespace of a prefix that none declares, if their OBO ids have it.
    """

    def __init__(
        self,
        script: Script,
        namespaces: Mapping[str, set[str]],
        idspace: Callable[[str], str | None] = lambda _: None,
    ) -> None:
        self.label = script.label
        self.prefixes = dict(script.prefixes)
        self.entities = Tokens()
        self.individuals = Tokens()
        self._script = script
        self._namespaces, self._idspace = namespaces, idspace
        self._line = 0
        self.lines, self.newline = script.lines, script.newline
        self.said: list[tuple[int, Assertion]] = []
        """After `build`, this has each assertion with its line."""
        self.stands_alone = True
        """Whether no name is a label, and no name or prefix has its meaning from another input."""
        self.soft_constants: set[str] = set()
        self.ends_in_quotes = False
        """Whether the last term of some fact may be a string or a label."""
        self.warnings = script.warnings
        self._note_names()
        for tokens in (self.entities, self.individuals):
            for token, self._line in tokens.lines.items():
                if token[0] == "'":
                    continue
                name = tokens.meanings[token] = self._expanded(token)
                (tokens.exact if ":" in token else tokens.bare).add(name)
                known = name in (THING, NOTHING) or is_standard_datatype(name)
                if tokens is self.entities and is_reserved(name) and not known:
                    self._fail(f"{token} is reserved by RDF and OWL", "Use a name of your own.")

    def _note_names(self) -> None:
        note = self.entities.lines.setdefault
        for line, sentence in on_the_clock(self._script.sentences):
            for phrase in phrases_in(sentence):
                note(phrase.name, line)
                if phrase.filler:
                    note(phrase.filler, line)
            if isinstance(sentence, Beyond):
                sentence = Atom(None, sentence.terms, labelled=True)
            if not isinstance(sentence, Atom):
                continue
            for position, term in enumerate(sentence.names()):
                if is_soft(term):
                    self.soft_constants.add(term)
                elif not is_value(term) or sentence.is_label(position):
                    self.individuals.lines.setdefault(term, line)
                elif is_label(term):
                    self.ends_in_quotes = True

    def tokens(self, *, individual: bool) -> Tokens:
        return self.individuals if individual else self.entities

    def atoms(self) -> Iterator[Atom]:
        return (sentence for _, sentence in self._script.sentences if isinstance(sentence, Atom))

    def read_as_labels(self, takes_an_individual: Callable[[Atom, str], bool]) -> None:
        """The quotes at the end of each fact whose predicate, given by name, takes no value."""
        sentences = self._script.sentences
        for index, (line, atom) in enumerate(sentences if self.ends_in_quotes else ()):
            if not (isinstance(atom, Atom) and atom.predicate and is_label(atom.terms[-1])):
                continue
            if takes_an_individual(atom, self.entities.meanings[atom.predicate.name]):
                sentences[index] = line, replace(atom, labelled=True)
                self.individuals.lines.setdefault(atom.terms[-1], line)

    def read_cells(self, value: Callable[[str, str, int], str | None]) -> None:
        """`value` gives the token for a cell, its property and its line, unless it is no value."""
        sentences = self._script.sentences
        for index, (line, atom) in enumerate(on_the_clock(sentences)):
            if not (isinstance(atom, Atom) and atom.predicate and atom.cell):
                continue
            if token := value(atom.cell, self.entities.meanings[atom.predicate.name], line):
                sentences[index] = line, replace(atom, terms=(atom.terms[0], token))

    def mean(self, tokens: Tokens, token: str, name: str) -> None:
        tokens.meanings[token] = name
        self.stands_alone = False

    def failing_at(self, tokens: Tokens, token: str) -> Callable[[str, str], NoReturn]:
        self._line = tokens.lines[token]
        return self._fail

    def _expanded(self, token: str) -> str:
        if token[0] == "<":
            if not re.match(r"<[a-zA-Z][a-zA-Z0-9+.-]*:", token):
                self._fail(f"{token} is no absolute IRI", "Write it in full, or as a bare name.")
            return name_of(token)
        prefix, colon, local = token.partition(":")
        return name_of(f"<{self._namespace(prefix)}{local}>") if colon else token

    def _namespace(self, prefix: str) -> str:
        if prefix not in self.prefixes:
            options = sorted(self._namespaces.get(prefix, ()))
            if len(options) != 1:
                if prefix in STANDARD_PREFIXES:
                    return STANDARD_PREFIXES[prefix]
                if not options and (namespace := self._idspace(prefix)):
                    self.stands_alone = False
                    return namespace
                listed = " and ".join(f"<{option}>" for option in options)
                self._fail(
                    f"the other inputs use the prefix {prefix}: for {listed}"
                    if options
                    else f"the prefix {prefix}: is not declared",
                    f"Add a line such as prefix {prefix}: <http://example.org/>.",
                )
            self.prefixes[prefix] = options[0]
            self.stands_alone &= STANDARD_PREFIXES.get(prefix) == options[0]
        return self.prefixes[prefix]

    def triples(self) -> list[Triple]:
        """The `rdf` lines."""
        triples = []
        for line, tokens in on_the_clock(self._script.triples):
            self._line = line
            subject, predicate, other = map(self._rdf_term, tokens)
            if is_value(tokens[0]):
                self._fail("a literal cannot be the subject of a triple", "Swap the terms.")
            triples.append((subject, predicate, other))
        return triples

    def _rdf_term(self, token: str) -> str:
        if token.startswith("_:"):
            return token
        return self._spelling(token) if is_value(token) else self._expanded(token)

    def _spelling(self, token: str) -> str:
        try:
            return spelling_of_value(token, self._datatype)
        except ValueError as error:
            self._fail(str(error), "Write a backslash as \\\\.")

    def _datatype(self, token: str) -> str:
        if not (":" in token and is_name(token)):
            self._fail(f"{token} is no datatype", "Write it with its prefix, as in xsd:integer.")
        return iri_of(self._expanded(token))

    def adopt(self, tokens: Tokens, meanings: Mapping[str, list[str]], notation: Notation) -> None:
        """Give the bare names among `tokens` the meanings that the other inputs have for them."""
        for name in sorted(tokens.bare & meanings.keys()):
            if len(meanings[name]) > 1:
                self._line = tokens.lines[name]
                self._fail(
                    f"{name} could mean {' or '.join(map(notation.term, meanings[name]))}",
                    "Write the one you mean with its prefix, or as a full IRI.",
                )
            self.mean(tokens, name, meanings[name][0])

    def testify(self, evidence: Evidence) -> None:
        sentences = (sentence for _, sentence in self._script.sentences)
        dl_evidence.testify(sentences, self.entities.meanings, evidence)

    def build(self, kinds: Kinds) -> KnowledgeBase:
        meaning = self.entities.meanings.__getitem__
        builder = Builder(kinds, meaning, self._term, self._fail, self._expanded)
        declared: set[Entity] = set()
        origins: dict[Axiom, tuple[Origin, ...]] = {}
        facts, carried, self.said = [], [], []
        for line, sentence in on_the_clock(self._script.sentences):
            self._line = line
            if isinstance(sentence, Declaration):
                declared.add(builder.declared(sentence))
            elif assertion := builder.assertion(sentence):
                self.said.append((line, assertion))
                if isinstance(assertion, Fact):
                    facts.append(assertion)
                elif isinstance(assertion, CarriedAxiom):
                    carried.append((assertion, Origin(self.label, line)))
                elif assertion not in origins:
                    origins[assertion] = (Origin(self.label, line),)
        document = Document(self.prefixes, frozenset(declared), origins)
        if carried:
            document |= carrying(carried, self.prefixes)
        return KnowledgeBase(frozenset(origins), FactTable.of(facts, self.label), document)

    def by_line(self) -> list[tuple[Assertion, ...]]:
        """After `build`: what each line asserts."""
        said: list[tuple[Assertion, ...]] = [()] * len(self.lines)
        for line, assertion in self.said:
            said[line - 1] += (assertion,)
        return said

    def _term(self, token: str, is_label: bool) -> str:
        if is_label or not is_value(token):
            return self.individuals.meanings.get(token, token)
        try:
            return self._literal(self._spelling(token))
        except ValueError:
            self._fail(f"{token[:80]} is no value of its datatype", "Correct the literal.")

    def _literal(self, spelling: str) -> str:
        try:
            return literal(spelling)
        except ValueError:
            value = stored_literal(spelling)
        self.warnings.append(
            f"{self.label}:{self._line}: {spelling[:120]} is no value of its datatype, and is "
            "compared by its spelling."
        )
        return value

    def _fail(self, cause: str, remedy: str) -> NoReturn:
        raise InputError(cause, remedy=remedy, file=self.label, line=self._line)
