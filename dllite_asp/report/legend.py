"""The identifiers behind the labels of a report."""

from collections.abc import Iterator

from dllite_asp.model.notation import Notation

_SHOWN = 24
_WIDTH = 100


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
        shown = set(list(self._identifiers)[: None if full else _SHOWN])
        yield "Identifiers:" if self._after_a_gap else "\nIdentifiers:"
        line = ""
        for label, identifier in self.entries():
            entry = f"  {label} = {identifier}" if label in shown else ""
            if line and entry and len(line) + len(entry) >= _WIDTH:
                yield line
                line = ""
            line += f" {entry}" if line and entry else entry
        yield line
        if rest := len(self._identifiers) - len(shown):
            yield f"  … and {rest:,} more (--full lists all; --no-labels prints them in place)"
