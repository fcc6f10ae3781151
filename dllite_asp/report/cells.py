"""A change of mappings, told by its cells."""

from collections.abc import Iterator
from dataclasses import replace

from dllite_asp.evolution.change import Change, delta_of
from dllite_asp.formats.mappings.cells import Cell, mappings_in
from dllite_asp.model.assertions import Assertion, Axiom, Whole
from dllite_asp.model.notation import Notation
from dllite_asp.report.reasons import harm_of
from dllite_asp.report.wording import plural


class Cells:
    def __init__(self, change: Change, notation: Notation) -> None:
        self._notation, self._removed = notation, delta_of(change).removed.axioms
        cells = (cell for each in mappings_in(change.before.document) for cell in each.cells)
        self.surest_first = sorted(cells, key=lambda cell: -(cell.weight or 1))
        self.by_axiom: dict[Axiom, Cell] = {}
        self.lost: dict[Assertion, Cell] = {}
        """Each cell that has lost a direction is here under the first of them."""
        for cell in self.surest_first:
            self.by_axiom |= {each: cell for each in cell.axioms if each not in self.by_axiom}
            for axiom in self.gone_of(cell)[:1]:
                self.lost.setdefault(axiom, cell)

    def gone_of(self, cell: Cell) -> list[Axiom]:
        return [axiom for axiom in cell.axioms if axiom in self._removed]

    def left_of(self, cell: Cell) -> list[Axiom]:
        return [axiom for axiom in cell.axioms if axiom not in self._removed]

    @property
    def title(self) -> str:
        weakened = sum(bool(self.left_of(cell)) for cell in self.lost.values())
        counts = ("removed", len(self.lost) - weakened), ("weakened", weakened)
        told = (f"{verb} {plural(number, 'cell')}" for verb, number in counts if number)
        return f"{' and '.join(told).capitalize()}:"

    def confidence(self, assertion: object) -> str:
        cell = self.by_axiom.get(assertion)  # type: ignore[call-overload]
        return f"confidence {cell.measure}" if cell and cell.measure and cell.weight else ""

    def fate(self, assertion: Assertion) -> str:
        """Say what became of the cell that has lost `assertion`, if it had two directions."""
        if not ((cell := self.lost.get(assertion)) and cell.axioms[1:]):
            return ""
        texts = map(self._notation.assertion, [Whole.of(cell.axioms), *self.left_of(cell)])
        return ", weakened to ".join(texts)


def rejected_cells(change: Change, notation: Notation) -> Iterator[Cell]:
    """Yield what went of each cell, so that these and the result add up to the input."""
    cells, show = Cells(change, notation), notation.assertion
    for cell in cells.surest_first:
        if gone := cells.gone_of(cell):
            reasons = {}
            for axiom in gone:
                conflict = change.why(axiom)
                others = "; ".join(show(other) for other in conflict if other != axiom)
                company = f", together with {others}" * bool(others)
                subject = f"{show(axiom)}: " if axiom in conflict else ""
                reasons[f"{subject}{harm_of(conflict, notation)}{company}."] = bool(subject)
            # A whole cell may have gone for the sake of only one direction.
            told = [text for text in reasons if reasons[text] == any(reasons.values())]
            left = [f"Weakened to {show(axiom)}." for axiom in cells.left_of(cell)]
            relation = cell.remains(frozenset(gone)) or cell.relation
            comment = " ".join([*(left or ["Removed."]), *told])
            yield replace(cell, relation=relation, comment=comment)
