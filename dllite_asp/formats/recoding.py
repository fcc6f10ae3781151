"""Gives a result, which every writer spells in UTF-8, the encoding of the user's file."""

import re
from pathlib import Path

from dllite_asp.errors import caution
from dllite_asp.formats.sources import XML_ENCODING, chunks_of
from dllite_asp.model.files import Encoding

_REFERENCE_IN_A_TAG = re.compile(rb"<[^\s<>]*&#")


def recode(draft: Path, encoding: Encoding, label: str) -> None:
    """Leave the draft in UTF-8, with a warning, if the encoding lacks one of its characters."""
    if encoding in (Encoding(), Encoding(declared="UTF-8")):
        return
    recoded = draft.with_name("recoded")
    try:
        with recoded.open("wb") as file:
            file.write(encoding.mark)
            for number, chunk in enumerate(chunks_of(draft, Encoding())):
                if encoding.declared and not number:
                    chunk = re.sub(XML_ENCODING, rf"\g<1>{encoding.declared}", chunk)
                file.write(_encoded(chunk, encoding))
        recoded.replace(draft)
    except UnicodeEncodeError as error:
        lacking = error.object[error.start]
        caution(f"{label} is written as UTF-8, since {encoding.codec} has no {lacking!r}.")


def _encoded(text: str, encoding: Encoding) -> bytes:
    if encoding.declared:
        # XML can spell any character by a reference, except in the name of an element.
        spelt = text.encode(encoding.codec, "xmlcharrefreplace")
        if not _REFERENCE_IN_A_TAG.search(spelt):
            return spelt
    return text.encode(encoding.codec)
