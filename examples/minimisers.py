"""Local minimisers on the unit square for λ = 0.005: many shapes, with nearly one energy."""

from typing import Any

from paraview import simple

from common import Proxy, field, output
from drawing import Figure, main, show_generators, show_sides


def run(figure: Figure, small: bool) -> dict[str, Any]:
    def solve(**search: int) -> Proxy:
        return simple.CentroidalPowerDiagram(Input=simple.Plane(), Lambda=0.005, Method="Newton",
                                             Start="Random", Tolerance=1e-9, **search)

    found = [solve(NumberOfStarts=200)]
    found += [solve(NumberOfSeeds=14 + k % 6, RandomSeed=k) for k in range(6 if small else 60)]
    by_energy = {round(field(cells, "TotalEnergy"), 12): cells for cells in found}
    lowest = sorted(by_energy)[:6]
    for energy in lowest:
        cells = by_energy[energy]
        view = figure.panel(f"N = {output(cells).GetNumberOfCells()}, E = {energy:.7f}")
        show_sides(view, cells)
        show_generators(view, cells)
    return {"energies": lowest, "distinct minima": len(by_energy)}


if __name__ == "__main__":
    main(run)
