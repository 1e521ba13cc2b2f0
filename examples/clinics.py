"""Twenty new clinics for France beside five that exist, with capacities, saved for a GIS."""

from typing import Any

import numpy as np
from paraview import simple

from common import column, output, sample, table
from drawing import Figure, frame, main, raised_by
from scenes import show_france

# Paris, Lyon, Marseille, Toulouse and Nantes, in the map's kilometres. The capacities are made up.
EXISTING = {"x": np.array([-11, 181, 232, -85, -306]), "y": np.array([261, -80, -352, -322, 88]),
            "capacity": np.array([4e6, 3e6, 3e6, 2e6, 1.5e6])}


def run(figure: Figure, small: bool) -> dict[str, Any]:
    existing = table(**EXISTING)
    cells = simple.CentroidalPowerDiagram(
        Input=sample("france_population.vti"), Domain=sample("france_border.vtp"),
        FixedSeeds=existing, NumberOfSeeds=20, CostFunction="None",
        CapacityArray="capacity", MaximumMass=2.5e6, AnnealingRounds=0 if small else 10)
    sites = output(cells, 1).GetPointData()
    people, prices = column(sites, "Mass"), column(sites, "Price")
    view = figure.panel(f"5 clinics and 20 new ones, {np.sum(prices > 0)} of them full")
    show_france(cells, view, has_legend=False)
    simple.Show(simple.TableToPoints(Input=existing, XColumn="x", YColumn="y", ZColumn="x",
                                     a2DPoints=1),
                view, PointSize=13, DiffuseColor=[0, 0.3, 0.9], **raised_by(2))
    frame(view, cells)
    figure.files = {"regions.geojson": cells, "clinics.geojson": simple.OutputPort(cells, 1)}
    return {"clinics": len(people), "most people at a new one": people[5:].max(),
            "root mean square distance in km":
                np.sqrt(column(sites, "TransportEnergy").sum() / people.sum()),
            "the clinic most worth enlarging": prices.argmax()}


if __name__ == "__main__":
    main(run)
