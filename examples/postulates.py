"""Prints the manual's table of operators and postulates: python examples/postulates.py [CASES]"""

import sys
from concurrent.futures import ProcessPoolExecutor

import dllite_asp as dl

SEMANTICS = "bold", "optimal", "widtio", "update", "approximate", "careful", "model-approx"
CASES = int(sys.argv[1]) if sys.argv[1:] else 400


def findings_of(semantics):
    return dl.postulates(semantics=semantics, cases=CASES, seed=1)


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|")


def main():
    with ProcessPoolExecutor() as pool:
        columns = dict(zip(SEMANTICS, pool.map(findings_of, SEMANTICS), strict=True))
    row("Postulate", *columns)
    print("|---|" + "---:|" * len(columns))
    for name in columns["bold"]:
        own = (findings[name] for findings in columns.values())
        row(name, *("**refuted**" if each.counterexample else each.cases for each in own))
    print()
    row("Operator", "Postulate", "K", "N", "M")
    print("|---" * 5 + "|")
    for semantics, findings in columns.items():
        for name in findings.refuted:
            found = findings[name].counterexample
            parts = ("; ".join(map(str, kb)) for kb in (found.kb, found.new, found.more))
            row(semantics, name, *(text and f"`{text}`" for text in parts))


if __name__ == "__main__":
    main()
