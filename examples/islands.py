"""Greece in regions of equal area, each with its centre on land."""

from typing import Any

from paraview import simple

from common import column, field, output, sample
from drawing import Figure, main, show, show_generators, show_outlines


def run(figure: Figure, small: bool) -> dict[str, Any]:
    regions = simple.PrescribedMassDiagram(Input=sample("greece_border.vtp"),
                                           NumberOfSeeds=40, MassTolerance=1e-9,
                                           CentroidalSteps=3 if small else 50)
    areas = column(output(regions, 1).GetPointData(), "Volume")
    view = figure.panel(f"40 regions of {areas.mean():,.0f} square km")
    show(view, regions, "SeedId", "Rainbow Desaturated", Representation="Surface", Opacity=0.6)
    show_outlines(view, regions, 1)
    show_generators(view, regions, 6)
    return {"area in km²": field(regions, "TotalMass"),
            "largest / smallest": max(areas) / min(areas)}


if __name__ == "__main__":
    main(run)
