"""Runs the benchmarks that the arguments name, or all, and prints a Markdown table."""

import sys

import atoms
import curved
import everyday
import fronts
import materials
import meshes
import minima
import parallel
import planning
import races
import scaling
import shaped
from measuring import harness, say
from sweep import sweep

BENCHMARKS = {run.__name__: run
              for module in (races, everyday, scaling, parallel, shaped, planning, minima,
                             materials, atoms, meshes, curved, fronts)
              for run in module.BENCHMARKS}

if sys.argv[1:] == ["sweep"]:
    sweep()
elif unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from {', '.join(BENCHMARKS)}, or "
             "give sweep alone.")
else:
    say("| Work | Measured | Figure | Target |\n|---|---|---|---|")
    for name in sys.argv[1:] or BENCHMARKS:
        BENCHMARKS[name]()
        harness.TestCase.clear_pipeline()
