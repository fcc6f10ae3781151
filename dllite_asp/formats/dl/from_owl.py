"""From an OWL axiom whose leaves are tokens to the sentences of `.dl` that say the same."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import NoReturn

from dllite_asp import limits
from dllite_asp.formats.dl.syntax import (
    Atom,
    Below,
    Beyond,
    Declaration,
    Phrase,
    Sentence,
    Trait,
    Usage,
)
from dllite_asp.formats.dl.tokens import is_label, is_name, is_soft, is_value
from dllite_asp.formats.kinds import KIND_OF_ENTITY, Evidence, Ground, Kind, Kinds
from dllite_asp.formats.owl.gate import Gate
from dllite_asp.formats.owl.mapping import ENTITIES
from dllite_asp.formats.structural.grammar import arguments_of, typed_leaves
from dllite_asp.model.assertions import (
    Assertion,
    CarriedAxiom,
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    Whole,
)
from dllite_asp.model.document import Carried
from dllite_asp.model.expressions import (
    And,
    Exists,
    Expression,
    Identity,
    Not,
    Property,
    conjuncts_of,
    unsigned,
)
from dllite_asp.model.files import Origin
from dllite_asp.model.trees import Tree, functional_text
from dllite_asp.model.vocabulary import LITERAL, NOTHING, THING

MARK = "?"
"""Before a token, so that the gate takes it for a name, whatever it is."""
_BUILT_IN = {"owl:Thing": THING, "owl:Nothing": NOTHING, "rdfs:Literal": LITERAL}
_DECLARED = {head: KIND_OF_ENTITY[entity] for entity, head in ENTITIES.items()}
_OF_EITHER_SORT = ("EquivalentClasses", "DisjointClasses")


class Translation:
    """In `manchester` syntax, `Object` stands for any kind of property, and so may `Classes`."""

    def __init__(
        self, fail: Callable[[str, str], NoReturn], *, manchester: bool, full_owl: bool
    ) -> None:
        self._fail, self._manchester, self._full_owl = fail, manchester, full_owl
        self._sorts: dict[str, set[str]] = defaultdict(set)
        self._evidence = Evidence()
        self._usages: dict[Usage, None] = {}

    def sentences(self, axiom: Tree) -> Iterator[Sentence]:
        if axiom.head.startswith("Annotation") or "Annotation" in map(_head, axiom.arguments):
            self._fail("an annotation cannot be given here", "Put it into an OWL file.")
        if self._manchester and axiom.head in _OF_EITHER_SORT:
            inverse = "ObjectInverseOf" in map(_head, axiom.arguments)
            head = axiom.head.replace("Classes", "ObjectProperties") if inverse else axiom.head
            axiom = Tree(head, axiom.arguments)
        try:
            marked = self._marked(axiom)
            if "DatatypeRestriction(" not in _text(marked):
                typed_leaves(marked)
        except ValueError as error:
            self._fail(str(error).replace(MARK, ""), "Correct the axiom.")
        match axiom.head, axiom.arguments:
            case "Declaration", (Tree(head, (str(name),)),) if head in _DECLARED:
                yield Declaration(_DECLARED[head], name)
            case "Declaration", (Tree("NamedIndividual"),):
                return
            case "DifferentIndividuals", names:
                yield from (
                    Atom(None, two, labelled=True) for two in combinations(map(str, names), 2)
                )
            case _:
                yield from self._usages
                for part in Gate(Kinds(self._evidence), self._carry).parts(marked):
                    if part.assertion:
                        yield _sentence(part.assertion)
                    elif part.carried:
                        yield self._beyond(part.tree)

    def _marked(self, node: Tree) -> Tree:
        """With every property a role. The builder of `.dl` finds out which are attributes."""
        if len(node.arguments) > limits.DIFFERENT_TERMS:
            raise ValueError(f"{node.head} has more than {limits.DIFFERENT_TERMS} arguments")
        arguments = tuple(
            self._marked(each) if isinstance(each, Tree) else self._leaf(each, sort, node.head)
            for each, sort in sorted_arguments(node)
        )
        head = node.head if "Datatype" in node.head else node.head.replace("Data", "Object")
        return Tree(head, arguments)

    def _leaf(self, token: str, sort: str, head: str) -> str:
        named = is_name(token) or is_label(token)
        fits = {
            "N": token.isdecimal(),
            "I": named or is_soft(token) or self._manchester,
            "L": is_value(token),
            "F": True,
        }
        if not fits.get(sort, named):
            raise ValueError(f"{token[:80]} cannot stand there in {head}")
        if sort == "N":
            return token.lstrip("0") or "0"
        if (name := _BUILT_IN.get(token, token)) in _BUILT_IN.values():
            return name
        self._sorts[token].add(sort)
        if sort in "OD":
            self._evidence.claim(MARK + token, Kind.ROLE, Ground.OWL_AXIOM)
        if kind := self._kind(sort, head):
            self._usages[Usage(kind, token)] = None
        return MARK + token

    def _kind(self, sort: str, head: str) -> Kind | None:
        if not self._manchester and head:
            return {"C": Kind.CONCEPT, "O": Kind.ROLE, "D": Kind.ATTRIBUTE}.get(sort)
        if sort == "O":
            return Kind.PROPERTY
        return Kind.CONCEPT if head == "SubClassOf" else None

    def _carry(self, part: Tree) -> Carried:
        if not self._full_owl:
            remedy = "Rewrite it, or give --full-owl. From an OWL file, it would be carried along."
            self._fail(f"{_text(part)} lies outside the supported language", remedy)
        return Carried(part.head, _text(part), Origin(""))

    def _beyond(self, part: Tree) -> Beyond:
        tokens = dict.fromkeys(map(token_of, part.leaves()))
        entities = (each for each in tokens if self._sorts[each] - set("ILF"))
        return Beyond(part, tuple(entities), tuple(t for t in tokens if "I" in self._sorts[t]))


def sorted_arguments(node: Tree) -> Iterable[tuple[Tree | str, str]]:
    """Each with its sort. A bare list holds the properties of a key."""
    return arguments_of(node) if node.head else ((each, "O") for each in node.arguments)


def _head(term: Tree | str) -> str:
    return term.head if isinstance(term, Tree) else ""


def _text(axiom: Tree) -> str:
    short = {name: token for token, name in _BUILT_IN.items()}
    return functional_text(axiom, lambda leaf: short.get(leaf) or token_of(leaf))


def token_of(leaf: str) -> str:
    return leaf.removeprefix(MARK)


def _sentence(assertion: Assertion) -> Sentence:
    match assertion:
        case Fact(predicate):
            terms = tuple(map(token_of, assertion.terms))
            return Atom(
                _phrase(unsigned(predicate)), terms, isinstance(predicate, Not), labelled=True
            )
        case CarriedAxiom() | Whole():
            raise AssertionError("the gate gives none")
        case Functionality(role):
            return Trait("funct", _phrase(role))
        case Inclusion(Identity(), role):
            return Trait("reflexive", _phrase(role))
        case Disjointness(role, Identity()):
            return Trait("irreflexive", _phrase(role))
        case Disjointness(And(parts) as first, second) if first == second:
            return Below(tuple(map(_phrase, parts)), Phrase(NOTHING))
        case Disjointness(first, second):
            return Below(tuple(map(_phrase, conjuncts_of(first))), _phrase(second), negated=True)
    return Below(tuple(map(_phrase, conjuncts_of(assertion.sub))), _phrase(assertion.sup))


def _phrase(expression: Expression) -> Phrase:
    match expression:
        case Exists(Identity()):
            return Phrase(THING)
        case Exists(role, filler):
            return Phrase(
                token_of(role.name), role.inverse, True, token_of(filler.name) if filler else None
            )
        case Property(name, inverse):
            return Phrase(token_of(name), inverse)
    assert not isinstance(expression, And | Not)
    return Phrase(token_of(expression.name))
