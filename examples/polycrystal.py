"""A periodic polycrystal with log-normal volumes and random orientations, as voxels and a mesh."""

from typing import Any

import numpy as np
from paraview import simple

from common import TORUS, column, field, output, table
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    count, side = (50, 40) if small else (1000, 128)
    random = np.random.default_rng(0)
    # Unit quaternions in all directions alike are rotations without a texture.
    turns = random.normal(size=(count, 4))
    turns /= np.linalg.norm(turns, axis=1, keepdims=True)
    sizes = table(size=random.lognormal(sigma=0.7, size=count), Orientation=turns)
    grains = simple.PrescribedMassDiagram(Input=simple.Box(), Seeds=sizes, MassArray="size",
                                          CentroidalSteps=10, OutputType="Simplices", **TORUS)
    voxels = simple.PowerCellVoxels(Input=grains, Dimensions=[side] * 3, CopyCellArrays=1)
    show(figure.panel("Tetrahedra"), grains, "SeedId", "Turbo")
    show(figure.panel(f"{side} voxels along each side"), voxels, "material", "Turbo",
         Representation="Surface")
    figure.files.update({"polycrystal.e": grains, "polycrystal.vti": simple.PassArrays(
        Input=voxels, CellDataArrays=["material", "Orientation"])})
    targets = column(output(grains, 1).GetPointData(), "TargetMass")
    shares = np.bincount(column(output(voxels).GetCellData(), "material"), minlength=count)
    return {"mass error": field(grains, "Residual"),
            "volume that the voxels misplace": abs(shares / side**3 - targets).sum() / 2}


if __name__ == "__main__":
    main(run)
