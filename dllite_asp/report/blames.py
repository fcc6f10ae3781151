"""The end of a change's report: the protected axioms that most removed facts run through."""

from collections.abc import Iterator

from dllite_asp.evolution.change import Delta
from dllite_asp.model.notation import Notation
from dllite_asp.pinpointing.blame import Blame, Blames
from dllite_asp.report.citations import in_brief, lines_of

FEWEST_TO_BLAME = 3
"""For fewer facts than this, their reasons say it all."""
_STORIES = 5
_PREDICATES = 3


def blame_lines(found: Blames, delta: Delta, notation: Notation, *, full: bool) -> Iterator[str]:
    stories = [each for each in found if each[0].facts.total() >= FEWEST_TO_BLAME]
    if not (stories := stories[: None if full else _STORIES]):
        return
    narrowest, groups = _behind_the_largest_groups(found, delta, notation)
    shown = [each for story in (*stories, narrowest) for each in story]
    places = lines_of({each.axiom for each in shown}, delta.before)

    def cited(blame: Blame) -> str:
        place = in_brief(places[blame.axiom])
        return notation.assertion(blame.axiom) + f"  ({place})" * bool(place)

    size = len(delta.removed.facts)
    among = f"a sample of {found.sample:,} of the {size:,}" if found.sample else f"the {size:,}"
    yield ""
    yield f"Of {among} removed facts, so many would fit if this one protected axiom went:"
    width = len(f"{shown[0].facts.total():,}") + 2
    for story in stories:
        yield from (f"{each.facts.total():{width},}  {cited(each)}" for each in story)
        counts = sorted((-n, notation.expression(p)) for p, n in story[0].facts.items())
        texts = [f"{-n:,} × {name}" for n, name in counts[:_PREDICATES]]
        yield f"{'':{width}}    ({', '.join(texts)}{', …' * (len(counts) > _PREDICATES)})"
    if narrowest and narrowest[0].facts != shown[0].facts:
        which = "any one of these" if narrowest[1:] else "this axiom"
        yield f"The two largest groups, {groups}, would all fit without {which}:"
        yield from (f"  {cited(each)}" for each in narrowest)


def _behind_the_largest_groups(
    found: Blames, delta: Delta, notation: Notation
) -> tuple[list[Blame], str]:
    """Many facts run through the top of a hierarchy. A wrong axiom is mostly further down."""
    tally = sorted(delta.removed.facts.tally(), key=lambda group: -group[1])
    sizes = {fact.predicate: size for fact, size in tally[:2] if size >= FEWEST_TO_BLAME}
    blamed = (each for story in found for each in story if len(sizes) == 2)
    whole = [each for each in blamed if all(each.facts[p] == n for p, n in sizes.items())]
    least = min((each.facts.total() for each in whole), default=0)
    groups = f"{sum(sizes.values()):,} facts of {' and '.join(map(notation.expression, sizes))}"
    return [each for each in whole if each.facts.total() == least], groups
