"""The three forms that most axioms of a large ontology have, without annotations.

They take a short way to their statements, which hold no triples: `Rendering` gives those.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from operator import itemgetter

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.kinds import Evidence, Ground, Kind, Kinds
from dllite_asp.formats.owl.mapping import REIFIED
from dllite_asp.formats.owl.rendering import Rendering
from dllite_asp.model.assertions import Inclusion
from dllite_asp.model.document import Carried, Part, Statement, Triple
from dllite_asp.model.expressions import Concept, Exists, Role
from dllite_asp.model.notation import name_of
from dllite_asp.model.terms import is_blank
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import FIRST, NIL, REST, TYPE, is_own_name, owl, rdfs

Plain = tuple[str, str, str, str]
"""`(A, B, "", "")` is A ⊑ B, `(A, "", r, C)` is A ⊑ ∃r.C, and `(A, B, r, C)` is A ≡ B ⊓ ∃r.C."""

_BELOW, _EQUAL = rdfs("subClassOf"), owl("equivalentClass")
_CLASS, _RESTRICTION, _ALL_OF = owl("Class"), owl("Restriction"), owl("intersectionOf")
_ROLE, _FILLER = owl("onProperty"), owl("someValuesFrom")
_SOME, _BOTH = "ObjectSomeValuesFrom", "ObjectIntersectionOf"


def tree_of_plain(plain: Plain) -> Tree:
    name, genus, role, filler = plain
    if not role:
        return Tree("SubClassOf", (name, genus))
    some = Tree(_SOME, (role, filler))
    if not genus:
        return Tree("SubClassOf", (name, some))
    return Tree("EquivalentClasses", (name, Tree(_BOTH, (genus, some))))


def plain_of_tree(axiom: Tree) -> Plain | None:
    if len(axiom.arguments) != 2 or not isinstance(name := axiom.arguments[0], str):
        return None
    right, genus = axiom.arguments[1], ""
    if axiom.head == "EquivalentClasses" and isinstance(right, Tree) and right.head == _BOTH:
        if len(right.arguments) != 2 or not isinstance(right.arguments[0], str):
            return None
        genus, right = right.arguments[0], right.arguments[1]
    elif axiom.head != "SubClassOf":
        return None
    if isinstance(right, str):
        return None if genus else (name, right, "", "")
    role, filler = right.arguments if right.head == _SOME else (right, right)
    if isinstance(role, Tree) or isinstance(filler, Tree):
        return None
    return name, genus, role, filler


def with_bare_names(axioms: list[Plain]) -> list[Plain]:
    """As a table would have them."""
    bare = {iri: name for iri in set().union(*axioms) if (name := name_of(iri)) != iri}
    if not bare:
        return axioms
    get = bare.get
    return [(get(a, a), get(b, b), get(role, role), get(c, c)) for a, b, role, c in axioms]


def taken_from(triples: set[Triple]) -> set[Plain]:
    """Takes the plain axioms out of `triples`."""
    nodes, found = _Nodes(triples), set[Plain]()
    annotated = {(s, p, "_:" if is_blank(o) else o) for s, p, o in nodes.annotated()}
    for triple in on_the_clock([t for t in triples if t[1] in (_BELOW, _EQUAL)]):
        name, predicate, other = triple
        if name.startswith("_:"):
            continue
        if not other.startswith("_:"):
            if predicate == _BELOW and triple not in annotated:
                found.add((name, other, "", ""))
                triples.remove(triple)
        elif (name, predicate, "_:") not in annotated:
            own = [triple]
            rest = (nodes.some if predicate == _BELOW else nodes.both)(other, own)
            # A second copy stays, so that it is written again.
            if rest and (plain := (name, *rest)) not in found:
                found.add(plain)
                triples.difference_update(own)
    return found


class _Nodes:
    """Each method adds the triples that it has looked at to `own`."""

    def __init__(self, triples: Collection[Triple]) -> None:
        self._about: dict[str, list[Triple]] = defaultdict(list)
        for triple in triples:
            if triple[0].startswith("_:") or triple[1] in REIFIED:
                self._about[triple[0]].append(triple)
        self._sources = [node for node, predicate, _ in triples if predicate == REIFIED[0]]
        self._uses = Counter(other for _, _, other in triples if other.startswith("_:"))

    def annotated(self) -> Iterator[Triple]:
        for node in self._sources:
            said = {predicate: other for _, predicate, other in self._about[node]}
            subject, predicate, other = (said.get(slot, "") for slot in REIFIED)
            yield subject, predicate, other

    def some(self, node: str, own: list[Triple]) -> Triple | None:
        said = self._said(node, 3, own)
        role, filler = said.get(_ROLE, "_:"), said.get(_FILLER, "_:")
        if said.get(TYPE) != _RESTRICTION or is_blank(role) or is_blank(filler):
            return None
        return "", role, filler

    def both(self, node: str, own: list[Triple]) -> Triple | None:
        said = self._said(node, 2, own)
        first = self._said(said.get(_ALL_OF, ""), 2, own)
        second = self._said(first.get(REST, ""), 2, own)
        some, genus = self.some(second.get(FIRST, ""), own), first.get(FIRST, "_:")
        if not some or said.get(TYPE) != _CLASS or second.get(REST) != NIL or is_blank(genus):
            return None
        return genus, some[1], some[2]

    def _said(self, node: str, size: int, own: list[Triple]) -> dict[str, str]:
        """Nothing, unless the node is used once and has `size` triples."""
        about = self._about.get(node, ())
        if len(about) != size or self._uses.get(node) != 1:
            return {}
        own += about
        return {predicate: other for _, predicate, other in about}


class PlainAxioms:
    """Those of one input. Where a name is not what it looks like, they take the long way."""

    def __init__(self, axioms: Iterable[Plain] = ()) -> None:
        self._axioms = set(axioms)

    def __len__(self) -> int:
        return len(self._axioms)

    def give_up_by_triples(self, triples: Collection[Triple]) -> list[Triple]:
        """The triples of the axioms whose names may be more than classes, by all other triples."""
        if not self._axioms:
            return []
        classes, roles = self._names
        odd = {name for name in classes if not is_own_name(name)}
        odd.update(
            name
            for name, predicate, other in triples
            if predicate in (TYPE, REIFIED[0])
            or (predicate == _EQUAL and not (is_blank(other) or is_own_name(other)))
        )
        return self._give_up(odd & classes, {role for role in roles if not is_own_name(role)})

    def give_up_by_kinds(self, kinds: Kinds) -> list[Triple]:
        classes, roles = self._names
        others = {role for role in roles if kinds.properties.get(role) is not Kind.ROLE}
        data = (name for name, kind in kinds.properties.items() if kind is Kind.ATTRIBUTE)
        return self._give_up(kinds.datatypes.union(data) & classes, others)

    @cached_property
    def _names(self) -> tuple[set[str], set[str]]:
        """Those of classes, and those of roles."""
        names, genera, roles, fillers = (map(itemgetter(n), self._axioms) for n in range(4))
        return {*names, *genera, *fillers} - {""}, set(roles) - {""}

    def _give_up(self, classes: set[str], roles: set[str]) -> list[Triple]:
        if not (classes or roles):
            return []
        odd = {each for each in self._axioms if each[2] in roles or not classes.isdisjoint(each)}
        self._axioms -= odd
        del self._names
        return [triple for each in odd for triple in Rendering(tree_of_plain(each)).triples]

    def testify(self, evidence: Evidence) -> None:
        if not self._axioms:
            return
        concepts = evidence.claims[Ground.OWL_AXIOM, Kind.CONCEPT]
        concepts.update(name for name, _, _, _ in self._axioms)
        concepts.update(genus for _, genus, role, _ in self._axioms if not role)
        for kind in Kind.ROLE, Kind.PROPERTY:
            evidence.claims[Ground.OWL_AXIOM, kind] |= self._names[1]

    def statements(self, carry: Callable[[Tree], Carried]) -> list[Statement]:
        """What the gate makes of them. Those with a carried part come last, and in order."""
        classes, roles = self._names
        concept, role_of = {n: Concept(n) for n in classes}, {n: Role(n) for n in roles}
        found, definitions, nothing = [], [], frozenset[Triple]()

        def part(plain: Plain) -> Part:
            name, genus, role, filler = plain
            above = Exists(role_of[role], concept[filler]) if role else concept[genus]
            return Part(tree_of_plain(plain), Inclusion(concept[name], above))

        for plain in on_the_clock(self._axioms):
            if plain[1] and plain[2]:
                definitions.append(plain)
            else:
                only = part(plain)
                found.append(Statement(only.tree, (only,), nothing))
        for name, genus, role, filler in on_the_clock(sorted(definitions)):
            axiom = tree_of_plain((name, genus, role, filler))
            back = Tree("SubClassOf", axiom.arguments[::-1])
            parts = part((name, genus, "", "")), part((name, "", role, filler))
            found.append(Statement(axiom, (*parts, Part(back, carried=carry(back))), nothing))
        return found
