"""Stippling: dots that each stand for the same amount of ink."""

from typing import Any

from paraview import simple

from common import column, output, sample
from drawing import Figure, frame, main, show_generators


def run(figure: Figure, small: bool) -> dict[str, Any]:
    # Squaring the darkness deepens the contrast.
    ink = simple.Calculator(Input=sample("camera.png"), ResultArrayName="Ink",
                            Function="(1 - PNGImage / 256)^2")
    cells = simple.PrescribedMassDiagram(Input=ink, NumberOfSeeds=500 if small else 20000,
                                         CentroidalSteps=3 if small else 20, MassTolerance=1e-3)
    masses = column(output(cells).GetCellData(), "Mass")
    view = figure.panel(f"{len(masses)} dots")
    show_generators(view, cells, 2)
    frame(view, cells)
    return {"dots": len(masses), "heaviest / lightest": masses.max() / masses.min()}


if __name__ == "__main__":
    main(run)
