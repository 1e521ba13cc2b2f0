"""Grains with ragged borders, as a microscope maps them, and the diagrams that fit them."""

from typing import Any

import numpy as np
from paraview import simple

from common import SQUARE, Array, column, image, output, table
from drawing import Figure, main, show


def ragged_grains(count: int, side: int) -> Array:
    """Each grain grows from its own time on, through a medium that is warped."""
    random = np.random.default_rng(1)
    pixels = (np.indices([side, side]).T + 0.5) / side
    warped = pixels + 0.006 * np.sin(40 * pixels[..., ::-1])
    times = [np.linalg.norm(warped - nucleus, axis=2) + 0.6 * random.random() / count**0.5
             for nucleus in random.random((count, 2))]
    return np.unique(np.argmin(times, axis=0), return_inverse=True)[1].reshape(side, side)


def run(figure: Figure, small: bool) -> dict[str, Any]:
    side = 120 if small else 400
    grains = ragged_grains(30 if small else 150, side)
    areas = np.bincount(grains.ravel())
    y, x = (np.bincount(grains.ravel(), (k.ravel() + 0.5) / side) / areas
            for k in np.indices(grains.shape))
    measured = table(x=x, y=y, area=areas)
    show(figure.panel("As measured"), image(grains, spacing=1 / side), "Value", "Turbo",
         Representation="Surface")
    by_centroids = simple.PrescribedMassDiagram(Input=measured, MassArray="area", FitCentroids=1,
                                                **SQUARE)
    by_pixels = simple.FittedPowerDiagram(Input=image(grains, spacing=1 / side), Anisotropic=1)
    shares = {}
    for name, cells in (("From centroids", by_centroids), ("Anisotropic", by_pixels)):
        pixels = output(simple.PowerCellVoxels(Input=cells, Dimensions=[side, side, 1]))
        shares[name] = np.mean(column(pixels.GetCellData(), "SeedId") == grains.ravel())
        show(figure.panel(f"{name}: {shares[name]:.0%} right"), cells, "SeedId", "Turbo",
             Representation="Surface With Cell Outlines")
    return shares


if __name__ == "__main__":
    main(run)
