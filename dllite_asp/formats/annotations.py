"""What a document says beside its axioms."""

from dllite_asp.formats.rdf.rows import triples_sql
from dllite_asp.model import database
from dllite_asp.model.document import Document, Triple


def other_triples(document: Document) -> set[Triple]:
    """All that no axiom owns: labels, declarations, headers."""
    return set(document.triples).union(*(database.query(triples_sql(t)) for t in document.tables))
