"""The OWL reasoner as a constraint."""

from collections.abc import Collection, Iterable, Iterator, Set

from dllite_asp import progress
from dllite_asp.clock import on_the_clock
from dllite_asp.evolution.constrained import oracle_for
from dllite_asp.full_owl.classifying import OwlClassifier
from dllite_asp.full_owl.judge import Clash, Judge
from dllite_asp.full_owl.ontology import Ontology, goes_beyond
from dllite_asp.full_owl.reasoner import installed
from dllite_asp.full_owl.redundancy import irredundant
from dllite_asp.model.assertions import Assertion, CarriedAxiom, Fact
from dllite_asp.model.expressions import IDENTITY
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.diagnosis import a_conflict_in
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.reasoning.check import check
from dllite_asp.search.constraints import Constraint, Scope, Weakest
from dllite_asp.search.oracle import Oracle
from dllite_asp.search.task import Task


def oracle_in_full_owl(task: Task) -> Oracle:
    """The reasoner stays out where it has nothing to add."""
    return oracle_for(task, [FullOwl] * goes_beyond(task.problem.everything))


class FullOwl(Constraint):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        assert isinstance(problem.classifier, OwlClassifier)
        self._classifier = problem.classifier
        # What follows from an axiom about everything can tie any name into a conflict.
        whole = problem.closure and IDENTITY in problem.old.used_symbols
        self._ontology = ontology = Ontology(
            problem.everything | KnowledgeBase.of(problem.inferred),
            installed(problem.reasoner),
            self._classifier.symbols,
            whole=whole,
        )
        ontology.beyond |= self._axioms(problem.inferred)
        self._judge = judge = Judge(
            ontology,
            problem.omissions,
            coherence=problem.coherence,
            reasoner=self._classifier.reasoner,
        )
        self.caveats = judge.caveats
        self.involved = frozenset(ontology.assertions)
        self._fixed_axioms = self._axioms(problem.fixed_among(self.involved))
        self._clashes: dict[Conflict, Clash] = {}
        for breach in judge.breaches(self._fixed_axioms):
            judge.doubt_for(breach, "What is protected or new")
        if problem.relative:
            judge.excused = set(judge.all_unsatisfiable(self._fixed_axioms))

    def conflicts_among(self, holding: Set[Assertion], weakest: Weakest) -> Iterator[Conflict]:
        progress.tell("asking the reasoner")
        ontology, conflict = self._ontology, None

        def weakest_axiom(axioms: Collection[int]) -> int:
            return ontology.numbers[weakest(self._assertions(axioms))]

        ontology.extend(holding)
        for clash in self._judge.clashes(self._axioms(holding), self._fixed_axioms, weakest_axiom):
            conflict = Conflict(self._assertions(clash.axioms), self._judge.emptied_by(clash))
            self._clashes[conflict] = clash
            yield conflict
        if conflict is None and self.problem.coherence and self.problem.inferred & holding:
            # The reasoner is not asked about empty roles, and the dispute lacks what it inferred.
            tbox = KnowledgeBase.of(a for a in holding if not isinstance(a, Fact | CarriedAxiom))
            if not check(tbox).coherent:
                yield a_conflict_in(tbox)

    def needed(self, rest: KnowledgeBase, rescued: KnowledgeBase) -> KnowledgeBase:
        return irredundant(self._classifier, rest, rescued)

    def explained(self, learnt: Conflict) -> Conflict:
        return self._judge.conflict(self._clashes[learnt]) if learnt in self._clashes else learnt

    def scopes(self) -> list[Scope]:
        largest: list[frozenset[int]] = []
        for module in sorted(set(self._modules()), key=lambda each: (-len(each), sorted(each))):
            if not any(module <= other for other in on_the_clock(largest)):
                largest.append(module)
        return [frozenset(self._assertions(module)) for module in largest]

    def _modules(self) -> Iterator[frozenset[int]]:
        """The module of a symbol holds the modules of all symbols in it."""
        ontology = self._ontology
        everything, covered = ontology.axioms, set[str]()
        starts = [s for s in ontology.signature(everything) if self._judge.is_asked_about(s)]
        for symbols in on_the_clock([[], *([each] for each in sorted(starts))]):
            if not (symbols and covered.issuperset(symbols)):
                module = frozenset(ontology.modules.of(symbols, everything))
                covered |= ontology.signature(module)
                yield from [module] * (not ontology.beyond.isdisjoint(module))
        # Only a role that is not simple can be at fault without a class.
        if any(self._judge.breaches(everything)):
            yield ontology.simple_roles.axioms

    def _axioms(self, assertions: Iterable[Assertion]) -> frozenset[int]:
        numbers = self._ontology.numbers
        return frozenset(sorted(numbers[each] for each in assertions if each in numbers))

    def _assertions(self, axioms: Iterable[int]) -> list[Assertion]:
        return [self._ontology.assertions[axiom] for axiom in sorted(axioms)]
