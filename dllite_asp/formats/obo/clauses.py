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
_BEFORE_A_COMMENT = re.compile(rf'(?:[^\\"!]++|\\.|{QUOTED}|"|(?<=[^\s\]}}"])!(?=\S))*+', re.DOTALL)
"""An exclamation mark begins a comment, unless it stands within a word, as in a web address."""
_PROSE_BEFORE_A_COMMENT = re.compile(rf'(?:[^\\"!]++|\\.|{QUOTED}|"|(?<=\S)!)*+', re.DOTALL)
"""In prose, an exclamation mark that follows a word belongs to the text."""
_IDS_BEFORE_A_COMMENT = re.compile(rf'(?:[^\\"!]++|\\.|{QUOTED}|")*+', re.DOTALL)
LOGICAL = {
    *("is_a", "relationship", "intersection_of", "union_of", "equivalent_to", "disjoint_from"),
    *("domain", "range", "inverse_of", "transitive_over", "instance_of"),
    *("holds_over_chain", "equivalent_to_chain"),
}
_TEXT_BY_TAG = {
    **dict.fromkeys((*LOGICAL, "id", "alt_id", "subset"), _IDS_BEFORE_A_COMMENT),
    **dict.fromkeys(("name", "comment", "remark"), _PROSE_BEFORE_A_COMMENT),
}
_QUALIFIER = rf'\s*([^\s={{}},]+)\s*=\s*({QUOTED}|[^,{{}}"]*+)\s*,?'
_QUALIFIERS = re.compile(rf"(?<!\\)\{{((?:{_QUALIFIER})*)\s*\}}$")
_XREF = re.compile(
    rf'\s*((?:[^\\,\]"{{]++|\\.)++)\s*({QUOTED})?\s*(?:\{{((?:{QUOTED}|[^{{}}"])*+)\}})?\s*(?:,|$)'
)
_ESCAPE = re.compile(r"\\(\r\n|.)", re.DOTALL)
_UNESCAPED = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "W": " ", "\n": "", "\r\n": ""}
_ESCAPED = {"\n": r"\n", "\t": r"\t", "\r": r"\r", "\f": r"\f", " ": r"\W"}
Pairs = tuple[tuple[str, str], ...]


class Clause(NamedTuple):
    tag: str
    value: str
    """With its escapes, but without qualifiers and comment."""
    qualifiers: Pairs = ()
    line: int = 0

    def __str__(self) -> str:
        pairs = ", ".join(f"{key}={in_quotes(value)}" for key, value in self.qualifiers)
        return f"{self.tag}: {self.value}" + f" {{{pairs}}}" * bool(pairs)


@dataclass
class Frame:
    kind: str
    line: int = 0
    clauses: list[Clause] = field(default_factory=list)
    continues: bool = False
    """Whether an earlier frame has the same id."""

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
    if stray := next((c for c in frames[0].clauses if c.tag == "id" or c.tag in LOGICAL), None):
        raise headless(stray, label)
    return _combined(frames)


def headless(clause: Clause, label: str) -> InputError:
    cause = f"this {clause.tag} belongs to a frame, but no heading such as [Term] begins one"
    return InputError(cause, remedy=REMEDY, file=label, line=clause.line)


def _combined(frames: list[Frame]) -> list[Frame]:
    """Frames with one id are one frame (OBO 1.4, 4.1.1), so the first takes the others' clauses."""
    firsts: dict[tuple[str, str | None], Frame] = {}
    for frame in frames:
        if (first := firsts.setdefault((frame.kind, frame.first("id")), frame)) is not frame:
            first.clauses += (clause for clause in frame.clauses if clause.tag != "id")
            frame.clauses = [clause for clause in frame.clauses if clause.tag == "id"]
            frame.continues = True
    return frames


def clause_of(tag: str, rest: str, line: int = 0) -> Clause:
    if "!" in rest and (before := _TEXT_BY_TAG.get(tag, _BEFORE_A_COMMENT).match(rest)):
        rest = before[0]
    rest = rest.rstrip()
    if not (rest.endswith("}") and (found := _QUALIFIERS.search(rest))):
        return Clause(tag, rest, (), line)
    return Clause(tag, rest[: found.start()].rstrip(), _pairs_in(found[1]), line)


def _pairs_in(qualifiers: str) -> Pairs:
    return tuple((key, unquoted(text.strip())) for key, text in re.findall(_QUALIFIER, qualifiers))


def xrefs_in(text: str) -> list[tuple[str, str | None, Pairs]]:
    """Each with its description and its qualifiers. Raises ValueError."""
    found, at = [], 0
    while text[at:].strip():
        if not (xref := _XREF.match(text, at)):
            raise ValueError(f"{text[at:][:60]!r} is no cross-reference")
        qualifiers = _pairs_in(xref[3]) if xref[3] else ()
        found.append((unescaped(xref[1].strip()), xref[2] and unquoted(xref[2]), qualifiers))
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
