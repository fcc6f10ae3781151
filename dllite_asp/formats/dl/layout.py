"""Writes a change into the user's own `.dl` file, with its order and comments."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from dllite_asp.model.assertions import Assertion, Fact, Functionality, expressions_of
from dllite_asp.model.expressions import Entity, Exists, Property, Role, conjuncts_of, unsigned
from dllite_asp.model.files import Layout, Place
from dllite_asp.model.graphs import reachable
from dllite_asp.model.knowledge_base import KnowledgeBase
from dllite_asp.model.notation import Notation

_COMMENT = re.compile(r"""(?:"(?:[^"\\]|\\.)*+"|<[^<>\s]*>|[^#])*?(\s*#.*)""")


@dataclass(frozen=True, eq=False)
class DlLayout(Layout):
    """A text that needs no other input to be understood, line by line with what each asserts."""

    lines: list[str]
    said: list[tuple[Assertion, ...]]
    read: KnowledgeBase
    """What the file alone came to."""
    newline: str = "\n"

    def places(self, wanted: Collection[Assertion]) -> Iterator[Place]:
        for line, said in enumerate(self.said, start=1):
            yield from (Place(each, line) for each in said if each in wanted)

    def in_unicode(self) -> "DlLayout":
        notation = Notation(self.read.document.prefixes)
        lines, said = list[str](), list[tuple[Assertion, ...]]()
        for line, assertions in zip(self.lines, self.said, strict=True):
            lines += _respelt(line, assertions, notation) if assertions else [line]
            said += zip(assertions) if assertions else [()]
        return replace(self, lines=lines, said=said)

    def remains(self, held: set[Assertion], notation: Notation) -> Iterator[str]:
        for line, assertions in zip(self.lines, self.said, strict=True):
            staying = [assertion for assertion in assertions if assertion in held]
            yield from (
                [line] if len(staying) == len(assertions) else _respelt(line, staying, notation)
            )


def _respelt(line: str, assertions: Iterable[Assertion], notation: Notation) -> list[str]:
    texts = list(map(notation.assertion, assertions))
    if texts and (comment := _COMMENT.fullmatch(line)):
        texts[0] += comment[1]
    return texts


def evident_in(assertions: Iterable[Assertion]) -> set[Entity]:
    """The properties whose kind a reader can tell without a declaration."""
    evident: set[Entity] = set()
    links: dict[Entity, list[Entity]] = defaultdict(list)
    for assertion in assertions:
        ends = [unsigned(part) for end in expressions_of(assertion) for part in conjuncts_of(end)]
        if isinstance(assertion, Fact) and isinstance(ends[0], Property) and not assertion.is_soft:
            evident.add(ends[0])
        elif len(ends) == 2 and isinstance(ends[0], Property) and isinstance(ends[1], Property):
            links[ends[0].plain()].append(ends[1].plain())
            links[ends[1].plain()].append(ends[0].plain())
        for end in ends:
            role = end.role if isinstance(end, Exists) else end
            if isinstance(role, Role) and (
                role is not end or role.inverse or isinstance(assertion, Functionality)
            ):
                evident.add(role.plain())
    return set(reachable(evident, links))
