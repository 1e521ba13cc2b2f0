"""What the examples share: the plugin, the samples, and moving data to and from NumPy."""

import os
import pathlib
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkTable

ROOT = pathlib.Path(__file__).resolve().parents[1]

# ParaView makes its proxy classes at run time.
Proxy = Any
Array = Any

SQUARE: dict[str, Any] = {"DomainMode": "Bounds", "Bounds": [0, 1, 0, 1, 0, 0]}
TORUS: dict[str, Any] = {"DomainMode": "Bounds", "Bounds": [0, 1] * 3, "Periodic": [1, 1, 1]}


def load_plugin() -> None:
    """From the checkout's build or from the installation, unless ParaView has it already."""
    if not hasattr(simple, "PowerDiagram"):
        name = "PowerCells.dll" if os.name == "nt" else "PowerCells.so"
        built, installed = (ROOT / prefix / "lib/PowerCells" / name
                            for prefix in ("build", "../.."))
        path = os.environ.get("POWERCELLS_PLUGIN", built if built.exists() else installed.resolve())
        simple.LoadPlugin(str(path), ns=vars(simple))


def sample(name: str) -> Proxy:
    path = str(ROOT / "data" / name)
    # The reader that ParaView would choose for a PNG has it upside down.
    return simple.PNGSeriesReader(FileNames=[path]) if name.endswith(".png") else (
        simple.OpenDataFile(path))


def output(proxy: Proxy, port: int = 0) -> Any:
    proxy.UpdatePipeline()
    return proxy.GetClientSideObject().GetOutputDataObject(port)


def field(proxy: Proxy, name: str) -> Any:
    return output(proxy).GetFieldData().GetAbstractArray(name).GetValue(0)


def column(attributes: Any, name: str) -> Array:
    return vtk_to_numpy(attributes.GetArray(name))


def add_columns(attributes: Any, **columns: Array) -> None:
    for name, values in columns.items():
        array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        attributes.AddArray(array)


def source(data: Any) -> Proxy:
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return producer


def table(**columns: Array) -> Proxy:
    data = vtkTable()
    add_columns(data.GetRowData(), **columns)
    return source(data)


def pixels(values: Array) -> Proxy:
    """An image whose array Value has values[y, x] in a square around each (x, y)."""
    data = vtkImageData()
    data.SetDimensions(values.shape[1] + 1, values.shape[0] + 1, 1)
    data.SetOrigin(-0.5, -0.5, 0)
    add_columns(data.GetCellData(), Value=values.ravel())
    return source(data)


load_plugin()
