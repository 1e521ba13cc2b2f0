"""Bands of small and large grains, from a table of seeds and target volumes."""

from typing import Any

import numpy as np
from paraview import simple

from common import column, field, output, table
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    random = np.random.default_rng(0)
    counts = np.array([60, 1200] * 2) // (10 if small else 1)
    band = np.repeat(np.arange(4), counts)
    x, y, z = random.random((3, len(band)))
    seeds = table(x=x, y=y, z=(band + z) / 4, volume=1 / counts[band])
    grains = simple.PrescribedMassDiagram(Input=seeds, MassArray="volume", CentroidalSteps=10,
                                          DomainMode="Bounds", Periodic=[1, 1, 0])
    show(figure.panel(f"{len(band)} grains"), grains, "Volume", "Cool to Warm")
    volumes = column(output(grains).GetCellData(), "Volume")
    return {"largest / smallest": volumes.max() / volumes.min(),
            "mass error": field(grains, "Residual")}


if __name__ == "__main__":
    main(run)
