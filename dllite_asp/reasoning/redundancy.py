"""Leaves out of some extra assertions those that follow from the rest.

The extras take turns, from the last by `sort_key` to the first, and each goes if it follows from
what is still there. One clingo call plays all turns: see `rules/reasoning/redundancy.lp`.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeVar

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact, program, term
from dllite_asp.model.assertions import Axiom, Fact, sort_key
from dllite_asp.model.expressions import Not, is_qualified
from dllite_asp.model.facts import FactTable
from dllite_asp.model.terms import is_blank
from dllite_asp.reasoning.entailment import by_nature, counter_examples
from dllite_asp.reasoning.merging import merge_classes
from dllite_asp.reasoning.premises import with_pairs
from dllite_asp.reasoning.theory import Theory

_Extra = TypeVar("_Extra", Axiom, Fact)


def irredundant_axioms(theory: Theory, extras: Collection[Axiom]) -> set[Axiom]:
    """Return an irredundant subset of `extras`: core axioms, perhaps with `∃Q.A` on the right."""
    vocabulary, turns = theory.vocabulary, _in_turns(extras)
    written = ((axiom, "written") for axiom in sorted(theory.axioms, key=vocabulary.axiom_term))
    lines = list(vocabulary.axiom_facts([*written, *((a, n) for n, a in enumerate(turns))]))
    for turn, extra in enumerate(turns):
        lines.append(fact("extra", turn, vocabulary.axiom_term(extra)))
        for number, nodes in enumerate(counter_examples(theory, extra)):
            lines += (fact("seed", term("against", turn, number), node) for node in nodes)
    return set(extras).difference(_redundant("reasoning/redundant_axioms", lines, turns))


def irredundant_facts(theory: Theory, facts: FactTable, extras: FactTable) -> FactTable:
    """Return an irredundant subset of core facts, which only merges can make redundant."""
    if not extras.predicates:
        return extras
    everything = with_pairs(facts | extras)
    classes = merge_classes(theory, everything)
    if not classes:
        return extras
    members = set[str]().union(*classes)
    # `(∃Q.A)(a)` also depends on the neighbours of a, and of every term merged with a.
    qualified = extras.with_predicates(filter(is_qualified, extras.predicates))
    doubtful = set(qualified.around(_ends(everything.around(members))))
    neighbours = _ends(everything.around(_ends(doubtful) | members)) if doubtful else set()
    turns = _in_turns(doubtful.union(extras.around(members)))
    if not turns:
        return extras

    settled = with_pairs(facts | (extras - FactTable.of(turns))).around(members | neighbours)
    labelled = [*((each, "written") for each in settled), *((f, n) for n, f in enumerate(turns))]
    lines = [*theory.labelled("written"), *_graph(theory, labelled, classes)]
    return extras - FactTable.of(_redundant("reasoning/redundant_facts", lines, turns))


def _in_turns(extras: Iterable[_Extra]) -> list[_Extra]:
    return sorted(extras, key=sort_key, reverse=True)


def _redundant(template: str, lines: Iterable[str], turns: Sequence[_Extra]) -> list[_Extra]:
    return [turns[int(turn)] for (turn,) in solver.derive(program(template, lines))["redundant"]]


def _ends(facts: Iterable[Fact]) -> set[str]:
    return {end for each in facts for end in (each.subject, each.object) if end}


def _graph(
    theory: Theory, labelled: Sequence[tuple[Fact, object]], classes: Iterable[set[str]]
) -> Iterator[str]:
    """Yield the input of `redundant_facts.lp`. Merged terms go by the id of their least one."""
    ids = {end: n for n, end in enumerate(sorted(_ends(each for each, _ in labelled)))}
    leaders = {member: min(members) for members in classes for member in members}
    for end, number in ids.items():
        yield fact("class", number, ids[leaders.get(end, end)])
        yield from (fact("says", "written", number, node) for node in by_nature(theory, end))
        if is_blank(end):
            yield fact("soft", number)
    for each, label in labelled:
        start, node = ids[each.subject], theory.vocabulary.node(each.predicate)
        if each.object is None:
            yield fact("says", label, start, node)
        elif not isinstance(each.predicate, Not):
            yield fact("joins", label, start, node, ids[each.object])
