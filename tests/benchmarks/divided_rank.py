"""Runs on each rank, and prints its seconds, its growth in memory and what all ranks found.

Usage: divided_rank.py SEEDS ARRIVAL STEPS. The seeds arrive "spread" over the ranks, in no spatial
order, or all on the "first". A fifth of them are in one tight cluster.
"""

import sys

import numpy as np
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from measuring import growth_during, harness, random_points, simple, timed, unit_domain

count, arrival, steps = int(sys.argv[1]), sys.argv[2], int(sys.argv[3])
controller = vtkMultiProcessController.GetGlobalController()
rank, size = controller.GetLocalProcessId(), controller.GetNumberOfProcesses()

places = random_points(count, 3)
if steps == 0:
    places[::5] = [0.3, 0.4, 0.6] + 0.005 * np.random.default_rng(1).normal(size=(count // 5, 3))
rows = np.array_split(np.arange(count), size)[rank] if arrival == "spread" else (
    np.arange(count if rank == 0 else 0))
seeds = harness.points(places[rows], label=rows)
cells = simple.PowerDiagram(Input=seeds) if steps == 0 else simple.CentroidalPowerDiagram(
    Input=seeds, Method="Lloyd", MaximumIterations=steps, CostFunction="None")
for name, value in {"NumberOfThreads": 1, **unit_domain(3)}.items():
    setattr(cells, name, value)

controller.Barrier()
growth, (seconds, _) = growth_during(lambda: timed(cells.UpdatePipeline))
grid = harness.output(cells)
arrays = harness.arrays_of(grid.GetCellData())
assert np.array_equal(arrays["label"], arrays["SeedId"])
print(f"rank: {seconds} {growth} {grid.GetFieldData().GetArray('TotalEnergy').GetValue(0)} "
      f"{arrays['NumberOfNeighbors'].sum()};", flush=True)
