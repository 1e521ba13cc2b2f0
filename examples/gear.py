"""Log-normal grains that fill a gear, as polyhedra and as tetrahedra."""

from typing import Any

from paraview import simple

from common import column, field, output
from drawing import Figure, main, show
from parts import ring_gear


def run(figure: Figure, small: bool) -> dict[str, Any]:
    part = ring_gear(0.5 if small else 1)
    grains = simple.PrescribedMassDiagram(Input=part, LognormalSigma=0.7,
                                          NumberOfSeeds=30 if small else 600, CentroidalSteps=5)
    mesh = simple.PowerDiagram(Input=part, Seeds=simple.OutputPort(grains, 1),
                               OutputType="Simplices")
    sizes = simple.CellSize(Input=mesh, VolumeArrayName="Size")
    show(figure.panel(f"{output(grains, 1).GetNumberOfPoints()} grains"), grains, "SeedId", "Turbo",
         Representation="Surface")
    show(figure.panel(f"{output(mesh).GetNumberOfCells():,} tetrahedra"), mesh, "SeedId", "Turbo")
    for view in figure.views:
        view.CameraParallelScale *= 0.6
    return {"volume of the part": field(grains, "TotalMass"),
            "volume of the tetrahedra": column(output(sizes).GetCellData(), "Size").sum(),
            "mass error": field(grains, "Residual")}


if __name__ == "__main__":
    main(run)
