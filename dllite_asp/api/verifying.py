"""Checks a certificate against the inputs that it was made for."""

import os
from pathlib import Path
from typing import Unpack

from dllite_asp.api.options import (
    CONSTRAINING,
    BoldOptions,
    preferences_of,
    read_inputs,
    with_keywords,
)
from dllite_asp.certificates import checker
from dllite_asp.certificates.checker import Inputs, Verification
from dllite_asp.certificates.language import refuse_options
from dllite_asp.evolution.setup import BASES, PROTECTIONS, one_of
from dllite_asp.formats.sources import check_input, reading
from dllite_asp.inputs import Given, Knowledge, base_of, vet_functionality
from dllite_asp.model.preferences import Preferences


@with_keywords
def verify(
    certificate: str | os.PathLike[str],
    kb: Given,
    new: Knowledge = None,
    *,
    full_owl: bool = False,
    **options: Unpack[BoldOptions],
) -> Verification:
    """Check a certificate, given as text or as a path, without any solver.

    The other arguments are those that `evolve` or `repair` had.
    """
    kb = base_of(kb)
    insist_on_covered_options(options, full_owl=full_owl)
    if isinstance(certificate, str):
        text = certificate.encode()
    else:
        check_input(path := Path(certificate))
        with reading(path):
            text = path.read_bytes()
    kb, news, protected, protections = read_inputs(kb, new, options)
    vet_functionality(kb, news, protected)
    preferences = preferences_of(options, kb | protected | news)
    insist_on_covered_preferences(preferences)
    words = [one_of("protect", each, PROTECTIONS) for each in protections if isinstance(each, str)]
    basis = one_of(
        "basis", options.get("basis") or ("asserted" if new is None else "closure"), BASES
    )
    return checker.verify(text, Inputs(kb, news, protected, words, basis, preferences))


def insist_on_covered_options(options: BoldOptions, *, full_owl: bool) -> None:
    require = options.get("require") or "coherence"
    refuse_options(full_owl=full_owl, **{f"require {require}": require != "coherence"})
    refuse_options(**{name: options.get(name) for name in ("preferred", "keep", "drop", "rules")})
    refuse_options(**{name: options.get(name) for name in CONSTRAINING})


def insist_on_covered_preferences(preferences: Preferences) -> None:
    refuse_options(keep=preferences.keep, drop=preferences.drop)
