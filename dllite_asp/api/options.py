"""The keywords that many functions share, and the evolution that they set up."""

import inspect
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import reduce, wraps
from operator import or_
from typing import ParamSpec, TypedDict, TypeVar, cast, get_args

from dllite_asp import clock, formats
from dllite_asp.api import idle
from dllite_asp.errors import InputError, caution
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.constrained import oracle_for
from dllite_asp.evolution.contraction import contraction
from dllite_asp.evolution.setup import one_of, pose
from dllite_asp.formats.contents import concepts_by_input, wholes_in, with_contents
from dllite_asp.formats.mappings.judging import judged_again
from dllite_asp.formats.names import listed
from dllite_asp.formats.owl.header import headers_in, under_the_header_of
from dllite_asp.formats.preferences import read_preferences
from dllite_asp.formats.protected import noted
from dllite_asp.inputs import (
    Knowledge,
    Piece,
    Prefer,
    gather,
    pieces_of,
    texts_in,
    vet_functionality,
)
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import local_name
from dllite_asp.model.preferences import Preferences
from dllite_asp.model.terms import is_iri
from dllite_asp.model.wholes import NO_WHOLES, Wholes
from dllite_asp.pinpointing.candidates import candidates_in
from dllite_asp.pinpointing.problem import Problem
from dllite_asp.search.criteria import preferred_kinds
from dllite_asp.search.rules import Rules
from dllite_asp.search.task import Task

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class CostOptions(TypedDict, total=False):
    timeout: float | None
    protect: Knowledge
    prefer: Prefer
    confidence: bool


class BoldOptions(CostOptions, total=False):
    require: str | None
    preferred: str | None
    keep: Knowledge
    drop: Knowledge
    rules: Prefer
    basis: str | None
    whole_axioms: bool
    no_merging: bool


CHOOSING = ("prefer", "confidence", "preferred", "keep", "drop", "rules")
CONSTRAINING = ("whole_axioms", "no_merging")
_DEFAULTS = {"protect": "auto", "confidence": False, **dict.fromkeys(CONSTRAINING, False)}
_MEANINGS = {
    "protect": '"auto", "tbox", "abox", "none", knowledge that joins `kb`, or a list of these.',
    "prefer": "the text or the path of a preference file, or a list of these.",
    "confidence": "weigh the cells of an alignment by their measure.",
    "require": '"coherence" (the default), "consistency" or, in a repair, "relative-coherence".',
    "preferred": '"pareto", "global" or "completion": only outcomes that respect the priority.',
    "keep": "only outcomes that keep all of this.",
    "drop": "only outcomes that drop all of this.",
    "rules": "the text or the path of ASP rules that choose among the outcomes, or a list.",
    "basis": '"closure" (the default with new knowledge) or "asserted".',
    "whole_axioms": "a written axiom, or a cell, stays or goes as one. The basis is asserted.",
    "no_merging": "no two classes of one protected file may become equivalent.",
}


def with_keywords(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Spell out a function's `**options` for `help`, refuse others, and apply their `timeout`."""
    own = inspect.signature(function)
    *named, rest = own.parameters.values()
    (group,) = get_args(rest.annotation)
    more = [
        inspect.Parameter(name, rest.KEYWORD_ONLY, default=_DEFAULTS.get(name), annotation=kind)
        for name, kind in group.__annotations__.items()
    ]
    signature = own.replace(parameters=[*named, *more])

    @wraps(function)
    def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        if unknown := keywords.keys() - signature.parameters.keys():
            name = function.__name__
            raise TypeError(f"{name}() got an unexpected keyword argument {min(unknown)!r}")
        # Several steps may look at one keyword, and an iterator would serve only the first.
        keywords.update({k: list(v) for k, v in keywords.items() if isinstance(v, Iterator)})
        with clock.time_limit(cast(float | None, keywords.pop("timeout", None))):
            return function(*arguments, **keywords)

    meanings = (
        f"{each.name + ': ':<12}{_MEANINGS[each.name]}" for each in more if each.name in _MEANINGS
    )
    checked.__doc__ = "\n".join([inspect.getdoc(function) or "", "", *meanings])
    vars(checked)["__signature__"] = signature
    return checked


def chooses(options: BoldOptions) -> bool:
    """Tell whether any of the keywords selects among the outcomes."""
    return any(map(options.get, CHOOSING + CONSTRAINING))


def reasoner_for(full_owl: bool, reasoner: str | None) -> str:
    """Return the name of the OWL reasoner. The keyword `reasoner` is None for the default."""
    if not full_owl:
        idle.no_effect("without --full-owl", reasoner=reasoner)
    return one_of("reasoner", "rustdl" if reasoner is None else reasoner, ("rustdl", "hermit"))


def read_inputs(
    kb: KnowledgeBase, new: Knowledge, options: BoldOptions, full_owl: bool = False
) -> tuple[KnowledgeBase, KnowledgeBase, KnowledgeBase, list[str | KnowledgeBase]]:
    """Return the old knowledge, the new, the protected files, and all choices of protection."""
    pieces = pieces_of(options.get("protect", "auto"))
    words = [piece for piece in pieces if isinstance(piece, str)]
    files = [_as_an_input(piece) for piece in pieces if not isinstance(piece, str)]
    news, protected = gather(kb, new, files, full_owl=full_owl, protecting=True)
    kb, news = judged_again(kb, [news, protected]), under_the_header_of(kb, news)
    if headers_in(kb.document.triples):
        protected = under_the_header_of(kb, protected)
    if files:
        _caution_about_bare_names(kb, protected)
    return kb, news, protected, [*words, noted(protected, kb, news)] if files else [*words]


def _as_an_input(piece: Piece) -> Piece:
    """A knowledge base that no file has given counts as one protected file."""
    is_unread = isinstance(piece, KnowledgeBase) and not piece.document.files
    return with_contents(piece) if isinstance(piece, KnowledgeBase) and is_unread else piece


def _caution_about_bare_names(kb: KnowledgeBase, protected: KnowledgeBase) -> None:
    """A file that was loaded by itself has its own names, which the protected axioms miss."""
    bare = {entity.name for entity in kb.entities - protected.entities if not is_iri(entity.name)}
    meant = {local_name(each.name) for each in protected.entities - kb.entities} if bare else ()
    if apart := sorted(bare.intersection(meant)):
        caution(
            f"These bare names are not those of the protected files: {listed(apart)}. For that, "
            "load those files first, and give them as `context`."
        )


def problem_of(
    kb: KnowledgeBase,
    new: Knowledge,
    options: BoldOptions,
    full_owl: bool = False,
    reasoner: str | None = None,
    advice: str = "Run `repair` first, or give --basis to change it as it is",
) -> Problem:
    """The `advice` is for a knowledge base that contradicts itself, where no basis is given."""
    reasoner = reasoner_for(full_owl, reasoner)
    basis, require = options.get("basis"), options.get("require") or "coherence"
    if options.get("whole_axioms"):
        if basis == "closure":
            raise InputError("only what is asserted has whole axioms", remedy="Leave out --basis.")
        basis = basis or "asserted"
    kb, news, protected, protections = read_inputs(kb, new, options, full_owl)
    if full_owl:
        from dllite_asp.full_owl.setup import pose_in_full_owl

        return pose_in_full_owl(kb, news, protections, basis, require, reasoner)
    vet_functionality(kb, news, protected)
    if basis:
        return pose(kb, news, protections, basis, require)
    basis = "asserted" if new is None else "closure"
    return pose(kb, news, protections, basis, require, advice=advice)


def evolution_from(
    problem: Problem, options: BoldOptions, *, contracting: bool = False
) -> Evolution:
    known = problem.old | problem.new
    problem, goals = contraction(problem) if contracting else (problem, None)
    if options.get("whole_axioms"):
        given = problem.old if problem.given is None else problem.given
        problem = replace(problem, wholes=wholes_in(given, problem.protected | problem.new))
    if options.get("no_merging"):
        if not any(concepts_by_input(problem.protected.document)):
            idle.no_effect("without a protected file that has classes", no_merging=True)
        problem = replace(problem, no_merging=True)
    preferences = preferences_of(options, known, problem.full_owl, problem.wholes)
    task = Task(problem, preferences, goals=goals)
    if rules := options.get("rules"):
        task = replace(task, rules=Rules(texts_in(rules, "<rules>"), problem))
    if problem.full_owl:
        from dllite_asp.full_owl.constraint import oracle_in_full_owl

        return Evolution.of(task, oracle_in_full_owl)
    return Evolution.of(task, oracle_for)


def preferences_of(
    options: BoldOptions, kb: KnowledgeBase, full_owl: bool = False, wholes: Wholes = NO_WHOLES
) -> Preferences:
    files = [*preference_files(options), *_musts(options)]
    read = (read_preferences(file, kb, full_owl=full_owl, wholes=wholes) for file in files)
    preferences = reduce(or_, read, Preferences())
    values = (
        [piece for piece in pieces_of(knowledge) if not isinstance(piece, str)]
        for knowledge in (options.get("keep"), options.get("drop"))
    )
    keep, drop = (
        frozenset(candidates_in(own, kb, full_owl, wholes) if own else ()) for own in values
    )
    preferences |= Preferences(keep=keep, drop=drop)
    if (kind := options.get("preferred")) is None:
        if preferences.over:
            caution("`prefer` lines have no effect without --preferred.")
        return preferences
    one_of("preferred", kind, list(preferred_kinds()))
    if preferred_kinds()[kind].by_priority and not (preferences.levels or preferences.over):
        caution("--preferred has no effect without levels or `prefer` lines.")
        return preferences
    return replace(preferences, preferred=kind)


def preference_files(options: BoldOptions) -> list[formats.Source]:
    """Return the preference files of `prefer`, with `confidence` as one more line."""
    by_confidence = [formats.Text("weight by confidence", "--confidence")]
    files = texts_in(options.get("prefer"), "<preferences>")
    return [*by_confidence * bool(options.get("confidence")), *files]


def _musts(options: BoldOptions) -> Iterator[formats.Text]:
    """Yield the texts given as `keep` and `drop` as lines of a preference file."""
    for verb, knowledge in ("keep", options.get("keep")), ("drop", options.get("drop")):
        if texts := [piece for piece in pieces_of(knowledge) if isinstance(piece, str)]:
            lines = re.sub(r"(?m)^(?![ \t]*(#|$|prefix ))", f"{verb} ", "\n".join(texts))
            yield formats.Text(lines, f"--{verb}")
