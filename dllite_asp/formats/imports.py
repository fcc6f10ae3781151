"""Finds and opens what the inputs import, never over the network."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from dllite_asp.errors import InputError, Routine, Topic
from dllite_asp.formats.catalogs import CATALOG, Catalogs, local_file
from dllite_asp.formats.opened import Opened
from dllite_asp.formats.owl.header import same_ontology
from dllite_asp.formats.sources import PACKED, Source, check_input, head_of, suffix_of
from dllite_asp.formats.syntaxes import Holds, by_suffix
from dllite_asp.model.knowledge_base import KnowledgeBase

_REMEDY = (
    f"Give its file as an input, put it beside the importing file, or list it in {CATALOG} or a "
    "--catalog."
)
_HEAD_CHARACTERS = 1 << 20
_MOST_NEIGHBOURS = 300


class Imports:
    """Opens the imports of groups of inputs. `opened` gains them."""

    def __init__(
        self,
        opened: dict[Source, Opened],
        opener: Callable[[Source], Opened],
        context: KnowledgeBase,
        catalogs: Sequence[Path],
        strict: bool,
    ) -> None:
        self._opened, self._open, self._strict = opened, cache(opener), strict
        self._context = context
        for catalog in catalogs:
            check_input(catalog)
        self._catalogs, self._named_catalogs = Catalogs(), catalogs
        self._neighbours = cache(_neighbours_in)
        self._warnings: dict[Source, list[str]] = {}
        self._unread: dict[Source, list[str]] = {}
        self.beside(())

    def beside(self, given: Collection[Source], standing_by: Collection[Source] = ()) -> None:
        """Begin anew. No `given` input is imported, and one `standing_by` is before any other."""
        self._given = {source.resolve() for source in given if isinstance(source, Path)}
        own = (iri for source in given for iri in self._opened[source].ontology_iris())
        self._known = set(map(same_ontology, [*own, *self._context.document.ontologies]))
        self._standing_by = {s.resolve(): s for s in standing_by if isinstance(s, Path)}
        self._found = {
            same_ontology(iri): path
            for path, source in self._standing_by.items()
            for iri in self._opened[source].ontology_iris()
        }

    def of(self, group: Sequence[Source]) -> list[Source]:
        found: list[Source] = []
        pending = [(source, _folders(source, [])) for source in sorted(group, key=str)]
        while pending:
            source, folders = pending.pop(0)
            for iri in self._opened[source].imports():
                if (name := same_ontology(iri)) in self._known:
                    continue
                if self._opened[source].stored:
                    text = f"A store holds at most the DL-Lite part of its import {iri}."
                    self._unread.setdefault(source, []).append(text)
                elif not (path := self._found.get(name) or self._file_for(iri, source, folders)):
                    self._unread.setdefault(source, []).append(f"The import {iri} is not found.")
                elif path not in self._given:
                    self._found[name], imported = path, self._standing_by.get(path, path)
                    if imported not in (*found, *group):
                        self._opened[imported] = self._opened.get(imported) or self._open(path)
                        found.append(imported)
                        pending.append((imported, _folders(path, folders)))
        return found

    def warnings(self, *groups: Sequence[Source]) -> Iterator[str]:
        return (text for group in groups for each in group for text in self._warnings.get(each, ()))

    def unread(self, *groups: Sequence[Source]) -> Iterator[str]:
        return (text for group in groups for each in group for text in self._unread.get(each, ()))

    def _file_for(self, iri: str, source: Source, folders: list[Path]) -> Path | None:
        """`folders` are those of the files by which `source` was reached, and its own."""
        beside = [folder / CATALOG for folder in folders if (folder / CATALOG).is_file()]
        target = self._catalogs.target(iri[1:-1], [*self._named_catalogs, *beside])
        for path in map(local_file, [target or "", iri[1:-1]]):
            if path and (target or _is_named_as_an_ontology(path)):
                return path.resolve()
        notes = [f"The catalog gives {target}, which is no file here."] * bool(target)
        warnings = self._warnings.setdefault(source, [])
        for folder in dict.fromkeys(reversed(folders)):
            if paths := self._with_the_iri(iri, folder, notes):
                if paths[1:]:
                    warnings.append(f"Both {paths[0]} and {paths[1]} are {iri}. The first is read.")
                return paths[0]
        if self._strict:
            cause, label = f"the import {iri} is not found", self._opened[source].label
            raise InputError(cause, remedy=" ".join([*notes, _REMEDY]), file=label)
        text = f"The import {iri} is not found, and is left out of reasoning."
        warnings.append(Routine(" ".join([text, *notes, _REMEDY]), Topic.NOT_IMPORTED))
        return None

    def _with_the_iri(self, iri: str, folder: Path, notes: list[str]) -> list[Path]:
        """A file's name or text only makes it worth opening. Its own header decides."""
        word = _stem(unquote(re.split("[/:#]", same_ontology(iri))[-1]))
        ranks = {}
        for path, head in self._neighbours(folder).items():
            is_named = _stem(path.name) == word
            if path in self._given or not (is_named or _may_be(word, head)):
                continue
            try:
                own = self._open(path).ontology_iris()
            except InputError as error:
                if is_named:
                    notes.append(f"{path.name} cannot be read: {error.cause}.")
                continue
            if same_ontology(iri) in map(same_ontology, own):
                ranks[path] = iri not in own, not is_named
            elif is_named:
                notes.append(f"{path.name} is {own[0] if own else 'an ontology without an IRI'}.")
        return sorted(ranks, key=ranks.__getitem__)


def _folders(source: Source, before: list[Path]) -> list[Path]:
    return [*before, source.absolute().parent] if isinstance(source, Path) else before


def _is_named_as_an_ontology(path: Path) -> bool:
    syntax = by_suffix().get(suffix_of(path))
    return syntax is not None and syntax.holds in (Holds.ASSERTIONS, Holds.OWL)


def _stem(name: str) -> str:
    path = Path(name or "-")
    while path.suffix.lower() in (*by_suffix(), *PACKED):
        path = Path(path.stem)
    return path.name.casefold()


def _may_be(word: str, head: str) -> bool:
    """A file of which only the head is known takes long to open, so more has to speak for it."""
    if len(head) < _HEAD_CHARACTERS // 2:
        return word in head and "ontology" in head
    lines = re.findall(r"(?m)^.*(?:ontology|versioniri|base|data-version).*$", head[: 1 << 14])
    return any(word in line and "import" not in line for line in lines)


def _neighbours_in(folder: Path) -> dict[Path, str]:
    """With the start of each, in lower case. Of a packed file, only the name is looked at."""
    heads = {}
    with suppress(OSError):
        files = filter(_is_named_as_an_ontology, sorted(folder.iterdir()))
        for number, path in enumerate(filter(Path.is_file, files)):
            heads[path.resolve()] = ""
            if number < _MOST_NEIGHBOURS and path.suffix.lower() not in PACKED:
                with suppress(InputError):
                    heads[path.resolve()] = head_of(path, _HEAD_CHARACTERS).casefold()
    return heads
