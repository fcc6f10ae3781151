"""Preferred outcomes, by their definitions. An outcome is given by what it drops."""

from functools import cache
from itertools import permutations


def priority(conflicts, is_over):
    return {pair for conflict in conflicts for pair in permutations(conflict, 2) if is_over(*pair)}


def has_a_cycle(over):
    while free := {pair for pair in over if all(lower != pair[0] for _, lower in over)}:
        over = over - free
    return bool(over)


def pareto(outcomes, over):
    """Whatever improves on an outcome still does when it has grown into one."""

    def improves(other, own):
        return any(all((gain, loss) in over for loss in other - own) for gain in own - other)

    return {own for own in outcomes if not any(improves(other, own) for other in outcomes - {own})}


def globally(outcomes, over):
    def improves(other, own):
        return all(any((gain, loss) in over for gain in own - other) for loss in other - own)

    return {own for own in outcomes if not any(improves(other, own) for other in outcomes - {own})}


def completion(outcomes, over):
    """BoldEvol in every order that extends the priority."""
    candidates = frozenset().union(*outcomes)

    @cache
    def results(kept, dropped):
        waiting = candidates - kept - dropped
        found = set() if waiting else {dropped}
        for each in waiting:
            if not any((other, each) in over for other in waiting):
                fits = any(outcome.isdisjoint(kept | {each}) for outcome in outcomes)
                found |= (
                    results(kept | {each}, dropped) if fits else results(kept, dropped | {each})
                )
        return found

    return results(frozenset(), frozenset())


KINDS = {"pareto": pareto, "global": globally, "completion": completion}
