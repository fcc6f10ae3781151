"""A cell maps two entities. It is one or two axioms, or it is carried."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from pathlib import Path

from dllite_asp.formats.kinds import Kind
from dllite_asp.model.assertions import Assertion, Axiom
from dllite_asp.model.document import Document
from dllite_asp.model.files import Layout
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.wholes import Wholes

DIRECTIONS = {"=": ((0, 1), (1, 0)), "<": ((0, 1),), ">": ((1, 0),), "%": ((0, 1),)}
PROPERTIES = (Kind.ROLE, Kind.ATTRIBUTE)
MAPPABLE: tuple[Kind, ...] = (Kind.CONCEPT, *PROPERTIES)
_LEAST, _MOST = Fraction(1, 10**6), 1_000


@dataclass(frozen=True)
class Cell:
    ends: tuple[str, str]
    """Names, unless it has a `flaw`."""
    relation: str
    """One of `DIRECTIONS`, unless it has a `flaw`."""
    measure: str = ""
    line: int | None = None
    kinds: tuple[Kind, ...] = MAPPABLE
    """Those of which its ends may be."""
    flaw: str | None = None
    """Why it is carried, whatever the ontologies say."""
    axioms: tuple[Axiom, ...] = ()
    """One for each direction, once the kinds are known; none if it is carried."""
    comment: str = ""

    @property
    def weight(self) -> Fraction | None:
        """None if the measure is no number that could be one."""
        try:
            # A spreadsheet may have saved a decimal comma, or a percentage.
            number = Decimal(self.measure.replace(",", ".").removesuffix("%") or 1)
            measure = round(number / 100 if self.measure.endswith("%") else number, 6)
            return max(Fraction(measure), _LEAST) if measure <= _MOST else None
        except (InvalidOperation, ValueError):
            return None

    def remains(self, held: frozenset[Axiom]) -> str | None:
        """Its relation among the axioms that are `held`. If one direction goes, the other stays."""
        staying = [axiom in held for axiom in self.axioms]
        return (
            self.relation if all(staying) else "<" if staying[0] else ">" if staying[-1] else None
        )


class MappingText(ABC):
    """The file that cells came from."""

    @abstractmethod
    def edited(
        self, relations: Mapping[int, str | None], more: Sequence[Cell], path: Path
    ) -> bytes:
        """Return the text for `path`, with other `relations` by number. None takes a cell out."""


@dataclass(frozen=True, eq=False)
class Mappings(Layout):
    file: str
    text: MappingText
    cells: tuple[Cell, ...]
    prefixes: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    guessed: frozenset[str] = frozenset()
    """The names of which no other input has told the kind."""

    @property
    def names(self) -> set[str]:
        return {end for cell in self.cells if not cell.flaw for end in cell.ends}


def mappings_in(document: Document) -> list[Mappings]:
    return [each for each in document.inputs if isinstance(each, Mappings)]


def confidences(kb: KnowledgeBase, wholes: Wholes) -> list[tuple[Assertion, Fraction]]:
    """The highest last, so that it counts where several cells give one candidate."""
    weighed = (
        (candidate, cell.weight or Fraction(1))
        for mappings in mappings_in(kb.document)
        for cell in mappings.cells
        for candidate in wholes.meant_by(a for a in cell.axioms if not wholes or a in kb.axioms)
    )
    return sorted(weighed, key=lambda pair: pair[1])
