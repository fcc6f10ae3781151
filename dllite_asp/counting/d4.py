"""The compiler d4 (Lagniez, Marquis 2017, "An Improved Decision-DNNF Compiler")."""

from collections import Counter, defaultdict

from dllite_asp.clock import on_the_clock
from dllite_asp.counting.circuits import Models, mentions
from dllite_asp.counting.formula import Formula
from dllite_asp.counting.process import Job, first_done, folder_of
from dllite_asp.model.graphs import strong_components

_ROOT = 1


def home() -> str | None:
    return folder_of("py_d4")


def marginals(formula: Formula) -> tuple[int, Counter[int]]:
    """Return the number of models, and of those in which each variable is true."""
    with Job("py_d4", home(), formula) as compiling:
        first_done(compiling)
        root = _circuit((compiling.answer() or b"").decode(), len(formula.occurrences))
    found = mentions(root)
    # A variable that a model does not come past is true in half of those like it.
    numbered = enumerate(formula.occurrences, start=1)
    return root.size, Counter({v: (root.size + found[n] - found[-n]) // 2 for n, v in numbered})


def _circuit(text: str, variables: int) -> Models:
    """A line is a node `KIND N 0`, or an edge `N M LITERALS 0`. Sizes are over all variables."""
    kinds: dict[int, str] = {}
    edges: dict[int, list[tuple[int, tuple[int, ...]]]] = defaultdict(list)
    for first, second, *rest in on_the_clock(filter(None, map(str.split, text.split(";")))):
        if first.isalpha():
            kinds[int(second)] = first
        else:
            edges[int(first)].append((int(second), tuple(map(int, rest[:-1]))))
    nodes: dict[int, Models] = {}
    for (key,) in on_the_clock(strong_components([_ROOT], lambda n: [m for m, _ in edges[n]])):
        parts = tuple(
            Models(nodes[below].size >> len(literals), (nodes[below],), literals=literals)
            for below, literals in edges[key]
        )
        if kinds[key] in "of":
            nodes[key] = Models(sum(part.size for part in parts), parts, either=True)
            continue
        size = 1 << variables
        for part in parts:
            size = size * part.size >> variables
        nodes[key] = Models(size, parts)
    return nodes[_ROOT]
