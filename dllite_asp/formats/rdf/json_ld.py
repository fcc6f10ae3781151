"""JSON-LD. A context is in the file, or in a file beside it; none is ever fetched."""

import json
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import pyoxigraph
from pyoxigraph import RdfFormat

from dllite_asp import limits
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError
from dllite_asp.formats.rdf.graph import Graph
from dllite_asp.formats.rdf.quads import write_nquads
from dllite_asp.formats.rdf.spellings import marked, marked_tag, unmarked
from dllite_asp.formats.sources import text_of

_UNDEFINED = "urn:dllite-undefined:"
"""JSON-LD drops a key that no context defines. With this for a default, it can be named."""
_DEFAULT = {"@vocab": _UNDEFINED}


def as_nquads(path: Path, folder: Path, base: str, out: Path) -> dict[str, str]:
    """Writes its statements to `out`, with marked spellings, and gives the prefixes."""
    document = _inlined(_parsed(path), folder, path, 0)
    own = document if isinstance(document, dict) else {"@graph": document}
    contexts = own.get("@context", [])
    contexts = contexts if isinstance(contexts, list) else [contexts]
    # A relative vocabulary would be taken to go on from the default.
    vocabularies = (c.get("@vocab") for c in contexts if isinstance(c, dict) and c is not _DEFAULT)
    has_one = any(isinstance(each, str) for each in vocabularies)
    own["@context"] = [c for c in [_DEFAULT, *contexts] if not (has_one and c is _DEFAULT)]
    quads = pyoxigraph.parse(json.dumps(own), RdfFormat.JSON_LD, base_iri=base, lenient=True)
    with out.open("w", encoding="utf-8", newline="") as file:
        for quad in on_the_clock(quads):
            line = f"{quad} .\n"
            if undefined := re.search(f"<{_UNDEFINED}([^>]*)>", line):
                cause = f"no context defines the term {undefined[1]!r}"
                raise InputError(cause, remedy="Define it, or set @vocab.", file=str(path))
            file.write(line)
    return {prefix: iri for prefix, iri in quads.prefixes.items() if iri != _UNDEFINED}


def _parsed(path: Path) -> Any:
    try:
        return json.loads(text_of(path))
    except RecursionError:
        raise limits.too_deep(str(path)) from None
    except ValueError as error:
        remedy = "Correct the JSON there, or check that the file is complete."
        cause, line = getattr(error, "msg", str(error)), getattr(error, "lineno", None)
        raise InputError(cause, remedy=remedy, file=str(path), line=line) from None


def _inlined(node: Any, folder: Path, path: Path, depth: int, is_context: bool = False) -> Any:
    if depth > 2 * limits.NESTING:
        raise limits.too_deep(str(path))
    if isinstance(node, list):
        items = [_inlined(item, folder, path, depth + 1, is_context) for item in node]
        return [
            c for item in items for c in (item if is_context and isinstance(item, list) else [item])
        ]
    if isinstance(node, dict):
        if isinstance(tag := node.get("@language"), str):
            node = {**node, "@language": marked_tag(tag)}
        return {k: _inlined(v, folder, path, depth + 1, k == "@context") for k, v in node.items()}
    if is_context and node is None:
        return [None, _DEFAULT]
    if not (is_context and isinstance(node, str)):
        return node
    local = folder / unquote(node)
    if ":" in node or not local.is_file():
        remedy = "Save it beside this file and name that copy, or put it in the file."
        raise InputError(f"the context {node} is not a local file", remedy=remedy, file=str(path))
    context = _parsed(local)
    context = context.get("@context", {}) if isinstance(context, dict) else {}
    return _inlined(context, local.parent, path, depth + _DEPTH_OF_A_FILE, is_context=True)


_DEPTH_OF_A_FILE = limits.NESTING // 4
"""So contexts that name each other are refused before they multiply."""


def write_json_ld(graph: Graph, path: Path) -> None:
    """One node a line."""
    write_nquads(graph, path)
    quads = pyoxigraph.parse(marked(path.read_text("utf-8")), RdfFormat.N_QUADS, lenient=True)
    text = unmarked(pyoxigraph.serialize(quads, None, RdfFormat.JSON_LD) or b"")
    nodes = ",\n".join(json.dumps(node, ensure_ascii=False) for node in json.loads(text or "[]"))
    # A prefix that is also the scheme of an IRI would change its meaning.
    prefixes = {
        p: iri for p, iri in graph.prefixes.items() if p.isalnum() and f'"{p}:' not in nodes
    }
    context = json.dumps(prefixes, ensure_ascii=False, sort_keys=True)
    path.write_bytes(f'{{"@context": {context},\n"@graph": [\n{nodes}\n]}}\n'.encode())
