"""The only module that grounds and solves with clingo.

All but the smallest searches run in a thread. Grounding cannot be interrupted, and Ctrl-C inside
a clingo callback kills the process; the caller only ever waits, so it can always leave.
clingo is imported only once it is needed, so that `verify` runs without it.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, Self, cast

from dllite_asp import clock
from dllite_asp.asp.atoms import Atoms, parse_atoms
from dllite_asp.asp.ground import GroundProgram, TooLarge
from dllite_asp.asp.pruning import pruned
from dllite_asp.asp.templates import FACTS
from dllite_asp.errors import InputError, TimedOut

if TYPE_CHECKING:
    import clingo

THREAD = "solver"
"""Each thread that may be left running has this name."""
_SECONDS_TO_STOP = 0.1
_LONGEST_FEW_FACTS = 1_500
_MOST_REMEMBERED = 512
_LONGEST_REMEMBERED = 40_000
_MOST_ATOMS_REMEMBERED = 1_000
LARGEST = 2**31 - 1
"""clingo wraps an integer beyond this one."""

# The first model then follows the `#heuristic` statements of the encoding.
FOLLOW_HEURISTIC = ("--heuristic=Domain",)
SUBSET_MAXIMAL = (*FOLLOW_HEURISTIC, "--enum-mode=domRec")
CORE_GUIDED = ("--opt-strategy=usc,oll,7", "--opt-usc-shrink=rgs")
ALL_OPTIMAL = (*CORE_GUIDED, "--opt-mode=optN")
TRUE_SOMEWHERE = ("--enum-mode=brave",)


class TooHeavy(InputError):
    """The weights of atoms that are always true together add up to more than `LARGEST`."""


@dataclass(frozen=True)
class Model:
    _shown: Sequence[clingo.Symbol]
    _wrapped: tuple[tuple[int, int], ...]

    def cost(self, near: Mapping[int, int]) -> tuple[int, ...]:
        """Return the cost on each level, highest first, given one that is less than 2**31 off.

        clingo optimises with 64 bits, but tells the cost of a model with only 32.
        """
        guesses = ((near.get(level, 0), told) for level, told in self._wrapped)
        return tuple(guess + (told - guess + 2**31) % 2**32 - 2**31 for guess, told in guesses)

    @property
    def atoms(self) -> Atoms:
        return parse_atoms(_listed(self._shown))


def _listed(atoms: Sequence[clingo.Symbol]) -> str:
    import clingo

    return str(clingo.Tuple_(atoms))[1:-1]


class _Job:
    """Work on one clingo control, done in a thread that the caller can always leave."""

    def __init__(self, control: clingo.Control, messages: list[str]) -> None:
        self._control = control
        self.messages = messages
        self._cancelled = False
        self._error: Exception | None = None

    def start(self, work: Callable[[], object]) -> None:
        def run() -> None:
            try:
                work()
            except Exception as error:
                self._error = error

        self._thread = threading.Thread(target=run, name=THREAD)
        self._thread.start()

    def wait(self, while_waiting: Callable[[], None] | None = None) -> bool:
        """Whether the work came to its end before the deadline. Otherwise it is cancelled."""
        try:
            ended = clock.wait_for(self._thread, while_waiting)
        finally:
            self.cancel()
        if self._error and "weight too large" in str(self._error):
            raise TooHeavy(
                f"the weights on one atom add up to more than the solver's limit, {LARGEST:,}",
                remedy="Use levels, or priorities in rules, in place of very large weights.",
            )
        if self._error:
            raise RuntimeError("\n".join(self.messages) or self._error) from self._error
        return ended

    def to_its_end(self) -> Self:
        if not self.wait():
            raise TimedOut
        return self

    def cancel(self) -> None:
        """Stop solving. A grounding runs on in the background, and its result is ignored."""
        if self._thread.is_alive():
            self._cancelled = True
            self._control.interrupt()
            self._thread.join(_SECONDS_TO_STOP)


class Search(_Job):
    """A running clingo call for at most `limit` models; 0 means all.

    `keep` is "all", "last" or "none". With `--opt-mode=optN`, only proven optima are models.
    """

    def __init__(
        self,
        program: str | Session,
        options: Sequence[str] = (),
        *,
        limit: int = 0,
        keep: str = "all",
        assumed: Mapping[str, bool] | None = None,
    ) -> None:
        """`program` is a text, or a session that has grounded it and has its own options."""
        self.models: list[Model] = []
        self.found = 0
        self.exhausted = False
        self.lower_bound: tuple[int, ...] = ()
        self._keep = keep
        self._only_optima = "--opt-mode=optN" in options
        session = program if isinstance(program, Session) else Session(options)
        session.configure({"solve.models": str(limit)})
        super().__init__(session.control, session.messages)
        literals = [(_symbol(atom), value) for atom, value in (assumed or {}).items()]

        def run() -> None:
            if isinstance(program, str):
                self._control.add("base", [], program)
                self._control.ground([("base", [])])
            if not self._cancelled:
                result = self._control.solve(literals, self._on_model, self._on_bound)
                self.exhausted = result.exhausted

        self.start(run)
        if session is program:
            session.latest = self

    def _on_model(self, model: clingo.Model) -> bool:
        if self._only_optima and not model.optimality_proven and model.cost:
            return not self._cancelled
        if self._keep != "none":
            found = Model(
                model.symbols(shown=True), tuple(zip(model.priority, model.cost, strict=True))
            )
            if self._keep == "last":
                self.models = [found]
            else:
                self.models.append(found)
        self.found += 1
        return not self._cancelled

    def _on_bound(self, lower: Sequence[int]) -> None:
        self.lower_bound = tuple(lower)


class Session:
    """A program that is grounded once, or grows, and is solved many times.

    After a grounding that time has cut short, it must not be used again.
    """

    def __init__(self, options: Sequence[str], functions: object = None) -> None:
        """A term such as `@f(X)` calls the method of that name in `functions`."""
        import clingo

        self._functions = functions
        messages = self.messages = list[str]()
        self.control = clingo.Control(list(options), logger=lambda _, text: messages.append(text))
        self._steps = 0
        self.latest: _Job | None = None

    def extend(self, program: str, *parts: str) -> None:
        """Ground more text, and `parts`: calls such as `step(3)` of a `#program` that it has."""
        name = f"more{self._steps}" if self._steps else "base"
        self._steps += 1
        self._run(lambda: self.control.add(name, [], program))
        self.ground(name, *parts)

    def ground(self, *parts: str) -> None:
        calls = [(call.name, call.arguments) for call in map(_symbol, parts)]
        self._run(lambda: self.control.ground(calls, self._functions))

    def is_derived(self, atom: str) -> bool:
        return self.control.symbolic_atoms[_symbol(atom)] is not None

    def assign(self, externals: Mapping[str, bool]) -> None:
        self._come_to_rest()
        for atom, value in externals.items():
            self.control.assign_external(_symbol(atom), value)

    def configure(self, settings: Mapping[str, str]) -> None:
        self._come_to_rest()
        for key, value in settings.items():
            group, _, name = key.partition(".")
            setattr(getattr(self.control.configuration, group), name, value)

    def solve(self, assumed: Mapping[str, bool] | None = None) -> Atoms | None:
        """Return a model with the `assumed` atoms, an optimal one if the program optimises."""
        clock.check_time()
        models = Search(self, limit=-1, keep="last", assumed=assumed).to_its_end().models
        return models[0].atoms if models else None

    def _come_to_rest(self) -> None:
        """A search that was cancelled may take a moment to stop."""
        if self.latest:
            self.latest.to_its_end()
            self.latest = None

    def _run(self, work: Callable[[], object]) -> None:
        clock.check_time()
        job = _Job(self.control, self.messages)
        job.start(work)
        job.to_its_end()


@lru_cache(maxsize=1 << 16)
def _symbol(atom: str) -> clingo.Symbol:
    import clingo

    return clingo.parse_term(atom)


class Found(NamedTuple):
    models: Sequence[Model]
    found: int
    exhausted: bool


_remembered: dict[tuple[object, ...], Found] = {}


def finished(
    program: str, options: Sequence[str] = (), *, limit: int = 0, keep: str = "all"
) -> Found:
    """Run a search to its end, unless it is small and was run lately.

    Names are numbered, so small problems of one shape have the same program. To read and ground
    its rules again would take most of their time.
    """
    clock.check_time()
    key = program, *options, limit, keep
    if len(program) <= _LONGEST_REMEMBERED and (known := _remembered.get(key)):
        return known
    search = Search(program, options, limit=limit, keep=keep).to_its_end()
    found = Found(search.models, search.found, search.exhausted)
    shown = sum(1 + len(model._shown) for model in found.models)
    if len(program) <= _LONGEST_REMEMBERED and shown <= _MOST_ATOMS_REMEMBERED:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        _remembered[key] = found
    return found


def first_model(program: str, options: Sequence[str] = ()) -> Atoms | None:
    models = finished(program, options, limit=1).models
    return models[0].atoms if models else None


def plain_model(program: str, options: Sequence[str] = ()) -> Atoms | None:
    """Return the first model of a program that takes polynomial time in its facts."""
    start = program.find(FACTS)
    if start < 0 or len(program) - start > _LONGEST_FEW_FACTS:
        return first_model(program, options)
    clock.check_time()
    shown = _solved_at_once(pruned(program[:start], program[start + len(FACTS) :]), *options)
    return None if shown is None else parse_atoms(shown)


@lru_cache(maxsize=_MOST_REMEMBERED * 8)
def _solved_at_once(program: str, *options: str) -> str | None:
    """A thread would cost more than the work. With no callback, Ctrl-C can safely wait for it."""
    import clingo

    control = clingo.Control([*options, "--warn=none"])
    control.add(program)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return next((_listed(model.symbols(shown=True)) for model in models), None)


def derive(program: str, options: Sequence[str] = ()) -> Atoms:
    """Return the first model of such a program that always has one."""
    atoms = plain_model(program, options)
    if atoms is None:
        raise AssertionError("an encoding that must have a model has none")
    return atoms


def grounded(program: str, predicate: str, most_rules: int) -> GroundProgram:
    """Ground a program for another solver, and note the atoms of a unary `predicate`."""
    ground, session = GroundProgram(room=most_rules), Session(())
    session.control.register_observer(cast("clingo.Observer", ground), replace=True)
    try:
        session.extend(program)
    except RuntimeError as error:
        raise TooLarge if len(ground.rules) >= most_rules else error from None
    finally:
        ground.room = 0
    for name, noted in (predicate, ground.atoms), ("found", ground.observed):
        atoms = session.control.symbolic_atoms.by_signature(name, 1)
        noted.update((atom.symbol.arguments[0].number, atom.literal) for atom in atoms)
    # The grounder gives the literal 0 to an atom that it has found to be false.
    ground.observed = {key: atom for key, atom in ground.observed.items() if atom}
    return ground


def complaints(program: str) -> list[str]:
    """Return clingo's errors and warnings about an ASCII program."""
    search = Search(program, ["--solve-limit=0"], limit=1)
    with suppress(RuntimeError, TooHeavy):
        if not search.wait():
            raise TimedOut
    return search.messages
