"""A made-up chain of atoms, cut into the cells of their balls, with their exposed areas."""

from typing import Any

import numpy as np
from paraview import simple

from common import Array, column, output, points
from drawing import Figure, main, show


def coiled_chain(count: int) -> Array:
    """A helix that is wound on another."""
    k = np.arange(count)
    ring = 9 + 2.6 * np.cos(0.6 * k)
    return np.column_stack([ring * np.cos(0.05 * k), ring * np.sin(0.05 * k),
                            0.07 * k + 2.6 * np.sin(0.6 * k)])


def run(figure: Figure, small: bool) -> dict[str, Any]:
    count = 40 if small else 330
    atoms = points(coiled_chain(count), radius=np.resize([1.55, 1.7, 1.7, 1.52], count))
    volumes = {}
    for probe in (0, 1.4):
        cells = simple.PowerDiagram(Input=atoms, WeightArray="radius", WeightsAreRadii=1,
                                    ProbeRadius=probe)
        show(figure.panel(f"A probe of {probe}"), cells, "ExposedArea", Representation="Surface")
        volumes[f"volume for {probe}"] = column(output(cells, 1).GetPointData(), "Volume").sum()
    return volumes


if __name__ == "__main__":
    main(run)
