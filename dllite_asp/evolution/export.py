"""The program for a problem, with a legend, for clingo to run as it is."""

from collections.abc import Iterator

from dllite_asp.asp.templates import fact
from dllite_asp.evolution.bold import Evolution
from dllite_asp.evolution.default import insist_on_an_outcome
from dllite_asp.model.expressions import IDENTITY
from dllite_asp.model.notation import Notation
from dllite_asp.search.criteria import Criterion


def program_lines(evolution: Evolution, notation: Notation, criterion: Criterion) -> Iterator[str]:
    evolution = evolution.exact()
    insist_on_an_outcome(evolution, criterion)
    encoding = evolution.whole(evolution.by_cost if criterion.priced else evolution.by_order)
    yield "% Run this with `python -m clingo FILE`. In the last answer, drop(Item) is what goes."
    yield from ["% With --opt-strategy=usc a large one is solved much faster."] * criterion.priced
    yield "%\n% The items. Like individuals choose alike, so one item stands for all of them."
    for item in sorted(encoding.items):
        yield from (
            f"% item {item}: {notation.assertion(each)}" for each in encoding.candidates([item])
        )
    yield "%\n% The names."
    vocabulary = evolution.dispute.vocabulary
    used = encoding.graph.symbols() if encoding.graph else set()
    for number in range(len(vocabulary.symbols | {IDENTITY})):
        if vocabulary.symbol(number) in used:
            yield f"% id {number}: {notation.expression(vocabulary.symbol(number))}"
    if criterion.priced:
        yield "\n" + encoding.program("search/best", criterion=criterion)
    else:
        turns = enumerate(encoding.in_order())
        precedences = [fact("precedence", item, -number) for number, turn in turns for item in turn]
        yield "\n" + encoding.program("search/ordered", precedences)
