"""The postulates by their definitions, on the chase. `revise` gives K ∘ N as a set."""

from dllite_asp.model.assertions import Fact
from tests.reference import bold, chase
from tests.reference.queries import entails_with_something


class Skipped(Exception):
    """The case does not count."""


def follows(premises, goals):
    facts = {each for each in goals if isinstance(each, Fact)}
    return not chase.consistent(premises) or (
        all(chase.entails(premises, axiom) for axiom in set(goals) - facts)
        and entails_with_something(premises, facts)
    )


def equivalent(one, other):
    return follows(one, other) and follows(other, one)


def protected(k, n):
    return frozenset() if chase.tbox_of(n) else chase.tbox_of(k)


def is_violated(name, revise, k, n, m):
    def o(old, new):
        if not (chase.coherent(old) and chase.coherent(protected(old, new) | new)):
            raise Skipped
        return frozenset(revise(frozenset(old), frozenset(new)))

    def may_be_added(member):
        return not follows(o(k, n), {member}) and chase.coherent(o(k, n) | {member})

    holds = {
        "coherence": lambda: chase.coherent(o(k, n)),
        "success": lambda: follows(o(k, n), n | protected(k, n)),
        "maximality": lambda: not any(map(may_be_added, bold.closure(k))),
        "inclusion": lambda: follows(k | n, o(k, n)),
        "vacuity": lambda: not chase.coherent(k | n) or equivalent(o(k, n), k | n),
        "syntax": lambda: (
            equivalent(o(k, n), o(bold.closure(k), n))
            and equivalent(o(k, n), o(k, bold.closure(n)))
        ),
        "superexpansion": lambda: not chase.coherent(x := o(k, n) | m) or follows(x, o(k, n | m)),
        "subexpansion": lambda: not chase.coherent(x := o(k, n) | m) or follows(o(k, n | m), x),
        "reciprocity": lambda: (
            not (follows(o(k, n), m) and follows(o(k, m), n)) or equivalent(o(k, n), o(k, m))
        ),
        "refinement": lambda: equivalent(o(o(k, n), n | m), o(k, n | m)),
        "persistence": lambda: not follows(o(k, m), n) or follows(o(o(k, n), m), n),
    }
    try:
        return chase.coherent(protected(k, m) | m) and not holds[name]()
    except Skipped:
        return False
