"""Writes a change into the user's own file in functional syntax, with its order and comments."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, takewhile
from pathlib import Path

from dllite_asp.formats.owl.splitting import split
from dllite_asp.formats.rdf.turtle import Terms
from dllite_asp.formats.structural.functional import entry_text
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model.document import Layout
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import iri_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import STANDARD_PREFIXES, xsd

_FIRST = ("Import", "Annotation")


@dataclass(frozen=True, eq=False)
class FunctionalLayout(Layout):
    written: Ontology
    read: KnowledgeBase
    """What the file alone came to."""


def write_into(layout: FunctionalLayout, before: Ontology, after: Ontology, path: Path) -> bool:
    """`before` and `after` list `layout.read` and the result, so only the change parts them.

    False if the file has no place for the change.
    """
    written, short = layout.written, Terms(STANDARD_PREFIXES | layout.written.prefixes).short
    had, has = ({_key(entry): entry for entry in o.entries} for o in (before, after))
    gone = {meaning for key in had.keys() - has.keys() for meaning in _meanings(had[key].tree)}
    fresh = {key: entry for key, entry in has.items() if key not in had}
    staying = {meaning for key in had.keys() & has.keys() for meaning in _meanings(had[key].tree)}
    lost = gone - staying
    names = {iri_of(leaf) for key in had.keys() - has.keys() for leaf in had[key].tree.leaves()}
    trees = (tree for tree, _ in written.entries if names and not names.isdisjoint(tree.leaves()))
    suspects = {tree: list(_meanings(tree)) for tree in trees}
    if before.iris != after.iris or lost.difference(*suspects.values()):
        return False
    replacing: dict[object, list[str]] = {}
    for key, entry in fresh.items():
        replacing.setdefault(next(_meanings(entry.tree), None), []).append(key)
    pieces, newline = [written.layout[0]], "\r\n" if "\r\n" in written.layout[0] else "\n"
    # Imports come first, then the annotations of the ontology, and then the axioms.
    heads = {
        head: [fresh.pop(k) for k in [*fresh] if fresh[k].tree.head == head] for head in _FIRST
    }
    for entry, text, gap in zip(
        written.entries, written.layout[1::2], written.layout[2::2], strict=False
    ):
        for head in takewhile(entry.tree.head.__ne__, _FIRST) if heads else ():
            pieces += (entry_text(each, short) + newline for each in heads.pop(head, ()))
        meanings = suspects.get(entry.tree, ())
        if lost.isdisjoint(meanings):
            pieces += text, gap
            continue
        keys = (key for meaning in meanings for key in replacing.pop(meaning, ()))
        parts = [entry_text(fresh.pop(key), short) for key in keys]
        # In RDF an axiom of many members is several, of which some may stay as they were.
        rest = (part for part in split(entry.tree) if staying.issuperset(_meanings(part)))
        parts += (entry_text(Entry(part, entry.annotations), short) for part in rest)
        if parts:
            pieces += newline.join(parts), gap
        else:
            pieces[-1] = pieces[-1].rstrip(" \t")
            pieces.append(gap.lstrip(" \t").removeprefix(newline))
    pieces += _appended(
        [*chain(*heads.values()), *fresh.values()], "".join(pieces).endswith("\n"), short, newline
    )
    path.write_text("".join([*pieces, written.layout[-1]]), encoding="utf-8", newline="")
    return True


def _appended(
    entries: list[Entry], at_a_line: bool, short: Callable[[str], str], newline: str
) -> list[str]:
    lines = [entry_text(entry, short) + newline for entry in entries]
    return lines if at_a_line or not lines else [newline, *lines]


def _key(entry: Entry) -> str:
    return repr(entry)


def _meanings(tree: Tree) -> Iterator[object]:
    return map(plain, split(tree))


def plain(node: Tree | str) -> object:
    """In a form that is the same before and after a trip through RDF."""
    if isinstance(node, str):
        return node if node.isdigit() else iri_of(node).removesuffix(f"^^{xsd('string')}")
    head, arguments = node.head, node.arguments
    if head.endswith("ObjectPropertyAssertion") and isinstance(arguments[0], Tree):
        arguments = *arguments[0].arguments, arguments[2], arguments[1]
    if head in ("ObjectIntersectionOf", "ObjectUnionOf") and len(arguments) == 1:
        return plain(arguments[0])
    return head, tuple(map(plain, arguments))
