"""OWL 2 functional syntax. It is parsed here, since no library keeps lines, order and comments."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NoReturn

from dllite_asp import clock, limits
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.iris import IRI, absolute
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.formats.rdf.turtle import Terms
from dllite_asp.formats.structural.grammar import Functional
from dllite_asp.formats.structural.ontology import Entry, Ontology, blank_node
from dllite_asp.model.terms import is_literal, text_and_suffix
from dllite_asp.model.trees import Tree, functional_text
from dllite_asp.model.vocabulary import STANDARD_PREFIXES

_WORD = r'(?:[^\s()<>"=^#@\\]++|\\\S)+'
_TOKEN = re.compile(
    rf"""\#[^\r\n]*|[()=]|{IRI}|{_WORD}
        |(?P<text>"(?:[^"\\]|\\.)*+")(?:\s*(?P<tag>@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*)
                                       |\s*\^\^\s*(?P<type>{IRI}|{_WORD}))?|\S""",
    re.VERBOSE | re.DOTALL,
)
_NAME = r'(?:<[^\s<>"]{0,999}>|(?:[A-Za-z][\w-]{0,99})?:[\w-]{1,999})'
_FLAT = re.compile(
    rf"""\s*+(?P<head>[A-Za-z]++)\(
        (?:(?P<kind>[A-Za-z]++)\((?P<declared>{_NAME})\)
          |(?P<names>{_NAME}(?:\ {_NAME}){{0,9}}))\)""",
    re.VERBOSE,
)
_FLAT_AT_ONCE = 10_000


def parse_functional(text: str, label: str, base: str) -> Ontology:
    return _Parser(text, label, base).ontology()


class _Parser(Functional):
    """It holds only the next token, since `_add_flat_ones` needs none."""

    def __init__(self, text: str, label: str, base: str) -> None:
        self._text, self._base = text, base
        self._ontology = Ontology(label)
        self._names: dict[str, str] = {}
        self._tokens = [""]
        self._skip_to(0)

    def ontology(self) -> Ontology:
        ontology = self._ontology
        while self._accept("Prefix"):
            self._expect("(")
            prefix = self._take()
            self._expect("=")
            if not prefix.endswith(":"):
                self._fail(f"{prefix[:60]!r} is no prefix")
            ontology.prefixes[prefix[:-1]] = self._iri(self._take())[1:-1]
            self._expect(")")
            self._names.clear()
        self._expect("Ontology")
        self._expect("(")
        while self._next and len(ontology.iris) < 2 and re.search("[<:]", self._next[0]):
            ontology.iris.append(self._iri(self._take()))
        cuts = [0]
        while self._next and self._next[0] != ")":
            clock.check_time()
            if self._add_flat_ones(self._next.start(), cuts):
                continue
            cuts.append(self._next.start())
            if not isinstance(entry := self._term(), Tree):
                self._fail(f"expected an axiom, but found {entry[:60]!r}")
            ontology.add(entry, partial(self._line_at, cuts[-1]))
            cuts.append(self._end)
        self._expect(")")
        cuts += [self._end - 1, len(self._text)]
        if self._next:
            self._fail(f"{self._take()[:60]!r} follows the end of the ontology")
        ontology.layout = [self._text[start:end] for start, end in pairwise(cuts)]
        return ontology

    def _add_flat_ones(self, start: int, cuts: list[int]) -> bool:
        """The short way, for a run of entries that have nothing but names."""
        end, name = start, self._iri
        for _ in range(_FLAT_AT_ONCE):
            if not (flat := _FLAT.match(self._text, end)):
                break
            head, kind, declared, names = flat.group("head", "kind", "declared", "names")
            self._end = flat.start("head")
            cuts += self._end, (end := flat.end())
            terms = (Tree(kind, (name(declared),)),) if kind else tuple(map(name, names.split()))
            self._ontology.add(Tree(head, terms), self._line_here)
        if end > start:
            self._skip_to(end)
        return end > start

    def _skip_to(self, end: int) -> None:
        token, self._end = _TOKEN.search(self._text, end), end
        while token and token[0][0] == "#":
            token = _TOKEN.search(self._text, token.end())
        self._next, self._tokens[0] = token, token[0] if token else ""

    def _piece(self, within: str, depth: int) -> tuple[str, bool]:
        if depth > limits.NESTING:
            raise limits.too_deep(self._ontology.label, self._line_here())
        found, token = self._next, self._take()
        if found and found["text"]:
            text = quoted(re.sub(r'\\(["\\])', r"\1", found["text"][1:-1]))
            suffix = f"^^{self._iri(found['type'])}" if found["type"] else found["tag"] or ""
            return text + suffix, False
        if token == "(" or (token.isalpha() and self._accept("(")):
            return token.strip("("), True
        if re.fullmatch("[0-9]{1,9}", token):
            return str(int(token)), False
        if token.startswith("_:"):
            return blank_node(token.removeprefix("_:").removeprefix("_:")), False
        return self._iri(token), False

    def _iri(self, token: str) -> str:
        return self._names.get(token) or self._names.setdefault(token, self._resolved(token))

    def _resolved(self, token: str) -> str:
        prefix, colon, local = token.partition(":")
        local = re.sub(r"\\(.)", r"\1", local) if "\\" in local else local
        namespaces = STANDARD_PREFIXES | self._ontology.prefixes
        if token[0] != "<" and colon and prefix not in namespaces:
            self._fail(f"the prefix {prefix[:60]}: is not declared")
        iri = f"<{namespaces[prefix]}{local}>" if colon and token[0] != "<" else token
        if not re.fullmatch(IRI, iri):
            self._fail(f"expected a name, but found {token[:60]!r}")
        return absolute(iri[1:-1], self._base)

    def _take(self) -> str:
        token = self._next or self._fail("the file ends in the middle of the ontology")
        self._skip_to(token.end())
        if len(token[0]) > limits.LINE_BYTES:
            raise limits.too_long(self._ontology.label, self._line_at(token.start()))
        return token[0]

    def _unexpected(self, wanted: str) -> NoReturn:
        self._fail(f"expected {wanted}, but found {self._take()[:60]!r}")

    def _line_at(self, position: int) -> int:
        return 1 + self._text.count("\n", 0, position)

    def _line_here(self) -> int:
        return self._line_at(self._end)

    def _fail(self, cause: str) -> NoReturn:
        remedy = "Correct the syntax there, or check that the file is complete."
        raise InputError(cause, remedy=remedy, file=self._ontology.label, line=self._line_here())


def ofn_text(ontology: Ontology) -> Iterator[str]:
    terms = Terms(ontology.prefixes)
    yield from (f"Prefix({p}:=<{namespace}>)\n" for p, namespace in terms.prefixes.items())
    yield f"\nOntology({' '.join(ontology.iris)}\n"
    yield from (f"{entry_text(entry, terms.short)}\n" for entry in on_the_clock(ontology.entries))
    yield ")\n"


def entry_text(entry: Entry, short: Callable[[str], str]) -> str:
    return tree_text(_annotated(*entry), short)


def _annotated(tree: Tree, annotations: Sequence[Annotation]) -> Tree:
    notes = [_annotated(Tree("Annotation", (p, value)), inner) for p, value, inner in annotations]
    return Tree(tree.head, (*notes, *tree.arguments)) if notes else tree


def tree_text(node: Tree | str, short: Callable[[str], str]) -> str:
    return functional_text(node, partial(term_text, short))


def term_text(short: Callable[[str], str], term: str) -> str:
    if not is_literal(term):
        return short(term)
    text, suffix = text_and_suffix(term)
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"' + (f"^^{short(suffix[2:])}" if suffix.startswith("^^") else suffix)
