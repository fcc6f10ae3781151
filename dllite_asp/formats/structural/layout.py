"""Writes a change into the user's own file in functional syntax, with its order and comments."""

from itertools import chain, takewhile

from dllite_asp.formats.owl.splitting import split
from dllite_asp.formats.rdf.turtle import Terms
from dllite_asp.formats.structural.functional import entry_text
from dllite_asp.formats.structural.meanings import meanings_of
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model.notation import iri_of
from dllite_asp.model.vocabulary import STANDARD_PREFIXES

_FIRST = ("Import", "Annotation")


def edited_ofn(written: Ontology, before: Ontology, after: Ontology) -> list[str] | None:
    """`before` and `after` list the file and the result, so only the change parts them.

    Gives None if the file has no place for the change.
    """
    short = Terms(STANDARD_PREFIXES | written.prefixes).short
    had, has = ({repr(entry): entry for entry in o.entries} for o in (before, after))
    gone = {meaning for key in had.keys() - has.keys() for meaning in meanings_of(had[key].tree)}
    fresh = {key: entry for key, entry in has.items() if key not in had}
    staying = {meaning for key in had.keys() & has.keys() for meaning in meanings_of(had[key].tree)}
    lost = gone - staying
    names = {iri_of(leaf) for key in had.keys() - has.keys() for leaf in had[key].tree.leaves()}
    trees = (tree for tree, _ in written.entries if names and not names.isdisjoint(tree.leaves()))
    suspects = {tree: list(meanings_of(tree)) for tree in trees}
    if before.iris != after.iris or lost.difference(*suspects.values()):
        return None
    replacing: dict[object, list[str]] = {}
    for key, entry in fresh.items():
        replacing.setdefault(next(meanings_of(entry.tree), None), []).append(key)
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
        rest = (part for part in split(entry.tree) if staying.issuperset(meanings_of(part)))
        parts += (entry_text(Entry(part, entry.annotations), short) for part in rest)
        if parts:
            pieces += newline.join(parts), gap
        else:
            pieces[-1] = pieces[-1].rstrip(" \t")
            pieces.append(gap.lstrip(" \t").removeprefix(newline))
    if appended := [*chain(*heads.values()), *fresh.values()]:
        pieces.append("" if "".join(pieces).endswith("\n") else newline)
        pieces += (entry_text(entry, short) + newline for entry in appended)
    return [*pieces, written.layout[-1]]
