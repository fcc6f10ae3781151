"""Finds the dispute of a problem: clingo judges the profiles, SQL fetches the facts they touch."""

from collections import defaultdict
from functools import cache, lru_cache, partial
from itertools import chain

from dllite_asp import progress
from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms, grouped
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion, Axiom, Fact, Functionality, sort_key
from dllite_asp.model.expressions import Expression, Pairs, Property, RoleAttribute, unsigned
from dllite_asp.model.terms import is_blank
from dllite_asp.pinpointing.dispute import (
    Dispute,
    Element,
    Implied,
    KeyGroup,
    Membership,
    PossibleMerge,
    Setting,
)
from dllite_asp.pinpointing.disputed_profiles import (
    DisputedProfile,
    all_in_one,
    joined,
    judged,
    seed_facts,
)
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.rivals import Rivals
from dllite_asp.pinpointing.seeds import Seeds
from dllite_asp.pinpointing.sifting import Sieve, can_be_sifted
from dllite_asp.reasoning import premises
from dllite_asp.reasoning.hierarchy import Hierarchy, near_a_clash
from dllite_asp.reasoning.profiles import (
    SHARED_KEY,
    ends_of,
    pair_of,
    turned,
)

_NO_SOURCES: frozenset[str] = frozenset()


def find_dispute(problem: Problem, *, listed: bool = True) -> Dispute:
    """Unless they are to be `listed`, the derived disjointness axioms are left `implied`."""
    return _Localisation(problem, listed=listed).run()


def sifted_dispute(problem: Problem) -> tuple[Dispute, Sieve | None]:
    """The facts that no outcome keeps may be left in a sieve, and are then not in the dispute."""
    localisation = _Localisation(problem, sifting=can_be_sifted(problem))
    return localisation.run(), localisation.sieve


def whole_tbox(problem: Problem) -> Dispute:
    """Take all axioms as the dispute of a problem without facts or derived candidates."""
    dispute = _empty_dispute(problem)
    dispute.axioms.update(problem.free.axioms, problem.fixed_axioms)
    if problem.empty:
        dispute.axioms = Hierarchy(dispute.axioms).module(problem.empty, lambda _: True)
    dispute.localised = False
    return dispute


def _empty_dispute(problem: Problem) -> Dispute:
    fixed = set[Assertion](problem.fixed_axioms)
    return Dispute(problem.vocabulary, problem.coherence, fixed=fixed, asserted={**problem.sources})


class _Localisation:
    def __init__(self, problem: Problem, *, sifting: bool = False, listed: bool = True) -> None:
        progress.tell("finding conflicts")
        self._problem, self._sifting, self._listed = problem, sifting, listed
        self.sieve: Sieve | None = None
        self._vocabulary = problem.vocabulary
        self._dispute = _empty_dispute(problem)
        self._relevant: dict[Element, frozenset[Node]] = {}
        self._nodes = cache(self._nodes_of)
        self._derives = cache(lambda predicate: problem.derives(Fact(predicate, "a")))
        self._old_axioms = problem.free.axioms | problem.protected.axioms
        if problem.derives_axioms:
            self._old_axioms |= problem.shortcuts | problem.derived_functionalities
        self._axioms = self._old_axioms | problem.new.axioms
        self._seeds = Seeds(problem, self._axioms)

    def run(self) -> Dispute:
        seeds = self._seeds
        profiles = self._judge()
        self._add_individuals([s for s in profiles if s.number < seeds.first_pair])
        self._add_pairs([s for s in profiles if s.number >= seeds.first_pair])
        self._add_merges(seeds.merges.merges())
        self._add_facts()
        return self._dispute

    def _judge(self) -> list[DisputedProfile]:
        problem, seeds, profiles = self._problem, self._seeds, self._seeds.profiles
        pairwise = not (problem.has_free_axioms or seeds.theory.conjunctive or seeds.merges.members)
        said = map(self._vocabulary.expression, {node for p in profiles for _, node in p.seeds})
        module = near_a_clash(self._axioms, self._vocabulary.symbols, said)
        axioms, facts = self._axiom_facts(
            self._old_axioms.intersection(module), problem.fixed_axioms.intersection(module)
        )
        facts += seed_facts([all_in_one(profiles)] if pairwise else profiles)
        facts += ["coherent_tbox."] * (problem.derives_axioms and problem.derives_constraints)
        switches = {"coherence": problem.coherence, "derived_axioms": problem.derives_axioms}
        atoms = solver.derive(
            program("pinpointing/dispute", facts, listed=self._listed, **switches)
        )
        self._read_axioms(atoms, axioms)
        if problem.derives_axioms and not self._listed:
            self._dispute.implied = Implied(grouped(atoms["under"]), grouped(atoms["old_clash"]))
        if not pairwise:
            return list(judged(profiles, atoms))
        if self._sifting:
            self.sieve = Sieve(problem, seeds, self._dispute)
        return list(joined(self.sieve.profiles if self.sieve else profiles, self._dispute))

    def _axiom_facts(
        self, old: frozenset[Axiom], fixed: frozenset[Axiom]
    ) -> tuple[list[Axiom], list[str]]:
        free, both, new = (
            sorted(part, key=self._vocabulary.axiom_term)
            for part in (old - fixed, old & fixed, fixed - old)
        )
        axioms = free + both + new
        return axioms, [
            *self._vocabulary.axiom_facts(zip(axioms, range(len(axioms)), strict=True)),
            fact("old", f"0..{len(free) + len(both) - 1}"),
            fact("fixed", f"{len(free)}..{len(axioms) - 1}"),
        ]

    def _read_axioms(self, atoms: Atoms, axioms: list[Axiom]) -> None:
        dispute = self._dispute
        dispute.axioms.update(axioms[int(number)] for (number,) in atoms["fixed"])
        derived = cache(self._vocabulary.axiom)
        for node, axiom in chain(
            ((node, axioms[int(number)]) for node, number in atoms["bears"]),
            ((node, derived(term)) for node, term in on_the_clock(atoms["derives"])),
        ):
            dispute.axioms.add(axiom)
            if axiom not in dispute.fixed:
                dispute.bearing.setdefault(node, []).append(axiom)
        dispute.ties = grouped(atoms["tie"])
        dispute.rivals = Rivals(atoms["carries"], atoms["kept_apart"])
        dispute.counts_as = grouped(atoms["counts_as"])

    def _add_individuals(self, profiles: list[DisputedProfile]) -> None:
        memberships, soft = self._dispute.memberships, self._problem.beyond_the_core
        for disputed in on_the_clock(profiles):
            concepts = ((self._vocabulary.expression(node), node) for node in disputed.derived)
            derived = [each for each in concepts if self._derives(each[0])]
            for name in on_the_clock(disputed.profile.individuals()):
                self._add_element(name, disputed)
                for concept, node in derived if soft or not is_blank(name) else ():
                    memberships[Fact(concept, name)] = ((name, node),)

    def _add_pairs(self, profiles: list[DisputedProfile]) -> None:
        dispute = self._dispute
        groups: dict[tuple[Functionality, str], list[Membership]] = defaultdict(list)
        for disputed in profiles:
            keys = [
                (self._functionality(node, end), end, node)
                for end, tag in enumerate(SHARED_KEY)
                for node in disputed.profile.nodes(tag)
            ]
            for pair in on_the_clock(disputed.profile.pairs()):
                self._add_element(pair, disputed)
                for axiom, end, node in keys:
                    groups[axiom, pair[end]].append((pair, node))
        for (axiom, start), members in groups.items():
            # With a soft constant among their ends, the pairs merge instead.
            merging = any(is_blank(pair[pair[0] == start]) for pair, _ in members)
            if axiom in self._axioms and not merging:
                dispute.key_groups.append(KeyGroup(axiom, tuple(sorted(members))))
                dispute.axioms.add(axiom)
        dispute.key_groups.sort(key=lambda group: (group.members, sort_key(group.axiom)))

    def _add_element(self, element: Element, disputed: DisputedProfile) -> None:
        self._dispute.elements[element] = disputed.setting
        self._relevant[element] = disputed.relevant

    def _functionality(self, node: Node, end: int) -> Functionality:
        role = self._vocabulary.role(node)
        return Functionality(role.inverted() if end else role)

    def _add_merges(self, merges: list[PossibleMerge]) -> None:
        self._dispute.merges = merges
        for merge in merges:
            self._dispute.axioms.update(self._axioms.intersection(merge.axioms))
            for element in merge.pair, *merge.pair:
                self._dispute.elements.setdefault(element, Setting())

    def _add_facts(self) -> None:
        """Fetch the facts that give a relevant node to an element, or from which one follows."""
        dispute = self._dispute
        if not dispute.elements:
            return
        relevant = set().union(*set(self._relevant.values()))
        names = {name for p in dispute.elements for name in ([p] if isinstance(p, str) else p)}
        for tag, table in (*self._seeds.written.items(), ("implied", self._seeds.implied)):
            above = cache(partial(self._derived_roles, tag))
            predicates = [
                own
                for own in table.predicates
                if any(not relevant.isdisjoint(self._nodes(each)) for each in (own, *above(own)))
            ]
            links = premises.links_in(table)
            of_links = links.select({link.subject for link in links}, links.predicates)
            for found, source in on_the_clock(chain(table.select(names, predicates), of_links)):
                if tag != "implied" and self._add_fact(found):
                    if tag != "free":
                        dispute.fixed.add(found)
                    if tag != "new":
                        sources = dispute.asserted.get(found, _NO_SOURCES)
                        dispute.asserted[found] = _with_source(sources, source)
                for role in above(found.predicate):
                    is_a_link = isinstance(role, RoleAttribute)
                    ends = (found.subject, found.object or "") if is_a_link else found.terms[:2]
                    if self._problem.derives(derived := Fact(role, *ends)):
                        self._add_fact(derived)

    def _derived_roles(self, tag: str, predicate: Expression) -> list[Property]:
        """Return the roles of the candidates that follow from a fact in the table `tag`."""
        if not (self._problem.closure and tag != "new" and isinstance(predicate, Property)):
            return []
        roles = self._seeds.old.roles_above(predicate)
        if isinstance(predicate, RoleAttribute):
            roles |= self._seeds.old.roles_above(Pairs(predicate.name))
        return list(roles if tag == "implied" else roles - {predicate})

    def _add_fact(self, candidate: Fact) -> bool:
        dispute = self._dispute
        if candidate in dispute.memberships:
            return True
        if self.sieve and self.sieve.candidates.predicates and self.sieve.holds(candidate):
            return False
        if memberships := self._memberships(candidate):
            dispute.memberships[candidate] = tuple(memberships)
        return bool(memberships)

    def _memberships(self, candidate: Fact) -> list[Membership]:
        """Return the memberships of a fact that are relevant to a conflict."""
        subject, other, relevant = candidate.subject, candidate.object, self._relevant
        nodes = self._nodes(candidate.predicate)
        found: list[Membership] = []
        if nodes[0] in relevant.get(subject, ()):
            found.append((subject, nodes[0]))
        if other is None:
            return found
        if nodes[1] in relevant.get(other, ()):
            found.append((other, nodes[1]))
        if of_pair := relevant.get(pair := pair_of(subject, other)):
            ways = nodes[2:3] * (subject >= other) + nodes[3:] * (other >= subject)
            found += ((pair, node) for node in ways if node in of_pair)
        if pairs := premises.pair_fact(candidate):
            found += self._memberships(pairs)
        return found

    def _nodes_of(self, predicate: Expression) -> list[Node]:
        """Return what a fact gives to its subject, its object, and its pair from either end."""
        start, end = ends_of(predicate)
        parts = [start]
        if isinstance(unsigned(predicate), Property):
            parts += [end or start, predicate, turned(predicate)]
        return list(map(self._vocabulary.node, parts))


@lru_cache(maxsize=1 << 10)
def _with_source(sources: frozenset[str], source: str | None) -> frozenset[str]:
    """Most facts have the same sources, and so share one set."""
    return sources | {source} if source else sources
