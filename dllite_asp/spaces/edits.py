"""Among the cheapest outcomes, one that removes and rescues the fewest assertions.

What has to be rescued is known only once it is, so every cheapest outcome is tried. Decisions that
share no individual and no axiom add up, and their alternatives are tried side by side.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice, zip_longest

from dllite_asp import clock, progress
from dllite_asp.errors import TimedOut
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.evolution.results import change_of, with_all_conflicts
from dllite_asp.model.assertions import Assertion, Fact, parts_of
from dllite_asp.model.graphs import UnionFind
from dllite_asp.model.terms import is_literal
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.criteria import CHEAPEST
from dllite_asp.search.thinned import Thinned
from dllite_asp.spaces.factors import Dropped, Stream, combinations
from dllite_asp.spaces.space import Space, factors_of

_SECONDS_FOR_A_PROOF = 300.0
_ALL = ()
"""On the closure basis, the group with this key has a say in the rescue of all others."""


def with_fewest_edits(evolution: Evolution, optimum: Change) -> Change:
    """When time runs out, return the smallest edit that was found, as `timed_out`."""
    if optimum.timed_out:
        return optimum
    best, is_proven = optimum, not optimum.dropped or _edits_are_the_cost(evolution)
    with suppress(TimedOut), clock.patience(_SECONDS_FOR_A_PROOF), clock.sharp():
        progress.tell("looking for the smallest edit")
        for change in () if is_proven else _ever_smaller(evolution, optimum):
            best = change
        is_proven = True
    return replace(best, fewest_edits=is_proven and best.optimal, timed_out=not is_proven)


def edits_of(change: Change) -> int:
    return len(delta_of(change).removed) + len(delta_of(change).rescued)


def _edits_are_the_cost(evolution: Evolution) -> bool:
    problem, task = evolution.problem, evolution.task
    return not (problem.closure or problem.wholes or task.preferences.weights or task.optimises)


def _ever_smaller(evolution: Evolution, optimum: Change) -> Iterator[Change]:
    """Under a lazy oracle, the search starts again whenever a better outcome is refused."""
    fewest, task = edits_of(optimum), evolution.task
    if isinstance(evolution.oracle, Thinned) or task.is_filtered or task.preferences.drop:
        evolution = evolution.exact()
    searched = partial(with_all_conflicts, evolution)
    while True:
        for dropped, edits in _proposals(evolution.known()):
            if edits < fewest:
                if not evolution.oracle.accepts(dropped):
                    break
                change = change_of(evolution, dropped, optimal=True, searched=searched)
                fewest = edits_of(change)
                yield change
        else:
            return


def _proposals(evolution: Evolution) -> Iterator[tuple[Dropped, int]]:
    """For each choice among the axioms, yield the best outcome with its edits."""
    problem, groups = evolution.problem, UnionFind[Hashable]()
    settled, decisions = list[Assertion](), list[tuple[Stream, Hashable]]()
    for stream, candidates in _decisions_of(evolution):
        first, *others = islice(stream(), 2)
        if others:
            groups.join(keys := [key for each in candidates for key in _keys_of(each, problem)])
            decisions.append((stream, keys[0]))
        else:
            settled += first
    streams: dict[Hashable, list[Stream]] = defaultdict(list)
    for stream, key in decisions:
        streams[groups.root(key)].append(stream)
    for common in combinations(streams.pop(groups.root(_ALL), [])):
        best: dict[Hashable, tuple[int, Dropped]] = {}
        for turn in zip_longest(*map(combinations, streams.values())):
            tried = {
                g: best[g][1] if own is None else own for g, own in zip(streams, turn, strict=True)
            }
            edits = _edits_after(evolution, chain(settled, common, *tried.values()))
            sizes = Counter(
                next(
                    (root for root in map(groups.root, _keys_of(each, problem)) if root in streams),
                    None,
                )
                for each in edits
            )
            best |= {
                g: (sizes[g], own)
                for g, own in tried.items()
                if g not in best or sizes[g] < best[g][0]
            }
        dropped = [*settled, *common, *(each for _, own in best.values() for each in own)]
        yield dropped, len(_edits_after(evolution, dropped))


def _decisions_of(evolution: Evolution) -> Iterator[tuple[Stream, Sequence[Assertion]]]:
    for factor in factors_of(Space(evolution, CHEAPEST)):
        streams, subproblem = factor.streams(), factor.subproblem
        copies = (list(chain(*copy)) for alike in subproblem.classes for copy in alike.copies)
        yield from zip(streams, copies if streams[1:] else [subproblem.candidates()], strict=True)


def _keys_of(assertion: Assertion, problem: Problem) -> Sequence[Hashable]:
    """The edits for two candidates are independent unless they share a key."""
    if not problem.closure:
        return parts_of(assertion)
    if problem.classifier or problem.old.facts.soft or not isinstance(assertion, Fact):
        return [_ALL]
    return [term for term in assertion.terms if not is_literal(term)]


def _edits_after(evolution: Evolution, dropped: Iterable[Assertion]) -> list[Assertion]:
    clock.check_time()
    change = change_of(evolution, dropped)
    return [*change.removed, *change.rescued]
