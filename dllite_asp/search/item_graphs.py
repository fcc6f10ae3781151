"""Axioms and components of a dispute, as a graph for clingo."""

from dllite_asp.model.assertions import Axiom
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.item_graph import ALWAYS, ItemGraph
from dllite_asp.search.components import CanonicalForm

Placed = list[tuple[int, CanonicalForm]]
"""A placed form comes with the number of its first item."""


def graph_of(
    dispute: Dispute, axioms: dict[Axiom, int | str], placed: Placed, *, merging: bool
) -> ItemGraph:
    graph, start = ItemGraph(dispute.vocabulary, dispute.coherence, axioms), 0
    for first, form in placed:
        for element, setting in enumerate(form.settings, start=start):
            graph.memberships += ((ALWAYS, element, node) for node in sorted(setting.given))
        for item, memberships in enumerate(form.memberships, start=first):
            graph.memberships += ((item, start + element, node) for element, node in memberships)
        for axiom, members in form.key_groups:
            graph.key_groups.append((axiom, [(start + pair, role) for pair, role in members]))
        if merging:
            graph.merges += ((start + a, start + b, start + c) for (a, b, c), _ in form.merges)
            graph.named += (start + element for element in form.named)
        start += len(form.settings)
    return graph
