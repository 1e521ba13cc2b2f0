"""Twenty clinics for France, without and with a price on crowding."""

from typing import Any

from paraview import simple

from common import column, output, sample
from drawing import Figure, frame, main
from scenes import show_france


def run(figure: Figure, small: bool) -> dict[str, Any]:
    busiest = {}
    for name, cost in (("Travel alone", {"CostFunction": "None"}),
                       ("With crowding", {"CostFunction": "Power Law", "Exponent": 2})):
        cells = simple.CentroidalPowerDiagram(Input=sample("france_population.vti"), **cost,
                                              Domain=sample("france_border.vtp"), NumberOfSeeds=20)
        most = busiest[name] = column(output(cells, 1).GetPointData(), "Mass").max()
        view = figure.panel(f"{name}: {most / 1e6:.1f} million at the busiest")
        show_france(cells, view, has_legend=False)
        frame(view, cells)
    return busiest


if __name__ == "__main__":
    main(run)
