"""Marks that take spellings through pyoxigraph, which drops `xsd:string` and lower-cases tags.

A mark is taken off wherever it stands, so one that lands inside a literal does no harm.
"""

import re

NO_LANGUAGE = "x-dllite-none"
"""In place of `xml:lang=""`, which pyoxigraph refuses."""
_STRING = "-as-dllite-found-it"
STRING_MARK = _STRING.encode()
_CASE = "-x-dllite-case-"
_TYPED = re.compile(r'(?:\^\^|:datatype=")[^\s"^]*[:#]string\b')
_TAG = re.compile(r"""@(?<=["']@)(?=[a-z0-9-]*[A-Z])([a-zA-Z]++(?:-[a-zA-Z0-9]+)*+)(?!-)""")
_CAPITAL_IN_A_TAG = re.compile(rb"""@(?<=["']@)[a-z0-9-]*[A-Z]""")
_CASED = re.compile(f"{_CASE}([0-9a-f]{{1,8}})-z".encode())
_LONGEST_TAG = 32


def needs_marks(data: bytes) -> bool:
    return b"string" in data or bool(_CAPITAL_IN_A_TAG.search(data))


def marked(text: str) -> str:
    text = _TYPED.sub(rf"\g<0>{_STRING}", text)
    return _TAG.sub(lambda tag: f"@{marked_tag(tag[1])}", text)


def marked_tag(tag: str) -> str:
    """With a private subtag whose bits tell the capitals."""
    if tag == tag.lower() or len(tag) > _LONGEST_TAG or not tag.isascii():
        return tag
    capitals = sum(letter.isupper() << place for place, letter in enumerate(reversed(tag)))
    return f"{tag}{_CASE}{capitals:x}-z"


def unmarked(data: bytes) -> bytes:
    if b"-dllite-" not in data:
        return data
    data = data.replace(STRING_MARK, b"").replace(f"@{NO_LANGUAGE}".encode(), b"")
    pieces = _CASED.split(data)
    restored = []
    for text, bits in zip(pieces[::2], pieces[1::2], strict=False):
        restored.append(letters := bytearray(text))
        capitals = int(bits, 16)
        for place in range(-min(capitals.bit_length(), len(text)), 0):
            if capitals >> (-1 - place) & 1:
                letters[place] = text[place:].upper()[0]
    return b"".join([*restored, pieces[-1]])
