"""Finds the dispute of a problem: clingo judges the profiles, SQL fetches the facts they touch."""

from collections import defaultdict
from functools import cache, reduce
from itertools import chain
from operator import or_

from dllite_asp import progress
from dllite_asp.asp import solver
from dllite_asp.asp.atoms import Atoms, grouped
from dllite_asp.asp.templates import fact, program
from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.model.assertions import Assertion, Axiom, Fact, Functionality, sort_key
from dllite_asp.model.expressions import Expression, Property, is_core, unsigned
from dllite_asp.model.facts import NO_FACTS, FactTable
from dllite_asp.model.terms import is_blank
from dllite_asp.pinpointing.dispute import (
    Dispute,
    Element,
    KeyGroup,
    Membership,
    PossibleMerge,
    Setting,
)
from dllite_asp.pinpointing.merges import PossibleMerges
from dllite_asp.pinpointing.modules import Modules
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.pinpointing.suspects import (
    Suspect,
    all_in_one,
    is_quicker_by_a_join,
    joined,
    judged,
    seed_facts,
)
from dllite_asp.reasoning import premises
from dllite_asp.reasoning.grouping import Profile
from dllite_asp.reasoning.hierarchy import near_a_clash
from dllite_asp.reasoning.profiles import (
    SHARED_KEY,
    constrained_pairs,
    ends_of,
    individual_profiles,
    pair_of,
    turned,
)
from dllite_asp.reasoning.theory import Theory


def find_dispute(problem: Problem) -> Dispute:
    progress.tell("finding conflicts")
    return _Localisation(problem).run()


def whole_tbox(problem: Problem) -> Dispute:
    """For a problem without facts or derived candidates: its axioms, without a look at any."""
    dispute = _empty_dispute(problem)
    dispute.axioms.update(problem.old.axioms, problem.new.axioms)
    if problem.empty:
        dispute.axioms = Modules(dispute.axioms).above(set(problem.empty), lambda _: True)
    dispute.localised = False
    return dispute


def _empty_dispute(problem: Problem) -> Dispute:
    origins = problem.old.document.origins
    asserted: dict[Assertion, set[str]] = {
        axiom: {origin.file for origin in origins.get(axiom, ())} for axiom in problem.old.axioms
    }
    fixed = set[Assertion](problem.fixed_axioms)
    return Dispute(problem.vocabulary, problem.coherence, fixed=fixed, asserted=asserted)


class _Localisation:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._vocabulary = problem.vocabulary
        self._old = Theory(problem.old.axioms, self._vocabulary)
        self._dispute = _empty_dispute(problem)
        self._relevant: dict[Element, frozenset[Node]] = {}
        self._derives_axioms = problem.closure and problem.has_free_axioms
        self._nodes = cache(self._nodes_of)
        self._written = {
            "free": problem.free.facts,
            "protected": problem.protected.facts,
            "new": problem.new.facts,
        }
        if problem.is_local:
            terms = problem.new.facts.individuals()
            if self._old.valued:
                terms.update(term for each in problem.new.facts for term in each.terms)
            for tag in ("free", "protected"):
                self._written[tag] = self._written[tag].around(terms)

    def run(self) -> Dispute:
        problem = self._problem
        old_axioms = problem.old.axioms | self._derived_in_advance()
        everything = Theory(old_axioms | problem.new.axioms, self._vocabulary)
        tables = {tag: premises.with_pairs(table) for tag, table in self._written.items()}
        tables["implied"] = self._implied()
        tables["innate"] = premises.givens(everything, reduce(or_, tables.values()))
        merges = PossibleMerges(tables, everything)
        individuals = merges.widen_individuals(individual_profiles(tables, everything))
        lone = problem.closure and bool(problem.new.axioms)
        pairs = merges.widen_pairs(constrained_pairs(tables, everything, lone=lone))
        suspects = self._judge(individuals + pairs, old_axioms, everything, merges)
        self._add_individuals([s for s in suspects if s.number < len(individuals)])
        self._add_pairs([s for s in suspects if s.number >= len(individuals)])
        self._add_merges(merges.merges())
        self._add_facts(tables["implied"])
        return self._dispute

    def _judge(
        self,
        profiles: list[Profile],
        old: frozenset[Axiom],
        theory: Theory,
        merges: PossibleMerges,
    ) -> list[Suspect]:
        problem = self._problem
        pairwise = not (problem.closure or problem.has_free_axioms or theory.conjunctive)
        joining = pairwise and not merges.members and is_quicker_by_a_join(profiles)
        said = map(self._vocabulary.expression, {node for p in profiles for _, node in p.seeds})
        module = near_a_clash(theory.axioms, self._vocabulary.symbols, said)
        axioms, facts = self._axiom_facts(
            old.intersection(module), problem.fixed_axioms.intersection(module)
        )
        facts += seed_facts([all_in_one(profiles)] if joining else profiles)
        atoms = solver.derive(
            program(
                "pinpointing/dispute",
                facts,
                coherence=problem.coherence,
                closure=problem.closure,
                derived_axioms=self._derives_axioms,
            )
        )
        self._read_axioms(atoms, axioms)
        return list(joined(profiles, self._dispute) if joining else judged(profiles, atoms))

    def _derived_in_advance(self) -> set[Axiom]:
        """What no path in the graph shows. SQL has to look for the facts that break a `funct`."""
        if not self._derives_axioms:
            return set()
        below = (sub for role in self._old.functional for sub in self._old.roles_below(role))
        return self._problem.shortcuts.union(map(Functionality, filter(is_core, below)))

    def _implied(self) -> FactTable:
        """Facts of K from which candidates follow, though they are not written."""
        if not self._problem.closure:
            return NO_FACTS
        old = self._written["free"] | self._written["protected"]
        renamed = premises.renamings(self._old, old)[1]
        return premises.with_pairs(renamed) | premises.loops(self._old, premises.with_pairs(old))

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
        dispute.rivals = grouped(atoms["rivals"])
        dispute.counts_as = grouped(atoms["counts_as"])

    def _add_individuals(self, suspects: list[Suspect]) -> None:
        for suspect in suspects:
            derived = [(self._vocabulary.expression(node), node) for node in suspect.derived]
            for name in on_the_clock(suspect.profile.individuals()):
                self._add_element(name, suspect)
                for concept, node in derived:
                    if self._problem.derives(candidate := Fact(concept, name)):
                        self._dispute.memberships[candidate] = ((name, node),)

    def _add_pairs(self, suspects: list[Suspect]) -> None:
        dispute = self._dispute
        groups: dict[tuple[Functionality, str], list[Membership]] = defaultdict(list)
        for suspect in suspects:
            keys = [
                (self._functionality(node, end), end, node)
                for end, tag in enumerate(SHARED_KEY)
                for node in suspect.profile.nodes(tag)
            ]
            for pair in on_the_clock(suspect.profile.pairs()):
                self._add_element(pair, suspect)
                for axiom, end, node in keys:
                    groups[axiom, pair[end]].append((pair, node))
        for (axiom, start), members in groups.items():
            # With a soft constant among their ends, the pairs merge instead.
            if not any(is_blank(pair[pair[0] == start]) for pair, _ in members):
                dispute.key_groups.append(KeyGroup(axiom, tuple(sorted(members))))
                dispute.axioms.add(axiom)
        dispute.key_groups.sort(key=lambda group: (group.members, sort_key(group.axiom)))

    def _add_element(self, element: Element, suspect: Suspect) -> None:
        self._dispute.elements[element] = suspect.setting
        self._relevant[element] = suspect.relevant

    def _functionality(self, node: Node, end: int) -> Functionality:
        role = self._vocabulary.role(node)
        return Functionality(role.inverted() if end else role)

    def _add_merges(self, merges: list[PossibleMerge]) -> None:
        self._dispute.merges = merges
        for merge in merges:
            self._dispute.axioms.update(merge.axioms)
            for element in merge.pair, *merge.pair:
                self._dispute.elements.setdefault(element, Setting())

    def _add_facts(self, implied: FactTable) -> None:
        """Fetches the facts that give a relevant node to a suspect."""
        dispute = self._dispute
        if not dispute.elements:
            return
        relevant = set().union(*set(self._relevant.values()))
        names = {name for p in dispute.elements for name in ([p] if isinstance(p, str) else p)}
        for tag, table in (*self._written.items(), ("implied", implied)):
            predicates = [p for p in table.predicates if relevant.intersection(self._nodes(p))]
            links = premises.links_in(table)
            of_links = links.select({link.subject for link in links}, links.predicates)
            for found, source in on_the_clock(chain(table.select(names, predicates), of_links)):
                if tag != "implied" and self._add_fact(found):
                    if tag != "free":
                        dispute.fixed.add(found)
                    if tag != "new":
                        dispute.asserted.setdefault(found, set()).update([source] if source else [])
                if self._problem.closure and tag != "new" and found.object is not None:
                    self._add_facts_above(found)

    def _add_facts_above(self, edge: Fact) -> None:
        for each in edge, premises.pair_fact(edge):
            if each and isinstance(each.predicate, Property):
                for role in self._old.roles_above(each.predicate):
                    if self._problem.derives(above := Fact(role, each.subject, each.object)):
                        self._add_fact(above)

    def _add_fact(self, candidate: Fact) -> bool:
        dispute = self._dispute
        if candidate in dispute.memberships:
            return True
        if memberships := self._memberships(candidate):
            dispute.memberships[candidate] = tuple(memberships)
        return bool(memberships)

    def _memberships(self, candidate: Fact) -> list[Membership]:
        """The relevant ones."""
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
        """What a fact gives to its subject, to its object, and to its pair from either end."""
        start, end = ends_of(predicate)
        parts = [start]
        if isinstance(unsigned(predicate), Property):
            parts += [end or start, predicate, turned(predicate)]
        return list(map(self._vocabulary.node, parts))
