"""Generates seeded inputs, and runs grids of experiments on them."""

from dllite_asp.experiments.generating import random_problem
from dllite_asp.experiments.grid import run_grid
from dllite_asp.experiments.injecting import inject_conflicts
from dllite_asp.experiments.reductions import independent_set, satisfiability

__all__ = ["independent_set", "inject_conflicts", "random_problem", "run_grid", "satisfiability"]
