"""The reasoner as a finder of conflicts among the items of a search."""

from collections.abc import Collection, Iterator, Mapping

from dllite_asp import progress
from dllite_asp.clock import on_the_clock
from dllite_asp.full_owl.judge import Clash, Judge
from dllite_asp.model.assertions import Assertion
from dllite_asp.pinpointing.scene import Items


class ReasonerConflicts:
    """It takes for granted that what is kept has no conflict of DL-Lite. Later items are weaker."""

    def __init__(self, judge: Judge, items: Mapping[Assertion, int]) -> None:
        self.judge = judge
        numbers = judge.ontology.numbers
        self._items = {number: items[each] for each, number in numbers.items() if each in items}
        self.fixed = judge.ontology.axioms.difference(self._items)
        self.clashes: dict[Items, Clash] = {}
        """What is behind each conflict that it has found, also where time ran out soon after."""

    def conflicts_among(
        self, kept: Items, scope: frozenset[int] | None = None
    ) -> Collection[Items]:
        """Within a `scope` of axioms, if one is given."""
        progress.tell("asking the reasoner")
        axioms = self.fixed.union(number for number, item in self._items.items() if item in kept)
        found = []
        for clash in self.judge.clashes(axioms & (scope or axioms), self.fixed, self._weakest):
            found.append(self.items_in(clash.axioms))
            self.clashes[found[-1]] = clash
        return found

    def _weakest(self, axioms: Collection[int]) -> int:
        return max(axioms, key=self._items.__getitem__)

    def items_in(self, axioms: Collection[int]) -> Items:
        return frozenset(self._items[each] for each in axioms if each in self._items)

    def scopes(self) -> list[frozenset[int]]:
        """Sets of axioms, one of which holds any minimal conflict that DL-Lite does not see."""
        scopes: list[frozenset[int]] = []
        for module in sorted(set(self._modules()), key=lambda each: (-len(each), sorted(each))):
            if not any(module <= other for other in on_the_clock(scopes)):
                scopes.append(module)
        return scopes

    def _modules(self) -> Iterator[frozenset[int]]:
        """That of a symbol holds those of all symbols in it."""
        ontology = self.judge.ontology
        everything, covered = ontology.axioms, set[str]()
        starts = [s for s in ontology.signature(everything) if self.judge.is_asked_about(s)]
        for symbols in on_the_clock([[], *([each] for each in sorted(starts))]):
            if not (symbols and covered.issuperset(symbols)):
                module = frozenset(ontology.modules.of(symbols, everything))
                covered |= ontology.signature(module)
                yield from [module] * (not ontology.beyond.isdisjoint(module))
        # Only a role that is not simple can be at fault without a class.
        if any(self.judge.breaches(everything)):
            yield ontology.simple_roles.axioms
