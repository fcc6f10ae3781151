"""Reading Manchester syntax: the W3C's grammar, and the forms that the OWL API adds to it.

py-horned-owl misreads floats and the keywords for datatypes, and refuses much of the latter.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from typing import NoReturn

from dllite_asp import clock, limits
from dllite_asp.errors import InputError
from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.iris import IRI, absolute
from dllite_asp.formats.manchester.grammar import (
    ATOMS,
    FACET_FOR,
    FRAMES,
    GROUPS,
    SECTIONS,
    Grammar,
)
from dllite_asp.formats.owl.mapping import is_data, tree
from dllite_asp.formats.structural.ontology import Ontology, blank_node
from dllite_asp.model.notation import SHORT_LITERALS
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.trees import Term, Tree
from dllite_asp.model.vocabulary import STANDARD_PREFIXES, is_standard_datatype, owl, xsd

_WORD = r'(?:[^\s()\[\]{},<>"#^\\]++|\\\S)++'
_REVERSED = {frame: ["SuperPropertyOf"] for frame in FRAMES if frame.endswith("Property")}
_REVERSED["Class"] = ["Individuals", "SuperClassOf"]
"""The OWL API adds these sections, which list what lies below the subject of a frame."""
_KEYWORDS = {*FRAMES, *GROUPS, "Prefix", "Ontology", "Import", "Annotations", "Rule"}.union(
    *SECTIONS.values(), *_REVERSED.values()
)
_TOKEN = re.compile(
    rf"""\#[^\r\n]*|(?:{"|".join(_KEYWORDS)}):|->|{IRI}|[<>]=?
        |"(?:[^"\\]|\\.)*+"(?:@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*|\^\^(?:{IRI}|{_WORD}))?|{_WORD}|\S""",
    re.VERBOSE | re.DOTALL,
)
_DATATYPES = {word: xsd(word) for word in ("integer", "decimal", "float", "string")}
_FLOAT = rf"(?:{SHORT_LITERALS['double']}|[+-]?[0-9]*\.?[0-9]+|-?INF|NaN)[fF]"
_SWRL_BUILT_INS = "http://www.w3.org/2003/11/swrlb#"
_BUILT_IN_PREFIXES = STANDARD_PREFIXES | {"swrlb": _SWRL_BUILT_INS}
_END = ""
_ENDS = {_END, *(f"{keyword}:" for keyword in _KEYWORDS)}
_NAME = re.compile(f"{IRI}|{_WORD}")
_NUMBER = re.compile("[0-9]{1,9}")
_LOCAL = re.compile(r"[\w-]{1,999}")
_SHORT_IRI = re.compile(IRI.replace("*", "{0,999}"))
_FRAMES = {f"{frame}:" for frame in FRAMES}
_OPENERS = {*FRAMES, *GROUPS, "Import", "Rule"}


def parse_manchester(text: str, label: str, base: str) -> Ontology:
    return _File(text, label, base).ontology()


class _File(Grammar):
    """The frames of the file and the fillers tell data from objects."""

    def __init__(self, text: str, label: str, base: str) -> None:
        self._text, self._base = text, base
        self._ontology = Ontology(label)
        self._tokens = [*(token for token in _TOKEN.findall(text) if token[0] != "#"), _END, _END]
        self._tokens.reverse()
        self._last = "".join(self._tokens[2:3])
        """At the end of the file, `_take` gives this token again."""
        self._size = len(self._tokens)
        self._declared: dict[str, set[str]] = {frame: set() for frame in FRAMES}
        self._names: dict[str, str] = {}

    def ontology(self) -> Ontology:
        ontology = self._ontology
        while self._accept("Prefix:"):
            if not (prefix := self._take()).endswith(":"):
                self._fail(f"{prefix[:60]!r} is no prefix")
            ontology.prefixes[prefix[:-1]] = self._name()[1:-1]
        self._learn_the_names()
        for frame, token in pairwise(reversed(self._tokens)):
            if frame in _FRAMES and (frame != "Datatype:" or token not in _DATATYPES):
                self._note(frame[:-1], token)
        if self._accept("Ontology:"):
            while not self._is_at_a_keyword() and len(ontology.iris) < 2:
                ontology.iris.append(self._name())
        while self._next:
            clock.check_time()
            start = len(self._tokens)
            for entry in self._entries():
                ontology.add(entry, partial(self._line_of, start))
        return ontology

    def _note(self, frame: str, token: str) -> None:
        """An error in the name comes up again, at its line."""
        if token in self._names:
            self._declared[frame].add(self._names[token])
            return
        with suppress(InputError, IndexError):
            self._declared[frame].add(self._iri(f":{token}" if token in _DATATYPES else token))

    def _entries(self) -> Iterator[Tree]:
        word = self._next[:-1] if self._is_at_a_keyword() else ""
        if word == "Annotations":
            yield from self._annotations()
            return
        if word not in _OPENERS:
            self._unexpected("a frame such as Class:, or one of its sections")
        self._take()
        notes = self._annotations()
        if word == "Import":
            yield tree(word, *notes, self._name())
        elif word == "Rule":
            body = self._closed_by("->", self._atoms("Body"))
            yield tree("DLSafeRule", *notes, body, self._atoms("Head"))
        elif word in GROUPS:
            yield _annotated(notes, self._group(word))
        else:
            yield from self._frame(word, notes)

    def _frame(self, frame: str, notes: list[Tree]) -> Iterator[Tree]:
        subject = self._value() if frame == "Individual" else self._expression()
        if isinstance(subject, str) and not is_blank(subject):
            yield tree("Declaration", *notes, tree(FRAMES[frame], subject))
        sections = (*SECTIONS[frame], *_REVERSED.get(frame, ()), "Annotations")
        while self._is_at_a_keyword() and (section := self._next[:-1]) in sections:
            if section == "Annotations":
                for note in self._annotations():
                    *inner, name, value = note.arguments
                    yield tree("AnnotationAssertion", *inner, name, subject, value)
                continue
            self._take()
            more = self._has_an_item()
            while more:
                yield _annotated(self._annotations(), self._item(frame, section, subject))
                more = self._accept(",")

    def _item(self, frame: str, section: str, subject: Term) -> Tree:
        if section in SECTIONS[frame]:
            return self._axiom(frame, section, subject)
        if section == "Individuals":
            return tree("ClassAssertion", subject, self._value())
        head = SECTIONS[frame][section.replace("Super", "Sub")]
        return tree(head, self._expression(), subject, data=frame == "DataProperty")

    def _annotations(self) -> list[Tree]:
        is_annotated = self._accept("Annotations:") and self._has_an_item()
        return self._listed(self._annotation) if is_annotated else []

    def _annotation(self) -> Tree:
        return tree("Annotation", *self._nested(self._annotations), self._name(), self._value())

    def _has_an_item(self) -> bool:
        return not self._is_at_a_keyword() or self._next == "Annotations:"

    def _atoms(self, side: str) -> Tree:
        is_empty = self._next == "->" or self._is_at_a_keyword()
        return tree(side, *([] if is_empty else self._listed(self._atom, ",", "^")))

    def _atom(self) -> Tree:
        head = ATOMS.get(self._next)
        predicate = self._take() if head else self._primary()
        self._expect("(")
        terms = self._closed_by(")", self._listed(self._argument))
        if head:
            return tree(head, *terms)
        if str(predicate).startswith(f"<{_SWRL_BUILT_INS}") or terms[2:]:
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

    def _restriction(self, role: Term) -> Tree:
        if self._tokens[-2:] == ["Self", "some"]:
            self._take()
        return super()._restriction(role)

    def _number(self) -> str:
        return str(int(self._take_if(_NUMBER.fullmatch, "a number")))

    def _facet(self) -> tuple[str, str]:
        return FACET_FOR[self._take()] if self._next in FACET_FOR else self._name(), self._value()

    def _characteristic(self) -> str:
        return self._take()

    def _keys(self) -> list[Term]:
        keys = []
        while not self._is_at_a_keyword():
            keys.append(self._property())
            self._accept(",")
        return keys

    def _value(self, wanted: str = "") -> str:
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
            self._tokens.pop()
            return name
        if token in _ENDS or not _NAME.fullmatch(token):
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
        if token in _DATATYPES and not any(iri in names for names in self._declared.values()):
            return _DATATYPES[token]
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

    def _is_literal(self, term: str) -> bool:
        return is_literal(term)

    def _is_at_a_keyword(self) -> bool:
        return self._tokens[-1] in _ENDS

    @property
    def _next(self) -> str:
        return self._tokens[-1]

    def _take(self) -> str:
        tokens = self._tokens
        if len(tokens[-1]) > limits.LINE_BYTES:
            raise limits.too_long(self._ontology.label, self._line_of(len(tokens)))
        return tokens.pop() if tokens[-1] else self._last

    def _too_deep(self) -> NoReturn:
        raise limits.too_deep(self._ontology.label, self._line_of(len(self._tokens)))

    def _line_of(self, left: int) -> int:
        """Gives the line from which `left` tokens remain. It is slow, and so for errors only."""
        starts = (token.start() for token in _TOKEN.finditer(self._text) if token[0][0] != "#")
        start = next(islice(starts, self._size - left, None), len(self._text))
        return 1 + self._text.count("\n", 0, start)

    def _unexpected(self, wanted: str) -> NoReturn:
        found = repr(self._next[:60]) if self._next else "the end of the file"
        self._fail(f"expected {wanted}, but found {found}")

    def _fail(self, cause: str) -> NoReturn:
        remedy = "Correct the Manchester syntax there, or check that the file is complete."
        line = self._line_of(len(self._tokens))
        raise InputError(cause, remedy=remedy, file=self._ontology.label, line=line)


def _annotated(notes: list[Tree], axiom: Tree) -> Tree:
    return Tree(axiom.head, (*notes, *axiom.arguments)) if notes else axiom
