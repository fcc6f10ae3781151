"""The conflict graph of a pairwise component: a join of its facts on the rivals that clingo found.

Under a fixed DL-Lite TBox a conflict has at most two facts (Calvanese, Kharlamov, Nutt,
Zheleznyakov 2010, Lemma 12).
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, product

from dllite_asp.asp.vocabulary import Node
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.search.components import CanonicalForm

_MOST_PAIRS = 500_000
"""Beyond this many pairs the join, which can be quadratic, gives way to the linear paths."""
_FIXED = -1


def conflicting_pairs(dispute: Dispute, form: CanonicalForm) -> list[tuple[int, ...]] | None:
    """Return the minimal conflicts of a component, which have one item or two.

    None if the component is not pairwise under the fixed axioms, or they are too many to list.
    """
    if not (form.is_pairwise and form.functionalities <= dispute.fixed_axioms):
        return None
    having: list[dict[Node, list[int]]] = [defaultdict(list) for _ in form.settings]
    for item, memberships in enumerate(form.memberships):
        for element, node in memberships:
            having[element][node].append(item)
    for element, setting in enumerate(form.settings):
        for node in setting.given:
            having[element][node].append(_FIXED)

    pairs: set[tuple[int, int]] = set()
    alone: set[int] = set()
    size = 0
    for some, others in _opposed(dispute, form, having):
        if (size := size + len(some) * len(others)) > _MOST_PAIRS:
            return None
        if some is others:
            alone.update(some)
        else:
            pairs.update([(a, b) if a < b else (b, a) for a, b in product(some, others)])
    alone.update(second for first, second in pairs if first in (_FIXED, second))
    minimal = (pair for pair in pairs if pair[0] != _FIXED and alone.isdisjoint(pair))
    return [*((item,) for item in sorted(alone)), *sorted(minimal)]


def _opposed(
    dispute: Dispute, form: CanonicalForm, having: list[dict[Node, list[int]]]
) -> Iterator[tuple[list[int], list[int]]]:
    """Yield pairs of lists, where each item of the one conflicts with each of the other."""
    ends, barred = dispute.rivals.ends, dispute.rivals.barred
    for nodes in having:
        for one, other in combinations_with_replacement(nodes, 2):
            if barred[one] & ends[other]:
                yield nodes[one], nodes[other]
    for _, members in form.key_groups:
        claims = [
            [
                item
                for node, items in having[pair].items()
                if role in dispute.counts_as.get(node, ())
                for item in items
            ]
            for pair, role in members
        ]
        yield from combinations(filter(None, claims), 2)
