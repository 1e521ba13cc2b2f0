"""France in 25 regions, for three powers of the distance."""

from typing import Any

from paraview import simple

from common import column, field, output, sample
from drawing import Figure, frame, main
from scenes import show_france


def run(figure: Figure, small: bool) -> dict[str, Any]:
    means = {}
    for exponent in (1, 2, 4):
        cells = simple.CentroidalPowerDiagram(
            Input=sample("france_population.vti"), Domain=sample("france_border.vtp"),
            DistanceExponent=exponent, NumberOfSeeds=25, FitLambda=not small,
            MaximumIterations=3 if small else 500)
        transport = column(output(cells, 1).GetPointData(), "TransportEnergy").sum()
        mean = (transport / field(cells, "TotalMass"))**(1 / exponent)
        means[f"power mean of the distance for p = {exponent}, in km"] = mean
        view = figure.panel(f"p = {exponent}")
        show_france(cells, view, has_legend=False)
        frame(view, cells)
    return means


if __name__ == "__main__":
    main(run)
