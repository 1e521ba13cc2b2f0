"""Fifteen new clinics for France, placed so that the most people live within 50 km of one."""

from typing import Any

from paraview import simple

from clinics import EXISTING
from common import field, sample, table
from drawing import Figure, frame, main
from scenes import show_france


def run(figure: Figure, small: bool) -> dict[str, Any]:
    shares = {}
    border = sample("france_border.vtp")
    for count in (0, 15):
        cells = simple.CentroidalPowerDiagram(
            Input=sample("france_population.vti"), Domain=border, FixedSeeds=table(**EXISTING),
            NumberOfSeeds=count, CostFunction="None", Reach=50, DistanceExponent=8)
        served = field(cells, "TotalMass")
        share = shares[f"share served with {count} new"] = served / (
            served + field(cells, "UnservedMass"))
        view = figure.panel(f"{5 + count} clinics serve {share:.0%}")
        show_france(cells, view, has_legend=False)
        frame(view, border)
    return shares


if __name__ == "__main__":
    main(run)
