"""Prints the manual's table of operators and postulates: python examples/postulates.py [CASES]"""

import sys
from concurrent.futures import ProcessPoolExecutor

import dllite_asp as dl

SEMANTICS = "bold", "optimal", "widtio", "update", "approximate", "careful", "model-approx"
CASES = int(sys.argv[1]) if sys.argv[1:] else 250
SEEDS = 0, 1


def findings_of(seed):
    """One process takes all operators, so that it has to draw the cases only once."""
    # Two operators take only new facts, which half of the cases have.
    sizes = {name: CASES * (1 + (name in ("careful", "model-approx"))) for name in SEMANTICS}
    return {name: dl.postulates(semantics=name, cases=sizes[name], seed=seed) for name in sizes}


def smallest(findings):
    examples = (each.counterexample for each in findings if each.counterexample)
    parts = ((each.kb, each.new, each.more) for each in examples)
    return min(parts, key=lambda own: sum(map(len, own)), default=None)


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|")


def main():
    with ProcessPoolExecutor() as pool:
        runs = list(pool.map(findings_of, SEEDS))
    columns = {
        semantics: {name: [run[semantics][name] for run in runs] for name in runs[0][semantics]}
        for semantics in SEMANTICS
    }
    row("Postulate", *columns)
    print("|---|" + "---:|" * len(columns))
    for name in columns["bold"]:
        own = (column[name] for column in columns.values())
        row(name, *("**refuted**" if smallest(x) else sum(f.cases for f in x) for x in own))
    print()
    row("Operator", "Postulate", "K", "N", "M")
    print("|---" * 5 + "|")
    for semantics, column in columns.items():
        for name, findings in column.items():
            if parts := smallest(findings):
                texts = ("; ".join(map(str, kb)) for kb in parts)
                row(semantics, name, *(text and f"`{text}`" for text in texts))


if __name__ == "__main__":
    main()
