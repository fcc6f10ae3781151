"""Asks the reasoner whether some axioms of an ontology are coherent, and if not, why.

A justification is found by QuickXplain, within ever smaller modules. rustdl's own search cannot
take the protected part for granted, and may not end where all classes are empty.
"""

from collections.abc import Callable, Collection, Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from time import monotonic

from dllite_asp import clock
from dllite_asp.errors import Unproven, caution
from dllite_asp.full_owl.blind_spots import blind_spots_in
from dllite_asp.full_owl.fillers import helpers_in
from dllite_asp.full_owl.ontology import Ontology
from dllite_asp.full_owl.reasoner import NoAnswer, Reasoner
from dllite_asp.full_owl.symbols import NAMESPACE, PROBE, with_a_probe
from dllite_asp.model.expressions import Concept, Role
from dllite_asp.model.notation import FULL_NAMES
from dllite_asp.pinpointing.chains import as_a_chain
from dllite_asp.pinpointing.conflicts import NOT_SIMPLE, Conflict
from dllite_asp.pinpointing.quickxplain import quickxplain

Axioms = frozenset[int]
NO_MODEL = ""
"""This stands in place of an empty class where there is no model at all."""

_SECONDS_FOR_ALL = 15.0
"""One question about all classes may take so long, if the user has set no limit."""
_SECONDS_AT_FIRST = 2.0
"""An empty class tends to show soon, where a model may take for ever."""
_SECONDS_FOR_A_MODEL = 4.0
"""A tableau that does not end keeps growing, so it gets no longer under any limit."""
_SECONDS_FOR_A_GLANCE = 1.0
"""Beside a blind spot a model proves nothing, so the tableau only looks for a quick conflict."""
_NAMES_AT_ONCE = 200
_MOST_UNANSWERED = 3
_INCOMPLETE = "The reasoner was incomplete: it could not decide every class in time."


@dataclass(frozen=True)
class Clash:
    """Axioms that leave a class without instances, or a role not simple."""

    axioms: Axioms
    name: str


def cannot_take(left_out: Sequence[str]) -> Iterator[str]:
    """Yield one caveat, if anything is left out."""
    more = f", and {len(left_out) - 1:,} more" * (len(left_out) > 1)
    return (f"The reasoner cannot take {first[:200]}{more}." for first in left_out[:1])


class Judge:
    def __init__(
        self,
        ontology: Ontology,
        caveats: Sequence[str] = (),
        *,
        coherence: bool,
        reasoner: Reasoner | None = None,
    ) -> None:
        """The `caveats` have been issued already."""
        self.ontology = ontology
        self._coherence = coherence
        self._reasoner = reasoner or Reasoner(ontology.engine, ontology.symbols)
        self._unanswered = 0
        self._tableau_doubt = ""
        """Once the tableau has failed, nothing can be proven, and it is not asked again."""
        self.excused: set[str] = set()
        """The excused classes may be empty."""
        self.caveats = list(caveats)
        """The caveats say why something that was found coherent may not be."""
        for each in cannot_take(ontology.left_out):
            self.doubt(each)

    def doubt(self, caveat: str) -> None:
        if caveat not in self.caveats:
            self.caveats.append(caveat)
            caution(Unproven(caveat))

    def doubt_for(self, breach: Clash, subject: str) -> None:
        role = FULL_NAMES.term(self.ontology.symbols.names[breach.name])
        self.doubt(
            f"{subject} is not in OWL 2 DL: {role} is transitive, or above a chain or a transitive "
            "property, and stands where only a simple one may."
        )

    def unsatisfiable(self, kept: Set[int]) -> list[str]:
        """Return some empty classes, or just `NO_MODEL`. If there is none, note any doubt."""
        if self.ontology.beyond.isdisjoint(kept):
            return []
        ontology, instances = self.ontology, self.ontology.mere_instances
        symbols = self._asked_about(kept)
        symbols -= {name for name, concept in instances.items() if concept in symbols}
        module = ontology.modules.of(symbols, kept)
        if ontology.beyond.isdisjoint(module):
            return []
        return self._saturated(module) or self._judged(module, symbols, all_of_them=False)

    def all_unsatisfiable(self, kept: Set[int]) -> list[str]:
        symbols = self._asked_about(kept)
        return self._judged(self.ontology.modules.of(symbols, kept), symbols, all_of_them=True)

    def is_asked_about(self, symbol: str) -> bool:
        is_a_class = symbol[1] == "C" and symbol not in self.excused
        return symbol[1] == "I" or (self._coherence and is_a_class)

    def _asked_about(self, axioms: Collection[int]) -> set[str]:
        return set(filter(self.is_asked_about, self.ontology.signature(axioms)))

    def _names_among(self, inconsistent: bool, iris: list[str]) -> list[str]:
        symbols = {f":{iri.removeprefix(NAMESPACE)}".partition("_")[0] for iri in iris}
        own = symbols & self.ontology.symbols.names.keys()
        return [NO_MODEL] if inconsistent else sorted(filter(self.is_asked_about, own))

    def _saturated(self, module: Collection[int]) -> list[str]:
        if not self.ontology.engine.saturates:
            return []
        with suppress(NoAnswer):
            text = self.ontology.text(module)
            inconsistent, iris, _ = self._reasoner.classify(text, _seconds() / 3, quickly=True)
            return self._names_among(inconsistent, iris)
        return []

    def _judged(self, module: list[int], symbols: set[str], *, all_of_them: bool) -> list[str]:
        classes = {symbol for symbol in symbols if symbol[1] == "C"}
        simpler = self._coherence and not self.excused
        empty, doubts = self._classified(module, classes, _SECONDS_AT_FIRST, simpler=simpler)
        is_cut_short = bool(doubts)
        if not empty:
            empty, doubts = self._confirmed(module, classes, doubts, simpler=simpler)
        if is_cut_short and doubts and not empty:
            empty, later = self._classified(module, classes, _seconds(), simpler=simpler)
            doubts = later if self.ontology.engine.is_complete else doubts
        if NO_MODEL in empty or (empty and not all_of_them):
            return empty
        if empty:
            # The simpler text does not show the derived unsatisfiable classes.
            if simpler or doubts:
                more, doubts = self._classified(module, classes, _seconds())
                empty += more
            more, doubts = self._confirmed(module, classes.difference(empty), doubts)
            empty = sorted({*empty, *more})
        for each in [*doubts, *self._blind_spots(module)]:
            self.doubt(each)
        return [NO_MODEL] if NO_MODEL in empty else empty

    def _classified(
        self, module: Collection[int], classes: Set[str], seconds: float, *, simpler: bool = False
    ) -> tuple[list[str], list[str]]:
        """Return the empty classes, and the reasons why there may be more."""
        text = (self.ontology.simpler_text if simpler else self.ontology.text)(module)
        try:
            if not classes:
                return [NO_MODEL] * (not self._reasoner.is_satisfiable(text, "", seconds)), []
            inconsistent, iris, complete = self._reasoner.classify(text, seconds)
        except NoAnswer as failure:
            return [], [f"The reasoner {failure}."]
        doubts = [] if complete or inconsistent else [_INCOMPLETE]
        return self._names_among(inconsistent, iris), doubts

    def _confirmed(
        self, module: list[int], classes: set[str], doubts: list[str], *, simpler: bool = False
    ) -> tuple[list[str], list[str]]:
        """Return the empty classes that a classification has missed, and the doubts that remain.

        rustdl's classification misses some even in EL, and calls itself complete. Its tableau
        does not, so only that can show that there are none.
        """
        if self.ontology.engine.is_complete:
            return [], doubts
        if self._tableau_doubt:
            return [], [self._tableau_doubt]
        text = (self.ontology.simpler_text if simpler else self.ontology.text)(module)
        asked = sorted(classes.union(helpers_in(text)))
        empty: list[str] = []
        blind_spots = blind_spots_in(self.ontology.trees(module))
        seconds = _SECONDS_FOR_A_GLANCE if blind_spots else _SECONDS_FOR_A_MODEL
        try:
            if not self._have_instances(text, [], seconds):
                return [NO_MODEL], []
            pending = [asked[n : n + _NAMES_AT_ONCE] for n in range(0, len(asked), _NAMES_AT_ONCE)]
            for some in pending:
                if not self._have_instances(text, some, seconds):
                    half = len(some) // 2
                    pending += [some[:half], some[half:]] if half else []
                    empty += [] if half else [NAMESPACE + some[0][1:]]
        except NoAnswer as failure:
            self._tableau_doubt = f"The reasoner {failure}."
        return self._names_among(False, empty), list(filter(None, [self._tableau_doubt]))

    def _have_instances(self, text: str, classes: Sequence[str], seconds: float) -> bool:
        """Whether one model has an instance of each of the classes."""
        # The question about the probe does not look at all facts.
        if not (classes or self._reasoner.is_satisfiable(text, "", seconds)):
            return False
        return self._reasoner.is_satisfiable(with_a_probe(text, classes), PROBE, seconds)

    def _blind_spots(self, module: list[int]) -> list[str]:
        """Return why the reasoner may miss a conflict however much time it has."""
        if self.ontology.engine.is_complete:
            return []
        try:
            dropped = self._reasoner.dropped(self.ontology.text(module), _seconds())
        except NoAnswer as failure:
            return [f"The reasoner {failure}."]
        doubts = [f"The reasoner left out axioms ({kind})." for kind in sorted(dropped)]
        if spots := ", ".join(blind_spots_in(self.ontology.trees(module))):
            doubts.append(f"rustdl can miss conflicts with {spots}. --reasoner hermit does not.")
        return doubts

    def clashes(
        self, kept: Set[int], fixed: Set[int], weakest: Callable[[Collection[int]], int]
    ) -> Iterator[Clash]:
        """Yield clashes, and after each set aside its `weakest` axiom that is not `fixed`.

        If all axioms of a clash are fixed, it is the last.
        """
        left = set(kept)
        for clash in self._clashes_among(left, fixed):
            yield clash
            if not (free := clash.axioms - fixed):
                return
            left.remove(weakest(free))

    def _clashes_among(self, left: Set[int], fixed: Set[int]) -> Iterator[Clash]:
        """Yield clashes. The caller takes an axiom of each out of `left`."""
        while breach := next((b for b in self.breaches(left) if not b.axioms <= fixed), None):
            yield breach
        given_up = self._unanswered + _MOST_UNANSWERED
        for number, name in enumerate(self._roots_first(self.unsatisfiable(left), left)):
            is_known = number == 0
            while clash := self._justified(name, left, fixed, is_known=is_known):
                is_known = False
                yield clash
            if self._unanswered >= given_up:
                # Where models are hard to build, the next round is quicker to tell what is left.
                return

    def _roots_first(self, empty: Sequence[str], kept: Set[int]) -> list[str]:
        """Sort some empty classes so that roots come first: a derived one has the larger module."""
        some, modules = (empty[:: 1 + len(empty) // _NAMES_AT_ONCE], self.ontology.modules)
        return sorted(some, key=lambda each: len(modules.of(self._seeds(each, kept), kept)))

    def a_clash(self, empty: Sequence[str], kept: Axioms) -> Clash:
        return Clash(kept, self._roots_first(empty, kept)[0])

    def breaches(self, kept: Set[int]) -> Iterator[Clash]:
        return (Clash(axioms, role) for role, axioms in self.ontology.simple_roles.breaches(kept))

    def _seeds(self, name: str, axioms: Collection[int]) -> list[str]:
        return [name] if name else [s for s in self.ontology.signature(axioms) if s[1] == "I"]

    def _justified(
        self, name: str, kept: Set[int], given: Set[int], *, is_known: bool
    ) -> Clash | None:
        """Return a justification of an empty class, minimal beside the `given` axioms."""
        seeds = self._seeds(name, kept)
        whole = self.ontology.modules.of(seeds, kept)
        modules = self.ontology.modules.within(whole)
        if not (is_unsatisfiable := self._test_for(name, frozenset(whole), thorough=is_known)):
            # Only the classification has shown it, so that nothing smaller can be vouched for.
            return Clash(frozenset(whole), name) if is_known else None

        def suffice(axioms: Sequence[int]) -> bool:
            return is_unsatisfiable(frozenset(modules.of(seeds, granted.union(axioms))))

        granted, doubtful = set(given).intersection(whole), [a for a in whole if a not in given]
        needed = quickxplain(doubtful, suffice)
        needed = needed if suffice(needed) else doubtful
        return Clash(frozenset(modules.of(seeds, granted.union(needed))), name)

    def _test_for(
        self, name: str, whole: Axioms, *, thorough: bool
    ) -> Callable[[Axioms], bool] | None:
        """Return the quickest test that shows `whole` to be at fault. It gives up on slow cases."""
        seconds = _SECONDS_AT_FIRST if thorough else 0.0

        @cache
        def by_saturation(module: Axioms) -> bool:
            return not {name, NO_MODEL}.isdisjoint(self._saturated(module))

        @cache
        def by_tableau(module: Axioms) -> bool:
            classes = [name] if name else []
            with suppress(NoAnswer):
                return not self._have_instances(
                    self.ontology.text(module, classes), classes, seconds
                )
            self._unanswered += 1
            return False

        @cache
        def by_classification(module: Axioms) -> bool:
            found, _ = self._classified(module, {name}, seconds)
            return not {name, NO_MODEL}.isdisjoint(found)

        for test in [by_saturation, by_tableau, *[by_classification] * thorough]:
            start = monotonic()
            if test(whole):
                seconds = 3 * (monotonic() - start)
                return test
        return None

    def conflict(self, clash: Clash) -> Conflict:
        """Return a clash as a conflict that is minimal in all its axioms, the fixed ones too."""
        names = self.ontology.symbols.names
        if clash.name[1:2] == "O":
            role = Role(names[clash.name])
            return Conflict(self._chain(clash.axioms, role), reason=(NOT_SIMPLE, role))
        clash = self._justified(clash.name, clash.axioms, frozenset(), is_known=True) or clash
        # A part of it may leave another class empty.
        while smaller := next(self._within(clash), None):
            clash = smaller
        empty = self.emptied_by(clash)
        return Conflict(self._chain(clash.axioms, empty), empty)

    def emptied_by(self, clash: Clash) -> Concept | None:
        is_a_class = clash.name.startswith(":C")
        return Concept(self.ontology.symbols.names[clash.name]) if is_a_class else None

    def _within(self, clash: Clash) -> Iterator[Clash]:
        for axiom in sorted(clash.axioms):
            rest = clash.axioms - {axiom}
            empty, _ = self._classified(rest, {clash.name}, _SECONDS_AT_FIRST)
            yield from (Clash(rest, name) for name in empty[:1])

    def _chain(self, axioms: Set[int], start: Concept | Role | None) -> Conflict:
        return Conflict(as_a_chain(map(self.ontology.assertions.__getitem__, axioms), start))


def _seconds() -> float:
    return clock.time_left() or _SECONDS_FOR_ALL
