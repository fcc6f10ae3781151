"""Keeps apart the blank nodes of inputs that are read together."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from dllite_asp.formats.opened import Opened
from dllite_asp.formats.sources import Source, Text
from dllite_asp.model.blank_nodes import SHARED, BlankNode, Labelling
from dllite_asp.model.knowledge_base import KnowledgeBase


def labelled_apart(
    groups: Sequence[Sequence[Source]],
    bases: Mapping[Source, KnowledgeBase],
    opened: Mapping[Source, Opened],
    context: KnowledgeBase,
) -> dict[Source, KnowledgeBase]:
    """The `bases` of `groups`, with new labels where two nodes have one.

    The context keeps its labels; then come stores and `.dl` files, texts, and OWL files. A label
    in a text means the node that has it by then.
    """
    result = {source: bases[source] for group in groups for source in group}
    written = {label for kb in result.values() for label in kb.document.blank_nodes}
    if not written:
        return result
    known = {label: BlankNode(SHARED, label) for label in context.facts.soft_constants()}
    labelling = Labelling(written)
    labelling.admit({**known, **context.document.blank_nodes})
    by_name = dict.fromkeys(source for group in groups for source in sorted(group, key=str))
    for source in sorted(by_name, key=lambda s: (not opened[s].script, isinstance(s, Text))):
        kb = bases[source]
        if isinstance(source, Text):
            own, given = kb.document.blank_nodes, labelling.nodes
            meant = {
                each: given[each] for each in own if each in given and own[each].scope == SHARED
            }
            kb = kb.owning({**own, **meant})
        result[source] = kb.relabelled(labelling.admit(kb.document.blank_nodes))
    return result


def sharing_warnings(bases: Mapping[Source, KnowledgeBase]) -> Iterator[str]:
    """Two files may have one label by chance."""
    files = defaultdict(set)
    for source, kb in bases.items():
        for node in kb.document.blank_nodes.values():
            if node.scope == SHARED and isinstance(source, Path):
                files[node.label].add(str(source))
    if shared := sorted(label for label in files if len(files[label]) > 1):
        more = f" The same holds for {len(shared) - 1:,} more." * (len(shared) > 1)
        yield (
            f"{shared[0]} is one individual in {' and '.join(sorted(files[shared[0]]))}.{more} "
            f"If it is not meant to be, rename it, or add `# local {shared[0]}` to a .dl file."
        )
