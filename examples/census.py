"""Twelve sites for people who are counted by area. The areas here are made up."""

from typing import Any

from paraview import simple

from common import field, sample
from drawing import Figure, main, show, show_generators, show_outlines


def run(figure: Figure, small: bool) -> dict[str, Any]:
    areas = simple.PowerDiagram(Input=sample("france_population.vti"), NumberOfSeeds=300,
                                Domain=sample("france_border.vtp"))
    cells = simple.CentroidalPowerDiagram(Input=areas, DensityArray=["CELLS", "Mass"],
                                          ValuesAreTotals=1, NumberOfSeeds=12, CostFunction="None")
    view = figure.panel("12 regions, each with its share of the areas that it cuts")
    shaded = simple.Calculator(Input=areas, AttributeType="Cell Data", ResultArrayName="Shade",
                               Function="log10(Mass / Volume + 1)")
    show(view, shaded, "Shade", "Blue Orange (divergent)", (-3, 3.5), Representation="Surface")
    show_outlines(view, cells, 3)
    show_generators(view, cells, 8)
    return {"people in the areas": field(areas, "TotalMass"),
            "people in the regions": field(cells, "TotalMass")}


if __name__ == "__main__":
    main(run)
