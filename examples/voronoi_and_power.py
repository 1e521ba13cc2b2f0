"""The Voronoi diagram of some seeds, beside their power diagram with weights."""

from typing import Any

import numpy as np
from paraview import simple

from common import SQUARE, output, table
from drawing import Figure, main, show, show_generators


def run(figure: Figure, small: bool) -> dict[str, Any]:
    random = np.random.default_rng(4)
    x, y = random.random((2, 20))
    radii = 0.22 * random.random(20)
    figures = {}
    for name, scale in (("Voronoi", 0), ("Power", 1)):
        cells = simple.PowerDiagram(Input=table(x=x, y=y, radius=scale * radii),
                                    WeightArray="radius", WeightsAreRadii=1, **SQUARE)
        figures[name] = output(cells).GetNumberOfCells()
        view = figure.panel(f"{name} diagram: {figures[name]} cells")
        show(view, cells, "Weight", "Cool to Warm", (-0.05, 0.05))
        show_generators(view, cells, 6)
    return figures


if __name__ == "__main__":
    main(run)
