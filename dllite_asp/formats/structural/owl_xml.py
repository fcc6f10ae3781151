"""OWL/XML. It is read here, since py-horned-owl fails on entities and gives no line."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from dllite_asp import limits
from dllite_asp.clock import on_the_clock
from dllite_asp.formats import xml
from dllite_asp.formats.dl.tokens import quoted
from dllite_asp.formats.iris import absolute, is_absolute
from dllite_asp.formats.structural.functional import annotated
from dllite_asp.formats.structural.grammar import ENTITY_HEADS, arguments_of
from dllite_asp.formats.structural.ontology import Ontology, blank_node
from dllite_asp.model.document import Tree
from dllite_asp.model.literals import literal
from dllite_asp.model.notation import STANDARD_PREFIXES, iri_of
from dllite_asp.model.terms import is_blank, is_literal
from dllite_asp.model.vocabulary import rdf

_NAMING = (*ENTITY_HEADS.values(), "IRI", "AbbreviatedIRI")


def parse_owl_xml(path: Path, label: str, base: str) -> Ontology:
    reader = _Reader(path, Ontology(label), base)
    reader.read()
    return reader.ontology


@dataclass
class _Element:
    name: str
    attributes: dict[str, str]
    line: int
    children: list[tuple[str, Tree | str]] = field(default_factory=list)
    text: list[str] = field(default_factory=list)


class _Reader(xml.XmlReader):
    def __init__(self, path: Path, ontology: Ontology, base: str) -> None:
        super().__init__(path)
        self.ontology = ontology
        self._base, self._is_its_own_base = base, False
        self._open: list[_Element] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._open.append(_Element(name.rpartition(":")[2], attributes, self.line))
        if self.depth > limits.NESTING:
            raise limits.too_deep(str(self.path), self.line)
        if self.depth == 1:
            base = attributes.get("xml:base") or attributes.get("ontologyIRI", "")
            self._base = absolute(base, self._base)[1:-1]
            self._is_its_own_base = base == attributes.get("ontologyIRI", base)
            named = (attributes.get(key) for key in ("ontologyIRI", "versionIRI"))
            self.ontology.iris += (self._iri(iri) for iri in named if iri)

    def text(self, text: str) -> None:
        self._open[-1].text.append(text)

    def end(self, name: str) -> None:
        element = self._open.pop()
        if element.name == "Prefix":
            self.ontology.prefixes[self._get(element, "name")] = self._iri(
                self._get(element, "IRI")
            )[1:-1]
        elif self.depth == 2:
            value = self._value(element)
            if isinstance(value, str):
                self.fail(f"{element.name} is no axiom")
            self.ontology.add(value, element.line)
        elif self.depth > 2:
            self._open[-1].children.append((element.name, self._value(element)))

    def _value(self, element: _Element) -> Tree | str:
        name, attributes, text = element.name, element.attributes, "".join(element.text)
        arguments = [value for _, value in element.children]
        if name in _NAMING:
            return self._named(element, text.strip())
        if name == "AnonymousIndividual":
            return blank_node(self._get(element, "nodeID").removeprefix("_:"))
        if name == "Literal":
            return self._literal(text, attributes.get("xml:lang"), attributes.get("datatypeIRI"))
        if name == "Import":
            arguments = [self._iri(text.strip())]
        elif name == "Declaration":
            arguments = [v if n == "Annotation" else Tree(n, (v,)) for n, v in element.children]
        elif name in ("Variable", "BuiltInAtom"):
            arguments.insert(0, self._named(element, ""))
        elif name == "FacetRestriction":
            arguments.insert(0, self._iri(self._get(element, "facet")))
        elif name == "DatatypeRestriction":
            arguments[1:] = (t for facet in arguments[1:] for t in getattr(facet, "arguments", ()))
        elif name.endswith("Cardinality"):
            arguments.insert(0, self._get(element, "cardinality").strip())
        elif name == "HasKey":
            first = 1 + sum(child == "Annotation" for child, _ in element.children)
            keys = element.children[first:]
            arguments[first:] = (
                Tree("", tuple(key for child, key in keys if (child == "DataProperty") == data))
                for data in (False, True)
            )
        return Tree(name, tuple(arguments))

    def _named(self, element: _Element, text: str) -> str:
        if element.name == "IRI" or "IRI" in element.attributes:
            return self._name(element.attributes.get("IRI", text), element.line)
        prefix, colon, local = (text or self._get(element, "abbreviatedIRI")).partition(":")
        prefix, local = (prefix, local) if colon else ("", prefix)
        namespaces = STANDARD_PREFIXES | self.ontology.prefixes
        if prefix not in namespaces:
            self.fail(f"the prefix {prefix}: is not declared")
        return self._iri(namespaces[prefix] + local)

    def _literal(self, text: str, language: str | None, datatype: str | None) -> str:
        """OWL/XML, 2.1: the text of an `rdf:PlainLiteral` has no @ for its language."""
        if language and not re.fullmatch("[a-zA-Z]+(-[a-zA-Z0-9]+)*", language):
            self.fail(f"{language[:60]!r} is no language tag")
        if language or not datatype or f"<{datatype}>" == rdf("PlainLiteral"):
            return quoted(text) + f"@{language}" * bool(language)
        return f"{quoted(text)}^^{self._iri(datatype)}"

    def _iri(self, iri: str) -> str:
        if re.search(r'[\x00- <>"{}|^`\\]', iri):
            self.fail(f"{iri[:80]!r} is no IRI")
        return absolute(iri, self._base)

    def _name(self, iri: str, line: int) -> str:
        """The OWL API cuts the ontology's IRI off a name as text, and puts it back on so."""
        resolved, joined = self._iri(iri), f"<{self._base}{iri}>"
        if is_absolute(iri) or resolved == joined or iri.startswith((".", "#")):
            return resolved
        if self._base.endswith("#"):
            return joined
        name = joined if self._is_its_own_base and not iri[:1].isalnum() else resolved
        if not self.ontology.warnings:
            self.ontology.warnings.append(
                f"{self.ontology.label}:{line}: the relative IRI {iri} is read as {name}. The OWL "
                f"API joins it to the base as {joined}, and XML resolves it to {resolved}."
            )
        return name

    def _get(self, element: _Element, attribute: str) -> str:
        if attribute not in element.attributes:
            self.fail(f"{element.name} lacks the attribute {attribute}")
        return element.attributes[attribute]


def write_owl_xml(ontology: Ontology, path: Path) -> None:
    names = zip(("ontologyIRI", "versionIRI"), ontology.iris, strict=False)
    header = "".join(f"\n    {key}={xml.quoted(iri_of(iri)[1:-1])}" for key, iri in names)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        file.write(f'<Ontology xmlns="{STANDARD_PREFIXES["owl"]}"{header}>\n')
        for prefix, namespace in sorted(ontology.prefixes.items()):
            file.write(f"  <Prefix name={xml.quoted(prefix)} IRI={xml.quoted(namespace)}/>\n")
        for entry in on_the_clock(ontology.entries):
            file.writelines(f"{line}\n" for line in _lines(annotated(entry), "", 1))
        file.write("</Ontology>\n")


def _lines(node: Tree | str, sort: str, depth: int) -> Iterator[str]:
    indent = "  " * depth
    if isinstance(node, str):
        yield indent + _leaf(node, sort)
        return
    notes = [
        each for each in node.arguments if isinstance(each, Tree) and each.head == "Annotation"
    ]
    arguments = list(arguments_of(Tree(node.head, node.arguments[len(notes) :])))
    if node.head == "Import" or sort == "E":
        term = str(arguments[0][0])
        yield indent + (
            _leaf(term, arguments[0][1]) if sort else _leaf(term, "V").replace("IRI>", "Import>")
        )
        return
    attribute = ""
    if arguments and (name := {"N": "cardinality", "U": "IRI"}.get(arguments[0][1])):
        value = str(arguments.pop(0)[0])
        attribute = f" {name}={xml.quoted(value if value.isdigit() else iri_of(value)[1:-1])}"
    yield f"{indent}<{node.head}{attribute}>"
    for note in notes:
        yield from _lines(note, "", depth + 1)
    for position, (argument, its_sort) in enumerate(arguments):
        if its_sort == "K" and isinstance(argument, Tree):
            for key in argument.arguments:
                yield from _lines(key, "OD"[position - 1], depth + 1)
        elif its_sort != "F":
            yield from _lines(argument, its_sort, depth + 1)
        elif position % 2:
            facet, value = (
                xml.quoted(str(argument)[1:-1]),
                _leaf(str(arguments[position + 1][0]), "L"),
            )
            yield f"{indent}  <FacetRestriction facet={facet}>{value}</FacetRestriction>"
    yield f"{indent}</{node.head}>"


def _leaf(term: str, sort: str) -> str:
    if is_blank(term):
        return f"<AnonymousIndividual nodeID={xml.quoted(xml.node_id(term))}/>"
    if is_literal(term):
        with suppress(ValueError):
            term = literal(term)[:] if term.endswith(rdf("PlainLiteral")) else term
        return f"<Literal{xml.literal_content(term, 'datatypeIRI')}</Literal>"
    iri = iri_of(term)[1:-1]
    return (
        f"<IRI>{xml.escaped(iri)}</IRI>"
        if sort == "V"
        else f"<{ENTITY_HEADS[sort.replace('X', 'I')]} IRI={xml.quoted(iri)}/>"
    )
