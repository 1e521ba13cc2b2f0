"""The energy of other lattices against that of BCC with as many cells, at the best λ for BCC."""

from typing import Any

import numpy as np
from paraview import simple

from common import TORUS, field, output
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    figures = {}
    for name, repeats, sides in (
            ("BCC", 4, [1, 1, 1]), ("A15", 2, [1, 1, 1]), ("C15", 2, [1, 1, 1]),
            ("FCC", 3, [1, 1, 1]), ("HCP", 3, [1, 3**0.5, (8 / 3)**0.5]),
            ("Diamond", 2, [1, 1, 1]), ("Simple Cubic", 4, [1, 1, 1])):
        bounds = np.column_stack([np.zeros(3), sides / np.prod(sides)**(1 / 3)]).ravel().tolist()
        seeds = simple.LatticeSeeds(Lattice=name, Repeats=[repeats] * 3, Bounds=bounds)
        # Algorithm 1 keeps the symmetry, so a saddle stays one while its weights settle.
        cells = simple.CentroidalPowerDiagram(Input=seeds, Method="Lloyd", Tolerance=1e-9,
                                              NumberOfModes=1, **{**TORUS, "Bounds": bounds})
        count = output(cells).GetNumberOfCells()
        bcc = field(cells, "Lambda") * count**(1 / 3) + 19 / (64 * 2**(1 / 3)) / count**(2 / 3)
        excess, is_stable = field(cells, "TotalEnergy") / bcc - 1, field(cells, "IsLocalMinimum")
        figures[name] = (excess, bool(is_stable))
        if name != "Simple Cubic":
            caption = f"{name}: +{abs(excess):.3%}, {'minimum' if is_stable else 'saddle'}"
            show(figure.panel(caption), cells, "NumberOfNeighbors", "Cool to Warm", (11, 17))
    return figures


if __name__ == "__main__":
    main(run)
