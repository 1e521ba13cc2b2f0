"""Power diagrams: exact cells, optimal locations, and cells of prescribed mass.

>>> import powercells
>>> diagram = powercells.power_diagram([[0.2, 0.5], [0.4, 0.5]],
...                                    domain=powercells.box([0, 0], [1, 1]))
>>> diagram.cells["Volume"].round(12).tolist()
[0.3, 0.7]

Under pvpython, importing the package also loads the plugin, whose filters are then in
paraview.simple.
"""

from ._blocks import Data, InputError
from ._diagram import Diagram
from ._filters import (centroidal_power_diagram, fitted_power_diagram, power_diagram,
                       prescribed_mass_diagram)
from ._library import version
from ._makers import box, image, mesh, points, table
from ._paraview import add_arrays, load_plugin, load_plugin_if_wanted, output, source
from ._results import cells, fields, history, save, save_svg

__all__ = ["Data", "Diagram", "InputError", "add_arrays", "box", "cells",
           "centroidal_power_diagram", "fields", "fitted_power_diagram", "history", "image",
           "load_plugin", "mesh", "output", "points", "power_diagram", "prescribed_mass_diagram",
           "save", "save_svg", "source", "table"]
__version__ = version()

load_plugin_if_wanted()
