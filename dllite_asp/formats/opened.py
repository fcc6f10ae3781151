"""An input that has been parsed, but whose names are not settled yet."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.formats.dl.syntax import Script
from dllite_asp.formats.mappings.cells import Mappings
from dllite_asp.formats.owl.header import IMPORTS, iris_of
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.document import Triple
from dllite_asp.model.files import Encoding, File, Layout, Place
from dllite_asp.model.knowledge_base import KnowledgeBase

if TYPE_CHECKING:
    from dllite_asp.formats.rdf.reader import RdfInput
    from dllite_asp.formats.spreadsheets.reader import Spreadsheet
    from dllite_asp.formats.store import Stored


class Written(Protocol):
    def places(self, parts: Mapping[object, Assertion]) -> Iterable[Place]:
        """Yield where the text states the `parts`, which are keyed by their `meanings`."""


@dataclass(frozen=True, eq=False)
class Parsed(Layout):
    """A file is remembered as its parser gave it, and with what it alone came to."""

    written: Written
    read: KnowledgeBase

    def places(self, wanted: Collection[Assertion]) -> Iterable[Place]:
        from dllite_asp.formats.structural.meanings import parts_stating

        parts = parts_stating(wanted, self.read)
        return self.written.places(parts) if parts else ()


@dataclass
class Opened:
    """A text can have both a script and, in its `rdf` lines, a graph."""

    label: str
    script: Script | None = None
    graph: RdfInput | None = None
    stored: Stored | None = None
    mappings: Mappings | None = None
    sheet: Spreadsheet | None = None
    written: Written | None = None
    """This is what the parser gave, if the editor of the syntax needs that."""
    layout: Callable[[KnowledgeBase], Layout] | None = None
    """Given what the file came to."""
    warnings: list[str] = field(default_factory=list)
    encoding: Encoding | None = None
    """A reader names the encoding only if the file's first bytes do not tell it."""
    file: File | None = None

    @property
    def is_typed(self) -> bool:
        """Whether it is `.dl` that a person may have written. Only there is a word a label."""
        return bool(self.script and self.script.lines and not self.stored)

    def ontology_iris(self) -> list[str]:
        return iris_of(self._header)

    def imports(self) -> list[str]:
        return sorted(o for _, p, o in self._header if p == IMPORTS)

    @cached_property
    def _header(self) -> Collection[Triple]:
        if self.script and self.script.triples:
            return DlInput(replace(self.script, sentences=[]), {}).triples()
        return self.graph.header() if self.graph else ()
