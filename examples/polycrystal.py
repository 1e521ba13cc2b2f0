"""A periodic polycrystal with log-normal grain volumes, and its voxel map."""

from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkImageData

from common import TORUS, column, field, output, source
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    grains = simple.PrescribedMassDiagram(Input=simple.Box(), NumberOfSeeds=50 if small else 1000,
                                          LognormalSigma=1, CentroidalSteps=10, WrapPeriodicCells=1,
                                          **TORUS)
    side = 40 if small else 128
    blank = vtkImageData()
    blank.SetDimensions([side + 1] * 3)
    blank.SetSpacing([1 / side] * 3)
    voxels = simple.PowerCellLabels(Input=source(blank), Seeds=grains)
    show(figure.panel("Grains, cut at the box"), grains, "SeedId", "Turbo")
    show(figure.panel(f"{side} voxels along each side"), voxels, "SeedId", "Turbo",
         Representation="Surface")
    targets = column(output(grains, 1).GetPointData(), "TargetMass")
    shares = np.bincount(column(output(voxels).GetCellData(), "SeedId"), minlength=len(targets))
    return {"mass error": field(grains, "Residual"),
            "volume that the voxels misplace": abs(shares / side**3 - targets).sum() / 2}


if __name__ == "__main__":
    main(run)
