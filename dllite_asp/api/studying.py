"""Explanations, the program behind a result, and the model-based semantics."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Unpack, cast

from dllite_asp import clock
from dllite_asp.api import idle
from dllite_asp.api.asking import checked, not_entailed
from dllite_asp.api.options import (
    BoldOptions,
    CostOptions,
    evolution_from,
    problem_of,
    reasoner_for,
    with_keywords,
)
from dllite_asp.errors import InputError, Undefined
from dllite_asp.evolution.conflict_listing import conflict_listing
from dllite_asp.evolution.export import program_lines
from dllite_asp.evolution.justifications import Justifications, justifications
from dllite_asp.evolution.model_based import Models, evolve_models, step_without
from dllite_asp.evolution.setup import REQUIREMENTS, one_of
from dllite_asp.formats.carried import with_carried
from dllite_asp.inputs import Given, Knowledge, base_of, gather, vet_functionality
from dllite_asp.model.assertions import Fact
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.model.shown import ROWS_IN_A_NOTEBOOK, names_in, shown
from dllite_asp.pinpointing.causes import Causes, causes_in
from dllite_asp.pinpointing.conflicts import Incoherent
from dllite_asp.pinpointing.diagnosis import insist_on
from dllite_asp.search.conflict_list import Conflicts
from dllite_asp.search.criteria import criterion_for


def explain(
    kb: Given,
    new: Knowledge = None,
    *,
    limit: int = 10,
    require: str = "coherence",
    full_owl: bool = False,
    reasoner: str | None = None,
    timeout: float | None = None,
) -> Causes:
    """Return up to `limit` root causes of the conflicts in `kb` with `new`."""
    kb = base_of(kb, full_owl=full_owl)
    coherence = one_of("require", require, REQUIREMENTS) == "coherence"
    reasoner = reasoner_for(full_owl, reasoner)
    with clock.time_limit(timeout):
        whole = kb | gather(kb, new, full_owl=full_owl)[0]
        if full_owl:
            from dllite_asp.full_owl.explaining import causes_in_full_owl

            causes = causes_in_full_owl(whole, _positive(limit), require, reasoner)
        else:
            vet_functionality(whole)
            causes = causes_in(whole, _positive(limit), coherence=coherence)
        empty = (entity.name for cause in causes for entity in cause.empty[:ROWS_IN_A_NOTEBOOK])
        cited = names_in(each for cause in causes for each in cause.conflicts[0])
        return shown(causes, chain(cited, empty), whole)


@with_keywords
def conflicts(
    kb: Given,
    new: Knowledge = None,
    *,
    limit: int | None = None,
    basis: str | None = None,
    require: str | None = None,
    whole_axioms: bool = False,
    no_merging: bool = False,
    full_owl: bool = False,
    reasoner: str | None = None,
    **given: Unpack[CostOptions],
) -> Conflicts:
    """List the minimal conflicts (MUSes) of the candidates, given `new` and the protected part.

    After `limit` conflicts, or `timeout` seconds, the result is not `complete`. Preferences give
    its `costs`.

    basis:      "asserted" (the default) or "closure".
    """
    kb = base_of(kb, full_owl=full_owl)
    options = cast(BoldOptions, {**given, "basis": basis, "require": require})
    options |= {"whole_axioms": whole_axioms, "no_merging": no_merging}
    found = conflicts_for(kb, new, options, full_owl, reasoner)(
        None if limit is None else _positive(limit)
    )
    return shown(found, names_in(chain(*found[:ROWS_IN_A_NOTEBOOK])), kb)


def conflicts_for(
    kb: KnowledgeBase, new: Knowledge, options: BoldOptions, full_owl: bool, reasoner: str | None
) -> Callable[[int | None], Conflicts]:
    """Find the dispute now, and return a function that lists its conflicts up to a limit."""
    options = options | {"basis": options.get("basis") or "asserted"}
    evolution = evolution_from(problem_of(kb, new, options, full_owl, reasoner), options)
    if evolution.preferences.keep or evolution.preferences.drop:
        raise InputError(
            "`keep` and `drop` choose among outcomes, and have no say in what conflicts",
            remedy="Leave them out. To take a candidate for granted, protect it.",
        )
    idle.vet_prices(evolution)
    return conflict_listing(evolution)


def justify(
    kb: Given,
    goal: Knowledge,
    *,
    limit: int = 10,
    full_owl: bool = False,
    reasoner: str | None = None,
    timeout: float | None = None,
) -> Justifications:
    """Return up to `limit` justifications in `kb` for each assertion of `goal`."""
    kb = base_of(kb, full_owl=full_owl)
    reasoner = reasoner_for(full_owl, reasoner)
    with clock.time_limit(timeout):
        (goals,) = gather(kb, goal, full_owl=full_owl)
        if soft := next((each for each in goals if isinstance(each, Fact) and each.is_soft), None):
            raise Undefined("a justification", f"a soft constant, as in {soft}")
        advice = "Everything follows from it: explain that first"
        insist_on(kb, coherence=False, advice=advice)
        if full_owl:
            from dllite_asp.full_owl.explaining import justifications_in_full_owl

            verdict, a_conflict = checked(kb, full_owl, reasoner)
            if not verdict.consistent:
                message = f"The knowledge base is inconsistent. {advice}. One conflict is:"
                raise Incoherent(message, a_conflict())
            find = partial(justifications_in_full_owl, reasoner=reasoner)
            asked, missing = with_carried(goals), []
        else:
            find, asked, missing = partial(justifications), list(goals), not_entailed(kb, goals)
        found = Justifications(
            (each, [] if each in missing else find(kb, each, _positive(limit))) for each in asked
        )
        return shown(found, names_in(chain(found, *chain(*found.values()))), kb)


@with_keywords
def encode(
    kb: Given,
    new: Knowledge = None,
    *,
    optimal: bool = False,
    **options: Unpack[BoldOptions],
) -> str:
    """Return an ASP program whose optimum is the result of `evolve` with the same arguments."""
    kb = base_of(kb)
    evolution = evolution_from(problem_of(kb, new, options), options)
    idle.vet_prices(evolution)
    notation = Notation(kb.document.prefixes)
    return "\n".join(program_lines(evolution, notation, criterion_for(optimal=optimal)))


def models(
    kb: Given,
    new: Knowledge,
    *,
    scope: str = "local",
    unit: str = "atoms",
    order: str = "subset",
    extra: int = 1,
    without: Knowledge = None,
    protect: Knowledge = "auto",
    timeout: float | None = None,
) -> Models:
    """Evolve by a model-based semantics, on the named individuals and `extra` others.

    scope: "local" or "global".   unit: "atoms" or "symbols".   order: "subset" or "count".
    without: one or two assertions. The result's `model` is one in which they fail.
    """
    kb = base_of(kb)
    switches = {
        "local": one_of("scope", scope, ("local", "global")) == "local",
        "symbols": one_of("unit", unit, ("atoms", "symbols")) == "symbols",
        "count": one_of("order", order, ("subset", "count")) == "count",
    }
    with clock.time_limit(timeout):
        problem = problem_of(
            kb, new, BoldOptions(protect=protect, basis="asserted", require="consistency")
        )
        found = evolve_models(problem.old, problem.new | problem.protected, extra, switches)
        if doubted := list(gather(problem.everything, without)[0]):
            found = replace(found, model=step_without(found, doubted))
        return shown(found, names_in(problem.everything), problem.everything)


def _positive(limit: int) -> int:
    if limit < 1:
        raise InputError(f"the limit is {limit}", remedy="Give 1 or more.")
    return limit
