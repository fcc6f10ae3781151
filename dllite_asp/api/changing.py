"""The operators that change a knowledge base."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Unpack, cast

from dllite_asp import clock
from dllite_asp.api import idle
from dllite_asp.api.options import (
    BoldOptions,
    CostOptions,
    chooses,
    evolution_from,
    preferences_of,
    problem_of,
    reasoner_for,
    with_keywords,
)
from dllite_asp.api.verifying import insist_on_covered_options, insist_on_covered_preferences
from dllite_asp.certificates.language import refuse, refuse_constructs, refuse_options
from dllite_asp.errors import InputError, Undefined
from dllite_asp.evolution import forgetting, limited, tbox_update
from dllite_asp.evolution import update as updating
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.careful import careful
from dllite_asp.evolution.change import Change, with_a_certificate
from dllite_asp.evolution.model_approx import model_approx
from dllite_asp.evolution.setup import BASES, REQUIREMENTS, one_of
from dllite_asp.evolution.update import approximated, owning_its_inventions
from dllite_asp.formats.lookup import Lookup
from dllite_asp.formats.owl.header import under_the_header_of
from dllite_asp.inputs import Given, Knowledge, base_of, gather, pieces_of, vet_functionality
from dllite_asp.model.assertions import Fact, sort_key
from dllite_asp.model.expressions import Concept
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.preferences import Preferences
from dllite_asp.pinpointing.conflicts import Conflict, NoResult
from dllite_asp.pinpointing.diagnosis import insist_on
from dllite_asp.querying.answering import not_entailed
from dllite_asp.search.criteria import criterion_for

if TYPE_CHECKING:
    from dllite_asp.spaces.space import Space

ON_FACTS = {"careful": careful, "model-approx": model_approx}


@with_keywords
def evolve(
    kb: Given,
    new: Knowledge = None,
    *,
    semantics: str = "bold",
    optimal: bool = False,
    fewest_edits: bool = False,
    certify: bool = False,
    full_owl: bool = False,
    reasoner: str | None = None,
    **options: Unpack[BoldOptions],
) -> Change:
    """Take in `new`, and give up what contradicts it.

    semantics:  "bold" gives one outcome, "widtio" what all outcomes keep. "careful" and
                "model-approx" take only facts, protect the TBox, require only consistency by
                default, and have one result.
    optimal:    consider only the outcomes of least cost.
    fewest_edits: of those, give one that removes and rescues least. It implies `optimal`.
    certify:    give the optimum a `certificate`, which `verify` checks.
    full_owl:   reason with the carried parts too, as candidates on the asserted basis.
    reasoner:   for `full_owl`: "rustdl" (the default), or "hermit" for a complete verdict.
    timeout:    seconds, after which the best result so far is marked `timed_out`.
    """
    kb = base_of(kb, full_owl=full_owl)
    one_of("semantics", semantics, ("bold", "widtio", *ON_FACTS))
    optimal = _is_optimal(semantics, optimal, fewest_edits)
    if certify:
        refuse_options(fewest_edits=fewest_edits)
        if not (optimal and semantics == "bold"):
            remedy = "Give --optimal, and leave out --semantics."
            raise InputError("only a cheapest outcome has a certificate", remedy=remedy)
        insist_on_covered_options(options, full_owl=full_owl)
        reasoner_for(full_owl, reasoner)
        return _certified(kb, new, options)
    if semantics not in ON_FACTS:
        with clock.grace():
            evolution = evolution_from(problem_of(kb, new, options, full_owl, reasoner), options)
        return _one_result(evolution, semantics, optimal, fewest_edits)
    if full_owl:
        raise Undefined(f"the {semantics} semantics", "full OWL")
    reasoner_for(full_owl, reasoner)
    basis, require = options.get("basis"), options.get("require")
    if optimal or chooses(options) or basis == "asserted" or not _protects_the_tbox(options):
        raise InputError(
            f"the {semantics} semantics protects the TBox, and has one result",
            remedy="Leave out --optimal, --prefer, --preferred, --confidence, --keep, --drop, "
            "--rules, --basis, --whole-axioms, --no-merging and --protect.",
        )
    one_of("basis", basis or "closure", BASES)
    if one_of("require", require or "consistency", REQUIREMENTS) == "coherence":
        # New facts cannot make a concept unsatisfiable, so checking `kb` is enough.
        insist_on(kb, coherence=True)
    return ON_FACTS[semantics](kb, read_new(kb, new))


@with_keywords
def repair(
    kb: Given,
    *,
    fewest_edits: bool = False,
    certify: bool = False,
    full_owl: bool = False,
    reasoner: str | None = None,
    **options: Unpack[BoldOptions],
) -> Change:
    """Make `kb` coherent by dropping as little as possible, by default of what it asserts."""
    return evolve(
        kb,
        optimal=True,
        fewest_edits=fewest_edits,
        certify=certify,
        full_owl=full_owl,
        reasoner=reasoner,
        **options,
    )


@with_keywords
def outcomes(
    kb: Given,
    new: Knowledge = None,
    *,
    contract: Knowledge = None,
    optimal: bool = False,
    full_owl: bool = False,
    reasoner: str | None = None,
    **options: Unpack[BoldOptions],
) -> "Space":
    """Return all outcomes of `evolve` by `new`, or of `contract`. With neither, all repairs.

    optimal:    only the outcomes of least cost.
    timeout:    seconds in which to find what is in dispute. The space has time limits of its own.
    """
    from dllite_asp.spaces.lazy import space_of  # Late, so that other commands start sooner.

    kb = base_of(kb, full_owl=full_owl)
    space = space_of(evolution_for(kb, new, contract, full_owl, options, reasoner))
    return space.optimal() if optimal else space


def evolution_for(
    kb: KnowledgeBase,
    new: Knowledge,
    contract: Knowledge,
    full_owl: bool,
    options: BoldOptions,
    reasoner: str | None = None,
) -> Evolution:
    """Set up the evolution by `new`, or the contraction, whose outcomes are to be explored."""
    if contract is not None and new is not None:
        raise InputError("a change either adds or contracts", remedy="Give one of the two.")
    if contract is not None and full_owl:
        raise Undefined("contraction", "full OWL")
    problem = problem_of(kb, new if contract is None else contract, options, full_owl, reasoner)
    evolution = evolution_from(problem, options, contracting=contract is not None)
    idle.vet_prices(evolution)
    return evolution


@with_keywords
def contract(
    kb: Given,
    assertions: Knowledge,
    *,
    semantics: str = "bold",
    optimal: bool = False,
    fewest_edits: bool = False,
    **options: Unpack[BoldOptions],
) -> Change:
    """Give up what it takes for none of `assertions` to follow. Options are as in `evolve`."""
    kb = base_of(kb)
    one_of("semantics", semantics, ("bold", "widtio"))
    with clock.grace():
        evolution = evolution_from(problem_of(kb, assertions, options), options, contracting=True)
    optimal = _is_optimal(semantics, optimal, fewest_edits)
    return _one_result(evolution, semantics, optimal, fewest_edits)


@with_keywords
def update(
    kb: Given,
    new: Knowledge,
    *,
    approximate: bool = False,
    **given: Unpack[CostOptions],
) -> Change:
    """The world has changed, and `new` now holds. With axioms, this is the prioritised update.

    An update by facts protects the TBox and has one result, which the lines `keep` and `drop` of
    a preference file can only accept or reject.

    approximate: keep only facts of the form A(a), P(a, b) and U(a, v).
    """
    kb = base_of(kb)
    options = cast(BoldOptions, given)
    news = read_new(kb, new)
    if news.axioms:
        problem = problem_of(kb, news, options, advice="Run `repair` first")
        preferences = preferences_of(options, problem.old | problem.new)
        change = tbox_update.update_tbox(problem, preferences)
        idle.vet_prices_of_an_update(problem, preferences)
    elif _protects_the_tbox(options):
        preferences = preferences_of(options, kb | news)
        change = updating.update(kb, news)
        idle.vet_prices_of_an_update(None, preferences)
    else:
        raise InputError("an update by facts protects the TBox", remedy="Leave out --protect.")
    change = approximated(change) if approximate else owning_its_inventions(change)
    if approximate or not news.axioms:
        _insist_on_musts(change, preferences)
    return change


def erase(
    kb: Given, facts: Knowledge, *, approximate: bool = False, timeout: float | None = None
) -> Change:
    """The world has changed, and it is no longer known whether `facts` hold."""
    kb = base_of(kb)
    with clock.time_limit(timeout):
        change = updating.erase(kb, read_new(kb, facts))
        return approximated(change) if approximate else owning_its_inventions(change)


def forget(
    kb: Given,
    concepts: str | Iterable[str] = (),
    *,
    keep: str | Iterable[str] | None = None,
    timeout: float | None = None,
) -> Change:
    """Take out `concepts`, or all but those to `keep`. What follows about other names stays."""
    kb = base_of(kb)
    lookup = Lookup(kb)
    everything = frozenset(entity for entity in kb.entities if type(entity) is Concept)

    def named(tokens: str | Iterable[str]) -> set[Concept]:
        found: set[Concept] = set()
        for token in [tokens] if isinstance(tokens, str) else tokens:
            if not (entities := lookup.entities(token)):
                raise InputError(lookup.unknown(token), remedy="Name concepts that it has.")
            if keep is None and everything.isdisjoint(entities):
                raise Undefined("forgetting", f"anything but concepts, such as {token}")
            found |= everything.intersection(entities)
        return found

    if keep is not None and concepts:
        raise InputError(
            "both names to forget and names to keep were given", remedy="Give one kind."
        )
    vet_functionality(kb)
    with clock.time_limit(timeout):
        return forgetting.forget(
            kb, everything & named(concepts) if keep is None else everything - named(keep)
        )


def _is_optimal(semantics: str, optimal: bool, fewest_edits: bool) -> bool:
    if fewest_edits and semantics != "bold":
        raise InputError(
            f"the {semantics} semantics has one result, and no edits to choose",
            remedy="Leave out --fewest-edits or --semantics.",
        )
    return optimal or fewest_edits


def _one_result(
    evolution: Evolution, semantics: str, optimal: bool, fewest_edits: bool = False
) -> Change:
    with clock.grace():
        idle.vet_prices(evolution, choosing=optimal or semantics == "bold")
    if semantics == "widtio":
        return limited.widtio_in_time(evolution, criterion_for(optimal=optimal))
    if fewest_edits:
        from dllite_asp.spaces.edits import with_fewest_edits  # Late, as in `outcomes`.

        return with_fewest_edits(evolution, limited.cheapest_in_time(evolution))
    return limited.cheapest_in_time(evolution) if optimal else limited.default_in_time(evolution)


def _certified(kb: KnowledgeBase, new: Knowledge, options: BoldOptions) -> Change:
    with clock.grace():
        problem = problem_of(kb, new, options)
        refuse_constructs(problem.everything)
        if problem.contradictory:
            refuse("the closure of a knowledge base that is not coherent")
        evolution = evolution_from(problem, options)
    insist_on_covered_preferences(evolution.preferences)
    certifying = replace(evolution, task=replace(evolution.task, certifying=True))
    change = _one_result(certifying, "bold", optimal=True)
    return with_a_certificate(change, problem.basis)


def _insist_on_musts(change: Change, preferences: Preferences) -> None:
    """Raise unless a result that no search chose respects the `keep` and `drop` preferences."""
    for must in sorted(preferences.keep | preferences.drop, key=sort_key):
        alone = KnowledgeBase.of([must])
        # In a goal a soft constant matches any individual, so look among the dropped facts too.
        soft = isinstance(must, Fact) and must.is_soft
        lost = (soft and must in change.dropped) or bool(not_entailed(change.kb, alone))
        if must in preferences.keep and lost:
            if not_entailed(change.before, alone):
                remedy = "The candidates are what follows from the old knowledge base."
                raise InputError(f"{must} is no candidate", remedy=remedy)
            conflict = change.why(must) if must in change.dropped else Conflict([must])
            raise NoResult(f"No result exists: the update does not keep {must}.", conflict)
        if must in preferences.drop and not lost:
            raise NoResult(f"No result exists: the update does not drop {must}.", Conflict([]))


def _protects_the_tbox(options: BoldOptions) -> bool:
    pieces = pieces_of(options.get("protect"))
    return all(isinstance(each, str) and each in ("auto", "tbox") for each in pieces)


def read_new(kb: KnowledgeBase, new: Knowledge) -> KnowledgeBase:
    (news,) = gather(kb, new)
    vet_functionality(kb, news)
    return under_the_header_of(kb, news)
