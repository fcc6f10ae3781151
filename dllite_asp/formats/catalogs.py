"""OASIS XML Catalogs 1.1, as far as they map URIs (section 7.2)."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from dllite_asp.formats.iris import absolute
from dllite_asp.formats.owl.header import same_ontology
from dllite_asp.formats.xml import XmlReader

CATALOG = "catalog-v001.xml"
_ATTRIBUTES = {
    "uri": ("name", "uri"),
    "rewriteURI": ("uriStartString", "rewritePrefix"),
    "uriSuffix": ("uriSuffix", "uri"),
    "delegateURI": ("uriStartString", "catalog"),
    "nextCatalog": ("catalog", "catalog"),
}


class _Entry(NamedTuple):
    kind: str
    pattern: str
    target: str


class Catalogs:
    def __init__(self) -> None:
        self._entries_in = cache(lambda path: _Reader(path).read().entries)

    def target(self, iri: str, catalogs: Iterable[Path]) -> str | None:
        """The URI that the first entry for `iri` gives."""
        iri, pending, seen = unquote(iri), list(catalogs), set[Path]()
        while pending:
            if (path := pending.pop(0).resolve()) in seen:
                continue
            seen.add(path)
            entries = self._entries_in(path)
            longest = sorted(entries, key=lambda entry: -len(entry.pattern))
            for entry in _matching(iri, entries, longest):
                rest = iri[len(entry.pattern) :] * (entry.kind == "rewriteURI")
                return entry.target + rest.replace("%", "%25")
            delegates = [
                e for e in longest if e.kind == "delegateURI" and iri.startswith(e.pattern)
            ]
            following = delegates or [entry for entry in entries if entry.kind == "nextCatalog"]
            files = [file for entry in following if (file := local_file(entry.target))]
            pending = files if delegates else files + pending
        return None


def _matching(iri: str, entries: list[_Entry], longest: list[_Entry]) -> Iterator[_Entry]:
    uris = [entry for entry in entries if entry.kind == "uri"]
    yield from (entry for entry in uris if entry.pattern == iri)
    yield from (e for e in longest if e.kind == "rewriteURI" and iri.startswith(e.pattern))
    yield from (e for e in longest if e.kind == "uriSuffix" and iri.endswith(e.pattern))
    yield from (entry for entry in uris if same_ontology(entry.pattern) == same_ontology(iri))


def local_file(uri: str) -> Path | None:
    """None unless it names a plain file on this machine."""
    from urllib.request import url2pathname

    scheme, _, rest = uri.partition("#")[0].partition(":")
    rest = re.sub("^//(?:localhost)?(?=/)", "", rest)
    if scheme != "file" or rest.startswith("//"):
        return None
    try:
        return path if (path := Path(url2pathname(rest))).is_file() else None
    except (OSError, ValueError):
        return None


class _Reader(XmlReader):
    def __init__(self, path: Path) -> None:
        super().__init__(path, external_dtd=True)
        self.entries: list[_Entry] = []
        self._bases = [path.as_uri()]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        kind = name.rpartition(":")[2]
        if self.depth == 1 and kind != "catalog":
            self.fail(f"this is no XML catalog: it begins with {name}", "Name a catalog.")
        self._bases.append(absolute(attributes.get("xml:base", ""), self._bases[-1])[1:-1])
        if kind in _ATTRIBUTES and set(_ATTRIBUTES[kind]) <= attributes.keys():
            pattern, target = map(attributes.__getitem__, _ATTRIBUTES[kind])
            self.entries.append(
                _Entry(kind, unquote(pattern), absolute(target, self._bases[-1])[1:-1])
            )

    def end(self, name: str) -> None:
        self._bases.pop()
