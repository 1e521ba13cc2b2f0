"""Figures of several panels, and the command line of an example."""

import pathlib
import sys
from typing import Any, Callable

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from common import Proxy, add_arrays, output, source

INK = [0.1, 0.15, 0.3]
VIRIDIS = "Viridis" if simple.GetParaViewVersion().major >= 6 else "Viridis (matplotlib)"


def raised_by(height: float) -> dict[str, Any]:
    """The display property that draws data above the rest, which ParaView 5.13 renamed."""
    version = simple.GetParaViewVersion()
    name = "Position" if (version.major, version.minor) < (5, 13) else "Translation"
    return {name: [0, 0, height]}


def clear_background(view: Proxy) -> None:
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    view.OrientationAxesVisibility = 0


class Figure:
    """Views side by side, in rows."""

    def __init__(self) -> None:
        self.views: list[Proxy] = []
        # What is saved beside the picture, by the name of its file.
        self.files: dict[str, Proxy] = {}

    def panel(self, caption: str) -> Proxy:
        view = simple.CreateRenderView()
        simple.Render(view)
        clear_background(view)
        simple.Show(simple.Text(Text=caption), view, Color=INK, FontSize=15,
                    WindowLocation="Lower Center")
        self.views.append(view)
        return view

    def chart(self, **properties: Any) -> Proxy:
        self.views.append(simple.CreateXYPlotView(**properties))
        return self.views[-1]

    def save(self, path: pathlib.Path) -> None:
        layout = simple.CreateLayout()
        columns = len(self.views) if len(self.views) <= 4 else (len(self.views) + 1) // 2
        rows = [self.views[k:k + columns] for k in range(0, len(self.views), columns)]
        first = layout.SplitVertical(0, 0.5) if len(rows) > 1 else 0
        for place, row in enumerate(rows, first):
            for k, view in enumerate(row[:-1]):
                place = layout.SplitHorizontal(place, 1 / (len(row) - k))
                layout.AssignView(place, view)
                place += 1
            layout.AssignView(place, row[-1])
        side = {1: 640, 2: 500}.get(columns, 330)
        layout.SetSize(side * columns, side * len(rows))
        simple.SaveScreenshot(str(path), layout, SeparatorWidth=0)
        for name, data in self.files.items():
            # Debian 12's ParaView often cannot open its own default again.
            mode = {"DataMode": "Binary"} if name.endswith((".vti", ".vtu")) else {}
            digits = {"Precision": 17} if name.endswith(".csv") else {}
            simple.SaveData(str(path.with_name(name)), data, **mode, **digits)


def frame(view: Proxy, shown: Proxy) -> None:
    """Looks at flat data from above and at solid data from a corner, with room for the caption."""
    low, high = np.reshape(output(shown).GetBounds(), (3, 2)).T
    size, is_flat = max(high - low), low[2] == high[2]
    centre = (low + high) / 2 - size * np.array([0, 0.04, 0] if is_flat else [0, 0, 0.1])
    view.CameraParallelProjection = 1
    view.CameraFocalPoint = centre
    view.CameraPosition = centre + size * np.array([0.0, 0, 3] if is_flat else [2.0, -3, 1.7])
    view.CameraViewUp = [0, 1, 0] if is_flat else [0, 0, 1]
    view.CameraParallelScale = size * (0.58 if is_flat else 0.9)


def show(view: Proxy, data: Proxy, array: str, preset: str = VIRIDIS,
         limits: tuple[float, float] | None = None, **properties: Any) -> None:
    """Coloured by a cell array."""
    look = {"Representation": "Surface With Edges", "EdgeColor": INK, "Ambient": 0.15, **properties}
    display = simple.Show(data, view, **look)
    simple.ColorBy(display, ("CELLS", array), separate=True)
    colours = simple.GetColorTransferFunction(array, display, separate=True)
    colours.ApplyPreset(preset, True)
    colours.RescaleTransferFunction(
        *(limits or output(data).GetCellData().GetArray(array).GetRange()))
    frame(view, data)


def show_generators(view: Proxy, cells: Proxy, size: float = 4) -> None:
    simple.Show(simple.OutputPort(cells, 1), view, PointSize=size, ColorArrayName=["POINTS", ""],
                AmbientColor=INK, DiffuseColor=INK, **raised_by(1e-3))


def show_outlines(view: Proxy, cells: Proxy, width: float = 2) -> None:
    """The borders of cells, without the edges between the pieces of one."""
    # A filter has only one display in a view, and that may show the cells' colours.
    same = simple.PassArrays(registrationName="Outlines", Input=cells, CellDataArrays=["SeedId"])
    simple.Show(same, view, Representation="Cell Outlines", LineWidth=width, EdgeColor=INK)


def show_sides(view: Proxy, cells: Proxy) -> None:
    """Hexagons are pale, polygons of fewer sides blue, and those of more red."""
    grid = output(cells).NewInstance()
    grid.ShallowCopy(output(cells))
    sides = np.diff(vtk_to_numpy(grid.GetCells().GetOffsetsArray()))
    add_arrays(grid.GetCellData(), len(sides), {"Sides": sides})
    show(view, source(grid), "Sides", "Cool to Warm", (4, 8))


def main(run: Callable[[Figure, bool], dict[str, Any]]) -> None:
    """Prints an example's figures, and saves its picture in the folder given or the present one."""
    figure = Figure()
    for name, value in run(figure, False).items():
        print(f"{name}: {value}")
    folder = pathlib.Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder.resolve() / pathlib.Path(sys.argv[0]).with_suffix(".png").name
    figure.save(path)
    print(f"Wrote {path}")
