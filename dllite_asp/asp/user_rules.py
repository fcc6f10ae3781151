"""A user's own ASP rules, made safe to run beside the encodings."""

import re
from bisect import bisect
from collections.abc import Callable
from dataclasses import dataclass

from dllite_asp.asp import solver
from dllite_asp.errors import InputError

_PREFIX = "user_"
_MOST_DIGITS = 80
_TOKEN = re.compile(
    r"""%\*(?s:.*?)\*%|%.*|"((?:[^"\\\n]|\\.)*)"|(#\w+)|(?<![\w'])(_*[a-z][\w']*)"""
    r"|([^\x20-\x7e\s]|@\w+\()"
    r"|(?<![\w'])(0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|[1-9][0-9]*)"
)
_DIRECTIVES = ("count", "sum", "min", "max", "inf", "sup", "true", "false", "const", "defined")
_OPTIMISING = ("minimize", "maximize", "minimise", "maximise")
VOCABULARY = {
    "candidate": 1,
    "dropped": 1,
    "kept": 1,
    "asserted": 1,
    "axiom": 1,
    "fact": 1,
    "mentions": 2,
}


@dataclass(frozen=True)
class UserRules:
    program: str
    optimises: bool


def too_large(what: str, file: str, line: int) -> InputError:
    return InputError(
        f"{what} is too large: the solver's limit is ±{solver.LARGEST:,}",
        remedy="Use smaller numbers, and priorities such as @1 in place of very large weights.",
        file=file,
        line=line,
    )


def translate(text: str, label: str, number_for: Callable[[str, int], int]) -> UserRules:
    """Predicates get a prefix, and each string becomes the number that `number_for` its line gives.

    Lines stay where they are, so that clingo's errors can be placed.
    """
    directives, line_ends = [], [end.start() for end in re.finditer("\n", text)]

    def replaced(token: re.Match[str]) -> str:
        string, directive, name, odd, number = token.groups()
        line = bisect(line_ends, token.start()) + 1
        if string is not None:
            unescaped = re.sub(r'\\(["\\])', r"\1", string)
            return f"thing({number_for(unescaped, line)})"
        if number:
            if len(number) > _MOST_DIGITS or int(number, 0) > solver.LARGEST:
                raise too_large(f"the number {number[:_MOST_DIGITS]}", label, line)
            return number
        if odd or (directive and directive[1:] not in _DIRECTIVES + _OPTIMISING):
            remedy = "Use rules, constraints and optimisation. Names go in double quotes."
            raise InputError(
                f"{token[0]} cannot be used here", remedy=remedy, file=label, line=line
            )
        directives.append(directive and directive[1:])
        if name:
            return name if name == "not" else _PREFIX + name
        return directive or "\n" * token[0].count("\n")

    program = _TOKEN.sub(replaced, text)
    _vet(program, label)
    return UserRules(program, ":~" in program or any(word in directives for word in _OPTIMISING))


def _vet(program: str, label: str) -> None:
    """A predicate that nothing defines is almost surely misspelt, so that is an error too."""
    given = (f"#defined {_PREFIX}{name}/{arity}." for name, arity in VOCABULARY.items())
    for message in solver.complaints(" ".join([*given, program])):
        place = re.match(r"<block>:(\d+):[\d:-]+: (error|info): (.*)", message, re.DOTALL)
        if place and (place[2] == "error" or "does not occur" in place[3]):
            cause = " ".join(
                re.sub(r"<block>\S*|\[#inc_base\];?", "", place[3]).replace(_PREFIX, "").split()
            )
            vocabulary = ", ".join(f"{name}/{arity}" for name, arity in VOCABULARY.items())
            line = min(int(place[1]), program.rstrip().count("\n") + 1)
            raise InputError(
                cause, remedy=f"The given predicates are {vocabulary}.", file=label, line=line
            )
