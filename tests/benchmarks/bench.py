"""Runs the benchmarks that the arguments name, or all, and prints a Markdown table."""

import sys

import races
import scaling
import shaped
from measuring import harness

BENCHMARKS = {run.__name__: run for module in (races, scaling, shaped) for run in module.BENCHMARKS}

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)}.")
print("| Work | Measured | Figure | Target |\n|---|---|---|---|", file=sys.__stdout__, flush=True)
for name in sys.argv[1:] or BENCHMARKS:
    BENCHMARKS[name]()
    harness.TestCase.clear_pipeline()
