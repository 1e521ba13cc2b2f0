"""The paper's first experiment: one start and 200 starts on the unit square."""

from typing import Any

from paraview import simple

from common import field, output
from drawing import Figure, main, show_generators, show_sides


def run(figure: Figure, is_small: bool) -> dict[str, Any]:
    starts = 10 if is_small else 200
    energies = {}
    for name, settings in [("Seeds", {"ShowIteration": 0}), ("One start", {}),
                           (f"{starts} starts", {"NumberOfStarts": starts})]:
        cells = simple.CentroidalPowerDiagram(Input=simple.Plane(), NumberOfSeeds=25, Lambda=0.005,
                                              Start="Random", Method="Lloyd", Tolerance=1e-8,
                                              **settings)
        energies[name] = field(cells, "TotalEnergy")
        count = output(cells).GetNumberOfCells()
        view = figure.panel(f"{name}: N = {count}, E = {energies[name]:.5f}")
        show_sides(view, cells)
        show_generators(view, cells)
    return energies


if __name__ == "__main__":
    main(run)
