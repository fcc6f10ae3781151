"""Whether the outcomes keep a candidate always, sometimes or never."""

from collections.abc import Sequence
from typing import Literal

from dllite_asp.model.assertions import Assertion, sort_key
from dllite_asp.model.frames import Frame, columns_about, frame
from dllite_asp.pinpointing.dispute import Dispute
from dllite_asp.search import brave
from dllite_asp.search.criteria import Criterion
from dllite_asp.search.subproblems import Subproblem, in_batches

Fate = Literal["always", "sometimes", "never"]


class Fates(dict[Assertion, Fate]):
    """The candidates that are kept "sometimes" or "never". All others are always kept."""

    def to_pandas(self) -> Frame:
        return frame({"fate": list(self.values()), **columns_about(self)})


def fates_of(dispute: Dispute, subproblems: Sequence[Subproblem], criterion: Criterion) -> Fates:
    fates: dict[Assertion, Fate] = {}
    for batch in in_batches(subproblems):
        kept = brave.keepable(dispute, batch, criterion)
        for candidate in brave.droppable(dispute, batch, criterion):
            fates[candidate] = "sometimes" if candidate in kept else "never"
    return Fates((candidate, fates[candidate]) for candidate in sorted(fates, key=sort_key))
