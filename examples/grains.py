"""λ = 1e-5 on the unit square: from a triangular lattice, from random seeds, and annealed."""

from typing import Any

from paraview import simple

from common import SQUARE, field, output
from drawing import Figure, main, show_sides


def run(figure: Figure, small: bool) -> dict[str, Any]:
    factor = 1e-5
    # Bourne, Peletier and Theil's bound: the energy of perfect hexagons of the best size.
    bound = 3 * (5 / (18 * 3**0.5))**(1 / 3) * (factor / 2)**(2 / 3)
    lattice = simple.LatticeSeeds(Lattice="Triangular", Repeats=[30, 17, 1])
    starts: dict[str, dict[str, Any]] = {
        "Lattice": {"Seeds": lattice}, "Random": {"NumberOfSeeds": 1037, "Start": "Random"},
        "Annealed": {"NumberOfSeeds": 1037, "Start": "Random",
                     "AnnealingRounds": 10 if small else 200}}
    excess = {}
    for name, start in starts.items():
        cells = simple.CentroidalPowerDiagram(Input=simple.Plane(), Lambda=factor, Tolerance=1e-6,
                                              **SQUARE, **start)
        excess[name] = field(cells, "TotalEnergy") / bound - 1
        caption = f"{name}: N = {output(cells).GetNumberOfCells()}, bound + {excess[name]:.2%}"
        show_sides(figure.panel(caption), cells)
    return excess


if __name__ == "__main__":
    main(run)
