"""From an OWL axiom to the triples that spell it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise, repeat

from dllite_asp.formats.owl import mapping
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import OPAQUE, general, is_data
from dllite_asp.model.blank_nodes import label_for
from dllite_asp.model.document import Triple
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import FIRST, NIL, REST, RULE, TYPE, owl, rdfs, swrl, xsd


def _by_head(table: dict[str, str]) -> dict[str, str]:
    return {general(head): term for term, head in table.items()}


_BINARY = _by_head(mapping.BINARY)
_CHARACTERISTICS = _by_head(mapping.CHARACTERISTICS)
_GROUPS = _by_head(mapping.GROUPS)
_CONNECTIVES = _by_head(mapping.CONNECTIVES)
_RESTRICTIONS = _by_head(mapping.RESTRICTIONS)
_COMPLEMENTS = {head: term for term, head in mapping.COMPLEMENTS.items()}
_BINARY["DatatypeDefinition"] = owl("equivalentClass")
_OF_ANNOTATION_PROPERTIES = _by_head(mapping.OF_ANNOTATION_PROPERTIES)
_CARDINALITIES = {general(head): pair for head, pair in mapping.CARDINALITIES.items()}
_OF_EDGES = frozenset({"AnnotationAssertion", "ObjectPropertyAssertion", "DataPropertyAssertion"})
_AXIOM = owl("Axiom")

Annotation = tuple[str, str, Sequence["Annotation"]]
"""A property, a value, and the annotations of this annotation."""


def flattened(annotations: Iterable[Annotation]) -> Iterator[Annotation]:
    for annotation in annotations:
        yield annotation
        if annotation[2]:
            yield from flattened(annotation[2])


class Rendering:
    """The `triples` of one axiom. `source` holds what its unrecognised expressions consist of."""

    def __init__(
        self, axiom: Tree, annotations: Sequence[Annotation] = (), source: Index | None = None
    ) -> None:
        self.triples: list[Triple] = []
        self.stating: Triple | None = None
        self.annotating: list[str] = []
        self._source = source
        self._seed = axiom, annotations
        self._label = ""
        self._numbers = count()
        self._axiom(axiom, annotations)

    def _node(self, *pairs: tuple[str, str]) -> str:
        self._label = self._label or label_for(self._seed)
        node = f"{self._label}_{next(self._numbers)}"
        self.triples += ((node, predicate, other) for predicate, other in pairs)
        return node

    def _state(self, triple: Triple, annotations: Sequence[Annotation]) -> None:
        self.triples.append(triple)
        self.stating = triple
        self._reify(triple, annotations, owl("Axiom"))

    def _reify(self, triple: Triple, annotations: Sequence[Annotation], kind: str) -> None:
        if annotations:
            node = self._node((TYPE, kind), *zip(mapping.REIFIED, triple, strict=True))
            self._annotate(node, annotations)

    def _annotate(self, node: str, annotations: Sequence[Annotation]) -> None:
        if annotations is self._seed[1] and annotations:
            self.annotating.append(node)
        for predicate, value, nested in annotations:
            self.triples.append((node, predicate, value))
            self._reify((node, predicate, value), nested, owl("Annotation"))

    def _axiom(self, axiom: Tree, annotations: Sequence[Annotation]) -> None:
        head, arguments = general(axiom.head), axiom.arguments
        first = arguments[0]
        if head in _GROUPS and len(arguments) != 2:
            members = self._list(map(self._term, arguments))
            self._annotate(
                self._node((TYPE, _GROUPS[head]), (owl("members"), members)), annotations
            )
        elif head == "NegativePropertyAssertion":
            slots = "assertionProperty", "sourceIndividual"
            target = "targetValue" if is_data(axiom.head) else "targetIndividual"
            pairs = zip(map(owl, (*slots, target)), map(self._term, arguments), strict=True)
            self._annotate(self._node((TYPE, owl(head)), *pairs), annotations)
        elif isinstance(first, Tree) and first.head == "ObjectPropertyChain":
            chain = self._list(map(self._term, first.arguments))
            self._state((self._term(arguments[1]), owl("propertyChainAxiom"), chain), annotations)
        elif head == "DLSafeRule":
            body, then = (
                self._list(map(self._atom, _arguments(side)), swrl("AtomList"))
                for side in arguments
            )
            self._annotate(
                self._node((TYPE, RULE), (swrl("body"), body), (swrl("head"), then)), annotations
            )
        elif (
            head == "InverseProperties"
            and isinstance(first, Tree)
            and isinstance(arguments[1], str)
        ):
            # A blank subject would be the inverse of two.
            self._axiom(Tree(axiom.head, arguments[::-1]), annotations)
        elif head in _BINARY:
            for one, other in pairwise(arguments):
                self._state((self._term(one), _BINARY[head], self._term(other)), annotations)
        else:
            self._state(only_triple(axiom) or self._main_triple(head, *arguments), annotations)

    def _main_triple(self, head: str, first: Tree | str, *others: Tree | str) -> Triple:
        if head == "HasKey":
            keys = (key for group in others for key in _arguments(group))
            return self._term(first), owl("hasKey"), self._list(map(self._term, keys))
        terms = [self._term(other) for other in others]
        if head == "DisjointUnion":
            return self._term(first), owl("disjointUnionOf"), self._list(terms)
        if head == "ClassAssertion":
            return terms[0], TYPE, self._term(first)
        if head in _OF_ANNOTATION_PROPERTIES:
            return self._term(first), _OF_ANNOTATION_PROPERTIES[head], terms[0]
        if head in _CHARACTERISTICS:
            return self._term(first), TYPE, _CHARACTERISTICS[head]
        if isinstance(first, Tree):
            return terms[1], self._term(first.arguments[0]), terms[0]
        return terms[0], first, terms[1]

    def _atom(self, atom: Tree | str) -> str:
        assert isinstance(atom, Tree)
        (kind, slot), terms = mapping.ATOMS[atom.head], list(map(self._term, atom.arguments))
        pairs = [(TYPE, kind), *([(slot, terms.pop(0))] if slot else [])]
        if atom.head == "BuiltInAtom":
            return self._node(*pairs, (swrl("arguments"), self._list(terms)))
        return self._node(*pairs, *zip(mapping.ARGUMENTS, terms, strict=False))

    def _list(self, items: Iterable[str], *types: str) -> str:
        rest = NIL
        for item in reversed(list(items)):
            rest = self._node((FIRST, item), (REST, rest), *((TYPE, kind) for kind in types))
        return rest

    def _term(self, expression: Tree | str) -> str:
        if isinstance(expression, str):
            return expression
        head, data = general(expression.head), is_data(expression.head)
        terms = [self._term(argument) for argument in expression.arguments]
        kind = TYPE, rdfs("Datatype") if data else owl("Class")
        if head == OPAQUE:
            self.triples += self._source.beneath(terms[0]) if self._source else ()
            return terms[0]
        if head == "Variable":
            self.triples.append((terms[0], TYPE, swrl(head)))
            return terms[0]
        if head == "InverseOf":
            return self._node((owl("inverseOf"), terms[0]))
        if head in _CONNECTIVES:
            return self._node(kind, (_CONNECTIVES[head], self._list(terms)))
        if head == "ComplementOf":
            return self._node(kind, (_COMPLEMENTS[expression.head], terms[0]))
        if head == "DatatypeRestriction":
            facets = self._list(map(self._node, zip(terms[1::2], terms[2::2], strict=True)))
            return self._node(
                kind, (owl("onDatatype"), terms[0]), (owl("withRestrictions"), facets)
            )
        return self._node((TYPE, owl("Restriction")), *_restriction(head, terms, data))


def only_triple(axiom: Tree) -> Triple | None:
    """The short way for a fact, an annotation or a declaration that has nothing but terms."""
    head, terms = axiom.head, axiom.arguments
    if head in _OF_EDGES:
        return (terms[1], terms[0], terms[2]) if type(terms[0]) is str else None  # type: ignore[return-value]
    if head == "Declaration" and isinstance(entity := terms[0], Tree):
        return str(entity.arguments[0]), TYPE, mapping.DECLARED_BY[entity.head]
    if head == "ClassAssertion" and isinstance(terms[0], str):
        return str(terms[1]), TYPE, terms[0]
    return None


class Reifiers:
    """The short way for the annotations of single triples. Its labels hold for one reading."""

    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}

    def of(self, triple: Triple, notes: Sequence[Annotation], kind: str = _AXIOM) -> list[Triple]:
        said = triple, *[(name, value, repr(more) if more else "") for name, value, more in notes]
        # No file can spell a label with a hyphen: see `blank_node`.
        node = f"_:-{self._numbers.setdefault(said, len(self._numbers))}"
        triples = [(node, TYPE, kind), *zip(repeat(node), mapping.REIFIED, triple)]
        for name, value, nested in notes:
            triples.append((node, name, value))
            if nested:
                triples += self.of(triples[-1], nested, owl("Annotation"))
        return triples


def _arguments(term: Tree | str) -> tuple[Tree | str, ...]:
    return term.arguments if isinstance(term, Tree) else ()


def _restriction(head: str, terms: list[str], data: bool) -> list[tuple[str, str]]:
    if head in _CARDINALITIES:
        number, role, *fillers = terms
        return [
            (owl("onProperty"), role),
            (_CARDINALITIES[head][len(fillers)], f'"{number}"^^{xsd("nonNegativeInteger")}'),
            *((owl("onDataRange" if data else "onClass"), filler) for filler in fillers),
        ]
    if head == "HasSelf":
        return [(owl("onProperty"), terms[0]), (owl("hasSelf"), f'"true"^^{xsd("boolean")}')]
    return [(owl("onProperty"), terms[0]), (_RESTRICTIONS[head], terms[1])]
