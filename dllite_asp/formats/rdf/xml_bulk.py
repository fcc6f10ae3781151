"""Large RDF/XML as editors write it, made plain for pyoxigraph without a look at each element.

Whatever is unusual, and every fault, is left to `xml_input`.
"""

import re
from array import array
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from typing import IO
from xml.parsers import expat

from dllite_asp import clock, limits
from dllite_asp.formats.rdf.spellings import STRING_MARK, marked, marked_tag
from dllite_asp.formats.rdf.xml_input import PlainXml
from dllite_asp.formats.sources import encoding_of
from dllite_asp.formats.xml import TAG

_CHUNK = 1 << 20
_LONGEST_ENTITY = 200
_COMMENT = re.compile(rb"<!--.*?-->", re.DOTALL)
_ENTITY = rb"""<!ENTITY\s+([\w.-]+)\s+(?:"([^\s<>&%"']*)"|'([^\s<>&%"']*)')\s*>"""
_HEAD = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:<\?xml\s[^>]*>)?(?:\s|<!--.*?-->)*+"
    rb"(?:<!DOCTYPE\s+[\w:]+\s*\[(?P<entities>(?:\s|%s)*+)\]\s*>(?:\s|<!--.*?-->)*+)?"
    rb"<(?:\w+:)?RDF\s(?:[^\"'>/]|\"[^\"]*+\"|'[^']*+')*+>" % _ENTITY,
    re.DOTALL,
)
_OTHER_ATTRIBUTE = re.compile(
    rb"""=(?!(?:(?<=:resource=)|(?<=:about=)|(?<=:datatype=)|(?<=:nodeID=)|(?<=:ID=))"[^"\s]*+"
           |(?<=:parseType=)"(?:Collection|Resource)"
           |(?<=\sxml:lang=)"[a-z0-9-]++")\s*["']""",
    re.VERBOSE,
)
_LANGUAGE = re.compile(rb'(?<=\sxml:lang=")[a-zA-Z0-9-]++(?=")')
_STANDARD_ENTITIES = {b"amp", b"lt", b"gt", b"quot", b"apos"}
_STEPS = bytes.maketrans(b"<\0", b"\x01\xff")
_NO_STEPS = bytes(set(range(256)) - set(b"<\0"))


class _Unusual(Exception):
    pass


def copied_in_bulk(path: Path, base: str, copy: Path, prefixes: dict[str, str]) -> bool:
    """Whether `copy` is now the plain and marked text. If so, `prefixes` has its namespaces."""
    if encoding_of(path).codec == "utf-8":
        with suppress(_Unusual, expat.ExpatError), path.open("rb") as file, copy.open("wb") as out:
            out.writelines(_plain(file, path, base, prefixes))
            return True
    return False


def _plain(file: IO[bytes], path: Path, base: str, prefixes: dict[str, str]) -> Iterator[bytes]:
    if not (head := _HEAD.match(file.read(_CHUNK))):
        raise _Unusual
    # Without handlers, expat only checks that the text is well formed.
    checker = expat.ParserCreate("utf-8")
    checker.Parse(head[0], False)
    declared = reversed(re.findall(_ENTITY, head["entities"] or b""))
    entities = {b"&%s;" % name: a or b for name, a, b in declared if name not in _STANDARD_ENTITIES}
    if any(len(text) > _LONGEST_ENTITY for text in entities.values()):
        raise _Unusual
    yield marked(PlainXml(path, base, prefixes).root(head[0])).encode()
    file.seek(head.end())
    depth = 1
    for chunk in _chunks(file):
        checker.Parse(chunk, False)
        text = _COMMENT.sub(b"", chunk)
        if b"\r" in text:
            # A comment must not leave a line end that looks like half of another.
            text = _COMMENT.sub(b"", chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n"))
        if b"<!" in text or b"<?" in text:
            raise _Unusual
        for name, value in entities.items():
            text = text.replace(name, value)
        if len(text) > limits.ENTITY_GROWTH * len(chunk) + _CHUNK:
            raise _Unusual
        depth = _depth_after(text, depth)
        yield _with_marks(text)
    checker.Parse(b"", True)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    """Each ends before a tag, and outside a comment."""
    rest = b""
    while more := file.read(_CHUNK):
        clock.check_time()
        rest += more
        cut, comment = max(0, rest.rfind(b"<")), rest.rfind(b"<!--")
        if comment >= 0 and rest.find(b"-->", comment + 4, cut) < 0:
            cut = comment
        yield rest[:cut]
        rest = rest[cut:]
        if len(rest) > limits.LINE_BYTES:
            raise _Unusual
    yield rest


def _depth_after(text: bytes, depth: int) -> int:
    """pyoxigraph takes quadratic time in the depth."""
    steps = text.replace(b"</", b"\0").replace(b"/>", b"\0").translate(_STEPS, _NO_STEPS)
    depths = list(accumulate(array("b", steps), initial=depth))
    if max(depths) > limits.XML_NESTING or depths[-1] < 0:
        raise _Unusual
    return depths[-1]


def _with_marks(text: bytes) -> bytes:
    pieces, done = list[bytes](), 0
    for sign in _OTHER_ATTRIBUTE.finditer(text):
        tag = TAG.match(text, max(0, text.rfind(b"<", 0, sign.start())))
        if tag and tag.end() > sign.start():
            if not (language := _LANGUAGE.match(text, sign.end())):
                raise _Unusual
            pieces += text[done : sign.end()], marked_tag(language[0].decode()).encode()
            done = language.end()
    return b"".join([*pieces, text[done:]]).replace(b'string"', b'string%s"' % STRING_MARK)
