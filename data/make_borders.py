"""Make france_border.vtp and greece_border.vtp from Natural Earth. Run with pvpython."""

import json
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from projection import FRANCE, Floats, project
from sample_io import evaluate_with_npm, write_sample

# The file's name, the country's, and the centre of the projection.
COUNTRIES = (("france", "France", FRANCE), ("greece", "Greece", (24.0, 38.5)))
# Parts that are farther from the centre are overseas.
REACH_KM = 1500


def rings_of(topology: Any, name: str) -> list[Floats]:
    """Return a country's closed lines in degrees. TopoJSON has shared arcs of steps on a grid."""
    grid = topology["transform"]

    def arc(index: int) -> Floats:
        steps = np.cumsum(topology["arcs"][max(index, ~index)], axis=0)
        return np.array(steps * grid["scale"] + grid["translate"])[::1 if index >= 0 else -1]

    country, = (shape for shape in topology["objects"]["countries"]["geometries"]
                if shape["properties"]["name"] == name)
    return [np.concatenate([arc(ring[0])[:1], *(arc(index)[1:] for index in ring)])
            for polygon in country["arcs"] for ring in polygon]


def find_crossing(rings: list[Floats]) -> int | None:
    """Return the shortest of the edges that cross another, counted through all rings."""
    starts = np.concatenate([ring[:-1] for ring in rings])
    ends = np.concatenate([ring[1:] for ring in rings])
    steps = (ends - starts)[:, None]
    straddles = (np.cross(steps, starts - starts[:, None])
                 * np.cross(steps, ends - starts[:, None])) < 0
    crossing = np.flatnonzero((straddles & straddles.T).any(axis=1))
    lengths = np.linalg.norm(steps[crossing, 0], axis=1)
    return int(crossing[lengths.argmin()]) if len(crossing) else None


def untwist(rings: list[Floats]) -> None:
    """Drop corners until no edges cross, as the source's grid has made a few do."""
    while (edge := find_crossing(rings)) is not None:
        firsts = np.cumsum([0] + [len(ring) - 1 for ring in rings])
        k = int(np.searchsorted(firsts, edge, side="right")) - 1
        corners = np.delete(rings[k][:-1], edge - firsts[k], axis=0)
        rings[k] = np.concatenate([corners, corners[:1]])


def as_lines(rings: list[Floats]) -> vtkPolyData:
    corners = np.pad(np.concatenate(rings), [(0, 0), (0, 1)])
    border = vtkPolyData()
    border.SetPoints(vtkPoints())
    border.GetPoints().SetData(numpy_to_vtk(corners, deep=True))
    border.SetLines(vtkCellArray())
    for ring, end in zip(rings, np.cumsum([len(ring) for ring in rings])):
        border.GetLines().InsertNextCell(len(ring), range(end - len(ring), end))
    return border


def main() -> None:
    topology = json.loads(evaluate_with_npm(
        "world-atlas@2.0.2", 'JSON.stringify(require("world-atlas/countries-10m.json"))'))
    for file, name, centre in COUNTRIES:
        rings = [project(ring[:, 0], ring[:, 1], centre) for ring in rings_of(topology, name)]
        near = [ring for ring in rings if abs(ring).max() < REACH_KM]
        untwist(near)
        write_sample(as_lines(near), f"{file}_border.vtp")
        area = sum(np.cross(ring[1:], ring[:-1]).sum() / 2 for ring in near)
        print(f"{name}: {len(near)} lines, {sum(map(len, near))} corners, {area:,.3f} km²")


if __name__ == "__main__":
    main()
