"""Builds the files that the live page offers to save: the choices and the result."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from dllite_asp import formats
from dllite_asp.api.files import save
from dllite_asp.evolution.change import Change
from dllite_asp.formats.opening import suffix_for
from dllite_asp.formats.preferences import VERSION
from dllite_asp.formats.sources import lines_in, text_of
from dllite_asp.model.assertions import sort_key
from dllite_asp.model.preferences import Preferences

_NO_PRICE = re.compile(r"\s*(?:#|$|(?:keep|drop|version)\s)")
_NEWER = re.compile(r"\s*(?:prefer|level\s+by)\s")


def prices_in(sources: Iterable[formats.Source]) -> list[str]:
    """Return the lines of preference files that give levels, weights and priorities."""
    texts = (lines_in(text_of(source)) for source in sources)
    return [line for lines in texts for line in lines if not _NO_PRICE.match(line)]


def preference_lines(prices: Sequence[str], musts: Preferences) -> Iterator[str]:
    """Yield a preference file with the choices and `prices`, so it can replace the originals."""
    yield from (f"version {VERSION if any(map(_NEWER.match, prices)) else 1}", *prices)
    for verb, candidates in ("keep", musts.keep), ("drop", musts.drop):
        yield from (f"{verb} {each}" for each in sorted(candidates, key=sort_key))


def result_name(files: Sequence[Path]) -> str:
    """Return the result's file name, in the syntax of the first input that can be written."""
    suffix = next(filter(None, map(suffix_for, files)), ".ttl")
    return f"result{suffix}"


def result_bytes(change: Change, name: str) -> bytes:
    with TemporaryDirectory() as folder:
        save(change, path := Path(folder, name))
        return path.read_bytes()
