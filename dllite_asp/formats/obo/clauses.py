"""The frames and clauses of an OBO file. fastobo keeps no lines, and refuses unknown tags."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError

HEADER, TERM, TYPEDEF, INSTANCE = "", "Term", "Typedef", "Instance"
REMEDY = "Correct the OBO there, or check that the file is complete."
QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_TAG = re.compile(r"\s*([^\s:!\[]+)\s*:\s*")
_FRAME = re.compile(r"\s*\[(\w+)\]\s*(?:!.*)?", re.DOTALL)
_BEFORE_A_COMMENT = re.compile(rf'(?:[^\\"!]++|\\.|{QUOTED}|"|(?<=\S)!)*+', re.DOTALL)
_QUALIFIER = rf'\s*([^\s={{}},]+)\s*=\s*({QUOTED}|[^,{{}}"]*+)\s*,?'
_QUALIFIERS = re.compile(rf"(?<!\\)\{{((?:{_QUALIFIER})*)\s*\}}$")
_XREF = re.compile(rf'\s*((?:[^\\,\]"{{]++|\\.)++)\s*({QUOTED})?\s*(?:\{{[^{{}}]*\}})?\s*(?:,|$)')
_ESCAPE = re.compile(r"\\(\r\n|.)", re.DOTALL)
_UNESCAPED = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "W": " ", "\n": "", "\r\n": ""}
_ESCAPED = {"\n": r"\n", "\t": r"\t", "\r": r"\r", "\f": r"\f", " ": r"\W"}


class Clause(NamedTuple):
    tag: str
    value: str
    """With its escapes, but without qualifiers and comment."""
    qualifiers: tuple[tuple[str, str], ...] = ()
    line: int = 0

    def __str__(self) -> str:
        pairs = ", ".join(f"{key}={in_quotes(value)}" for key, value in self.qualifiers)
        return f"{self.tag}: {self.value}" + f" {{{pairs}}}" * bool(pairs)


@dataclass
class Frame:
    kind: str
    line: int = 0
    clauses: list[Clause] = field(default_factory=list)

    def first(self, tag: str) -> str | None:
        for clause in self.clauses:
            if clause.tag == tag:
                return unescaped(clause.value)
        return None


def lines_of(text: str) -> list[str]:
    """With their ends. A line that goes on after a backslash leaves an empty string behind."""
    lines = re.findall(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]++", text)
    for number in reversed(range(len(lines) - 1)) if re.search(r"\\[\r\n]", text) else ():
        content = lines[number].rstrip("\r\n")
        if (len(content) - len(content.rstrip("\\"))) % 2 and not _TAG.match(lines[number + 1]):
            lines[number : number + 2] = lines[number] + lines[number + 1], ""
    return lines


def frames_in(lines: list[str], label: str) -> list[Frame]:
    """The header comes first."""
    frames = [Frame(HEADER)]
    for number, line in enumerate(on_the_clock(lines), start=1):
        if tag := _TAG.match(line):
            frames[-1].clauses.append(clause_of(tag[1], line[tag.end() :], number))
        elif (frame := _FRAME.fullmatch(line)) and frame[1] in (TERM, TYPEDEF, INSTANCE):
            frames.append(Frame(frame[1], number))
        elif line.strip()[:1] not in ("", "!"):
            cause = (
                f"expected a tag, [Term], [Typedef] or [Instance], but found {line.strip()[:60]!r}"
            )
            raise InputError(cause, remedy=REMEDY, file=label, line=number)
    return frames


def clause_of(tag: str, rest: str, line: int = 0) -> Clause:
    if "!" in rest and (before := _BEFORE_A_COMMENT.match(rest)):
        rest = before[0]
    rest = rest.rstrip()
    if not (rest.endswith("}") and (found := _QUALIFIERS.search(rest))):
        return Clause(tag, rest, (), line)
    pairs = ((key, unquoted(value.strip())) for key, value in re.findall(_QUALIFIER, found[1]))
    return Clause(tag, rest[: found.start()].rstrip(), tuple(pairs), line)


def xrefs_in(text: str) -> list[tuple[str, str | None]]:
    """Each with its description. Raises ValueError."""
    found, at = [], 0
    while text[at:].strip():
        if not (xref := _XREF.match(text, at)):
            raise ValueError(f"{text[at:][:60]!r} is no cross-reference")
        found.append((unescaped(xref[1].strip()), xref[2] and unquoted(xref[2])))
        at = xref.end()
    return found


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda e: _UNESCAPED.get(e[1], e[1]), text) if "\\" in text else text


def unquoted(text: str) -> str:
    return unescaped(text[1:-1] if text.startswith('"') else text)


def escaped(text: str, signs: str = "!{") -> str:
    """`signs` is a character class of what else needs a backslash there."""
    return re.sub(rf"[\\\n\t\r\f{signs}]", lambda s: _ESCAPED.get(s[0], f"\\{s[0]}"), text)


def in_quotes(text: str) -> str:
    return '"' + escaped(text, '"') + '"'
