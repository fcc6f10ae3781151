"""Answer sets as text. One string per model is far quicker than walking clingo's symbols.

Terms hold no strings, so each comma and bracket is syntax. Brackets are counted, to any depth.
"""

from collections import defaultdict

Atoms = dict[str, list[tuple[str, ...]]]


def split_term(term: str) -> tuple[str, tuple[str, ...]]:
    """Split a term such as `some(3,4)` into its name and its arguments."""
    ((name, (arguments,)),) = parse_atoms(term).items()
    return name, arguments


def parse_atoms(listed: str) -> Atoms:
    """Return the arguments of each atom in a comma-separated list, by predicate.

    There can be millions, so it takes one pass.
    """
    atoms: Atoms = defaultdict(list)
    arguments: list[str] = []
    name, depth = "", 0
    for piece in listed.removesuffix(",").split(",") if listed else ():
        if not depth:
            name, bracket, piece = piece.partition("(")
            if not bracket:
                atoms[name].append(())
                continue
            depth = 1
        if depth == 1:
            arguments.append(piece)
        else:
            arguments[-1] += f",{piece}"
        # Most pieces are integers, and need no counting.
        if "(" in piece:
            depth += piece.count("(")
        if ")" in piece:
            depth -= piece.count(")")
            if not depth:
                arguments[-1] = arguments[-1][:-1]
                atoms[name].append(tuple(arguments))
                arguments.clear()
    if depth:
        raise ValueError(f"the brackets of `{name}` do not match")
    return atoms


def grouped(rows: list[tuple[str, ...]]) -> dict[str, list[str]]:
    """Turn pairs into a mapping from the first argument to the second ones."""
    groups = defaultdict(list)
    for key, value in rows:
        groups[key].append(value)
    return groups
