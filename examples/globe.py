"""The globe in regions of equal population, for people who crowd round a few centres."""

from typing import Any

from paraview import simple

from common import column, field, output
from drawing import Figure, main, raised_by, show, show_generators, show_outlines

CENTRES = ((80, 25), (115, 30), (10, 48), (5, 8), (-80, 38), (-48, -20), (175, -38))
PEOPLE = "0.5 + " + " + ".join(
    f"200 * exp(40 * (sin(coordsY / 57.3) * sin({y} / 57.3) + cos(coordsY / 57.3) * "
    f"cos({y} / 57.3) * cos((coordsX - ({x})) / 57.3) - 1))" for x, y in CENTRES)


def run(figure: Figure, small: bool) -> dict[str, Any]:
    grid = simple.Wavelet(WholeExtent=[-180, 180, -90, 90, 0, 0])
    people = simple.Calculator(Input=grid, ResultArrayName="People", Function=PEOPLE)
    regions = simple.PrescribedMassDiagram(Input=people, Geographic="Yes", NumberOfSeeds=24,
                                           CentroidalSteps=1 if small else 30)
    pixels = simple.PointDatatoCellData(Input=people)
    view = figure.panel("24 regions of equal population")
    show(view, pixels, "People", "Cool to Warm", (-200, 200),
         Representation="Surface", **raised_by(-1))
    show_outlines(view, regions)
    show_generators(view, regions, 6)
    whole = output(regions, 1).GetPointData()
    return {"area in km²": column(whole, "Volume").sum(), "people": field(regions, "TotalMass"),
            "most / fewest": max(column(whole, "Mass")) / min(column(whole, "Mass"))}


if __name__ == "__main__":
    main(run)
