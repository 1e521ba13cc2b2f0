"""A mosaic in a photograph's own colours, with small tiles where it has detail."""

from typing import Any

from paraview import simple

from common import column, output, sample
from drawing import Figure, frame, main


def run(figure: Figure, small: bool) -> dict[str, Any]:
    photograph = sample("cat.png")
    edges = simple.Gradient(Input=photograph, ScalarArray=["POINTS", "PNGImage"])
    detail = simple.PythonCalculator(Input=edges, ArrayName="Detail",
                                     Expression="4 + (Gradient**2).sum(axis=(1, 2))")
    tiles = simple.CentroidalPowerDiagram(
        Input=detail, DensityArray=["POINTS", "Detail"], NumberOfSeeds=200 if small else 4000,
        CostFunction="None", Tolerance=1e-2, MeanArrays=["PNGImage"])
    view = figure.panel(f"{output(tiles).GetNumberOfCells()} tiles")
    simple.Show(tiles, view, Representation="Surface", ColorArrayName=["CELLS", "PNGImage_Mean"],
                MapScalars=0, Ambient=1, Diffuse=0)
    frame(view, tiles)
    areas, colours = (column(output(tiles).GetCellData(), name)
                      for name in ("Volume", "PNGImage_Mean"))
    return {"mean colour of the tiles": areas @ colours / areas.sum(),
            "of the photograph": column(output(photograph).GetPointData(), "PNGImage").mean(axis=0)}


if __name__ == "__main__":
    main(run)
