"""What a change has done to the hierarchy beside its edits: losses, and merged classes."""

from collections.abc import Iterator

from dllite_asp.evolution.change import Change, delta_of, losses_of
from dllite_asp.formats.protected import has_protected_files
from dllite_asp.model.notation import Notation
from dllite_asp.report.wording import first_of, plural


def tells_losses(change: Change) -> bool:
    """On the closure basis, the dropped candidates say what is lost."""
    return bool((problem := delta_of(change).problem) and not problem.closure)


def losses_json(change: Change) -> dict[str, object]:
    data: dict[str, object] = {}
    if tells_losses(change):
        data |= {"lost": change.lost, "lost_exact": losses_of(change).exact}
    return data | ({"merged": change.merged} if has_protected_files(change.before) else {})


def losses_in_words(change: Change) -> str:
    losses = losses_of(change)
    if not losses.subsumptions:
        return "No subsumption between classes is " + (
            "lost" if losses.exact else "known to be lost"
        )
    figures = plural(losses.subsumptions, "subsumption"), plural(losses.classes, "class", "classes")
    doubt = ", as far as the reasoner could tell" * (not losses.exact)
    return f"{' on '.join(figures)} no longer follow{'s' * (losses.subsumptions == 1)}{doubt}"


def loss_lines(change: Change, notation: Notation, limit: int | None) -> Iterator[str]:
    delta = delta_of(change)
    if merged := change.merged:
        pairs = f"{plural(merged, 'pair')} of classes from one protected file"
        yield f"{pairs} {'is' if merged == 1 else 'are'} now equivalent. --no-merging forbids that."
    if not (delta.problem and tells_losses(change) and delta.removed.axioms):
        return
    if not (topmost := losses_of(change).topmost):
        yield f"{losses_in_words(change)}."
        return
    yield f"{losses_in_words(change)}. The topmost:"
    yield from first_of(map(notation.assertion, topmost), len(topmost), limit)
    if delta.problem.coherence and not delta.problem.relative:
        instead = ", in place of --whole-axioms," * bool(delta.problem.wholes)
        yield f"--basis closure{instead} keeps those that can be kept."
