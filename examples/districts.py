"""France in 13 districts of equal population."""

from typing import Any

from paraview import simple

from common import column, field, output, sample
from drawing import Figure, frame, main
from scenes import show_france


def run(figure: Figure, small: bool) -> dict[str, Any]:
    cells = simple.PrescribedMassDiagram(Input=sample("france_population.vti"), NumberOfSeeds=13,
                                         Domain=sample("france_border.vtp"),
                                         MassTolerance=1e-9,
                                         CentroidalSteps=5 if small else 100)
    people = column(output(cells, 1).GetPointData(), "Mass")
    view = figure.panel(f"13 districts of {people.mean():,.0f} people")
    show_france(cells, view, has_legend=False)
    frame(view, cells)
    distance = field(cells, "WassersteinDistance") / people.sum()**0.5
    return {"fewest": people.min(), "most": people.max(),
            "root mean square distance in km": distance}


if __name__ == "__main__":
    main(run)
