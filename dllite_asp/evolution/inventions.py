"""Keeps the soft constants that an update invents apart from all others."""

from dataclasses import replace
from uuid import uuid4

from dllite_asp.evolution.change import Change, Delta, delta_of
from dllite_asp.model.blank_nodes import BlankNode, label_for
from dllite_asp.model.knowledge_base import KnowledgeBase, kept_apart


def owning_its_inventions(change: Change) -> Change:
    """Give the soft constants that an update invents a fresh scope, so that none is shared."""
    plain = delta_of(change)

    def rescued(_: Delta) -> KnowledgeBase:
        labels = plain.rescued.facts.soft_constants()
        if not labels:
            return plain.rescued
        given = plain.before | plain.new
        scope = f"~{label_for(list(plain.rescued))} {uuid4()}"
        nodes = {label: BlankNode(scope, label) for label in labels - given.facts.soft_constants()}
        return kept_apart([plain.rescued.owning(nodes)], beside=given)[0]

    return replace(change, _delta=replace(plain, find_rescued=rescued))
