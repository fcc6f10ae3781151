"""What was found of the postulates, as text and as JSON."""

from collections.abc import Iterator

from dllite_asp.rationality.refuting import Counterexample, Finding, Findings
from dllite_asp.rationality.statements import POSTULATES
from dllite_asp.report.changes import spelt
from dllite_asp.report.wording import plural

_PARTS = {"kb": "K", "new": "N", "more": "M"}


def findings_json(findings: Findings) -> dict[str, object]:
    def entry(finding: Finding) -> dict[str, object]:
        found = finding.counterexample
        parts = found and {name: spelt(getattr(found, name)) for name in _PARTS}
        return {
            "cases": finding.cases,
            "counterexample": parts,
            "violation": found and found.violation,
        }

    entries = {name: entry(finding) for name, finding in findings.items()}
    return {"postulates": entries, "complete": findings.complete}


def findings_lines(findings: Findings) -> Iterator[str]:
    width = max(len(_title(name)) for name in findings)
    for name, finding in findings.items():
        yield f"{_title(name):<{width}}  {_verdict(finding)}"
    if not findings.complete:
        yield "\nTime ran out before all cases were tried."
    for name, finding in findings.items():
        if found := finding.counterexample:
            yield ""
            yield from counterexample_lines(found, f"Against {name}: ")


def finding_lines(finding: Finding) -> Iterator[str]:
    yield f"The postulate is {_verdict(finding)}."
    yield from counterexample_lines(finding.counterexample) if finding.counterexample else ()


def counterexample_lines(found: Counterexample, opening: str = "") -> Iterator[str]:
    """Each part can be saved as the file that its comment names."""
    yield f"{opening}{found.violation}."
    for name, letter in _PARTS.items():
        if (kb := getattr(found, name)) or name != "more":
            yield f"  # {letter}: {name}.dl"
            yield from (f"  {line}" for line in spelt(kb))


def _title(name: str) -> str:
    known_as = POSTULATES[name].known_as
    return f"{name} ({known_as})" if known_as else name


def _verdict(finding: Finding) -> str:
    if finding.counterexample:
        return "refuted"
    return f"not refuted in {plural(finding.cases, 'case')}"
