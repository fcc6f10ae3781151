"""One table says how each syntax is recognised, read, written and edited."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from dllite_asp.errors import InputError
from dllite_asp.formats import recognising as signs
from dllite_asp.formats import store
from dllite_asp.formats.dl.parser import parse_script
from dllite_asp.formats.dl.writer import write_dl
from dllite_asp.formats.drafts import Output
from dllite_asp.formats.mappings.foreign import refuse_sssom_in_json
from dllite_asp.formats.mappings.sssom import is_sssom
from dllite_asp.formats.mappings.writing import write_mappings
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.sources import Input
from dllite_asp.model.knowledge_base import KnowledgeBase


class _ImportedOnUse:
    """Stands for a module of functions, which is imported when the first of them is called."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return lambda *arguments: resolve_name(f"{self._module}:{name}")(*arguments)


if TYPE_CHECKING:
    from dllite_asp.formats import parsers as read
    from dllite_asp.formats import writers as write
else:
    # To import these takes longer than to change a small text.
    read = _ImportedOnUse("dllite_asp.formats.parsers")
    write = _ImportedOnUse("dllite_asp.formats.writers")


class Holds(Enum):
    """What a file can hold decides what its writer is given, and whether it can be an import."""

    ASSERTIONS = auto()
    OWL = auto()
    MAPPINGS = auto()
    FACTS = auto()
    CHANGE = auto()
    DATABASE = auto()


class Trust(Enum):
    """A syntax believes the suffix of an input to one of these degrees."""

    DECIDES = auto()
    """It counts as much as a sign."""
    SUFFICES = auto()
    """It counts if no syntax is recognised."""
    HINTS = auto()
    """A file without a sign may yet be taken for `.dl` or a dump of triples."""


@dataclass(frozen=True)
class Syntax:
    name: str
    suffixes: tuple[str, ...] = ()
    recognise: signs.Recogniser | None = None
    """Tells whether a file is surely in this syntax, whatever its suffix."""
    read: Callable[[Input], Opened] | None = None
    write: Callable[[KnowledgeBase, Output], None] | None = None
    edit: Callable[[KnowledgeBase, Output], bool] | None = None
    """Writes a result into the text that it was read from. If it gives False, `write` is called."""
    _: KW_ONLY
    holds: Holds = Holds.ASSERTIONS
    has_graphs: bool = False
    trust: Trust = Trust.SUFFICES

    def claims(self, file: Input) -> bool:
        named = self.trust is Trust.DECIDES and file.suffix in self.suffixes
        return named or bool(self.recognise and self.recognise(file))


def by_suffix(*, for_mappings: bool = False) -> dict[str, Syntax]:
    """The syntaxes of mappings share their suffixes with others, and count only if asked for."""
    rows = (row for row in SYNTAXES if for_mappings or row.holds is not Holds.MAPPINGS)
    return {suffix: row for row in rows for suffix in row.suffixes}


def _refused(what: str, pattern: str) -> Syntax:
    """Gives a row for files that would be misread as another syntax."""

    def refuse(file: Input) -> bool:
        if signs.begins_with(pattern)(file):
            remedy = "Check that it is the right file, or convert it to a syntax of OWL."
            raise InputError(f"this file is {what}", remedy=remedy, file=str(file.path))
        return False

    return Syntax(what, recognise=refuse)


def _read_dl(file: Input) -> Opened:
    return Opened(file.label, parse_script(file.text(), file.label))


def _write_store(kb: KnowledgeBase, out: Output) -> None:
    store.create(kb, out.draft)
    # A log that was left by a deleted store would be replayed on this one.
    Path(f"{out.path.resolve()}.wal").unlink(missing_ok=True)


_owl = partial(Syntax, holds=Holds.OWL)
_signed = partial(_owl, trust=Trust.HINTS)
_mappings = partial(Syntax, write=write_mappings, holds=Holds.MAPPINGS)

SYNTAXES = [
    DL := Syntax(".dl notation", (".dl",), None, _read_dl, write_dl),
    TURTLE := _owl("Turtle", (".ttl",), signs.turtle, read.turtle, write.turtle, write.edit_turtle),
    _owl("N-Triples", (".nt",), None, read.ntriples, write.ntriples),
    TRIG := _owl("TriG", (".trig",), None, read.trig, write.trig, has_graphs=True),
    N_QUADS := _owl("N-Quads", (".nq",), signs.nquads, read.nquads, write.nquads, has_graphs=True),
    _signed(
        "RDF/XML",
        (".owl", ".rdf", ".xml"),
        signs.xml,
        read.rdf_xml,
        write.rdf_xml,
        write.edit_rdf_xml,
    ),
    _mappings("alignment", (".rdf",), signs.alignment, read.alignment),
    _signed("JSON-LD", (".jsonld",), signs.json, read.json_ld, write.json_ld, has_graphs=True),
    _signed("functional syntax", (".ofn",), signs.functional, read.ofn, write.ofn, write.edit_ofn),
    _signed("OWL/XML", (".owx",), signs.owl_xml, read.owl_xml, write.owl_xml),
    _signed("Manchester syntax", (".omn",), signs.manchester, read.manchester, write.manchester),
    _owl("OBO", (".obo",), signs.obo, read.obo, write.obo, write.edit_obo),
    _refused("a web page", r"(?i)\s*(?:<\?xml[^>]*>\s*)?<(?:!DOCTYPE html|html[\s>])"),
    _refused("a pointer of Git LFS", r"version https://git-lfs"),
    _refused("an OBO Graph in JSON", r'\s*\{\s*"graphs"\s*:\s*\['),
    Syntax("SSSOM in JSON", recognise=refuse_sssom_in_json),
    _refused("TriX", rf"{signs.XML_PROLOG}<(?i:trix)[\s>]"),
    _refused("in the binary format HDT", r"\$HDT"),
    TABLE := Syntax(
        "table",
        (".csv", ".tsv"),
        None,
        read.spreadsheet,
        write.table,
        holds=Holds.FACTS,
        trust=Trust.DECIDES,
    ),
    _mappings("SSSOM", (".tsv", ".csv"), is_sssom, read.sssom),
    _signed("SPARQL update", (".ru",), write=write.update, holds=Holds.CHANGE),
    STORE := Syntax(
        "store",
        (".duckdb",),
        signs.store,
        read.store,
        _write_store,
        holds=Holds.DATABASE,
        trust=Trust.DECIDES,
    ),
]
"""Where several rows fit a file or a suffix, the last one counts. So special cases come late.

The writers of `.dl`, tables and mappings need no editor, as they keep the user's text themselves.
"""
