"""From an OBO file to an ontology."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.obo.clauses import Frame, frames_in, lines_of
from dllite_asp.formats.obo.meaning import Meaning, declared
from dllite_asp.formats.obo.vocabulary import LABELS, PREFIXES, in_owl
from dllite_asp.formats.obo.warnings import warnings_of
from dllite_asp.formats.owl.rendering import flattened
from dllite_asp.formats.structural.grammar import ENTITY_HEADS, typed_leaves
from dllite_asp.formats.structural.meanings import names_among, stated_by
from dllite_asp.formats.structural.ontology import Entry, Ontology
from dllite_asp.model.assertions import Assertion
from dllite_asp.model.files import Place
from dllite_asp.model.notation import iri_of
from dllite_asp.model.shown import names_in
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import is_reserved, rdfs

_MOST_WARNINGS = 5


@dataclass(frozen=True)
class OboText:
    lines: list[str]
    frames: list[Frame]
    base: str
    lent: list[Frame] = field(default_factory=list)
    """A fragment borrows these frames of the first input, to give its ids the same meaning."""

    @property
    def newline(self) -> str:
        return "\r\n" if self.lines and self.lines[0].endswith("\r\n") else "\n"

    def meaning(self, label: str = "") -> Meaning:
        return Meaning(self.frames, label, self.base, self.lent)

    def places(self, parts: Mapping[object, Assertion]) -> Iterator[Place]:
        meaning, names = self.meaning(), {"", *names_among(parts)}
        for frame in (each for each in self.frames if meaning.subject_of(each) in names):
            for clauses, said in meaning.groups(frame):
                for each in (each for tree, _ in said for each in stated_by(tree, parts)):
                    # A definition takes several lines, of which one may name what is wanted.
                    own = set(map(iri_of, names_in([each])))
                    naming = (c for c in clauses if meaning.ids.iri(c.value.split()[-1]) in own)
                    yield Place(each, next(naming, clauses[0]).line)


def parse_obo(
    text: str, label: str, base: str, like: object = None, is_new: bool = False
) -> tuple[Ontology, OboText]:
    """A file that names no other ontology than the one that it is `like` is a fragment of that."""
    frames = frames_in(lines := lines_of(text), label)
    header, lent = frames[0], like.frames if isinstance(like, OboText) else []
    is_a_fragment = lent and header.first("ontology") in (None, lent[0].first("ontology"))
    written = OboText(lines, frames, base, lent if is_a_fragment else [])
    meaning = written.meaning(label)
    ontology = Ontology(label, PREFIXES | meaning.ids.spaces)
    entries = ontology.entries
    entries += (
        e for frame in on_the_clock(frames) for _, said in meaning.groups(frame) for e in said
    )
    if name := header.first("ontology"):
        version = header.first("data-version")
        version = meaning.version or (version and meaning.ids.of_a_version(version))
        ontology.iris += filter(None, [meaning.ids.of_the_ontology(name), version])
    if is_new and not lent:
        # What only the translation to OWL adds would clutter a file in another syntax.
        entries[:] = [each for each in entries if not _is_bookkeeping(each.tree)]
        entries += (each for each in implied_by(entries) if each.tree.head == "Declaration")
    else:
        entries += implied_by(entries)
    ontology.warnings += [
        *meaning.warnings[:_MOST_WARNINGS],
        *warnings_of(frames, written.lent, label),
    ]
    return ontology, written


def _is_bookkeeping(tree: Tree) -> bool:
    return tree.head == "Annotation" or tree.arguments[:1] == (in_owl("id"),)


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
