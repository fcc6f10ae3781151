"""Warnings for the options that cannot change a result where they are given."""

from collections.abc import Callable

from dllite_asp.errors import caution
from dllite_asp.evolution.bold import Evolution
from dllite_asp.model.assertions import Assertion, Axiom, sort_key
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.candidates import among_candidates
from dllite_asp.pinpointing.problem import Problem


def no_effect(reason: str, **given: object) -> None:
    """Warn of each option that is given. `reason` follows the words "has no effect"."""
    for option, value in given.items():
        if value is not None and value is not False and value != []:
            caution(f"--{option.replace('_', '-')} has no effect {reason}.")


def vet_prices(evolution: Evolution, *, choosing: bool = True) -> None:
    """Warn of idle preferences. `choosing` tells whether costs select among the outcomes."""
    preferences = evolution.preferences
    if not choosing and preferences.preferred and preferences.weights:
        caution("Weights have no effect on which outcomes count, without --optimal.")
    elif not (choosing or preferences.preferred) and (preferences.levels or preferences.weights):
        caution(
            "Levels and weights have no effect on which outcomes count, without --optimal. "
            "Levels also have one with --preferred."
        )
    _vet_selectors(evolution.problem, preferences, evolution.valuation.is_asserted)


def vet_prices_of_an_update(problem: Problem | None, preferences: Preferences) -> None:
    """Warn of preferences that an update ignores. `problem` is None for an update by facts."""
    selectors = [selector for selector, _ in (*preferences.levels, *preferences.weights)]
    if problem is None:
        if selectors:
            caution("Levels and weights have no effect on an update by facts: it has one result.")
        return
    if any(kind in ("axioms", "facts") or isinstance(what, Axiom) for kind, what in selectors):
        caution(
            "An update takes axioms by their place in the hierarchy, and before facts. "
            "Levels and weights have no effect on that order, and only break its ties."
        )
    _vet_selectors(problem, preferences)


def _vet_selectors(
    problem: Problem,
    preferences: Preferences,
    is_known: Callable[[Assertion], bool] = lambda _: False,
) -> None:
    selectors = {selector for selector, _ in (*preferences.levels, *preferences.weights)}
    selectors.update(*preferences.over)
    if ("derived", None) in selectors and not problem.closure:
        caution("A preference for `derived` has no effect on the asserted basis.")
    named = {what for _, what in selectors if isinstance(what, Assertion) and not is_known(what)}
    if idle := named and named - among_candidates(problem, named):
        more = f" The same holds for {len(idle) - 1:,} more." * (len(idle) > 1)
        first = min(idle, key=sort_key)
        caution(f"The preference for {first} has no effect: it is no candidate.{more}")
