"""From an OBO file to an ontology."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import Unread
from dllite_asp.formats.names import listed
from dllite_asp.formats.obo.clauses import HEADER, TYPEDEF, Frame, frames_in, lines_of
from dllite_asp.formats.obo.meaning import OLD_SYNONYMS, OLD_TAGS, Meaning, declared
from dllite_asp.formats.obo.phrasing import ORDER
from dllite_asp.formats.obo.vocabulary import LABELS, PREFIXES
from dllite_asp.formats.owl.rendering import flattened
from dllite_asp.formats.structural.grammar import ENTITY_HEADS, typed_leaves
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import is_reserved, rdfs

_BEYOND_OWL = {
    "disjoint_over",
    "intersection_of",
    "union_of",
    "equivalent_to_chain",
    "relationship",
}
_KNOWN = {kind: {*tags, *OLD_TAGS, *OLD_SYNONYMS} for kind, tags in ORDER.items()}


@dataclass(frozen=True)
class OboText:
    lines: list[str]
    frames: list[Frame]
    base: str


def parse_obo(text: str, label: str, base: str) -> tuple[Ontology, OboText]:
    frames = frames_in(lines := lines_of(text), label)
    meaning, header = Meaning(frames, label, base), frames[0]
    ontology = Ontology(label, PREFIXES | meaning.ids.spaces)
    entries = ontology.entries
    entries += (
        e for frame in on_the_clock(frames) for _, said in meaning.groups(frame) for e in said
    )
    if name := header.first("ontology"):
        version = header.first("data-version")
        version = meaning.version or (version and meaning.ids.of_a_version(version))
        ontology.iris += filter(None, [meaning.ids.of_the_ontology(name), version])
    entries += implied_by(entries)
    ontology.warnings += _warnings(frames, label)
    return ontology, OboText(lines, frames, base)


def implied_by(entries: Iterable[Entry]) -> list[Entry]:
    """The declarations of the names in use, and the labels of OBO's own properties."""
    sorts: set[tuple[str, str]] = set()
    known: set[str] = set()
    annotating: set[Tree | str] = set()
    for tree, notes in on_the_clock(entries):
        if tree.head in ("AnnotationAssertion", "Annotation"):
            annotating.add(tree.arguments[0])
        elif tree.head == "Declaration":
            known.update(tree.leaves())
        else:
            sorts.update(typed_leaves(tree))
        if notes:
            annotating.update(name for name, _, _ in flattened(notes))
    sorts.update((str(name), "A") for name in annotating)
    wanted = (pair for pair in sorts if pair[0] not in known or pair[0] in LABELS)
    named = sorted(pair for pair in wanted if pair[1] in "CODAI" and pair[0].startswith("<"))
    labels = ((rdfs("label"), name, f'"{LABELS[name]}"') for name, _ in named if name in LABELS)
    return [
        *(declared(ENTITY_HEADS[s], n) for n, s in named if n not in known and not is_reserved(n)),
        *(Entry(Tree("AnnotationAssertion", label)) for label in labels),
    ]


def _warnings(frames: list[Frame], label: str) -> Iterator[str]:
    unknown: dict[str, tuple[int, str]] = {}
    beyond: dict[str, None] = {}
    for frame in frames:
        for tag, _, _, line in frame.clauses:
            if tag.startswith("treat-xrefs-") or (frame.kind == TYPEDEF and tag in _BEYOND_OWL):
                beyond[tag] = None
            elif frame.kind != HEADER and tag not in _KNOWN[frame.kind]:
                unknown.setdefault(tag, (line, frame.kind))
    for tag, (line, kind) in unknown.items():
        hint = "".join(f" Did you mean {near}?" for near in get_close_matches(tag, ORDER[kind], 1))
        yield f"{label}:{line}: {tag} is no tag of a [{kind}], and is kept as an annotation.{hint}"
    if beyond:
        tags = listed(list(beyond))
        yield Unread(f"{label}: some of what these tags say is not reasoned with: {tags}.")
