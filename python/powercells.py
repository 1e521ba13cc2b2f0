"""PowerCells for scripts. Importing it loads the plugin, whose filters are then in paraview.simple.

Its functions turn NumPy arrays into inputs, and results into NumPy arrays and SVG files. They work
in the process that holds the data, so not through a server.
"""

import os
import pathlib
import shutil
import tempfile
from typing import Any

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData, vtkTable

# ParaView makes its proxy classes at run time.
Proxy = Any
Array = Any


def load_plugin() -> None:
    """From POWERCELLS_PLUGIN, or else from this installation or from the checkout's build."""
    if hasattr(simple, "PowerDiagram"):
        return
    above = pathlib.Path(__file__).resolve().parents[1]
    name = "PowerCells.dll" if os.name == "nt" else "PowerCells.so"
    path = above / name if (above / name).exists() else above / "build/lib/PowerCells" / name
    path = pathlib.Path(os.environ.get("POWERCELLS_PLUGIN", path)).resolve()
    if not path.exists():
        raise ImportError(f"There is no plugin at {path}. Build it with ./run build, or set "
                          "POWERCELLS_PLUGIN to its path.")
    simple.LoadPlugin(str(path), ns=vars(simple))


def source(data: Any) -> Proxy:
    """An input that gives a VTK data object."""
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return producer


def _plain(given: Array) -> Array:
    """Text, or numbers of a type that VTK has. What is masked is empty text, or NaN."""
    masks: Any = np.ma  # It has no annotations.
    values = masks.asarray(given)
    if values.dtype.kind not in "biuf":
        return np.where(masks.getmaskarray(values), "", values.data.astype(str))
    if masks.is_masked(values) or (values.dtype.kind == "f" and values.itemsize not in (4, 8)):
        return values.astype(float).filled(np.nan)
    return values.data.astype(np.uint8 if values.dtype == bool else values.dtype.newbyteorder("="),
                              copy=False)


def add_arrays(attributes: Any, rows: int, arrays: dict[str, Array]) -> None:
    """Adds numbers or text to the point data, cell data or rows of a VTK data object."""
    for name, given in arrays.items():
        values = _plain(given)
        if values.shape[:1] != (rows,):
            raise ValueError(f'"{name}" has the shape {values.shape}, but needs {rows} rows.')
        if values.dtype.kind == "U":
            array = vtkStringArray()
            for text in values:
                array.InsertNextValue(str(text))
        else:
            array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        attributes.AddArray(array)


def points(positions: Array, **arrays: Array) -> Proxy:
    """Points from rows of (x, y) or (x, y, z), with any arrays."""
    places = _plain(positions).astype(float)
    if places.ndim != 2 or places.shape[1] not in (2, 3):
        raise ValueError(f"The positions have the shape {places.shape}. Give rows of 2 or 3.")
    data = vtkPolyData()
    data.SetPoints(vtkPoints())
    in_space = np.pad(places, [(0, 0), (0, 3 - places.shape[1])])
    data.GetPoints().SetData(numpy_to_vtk(in_space, deep=True))
    add_arrays(data.GetPointData(), len(places), arrays)
    return source(data)


def table(**columns: Array) -> Proxy:
    data = vtkTable()
    add_arrays(data.GetRowData(), max(map(len, columns.values()), default=0), columns)
    return source(data)


def image(values: Array, origin: Array = 0, spacing: Array = 1) -> Proxy:
    """Pixels from values[y, x], or voxels from values[z, y, x], as the array "Value".

    The origin is the lowest corner. It and the spacing are one number, or one for each of x, y, z.
    """
    shape = np.shape(values)[::-1]
    if len(shape) not in (2, 3):
        raise ValueError(f"The values have {len(shape)} axes. Give 2 or 3.")

    def in_space(numbers: Array, fill: int) -> list[Any]:
        return [*np.broadcast_to(numbers, len(shape)).tolist(), fill][:3]

    data = vtkImageData()
    data.SetDimensions(in_space(np.add(shape, 1), 1))
    data.SetOrigin(in_space(origin, 0))
    data.SetSpacing(in_space(spacing, 1))
    add_arrays(data.GetCellData(), data.GetNumberOfCells(), {"Value": np.ravel(values)})
    data.GetCellData().SetActiveScalars("Value")
    return source(data)


def output(result: Proxy, port: int = 0) -> Any:
    """Runs a filter if it must, and gives the VTK data object of one of its outputs."""
    if servermanager.ActiveConnection.IsRemote():
        raise RuntimeError("The result is on a server. Use servermanager.Fetch, or SaveData.")
    result.UpdatePipeline()
    return result.GetClientSideObject().GetOutputDataObject(port)


def _copies_of(attributes: Any) -> dict[str, Array]:
    arrays = map(attributes.GetAbstractArray, range(attributes.GetNumberOfArrays()))
    return {array.GetName(): vtk_to_numpy(array).copy() if array.IsNumeric() else
            np.array([array.GetValue(k) for k in range(array.GetNumberOfValues())])
            for array in arrays}


def _solved(result: Proxy, port: int) -> Any:
    if output(result).GetFieldData().GetNumberOfArrays() == 0:
        raise RuntimeError("The filter gave no result. Its error above names the cause.")
    return output(result, port)


def cells(result: Proxy) -> dict[str, Array]:
    """The arrays of a diagram, with one row for each whole cell, however many pieces it has."""
    return _copies_of(_solved(result, 1).GetPointData())


def fields(result: Proxy) -> dict[str, Any]:
    """The values that describe a whole diagram, such as TotalEnergy."""
    return {name: values.item() if values.size == 1 else values
            for name, values in _copies_of(_solved(result, 0).GetFieldData()).items()}


def history(result: Proxy) -> dict[str, Array]:
    """The columns of a solver's History."""
    return _copies_of(_solved(result, 2).GetRowData())


def _svg_polygons(grid: Any, fill: str) -> list[str]:
    arrays = _copies_of(grid.GetCellData())
    if fill not in arrays or arrays[fill].dtype != np.uint8 or arrays[fill][0].size < 3:
        raise ValueError(f'The cells have no colours "{fill}". Name a picture\'s array in '
                         'MeanArrays, and give that name with "_Mean".')
    places = vtk_to_numpy(grid.GetPoints().GetData())
    ends = vtk_to_numpy(grid.GetCells().GetOffsetsArray())[1:-1]
    shapes = []
    for ids, colour in zip(np.split(vtk_to_numpy(grid.GetCells().GetConnectivityArray()), ends),
                           arrays[fill]):
        corners = " ".join(f"{x:.9g},{-y:.9g}" for x, y, _ in places[ids])
        # Without a stroke, the background shows between neighbours.
        paint = "#" + bytes(colour[:3]).hex()
        shapes.append(f'<polygon points="{corners}" fill="{paint}" stroke="{paint}"/>')
    return shapes


def _replace_file(path: str | os.PathLike[str], text: str) -> None:
    """Leaves a file that is there as it was, unless the new one is whole."""
    target = pathlib.Path(path).resolve()
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".powercells-") as folder:
        draft = pathlib.Path(folder) / target.name
        draft.write_text(text)
        if target.exists():
            # A rename alone would replace a file that is protected.
            target.open("a").close()
            shutil.copymode(target, draft)
        draft.replace(target)


def save_svg(path: str | os.PathLike[str], result: Proxy, fill: str = "", dots: float = 0) -> None:
    """Draws a diagram that is flat in x and y.

    `fill` names an array of colours for its cells, and `dots` is the radius of a black dot at each
    generator, in the data's units.
    """
    grid = _solved(result, 0)
    left, right, bottom, top, back, front = grid.GetBounds()
    if front > back or not (fill or dots > 0):
        raise ValueError("An SVG needs cells that are flat in x and y, and a fill or dots.")
    shapes = _svg_polygons(grid, fill) if fill else []
    if dots > 0:
        shapes += [f'<circle cx="{x:.9g}" cy="{-y:.9g}" r="{dots:g}"/>'
                   for x, y, _ in cells(result)["Generator"]]
    head = (f'<svg xmlns="http://www.w3.org/2000/svg" stroke-width="{(right - left) / 1500:g}" '
            f'viewBox="{left:.9g} {-top:.9g} {right - left:.9g} {top - bottom:.9g}">')
    _replace_file(path, "\n".join([head, *shapes, "</svg>\n"]))


load_plugin()
