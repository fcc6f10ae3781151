"""Whether property chains are regular, as OWL 2 DL demands (W3C, "OWL 2 Structural Specification",
section 11.2). No reasoner has to decide an ontology whose chains are not.
"""

from collections import defaultdict
from functools import cache

from dllite_asp.formats.carried import carried_axioms
from dllite_asp.full_owl.symbols import role_symbol
from dllite_asp.model.assertions import Inclusion
from dllite_asp.model.expressions import Role
from dllite_asp.model.graphs import reachable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import TOP_PROPERTIES


def irregular_role(kb: KnowledgeBase) -> str | None:
    """Return a role that is above a chain, and also leads back into one of its links."""
    links: set[tuple[str, str]] = set()
    for axiom in filter(None, carried_axioms(kb)):
        match axiom.tree.arguments:
            case Tree("ObjectPropertyChain", chain), sup if sup not in TOP_PROPERTIES:
                # A role may stand at one end of its own chain, or be transitive.
                others = chain[1:] if chain[0] == sup else chain[: -1 if chain[-1] == sup else None]
                others = () if chain == (sup, sup) else others
                links.update((role_symbol(each), role_symbol(sup)) for each in others)
    above: dict[str, list[str]] = defaultdict(list)
    for link, role in links:
        above[link].append(role)
    for each in kb.axioms if links else ():
        match each:
            case Inclusion(Role(sub), Role(role)):
                above[sub].append(role)
    reached = cache(lambda role: set(reachable([role], above)))
    return min((role for link, role in links if link in reached(role)), default=None)
