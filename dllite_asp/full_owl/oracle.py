"""The OWL reasoner as an oracle of conflicts."""

from collections.abc import Collection, Iterable, Iterator, Set

from dllite_asp import progress
from dllite_asp.clock import on_the_clock
from dllite_asp.full_owl.judge import Clash, Judge
from dllite_asp.full_owl.ontology import Ontology, goes_beyond
from dllite_asp.full_owl.reasoner import installed
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.search.lazy_oracle import LazyOracle, Scope
from dllite_asp.search.oracle import DlLite, Oracle
from dllite_asp.search.task import Task


def oracle_in_full_owl(task: Task) -> Oracle:
    """The reasoner stays out where it has nothing to add."""
    return OwlOracle(task) if goes_beyond(task.problem.everything) else DlLite(task)


class OwlOracle(LazyOracle):
    def __init__(self, task: Task) -> None:
        problem = task.problem
        self._ontology = Ontology(problem.everything, installed(problem.reasoner))
        self._judge = judge = Judge(self._ontology, problem.omissions, coherence=problem.coherence)
        self.caveats = judge.caveats
        super().__init__(task)
        self._fixed_axioms = self._axioms(self.fixed)
        self._clashes: dict[Conflict, Clash] = {}
        for breach in judge.breaches(self._fixed_axioms):
            judge.doubt_for(breach, "What is protected or new")
        if problem.relative:
            judge.excused = set(judge.all_unsatisfiable(self._fixed_axioms))

    def involved(self) -> Iterable[Assertion]:
        return self._ontology.assertions

    def conflicts_among(self, holding: Set[Assertion]) -> Iterator[Conflict]:
        progress.tell("asking the reasoner")
        for clash in self._judge.clashes(self._axioms(holding), self._fixed_axioms, self._weakest):
            conflict = Conflict(self._assertions(clash.axioms), self._judge.emptied_by(clash))
            self._clashes[conflict] = clash
            yield conflict

    def explained(self, learnt: Conflict) -> Conflict:
        return self._judge.conflict(self._clashes[learnt])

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

    def _weakest(self, axioms: Collection[int]) -> int:
        return max(axioms, key=lambda axiom: self.numbers[self._ontology.assertions[axiom]])

    def _axioms(self, assertions: Iterable[Assertion]) -> frozenset[int]:
        return frozenset(sorted(map(self._ontology.numbers.__getitem__, assertions)))

    def _assertions(self, axioms: Iterable[int]) -> list[Assertion]:
        return [self._ontology.assertions[axiom] for axiom in sorted(axioms)]
