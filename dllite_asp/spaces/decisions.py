"""The factored form of a space: its independent decisions, with like ones told once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from dllite_asp.model.assertions import Assertion, Disjointness, Fact, expressions_of, sort_key
from dllite_asp.model.expressions import Expression, expression_key, joins
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.spaces.count import Count
from dllite_asp.spaces.factors import Copies, Factor

_SHOWN = 10


@dataclass(frozen=True)
class Alternative:
    """What one way to decide keeps and drops, of the candidates on which the ways differ."""

    kept: tuple[Assertion, ...]
    dropped: tuple[Assertion, ...]


@dataclass(frozen=True)
class Decision:
    """A decision is taken `copies` times, each time on its own, between `count` alternatives."""

    copies: int
    count: Count
    alternatives: tuple[Alternative, ...]
    """Only the first few alternatives are listed, for one of the copies."""
    concepts: tuple[tuple[Expression, ...], ...] = ()
    """If each copy is one individual, these concepts tell each alternative from the others."""


class Decisions(list[Decision]):
    """A list of decisions, in which those that are taken most often come first."""


def decisions_of(dispute: Dispute, factors: Iterable[tuple[Factor, Count]]) -> Decisions:
    merged: dict[object, Decision] = {}
    for factor, count in factors:
        if count > 1 or not count.exact:
            decision = decision_of(dispute, factor, count)
            key = frozenset(decision.concepts) or factor
            if key in merged:
                decision = replace(merged[key], copies=merged[key].copies + decision.copies)
            merged[key] = decision
    return Decisions(sorted(merged.values(), key=lambda each: (-each.copies, -each.count)))


def decision_of(dispute: Dispute, factor: Factor, count: Count) -> Decision:
    ways = [set(dropped) for dropped in islice(factor.streams()[0](), _SHOWN)]
    differing = sorted(set.union(*ways) - set.intersection(*ways), key=sort_key)
    alternatives = tuple(
        Alternative(*(tuple(a for a in differing if (a in way) == gone) for gone in (False, True)))
        for way in ways
    )
    if not isinstance(factor, Copies):
        return Decision(1, Count(max(count, len(ways)), count.exact), alternatives)
    each = factor.alternatives.known
    concepts = tuple(_telling(dispute, factor, alternatives)) if each == len(ways) else ()
    return Decision(len(factor.alike.copies), each, alternatives, concepts)


def _telling(
    dispute: Dispute, factor: Copies, alternatives: tuple[Alternative, ...]
) -> Iterator[tuple[Expression, ...]]:
    """Yield each alternative's kept concepts: only those that clash, if that tells them apart."""
    form = factor.alike.form
    nodes = {node for memberships in form.memberships for _, node in memberships}
    expression = dispute.vocabulary.expression
    if len(form.settings) > 1 or any(joins(expression(node)) for node in nodes):
        return
    disjoint = (expressions_of(a) for a in dispute.axioms if isinstance(a, Disjointness))
    said = set(map(expression, nodes.union(form.settings[0].certain)))
    clashing = {end for ends in disjoint if said.issuperset(ends) for end in ends}
    kept = [
        {
            expression(node)
            for fact in alternative.kept
            if isinstance(fact, Fact)
            for _, node in dispute.memberships[fact]
            if node in nodes
        }
        for alternative in alternatives
    ]
    short = [concepts & clashing for concepts in kept]
    enough = all(short) and len(set(map(frozenset, short))) == len(short)
    yield from (tuple(sorted(each, key=expression_key)) for each in (short if enough else kept))
