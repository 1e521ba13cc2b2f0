"""The cells of balls: each holds the places that are nearest to its ball's surface."""

from typing import Any

from paraview import simple

from common import column, output
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    lattice = simple.LatticeSeeds(Repeats=[2, 2, 2], PositionNoise=0.05)
    balls = simple.Calculator(Input=lattice, ResultArrayName="Radius",
                              Function="0.11 + 0.08 * sin(40 * coordsX + 70 * coordsY)")
    cells = simple.PowerDiagram(Input=balls, WeightArray="Radius", WeightsAreRadii=1,
                                DistanceExponent=1, DomainMode="Bounds")
    spheres = simple.Glyph(Input=simple.OutputPort(cells, 1), GlyphType="Sphere", ScaleFactor=2,
                           ScaleArray=["POINTS", "Radius"], GlyphMode="All Points")
    spheres.GlyphType.ThetaResolution = spheres.GlyphType.PhiResolution = 32
    for caption, shown in (("Balls", simple.PointDatatoCellData(Input=spheres)),
                           ("Their cells", simple.Shrink(Input=cells, ShrinkFactor=0.75))):
        show(figure.panel(caption), shown, "Radius", Representation="Surface")
    whole = output(cells, 1).GetPointData()
    return {"volume": column(whole, "Volume").sum(), "cells": len(column(whole, "Volume"))}


if __name__ == "__main__":
    main(run)
