"""The tokens of `.dl`: signs, names and literals."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from dllite_asp.formats.iris import IRI
from dllite_asp.model.notation import QUOTED_LABEL, SHORT_LITERALS, WORD, is_bare_name
from dllite_asp.model.vocabulary import NOTHING, THING, xsd

END = "the end of the line"
SIGNS = frozenset({*"⊑¬∃⁻⊓(),.", END})

_OTHER_SPELLINGS = {
    "<=": "⊑",
    "not": "¬",
    "exists": "∃",
    "^-": "⁻",
    "^−": "⁻",
    "⁻¹": "⁻",
    "and": "⊓",
    # What a paper or a word processor turns the signs into.
    **dict.fromkeys("⊆⊏⊂≤⩽", "⊑"),
    **dict.fromkeys("∧∩⋂⨅", "⊓"),
    **dict.fromkeys("￢⌐", "¬"),
    **dict.fromkeys(("−", "–", "¯", "ˉ", "‾", "^–"), "⁻"),
    "<-": ":-",
    "←": ":-",
    "⊤": THING,
    "⊥": NOTHING,
}
_QUOTED = rf""""(?:[^"\\]|\\.)*+"|{QUOTED_LABEL}"""
_LABEL = re.compile(QUOTED_LABEL)
_LABEL_AND_NAME = re.compile(rf"{QUOTED_LABEL}\[({IRI}|(?:{WORD}|:)++)\]")
_NUMBER = "|".join(SHORT_LITERALS[name] for name in ("double", "decimal", "integer"))
_TOKEN = re.compile(
    rf"""[⊑¬∃⊓(),]|(?:{_NUMBER})(?![\w:])|\#.*|<=|[:<]-|\?\w+|\^[-−–]|⁻¹|{IRI}
        |{QUOTED_LABEL}\[(?:{IRI}|(?:{WORD}|:)++)\]
        |(?:{_QUOTED})(?:@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*|\^\^(?:{IRI}|[^\s,()\#]+))?
        |(?:{WORD}|:)++|[^\s\ufeff\u200b]""",
    re.VERBOSE,
)
_SUSPECT = re.compile(r"[^\x00-\x7f⊑¬∃⁻⊓]")
_UNPLAIN = re.compile(rf"[“„]([^“”\"]*)[”“]|{_QUOTED}|{IRI}|\#.*|([^\"'<#“„]+)")
_WIDE = re.compile("[\u2102-\u2134\ufb00-\ufb06\uff01-\uff5e\U0001d400-\U0001d7ff]")
_LOOK_ALIKES = str.maketrans(
    {"Ǝ": "∃", "ˉ": "¯", "‐": "-", "‑": "-", "’": "'", "‘": "'", "\xad": ""}
)
_UNESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_ESCAPES = {code: f"\\u{code:04X}" for code in (*range(32), 0x7F, 0xFFFE, 0xFFFF)} | {
    ord(character): f"\\{letter}" for letter, character in _UNESCAPED.items() if letter != "'"
}


def tokens_of(line: str) -> list[str]:
    """The tokens from last to first, behind `END`, with each sign in its Unicode spelling."""
    tokens: list[str] = _TOKEN.findall(
        _UNPLAIN.sub(_plain, line) if _SUSPECT.search(line) else line
    )
    if tokens and tokens[-1][0] == "#":
        tokens.pop()
    if "[" in line:
        # In 'heart'[ma:17], the name decides.
        tokens = [both[1] if (both := _LABEL_AND_NAME.fullmatch(t)) else t for t in tokens]
    tokens.append(END)
    tokens.reverse()
    return list(map(_OTHER_SPELLINGS.get, tokens, tokens))


def _plain(piece: re.Match[str]) -> str:
    """Outside literals and IRIs: ligatures, mathematical italics and loose accents."""
    if piece[1] is not None:
        return f'"{piece[1]}"'
    if piece[2] is None:
        return piece[0]
    text = "".join(unicodedata.normalize("NFKC", c) if _WIDE.match(c) else c for c in piece[2])
    return unicodedata.normalize("NFC", text.translate(_LOOK_ALIKES))


@lru_cache(maxsize=1 << 14)
def is_name(token: str) -> bool:
    if token[0] == "<" or token == ":-":
        return bool(re.fullmatch(IRI, token))
    prefix, colon, local = token.partition(":")
    if colon:
        return prefix != "_" and ":" not in local and (not prefix or is_bare_name(prefix))
    return is_bare_name(token)


def is_label(token: str) -> bool:
    """Where a value may stand, this can be a string too."""
    return token[:1] == "'" and bool(_LABEL.fullmatch(token))


def is_soft(token: str) -> bool:
    return token.startswith("_:") and bool(re.fullmatch(r"_:\w[\w-]*", token))


def is_value(token: str) -> bool:
    if token[0] in "\"'":
        return len(token) > 1
    return token in ("true", "false") or bool(re.fullmatch(_NUMBER, token))


def spelling_of_value(token: str, expand: Callable[[str], str]) -> str:
    """A literal token in N-Triples syntax. Raises ValueError for a bad escape."""
    string = re.match(_QUOTED, token)
    if not string:
        datatype = next(name for name, form in SHORT_LITERALS.items() if re.fullmatch(form, token))
        return f'"{token}"^^{xsd(datatype)}'
    suffix = token[string.end() :]
    if suffix.startswith("^^"):
        suffix = f"^^{expand(suffix[2:])}"
    return quoted(text_in_quotes(string[0])) + suffix


def text_in_quotes(token: str) -> str:
    """Raises ValueError for a bad escape."""
    return re.sub(r"\\(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)", _unescaped, token[1:-1])


def quoted(text: str) -> str:
    if text.isprintable() and '"' not in text and "\\" not in text:
        return f'"{text}"'
    return f'"{text.translate(_ESCAPES)}"'


def _unescaped(escape: re.Match[str]) -> str:
    if escape[1] in _UNESCAPED:
        return _UNESCAPED[escape[1]]
    code = int(escape[1][1:] or "-1", 16)
    if not (0 <= code < 0xD800 or 0xDFFF < code <= 0x10FFFF):
        raise ValueError(f"{escape[0]} is no valid escape")
    return chr(code)
