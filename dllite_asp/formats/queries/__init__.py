"""Reads a query in rule notation or in SPARQL."""

import re

from dllite_asp import limits
from dllite_asp.formats.queries.atoms import Atoms
from dllite_asp.formats.queries.rules import Rules
from dllite_asp.formats.sources import Source, Text, text_of
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.queries import Query

_RULES = r"(?:\s|#.*|(?i:prefix)\s.*\n)*+[\w:-]+\s*(?:\([^{}]*?\))?\s*(?::-|<-|←)"


def read_query(source: Source, kb: KnowledgeBase) -> Query:
    """Its names are those of `kb`. An unknown one gets a warning."""
    text = text_of(source)
    if len(text) > limits.QUERY_CHARACTERS:
        raise limits.query_too_large(f"it has more than {limits.QUERY_CHARACTERS:,} characters")
    atoms = Atoms(kb, source.label if isinstance(source, Text) else str(source))
    if re.match(_RULES, text) or not re.search(r"(?i)\b(select|ask|construct|describe)\b|{", text):
        return Rules(text, atoms).query()
    # rdflib is slow to import.
    from dllite_asp.formats.queries.sparql import Sparql

    return Sparql(text, atoms).query()


def read_terms(text: str, kb: KnowledgeBase) -> tuple[str, ...]:
    """Names and literals, with commas between them."""
    rules = Rules(f"({text})", Atoms(kb, "<answer>"))
    return tuple(map(rules.label_or_string, rules.terms()))
