"""Reading Manchester syntax: the W3C's grammar, and the forms that the OWL API adds to it.

py-horned-owl misreads floats and the keywords for datatypes, and refuses much of the latter.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise

from dllite_asp import clock
from dllite_asp.errors import InputError
from dllite_asp.formats.iris import absolute
from dllite_asp.formats.owl.mapping import tree
from dllite_asp.formats.structural.manchester_expressions import (
    DATATYPES,
    FRAMES,
    GROUPS,
    SECTIONS,
    SWRL_BUILT_INS,
    Expressions,
    Term,
    is_keyword,
)
from dllite_asp.formats.structural.ontology import Ontology
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.trees import Tree

_FRAMES = {f"{frame}:" for frame in FRAMES}
_OPENERS = {*FRAMES, *GROUPS, "Import", "Rule"}


def parse_manchester(text: str, label: str, base: str) -> Ontology:
    return _Frames(text, label, base).ontology()


class _Frames(Expressions):
    def ontology(self) -> Ontology:
        ontology = self._ontology
        while self._accept("Prefix:"):
            if not (prefix := self._take()).endswith(":"):
                self._fail(f"{prefix[:60]!r} is no prefix")
            ontology.prefixes[prefix[:-1]] = self._name()[1:-1]
        self._learn_the_names()
        for frame, token in pairwise(self._tokens):
            if frame in _FRAMES and (frame != "Datatype:" or token not in DATATYPES):
                self._note(frame[:-1], token)
        if self._accept("Ontology:"):
            while not is_keyword(self._next) and len(ontology.iris) < 2:
                ontology.iris.append(self._name())
        while self._next:
            clock.check_time()
            start = self._at
            for notes, entry in self._entries():
                annotated = Tree(entry.head, (*notes, *entry.arguments)) if notes else entry
                ontology.add(annotated, partial(self._line_of, start))
        return ontology

    def _note(self, frame: str, token: str) -> None:
        """An error in the name comes up again, at its line."""
        if token in self._names:
            self._declared[frame].add(self._names[token])
            return
        with suppress(InputError, IndexError):
            self._declared[frame].add(self._iri(f":{token}" if token in DATATYPES else token))

    def _entries(self) -> Iterator[tuple[list[Tree], Tree]]:
        word = self._next[:-1] if is_keyword(self._next) else ""
        if word == "Annotations":
            yield from (([], note) for note in self._annotations())
            return
        if word not in _OPENERS:
            self._unexpected("a frame such as Class:, or one of its sections")
        self._take()
        notes = self._annotations()
        if word == "Import":
            yield notes, tree(word, self._name())
        elif word == "Rule":
            yield (
                notes,
                tree("DLSafeRule", self._closed_by("->", self._atoms("Body")), self._atoms("Head")),
            )
        elif word in GROUPS:
            members = self._listed(self._value if "Individual" in word else self._expression)
            yield notes, tree(GROUPS[word], *members, data=any(map(self._is_attribute, members)))
        else:
            yield from self._frame(word, notes)

    def _frame(self, frame: str, notes: list[Tree]) -> Iterator[tuple[list[Tree], Tree]]:
        subject = self._value() if frame == "Individual" else self._expression()
        if isinstance(subject, str) and not is_blank(subject):
            yield notes, tree("Declaration", tree(FRAMES[frame], subject))
        sections = SECTIONS[frame]
        while is_keyword(self._next) and (section := self._next[:-1]) in (*sections, "Annotations"):
            if section == "Annotations":
                for note in self._annotations():
                    *inner, name, value = note.arguments
                    yield (
                        [n for n in inner if isinstance(n, Tree)],
                        tree("AnnotationAssertion", name, subject, value),
                    )
                continue
            self._take()
            more = not is_keyword(self._next) or self._next == "Annotations:"
            while more:
                yield self._annotations(), self._axiom(frame, section, subject)
                more = self._accept(",")

    def _axiom(self, frame: str, section: str, subject: Term) -> Tree:
        head, data = SECTIONS[frame][section], frame == "DataProperty"
        match section:
            case "Types":
                return tree("ClassAssertion", self._expression(), subject)
            case "Facts":
                head = f"{'Negative' * self._accept('not')}*PropertyAssertion"
                role, value = self._property(), self._value()
                return tree(head, role, subject, value, data=is_literal(value))
            case "Characteristics":
                return tree(f"{self._take()}*Property", subject, data=data)
            case "SubPropertyChain":
                chain = tree("ObjectPropertyChain", *self._listed(self._property, "o"))
                return tree("SubObjectPropertyOf", chain, subject)
            case "DisjointUnionOf":
                return tree(head, subject, *self._listed(self._expression))
            case "HasKey":
                keys = []
                while not is_keyword(self._next):
                    keys.append(self._property())
                    self._accept(",")
                sorts = (
                    tree("", *(k for k in keys if self._is_attribute(k) == d))
                    for d in (False, True)
                )
                return tree(head, subject, *sorts)
        other = self._value() if frame == "Individual" else self._expression()
        return tree(head, subject, other, data=data)

    def _annotations(self) -> list[Tree]:
        if self._tokens[self._at] != "Annotations:":
            return []
        self._take()

        def annotation() -> Tree:
            return tree("Annotation", *self._nested(self._annotations), self._name(), self._value())

        return (
            []
            if is_keyword(self._next) and self._next != "Annotations:"
            else self._listed(annotation)
        )

    def _atoms(self, side: str) -> Tree:
        is_empty = self._next == "->" or is_keyword(self._next)
        return tree(side, *([] if is_empty else self._listed(self._atom, ",", "^")))

    def _atom(self) -> Tree:
        head = {"SameAs": "SameIndividualAtom", "DifferentFrom": "DifferentIndividualsAtom"}.get(
            self._next
        )
        predicate = self._take() if head else self._primary()
        self._closed_by("(", predicate)
        terms = self._closed_by(")", self._listed(self._argument))
        if head:
            return tree(head, *terms)
        if str(predicate).startswith(f"<{SWRL_BUILT_INS}") or terms[2:]:
            return tree("BuiltInAtom", predicate, *terms)
        if not terms[1:]:
            return tree(
                "DataRangeAtom" if self._is_range(predicate) else "ClassAtom", predicate, *terms
            )
        data = self._is_attribute(predicate) or is_literal(str(terms[1]))
        return tree("*PropertyAtom", predicate, *terms, data=data)

    def _argument(self) -> Term:
        if not self._next.startswith("?"):
            return self._value()
        name = self._take()[1:]
        return tree("Variable", absolute(f"#{name}", "urn:swrl:var") if name else self._name())
