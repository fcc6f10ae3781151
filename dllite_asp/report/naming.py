"""How the names of knowledge bases are shown to a person."""

from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels
from dllite_asp.model.manchester import Manchester
from dllite_asp.model.notation import Notation


def notation_for(*bases: KnowledgeBase, labels: bool = True, manchester: bool = False) -> Notation:
    """With the prefixes and labels of `bases`. Where two use one prefix, the earlier keeps it."""
    prefixes = {p: namespace for kb in bases[::-1] for p, namespace in kb.document.prefixes.items()}
    return (Manchester if manchester else Notation)(prefixes, Labels.of(*bases) if labels else None)
