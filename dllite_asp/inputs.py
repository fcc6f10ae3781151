"""Turns the text, paths and assertions that a caller passes into knowledge bases."""

import os
from collections.abc import Iterable, Iterator, Sequence, Sized
from functools import reduce
from itertools import islice
from operator import or_
from pathlib import Path

from dllite_asp import formats
from dllite_asp.errors import InputError, Routine, Topic, caution
from dllite_asp.formats.carried import carrying
from dllite_asp.model.assertions import Assertion, Axiom, CarriedAxiom
from dllite_asp.model.files import Origin
from dllite_asp.model.knowledge_base import KnowledgeBase, Result, kept_apart
from dllite_asp.model.notation import Notation
from dllite_asp.reasoning.logics import specialised_functional_roles

Piece = str | os.PathLike[str] | KnowledgeBase | Assertion
Given = Piece | Result | Iterable[Piece | Result]
"""Knowledge is text, a path, a knowledge base, a change, an assertion, or several of these."""
Knowledge = Given | None
Prefer = str | os.PathLike[str] | Iterable[str | os.PathLike[str] | formats.Text] | None
"""Preferences and rules are given as text, as a path, or as several of these."""
_WARNINGS_OF_A_KIND = 3


def texts_in(given: Prefer, label: str) -> list[formats.Source]:
    pieces = [given] if isinstance(given, str | os.PathLike) else given or ()
    sources = (formats.Text(piece, label) if isinstance(piece, str) else piece for piece in pieces)
    return [Path(source) if isinstance(source, os.PathLike) else source for source in sources]


def pieces_of(knowledge: Knowledge) -> list[Piece]:
    if knowledge is None:
        return []
    if isinstance(knowledge, str | os.PathLike | KnowledgeBase | Result | Assertion):
        knowledge = [knowledge]
    pieces: list[Piece] = []
    for piece in knowledge:
        # A space yields changes too, and maybe without end.
        if isinstance(piece, Result) and not isinstance(knowledge, Sized):
            raise TypeError(f"expected knowledge, not {type(knowledge).__name__}: take one outcome")
        pieces.append(piece.kb if isinstance(piece, Result) else piece)
    return pieces


def base_of(given: Given, *, full_owl: bool = False) -> KnowledgeBase:
    """Return what is `given` as one knowledge base, read as `load` or `parse` would."""
    match pieces := pieces_of([given] if given is None else given):
        case [KnowledgeBase() as kb]:
            return kb
    # Only a file that is read without a context can be written back with a small diff.
    sources = list(_sources(pieces))
    read = formats.read([sources], full_owl=full_owl) if sources else [KnowledgeBase()]
    caution_about(*read, full_owl=full_owl)
    return reduce(or_, kept_apart([*read, *_values(pieces)]))


def gather(
    kb: KnowledgeBase, *groups: Knowledge, full_owl: bool = False, protecting: bool = False
) -> list[KnowledgeBase]:
    """Return one knowledge base for each group, with its names resolved against `kb`.

    A blank node is relabelled if `kb` or an earlier group uses its label for another node.
    With `protecting`, the last group holds protected files.
    """
    listed = [pieces_of(group) for group in groups]
    sources = [list(_sources(pieces)) for pieces in listed]
    read = [KnowledgeBase()] * len(groups)
    if any(sources):
        protected = sources[-1] if protecting else ()
        read = formats.read(sources, context=kb, full_owl=full_owl, protected=protected)
    caution_about(*read, full_owl=full_owl)
    gathered, known = [], kb
    for pieces, base in zip(listed, read, strict=True):
        gathered.append(reduce(or_, kept_apart([base, *_values(pieces)], beside=known)))
        if nodes := gathered[-1].document.blank_nodes:
            known = known.owning({**known.document.blank_nodes, **nodes})
    return gathered


def _sources(pieces: Sequence[Piece]) -> Iterator[formats.Source]:
    for piece in pieces:
        if isinstance(piece, str):
            yield formats.Text(piece)
        elif isinstance(piece, os.PathLike):
            yield Path(piece)
        elif not isinstance(piece, KnowledgeBase | Assertion):
            raise TypeError(f"expected text, a path or assertions, not {type(piece).__name__}")


def _values(pieces: Sequence[Piece]) -> list[KnowledgeBase]:
    assertions = [piece for piece in pieces if isinstance(piece, Assertion)]
    bases = [piece for piece in pieces if isinstance(piece, KnowledgeBase)]
    bases += [KnowledgeBase.of(assertions)] if assertions else []
    return list(map(_with_carried_apart, bases))


def _with_carried_apart(kb: KnowledgeBase) -> KnowledgeBase:
    """Move carried axioms into the document, so that what a change removed can be passed back."""
    if not (carried := {axiom for axiom in kb.axioms if isinstance(axiom, CarriedAxiom)}):
        return kb
    document = carrying(((axiom, Origin("<text>")) for axiom in carried), {})
    return KnowledgeBase(kb.axioms - carried, kb.facts, kb.document | document)


def caution_about(*bases: KnowledgeBase, full_owl: bool = False) -> None:
    for warning in dict.fromkeys(w for base in bases for w in base.document.warnings):
        caution(warning)
    everything = [part for base in bases for part in base.document.carried]
    # In full OWL only alignment cells stay carried. The reasoner reports what else it skips.
    if carried := sum(not (full_owl and part.tree) for part in everything):
        parts = f"{carried:,} parts of axioms lie" if carried > 1 else "1 part of an axiom lies"
        text = (
            f"{parts} outside the language. Such parts are carried: kept in the output, but not "
            "reasoned with, so every guarantee covers the other parts only."
        )
        helps = not full_owl and any(part.tree for part in everything)
        text += " --full-owl reasons with them, too." * helps
        caution(Routine(text, Topic.CARRIED if helps else Topic.CARRIED_CELL, carried))


def vet_functionality(*bases: KnowledgeBase, strict: bool = False) -> None:
    """Warn of each functional role that is specialised, or under `strict` refuse it."""
    pairs = list(specialised_functional_roles(frozenset().union(*(b.axioms for b in bases))))
    show = Notation({k: v for base in bases for k, v in base.document.prefixes.items()}).assertion
    others: dict[Axiom, list[Axiom]] = {}
    for functionality, other in pairs:
        others.setdefault(functionality, []).append(other)
    for axiom, (other, *more) in islice(others.items(), _WARNINGS_OF_A_KIND):
        rest = f" and {len(more):,} more like it" if more else ""
        cause = f"DL-Lite forbids `{show(axiom)}` beside `{show(other)}`{rest}"
        if strict:
            origins = (o for base in bases for o in base.document.origins.get(other, ()))
            origin = next(origins, None)
            raise InputError(
                cause,
                remedy="Remove one of them, or leave out --strict.",
                file=origin.file if origin else None,
                line=origin.line if origin else None,
            )
        text = f"{cause}. The functionality is enforced on named individuals only."
        caution(Routine(text, Topic.SPECIALISED))
    if rest := ", ".join(f"`{show(axiom)}`" for axiom in list(others)[_WARNINGS_OF_A_KIND:]):
        cases = len(others) - _WARNINGS_OF_A_KIND
        caution(Routine(f"The same holds for {rest}.", Topic.SPECIALISED, cases))
