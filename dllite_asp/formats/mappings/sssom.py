"""Tables of the Simple Standard for Sharing Ontological Mappings, with a header in YAML."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, takewhile
from pathlib import Path

from dllite_asp.errors import InputError
from dllite_asp.formats.iris import IRI
from dllite_asp.formats.kinds import Kind
from dllite_asp.formats.mappings.cells import MAPPABLE, PROPERTIES, Cell, Mappings, MappingText
from dllite_asp.formats.sources import Input, text_of
from dllite_asp.model.assertions import expressions_of
from dllite_asp.model.expressions import Property
from dllite_asp.model.notation import iri_of, local_name, name_of
from dllite_asp.model.vocabulary import STANDARD_PREFIXES

_PREFIXES = STANDARD_PREFIXES | {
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
_HEADER_ROW = re.compile(
    r'(?i)(?:[ \t,;]*(?:"?#.*)?\r?\n)*+(?=.*\bpredicate[_ ]id\b)(?=.*\b(?:subject|object)[_ ]id\b)'
)
_REMEDY = "Correct the table there, or check that the file is complete."


def is_sssom(file: Input) -> bool:
    return bool(_HEADER_ROW.match(file.head))


@dataclass(frozen=True)
class SssomText(MappingText):
    head: str = "# curie_map:\n"
    title: str = "\t".join([*_IDS, "mapping_justification", "confidence"]) + "\n"
    rows: Sequence[tuple[str, dict[str, str]]] = ()
    """Each as it was written, and by its columns."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    has_sides: bool = False
    """Whether the header says something of all subjects, or of all objects."""

    @property
    def newline(self) -> str:
        return "\r\n" if self.title.endswith("\r\n") else "\n"

    @property
    def delimiter(self) -> str:
        return max("\t,;|", key=self.title.count)

    @property
    def columns(self) -> list[str]:
        cells = next(csv.reader([self.title], delimiter=self.delimiter))
        return [cell.strip().lower().replace(" ", "_") for cell in cells]

    def edited(self, relations: Mapping[int, str | None], more: Sequence[Cell]) -> bytes:
        lines, prefixes = [self.title], dict(self.prefixes)
        for number, (text, row) in enumerate(self.rows):
            if number not in relations:
                lines.append(text)
            elif relation := relations[number]:
                meaning = _PREDICATES[_standard(row["predicate_id"], self.prefixes)]
                lines.append(self._line(self._relating(row, relation, meaning[1])))
        lines += (self._line(self._row_for(cell, prefixes)) for cell in more)
        lines[:-1] = (line if line.endswith("\n") else line + self.newline for line in lines[:-1])
        fresh = {prefix: prefixes[prefix] for prefix in prefixes.keys() - self.prefixes.keys()}
        return "".join([_with_prefixes(self.head, fresh, self.newline), *lines]).encode()

    def _line(self, row: Mapping[str, str]) -> str:
        line = io.StringIO()
        writer = csv.writer(line, delimiter=self.delimiter, lineterminator=self.newline)
        writer.writerow(row.get(column, "") for column in self.columns)
        return line.getvalue()

    def _relating(
        self, row: dict[str, str], relation: str, kinds: tuple[Kind, ...]
    ) -> dict[str, str]:
        """OWL has no predicate for ⊒. So the sides change places, unless that would falsify one."""
        if (relation, kinds) not in _PREDICATE_FOR:
            turned = {_other_side(column): value for column, value in row.items() if value}
            if self.has_sides or not turned.keys() <= set(self.columns):
                kinds = MAPPABLE
            else:
                cardinality = turned.get("mapping_cardinality", "")[::-1]
                row, relation = turned | {"mapping_cardinality": cardinality}, "<"
        return row | {"predicate_id": _PREDICATE_FOR[relation, kinds], "predicate_label": ""}

    def _row_for(self, cell: Cell, prefixes: dict[str, str]) -> dict[str, str]:
        subject, other = (_curie(end, prefixes) for end in cell.ends)
        row = {"subject_id": subject, "object_id": other, "confidence": cell.measure}
        row["mapping_justification"] = "semapv:UnspecifiedMatching"
        kinds = MAPPABLE
        if cell.axioms:
            of_properties = isinstance(expressions_of(cell.axioms[0])[0], Property)
            kinds = PROPERTIES if of_properties else (Kind.CONCEPT,)
        return self._relating(row, cell.relation, kinds)


def _other_side(column: str) -> str:
    return re.sub("^(?:subject|object)_", lambda side: _SIDES[side[0]], column)


def _curie(name: str, prefixes: dict[str, str]) -> str:
    """Adds a prefix if none fits."""
    iri = iri_of(name)[1:-1]
    known = _PREFIXES | prefixes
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


def parse_sssom(text: str, label: str, source: Path) -> Mappings:
    lines = io.StringIO(text, newline="").readlines()
    head = list(takewhile(lambda line: re.match(r'[\s,;]*(?:"?#|$)', line), lines))
    # A spreadsheet pads these lines with separators, and may put them in quotes.
    comments = (re.sub(r'^"(.*)"$', r"\1", line.strip("\t,;\r\n")) for line in head)
    metadata = _metadata("\n".join(line.removeprefix("#") for line in comments), label)
    stem = re.sub(r"(?i)\.[ct]sv(\.\w+)?$", "", source.name)
    beside = [
        path for end in ("yml", "yaml") if (path := source.parent / f"{stem}.{end}").is_file()
    ]
    if beside and not metadata:
        metadata = _metadata(text_of(beside[0]), str(beside[0]))
    declared = metadata.get("curie_map")
    prefixes = {
        p: iri
        for p, iri in (declared if isinstance(declared, dict) else {}).items()
        if isinstance(iri, str)
    }
    sided = any(_other_side(key) != key for key in metadata)
    table = SssomText("".join(head), lines[len(head)], [], prefixes, sided)
    rows = list(_rows(lines, len(head) + 1, table, label))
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
    table = SssomText(table.head, table.title, [row[1:] for row in rows], prefixes, sided)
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


def _rows(
    lines: list[str], done: int, table: SssomText, label: str
) -> Iterator[tuple[int, str, dict[str, str]]]:
    first, columns = done, table.columns
    reader = csv.reader(lines[first:], delimiter=table.delimiter)
    try:
        for cells in reader:
            text = "".join(lines[done : first + reader.line_num])
            # A quote that is not closed would swallow the rows after it.
            if any(cells[len(columns) :]) or (
                first + reader.line_num > done + 1 and text.count('"') % 2
            ):
                raise csv.Error("this row has more cells than the header, or a stray quote")
            if any(cells) and not cells[0].startswith("#"):
                yield (
                    done + 1,
                    text,
                    dict.fromkeys(_IDS, "") | dict(zip(columns, cells, strict=False)),
                )
            done = first + reader.line_num
    except csv.Error as error:
        raise InputError(str(error), remedy=_REMEDY, file=label, line=done + 1) from None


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
    namespace = prefixes.get(prefix) or _PREFIXES.get(prefix)
    if not namespace and (local.startswith("//") or prefix == "urn"):
        namespace = f"{prefix}:"
    iri = f"<{namespace}{local}>"
    return name_of(iri) if namespace and colon and re.fullmatch(IRI, iri) and ":" in iri else ""


def _standard(predicate: str, prefixes: Mapping[str, str]) -> str:
    """With the prefix that SSSOM has for it."""
    return _BY_NAME.get(_name(predicate, prefixes), predicate.strip())


_BY_NAME = {_name(predicate, {}): predicate for predicate in _PREDICATES}
