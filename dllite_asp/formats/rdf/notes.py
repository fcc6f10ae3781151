"""The nodes that annotate an annotation, such as the source of a definition.

They are half of a large ontology, and no change touches them, so they stay in their table.
"""

from dllite_asp.formats.kinds import Kinds
from dllite_asp.formats.owl.header import OF_HEADERS, ONTOLOGY
from dllite_asp.formats.owl.mapping import REIFIED
from dllite_asp.formats.rdf import rows
from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.document import Triple
from dllite_asp.model.vocabulary import ANNOTATION_PROPERTIES, is_reserved, owl

_AXIOM = f"concept {owl('Axiom')}"
SOURCE, _PROPERTY, _TARGET = (f"role {slot}" for slot in REIFIED)
_VALUE = f"data {REIFIED[2]}"


class Notes:
    """`keys` are all predicates of `table`. A node is labelled by what it says."""

    def __init__(self, table: Relation, keys: set[str]) -> None:
        self._table = table
        self._keys = {key for key in keys if _may_annotate(key)}
        names = {key.partition(" ")[2] for key in self._keys}
        allowed = database.table_of("key VARCHAR", zip([*self._keys, *names]))
        structure = _AXIOM, SOURCE, _PROPERTY, _TARGET, _VALUE
        self.nodes = database.table(
            f"""WITH said AS (
                    SELECT subject AS node,
                        sum(md5_number(concat(predicate, ' ', object)) >> 32) AS digest,
                        min(object) FILTER (predicate = '{SOURCE}') AS source,
                        min(object) FILTER (predicate = '{_PROPERTY}') AS property
                    FROM {table} WHERE starts_with(subject, '_:') GROUP BY subject
                    HAVING bool_or(predicate = '{_AXIOM}')
                        AND count_if(predicate = '{SOURCE}') = 1
                        AND count_if(predicate = '{_PROPERTY}') = 1
                        AND count_if(predicate IN ('{_TARGET}', '{_VALUE}')) = 1
                        AND bool_and((predicate IN {structure} OR predicate IN (FROM {allowed}))
                                     AND NOT coalesce(starts_with(object, '_:'), false)))
                SELECT node, property,
                    '_:n' || md5(concat(digest, ' ', row_number() OVER (PARTITION BY digest)))[:20]
                        AS label
                FROM said WHERE property IN (FROM {allowed})
                    AND node NOT IN (SELECT object FROM {table} WHERE starts_with(object, '_:'))
                    AND source NOT IN
                        (SELECT subject FROM {table} WHERE predicate = 'concept {ONTOLOGY}')"""
        )

    def give_up(self, kinds: Kinds) -> list[Triple]:
        """The triples of the nodes with a property that turns out to be no annotation property."""
        keys = [key for key in self._keys if not kinds.annotates(key.partition(" ")[2])]
        if not keys:
            return []
        listed = database.table_of("key VARCHAR, name VARCHAR", (k.split(" ", 1) for k in keys))
        odd = f"""property IN (SELECT name FROM {listed}) OR node IN (
            SELECT subject FROM {self._table} WHERE starts_with(subject, '_:')
                AND predicate IN (SELECT key || ' ' || name FROM {listed}))"""
        found = database.query(self._select(f"(FROM {self.nodes} WHERE {odd})"))
        if found:
            self.nodes = database.table(f"FROM {self.nodes} WHERE NOT ({odd})")
        return list(map(rows.triple_of, found))

    def tables(self) -> tuple[Relation, ...]:
        if not database.query(f"FROM {self.nodes} LIMIT 1"):
            return ()
        select = self._select(self.nodes, ", NULL::VARCHAR AS spelling, 0 AS source")
        return (database.view(select, self._table, self.nodes),)

    def _select(self, nodes: Relation | str, more: str = "") -> str:
        return f"""SELECT predicate, label AS subject, object{more}
                   FROM {self._table} own JOIN {nodes} ON own.subject = node"""


def _may_annotate(key: str) -> bool:
    word, _, name = key.partition(" ")
    if word == "concept":
        return False
    return not is_reserved(name) or name in ANNOTATION_PROPERTIES - OF_HEADERS
