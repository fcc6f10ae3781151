"""Satisfiability and entailment by building a model."""

from functools import lru_cache
from itertools import product

from dllite_asp.model.assertions import Disjointness, Fact, Functionality, Inclusion, entities_in
from dllite_asp.model.expressions import (
    TOP,
    And,
    Attribute,
    Concept,
    Datatype,
    Exists,
    Identity,
    Not,
    Pairs,
    Property,
    RoleAttribute,
)

XSD = "<http://www.w3.org/2001/XMLSchema#{}>".format
# Enough values to tell apart every combination of the datatypes that the tests use.
EXTENSIONS = {
    XSD("integer"): {-1, 0, 1, 2},
    XSD("positiveInteger"): {1, 2},
    XSD("nonPositiveInteger"): {-1, 0},
    XSD("string"): {"x", "y"},
}
ANY_VALUE = {-1, 0, 1, 2, "x", "y"}


def is_name(element):
    return isinstance(element, str) and not element.startswith("_:")


class Model:
    """The chase. Terms are strings, and unnamed elements are tuples. A row is a tuple of them.

    With a `depth` it is the tree to that depth. Without, it reuses an element after three steps:
    that is finite, and has no loop or two-cycle that the tree lacks.
    """

    def __init__(self, assertions, depth=None):
        self.axioms = [a for a in assertions if not isinstance(a, Fact)]
        self.facts = [a for a in assertions if isinstance(a, Fact)]
        self.depth = depth
        self.merged = {}
        while self.chase():
            pass

    def row(self, fact):
        return tuple(self.merged.get(term, term) for term in fact.terms)

    def chase(self):
        """True if terms merged, so that it has to start again."""
        self.rows, self.objects, self.changed = {}, {(0, "something")}, True
        for fact in self.facts:
            self.objects.update(self.row(fact)[: objects_in(fact.predicate)])
            if not isinstance(fact.predicate, Not):
                self.add(fact.predicate, self.row(fact))
        while self.changed:
            self.changed = False
            for axiom in self.axioms:
                if isinstance(axiom, Inclusion):
                    for row in self.instances(axiom.sub) - self.instances(axiom.sup):
                        self.add(axiom.sup, row)
        for one, other in self.rivals():
            if not is_name(one):
                self.merged = {k: other if v == one else v for k, v in self.merged.items()}
                self.merged[one] = other
                return True
        return False

    def rivals(self):
        """Written terms that a functional role says are one."""
        for axiom in self.axioms:
            if isinstance(axiom, Functionality):
                rows = [r for r in self.instances(axiom.role) if all(isinstance(t, str) for t in r)]
                for one, other in product(rows, repeat=2):
                    if one[:-1] == other[:-1] and one != other:
                        yield one[-1], other[-1]

    def instances(self, expression):
        match expression:
            case Concept():
                pass
            case Identity():
                return {(each, each) for each in self.objects}
            case Property(_, True):
                return {row[::-1] for row in self.instances(expression.inverted())}
            case Pairs(name, _, filler):
                rows = self.instances(RoleAttribute(name))
                return {row[:2] for row in rows if not filler or self.is_in(row[2], filler)}
            case Exists(role, filler):
                rows = self.instances(role)
                return {row[:1] for row in rows if not filler or self.is_in(row[1], filler)}
            case And(parts):
                return set.intersection(*map(self.instances, parts))
        return set(self.rows.get(expression, ()))

    def is_in(self, element, concept):
        if isinstance(concept, Datatype):
            return self.possible_values(element) <= EXTENSIONS[concept.name]
        return (element,) in self.rows.get(concept, ())

    def successor(self, row, expression):
        level = 1 + max(term[0] if isinstance(term, tuple) else 0 for term in row)
        if self.depth is None:
            return level % 3, expression
        return (level, expression, row) if level <= self.depth else None

    def add(self, expression, row):
        match expression:
            case Identity() | Exists(Identity()):
                pass
            case Property(_, True):
                self.add(expression.inverted(), row[::-1])
            case Pairs(name, _, filler):
                self.extend(RoleAttribute(name), filler, row, (0, expression))
            case Exists(RoleAttribute(_, True) as role):
                if ends := [end for side in "ab" if (end := self.successor(row, (role, side)))]:
                    self.add(role.inverted(), (*ends, *row))
            case Exists(role, filler):
                self.extend(role, filler, row, self.successor(row, expression))
            case _:
                self.objects.update(row[: objects_in(expression)])
                self.changed |= row not in self.rows.setdefault(expression, set())
                self.rows[expression].add(row)

    def extend(self, role, filler, row, successor):
        if successor:
            self.add(role, (*row, successor))
            if filler:
                self.add(filler, (successor,))

    def possible_values(self, term):
        values = ANY_VALUE
        if isinstance(term, str) and term[0] == '"':
            text = term.split('"')[1]
            values = {int(text) if "^^" in term else text}
        for concept, rows in self.rows.items():
            if isinstance(concept, Datatype) and (term,) in rows:
                values = values & EXTENSIONS[concept.name]
        return values

    @property
    def consistent(self):
        typed = (rows for concept, rows in self.rows.items() if isinstance(concept, Datatype))
        pairs = ((a.first, a.second) for a in self.axioms if isinstance(a, Disjointness))
        denied = (fact for fact in self.facts if isinstance(fact.predicate, Not))
        return (
            not any(self.rivals())
            and all(self.possible_values(value) for rows in typed for (value,) in rows)
            and not any(self.instances(one) & self.instances(other) for one, other in pairs)
            and not any(self.row(f) in self.instances(f.predicate.positive) for f in denied)
        )

    def holds(self, expression, row):
        if isinstance(expression, Datatype):
            return self.is_in(row[0], expression)
        return row in self.instances(expression)


def objects_in(predicate):
    """How many terms of a fact are individuals, and not values."""
    match predicate:
        case Not(positive):
            return objects_in(positive)
        case RoleAttribute():
            return 2
        case Attribute():
            return 1
        case Exists(Attribute(_, True)):
            return 0
        case Concept():
            return type(predicate) is Concept
    return 2


def instance_of(expression, subject="#1", other="#2"):
    """Facts that make up one instance."""
    if isinstance(expression, And):
        return [Fact(part, subject) for part in expression.parts]
    if isinstance(expression, Identity):
        return [Fact(TOP, subject)]
    if isinstance(expression, RoleAttribute):
        return [Fact(expression, f"{subject} #0", other)]
    return [Fact(expression, subject, other if isinstance(expression, Property) else None)]


def consistent(assertions):
    return _has_a_model(frozenset(assertions))


@lru_cache(maxsize=100_000)
def _has_a_model(assertions):
    return Model(assertions).consistent


def tbox_of(assertions):
    return frozenset(a for a in assertions if not isinstance(a, Fact))


@lru_cache(maxsize=100_000)
def empty_names(tbox, also=frozenset()):
    names = also.union(entity for axiom in tbox for entity in entities_in(axiom))
    return {name for name in names if not consistent([*tbox, *instance_of(name)])}


def names_in(assertions):
    return frozenset(entity for assertion in assertions for entity in entities_in(assertion))


def coherent(assertions):
    return not empty_names(tbox_of(assertions)) and consistent(assertions)


def entails(assertions, goal):
    """For consistent `assertions`. Here a soft constant in `goal` is that of `assertions`."""
    tbox = tbox_of(assertions)
    match goal:
        case Fact(Not()):
            return not consistent([*assertions, goal.negation()])
        case Fact(predicate):
            named = (Fact(TOP, term) for term in goal.terms[: objects_in(predicate)])
            model = Model([*assertions, *named])
            return model.holds(predicate, model.row(goal))
        case Inclusion(sub, sup):
            trial = [*tbox, *instance_of(sub)]
            other = "#1" if isinstance(sub, Identity) else "#2"
            return not consistent(trial) or entails(trial, *instance_of(sup, other=other))
        case Disjointness(first, second):
            other = "#1" if isinstance(second, Identity) else "#2"
            return not consistent([*tbox, *instance_of(first, other=other), *instance_of(second)])
    return not consistent([*tbox, *instance_of(goal.role), *instance_of(goal.role, other="#3")])
