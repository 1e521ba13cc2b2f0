"""Quantizes pairs of neighbouring pixels, with the entropy cost and without."""

from typing import Any

import numpy as np
from paraview import simple

from common import column, image, output, sample, table
from drawing import Figure, main, show


def run(figure: Figure, small: bool) -> dict[str, Any]:
    photograph = column(output(sample("camera.png")).GetPointData(), "PNGImage")
    pairs = photograph.reshape(-1, 2).astype(float)
    counts, *_ = np.histogram2d(pairs[:, 1], pairs[:, 0], 256, [[-0.5, 255.5]] * 2)
    samples = simple.TableToPoints(Input=table(x=pairs[:, 0], y=pairs[:, 1]), XColumn="x",
                                   YColumn="y", ZColumn="x", a2DPoints=1)
    figures = {}
    for cost, seeds, factor in (("None", 7, 0), ("Entropy", 100, 350)):
        cells = simple.CentroidalPowerDiagram(Input=image(counts, -0.5), CostFunction=cost,
                                              Lambda=factor, NumberOfSeeds=seeds, Start="Random",
                                              NumberOfStarts=1 if small else 20)
        coded = simple.PowerCellLabels(Input=samples, Seeds=cells, Association="Points",
                                       CopyCellArrays=1)
        decoded = column(output(coded).GetPointData(), "Generator")[:, :2]
        shares = np.unique(column(output(coded).GetPointData(), "SeedId"),
                           return_counts=True)[1] / len(pairs)
        bits = -(shares @ np.log2(shares)) / 2
        decibels = 10 * np.log10(255**2 / np.mean((decoded - pairs)**2))
        figures[cost] = {"cells": len(shares), "bits a pixel": bits, "PSNR": decibels}
        show(figure.panel(f"{cost}: {len(shares)} cells"), cells, "Mass")
        show(figure.panel(f"{bits:.2f} bits a pixel, {decibels:.1f} dB"),
             image(decoded.reshape(512, 512)), "Value", "Grayscale", (0, 255),
             Representation="Surface")
    return figures


if __name__ == "__main__":
    main(run)
