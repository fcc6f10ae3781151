"""A parsed `.dl` text. It holds names as they are written, of no kind yet."""

from dataclasses import dataclass, field

from dllite_asp.formats.dl.tokens import is_label
from dllite_asp.formats.kinds import Kind
from dllite_asp.model.expressions import Value
from dllite_asp.model.trees import Tree


class Phrase(Value, frozen=True):
    """A name, maybe under `δ` or `ρ`, maybe inverted, maybe under `∃`, maybe with a filler."""

    name: str
    inverse: bool = False
    exists: bool = False
    filler: str | None = None
    operator: str | None = None

    @property
    def is_name(self) -> bool:
        return not (self.inverse or self.exists or self.operator)


class Below(Value, frozen=True):
    conjuncts: tuple[Phrase, ...]
    sup: Phrase
    negated: bool = False


class Trait(Value, frozen=True):
    """`word` is "funct", "reflexive" or "irreflexive"."""

    word: str
    role: Phrase


class Atom(Value, frozen=True):
    """With no `predicate`, it says that its two terms are different."""

    predicate: Phrase | None
    terms: tuple[str, ...]
    negated: bool = False
    otherwise: str | None = None
    """In a spreadsheet a name and a value look alike. This is the last term's other reading."""
    cell: str | None = None
    """And this is what the cell holds."""
    labelled: bool = False
    """Whether the last term is a label if it is in single quotes. The others always are."""
    doubtful: bool = False
    """Any three words look like `a p b`, so the property has to be known from elsewhere."""

    def is_label(self, position: int) -> bool:
        last = position >= len(self.terms) - 1 or self.predicate is None
        return (self.labelled or not last) and is_label(self.names()[position])

    def names(self) -> tuple[str, ...]:
        return (*self.terms, self.otherwise) if self.otherwise else self.terms


class Declaration(Value, frozen=True):
    kind: Kind
    name: str


class Usage(Value, frozen=True):
    """OWL's syntaxes tell the kind of a name by its place, without declaring it."""

    kind: Kind
    name: str


class Beyond(Value, frozen=True):
    """A part outside the language. The leaves of its tree are marked tokens, and it takes every
    property for a role.
    """

    tree: Tree
    entities: tuple[str, ...]
    terms: tuple[str, ...]


Sentence = Below | Trait | Atom | Declaration | Usage | Beyond


@dataclass
class Script:
    """Sentences and triples come with their line numbers."""

    label: str
    lines: list[str]
    newline: str = "\n"
    prefixes: dict[str, str] = field(default_factory=dict)
    sentences: list[tuple[int, Sentence]] = field(default_factory=list)
    triples: list[tuple[int, list[str]]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    continuations: set[int] = field(default_factory=set)
    """The lines on which an axiom in functional syntax goes on."""


def phrases_in(sentence: Sentence) -> tuple[Phrase, ...]:
    if isinstance(sentence, Below):
        return *sentence.conjuncts, sentence.sup
    if isinstance(sentence, Beyond):
        return tuple(map(Phrase, sentence.entities))
    if isinstance(sentence, Atom):
        return (sentence.predicate,) if sentence.predicate else ()
    return (sentence.role if isinstance(sentence, Trait) else Phrase(sentence.name),)
