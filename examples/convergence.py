"""The rate at which Algorithm 1 converges, fitted and as its derivative predicts it."""

from typing import Any

import numpy as np
from paraview import simple

from common import column, field, output, table
from drawing import Figure, main


def run(figure: Figure, small: bool) -> dict[str, Any]:
    chart = figure.chart(BottomAxisTitle="Iteration", LeftAxisTitle="log10 of the energy's error")
    figures = {}
    for count, colour in ((6, "0.2 0.4 0.8"), (10, "0.1 0.6 0.3"), (25, "0.8 0.2 0.1")):
        cells = simple.CentroidalPowerDiagram(
            Input=simple.Plane(), Lambda=0.005, NumberOfSeeds=count, Method="Lloyd", RandomSeed=1,
            Start="Random", Tolerance=1e-12, MaximumIterations=20000, NumberOfModes=1)
        energies = column(output(cells, 2).GetRowData(), "Energy")
        errors = energies - energies[-1]
        logs = np.log10(errors[:int(np.argmax(errors < 1e-15))])
        # The energy's error goes as the square of the residual, which rounding hides later.
        tail = np.log(column(output(cells, 2).GetRowData(), "Residual")[-30:])
        fitted = np.exp(2 * np.polyfit(np.arange(len(tail)), tail, 1)[0])
        predicted = field(cells, "LloydRate")**2
        final = output(cells).GetNumberOfCells()
        figures[f"N = {count}"] = {"cells": final, "fitted": fitted, "predicted": predicted}
        name = f"N = {count}: r = {fitted:.4f}"
        simple.Show(table(**{name: logs}), chart, SeriesVisibility=[name],
                    SeriesColor=[name, *colour.split()])
    return figures


if __name__ == "__main__":
    main(run)
