"""Clusters the rows of a table, and lets a price for each cluster choose how many there are."""

from typing import Any

import numpy as np
from paraview import simple

from common import output, table
from drawing import Figure, frame, main, show_generators, show_outlines


def run(figure: Figure, small: bool) -> dict[str, Any]:
    random = np.random.default_rng(1)
    centres = np.indices((4, 3)).reshape(2, -1).T + random.uniform(-0.2, 0.2, (12, 2))
    x, y = (np.repeat(centres, 500, axis=0) + random.normal(0, 0.09, (6000, 2))).T
    rows = table(x=x, y=y)
    dots = simple.TableToPoints(Input=rows, XColumn="x", YColumn="y", ZColumn="x", a2DPoints=1)
    counts = {}
    for price in (20, 600):
        cells = simple.CentroidalPowerDiagram(
            Input=rows, PointsAreDensity=1, NumberOfSeeds=30, CostFunction="Fixed", Lambda=price,
            AnnealingRounds=60)
        count = counts[f"Clusters at a price of {price}"] = output(cells).GetNumberOfCells()
        view = figure.panel(f"Lambda = {price}: {count} clusters")
        simple.Show(dots, view, PointSize=2, DiffuseColor=[0.9, 0.55, 0.2])
        show_outlines(view, cells)
        show_generators(view, cells, 7)
        frame(view, cells)
    return counts


if __name__ == "__main__":
    main(run)
