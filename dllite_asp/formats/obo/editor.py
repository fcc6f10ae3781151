"""Takes axioms out of an OBO text, and puts others in. What no tag says goes into `owl-axioms`."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from dllite_asp.clock import on_the_clock
from dllite_asp.formats.obo.clauses import (
    TERM,
    TYPEDEF,
    Clause,
    Frame,
    clause_of,
    escaped,
    unescaped,
)
from dllite_asp.formats.obo.meaning import CONNECTIVES
from dllite_asp.formats.obo.phrasing import ORDER, Phrasing, spelt
from dllite_asp.formats.obo.reader import OboText, implied_by
from dllite_asp.formats.obo.vocabulary import property_for
from dllite_asp.formats.owl.rendering import Annotation
from dllite_asp.formats.structural.functional import entry_text
from dllite_asp.formats.structural.meanings import plain
from dllite_asp.formats.structural.ontology import Entry
from dllite_asp.model.notation import iri_of
from dllite_asp.model.trees import Tree
from dllite_asp.model.vocabulary import is_reserved

_ONCE = {"name", "namespace", "def", "comment", "created_by", "creation_date", "domain", "range"}
_ONCE |= {"inverse_of", "format-version", "date", "saved-by", "auto-generated-by", *CONNECTIVES}
_NAMING = {"is_a", "relationship", "disjoint_from", "equivalent_to", *CONNECTIVES}
_SYMMETRIC = {"DisjointClasses", "DisjointObjectProperties"}
_FRAME_FOR = {"Class": TERM, "ObjectProperty": TYPEDEF}
"""The OWL API reads no [Instance], so none is begun."""
_RANKS = {kind: {tag: rank for rank, tag in enumerate(tags)} for kind, tags in ORDER.items()}


def key_of(entry: Entry) -> object:
    """The same for two entries that say the same."""

    def notes(annotations: Sequence[Annotation]) -> object:
        return frozenset((plain(p), plain(value), notes(inner)) for p, value, inner in annotations)

    return plain(entry.tree), notes(entry.annotations)


class Editor:
    def __init__(self, text: OboText, fresh: Collection[int], iris: Sequence[str] = ()) -> None:
        """The `fresh` lines are already part of the change. `iris` are those of a new ontology."""
        self._text, self._meaning = text, text.meaning()
        self._frames: dict[str, list[Frame]] = defaultdict(list)
        for frame in text.frames:
            self._frames[self._meaning.subject_of(frame)].append(frame)
        self._gone: set[int] = set()
        """The numbers of lines."""
        self._added: dict[str, list[Clause]] = defaultdict(list)
        self._new_frames: dict[str, Frame] = {}
        self._untagged: list[Entry] = []
        self._iris = iris if iris[1:] and not text.frames[0].first("data-version") else ()
        self._said = set[object]()
        for frame in (f for f in text.frames if fresh and any(c.line in fresh for c in f.clauses)):
            self._note_as_said(frame)

    def _note_as_said(self, frame: Frame) -> None:
        self._said.update(key_of(e) for _, said in self._meaning.groups(frame) for e in said)

    def remove(self, entries: Collection[Entry]) -> bool:
        """False unless the text has a place for each. Only a class takes its frame along."""
        missing = {plain(tree) for tree, _ in entries if tree.head != "Declaration"}
        trees = missing | {plain(tree) for tree, _ in entries if _declared(tree)[0] == "Class"}
        subjects = {"", *(iri_of(leaf) for entry in entries for leaf in entry.tree.leaves())}
        frames = [frame for subject in subjects for frame in self._frames.get(subject, ())]
        for frame in frames:
            for clauses, said in self._meaning.groups(frame):
                staying = [entry for entry in said if plain(entry.tree) not in trees]
                is_a_list = clauses[0].tag == "owl-axioms"
                if staying != said and (is_a_list or staying[:1] != said[:1]):
                    self._gone.update(clause.line for clause in clauses)
                    self._gone.update([frame.line] * (clauses[0].tag == "id"))
                    self._untagged += staying * is_a_list
                    missing -= {plain(entry.tree) for entry in said}
        left = (c.line for frame in frames if frame.line in self._gone for c in frame.clauses)
        return not missing and self._gone.issuperset(left)

    def add(self, entries: Sequence[Entry]) -> None:
        kinds = {name: frames[0].kind for name, frames in self._frames.items()}
        implications = implied_by(e for e in entries if e.tree.head != "Declaration")
        # A name of an import is not declared here, but needs a frame where it is a subject.
        declared = [_declared(entry.tree) for entry in (*implications, *entries)]
        framed = {n: _FRAME_FOR[k] for k, n in declared if k in _FRAME_FOR and not is_reserved(n)}
        self._kinds = framed | kinds
        self._phrasing = Phrasing(self._meaning.ids, self._kinds)
        implied = set(map(key_of, implications))
        # An alternative id says that it is obsolete, and needs no frame for that.
        first = (property_for("alt_id"),)
        ordered = sorted(entries, key=lambda entry: entry.tree.arguments[:1] != first)
        rest = [
            (key, entry)
            for entry in on_the_clock(ordered)
            if (key := key_of(entry)) not in self._said and not self._place(entry, key)
        ]
        self._untagged += (e for key, e in rest if key not in self._said and key not in implied)

    def _place(self, entry: Entry, key: object) -> bool:
        kind, name = _declared(entry.tree)
        if (
            kind in _FRAME_FOR
            and self._kinds.get(name) == _FRAME_FOR[kind]
            and not entry.annotations
        ):
            return bool(self._frame(name))
        head, ends = entry.tree.head, entry.tree.arguments
        if head in _SYMMETRIC and [iri_of(str(end)) in self._frames for end in ends] == [0, 1]:
            # The line goes into the frame that the file has.
            entry = Entry(Tree(head, ends[::-1]), entry.annotations)
            return self._phrase(entry, key_of(entry))
        return self._phrase(entry, key)

    def _phrase(self, entry: Entry, key: object) -> bool:
        for subject, clauses in self._phrasing.options(entry):
            # What counts is what a reader makes of the text.
            read = [clause_of(each.tag, str(each).partition(": ")[2]) for each in clauses]
            with suppress(ValueError, KeyError):
                said = self._meaning.entries(self._kinds[subject], subject, read)
                if said and key_of(said[0]) == key and self._put(subject, read):
                    self._said.update(map(key_of, said))
                    return True
        return False

    def _put(self, subject: str, clauses: list[Clause]) -> bool:
        frames = self._frames.get(subject) or [self._frame(subject)]
        own = [c for frame in frames for c in frame.clauses if c.line not in self._gone]
        alike = [each[:3] for each in (*own, *self._added[subject]) if each.tag == clauses[0].tag]
        if all(clause[:3] in alike for clause in clauses) and len(clauses) == 1:
            return True
        if alike and clauses[0].tag in _ONCE:
            return False
        self._added[subject] += clauses
        return True

    def _frame(self, subject: str) -> Frame:
        if not self._frames.get(subject):
            own = Clause("id", spelt(self._meaning.ids.identifier(subject)))
            frame = self._new_frames[subject] = Frame(self._kinds[subject], 0, [own])
            self._frames[subject] = [frame]
            self._note_as_said(frame)
        return self._frames[subject][0]

    def lines(self) -> Iterator[str]:
        lines, before = self._text.lines, defaultdict[int, list[str]](list)
        newline = self._text.newline
        for number, line in self._insertions():
            before[number].append(line + newline)
        openers = {frame.line for frame in self._text.frames[1:]} & self._gone
        in_a_gap, last = False, "\n"
        for number, line in enumerate([*lines, ""], start=1):
            if number in before:
                yield from (newline * (last[-1] not in "\r\n"), *before[number])
            # The empty line after a frame goes with it.
            in_a_gap = number in openers or (in_a_gap and (number in self._gone or line.isspace()))
            if line and not (in_a_gap or number in self._gone):
                yield (last := line)

    def _insertions(self) -> Iterator[tuple[int, str]]:
        """Each new line, with the number of the line before which it goes."""
        if self._untagged or self._iris:
            axioms = "".join(f"{entry_text(entry, iri_of)}\n" for entry in self._untagged)
            text = f"Ontology({' '.join(map(iri_of, self._iris))}\n{axioms})"
            self._added[""].append(Clause("owl-axioms", escaped(text, '!{}"')))
        for subject in self._added.keys() - self._new_frames.keys():
            frame = self._frames[subject][0]
            for rank, text in self._texts(subject):
                earlier = (
                    c.line for c in frame.clauses if _RANKS[frame.kind].get(c.tag, rank + 1) <= rank
                )
                yield max(earlier, default=frame.line) + 1, text
        old = [((f.kind != TERM, f.first("id") or ""), f.line) for f in self._text.frames[1:]]
        new = sorted(
            ((f.kind != TERM, f.first("id") or ""), s) for s, f in self._new_frames.items()
        )
        end = len(self._text.lines) + 1
        for order, subject in new:
            frame, place = self._new_frames[subject], bisect(old, (order, 0))
            texts = [
                f"[{frame.kind}]",
                str(frame.clauses[0]),
                *(text for _, text in self._texts(subject)),
            ]
            if place < len(old):
                yield from ((old[place][1], text) for text in (*texts, ""))
            else:
                yield from ((end, text) for text in ("", *texts))

    def _texts(self, subject: str) -> Iterator[tuple[int, str]]:
        """The new clauses of a frame in their order, each with the name of what it points to."""
        ranks = _RANKS[self._frames[subject][0].kind]
        for clause in sorted(self._added.get(subject, ()), key=lambda each: ranks[each.tag]):
            name = None
            if clause.tag in _NAMING:
                other = self._meaning.ids.iri(unescaped(clause.value.split()[-1]))
                known = (c for frame in self._frames.get(other, ()) for c in frame.clauses)
                name = next(
                    (c.value for c in (*known, *self._added.get(other, ())) if c.tag == "name"),
                    None,
                )
            yield ranks[clause.tag], f"{clause} ! {name}" if name else str(clause)


def _declared(tree: Tree) -> tuple[str, str]:
    match tree:
        case Tree("Declaration", (Tree(kind, (str(name),)),)):
            return kind, iri_of(name)
    return "", ""
