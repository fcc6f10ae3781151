"""Writes what is left of the mappings. The ontologies stay in their files."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from dllite_asp.errors import InputError, caution
from dllite_asp.formats.drafts import Output
from dllite_asp.formats.mappings.cells import Cell, MappingText, mappings_in
from dllite_asp.formats.mappings.oaei import AlignmentText
from dllite_asp.formats.mappings.sssom import SssomText
from dllite_asp.formats.names import and_more
from dllite_asp.formats.sources import suffix_of
from dllite_asp.model.assertions import Axiom, Disjointness, Inclusion, expressions_of, sort_key
from dllite_asp.model.expressions import is_entity
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import FULL_NAMES
from dllite_asp.model.trees import functional_text

_TEXTS = {"--add", "<text>"}


def fates_of_cells(kb: KnowledgeBase) -> dict[str, int]:
    fates = Counter(_fate(cell, kb) for each in mappings_in(kb.document) for cell in each.cells)
    return {fate: fates[fate] for fate in ("kept", "weakened", "removed", "carried")}


def _fate(cell: Cell, kb: KnowledgeBase) -> str:
    if not cell.axioms:
        return "carried"
    relation = cell.remains(kb.axioms)
    return "kept" if relation == cell.relation else "weakened" if relation else "removed"


def write_mappings(kb: KnowledgeBase, out: Output) -> None:
    """Writes into the first input of that format, or else makes a new file."""
    all_mappings = mappings_in(kb.document)
    text = _blank(out.suffix)
    own = next((each for each in all_mappings if type(each.text) is type(text)), None)
    others = [cell for each in all_mappings if each is not own for cell in each.cells]
    if others:
        caution("The cells of another file keep only their entities, relation and confidence.")
    more = [replace(cell, relation=r) for cell in others if (r := cell.remains(kb.axioms))]
    more += map(_new_cell, _new_axioms(kb))
    in_a_table = isinstance(text, SssomText)
    unfit = [cell for cell in more if cell.flaw or (in_a_table and cell.relation == "%")]
    if unfit:
        what = f"the cell {f' {unfit[0].relation} '.join(unfit[0].ends)}{and_more(len(unfit) - 1)}"
        if not out.lossy:
            remedy = "Write each file in its own format, or give --lossy to leave that out."
            raise InputError(f"{what} cannot be written there", remedy=remedy)
        caution(f"Left out: {what}.")
    cells = enumerate(own.cells if own else ())
    relations = {n: now for n, cell in cells if (now := cell.remains(kb.axioms)) != cell.relation}
    fit = [cell for cell in more if cell not in unfit]
    out.draft.write_bytes((own.text if own else text).edited(relations, fit, out.path))


def text_of_cells(cells: Sequence[Cell], kb: KnowledgeBase, path: Path) -> bytes:
    """Return a new file that has only these cells, with their comments."""
    text = _blank(suffix_of(path))
    if isinstance(text, SssomText):
        title = text.title.replace("\n", f"{text.dialect.delimiter}comment\n")
        known = {k: v for each in mappings_in(kb.document) for k, v in each.prefixes.items()}
        text = replace(text, title=title, suggested=known)
    return text.edited({}, cells, path)


def _blank(suffix: str) -> MappingText:
    if suffix == ".rdf":
        return AlignmentText()
    return SssomText(title=SssomText.title.replace("\t", "," if suffix == ".csv" else "\t"))


def _new_axioms(kb: KnowledgeBase) -> Iterator[Axiom]:
    all_mappings, origins = mappings_in(kb.document), kb.document.origins
    files = {each.file for each in all_mappings} | _TEXTS
    of_cells = {axiom for each in all_mappings for cell in each.cells for axiom in cell.axioms}
    foreign = {axiom for axiom in origins if any(o.file not in files for o in origins[axiom])}
    if lost := foreign - kb.axioms:
        raise _refusal(f"that an ontology has lost {min(lost, key=sort_key)}")
    if changed := [each for each in kb.document.statements if not each.whole]:
        first = min(functional_text(each.tree, FULL_NAMES.term) for each in changed)
        raise _refusal(f"that an ontology has lost some of {first}")
    if added := [part for part in kb.document.carried if part.origin.file in _TEXTS]:
        raise _refusal(added[0].text)
    yield from sorted(kb.axioms - of_cells - foreign, key=sort_key)


def _new_cell(axiom: Axiom) -> Cell:
    ends = expressions_of(axiom)
    named = all(is_entity(end) and not getattr(end, "inverse", False) for end in ends)
    if not (named and isinstance(axiom, Inclusion | Disjointness)):
        raise _refusal(str(axiom))
    one, other = (getattr(end, "name", "") for end in ends)
    return Cell((one, other), "<" if isinstance(axiom, Inclusion) else "%", axioms=(axiom,))


def _refusal(what: str) -> InputError:
    remedy = (
        "Protect the ontologies with --protect FILE, or write the whole result as .ttl or .owl."
    )
    return InputError(f"an alignment cannot say {what}", remedy=remedy)
