"""Tables of the Simple Standard for Sharing Ontological Mappings, with a header in YAML."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, islice, permutations, product
from pathlib import Path

from dllite_asp.errors import InputError
from dllite_asp.formats.delimited import Dialect, joined, newline_in
from dllite_asp.formats.iris import IRI
from dllite_asp.formats.kinds import Kind
from dllite_asp.formats.mappings.cells import MAPPABLE, PROPERTIES, Cell, Mappings, MappingText
from dllite_asp.formats.sources import Input, text_of
from dllite_asp.model.assertions import expressions_of
from dllite_asp.model.expressions import Property
from dllite_asp.model.notation import iri_of, local_name, name_of
from dllite_asp.model.vocabulary import STANDARD_PREFIXES

PREFIXES = STANDARD_PREFIXES | {
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "sssom": "https://w3id.org/sssom/",
    "semapv": "https://w3id.org/semapv/vocab/",
}
_PREDICATES: dict[str, tuple[str, tuple[Kind, ...]]] = {
    "owl:equivalentClass": ("=", (Kind.CONCEPT,)),
    "rdfs:subClassOf": ("<", (Kind.CONCEPT,)),
    "owl:equivalentProperty": ("=", PROPERTIES),
    "rdfs:subPropertyOf": ("<", PROPERTIES),
    "skos:exactMatch": ("=", MAPPABLE),
    "skos:broadMatch": ("<", MAPPABLE),
    "skos:narrowMatch": (">", MAPPABLE),
}
_PREDICATE_FOR = {meaning: predicate for predicate, meaning in _PREDICATES.items()}
_KINDS_OF_TYPES: dict[str, tuple[Kind, ...]] = {
    **dict.fromkeys(("owl class", "rdfs class"), (Kind.CONCEPT,)),
    "owl object property": (Kind.ROLE,),
    "owl data property": (Kind.ATTRIBUTE,),
    "rdf property": PROPERTIES,
    **dict.fromkeys(("", "rdfs resource", "skos concept"), MAPPABLE),
}
_IDS = ("subject_id", "predicate_id", "object_id")
_SIDES = {"subject_": "object_", "object_": "subject_"}
_ABOVE_THE_TABLE = re.compile(r'(?:[ \t,;]*+(?:"?(?:#|sep=)[^\r\n]*)?(?:\r\n?|\n))*+')
_CARDINALITY = "mapping_cardinality"
_REMEDY = "Correct the table there, or check that the file is complete."


def is_sssom(file: Input) -> bool:
    """The first row has to be nothing but the names of columns, among them those of SSSOM."""
    title = _in_parts(file.head)[1]
    columns = [_column(cell.strip().strip('"')) for cell in re.split("[\t,;|]", title)]
    is_a_table = "\t" in title or file.suffix != ".dl"
    has_ids = "predicate_id" in columns and not {"subject_id", "object_id"}.isdisjoint(columns)
    return is_a_table and has_ids and not re.search(r"[{\[<]", title)


def _in_parts(text: str) -> tuple[str, str]:
    """Return the header of a table, and the row that names its columns."""
    head = found[0] if (found := _ABOVE_THE_TABLE.match(text)) else ""
    return head, re.findall(r"\A[^\r\n]*\r?\n?", text[len(head) : len(head) + (1 << 16)])[0]


def _column(cell: str) -> str:
    return cell.strip().lower().replace(" ", "_")


@dataclass(frozen=True)
class SssomText(MappingText):
    head: str = "# curie_map:\n"
    title: str = "\t".join([*_IDS, "mapping_justification", "confidence"]) + "\n"
    lines: Sequence[tuple[str, Mapping[str, str]]] = ()
    """Each row is here as it was written and by its columns. A comment has no columns."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    has_sides: bool = False
    """Whether the header says something of all subjects, or of all objects."""
    beside: tuple[Path, str] | None = None
    """A header that stands in a file of its own has this path and text."""
    suggested: Mapping[str, str] = field(default_factory=dict)
    """The header gains these prefixes along with new rows."""

    @cached_property
    def dialect(self) -> Dialect:
        return Dialect(max("\t,;|", key=self.title.count))

    @cached_property
    def columns(self) -> list[str]:
        return list(map(_column, next(self.dialect.rows(self.title, "")).cells))

    def edited(
        self, relations: Mapping[int, str | None], more: Sequence[Cell], path: Path
    ) -> bytes:
        newline, prefixes = newline_in(self.title), {**self.suggested, **self.prefixes}
        numbers, lines = count(), []
        for text, row in self.lines:
            if not row or (number := next(numbers)) not in relations:
                lines.append((text, row, dict(row)))
            elif relation := relations[number]:
                kinds = _PREDICATES[_standard(row["predicate_id"], self.prefixes)][1]
                lines.append((text, row, self._relating(dict(row), relation, kinds)))
        empty = self.dialect.delimiter * (len(self.columns) - 1) + newline
        lines += ((empty, {}, self._row_for(cell, prefixes)) for cell in more)
        _recount([row for _, row in self.lines if row], [row for _, _, row in lines if row])
        fresh = {prefix: prefixes[prefix] for prefix in prefixes.keys() - self.prefixes.keys()}
        head = self.head
        if self.beside and (
            fresh or self.beside[0] not in map(Path.resolve, _headers_beside(path))
        ):
            # The result would not find the header, so it takes that along.
            head += "".join(f"#{line}{newline}" for line in self.beside[1].splitlines())
        if fresh:
            head = "".join(line + newline for line in _plain_lines(head, self.dialect))
        texts = [self._line(*each) for each in lines]
        return joined([_with_prefixes(head, fresh, newline), self.title, *texts], newline).encode()

    def _line(self, text: str, old: Mapping[str, str], new: Mapping[str, str]) -> str:
        cells = ((n, old.get(each, ""), new.get(each, "")) for n, each in enumerate(self.columns))
        changes = {number: now for number, then, now in cells if now != then}
        return self.dialect.edited(text, changes) if changes else text

    def _relating(
        self, row: dict[str, str], relation: str, kinds: tuple[Kind, ...]
    ) -> dict[str, str]:
        """OWL has no predicate for ⊒. So the sides change places, unless that would falsify one."""
        if (relation, kinds) not in _PREDICATE_FOR:
            turned = {_other_side(column): value for column, value in row.items() if value}
            if self.has_sides or not turned.keys() <= set(self.columns):
                kinds = MAPPABLE
            else:
                row, relation = turned | {_CARDINALITY: turned.get(_CARDINALITY, "")[::-1]}, "<"
        return row | {"predicate_id": _PREDICATE_FOR[relation, kinds], "predicate_label": ""}

    def _row_for(self, cell: Cell, prefixes: dict[str, str]) -> dict[str, str]:
        subject, other = (_curie(end, prefixes) for end in cell.ends)
        row = {"subject_id": subject, "object_id": other, "confidence": cell.measure}
        row |= {"mapping_justification": "semapv:UnspecifiedMatching", "comment": cell.comment}
        if cell.relation == "%":
            return row | {"predicate_id": "owl:disjointWith"}
        kinds = MAPPABLE
        if cell.axioms:
            of_properties = isinstance(expressions_of(cell.axioms[0])[0], Property)
            kinds = PROPERTIES if of_properties else (Kind.CONCEPT,)
        return self._relating(row, cell.relation, kinds)


def _recount(before: Sequence[Mapping[str, str]], after: Sequence[dict[str, str]]) -> None:
    """Correct the cardinality of each row whose subject or object has gained or lost a partner."""
    if not (counted := [row for row in after if row.get(_CARDINALITY, "").strip()]):
        return
    scopes = {row.get("cardinality_scope", "") for row in counted}

    def key(row: Mapping[str, str], side: str, scope: str) -> tuple[str, ...]:
        return side, scope, row[side], *(row.get(slot, "") for slot in scope.split("|"))

    then, now = defaultdict[object, set[str]](set), defaultdict[object, set[str]](set)
    for rows, partners in (before, then), (after, now):
        for row, (side, other), scope in product(rows, permutations(_IDS[::2]), scopes):
            partners[key(row, side, scope)].add(row[other])
    for row in (row for row in counted if "0" not in row[_CARDINALITY]):
        keys = [key(row, side, row.get("cardinality_scope", "")) for side in _IDS[::-2]]
        if any(then[each] != now[each] for each in keys):
            row[_CARDINALITY] = ":".join("n" if len(now[each]) > 1 else "1" for each in keys)


def _other_side(column: str) -> str:
    return re.sub("^(?:subject|object)_", lambda side: _SIDES[side[0]], column)


def _curie(name: str, prefixes: dict[str, str]) -> str:
    """Adds a prefix if none fits."""
    iri = iri_of(name)[1:-1]
    known = PREFIXES | prefixes
    prefix = max(
        (p for p in known if iri.startswith(known[p])), key=lambda p: len(known[p]), default=None
    )
    if prefix is None:
        prefix = next(f"ns{number}" for number in count(1) if f"ns{number}" not in known)
        known[prefix] = prefixes[prefix] = iri.removesuffix(local_name(f"<{iri}>"))
    return f"{prefix}:{iri.removeprefix(known[prefix])}"


def _with_prefixes(head: str, fresh: Mapping[str, str], newline: str) -> str:
    if not fresh:
        return head
    if "curie_map" not in head:
        head += f"#{' ' * (not re.match(r'#[a-z]', head))}curie_map:{newline}"
    if not (found := re.search(r"(?m)^(# *)curie_map:\s*?\n(?=(\1 +)|)", head)):
        cause = f"the curie_map has no prefix for <{min(fresh.values())}>"
        raise InputError(cause, remedy="Add one to the header of the table.")
    indent = found[2] or f"{found[1]}  "
    lines = "".join(f'{indent}{prefix}: "{fresh[prefix]}"{newline}' for prefix in sorted(fresh))
    return head[: found.end()] + lines + head[found.end() :]


def _plain_lines(head: str, dialect: Dialect) -> Iterator[str]:
    """A spreadsheet pads the lines of the header with separators, and may put them in quotes."""
    for line in head.splitlines():
        if line.startswith('"'):
            line = dialect.delimiter.join(next(dialect.rows(line, "")).cells)
        yield "" if line.startswith("sep=") else line.strip("\t,;")


def _headers_beside(table: Path) -> list[Path]:
    stem = re.sub(r"(?i)\.[ct]sv(\.\w+)?$", "", table.name)
    return [path for end in ("yml", "yaml") if (path := table.parent / f"{stem}.{end}").is_file()]


def parse_sssom(text: str, label: str, source: Path) -> Mappings:
    table = SssomText(*_in_parts(text))
    comments = (line.removeprefix("#") for line in _plain_lines(table.head, table.dialect))
    metadata, beside = _metadata("\n".join(comments), label), None
    for path in _headers_beside(source)[: not metadata]:
        # A marker of YAML would start a second document where this text joins the comments.
        beside = path.resolve(), re.sub(r"(?m)^(?:---|\.\.\.)\s*$\n?", "", text_of(path))
        metadata = _metadata(text_of(path), str(path))
    declared = metadata.get("curie_map")
    prefixes = {
        p: iri
        for p, iri in (declared if isinstance(declared, dict) else {}).items()
        if isinstance(iri, str)
    }
    sided = any(_other_side(key) != key for key in metadata)
    lines = list(_lines(text, table, label))
    rows = [each for each in lines if each[2]]
    shared = {key: value for key, value in metadata.items() if isinstance(value, str)}
    cells = tuple(_cell(row, shared, line, prefixes) for line, _, row in rows)
    warnings = []
    if any(
        not cell.flaw and "skos:" in _standard(row["predicate_id"], prefixes)
        for cell, (_, _, row) in zip(cells, rows, strict=True)
    ):
        warnings.append(
            f"{label}: SKOS's exactMatch, broadMatch and narrowMatch are read as ≡, ⊑ and ⊒."
        )
    if unnamed := [cell.line for cell in cells if cell.flaw == _UNNAMED]:
        warnings.append(
            f"{label}:{unnamed[0]}: a name is missing, or has no prefix from the curie_map. "
            f"Such rows are carried: {len(unnamed):,} in all."
        )
    table = SssomText(
        table.head, table.title, [each[1:] for each in lines], prefixes, sided, beside
    )
    return Mappings(label, table, cells, prefixes, tuple(warnings))


def _metadata(text: str, label: str) -> dict[str, object]:
    import yaml

    try:
        # This loader makes nothing but strings, lists and dictionaries.
        metadata = yaml.load(text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
        cause = f"the header is no YAML: {problem or 'it cannot be parsed'}"
        raise InputError(cause, remedy=_REMEDY, file=label, line=mark and mark.line + 1) from None
    return metadata if isinstance(metadata, dict) else {}


def _lines(text: str, table: SssomText, label: str) -> Iterator[tuple[int, str, dict[str, str]]]:
    columns, skipped = table.columns, len(table.head.splitlines()) + 1
    body = "\n" * skipped + text[len(table.head) + len(table.title) :]
    for line, written, cells in islice(table.dialect.rows(body, label, r'\s*"?#'), skipped, None):
        if any(map(str.strip, cells[len(columns) :])):
            cause = "this row has more cells than the header"
        elif '"' in written and _has_a_stray_quote(written, cells, table):
            cause = "a stray quote in this row swallows the cells or the rows after it"
        else:
            row = dict.fromkeys(_IDS, "") | dict(zip(columns, cells, strict=False))
            yield line, written, row if any(map(str.strip, cells)) else {}
            continue
        raise InputError(cause, remedy=_REMEDY, file=label, line=line)


def _has_a_stray_quote(written: str, cells: list[str], table: SssomText) -> bool:
    delimiter, later = table.dialect.delimiter, written.splitlines()[1:]
    place = table.columns.index("predicate_id")
    predicates = ("".join(each.split(delimiter)[place : place + 1]) for each in later)
    if any(re.fullmatch(r"\w+:\S+", each) for each in predicates):
        return True
    is_short = len(cells) < len(table.columns) and any(delimiter in cell for cell in cells)
    return (
        bool(cells)
        and bool(is_short or later)
        and bool(written.count('"') % 2 or (is_short and delimiter == "\t"))
    )


_UNNAMED = "that does not have two names with known prefixes"


def _cell(
    row: dict[str, str], shared: dict[str, str], line: int, prefixes: Mapping[str, str]
) -> Cell:
    subject, other = (_name(row[key], prefixes) for key in _IDS[::2])
    predicate = _standard(row["predicate_id"], prefixes)
    relation, kinds = _PREDICATES.get(predicate, (predicate, ()))
    flaw = None if kinds else "with another predicate"
    for key in "subject_type", "object_type":
        told = _KINDS_OF_TYPES.get((row.get(key) or shared.get(key, "")).strip(), ())
        kinds = tuple(kind for kind in kinds if kind in told)
    if row.get("predicate_modifier", "").strip():
        relation, flaw = f"not {predicate}", "that is negated"
    elif not (kinds or flaw) or _name("sssom:NoTermFound", {}) in (subject, other):
        flaw = "that is not between two classes or two like properties"
    elif not (subject and other):
        flaw = _UNNAMED
    ends = subject or row["subject_id"], other or row["object_id"]
    return Cell(ends, relation, row.get("confidence", "").strip(), line, kinds, flaw)


def _name(curie: str, prefixes: Mapping[str, str]) -> str:
    prefix, colon, local = curie.strip().strip("<>").partition(":")
    namespace = prefixes.get(prefix) or PREFIXES.get(prefix)
    if not namespace and (local.startswith("//") or prefix == "urn"):
        namespace = f"{prefix}:"
    iri = f"<{namespace}{local}>"
    return name_of(iri) if namespace and colon and re.fullmatch(IRI, iri) and ":" in iri else ""


def _standard(predicate: str, prefixes: Mapping[str, str]) -> str:
    """With the prefix that SSSOM has for it."""
    return _BY_NAME.get(_name(predicate, prefixes), predicate.strip())


_BY_NAME = {_name(predicate, {}): predicate for predicate in _PREDICATES}


def meaning_of(predicate: str) -> tuple[str, tuple[Kind, ...]] | None:
    """Return the relation and the kinds that a predicate of SSSOM stands for, if it is one."""
    return _PREDICATES.get(_standard(predicate, {}))
