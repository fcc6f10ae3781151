"""The closure and the outcomes of bold evolution, by trying everything."""

from itertools import combinations, permutations

from dllite_asp.model.assertions import (
    Disjointness,
    Fact,
    Functionality,
    Inclusion,
    expressions_of,
)
from dllite_asp.model.expressions import (
    TOP,
    Attribute,
    Concept,
    Exists,
    Identity,
    Not,
    Property,
    Role,
)
from tests.reference.chase import Model, coherent, consistent, entails, is_name, names_in, tbox_of


class TooMany(Exception):
    """The case is too large for brute force."""


def signature(assertions):
    """The basic concepts, and the roles and attributes, with inverses."""
    names = names_in(assertions)
    roles = [name for name in names if type(name) in (Role, Attribute)]
    roles += [role.inverted() for role in roles if isinstance(role, Role)]
    return [name for name in names if type(name) is Concept] + list(map(Exists, roles)), roles


def fact_closure(kb, names_of=None):
    """The core facts about names that `kb` entails."""
    basics, roles = signature(names_of or kb)
    model = Model(kb)
    rows = ((each, row) for each in basics + roles for row in model.instances(each))
    return {Fact(each, *row) for each, row in rows if all(map(is_name, row))}


def closure(kb):
    return closure_over(kb, kb)


def closure_over(names_of, kb):
    basics, roles = signature(names_of)
    role_pairs = [(p, q) for p, q in permutations(roles, 2) if type(p) is type(q)]
    possible = [
        *(Inclusion(*pair) for pair in [*permutations(basics, 2), *role_pairs]),
        *(Disjointness(*pair) for pair in combinations(basics, 2)),
        *map(Functionality, roles),
    ]
    found = {axiom for axiom in possible if entails(kb, axiom)} | set(kb)
    found |= fact_closure(kb, names_of)

    of_roles = [a for a in tbox_of(kb) if not isinstance(a, Functionality)]
    of_roles = [a for a in of_roles if all(isinstance(e, Property) for e in expressions_of(a))]
    of_roles = [a for a in of_roles if not isinstance(expressions_of(a)[0], Identity)]
    found |= {d for pair in role_pairs if entails(of_roles, d := Disjointness(*pair))}

    model = Model(kb)
    for axiom in kb:
        if isinstance(axiom, Inclusion) and is_qualified(axiom.sup):
            below = (basic for basic in basics if entails(kb, Inclusion(basic, axiom.sub)))
            found.update(Inclusion(basic, axiom.sup) for basic in below)
            found.update(Fact(axiom.sup, n) for (n,) in model.instances(axiom.sub) if is_name(n))
    for fact in kb:
        if isinstance(fact, Fact) and is_qualified(fact.predicate) and is_name(*model.row(fact)):
            found.add(Fact(fact.predicate, *model.row(fact)))
    return found


def closure_despite_a_contradiction(kb):
    """Nothing is concluded from the contradiction, and so only inclusions are followed."""
    tbox = tbox_of(kb)
    inclusions = {axiom for axiom in tbox if isinstance(axiom, Inclusion)}
    if coherent(tbox):
        axioms = closure_over(kb, tbox)
    else:
        axioms = {each for each in closure_over(kb, inclusions) if isinstance(each, Inclusion)}
    negative = {fact for fact in set(kb) - tbox if isinstance(fact.predicate, Not)}
    named = {Fact(TOP, term) for fact in negative for term in fact.terms}
    facts = (set(kb) - tbox - negative) | named | inclusions
    return {*kb, *axioms, *(each for each in closure_over(kb, facts) if isinstance(each, Fact))}


def is_qualified(expression):
    return (
        isinstance(expression, Exists)
        and expression.filler
        and type(expression.role) in (Role, Attribute)
    )


def maximal_subsets(candidates, acceptable, budget=1500):
    """What each maximal acceptable subset leaves out: the minimal hitting sets of the conflicts."""
    candidates = sorted(candidates, key=str)
    conflicts, found = [], set()
    level = {frozenset()}
    while level:
        deeper = set()
        for dropped in level:
            budget -= 1
            if budget < 0:
                raise TooMany
            conflict = next((c for c in conflicts if dropped.isdisjoint(c)), None)
            if conflict is None:
                conflict = [a for a in candidates if a not in dropped]
                if acceptable(conflict):
                    found.add(dropped)
                    continue
                for member in list(conflict):
                    if not acceptable(smaller := [a for a in conflict if a != member]):
                        conflict = smaller
                conflicts.append(conflict)
            deeper.update(dropped | {member} for member in conflict)
        level = {dropped for dropped in deeper if not any(done <= dropped for done in found)}
    return found


def protected_part(kb, protect):
    return {"tbox": tbox_of(kb), "abox": set(kb) - tbox_of(kb), "none": set()}[protect]


def candidates_of(kb, basis, require="coherence"):
    if basis == "asserted":
        return set(kb)
    is_sound = coherent(kb) if require == "coherence" else consistent(kb)
    return closure(kb) if is_sound else closure_despite_a_contradiction(kb)


def outcomes(kb, new, protect, basis, require="coherence"):
    """The dropped set of each outcome; none if no result exists."""
    fixed = {*new, *protected_part(kb, protect)}
    test = coherent if require == "coherence" else consistent
    free = candidates_of(kb, basis, require) - fixed
    return maximal_subsets(free, lambda kept: test([*fixed, *kept]))


def shares(outcomes):
    """For each candidate that one of the `outcomes` drops, how many keep it."""
    return {a: sum(a not in dropped for dropped in outcomes) for a in set().union(*outcomes)}


def minimal_conflicts(outcomes):
    """By Reiter's duality, they are the minimal sets that have one from what each outcome drops."""
    found = {frozenset()}
    for dropped in outcomes:
        grown = {c if c & dropped else c | {member} for c in found for member in dropped}
        found = {c for c in grown if not any(other < c for other in grown)}
    return found


def subsumptions(assertions, names):
    """The inclusions between two of the concept `names` that follow."""
    pairs = permutations((name for name in names if type(name) is Concept), 2)
    return {axiom for pair in pairs if entails(assertions, axiom := Inclusion(*pair))}


def inclusions_in(assertions):
    return [each for each in assertions if isinstance(each, Inclusion)]


def lost(old, result):
    names = names_in(old)
    return subsumptions(inclusions_in(old), names) - subsumptions(tbox_of(result), names)


def merged(assertions, files):
    """The pairs of concept names of one file that are equivalent, but not by the files alone."""

    def equivalent(some):
        found = [subsumptions(inclusions_in(some), names_in(file)) for file in files]
        both = (a for own in found for a in own if Inclusion(a.sup, a.sub) in own)
        return {frozenset(expressions_of(axiom)) for axiom in both}

    return equivalent(assertions) - equivalent([each for file in files for each in file])
