"""A file as blocks, one for a subject, of items, one for a predicate with an object."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from dllite_asp.formats.splicing import Splice, newline_of
from dllite_asp.model.document import Triple

MARK_NAMESPACE, MARK_NAME = "urn:x-dllite:", "piece"


class Item(NamedTuple):
    start: int
    end: int


@dataclass(slots=True)
class Block:
    start: int
    inside: int = 0
    """Where its head ends: the opening tag, or the subject."""
    end: int = 0
    items: list[Item] = field(default_factory=list)


class Blocks(ABC):
    LABEL: ClassVar[re.Pattern[bytes]]
    """Finds the labels of blank nodes."""
    NAMED_HEAD: ClassVar[re.Pattern[bytes]]
    """Matches a piece up to the end of its subject, if that is a name."""

    def __init__(self, text: bytes, blocks: Sequence[Block]) -> None:
        self.text, self.blocks, self.newline = text, blocks, newline_of(text)

    @staticmethod
    @abstractmethod
    def cuts(text: bytes) -> tuple[list[int], set[int]]:
        """Quickly: where pieces of whole blocks begin and end, and which no excerpt can lack."""

    @abstractmethod
    def marks(self) -> Iterator[Splice]:
        """Put a triple with the predicate `MARK_NAME` before each head, and before each item."""

    @abstractmethod
    def prepare(self, triples: set[Triple], prefixes: dict[str, str]) -> list[str]:
        """Gets ready to write `triples`, and gives the subjects that stand at the top."""

    @abstractmethod
    def changes(self, block: Block, gone: Collection[int], more: str | None) -> Iterator[Splice]:
        """Take out the items that are `gone`, and add what is said of the subject `more`."""

    @abstractmethod
    def additions(self, subjects: Sequence[str]) -> Iterator[Splice]:
        """New blocks, at the end."""
