"""The operators on facts, step by step as they are defined. Each gives the facts of its result."""

from itertools import count, product

from dllite_asp.model.assertions import Disjointness, Fact, Functionality, Inclusion
from dllite_asp.model.expressions import Attribute, Exists, Not, Property, Role
from tests.reference.bold import closure, signature
from tests.reference.chase import Model, consistent, entails, is_name, tbox_of


def facts_of(assertions):
    return set(assertions) - tbox_of(assertions)


def bold_facts(kb, new):
    return {fact for fact in facts_of(closure(kb)) if consistent([*tbox_of(kb), *new, fact])}


def without_whatever_implies(tbox, facts, unwanted):
    return {f for f in facts if not any(entails([*tbox, f], each) for each in unwanted)}


def careful(kb, new):
    """The steps that hold in the whole language. `careful.py` has the paper's definition."""
    tbox, kept = tbox_of(kb), bold_facts(kb, new)
    names = sorted({t for fact in facts_of([*kb, *new]) for t in fact.terms if t[0] != '"'})
    roles = [role for role in signature([*kb, *new])[1] if isinstance(role, Role)]

    def excluded(facts, role, start):
        return {end for end in names if not consistent([*tbox, *facts, Fact(role, start, end)])}

    while True:
        model, before = Model([*tbox, *kept, *new]), kept
        for role, start in product(roles, names):
            ends = [end for each, end in model.instances(role) if each == start]
            some, by_new = Fact(Exists(role), start), excluded(new, role, start)
            if not ends or any(map(is_name, ends)):
                continue
            if some in kept and by_new <= excluded(kept, role, start):
                continue
            if entails([*tbox, *new], some):
                unwanted = [fact for fact in kept if excluded([fact], role, start) - by_new]
            else:
                unwanted = [some]
            kept = without_whatever_implies(tbox, kept, unwanted)
            if kept != before:
                break
        if kept == before:
            return kept | set(new)


def model_approx(kb, new):
    tbox, unwanted = tbox_of(kb), []
    for role in (axiom.role for axiom in tbox if isinstance(axiom, Functionality)):
        for start, end in Model(kb).instances(role):
            if is_name(start) and is_name(end):
                some = Fact(Exists(role), start)
                if (
                    entails([each for each in kb if each != Fact(role, start, end)], some)
                    and consistent([*tbox, *new, some])
                    and not consistent([*tbox, *new, Fact(Exists(role.inverted()), end)])
                ):
                    unwanted.append(some)
    return without_whatever_implies(tbox, bold_facts(kb, new), unwanted) | set(new)


def along_inclusions(tbox, facts):
    """The positive and negative facts that follow, one inclusion at a time."""
    steps = set()
    for axiom in tbox:
        if isinstance(axiom, Inclusion | Disjointness):
            inclusion = isinstance(axiom, Inclusion)
            sides = [(axiom.sub, axiom.sup) if inclusion else (axiom.first, axiom.second)]
            if isinstance(sides[0][0], Property):
                sides.append(tuple(role.inverted() for role in sides[0]))
                sides += [tuple(map(Exists, pair)) for pair in sides] * inclusion
            if inclusion and getattr(axiom.sup, "filler", None):
                steps.add((axiom.sub, axiom.sup))
                sides = [(axiom.sub, Exists(axiom.sup.role))]
            for one, other in sides:
                steps |= {(one, other), (Not(other), Not(one))} if inclusion else set()
                steps |= set() if inclusion else {(one, Not(other)), (other, Not(one))}
    found, pending = set(), list(facts)
    while pending:
        if (fact := pending.pop()) not in found:
            found.add(fact)
            pending += (
                Fact(after, *fact.terms) for first, after in steps if first == fact.predicate
            )
            pending += ends_of(fact)
            if getattr(fact.predicate, "filler", None):
                pending.append(Fact(Exists(fact.predicate.role), fact.subject))
    return found


def ends_of(fact):
    role = fact.predicate
    if not isinstance(role, Property):
        return []
    return [Fact(Exists(role), fact.subject), Fact(Exists(role.inverted()), fact.object)]


def is_about_an_individual(fact):
    some = fact.predicate.positive if isinstance(fact.predicate, Not) else fact.predicate
    of_values = isinstance(some, Exists) and isinstance(some.role, Attribute) and some.role.inverse
    return fact.subject[0] != '"' and not of_values and type(some).__name__ != "Datatype"


def traces(tbox, gone):
    """What stays known of the successor that each existential fact of `gone` had promised."""
    fresh, found = (f"_:fresh{number}" for number in count()), set()
    for some in (fact.predicate for fact in gone):
        if isinstance(some, Exists) and isinstance(some.role, Role) and not some.filler:
            end = Fact(Exists(some.role.inverted()), next(fresh))
            found |= along_inclusions(tbox, [end]) - {end}
    return found


def update(kb, new, erasing=False):
    tbox = tbox_of(kb)
    following = set(filter(is_about_an_individual, along_inclusions(tbox, facts_of(kb))))
    gone = {fact for fact in following if not consistent([*tbox, *new, fact])}
    kept = following - gone - {end for fact in gone for end in ends_of(fact)}
    kept |= traces(tbox, gone)
    return kept - set(new) if erasing else kept | set(new)


def erase(kb, facts):
    return update(kb, [fact.negation() for fact in facts], erasing=True)
