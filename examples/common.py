"""What the examples share, beside the module powercells: the samples, and two domains."""

import pathlib
import sys
from typing import Any

from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

ROOT = pathlib.Path(__file__).resolve().parents[1]
# In a checkout, and in an installation.
sys.path += [str(ROOT / "python"), str(ROOT.parent.parent / "lib/PowerCells/python")]

from powercells import add_arrays, fields, image, output, points, source, table  # noqa: E402

__all__ = ["Array", "Proxy", "add_arrays", "image", "output", "points", "source", "table"]

# ParaView makes its proxy classes at run time.
Proxy = Any
Array = Any

SQUARE: dict[str, Any] = {"DomainMode": "Bounds", "Bounds": [0, 1, 0, 1, 0, 0]}
TORUS: dict[str, Any] = {"DomainMode": "Bounds", "Bounds": [0, 1] * 3, "Periodic": [1, 1, 1]}


def sample(name: str) -> Proxy:
    path = str(ROOT / "data" / name)
    # The reader that ParaView would choose for a PNG has it upside down.
    return simple.PNGSeriesReader(FileNames=[path]) if name.endswith(".png") else (
        simple.OpenDataFile(path))


def field(proxy: Proxy, name: str) -> Any:
    return fields(proxy)[name]


def column(attributes: Any, name: str) -> Array:
    return vtk_to_numpy(attributes.GetArray(name))
