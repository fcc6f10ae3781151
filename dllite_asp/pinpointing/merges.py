"""Where soft constants may merge, depending on what an outcome keeps.

The terms that can become one are localised as if each had all that any of them has. The solver
then decides for each set of items whether they merge: see `rules/pinpointing/equality.lp`.
"""

from functools import reduce
from operator import or_

from dllite_asp.errors import Undefined
from dllite_asp.model.assertions import Functionality
from dllite_asp.model.expressions import IDENTITY, Expression, Property
from dllite_asp.model.terms import is_literal
from dllite_asp.pinpointing.dispute import PossibleMerge
from dllite_asp.reasoning.grouping import Pair, Profile, Seed, Tables, single_out
from dllite_asp.reasoning.premises import merge_classes
from dllite_asp.reasoning.profiles import pair_profiles, turned
from dllite_asp.reasoning.theory import Theory

POSSIBLE = "possible"
"""The tag of a node that an element has if terms merge."""
MERGING = "merging"
"""The tag of a functional role by which a pair may make terms merge."""


class PossibleMerges:
    def __init__(self, tables: Tables, theory: Theory) -> None:
        self._tables = tables
        self._theory = theory
        self._classes = merge_classes(theory, reduce(or_, tables.values()))
        self.members = set().union(*self._classes)
        self._pairs: dict[Pair, list[Property]] = {}
        if any(" " in term and not is_literal(term) for term in self.members):
            raise Undefined("evolution", "role attributes of soft constants that merge")

    def widen_individuals(self, profiles: list[Profile]) -> list[Profile]:
        rest, seeds = single_out(profiles, self.members)
        for members in self._classes:
            possible = {(POSSIBLE, node) for name in members for _, node in seeds.get(name, ())}
            rest += (_single(name, {*seeds.get(name, ()), *possible}) for name in sorted(members))
        return rest

    def widen_pairs(self, constrained: list[Profile]) -> list[Profile]:
        if not self.members:
            return constrained
        theory, vocabulary = self._theory, self._theory.vocabulary
        roles = {role for role in vocabulary.symbols if isinstance(role, Property)}
        near = pair_profiles(self._tables, vocabulary, roles, self.members)
        own = {
            m: {s for s in p.seeds if s[0] in self._tables} for p in near for m in p.individuals()
        }
        rest, marks = single_out(constrained, own)

        # Pairs can only become one if their ends do.
        leader = {name: min(members) for members in self._classes for name in members}
        ends = {m: frozenset(leader.get(end, end) for end in m.split("\t")) for m in own}
        possible: dict[frozenset[str], set[Expression]] = {}
        for member, seeds in own.items():
            said = [vocabulary.expression(node) for _, node in seeds]
            found = possible.setdefault(
                ends[member], {IDENTITY} if len(ends[member]) == 1 else set()
            )
            found.update(said, map(turned, said))
        for member in sorted(own):
            maybe = possible[ends[member]]
            above = {
                r for each in maybe if isinstance(each, Property) for r in theory.roles_above(each)
            }
            functional = [role for role in theory.functional if role in above]
            seeds = own[member].union(marks.get(member, ()))
            seeds.update((POSSIBLE, vocabulary.node(each)) for each in maybe)
            seeds.update(
                (MERGING, vocabulary.node(r)) for f in functional for r in (f, f.inverted())
            )
            rest.append(_single(member, seeds))
            self._pairs[rest[-1].pairs()[0]] = functional
        return rest

    def merges(self) -> list[PossibleMerge]:
        """Return the possible merges that `widen_pairs` has found."""
        return [
            PossibleMerge(pair, tuple(map(Functionality, roles)))
            for pair, roles in self._pairs.items()
        ]


def _single(member: str, seeds: set[Seed]) -> Profile:
    return Profile(tuple(sorted(seeds)), member)
