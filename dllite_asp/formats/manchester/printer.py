"""Prints axioms in Manchester syntax, for the frames of a file and for the lines of a report."""

from collections.abc import Callable, Mapping

from dllite_asp.formats.manchester.grammar import (
    ATOMS,
    BOUNDS,
    FRAMES,
    GROUPS,
    QUANTIFIERS,
    SECTIONS,
)
from dllite_asp.formats.owl.mapping import FACETS, general
from dllite_asp.formats.structural.grammar import ENTITY_HEADS, arguments_of
from dllite_asp.model.notation import iri_of
from dllite_asp.model.trees import Term, Tree

_FRAME_OF = {head: frame for frame, head in FRAMES.items()}
_FRAMES = {sort: _FRAME_OF[head] for sort, head in ENTITY_HEADS.items()}
_SECTIONS = {general(head): word for each in SECTIONS.values() for word, head in each.items()}
_WORDS = {general(head): word for word, head in (QUANTIFIERS | BOUNDS).items()} | {
    "HasValue": "value"
}
_CONNECTIVES = {"IntersectionOf": " and ", "UnionOf": " or ", "PropertyChain": " o "}
_ATOMS = {head: word for word, head in ATOMS.items()}
_ON_ONE_LINE = {"Types": "Type", "Facts": "Facts:"}


class Printer:
    """`show` spells a term, and `kinds` has the sorts of the names that are declared.

    With `terse`, axioms of DL-Lite, which have no numbers, look as Protégé explains them.
    """

    def __init__(
        self,
        show: Callable[[str], str],
        kinds: Mapping[str, str] | None = None,
        *,
        terse: bool = False,
    ) -> None:
        self._show, self._kinds, self._terse = show, kinds or {}, terse

    def line(self, axiom: Tree) -> str:
        """Prints an axiom without a frame around it. Raises ValueError for what is no OWL."""
        frame, section, text = self.place(axiom)
        if frame is None:
            return f"{section}: {text}"
        subject = frame.partition(": ")[2]
        if section == "Characteristics":
            return f"{text}: {subject}"
        return f"{subject} {_ON_ONE_LINE.get(section, section)} {text}"

    def place(self, tree: Tree) -> tuple[str | None, str, str]:
        """The frame, the section and its text. "" is the header, and None a frame of its own."""
        if tree.head == "InverseObjectProperties":
            # Other readers take only names here.
            inverses = sum(isinstance(each, Tree) for each in tree.arguments)
            tree = Tree(
                "EquivalentObjectProperties" if inverses == 1 else tree.head, (*tree.leaves(),)
            )
        head, (first, sort) = general(tree.head), next(arguments_of(tree))
        texts = list(map(self.text, tree.arguments))
        if head == "Import":
            return "", head, iri_of(str(first))
        if head == "Annotation":
            return "", "Annotations", " ".join(texts)
        if head == "DLSafeRule":
            return None, "Rule", " -> ".join(texts)
        if head == "Declaration":
            assert isinstance(first, Tree)
            name, sort = next(arguments_of(first))
            return f"{_FRAMES[sort]}: {self.text(name)}", "", ""
        if head == "AnnotationAssertion":
            frame = _FRAMES[self._kinds.get(iri_of(str(tree.arguments[1])), "I")]
            return f"{frame}: {texts[1]}", "Annotations", f"{texts[0]} {texts[2]}"
        if head == "ClassAssertion":
            return f"Individual: {texts[1]}", "Types", texts[0]
        if head.endswith("PropertyAssertion"):
            sign = "not " * ("Negative" in head)
            return f"Individual: {texts[1]}", "Facts", f"{sign}{texts[0]} {texts[2]}"
        if isinstance(first, Tree) and first.head == "ObjectPropertyChain":
            return f"ObjectProperty: {texts[1]}", "SubPropertyChain", texts[0]
        frame = f"{_FRAMES[sort]}: {texts[0]}"
        if head in GROUPS and (texts[2:] or not (isinstance(first, str) or self._terse)):
            return None, head, ", ".join(texts)
        if head in _SECTIONS:
            return frame, _SECTIONS[head], ", ".join(filter(None, texts[1:]))
        return frame, "Characteristics", head.removesuffix("Property")

    def text(self, node: Term, inner: bool = False) -> str:
        if isinstance(node, str):
            return node if node.isdigit() and not self._terse else self._show(node)
        head, texts = general(node.head), [self.text(each, True) for each in node.arguments]
        if head == "Variable":
            return f"?{iri_of(str(node.arguments[0]))}"
        if head.endswith("Atom"):
            predicate = _ATOMS.get(head) or texts.pop(0)
            return f"{predicate}({', '.join(texts)})"
        if head == "OneOf":
            return f"{{{', '.join(texts)}}}"
        if head == "InverseOf":
            return f"inverse {texts[0]}" if self._terse else f"inverse ({texts[0]})"
        if head == "DatatypeRestriction":
            facets = (
                FACETS.get(str(f), str(f)[:-1].rpartition("#")[2]) for f in node.arguments[1::2]
            )
            return f"{texts[0]}[{', '.join(map(' '.join, zip(facets, texts[2::2], strict=True)))}]"
        if head in _WORDS:
            number = [texts.pop(0)] if head.endswith("Cardinality") else []
            text = " ".join([texts[0], _WORDS[head], *number, *texts[1:]])
        elif head in ("ComplementOf", "HasSelf"):
            text = f"not {texts[0]}" if head == "ComplementOf" else f"{texts[0]} Self"
        else:
            text = _CONNECTIVES.get(head, ", ").join(texts)
        return f"({text})" if inner else text
