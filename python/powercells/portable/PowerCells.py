"""The portable plugin of PowerCells. Choose this file in ParaView's Tools > Manage Plugins."""

import pathlib
import sys

import paraview

_folder = pathlib.Path(__file__).resolve().parent
# This file is beside the package in the zip, and within it otherwise.
_above = _folder if (_folder / "powercells").is_dir() else _folder.parents[1]
if "powercells" not in sys.modules:
    sys.path.insert(0, str(_above))
paraview.is_loading_powercells = True
try:
    import powercells
    from powercells.portable import _proxies
finally:
    paraview.is_loading_powercells = False

paraview_plugin_name = "PowerCellsPortable"
paraview_plugin_version = powercells.__version__
globals().update(_proxies.definitions())
