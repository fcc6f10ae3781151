"""Bounds on the input, far above what real ontologies need. See `docs/reference/limits.md`."""

from dllite_asp.errors import InputError

NESTING = 100
XML_NESTING = 4 * NESTING + 10
"""RDF/XML takes up to four elements for each level of a nested expression."""
ENTITY_GROWTH = 20
ENTITY_ALLOWANCE = 8 << 20
LINE_BYTES = 16 << 20
UNPACKED_GROWTH = 200
UNPACKED_BYTES = 64 << 20
TOKENS_IN_A_LINE = 20_000
DIFFERENT_TERMS = 300
QUERY_CHARACTERS = 100_000
QUERY_ATOMS = 50
QUERY_BRANCHES = 200
TREE_WITNESSES = 20_000
WAYS_TO_MATCH = 500
FORGETTING_CONJUNCTIONS = 10_000
MODEL_ATOMS = 100
MODEL_PROPOSALS = 600
EXPRESSION_GROWTH = 20
"""The expressions of a file may use its blank nodes this many times over."""
SMALL = 100_000
"""Below this size, nothing is refused for growing."""
BULK = 2_000
"""From this many axioms or triples on, plain ones are handled in bulk. It refuses nothing."""
BYTES_OF_AN_AXIOM = 100


def exceeded(cause: str, file: str | None, line: int | None = None) -> InputError:
    remedy = "This is far beyond real ontologies, and is refused. The manual lists the limits."
    return InputError(cause, remedy=remedy, file=file, line=line)


def too_deep(file: str | None, line: int | None = None) -> InputError:
    return exceeded(f"the nesting is deeper than the limit of {NESTING} levels", file, line)


def too_long(file: str | None, line: int | None = None) -> InputError:
    return exceeded(f"a line or term is longer than the limit of {LINE_BYTES:,} bytes", file, line)


def query_too_large(cause: str) -> InputError:
    return InputError(f"the query is too large: {cause}", remedy="Split it into smaller ones.")
