"""The rows of CSV and TSV, each with its own text, so that an edit changes no other cell."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from dllite_asp import limits
from dllite_asp.clock import on_the_clock
from dllite_asp.errors import InputError


class Row(NamedTuple):
    line: int
    """The row begins on this line. A cell in quotes may go on over more."""
    text: str
    cells: list[str]


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    has_quotes: bool = True
    """If this is false, a quote is a character like any other."""
    is_strict: bool = False
    """If this is true, nothing may follow the quote that closes a cell."""

    def rows(self, text: str, label: str, comment: str = "(?!)") -> Iterator[Row]:
        """A line that matches the pattern of a `comment` is a row without cells."""
        lines, is_a_comment = io.StringIO(text, newline=""), re.compile(comment).match
        taken: list[str] = []

        def feed() -> Iterator[str]:
            for line in on_the_clock(lines):
                taken.append(line)
                yield "" if len(taken) == 1 and is_a_comment(line) else line

        csv.field_size_limit(limits.LINE_BYTES)
        reader = csv.reader(
            feed(),
            delimiter=self.delimiter,
            quoting=csv.QUOTE_MINIMAL if self.has_quotes else csv.QUOTE_NONE,
            strict=self.is_strict,
            skipinitialspace=True,
        )
        line = 1
        try:
            for cells in reader:
                yield Row(line, "".join(taken), cells)
                line += len(taken)
                taken.clear()
        except csv.Error as error:
            remedy = "Correct the quotes there, or check that the file is complete."
            raise InputError(str(error), remedy=remedy, file=label, line=line) from None

    def edited(self, text: str, changes: Mapping[int, str]) -> str:
        """Return the text of a row with other cells in some columns."""
        body, separator = text.rstrip("\r\n"), re.escape(self.delimiter)
        quoted = ' *"(?:[^"]|"")*+"' if self.has_quotes else ""
        cells = re.findall(f"((?:{quoted})?[^{separator}]*){separator}", body + self.delimiter)
        cells += [""] * (max(changes, default=0) + 1 - len(cells))
        for column, cell in changes.items():
            cells[column] = self._spelt(cell)
        return self.delimiter.join(cells) + text[len(body) :]

    def _spelt(self, cell: str) -> str:
        if not any(sign in cell for sign in (self.delimiter, "\r", "\n", *'"' * self.has_quotes)):
            return cell
        if not self.has_quotes:
            cause = f"{cell[:60]} holds the separator of a table that has no cells in quotes"
            raise InputError(cause, remedy="Write another syntax, such as .ttl.")
        return '"' + cell.replace('"', '""') + '"'


def newline_in(text: str) -> str:
    found = re.search(r"\r\n?|\n", text)
    return found[0] if found else "\n"


def joined(texts: list[str], newline: str) -> str:
    """Join rows, of which the one that ended a file may lack its line break."""
    ended = (text if text.endswith(("\n", "\r")) else text + newline for text in texts[:-1] if text)
    return "".join([*ended, *texts[-1:]])
