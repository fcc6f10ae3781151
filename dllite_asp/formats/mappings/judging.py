"""What cells say, once the kinds of their ends are known."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import permutations, product

from dllite_asp.errors import Routine, Topic
from dllite_asp.formats.kinds import ENTITY_OF_KIND, KIND_OF_ENTITY, Kind
from dllite_asp.formats.mappings.cells import DIRECTIONS, MAPPABLE, Cell, Mappings, mappings_in
from dllite_asp.formats.names import listed
from dllite_asp.model.assertions import Axiom, Disjointness, Inclusion
from dllite_asp.model.document import Carried, Document
from dllite_asp.model.expressions import TOP, Concept, Entity
from dllite_asp.model.files import Origin
from dllite_asp.model.graphs import reachable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation
from dllite_asp.model.vocabulary import THING, is_reserved

Known = Mapping[str, Collection[Kind]]
"""The kinds that other inputs give to names. An individual has none."""


def judged(all_mappings: Collection[Mappings], known: Known) -> list[Mappings]:
    """A name that no other input has is of the kind of what it is mapped to, or else a concept."""
    cells = [cell for each in all_mappings for cell in each.cells if not cell.flaw]
    ends = {end for cell in cells for end in cell.ends}
    reserved = {end: [Kind.CONCEPT] if end == THING else [] for end in filter(is_reserved, ends)}
    kinds = {**reserved, **known}
    told = set(kinds)
    partners: dict[tuple[str, Kind], list[str]] = defaultdict(list)
    for cell in cells:
        for (one, other), kind in product(permutations(cell.ends), cell.kinds):
            partners[one, kind].append(other)

    def spread(kind: Kind, start: list[str]) -> None:
        for name in reachable(start, lambda n: set(partners[n, kind]).difference(kinds)):
            kinds.setdefault(name, [kind])

    for kind in MAPPABLE:
        spread(kind, [end for end in ends if kind in kinds.get(end, ())])
    for cell in sorted(cells, key=lambda cell: (len(cell.kinds), cell.ends)):
        if kinds.keys().isdisjoint(cell.ends):
            spread(cell.kinds[0], [cell.ends[0]])
    return [
        replace(
            each,
            cells=tuple(replace(cell, axioms=_axioms(cell, kinds)) for cell in each.cells),
            guessed=frozenset(each.names - told),
        )
        for each in all_mappings
    ]


def _axioms(cell: Cell, kinds: Known) -> tuple[Axiom, ...]:
    shared = [k for k in cell.kinds if all(k in kinds.get(end, ()) for end in cell.ends)]
    if cell.flaw or not shared:
        return ()
    entities = (ENTITY_OF_KIND[shared[0]](end) for end in cell.ends)
    ends = [TOP if entity == Concept(THING) else entity for entity in entities]
    axiom = Disjointness if cell.relation == "%" else Inclusion
    return tuple(axiom(ends[sub], ends[sup]) for sub, sup in DIRECTIONS[cell.relation])


def knowledge_in(mappings: Mappings, notation: Notation) -> KnowledgeBase:
    origins: dict[Axiom, tuple[Origin, ...]] = {}
    carried = []
    for cell in mappings.cells:
        origin = Origin(mappings.file, cell.line)
        origins |= {axiom: (origin,) for axiom in cell.axioms if axiom not in origins}
        if not cell.axioms:
            one, other = (notation.term(end) if end.startswith("<") else end for end in cell.ends)
            kind = f"Cell {cell.flaw or 'that is not between two classes or two like properties'}"
            text = f"the cell {one or '?'} {cell.relation or '?'} {other or '?'}"
            carried.append(Carried(kind, text, origin))
    document = Document(
        mappings.prefixes, origins=origins, carried=tuple(carried), inputs=(mappings,)
    )
    return KnowledgeBase(frozenset(origins), document=document)


def warnings_of(mappings: Mappings, notation: Notation, *, alone: bool) -> Iterator[str]:
    yield from mappings.warnings
    if odd := [str(cell.line) for cell in mappings.cells if cell.weight is None]:
        yield f"{mappings.file}: a confidence that is no number counts as 1: line {listed(odd)}."
    if not mappings.guessed:
        return
    names = listed(sorted(map(notation.term, mappings.guessed)))
    if alone:
        text = f"{mappings.file}: no ontology is given, so the kinds of {names} are guessed."
        yield Routine(text, Topic.MAPPED_ALONE, len(mappings.guessed))
    else:
        yield f"{mappings.file} maps names that occur in none of the ontologies: {names}."


def guessed_entities(kb: KnowledgeBase) -> set[Entity]:
    """Those that only a guess about a cell has brought in."""
    all_mappings = mappings_in(kb.document)
    guessed = {name for each in all_mappings for name in each.guessed}
    told = _without(kb, all_mappings).entities if guessed else frozenset()
    return {entity for entity in kb.entities if entity.name in guessed} - told if guessed else set()


def judged_again(kb: KnowledgeBase, others: Iterable[KnowledgeBase]) -> KnowledgeBase:
    """For mappings that were loaded before their ontologies."""
    before = mappings_in(kb.document)
    if not any(each.guessed for each in before):
        return kb
    rest, names = _without(kb, before), set[str]().union(*(each.names for each in before))
    known: dict[str, set[Kind]] = {}
    entities = kb.entities - guessed_entities(kb)
    for base in rest, *others:
        known |= {name: set() for name in base.facts.around(names).individuals()}
        entities |= base.entities
    for entity in entities:
        known.setdefault(entity.name, set()).add(KIND_OF_ENTITY[type(entity)])
    after = judged(before, known)
    if all(one.cells == other.cells for one, other in zip(before, after, strict=True)):
        return kb
    for old, new in zip(before, after, strict=True):
        # What was taken out of `kb` since it was loaded stays out.
        pairs = zip(old.cells, new.cells, strict=True)
        twins = (two for one, other in pairs for two in zip(one.axioms, other.axioms, strict=False))
        gone = frozenset(now for then, now in twins if then not in kb.axioms)
        rest |= knowledge_in(new, Notation(kb.document.prefixes)) - KnowledgeBase(gone)
    return rest


def _without(kb: KnowledgeBase, all_mappings: Collection[Mappings]) -> KnowledgeBase:
    document, files = kb.document, {each.file for each in all_mappings}
    own = {a for a, origins in document.origins.items() if all(o.file in files for o in origins)}
    document = replace(
        document,
        origins={axiom: each for axiom, each in document.origins.items() if axiom not in own},
        carried=tuple(part for part in document.carried if part.origin.file not in files),
        inputs=tuple(each for each in document.inputs if each not in all_mappings),
    )
    return KnowledgeBase(kb.axioms - own, kb.facts, document)
