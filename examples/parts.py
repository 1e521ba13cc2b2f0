"""A machine part, made from a formula."""

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

from common import Proxy, source


def ring_gear(fineness: float = 1) -> Proxy:
    """The closed surface of a ring with 20 slanting teeth, in 11,520 × fineness² triangles."""
    around, along = round(240 * fineness), round(6 * fineness)
    angle = 2 * np.pi * np.arange(around)[:, None] / around
    # The cross-section is a square: the underside, the teeth, the top and the bore.
    walk = np.arange(4 * along) / along
    outward = np.interp(walk, range(5), [0, 1, 1, 0, 0])
    upward = np.roll(outward, along)
    teeth = 5.5 + 0.35 * np.clip(2 * np.sin(20 * angle + np.pi * upward), -1, 1)
    radius = 4 + outward * (teeth - 4)
    corners = np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle),
                                           3.2 * upward), axis=-1)

    ids = np.arange(radius.size).reshape(radius.shape)
    a, b, c, d = (np.roll(ids, shift, (0, 1)) for shift in ((0, 0), (-1, 0), (-1, -1), (0, -1)))
    triangles = vtkCellArray()
    halves = np.stack([a, b, c, a, c, d], axis=-1)
    triangles.SetData(3, numpy_to_vtkIdTypeArray(halves.ravel(), deep=True))
    surface = vtkPolyData()
    surface.SetPoints(vtkPoints())
    surface.GetPoints().SetData(numpy_to_vtk(corners.reshape(-1, 3), deep=True))
    surface.SetPolys(triangles)
    return source(surface)
