"""Computes certain answers in one knowledge base, and by them entailment and containment."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dllite_asp import progress
from dllite_asp.asp.vocabulary import Vocabulary
from dllite_asp.errors import Undefined
from dllite_asp.model import database
from dllite_asp.model.assertions import Assertion, Fact, sort_key
from dllite_asp.model.expressions import (
    IDENTITY,
    TOP,
    Attribute,
    Concept,
    Expression,
    Not,
    Property,
    RoleAttribute,
    unsigned,
)
from dllite_asp.model.facts import FactTable
from dllite_asp.model.frames import Frame, frame, native
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.queries import Conjunctive, Query, is_variable
from dllite_asp.model.terms import Literal, is_blank, is_literal
from dllite_asp.model.vocabulary import THING, owl
from dllite_asp.querying.evaluation import Evaluation
from dllite_asp.querying.extensions import Extensions
from dllite_asp.querying.rewriting import Rewriting, rewrite
from dllite_asp.querying.tree_witnesses import Unnamed
from dllite_asp.reasoning.check import check
from dllite_asp.reasoning.entailment import entailed
from dllite_asp.reasoning.premises import premises
from dllite_asp.reasoning.shortcuts import basic_concepts
from dllite_asp.reasoning.theory import Theory, vocabulary_of
from dllite_asp.spaces.count import Count

Row = tuple[str, ...]


class Answers(list[Row]):
    """Answers are sorted rows of names, IRIs and literals. A true Boolean query has the row ()."""

    variables: tuple[str, ...] = ()
    outcomes: Count | None = None
    """Across "share", this is the number of all outcomes."""
    shares: Sequence[Count] = ()
    """Across "share", each row has the number of the outcomes in which it holds."""

    @property
    def fractions(self) -> list[float]:
        return [each / self.outcomes for each in self.shares] if self.outcomes else []

    def to_pandas(self) -> Frame:
        """Return a column for each variable, or the one column `answer` for a Boolean query."""
        columns = {name: [native(row[n]) for row in self] for n, name in enumerate(self.variables)}
        columns = columns or {"answer": [bool(self)]}
        if self.outcomes:
            fractions = self.fractions or [0.0] * (not self.variables)
            columns["_" * ("share" in columns) + "share"] = list(fractions)
        return frame(columns)


@dataclass
class Answering:
    """Answers one query over a consistent knowledge base."""

    kb: KnowledgeBase
    query: Query
    vocabulary: Vocabulary | None = None

    @cached_property
    def theory(self) -> Theory:
        return Theory(
            self.kb.axioms, self.vocabulary or Vocabulary(self.kb.symbols | self.query.symbols)
        )

    def below(self, unions: Sequence[frozenset[Expression]]) -> Iterator[set[Expression]]:
        """Yield for each union the basic concepts or roles that one of its members subsumes."""
        node = self.theory.vocabulary.node
        basics = basic_concepts(self.theory.vocabulary.symbols)
        above = self.theory.consequences([[node(basic)] for basic in basics])
        for union in unions:
            wanted = set(map(node, union))
            roles = (self.theory.roles_below(role) for role in union if isinstance(role, Property))
            concepts = (basic for basic, nodes in zip(basics, above, strict=True) if nodes & wanted)
            yield set(union).union(concepts, *roles)

    def rewritings(self, *, with_premises: bool = False) -> list[Rewriting]:
        progress.tell("rewriting")
        unnamed = Unnamed(self.theory, self.kb.facts.predicates)
        return [rewrite(each, unnamed, with_premises=with_premises) for each in self.query.branches]

    @cached_property
    def facts(self) -> FactTable:
        facts = self.kb.facts
        if IDENTITY in self.theory.vocabulary.symbols:
            facts |= FactTable.of(Fact(TOP, name) for name in self._unmentioned())
        return premises(self.theory, facts)

    def _unmentioned(self) -> Iterator[str]:
        """Yield the individuals that exist even if no fact mentions them."""
        yield "_:something"
        terms = (t for branch in self.query.branches for atom in branch.atoms for t in atom.terms)
        yield from (term for term in terms if not (is_variable(term) or is_literal(term)))
        keys = [f"concept {owl('NamedIndividual')}", f"concept {THING}"]
        for table in self.kb.document.tables:
            rows = database.query(f"SELECT subject FROM {table} WHERE predicate IN ($1, $2)", keys)
            yield from (name for (name,) in rows)

    def answers(self) -> Answers:
        rewritings, width = self.rewritings(), len(self.query.variables)
        progress.tell("answering")
        table = Evaluation(Extensions(self.theory, self.facts)).answers(rewritings, width)
        limit = "" if self.query.limit is None else f"LIMIT {self.query.limit}"
        return self.as_answers(
            row[:-1] for row in database.query(f"FROM {table} ORDER BY ALL {limit}")
        )

    def as_answers(self, rows: Iterable[Row]) -> Answers:
        """Wrap `rows` as answers, and spell each literal as one of the facts does."""
        answers = Answers(rows)
        answers.variables = self.query.variables
        if any(isinstance(unsigned(predicate), Attribute) for predicate in self.facts.predicates):
            spelt = (
                f"SELECT object, min(spelling) FROM {self.facts.relation} WHERE spelling NOTNULL"
            )
            if spellings := {v: Literal(v, s) for v, s in database.query(f"{spelt} GROUP BY ALL")}:
                answers[:] = [tuple(spellings.get(term, term) for term in row) for row in answers]
        return answers


def not_entailed(kb: KnowledgeBase, goals: KnowledgeBase) -> list[Assertion]:
    """Return the `goals` that a consistent `kb` does not entail. Soft constants are existential."""
    asked = set(goals)
    soft = [goal for goal in goals.facts if goal.is_soft]
    theory = Theory(kb.axioms, vocabulary_of(kb, goals))
    missing = asked.difference(soft, entailed(theory, kb.facts, asked.difference(soft)))
    for together in _joined_by_soft_constants(soft):
        for goal in together:
            edge_denied = isinstance(goal.predicate, Not) and goal.object is not None
            if edge_denied or isinstance(goal.predicate, RoleAttribute):
                raise Undefined("entails", f"a soft constant in {goal}")
        variables = {t: f"?{t}" for goal in together for t in goal.terms if is_blank(t)}
        atoms = tuple(goal.relabelled(variables) for goal in together)
        if not Answering(kb, Query((), (Conjunctive((), atoms),))).answers():
            missing.update(together)
    return sorted(missing, key=sort_key)


def _joined_by_soft_constants(facts: Collection[Fact]) -> list[list[Fact]]:
    groups: list[list[Fact]] = []
    for fact in facts:
        soft = set(filter(is_blank, fact.terms))
        touching = [g for g in groups if any(soft.intersection(each.terms) for each in g)]
        groups = [group for group in groups if group not in touching]
        groups.append([fact, *(each for group in touching for each in group)])
    return groups


def is_contained(tbox: KnowledgeBase, narrow: Query, wide: Query) -> bool:
    """Decide query containment, by asking `wide` of the frozen body of each `narrow` branch."""
    marks = [Concept(f"?{column}") for column in range(len(narrow.variables))]

    def marked(branch: Conjunctive) -> tuple[Fact, ...]:
        return *branch.atoms, *map(Fact, marks, branch.head)

    goal = Query((), tuple(Conjunctive((), marked(branch)) for branch in wide.branches))
    for atoms in map(marked, narrow.branches):
        terms = (term for atom in atoms for term in atom.terms)
        soft = {term: f"_:{number}" for number, term in enumerate(terms) if is_variable(term)}
        frozen = tbox | KnowledgeBase.of(atom.relabelled(soft) for atom in atoms)
        if check(frozen).consistent and not Answering(frozen, goal).answers():
            return False
    return True
