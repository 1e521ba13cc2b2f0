"""For scripts under pvpython. These work in the process that has the data, so not by a server."""

from __future__ import annotations

import importlib
import inspect
import os
import pathlib
import sys
from collections.abc import Mapping
from typing import Any

from ._blocks import Values, arrays_of
from ._host import is_paraview
from ._library import HOME, PACKAGE

# ParaView makes its proxy classes at run time.
Proxy = Any


def load_plugin() -> None:
    """Puts the filters into paraview.simple.

    The plugin is that at POWERCELLS_PLUGIN, or else the compiled one of this installation or
    checkout, or else the portable one.
    """
    from paraview import simple

    importlib.import_module("._upstream", __package__)
    if hasattr(simple, "PowerDiagram"):
        return
    places = [PACKAGE.parents[1] / "PowerCells.so", HOME / "lib/PowerCells/PowerCells.so",
              *(above / "bin/PowerCells/PowerCells.dll" for above in (HOME, *PACKAGE.parents[3:4]))]
    found = next(filter(pathlib.Path.exists, places), PACKAGE / "portable/PowerCells.py")
    path = pathlib.Path(os.environ.get("POWERCELLS_PLUGIN", found)).resolve()
    if not path.exists():
        raise ImportError(f"There is no plugin at {path}. Correct or unset POWERCELLS_PLUGIN.")
    if path.suffix == ".py":
        # ParaView 5.11.0 imports this, which Python 3.11 lacks.
        vars(inspect).setdefault("getargspec", inspect.getfullargspec)
    simple.LoadPlugin(str(path), ns=vars(simple))


def load_plugin_if_wanted() -> None:
    """Not if it is the portable plugin that imports the package."""
    if is_paraview() and not getattr(sys.modules.get("paraview"), "is_loading_powercells", False):
        load_plugin()


def source(data: Any) -> Proxy:
    """A source of the pipeline that gives a VTK data object."""
    from paraview import simple

    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return producer


def add_arrays(attributes: Any, rows: int, arrays: Mapping[str, Values]) -> None:
    """Adds numbers or text to the point data, cell data or rows of a VTK data object."""
    from . import _to_vtk

    _to_vtk.add_arrays(attributes, arrays_of(arrays, rows))


def output(result: Proxy, port: int = 0) -> Any:
    """Runs a filter if it must, and gives the VTK data object of one of its outputs."""
    from paraview import servermanager

    if servermanager.ActiveConnection.IsRemote():
        raise RuntimeError("The result is on a server. Use servermanager.Fetch, or SaveData.")
    result.UpdatePipeline()
    return result.GetClientSideObject().GetOutputDataObject(port)
