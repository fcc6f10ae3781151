"""Chooses the prefixes and labels by which names are shown to a person."""

import re

from dllite_asp.formats.manchester.notation import Manchester
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels
from dllite_asp.model.notation import QUOTED_LABEL, WORD, Notation, in_quotes
from dllite_asp.model.shown import prefixes_of

_PASSED_OVER = rf"""(?<![\w']){QUOTED_LABEL}(?:\[\S+\])?|"(?:[^"\\]|\\.)*+\""""
_IDENTIFIER = re.compile(rf"{_PASSED_OVER}|(<[^<>\s]+>|(?<![\w/:])[\w-]*:{WORD})")


def notation_for(*bases: KnowledgeBase, labels: bool = True, manchester: bool = False) -> Notation:
    kind = Manchester if manchester else Notation
    return kind(prefixes_of(*bases), Labels.of(*bases) if labels else None)


def with_labels(text: str, notation: Notation, *, beside: bool = False) -> str:
    """Replace the identifiers in `text` by labels. With `beside`, each follows its label."""

    def labelled(found: re.Match[str]) -> str:
        name = notation.name_for(found[1]) if found[1] else None
        if not (name and (label := notation.label(name))):
            return found[0]
        return f"{in_quotes(label)}[{notation.identifier(name)}]" if beside else notation.term(name)

    return _IDENTIFIER.sub(labelled, text)
