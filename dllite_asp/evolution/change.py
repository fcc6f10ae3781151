"""What every operator returns."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from functools import cached_property, partial, wraps
from itertools import chain
from typing import ParamSpec

from dllite_asp.certificates.format import NAME, VERSION, Certificate, Proof, spelt
from dllite_asp.errors import Caveat, InputError
from dllite_asp.evolution.losses import Losses, losses
from dllite_asp.formats.carried import carried_axioms
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.document import Carried
from dllite_asp.model.expressions import Property
from dllite_asp.model.frames import Frame, columns_about, frame
from dllite_asp.model.knowledge_base import KnowledgeBase, Result
from dllite_asp.model.shown import names_in, shown
from dllite_asp.pinpointing.blame import Blames
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.merging import NoMerging

_Arguments = ParamSpec("_Arguments")


class Necessity(Enum):
    """What the other outcomes do with a removed assertion."""

    FORCED = auto()
    """No outcome keeps it."""
    DEARER = auto()
    """No cheapest outcome keeps it."""
    CHOICE = auto()
    """Another outcome keeps it."""
    TOSS_UP = auto()
    """Another cheapest outcome keeps it."""


Judge = Callable[[Mapping[Assertion, Conflict], bool], Iterable[tuple[Assertion, Necessity]]]


@dataclass(frozen=True, eq=False)
class Delta:
    """The parts of a change as knowledge bases, which may hold millions of facts.

    The functions are called when a part is first needed.
    """

    before: KnowledgeBase
    new: KnowledgeBase
    find_dropped: Callable[[], KnowledgeBase]
    find_removed: Callable[[], KnowledgeBase]
    find_rescued: Callable[["Delta"], KnowledgeBase]
    explain: Callable[[Assertion], Conflict]
    price: Callable[[], Mapping[int, float]] | None = None
    """`price` is None if the cost is the number dropped, and takes work to find out."""
    rest: KnowledgeBase | None = None
    """`rest` is what is left of `before`, if the operator knows that already."""
    ruled: bool = False
    """Whether a user's rules had a say, so that an optimum is one by those rules."""
    has_others: Callable[[], bool] = bool
    """`has_others` tells whether the change was one choice among several outcomes."""
    full_owl: bool = False
    preferred: str | None = None
    again: Callable[[], "Change"] | None = None
    """`again` makes the same change and, unlike the other functions, can be pickled."""
    stands_in: bool = False
    """The default outcome stands in if there was no time for what was asked."""
    judge: Judge | None = None
    """`judge` takes removed assertions with their reasons, and whether the change is optimal."""
    blame: Callable[["Change"], Blames] | None = None
    """`blame` finds the protected axioms that keep the removed facts out."""
    problem: Problem | None = None
    """A change that was chosen among outcomes has the problem that it solves."""

    def __reduce__(self) -> tuple[object, ...]:
        """The parts are worked out. Reasons are too many for that, and are found when asked for."""
        assert self.again
        reasons = _Reasons(self.again)
        settled = {
            "find_dropped": _Given(self.dropped),
            "find_removed": _Given(self.removed),
            "find_rescued": _Given(self.rescued),
            **{n: getattr(self, n) and partial(reasons, n) for n in ("explain", "judge", "blame")},
            "price": self.price and _Given(self.price()),
            "has_others": bool,
        }
        own = {each.name: getattr(self, each.name) for each in fields(self)}
        return Delta, tuple((own | settled).values())

    @cached_property
    def dropped(self) -> KnowledgeBase:
        return self.find_dropped()

    @cached_property
    def removed(self) -> KnowledgeBase:
        return self.find_removed()

    @cached_property
    def rescued(self) -> KnowledgeBase:
        return self.find_rescued(self)

    @cached_property
    def added(self) -> KnowledgeBase:
        old, facts = self.before, self.new.facts
        near = old.facts.around(facts.subjects())
        axioms = self.new.axioms - old.axioms
        if self.full_owl and (carried := carried_axioms(self.new).keys()):
            axioms = axioms.union(filter(None, carried - carried_axioms(old).keys()))
        return KnowledgeBase(axioms, facts - near)


@dataclass(frozen=True)
class _Given:
    value: object

    def __call__(self, *_: object) -> object:
        return self.value


@dataclass
class _Reasons:
    again: Callable[[], "Change"]
    delta: Delta | None = None

    def __call__(self, function: str, *arguments: object) -> object:
        if self.delta is None:
            with warnings.catch_warnings(action="ignore", category=Caveat):
                self.delta = delta_of(self.again())
        return getattr(self.delta, function)(*arguments)


@dataclass(frozen=True, eq=False, repr=False)
class Change(Result):
    """A step from one knowledge base to the next. Its parts are computed when first asked for.

    All lists of assertions are sorted tuples. Two changes are equal if they lead from the same
    knowledge base to the same, by dropping the same.
    """

    _delta: Delta
    optimal: bool = False
    """Whether it is proven that no outcome costs less."""
    timed_out: bool = False
    """Whether this is only the best found before time ran out."""
    lower_bound: float | None = None
    """After a search for the optimum, the optimum is proven to cost at least this."""
    triggered: tuple[Property, ...] = ()
    """The triggered roles of `model-approx`."""
    helpers: tuple[Property, ...] = ()
    """The roles that forgetting had to bring in."""
    discarded: tuple[Carried, ...] = ()
    """The carried axioms that forgetting had to remove."""
    caveats: tuple[str, ...] = ()
    """In full OWL, these say why the result is not proven coherent, and so not `optimal`."""
    certificate: str | None = None
    """With `certify`, this is the JSON that `verify` checks."""
    fewest_edits: bool = False
    """Whether it is proven that no cheapest outcome removes and rescues fewer assertions."""
    _proof: Proof = field(default_factory=Proof)

    @property
    def before(self) -> KnowledgeBase:
        """The old knowledge base, with any protected files."""
        return self._delta.before

    @cached_property
    def kb(self) -> KnowledgeBase:
        """The result: what is new, what was asserted and stays, and what is rescued."""
        delta = self._delta
        rest = delta.before - delta.removed if delta.rest is None else delta.rest
        return replace(rest | delta.new | delta.rescued, consistent=True)

    @cached_property
    def dropped(self) -> tuple[Assertion, ...]:
        """The candidates that are given up, asserted or not."""
        return tuple(iter(self._delta.dropped))

    @cached_property
    def removed(self) -> tuple[Assertion, ...]:
        """The asserted candidates that are given up."""
        return tuple(iter(self._delta.removed))

    @cached_property
    def rescued(self) -> tuple[Assertion, ...]:
        """The former consequences that have to be asserted now in order to stay."""
        return tuple(iter(self._delta.rescued))

    @cached_property
    def added(self) -> tuple[Assertion, ...]:
        """The new knowledge that was not asserted before."""
        return tuple(iter(self._delta.added))

    @cached_property
    def cost_by_level(self) -> Mapping[int, float]:
        """The weight of what is dropped on each level of priority, highest first."""
        return self._delta.price() if self._delta.price else {0: len(self._delta.dropped)}

    @property
    def cost(self) -> float:
        """The weight of what is dropped: by default its number. It is an `int` if it is whole."""
        total = round(sum(self.cost_by_level.values()), 6)
        return int(total) if total == int(total) else total

    @property
    def lost(self) -> int:
        """The number of inclusions between two concept names that followed, and no longer do."""
        return self._losses.subsumptions

    @cached_property
    def _losses(self) -> Losses:
        return losses(self._delta.problem, self.before, self._delta.removed, self.kb)

    @cached_property
    def merged(self) -> int:
        """The number of pairs of classes of one protected file that the result makes equivalent."""
        problem = self._delta.problem
        return NoMerging(problem).merged_pairs(self.kb.axioms) if problem else 0

    def why(self, assertion: Assertion) -> Conflict:
        """Return what forced a dropped `assertion` out: a minimal conflict, or a `reason`."""
        if assertion not in self._delta.removed and assertion not in self._delta.dropped:
            raise InputError(f"{assertion} was not dropped", remedy="Pick one from `dropped`.")
        conflict = self._delta.explain(assertion)
        return shown(conflict, names_in(conflict), self.before, self._delta.new)

    def to_pandas(self) -> Frame:
        """Return a row for each assertion that is removed, dropped, rescued or added."""
        removed = set(self.removed)
        derived = [each for each in self.dropped if each not in removed]
        parts = {"removed": self.removed, "dropped": tuple(derived)}
        parts |= {"rescued": self.rescued, "added": self.added}
        changes = [name for name, part in parts.items() for _ in part]
        return frame({"change": changes, **columns_about(chain(*parts.values()))})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Change):
            return NotImplemented
        parts = "dropped", "before", "kb"
        return self is other or all(getattr(self, each) == getattr(other, each) for each in parts)

    def __hash__(self) -> int:
        return hash(self.dropped)

    def __getstate__(self) -> dict[str, object]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __repr__(self) -> str:
        delta = self._delta
        return f"<Change: {len(delta.removed):,} removed, {len(delta.rescued):,} rescued>"


def delta_of(change: Change) -> Delta:
    return change._delta


def losses_of(change: Change) -> Losses:
    return change._losses


def with_a_certificate(change: Change, basis: str) -> Change:
    dropped, bound = list(map(spelt, change.dropped)), round(change.lower_bound or 0, 6)
    certificate = Certificate(NAME, VERSION, basis, change.cost, bound, dropped, change._proof)
    return replace(change, certificate=certificate.text(), _proof=Proof())


def bounded_like(change: Change, other: Change) -> Change:
    """Return a change that time has cut short, with the lower bound of another search."""
    return replace(change, timed_out=True, lower_bound=other.lower_bound, _proof=other._proof)


def repeatable(operator: Callable[_Arguments, Change]) -> Callable[_Arguments, Change]:
    """Let the changes of an operator be pickled. Its arguments have to allow that too."""

    @wraps(operator)
    def noting(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Change:
        change, again = operator(*arguments, **keywords), partial(noting, *arguments, **keywords)
        return replace(change, _delta=replace(delta_of(change), again=again))

    return noting


def outcomes_frame(outcomes: Sequence[Change]) -> Frame:
    """Return a row for each outcome."""
    return frame(
        {
            "cost": [each.cost for each in outcomes],
            "optimal": [each.optimal for each in outcomes],
            "dropped": [len(each.dropped) for each in outcomes],
            "removed": [len(each.removed) for each in outcomes],
        }
    )
