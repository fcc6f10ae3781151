"""Leaves out the rules that cannot fire on some facts, such as those for absent constructs.

On a few facts, nearly all of clingo's time goes into preparing the rules. They are taken apart as
text, since clingo's syntax trees cost more than is saved. So this is only for our own rules.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

_Symbols = frozenset[tuple[str, int]]
"""A symbol is a predicate, a function or a constant, with its number of arguments."""

_STATEMENT = re.compile(r"\s*((?:[^.]|\.\.)+\.(?: \[.*\])?)")
_TOKEN = re.compile(r"(?<!\w)[a-z]\w*\(?|[(),;]")


class _Rule(NamedTuple):
    text: str
    needs: _Symbols
    """The rule cannot fire unless all these occur in facts, or in the heads of rules that can."""
    gives: _Symbols


def pruned(rules: str, facts: str) -> str:
    return _able_to_fire(rules, _symbols_in(facts)) + facts


@lru_cache(maxsize=1024)
def _able_to_fire(rules: str, given: _Symbols) -> str:
    parsed, known = _parsed(rules), set(given)
    while more := set().union(*(rule.gives for rule in parsed if rule.needs <= known)) - known:
        known |= more
    return "".join(f"{rule.text}\n" for rule in parsed if rule.needs <= known)


@cache
def _parsed(rules: str) -> list[_Rule]:
    return list(map(_rule, _STATEMENT.findall(re.sub(r"%.*|#defined [^.]*\.", "", rules))))


@cache
def _rule(text: str) -> _Rule:
    """A rule needs the symbols of its positive atoms. When in doubt, it needs less."""
    head, _, body = text.partition(" : " if text.startswith("#show") else ":-")
    needs, gives = _Symbols(), _Symbols() if text.startswith("#") else _symbols_in(head)
    is_condition = False
    for literal, outside in _literals(body.removesuffix(".")):
        is_condition |= ":" in outside
        if "=" in literal:
            gives |= _symbols_in(literal)
        elif outside.removeprefix("not not ").isidentifier() and not (
            is_condition or ";" in literal
        ):
            needs |= _symbols_in(literal.removeprefix("not not "))
    return _Rule(text, needs, gives)


def _literals(body: str) -> list[tuple[str, str]]:
    """Return each literal, and the part of it that lies outside all brackets."""
    found, depth = [["", ""]], 0
    for piece in re.split(r"([(){},;])", body):
        depth += piece in ("(", "{")
        if not depth and piece in (",", ";"):
            found.append(["", ""])
        else:
            found[-1][0] += piece
            found[-1][1] += piece * (not depth)
        depth -= piece in (")", "}")
    return [(literal.strip(), outside.strip()) for literal, outside in found]


def _symbols_in(text: str) -> _Symbols:
    found, unclosed = set(), list[tuple[str, int]]()
    for token in _TOKEN.findall(text):
        if token[-1] == "(":
            unclosed.append((token[:-1], 1))
        elif token[0].isalpha():
            found.add((token, 0))
        elif unclosed:
            name, arguments = unclosed.pop()
            # In a pool, each semicolon starts another list of arguments.
            if token != ",":
                found.add((name, arguments))
            if token != ")":
                unclosed.append((name, arguments + 1 if token == "," else 1))
    return frozenset(each for each in found if each[0])
