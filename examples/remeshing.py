"""A torus divided into cells, and the new mesh of even triangles through their generators."""

from typing import Any

from paraview import simple

from common import column, output
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    torus = simple.Superquadric(ThetaResolution=96, PhiResolution=12, Thickness=0.5)
    upright = simple.Transform(Input=torus)
    upright.Transform.Rotate = [90, 0, 0]
    surface = simple.Triangulate(Input=upright)
    cells = simple.CentroidalPowerDiagram(Input=surface, DomainMode="Surface", CostFunction="None",
                                          NumberOfSeeds=300 if small else 800, Tolerance=1e-3)
    mesh = simple.PowerDiagram(Input=surface, DomainMode="Surface", OutputType="Triangulation",
                               Seeds=simple.OutputPort(cells, 1))
    figures = {}
    for name, triangles in (("Before", surface), ("After", mesh)):
        angles = simple.MeshQuality(Input=triangles, TriangleQualityMeasure="Minimum Angle")
        least = figures[name] = column(output(angles).GetCellData(), "Quality").mean()
        show(figure.panel(f"{name}: mean least angle {least:.0f}"), angles, "Quality",
             limits=(-60, 60))
        if name == "Before":
            show(figure.panel("The cells"), cells, "SeedId", "Turbo", Representation="Surface")
    for view in figure.views:
        view.CameraParallelScale *= 0.65
    return {**figures, "triangles for each point":
            output(mesh).GetNumberOfCells() / output(mesh).GetNumberOfPoints()}


if __name__ == "__main__":
    main(run)
