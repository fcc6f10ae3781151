"""Absolute and relative IRIs."""

import re

IRI = r'<[^\x00- <>"{}|^`\\]*>'
NOT_IN_AN_IRI = re.compile(r'[\x00- <>"{}|^`\\]')
_SCHEME = re.compile("[a-zA-Z][a-zA-Z0-9+.-]*:")
_PARTS = re.compile(rf"({_SCHEME.pattern})?(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?", re.DOTALL)


def is_absolute(iri: str) -> bool:
    return bool(_SCHEME.match(iri))


def absolute(iri: str, base: str) -> str:
    """RFC 3986, 5.2, in angle brackets. `urljoin` knows only some schemes, and drops a last #."""
    if _SCHEME.match(iri):
        return f"<{iri}>"
    _, host, path, query, fragment = _parts(iri)
    scheme, own_host, own_path, own_query, _ = _parts(base)
    if not (host or path):
        path, query = own_path, query or own_query
    elif not (host or path.startswith("/")):
        path = (own_path[: own_path.rfind("/") + 1] or "/" * bool(own_host)) + path
    segments: list[str] = []
    for segment in path.split("/") + [""] * path.endswith(("/.", "/..")):
        if segment == ".." and segments not in ([], [""]):
            segments.pop()
        segments += [segment] * (segment not in (".", ".."))
    return f"<{scheme}{host or own_host}{'/'.join(segments)}{query}{fragment}>"


def _parts(iri: str) -> tuple[str, ...]:
    found = _PARTS.match(iri)
    assert found
    return found.groups("")
