"""Six clinics for a made-up valley with roads and a river, by straight lines and by travel time."""

from typing import Any

import numpy as np
from paraview import simple

from common import field, image
from drawing import Figure, frame, main, raised_by, show_generators, show_outlines

SIDE = 300


def run(figure: Figure, small: bool) -> dict[str, Any]:
    y, x = (np.indices((SIDE, SIDE)) + 0.5) * 30 / SIDE
    river = 15 + 4 * np.sin(x / 4)
    roads = (abs(x - 7) < 0.15) | (abs(y - river - 4) < 0.2) | (abs(y - 0.2 * x - 3) < 0.15)
    minutes = np.where(roads, 1.5, np.where(abs(y - river) < 0.5, np.nan, 12))
    people = image(np.exp(-abs(y - river) / 6) * (abs(y - river) > 0.5), spacing=30 / SIDE)
    friction = image(minutes, spacing=30 / SIDE)
    settings = {"Input": people, "DistanceExponent": 1}
    straight = simple.CentroidalPowerDiagram(NumberOfSeeds=6, CostFunction="None", **settings)
    plans = {"Placed by straight lines": simple.PowerDiagram(Seeds=straight, Friction=friction,
                                                             **settings),
             "Placed by travel time": simple.CentroidalPowerDiagram(
                 NumberOfSeeds=6, CostFunction="None", Friction=friction, **settings)}
    means = {}
    for name, cells in plans.items():
        means[name] = field(cells, "TotalEnergy") / field(cells, "TotalMass")
        view = figure.panel(f"{name}: {means[name]:.0f} minutes")
        ground = simple.Show(friction, view, Representation="Surface", Ambient=1, Diffuse=0,
                             **raised_by(-0.01))
        simple.ColorBy(ground, ("CELLS", "Value"))
        colours = simple.GetColorTransferFunction("Value")
        colours.RGBPoints = [1.5, 0.95, 0.55, 0.1, 12, 0.9, 0.94, 0.8]
        colours.NanColor = [0.45, 0.7, 0.95]
        frame(view, cells)
        show_outlines(view, cells)
        show_generators(view, cells, 9)
    return means


if __name__ == "__main__":
    main(run)
