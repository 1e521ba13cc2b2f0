"""Offices for France at two values of λ, each from 5000 random seeds, with the entropy cost."""

from typing import Any

from paraview import simple

from common import output, sample
from drawing import Figure, frame, main
from scenes import show_france


def run(figure: Figure, small: bool) -> dict[str, Any]:
    figures = {}
    for factor in (800, 6000):
        cells = simple.CentroidalPowerDiagram(
            Input=sample("france_population.vti"), CostFunction="Entropy", Lambda=factor,
            DomainMode="Density Hull", NumberOfSeeds=500 if small else 5000, Start="Random",
            Tolerance=1e-3)
        count = figures[f"Cells for {factor}"] = output(cells).GetNumberOfCells()
        view = figure.panel(f"Lambda = {factor}: {count} cells")
        show_france(cells, view, has_legend=False)
        frame(view, cells)
    return figures


if __name__ == "__main__":
    main(run)
