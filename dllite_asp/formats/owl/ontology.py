"""From the triples of an ontology to a knowledge base that remembers how they were written."""

from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from dllite_asp.formats.carried import carried_part
from dllite_asp.formats.kinds import Kinds
from dllite_asp.formats.owl.accounting import unaccounted
from dllite_asp.formats.owl.axioms import AxiomFinder
from dllite_asp.formats.owl.gate import Gate
from dllite_asp.formats.owl.index import Index
from dllite_asp.formats.owl.mapping import OPAQUE, tree
from dllite_asp.formats.owl.plain import PlainAxioms
from dllite_asp.model.assertions import Fact
from dllite_asp.model.document import Carried, Document, Origin, Statement, Triple
from dllite_asp.model.facts import FactTable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.model.trees import Tree


def read_ontology(
    index: Index,
    kinds: Kinds,
    file: str,
    prefixes: Mapping[str, str],
    beside_text: bool,
    plain: PlainAxioms | None = None,
) -> KnowledgeBase:
    notation, origin = Notation(prefixes), Origin(file)

    def carry(part: Tree) -> Carried:
        hidden = (term for triple in index.beneath(*part.leaves()) for term in triple)
        return carried_part(part, notation, origin, hidden)

    finder, gate = AxiomFinder(index, kinds, file), Gate(kinds, carry)

    def with_parts(found: Iterable[Statement]) -> list[Statement]:
        return [replace(statement, parts=gate.parts(statement.tree)) for statement in found]

    statements = with_parts(finder.statements())
    plain_ones = plain.statements(carry) if plain else []
    parts = [part for statement in (*statements, *plain_ones) for part in statement.parts]
    assertions = {part.assertion for part in parts if part.assertion}
    axioms = frozenset(axiom for axiom in assertions if not isinstance(axiom, Fact))
    carried = dict.fromkeys(part.carried for part in parts if part.carried)
    if beside_text:
        statements += with_parts(finder.unstated())
    else:
        unstated = (tree("Unstated", each.tree) for each in finder.unstated())
        carried |= dict.fromkeys(map(carry, unstated))
    strays = (tree(OPAQUE, *triple) for triple in unaccounted(index, statements, kinds))
    carried |= dict.fromkeys(map(carry, strays))
    document = Document(
        prefixes,
        origins=dict.fromkeys(axioms, (origin,)),
        carried=tuple(carried),
        statements=frozenset(statements + plain_ones),
        triples=frozenset(_left_over(index, statements)),
    )
    facts = FactTable.of((fact for fact in assertions if isinstance(fact, Fact)), file)
    return KnowledgeBase(axioms, facts, document)


def _left_over(index: Index, statements: list[Statement]) -> set[Triple]:
    """What no axiom owns, with the expressions that it shares with axioms."""
    owned = set().union(*(statement.triples for statement in statements))
    left = {triple for triples in index.by_subject.values() for triple in triples} - owned
    stated = {s.stating for s in statements}
    shared = index.beneath(*(other for _, _, other in left))
    return left.union(triple for triple in shared if triple not in stated)
