"""The matches of a query that some outcome may have, and the facts in dispute that they hang on.

A doubt is a test of a match that fails on what all outcomes hold; `evaluation.py` spells it.
"""

from collections.abc import Collection, Iterator, Mapping, Set
from functools import cache, cached_property
from typing import NamedTuple

from dllite_asp import progress
from dllite_asp.asp.templates import fact
from dllite_asp.asp.vocabulary import Node
from dllite_asp.model import database
from dllite_asp.model.assertions import Assertion, Fact
from dllite_asp.model.expressions import IDENTITY, TOP
from dllite_asp.model.terms import is_literal
from dllite_asp.querying.answering import Answering, Row
from dllite_asp.querying.evaluation import Evaluation
from dllite_asp.querying.extensions import Extensions
from dllite_asp.reasoning.profiles import Saying, by_terms, said_by

Matches = list[list[str]]
"""An answer has one list of doubts for each of its matches."""


class Doubt(NamedTuple):
    goal: int
    sure: frozenset[Node]
    """`sure` holds the nodes that the tested terms have in every outcome."""
    sayings: list[Saying]
    """`sayings` pairs each disputed fact that may pass the test with the node that it gives."""


class Doubts:
    def __init__(
        self, possible: Answering, sure: Answering, disputed: Collection[Fact], *, inclusions: bool
    ) -> None:
        """Find all matches. `inclusions` tells whether any inclusion axiom is in dispute."""
        self._theory, self._sure = possible.theory, sure
        vocabulary = possible.theory.vocabulary
        self._node = vocabulary.node
        self.are_deep = inclusions or bool(possible.theory.conjunctive)
        """If `are_deep`, a test may pass only by combining undisputed and disputed assertions."""

        rewritings = possible.rewritings(with_premises=inclusions)
        progress.tell("answering")
        evaluation = Evaluation(*(Extensions(each.theory, each.facts) for each in (possible, sure)))
        table = evaluation.answers(rewritings, len(possible.query.variables))
        self.matches: dict[Row, Matches] = {}
        for *row, doubts in database.stream(f"FROM {table} ORDER BY ALL"):
            self.matches.setdefault(tuple(row), []).append(doubts.split("\n")[:-1])
        self._goals = list(evaluation.goals)
        self._accepted = [
            frozenset(() if isinstance(goal, str) else map(self._node, goal))
            for goal in self._goals
        ]

        examples = {each.predicate: each for each in disputed}
        said = {p: {self._node(end) for _, end in said_by(each)} for p, each in examples.items()}
        nodes = sorted(set().union(*said.values()))
        self._above = dict(zip(nodes, self._theory.consequences([[n] for n in nodes]), strict=True))
        wanted = frozenset().union(*self._accepted)
        helpful = {p for p in said if any(self._may_help(node, wanted) for node in said[p])}
        self._disputed = by_terms(
            (each for each in disputed if each.predicate in helpful), vocabulary
        )
        self.about = cache(self._read)

    def facts(self, doubt: str, number: int, items: Mapping[Assertion, list[int]]) -> Iterator[str]:
        """Yield the facts that state a doubt as a goal of `rules/querying/answers.lp`."""
        goal, sure, sayings = self.about(doubt)
        if isinstance(premise := self._goals[goal], str):
            yield fact("premise", number, premise)
        if not self.are_deep:
            helpful = dict.fromkeys(item for each, _ in sayings for item in items[each])
            yield from (fact("suffices", item, number) for item in helpful)
            return
        yield from (fact("accepts", number, node) for node in sorted(self._accepted[goal]))
        yield from (fact("sure", number, node) for node in sorted(sure))
        yield from (fact("gives", i, number, node) for each, node in sayings for i in items[each])

    def _read(self, doubt: str) -> Doubt:
        number, *listed = doubt.split("\t")
        goal, terms = int(number), tuple(listed)
        if not (accepted := self._accepted[goal]):
            return Doubt(goal, frozenset(), [])
        helpful = [s for s in self._disputed.get(terms, ()) if self._may_help(s[1], accepted)]
        if not self.are_deep:
            # Each of these facts passes the test alone, so one node can stand for all of them.
            return Doubt(goal, frozenset(), [(each, min(accepted)) for each, _ in helpful])
        sure = {node for _, node in self._certain.get(terms, ())}
        if len(set(terms)) == 1 and not is_literal(terms[0]):
            sure.add(self._node(IDENTITY if terms[1:] else TOP))
        return Doubt(goal, frozenset(sure), helpful)

    def _may_help(self, node: Node, accepted: Set[Node]) -> bool:
        return bool(self._theory.conjunctive) or not accepted.isdisjoint(self._above[node])

    @cached_property
    def _certain(self) -> dict[Row, list[Saying]]:
        doubts = {each for matches in self.matches.values() for match in matches for each in match}
        terms = {term for doubt in doubts for term in doubt.split("\t")[1:]}
        return by_terms(self._sure.facts.around(terms), self._theory.vocabulary)
