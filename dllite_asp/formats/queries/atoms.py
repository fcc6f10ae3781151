"""Builds the atoms and branches of a query from names as they are written."""

from collections.abc import Sequence

from dllite_asp import limits
from dllite_asp.errors import caution
from dllite_asp.formats.dl.tokens import is_label
from dllite_asp.formats.lookup import Lookup
from dllite_asp.model import datatypes
from dllite_asp.model.assertions import Fact
from dllite_asp.model.expressions import (
    TOP,
    Attribute,
    Concept,
    Datatype,
    Expression,
    Property,
    Role,
    RoleAttribute,
)
from dllite_asp.model.literals import literal
from dllite_asp.model.queries import Conjunctive, Query, is_variable
from dllite_asp.model.terms import is_literal
from dllite_asp.model.vocabulary import ANNOTATION_PROPERTIES, THING


class Atoms(Lookup):
    def predicate(self, token: str, terms: Sequence[str], *, of_pairs: bool) -> Expression:
        name = token if is_label(token) else self.expanded(token)
        if not of_pairs and (name == THING or datatypes.is_known(name)):
            return TOP if name == THING else Datatype(name)
        if name in ANNOTATION_PROPERTIES:
            self.fail(f"{token} is an annotation property", "Only facts can be queried.")
        if found := self.entities(token, Property if of_pairs else Concept):
            if isinstance(found[0], RoleAttribute) or len(terms) > 2:
                self.fail("a query cannot have a role attribute", "Ask for roles and attributes.")
            return found[0]
        if self.entities(token) or len(terms) > 2:
            self.fail(f"{token} does not take {len(terms)} terms", "Write A(?x) or p(?x, ?y).")
        if is_label(token):
            self.fail(self.unknown(token), "Write A(?x) or p(?x, ?y).")
        caution(self.unknown(token))
        if not of_pairs:
            return Concept(name)
        return Attribute(name) if is_literal(terms[-1]) else Role(name)

    def value(self, spelling: str) -> str:
        try:
            return literal(spelling)
        except ValueError:
            self.fail(f"{spelling[:80]} is no value of its datatype", "Correct the literal.")

    def branch(self, head: Sequence[str], atoms: Sequence[Fact]) -> Conjunctive:
        if len(atoms) > limits.QUERY_ATOMS:
            raise limits.query_too_large(f"it has more than {limits.QUERY_ATOMS} atoms in a branch")
        bound = {term for atom in atoms for term in atom.terms}
        for term in filter(is_variable, head):
            if term not in bound:
                cause = f"the answer variable {term} is in no atom of one branch"
                self.fail(cause, "Use it in every branch, or leave it out of the answer.")
        return Conjunctive(tuple(head), tuple(atoms))

    def query(self, branches: Sequence[Conjunctive], limit: int | None = None) -> Query:
        check_branches(len(branches))
        if len({len(branch.head) for branch in branches}) != 1:
            self.fail("the rules differ in the number of answer terms", "Give all the same.")
        return Query(
            tuple(term.removeprefix("?") for term in branches[0].head), tuple(branches), limit
        )


def check_branches(number: int) -> None:
    if number > limits.QUERY_BRANCHES:
        raise limits.query_too_large(f"it has more than {limits.QUERY_BRANCHES} branches")
