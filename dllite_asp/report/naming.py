"""Chooses the prefixes and labels by which names are shown, and keeps a legend of the labels."""

import re
from collections.abc import Iterator

from dllite_asp.formats.manchester.notation import Manchester
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.labels import Labels
from dllite_asp.model.notation import QUOTED_LABEL, WORD, Notation, in_quotes
from dllite_asp.model.shown import prefixes_of

_PASSED_OVER = rf"""(?<![\w']){QUOTED_LABEL}(?:\[\S+\])?|"(?:[^"\\]|\\.)*+\""""
_IDENTIFIER = re.compile(rf"{_PASSED_OVER}|(<[^<>\s]+>|(?<![\w/:])[\w-]*:{WORD})")
_LABELS_SHOWN = 24
_LEGEND_WIDTH = 100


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


class Legend:
    """Collects the labels that were really printed, with their identifiers."""

    def __init__(self) -> None:
        self._identifiers: dict[str, str] = {}
        self._after_a_gap = False

    def note(self, text: str, notation: Notation) -> None:
        self._identifiers.update(notation.labels_in(text))
        self._after_a_gap = text[-1:] in ("", "\n")

    def entries(self) -> list[tuple[str, str]]:
        return sorted(self._identifiers.items(), key=lambda entry: (entry[0].casefold(), entry))

    def lines(self, *, full: bool) -> Iterator[str]:
        """Yield the legend as text. Unless `full`, only the labels printed first are listed."""
        if not self._identifiers:
            return
        shown = set(list(self._identifiers)[: None if full else _LABELS_SHOWN])
        yield "Identifiers:" if self._after_a_gap else "\nIdentifiers:"
        line = ""
        for label, identifier in self.entries():
            entry = f"  {label} = {identifier}" if label in shown else ""
            if line and entry and len(line) + len(entry) >= _LEGEND_WIDTH:
                yield line
                line = ""
            line += f" {entry}" if line and entry else entry
        yield line
        if rest := len(self._identifiers) - len(shown):
            yield f"  … and {rest:,} more (--full lists all; --no-labels prints them in place)"
