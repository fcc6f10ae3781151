"""Questions about a knowledge base, and across the outcomes of its evolution."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Unpack

from dllite_asp import clock, formats
from dllite_asp.api import idle
from dllite_asp.api.options import (
    BoldOptions,
    chooses,
    evolution_from,
    problem_of,
    reasoner_for,
    with_keywords,
)
from dllite_asp.errors import InputError, caution
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.change import Change
from dllite_asp.evolution.setup import BASES, PROTECTIONS, REQUIREMENTS, one_of
from dllite_asp.evolution.widtio import widtio
from dllite_asp.formats.queries import read_query, read_terms
from dllite_asp.inputs import (
    Given,
    Knowledge,
    base_of,
    gather,
    pieces_of,
    texts_in,
    vet_functionality,
)
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.queries import Query
from dllite_asp.model.shown import ROWS_IN_A_NOTEBOOK, names_in, shown
from dllite_asp.pinpointing.conflicts import Conflict
from dllite_asp.pinpointing.diagnosis import a_conflict_in, insist_on
from dllite_asp.querying import answering
from dllite_asp.querying.across import Across
from dllite_asp.querying.answering import Answering, Answers
from dllite_asp.querying.difference import Difference, difference
from dllite_asp.querying.findings import regression
from dllite_asp.reasoning import check as checking
from dllite_asp.reasoning import closure as closing
from dllite_asp.reasoning.check import Verdict
from dllite_asp.report.naming import notation_for
from dllite_asp.report.rewritings import rewriting_lines
from dllite_asp.search.criteria import criterion_for

QueryText = str | os.PathLike[str] | formats.Text
"""A query is given in rule notation or SPARQL, as text or as the path of a file."""


def check(
    kb: Given,
    *,
    since: Knowledge = None,
    full_owl: bool = False,
    reasoner: str | None = None,
    timeout: float | None = None,
) -> Verdict:
    """Is `kb` consistent and coherent, and which of its names are empty?

    since:      an earlier version. The verdict gains `newly_empty`, `newly_inconsistent`, `worse`.
    """
    kb = base_of(kb, full_owl=full_owl)
    since = None if since is None else base_of(since, full_owl=full_owl)
    with clock.time_limit(timeout):
        verdict = checked(kb, full_owl, reasoner, since)[0]
        return shown(verdict, (entity.name for entity in verdict.empty), kb)


def checked(
    kb: KnowledgeBase, full_owl: bool, reasoner: str | None, since: KnowledgeBase | None = None
) -> tuple[Verdict, Callable[[], Conflict]]:
    """Return the verdict, and a function that finds one minimal conflict if it is incoherent."""
    if since is not None:
        verdict, a_conflict = checked(kb, full_owl, reasoner)
        return regression(verdict, checked(since, full_owl, reasoner)[0]), a_conflict
    reasoner = reasoner_for(full_owl, reasoner)
    if full_owl:
        from dllite_asp.full_owl.checking import check_in_full_owl

        return check_in_full_owl(kb, reasoner)
    vet_functionality(kb)
    return checking.check(kb), lambda: a_conflict_in(kb)


def closure(kb: Given, *, timeout: float | None = None) -> KnowledgeBase:
    """Return all core assertions that a coherent `kb` entails."""
    kb = base_of(kb)
    vet_functionality(kb)
    with clock.time_limit(timeout):
        insist_on(kb, coherence=True)
        return closing.closure(kb)


def entails(kb: Given, goal: Knowledge, *, timeout: float | None = None) -> bool:
    """Does all of `goal` follow from `kb`? A soft constant in it means "something"."""
    kb = base_of(kb)
    with clock.time_limit(timeout):
        return not not_entailed(kb, goal)


def not_entailed(kb: KnowledgeBase, goal: Knowledge) -> list[Assertion]:
    (goals,) = gather(kb, goal)
    vet_functionality(kb)
    if not checking.check(kb).consistent:
        caution("The knowledge base is inconsistent, so everything follows from it.")
        return []
    missing = answering.not_entailed(kb, goals)
    if not missing:
        _refuse_new_definitions(kb, goals)
        formats.refuse_carried(goals, "It cannot be decided here. Leave it out of the goal.")
    return missing


def _refuse_new_definitions(kb: KnowledgeBase, goals: KnowledgeBase) -> None:
    """Refuse a goal that defines a new datatype, since no assertion exists to test for it."""
    asked = {s.tree for s in goals.document.statements if s.tree.head == "DatatypeDefinition"}
    if asked and asked.difference(statement.tree for statement in kb.document.statements):
        cause = "the goal defines a datatype, and the knowledge base does not do so alike"
        raise InputError(cause, remedy="It cannot be decided here. Leave it out of the goal.")


def diff(
    old: Given,
    new: Given,
    *,
    entailments: bool = False,
    timeout: float | None = None,
) -> Difference:
    """Return what only one of the two asserts or, with `entailments`, the other does not entail."""
    old, new = base_of(old), base_of(new)
    with clock.time_limit(timeout):
        found = difference(old, new, entailments=entailments)
        firsts = (side.assertions[: 2 * ROWS_IN_A_NOTEBOOK] for side in (found.old, found.new))
        return shown(found, names_in(chain(*firsts)), old, new)


@with_keywords
def query(
    kb: Given,
    query: QueryText,
    new: Knowledge = None,
    *,
    across: str | None = None,
    optimal: bool = False,
    **options: Unpack[BoldOptions],
) -> Answers:
    """Return the certain answers in `kb`, or `across` the outcomes of `evolve(kb, new, ...)`.

    across:     "every" outcome, "some" outcome, what they have in "common", or with the
                "share" of each answer, in `shares` out of `outcomes`.
    """
    kb = base_of(kb)
    if across is None:
        if new is not None or optimal or chooses(options):
            raise InputError(
                "new knowledge and its options need a reading of the outcomes",
                remedy="Add --across every, some, common or share.",
            )
        kb = as_it_stands(kb, options, "without --across")
        asked = query_in(query, kb)
        vet_functionality(kb)
        insist_on(kb, coherence=False, advice="Query it --across its repairs")
        return _labelled(Answering(kb, asked).answers(), kb)
    one_of("across", across, ("every", "some", "common", "share"))
    evolution, asked = _evolution(kb, query, new, optimal, options)
    criterion = criterion_for(optimal=optimal)
    if across == "common":
        common = widtio(evolution, criterion)
        clock.check_time()
        answers = Answering(common.kb, asked).answers()
    elif across == "share":
        answers = Across(evolution, asked, criterion).shares()
    else:
        answers = Across(evolution, asked, criterion).answers(every=across == "every")
    return _labelled(answers, evolution.problem.old, evolution.problem.new)


def _labelled(answers: Answers, *bases: KnowledgeBase) -> Answers:
    return shown(answers, chain(*answers[:ROWS_IN_A_NOTEBOOK]), *bases)


def rewrite(kb: Given, query: QueryText, *, timeout: float | None = None) -> list[str]:
    """Rewrite `query` into rules that give its certain answers from the written facts alone."""
    kb = base_of(kb)
    with clock.time_limit(timeout):
        notation = notation_for(kb, labels=False)
        return list(rewriting_lines(Answering(kb, query_in(query, kb)), notation))


@with_keywords
def counterexample(
    kb: Given,
    query: QueryText,
    answer: Sequence[str] | str,
    new: Knowledge = None,
    *,
    optimal: bool = False,
    **options: Unpack[BoldOptions],
) -> Change | None:
    """Return an outcome in which `answer` fails, or None if it holds in every one.

    answer: a row, or its terms in `.dl` notation with commas between them.
    """
    kb = base_of(kb)
    evolution, asked = _evolution(kb, query, new, optimal, options)
    terms = answer if isinstance(answer, str) else ", ".join(answer)
    known = evolution.problem.old | evolution.problem.new
    row = read_terms(terms, known)
    if len(row) != len(asked.variables):
        cause = f"the answer has {len(row)} terms, and the query {len(asked.variables)}"
        raise InputError(cause, remedy="Give one term for each answer variable.")
    return Across(evolution, asked, criterion_for(optimal=optimal)).outcome_without(row)


def contains(
    kb: Given, query: QueryText, within: QueryText, *, timeout: float | None = None
) -> bool:
    """Under the axioms of `kb`, is every answer to `query` one to `within`, whatever the facts?"""
    kb = base_of(kb)
    with clock.time_limit(timeout):
        narrow, wide = (query_in(each, kb) for each in (query, within))
        if len(narrow.variables) != len(wide.variables):
            cause = "the two queries differ in the number of answer variables"
            raise InputError(cause, remedy="Give both the same.")
        vet_functionality(kb)
        return answering.is_contained(KnowledgeBase(kb.axioms), narrow, wide)


def query_in(query: QueryText, kb: KnowledgeBase) -> Query:
    if kb.document.carried:
        caution("Some axioms are carried, so answers may be missing.")
    (source,) = texts_in([query], "<query>")
    return read_query(source, kb)


def as_it_stands(kb: KnowledgeBase, options: BoldOptions, reason: str) -> KnowledgeBase:
    """Add the protected files to `kb`, and warn that the other `options` have no effect."""
    pieces = pieces_of(options.get("protect"))
    basis, require = options.get("basis"), options.get("require")
    words = {one_of("protect", piece, PROTECTIONS) for piece in pieces if isinstance(piece, str)}
    idle.no_effect(
        reason,
        protect=sorted(words - {"auto"}),
        basis=basis and one_of("basis", basis, BASES),
        require=require and one_of("require", require, REQUIREMENTS),
    )
    files = [piece for piece in pieces if not isinstance(piece, str)]
    return kb | gather(kb, files)[0] if files else kb


def _evolution(
    kb: KnowledgeBase, query: QueryText, new: Knowledge, optimal: bool, options: BoldOptions
) -> tuple[Evolution, Query]:
    problem = problem_of(kb, new, options)
    asked = query_in(query, problem.old | problem.new)
    evolution = evolution_from(replace(problem, asked=asked.symbols), options)
    idle.vet_prices(evolution, choosing=optimal)
    return evolution, asked
