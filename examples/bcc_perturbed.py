"""The BCC lattice returns from a small perturbation, but not from a large one."""

from typing import Any

from paraview import simple

from common import TORUS, field
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    settings = {"Lambda": 1e-3, "Tolerance": 1e-8, "MaximumIterations": 5000, **TORUS}
    perfect = field(simple.CentroidalPowerDiagram(Input=simple.LatticeSeeds(), **settings),
                    "TotalEnergy")
    figures = {"BCC": perfect}
    for name, noise in (("Small", 0.15), ("Large", 0.6)):
        seeds = simple.LatticeSeeds(PositionNoise=noise, WeightNoise=noise / 3)
        for stage, row in (("start", 0), ("end", -1)):
            cells = simple.CentroidalPowerDiagram(Input=seeds, Method="Lloyd", ShowIteration=row,
                                                  **settings)
            figures[name] = field(cells, "TotalEnergy") - perfect
            show(figure.panel(f"{name}, {stage}: BCC + {abs(figures[name]):.1e}"), cells,
                 "NumberOfNeighbors", "Cool to Warm", (11, 17))
    return figures


if __name__ == "__main__":
    main(run)
