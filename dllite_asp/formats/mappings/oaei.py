"""Alignments in the format of the Alignment API, as the matchers of the OAEI write it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from dllite_asp.formats import xml
from dllite_asp.formats.iris import IRI, absolute
from dllite_asp.formats.mappings.cells import DIRECTIONS, MAPPABLE, Cell, Mappings, MappingText
from dllite_asp.formats.mappings.sssom import meaning_of
from dllite_asp.formats.splicing import Splice, newline_of, removal, spliced
from dllite_asp.model.notation import iri_of, name_of
from dllite_asp.model.vocabulary import STANDARD_PREFIXES

NAMESPACE = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment"
_RELATIONS = {
    f"fr.inrialpes.exmo.align.impl.rel.{name}Relation": sign
    for name, sign in {"Equiv": "=", "Subsumed": "<", "Subsume": ">", "Incompat": "%"}.items()
}
_RELATIONS |= {"Equivalence": "=", "equivalence": "="}
_FIELDS = ("entity1", "entity2", "relation", "measure")
_BLANK = f"""<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns="{NAMESPACE}#" xmlns:rdf="{STANDARD_PREFIXES["rdf"]}">
<Alignment>
  <xml>yes</xml>
  <level>0</level>
  <type>**</type>
</Alignment>
</rdf:RDF>
""".encode()
_RELATION_ATTRIBUTE = re.compile(rb"""relation\s*=\s*(["'])(.*?)\1""")


@dataclass(eq=False)
class _Element:
    name: str
    attributes: dict[str, str]
    line: int
    base: str
    start: int
    inside: int = 0
    closing: int = 0
    end: int = 0
    text: str = ""
    children: list["_Element"] = field(default_factory=list)


@dataclass(frozen=True)
class _Place:
    cell: tuple[int, int]
    map: tuple[int, int] | None
    relation: tuple[int, int]
    around: tuple[bytes, bytes]


@dataclass(frozen=True)
class AlignmentText(MappingText):
    text: bytes = _BLANK
    places: Sequence[_Place] = ()
    closing: int = _BLANK.index(b"</Alignment>")
    prefix: str = ""

    def edited(
        self, relations: Mapping[int, str | None], more: Sequence[Cell], path: Path
    ) -> bytes:
        in_use = {p.map for n, p in enumerate(self.places) if relations.get(n, "stays")}
        splices = [Splice(self.closing, self.closing, b"".join(map(self._written, more)))]
        for number, relation in relations.items():
            place = self.places[number]
            if relation:
                splices.append(
                    Splice(*place.relation, xml.escaped(relation).encode().join(place.around))
                )
            else:
                span = place.map if place.map and place.map not in in_use else place.cell
                splices.append(removal(self.text, *span))
        return xml.as_utf8(spliced(self.text, splices))

    def _written(self, cell: Cell) -> bytes:
        def element(name: str, content: str, attributes: str = "") -> str:
            return f"<{self.prefix}{name}{attributes}>{content}</{self.prefix}{name}>"

        fields = [
            f"<{self.prefix}entity{number} rdf:resource={xml.quoted(iri_of(end)[1:-1])}/>"
            for number, end in enumerate(cell.ends, start=1)
        ]
        datatype = f' rdf:datatype="{STANDARD_PREFIXES["xsd"]}float"'
        fields.append(element("relation", xml.escaped(cell.relation)))
        fields.append(element("measure", xml.escaped(cell.measure or "1.0"), datatype))
        if cell.comment:
            rdfs = STANDARD_PREFIXES["rdfs"]
            fields.append(f'<comment xmlns="{rdfs}">{xml.escaped(cell.comment)}</comment>')
        rdf = f' xmlns:rdf="{STANDARD_PREFIXES["rdf"]}"' * (b"xmlns:rdf" not in self.text[:4096])
        text = f"  {element('map', element('Cell', ''.join(fields)), rdf)}"
        return text.encode() + newline_of(self.text)


def parse_alignment(path: Path, label: str, base: str) -> Mappings:
    reader = _Reader(path, base).read()
    text = AlignmentText(reader.source, reader.places, reader.closing, reader.prefix)
    return Mappings(label, text, tuple(reader.cells))


class _Reader(xml.XmlReader):
    """Whatever has an `entity1` or `entity2`, or is called a cell, is one."""

    def __init__(self, path: Path, base: str) -> None:
        super().__init__(path)
        self.source = xml.editable_xml(path)
        self.cells, self.places = list[Cell](), list[_Place]()
        self.closing, self.prefix = 0, ""
        self._open = [_Element("", {}, 0, base, 0)]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        base = self._open[-1].base
        base = absolute(attributes["xml:base"], base)[1:-1] if "xml:base" in attributes else base
        plain = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        self._open.append(_Element(name.rpartition(":")[2], plain, self.line, base, self.offset))

    def text(self, text: str) -> None:
        if self._open[-1].name in _FIELDS:
            self._open[-1].text += text

    def end(self, name: str) -> None:
        element = self._open.pop()
        element.closing = self.offset
        element.inside, element.end = xml.element_at(self.source, element.start, self.offset)
        if element.name == "Alignment":
            self.closing, self.prefix = self.offset, name.removesuffix(element.name)
        holder = (element.start, element.end) if element.name == "map" else None
        for child in element.children:
            if _is_a_cell(child):
                self._add(child, holder)
                child.children = []
        self._open[-1].children.append(element)

    def _add(self, element: _Element, holder: tuple[int, int] | None) -> None:
        if element.start == element.end:
            self.fail("a cell is spelt by an entity of XML", "Write it out.")
        fields = {child.name: child for child in element.children if child.name in _FIELDS}
        relation, measure = (
            (fields[key].text if key in fields else element.attributes.get(key, "")).strip()
            for key in _FIELDS[2:]
        )
        if "relation" in fields and not relation:
            relation = fields["relation"].attributes.get("resource", "")
        relation, kinds = meaning_of(relation) or (_RELATIONS.get(relation, relation), MAPPABLE)
        one, other = (_entity(fields.get(key)) for key in _FIELDS[:2])
        flaw = None if relation in DIRECTIONS else "with an unknown relation"
        if not (one and other) or sum(c.name in _FIELDS for c in element.children) > len(fields):
            flaw = "that does not have two named entities and one relation"
        self.cells.append(Cell((one, other), relation, measure, element.line, kinds, flaw))
        around = b"", b""
        if (written_as := fields.get("relation")) and not written_as.text.strip():
            # A relation that is a resource has no text to replace, so the whole element goes.
            name = re.split(rb"[\s/>]", self.source[written_as.start + 1 : written_as.inside])[0]
            span, around = (written_as.start, written_as.end), (b"<%s>" % name, b"</%s>" % name)
        elif written_as:
            span = written_as.inside, written_as.closing
        else:
            written = _RELATION_ATTRIBUTE.search(self.source, element.start, element.inside)
            span = written.span(2) if written else (0, 0)
        self.places.append(_Place((element.start, element.end), holder, span, around))


def _is_a_cell(element: _Element) -> bool:
    return element.name == "Cell" or any(c.name in _FIELDS[:2] for c in element.children)


def _entity(element: _Element | None) -> str:
    """EDOAL nests a named entity, and builds a complex one of several elements."""
    if element is None:
        return ""
    iri = element.attributes.get("resource", element.text.strip())
    if len(element.children) == 1 and not (iri or element.children[0].children):
        element = element.children[0]
        iri = element.attributes.get("about", "")
    spelt = absolute(iri.strip(), element.base)
    return name_of(spelt) if iri.strip() and re.fullmatch(IRI, spelt) else ""
