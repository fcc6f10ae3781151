"""What some best outcome drops, and what some keeps, by brave reasoning."""

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace

from dllite_asp.asp import solver
from dllite_asp.asp.templates import fact
from dllite_asp.model.assertions import Assertion, Axiom
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.pinpointing.item_graph import Items
from dllite_asp.search.components import Colour, IsomorphismClass
from dllite_asp.search.criteria import MAXIMAL, Criterion
from dllite_asp.search.encoding import Encoding, items_in
from dllite_asp.search.subproblems import Subproblem

_ASKED_AT_ONCE = 150
_MOST_FIXED_IN_A_PIECE = 1_000
"""Pieces do not pay with more fixed axioms, since each piece grounds them all again."""

_Module = tuple[set[Axiom], list[IsomorphismClass]]
"""A module is a prototype or a class of components, with the candidate axioms that bear on it."""


def droppable(
    dispute: Dispute, subproblem: Subproblem, criterion: Criterion
) -> dict[Assertion, Subproblem]:
    """Map each candidate that some best outcome drops to a piece in which it can be blocked."""
    has_paths = subproblem.axioms and dispute.listed is None
    in_pieces = has_paths and len(dispute.fixed_axioms) <= _MOST_FIXED_IN_A_PIECE
    if not in_pieces or criterion is not MAXIMAL or subproblem.is_constrained:
        encoding = Encoding(dispute, subproblem)
        if _is_decided_by_its_conflicts(encoding, criterion):
            items = frozenset().union(*encoding.conflicts)
        else:
            items = _found(encoding, criterion, encoding.items, dropping=True)
        return dict.fromkeys(encoding.candidates(items, unsplit=True), subproblem)
    found: dict[Assertion, Subproblem] = {}
    for piece in _pieces(subproblem, _modules(dispute, subproblem), found.keys()):
        encoding = Encoding(dispute, piece)
        asked = (item for item in encoding.items if encoding.twins(item)[0][0] not in found)
        items = _found(encoding, MAXIMAL, asked, dropping=True)
        found.update(dict.fromkeys(encoding.candidates(items, unsplit=True), piece))
    return found


def keepable(dispute: Dispute, subproblem: Subproblem, criterion: Criterion) -> set[Assertion]:
    encoding = Encoding(dispute, subproblem)
    if _is_decided_by_its_conflicts(encoding, criterion):
        items = encoding.items.difference(*(each for each in encoding.conflicts if len(each) == 1))
    else:
        items = _found(encoding, criterion, encoding.items, dropping=False)
    return set(encoding.candidates(items, unsplit=True))


def blockers(dispute: Dispute, piece: Subproblem, culprit: Assertion) -> list[Assertion] | None:
    """Return compatible candidates that leave no room for `culprit`, whatever is demanded."""
    own = (alike for alike in piece.classes if piece.axioms or culprit in alike)
    plain = (replace(alike, form=alike.form.with_ranks_only()) for alike in own)
    axioms = {axiom: Colour(rank=colour.rank) for axiom, colour in piece.axioms.items()}
    encoding = Encoding(dispute, Subproblem(axioms, list(plain)))
    blocking = [fact("must_drop", encoding.item_of()[culprit])]
    atoms = solver.first_model(encoding.program("search/blockers", blocking, probing=True))
    return None if atoms is None else encoding.candidates(items_in(atoms, "keep"))


def _is_decided_by_its_conflicts(encoding: Encoding, criterion: Criterion) -> bool:
    """The rest of a minimal conflict grows into an outcome, unless something stands in the way."""
    return criterion is MAXIMAL and encoding.is_plain


def _found(
    encoding: Encoding, criterion: Criterion, asked: Iterable[int], *, dropping: bool
) -> Items:
    probing = dropping and not criterion.priced
    facts = [fact("asked", item) for item in sorted(asked)]
    text = encoding.program(
        "search/fates", facts, criterion, probing=probing, closed=probing, dropping=dropping
    )
    search = solver.finished(text, (*criterion.options, *solver.TRUE_SOMEWHERE), keep="last")
    return frozenset().union(*(items_in(model.atoms, "found") for model in search.models))


def _modules(dispute: Dispute, subproblem: Subproblem) -> Iterator[_Module]:
    """Yield modules such that each minimal conflict lies within one."""
    own = subproblem.axioms.keys()
    starts = (node for node, axioms in dispute.bearing.items() if axioms[0] in own)
    for node in dispute.lowest_below(starts):
        yield dispute.candidates_above([node]), []
    for alike in subproblem.classes:
        yield own & alike.form.axioms_bearing_on_it(dispute), [alike]


def _pieces(
    subproblem: Subproblem, modules: Iterable[_Module], found: Set[Assertion]
) -> Iterator[Subproblem]:
    """Yield a few modules at a time, since an answer set costs as much as its program is large.

    What is `found` meanwhile is not asked again. What holds in any case comes along each time.
    """
    kept = {axiom for axiom, colour in subproblem.axioms.items() if colour.must_keep}
    binding = [alike for alike in subproblem.classes if alike.form.is_binding]
    axioms: set[Axiom] = set()
    classes: list[IsomorphismClass] = []

    def piece() -> Subproblem:
        chosen = {a: colour for a, colour in subproblem.axioms.items() if a in axioms or a in kept}
        return replace(subproblem, axioms=chosen, classes=list(dict.fromkeys(binding + classes)))

    for more_axioms, more_classes in modules:
        if more_classes or not more_axioms <= found:
            axioms |= more_axioms
            classes += more_classes
        if len(axioms - found) + sum(len(c.form.colours) for c in classes) >= _ASKED_AT_ONCE:
            yield piece()
            axioms, classes = set(), []
    if axioms or classes:
        yield piece()
