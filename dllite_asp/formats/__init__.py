"""Files in and out."""

from dllite_asp.formats.drafts import check_writable, replacing
from dllite_asp.formats.reading import read, refuse_carried
from dllite_asp.formats.sources import STANDARD_STREAM, Source, Text
from dllite_asp.formats.syntaxes import STORE
from dllite_asp.formats.writing import own_suffix, syntax_for, write

__all__ = [
    "STANDARD_STREAM",
    "STORE",
    "Source",
    "Text",
    "check_writable",
    "own_suffix",
    "read",
    "refuse_carried",
    "replacing",
    "syntax_for",
    "write",
]
