"""Protected files join the old knowledge base, and can be left out again when it is written."""

from dataclasses import dataclass, replace

from dllite_asp.model.files import Layout
from dllite_asp.model.knowledge_base import KnowledgeBase


@dataclass(frozen=True, eq=False)
class _Protected(Layout):
    files: KnowledgeBase
    old: KnowledgeBase
    new: KnowledgeBase


def noted(files: KnowledgeBase, old: KnowledgeBase, new: KnowledgeBase) -> KnowledgeBase:
    """Return the protected files with a note, which goes along into every result."""
    inputs = *files.document.inputs, _Protected(files, old, new)
    return replace(files, document=replace(files.document, inputs=inputs))


def has_protected_files(kb: KnowledgeBase) -> bool:
    return any(isinstance(each, _Protected) for each in kb.document.inputs)


def without_protected(kb: KnowledgeBase) -> KnowledgeBase:
    """Leave out what protected files say, unless another input says it too."""
    for note in (each for each in kb.document.inputs if isinstance(each, _Protected)):
        wanted = note.old | note.new
        kb -= note.files - wanted
        whole, theirs, own = kb.document, note.files.document, wanted.document
        rest = {
            part: type(held := getattr(whole, part))(e for e in held if e not in foreign)
            for part in ("declared", "carried", "statements", "triples", "tables", "imports")
            if (foreign := set(getattr(theirs, part)).difference(getattr(own, part)))
        }
        kb = replace(kb, document=replace(whole, **rest))
    return kb
