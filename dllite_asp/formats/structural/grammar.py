"""What each head of OWL 2's structural specification takes as arguments."""

import re
from abc import abstractmethod
from collections.abc import Iterator
from functools import lru_cache

from dllite_asp.formats.descent import Descent
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.trees import Term, Tree

# C class, R data range, O object property, D data property, A annotation property,
# I individual, L literal, N number, V any term, E entity, K list of keys, F facet.
# In rules: B body, H head, T atom, X variable or individual, Y variable or literal, U any IRI.
_EXPRESSIONS = {
    "C": """ObjectIntersectionOf C+ ObjectUnionOf C+ ObjectComplementOf C ObjectOneOf I+
        ObjectSomeValuesFrom OC ObjectAllValuesFrom OC ObjectHasValue OI ObjectHasSelf O
        ObjectMinCardinality NOC? ObjectMaxCardinality NOC? ObjectExactCardinality NOC?
        DataSomeValuesFrom DR DataAllValuesFrom DR DataHasValue DL
        DataMinCardinality NDR? DataMaxCardinality NDR? DataExactCardinality NDR?""",
    "R": """DataIntersectionOf R+ DataUnionOf R+ DataComplementOf R DataOneOf L+
        DatatypeRestriction RF+""",
    "O": "ObjectInverseOf O ObjectPropertyChain O+",
    "E": """Class C Datatype R ObjectProperty O DataProperty D AnnotationProperty A
        NamedIndividual I""",
    "B": "Body T*",
    "H": "Head T*",
    "T": """ClassAtom CX DataRangeAtom RY ObjectPropertyAtom OXX DataPropertyAtom DXY
        BuiltInAtom UY+ SameIndividualAtom XX DifferentIndividualsAtom XX""",
    "XY": "Variable U",
    "axiom": """Declaration E SubClassOf CC EquivalentClasses CC+ DisjointClasses CC+
        DisjointUnion CC+ SubObjectPropertyOf OO EquivalentObjectProperties OO+
        DisjointObjectProperties OO+ InverseObjectProperties OO ObjectPropertyDomain OC
        ObjectPropertyRange OC FunctionalObjectProperty O InverseFunctionalObjectProperty O
        ReflexiveObjectProperty O IrreflexiveObjectProperty O SymmetricObjectProperty O
        AsymmetricObjectProperty O TransitiveObjectProperty O SubDataPropertyOf DD
        EquivalentDataProperties DD+ DisjointDataProperties DD+ DataPropertyDomain DC
        DataPropertyRange DR FunctionalDataProperty D DatatypeDefinition RR HasKey CKK
        SameIndividual II+ DifferentIndividuals II+ ClassAssertion CI ObjectPropertyAssertion OII
        NegativeObjectPropertyAssertion OII DataPropertyAssertion DIL
        NegativeDataPropertyAssertion DIL AnnotationAssertion AVV SubAnnotationPropertyOf AA
        AnnotationPropertyDomain AV AnnotationPropertyRange AV Annotation AV Import V
        DLSafeRule BH""",
}
_HEADS: dict[str, tuple[str, str]] = {
    head: (sort, signature)
    for sort, text in _EXPRESSIONS.items()
    for head, signature in re.findall(r"(\w+) (\S+)", text)
}
AXIOM_HEADS = [head for head, (sort, _) in _HEADS.items() if sort == "axiom" and "Rule" not in head]
ENTITY_HEADS = {signature: head for head, (sort, signature) in _HEADS.items() if sort == "E"}


class Functional(Descent):
    """The grammar of functional syntax serves both a file and a line of text."""

    @abstractmethod
    def _piece(self, within: str, depth: int) -> tuple[str, bool]:
        """Takes a leaf, or else a head with its bracket, and tells whether it is a head."""

    def _term(self, within: str = "Ontology", depth: int = 0) -> Term:
        text, is_a_head = self._piece(within, depth)
        if not is_a_head:
            return text
        arguments = []
        while not self._accept(")"):
            arguments.append(self._term(text, depth + 1))
        return Tree(text, tuple(arguments))


def arguments_of(tree: Tree) -> Iterator[tuple[Tree | str, str]]:
    """Each argument with its sort. Raises ValueError if their number is wrong."""
    return zip(tree.arguments, _sorts_of(tree.head, len(tree.arguments)), strict=False)


@lru_cache(maxsize=1 << 10)
def _sorts_of(head: str, size: int, sort: str | None = None) -> str:
    """Those of the arguments. `sort` is what the whole has to be."""
    if head not in _HEADS:
        raise ValueError(f"{head or 'a bare list'} is not part of OWL 2, or not supported here")
    signature = _HEADS[head][1]
    sorts = signature.rstrip("+?*")
    least = len(sorts) - signature.endswith(("?", "*"))
    most = size if signature[-1] in "+*" else len(sorts)
    if not least <= size <= most or (head == "DatatypeRestriction" and size % 2 == 0):
        raise ValueError(f"{head} cannot have {size} arguments")
    if sort and _HEADS[head][0] != ("XY" if sort in ("X", "Y") else sort):
        raise ValueError(f"{head} cannot stand there")
    return sorts.ljust(size, sorts[-1])[:size]


def typed_leaves(tree: Tree, sort: str = "axiom") -> list[tuple[str, str]]:
    """Each term with its sort. Raises ValueError if the tree is no OWL."""
    leaves, head = [], tree.head
    for position, wanted in enumerate(_sorts_of(head, len(tree.arguments), sort)):
        argument = tree.arguments[position]
        if isinstance(argument, str):
            if not ((argument[:1] == "<" and wanted in _OF_NAMES) or _fits(argument, wanted)):
                raise ValueError(f"{argument[:80]} cannot stand there in {head}")
            leaves.append((argument, wanted))
        elif wanted == "K" and not argument.head:
            functional = f"Functional{'Object' if position == 1 else 'Data'}Property"
            for key in argument.arguments:
                leaves += typed_leaves(Tree(functional, (key,)))
        elif sort == "E" or (
            argument.head == "ObjectPropertyChain" and (head, position) != _CHAINED
        ):
            raise ValueError(f"{argument.head} cannot stand there in {head}")
        else:
            leaves += typed_leaves(argument, wanted)
    return leaves


_OF_NAMES = "CRODAIVFXU"
_CHAINED = "SubObjectPropertyOf", 0


def _fits(term: str, sort: str) -> bool:
    if term.isdigit() or is_literal(term):
        return sort in ("N" if term.isdigit() else "LVFY")
    return sort in ("IVX" if is_blank(term) else _OF_NAMES)
