"""Runs all benchmarks, or those named: python benchmarks/run.py [NAME ...]"""

import os
import platform
import sys
import tempfile
import warnings
from pathlib import Path

import beyond
import density
import editing
import entangled
import evolution
import exploring
import files
import looping
import ontologies
import operators
import optima
import queries
from data import University

BENCHMARKS = {
    run.__name__: run
    for run in (
        *(
            evolution.example,
            looping.loops,
            evolution.ontologies,
            evolution.facts,
            evolution.baseline,
        ),
        *(evolution.scale, evolution.hard, evolution.rustdl),
        *(entangled.dense, entangled.anytime, entangled.noisy, entangled.fates, entangled.rules),
        entangled.preferred,
        *(density.merged, density.shapes, density.tenfold, density.limited),
        *(optima.optimum, optima.certificates),
        *(exploring.counts, exploring.shares, exploring.dialogues, exploring.clicks),
        *(operators.operators, operators.forgetting, operators.explaining, operators.blank_node),
        *(files.alignment, files.matchers, files.syntaxes),
        *(ontologies.large, ontologies.round_trip, ontologies.stored, ontologies.growth),
        *(beyond.full_owl_alignments, beyond.full_owl_ontologies, beyond.full_owl_closure),
        *(editing.edits, editing.cells, editing.losses),
        *(queries.rewriting, queries.answering, queries.across),
    )
}


def main(names):
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"There is no benchmark {min(unknown)}. Choose from {', '.join(BENCHMARKS)}.")
    warnings.simplefilter("ignore")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        for name in names or BENCHMARKS:
            BENCHMARKS[name](University(Path(folder)))


if __name__ == "__main__":
    main(sys.argv[1:])
