"""Rewrites a query so that the written facts alone answer it.

PerfectRef (Calvanese et al. 2004, "DL-Lite: Practical Reasoning for Rich DLs") multiplies out
every choice. Here the hierarchy stays inside each atom, and only tree witnesses that overlap are
multiplied out, so the rewriting is a join of small unions.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from dllite_asp import limits
from dllite_asp.model.assertions import Fact, sort_key
from dllite_asp.model.expressions import Exists, Expression, Property, Role
from dllite_asp.model.queries import Conjunctive, is_variable
from dllite_asp.querying.tree_witnesses import TreeWitness, Unnamed


@dataclass(frozen=True)
class Test:
    """A test passes if one of `predicates` holds of `terms`: a concept of one, a role of two."""

    predicates: frozenset[Expression]
    terms: tuple[str, ...]


@dataclass(frozen=True)
class Way:
    """A way to match atoms is a conjunction of `tests`, and of equalities within each `equal`."""

    tests: tuple[Test, ...]
    equal: tuple[tuple[str, ...], ...] = ()
    premises: tuple[str, ...] = ()

    def __add__(self, other: Way) -> Way:
        return Way(
            self.tests + other.tests, self.equal + other.equal, self.premises + other.premises
        )


@dataclass(frozen=True)
class Region:
    """A region is a union of ways to match some atoms. The rest of the query sees `variables`."""

    variables: tuple[str, ...]
    ways: tuple[Way, ...]


@dataclass(frozen=True)
class Rewriting:
    head: tuple[str, ...]
    regions: tuple[Region, ...]


def rewrite(query: Conjunctive, unnamed: Unnamed, *, with_premises: bool = False) -> Rewriting:
    query = _simplified(query)
    tree_witnesses = unnamed.tree_witnesses(query, with_premises=with_premises)
    tree_witnesses.sort(key=lambda w: (sorted(map(sort_key, w.atoms)), w.premises))
    patches = [frozenset([atom]) for atom in query.atoms]
    for tree_witness in tree_witnesses:
        overlapping = [patch for patch in patches if patch & tree_witness.atoms]
        patches = [patch for patch in patches if patch not in overlapping]
        patches.append(tree_witness.atoms.union(*overlapping))
    regions = []
    for patch in patches:
        outside = {term for atom in query.atoms if atom not in patch for term in atom.terms}
        shared = {term for atom in patch for term in atom.terms} & outside.union(query.head)
        own = [tree_witness for tree_witness in tree_witnesses if tree_witness.atoms <= patch]
        ways = tuple(islice(_ways(sorted(patch, key=sort_key), own), limits.WAYS_TO_MATCH + 1))
        if len(ways) > limits.WAYS_TO_MATCH:
            raise limits.query_too_large(
                f"a part has more than {limits.WAYS_TO_MATCH:,} rewritings"
            )
        regions.append(Region(tuple(sorted(filter(is_variable, shared))), ways))
    return Rewriting(query.head, tuple(regions))


def _ways(atoms: Sequence[Fact], tree_witnesses: Sequence[TreeWitness]) -> Iterator[Way]:
    """Yield each way to cover `atoms` by written facts and by disjoint tree witnesses."""
    if not atoms:
        yield Way(())
        return
    first = atoms[0]
    steps = [(frozenset([first]), Way((Test(frozenset([first.predicate]), first.terms),)))]
    for tree_witness in tree_witnesses:
        if first in tree_witness.atoms and tree_witness.atoms.issubset(atoms):
            # A tree witness without roots matches under any individual, so a variable will do.
            root = tree_witness.roots[:1] or first.terms[:1]
            equal = (tree_witness.roots,) * (len(tree_witness.roots) > 1)
            steps.append(
                (
                    tree_witness.atoms,
                    Way((Test(tree_witness.generators, root),), equal, tree_witness.premises),
                )
            )
    for covered, step in steps:
        yield from (
            step + rest for rest in _ways([a for a in atoms if a not in covered], tree_witnesses)
        )


def _simplified(query: Conjunctive) -> Conjunctive:
    """Expand `(∃Q.A)(x)` into two atoms, and fold `Q(x, y)` to `∃Q(x)` if y occurs only there."""
    atoms: list[Fact] = []
    for number, atom in enumerate(query.atoms):
        if isinstance(some := atom.predicate, Exists) and some.filler:
            successor = f"?successor {number}"
            atoms += Fact(some.role, atom.subject, successor), Fact(some.filler, successor)
        else:
            atoms.append(atom)
    atoms = list(dict.fromkeys(atoms))
    uses = Counter([*query.head, *(term for atom in atoms for term in atom.terms)])

    def folded(atom: Fact) -> Fact:
        role, alone = atom.predicate, [is_variable(term) and uses[term] == 1 for term in atom.terms]
        if isinstance(role, Property) and alone[1]:
            return Fact(Exists(role), atom.subject)
        if isinstance(role, Role) and alone[0]:
            return Fact(Exists(role.inverted()), atom.terms[1])
        return atom

    return Conjunctive(query.head, tuple(dict.fromkeys(map(folded, atoms))))
