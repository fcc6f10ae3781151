"""What an OBO file says that is read as it stands, but may not be meant so."""

from collections.abc import Iterator
from difflib import get_close_matches

from dllite_asp.errors import Unread
from dllite_asp.formats.names import listed
from dllite_asp.formats.obo.clauses import HEADER, TERM, TYPEDEF, Frame
from dllite_asp.formats.obo.meaning import CONNECTIVES, OF_TWO, OLD_SYNONYMS, OLD_TAGS
from dllite_asp.formats.obo.phrasing import ORDER

_BEYOND_OWL = {"disjoint_over", "equivalent_to_chain", "relationship", *CONNECTIVES}
_KNOWN = {kind: {*tags, *OLD_TAGS, *OLD_SYNONYMS} for kind, tags in ORDER.items()}


def warnings_of(frames: list[Frame], lent: list[Frame], label: str) -> Iterator[str]:
    """The frames that are `lent` by another file define names too."""
    unknown: dict[str, tuple[int, str]] = {}
    beyond: dict[str, None] = {}
    unprefixed: dict[str, int] = {}
    for frame in frames:
        for tag, value, _, line in frame.clauses:
            if tag.startswith("treat-xrefs-") or (frame.kind == TYPEDEF and tag in _BEYOND_OWL):
                beyond[tag] = None
            elif frame.kind != HEADER and tag not in _KNOWN[frame.kind]:
                unknown.setdefault(tag, (line, frame.kind))
            elif frame.kind == TERM and tag in OF_TWO[TERM] and ":" not in value:
                unprefixed.setdefault(value, line)
            elif tag in CONNECTIVES and sum(each.tag == tag for each in frame.clauses) == 1:
                yield f"{label}:{line}: a single {tag} is read as an equivalence. It needs two."
    for tag, (line, kind) in unknown.items():
        near = get_close_matches(tag.lower(), ORDER[kind], 1)
        hint = "".join(f" Did you mean {each}?" for each in near)
        yield f"{label}:{line}: {tag} is no tag of a [{kind}], and is kept as an annotation.{hint}"
    if unprefixed:
        defined = {c.value for frame in (*frames, *lent) for c in frame.clauses if c.tag == "id"}
        for name in [name for name in unprefixed if name not in defined][:1]:
            yield f"{label}:{unprefixed[name]}: {name} has no prefix, and is the id of no frame."
    if beyond:
        tags = listed(list(beyond))
        yield Unread(f"{label}: some of what these tags say is not reasoned with: {tags}.")
