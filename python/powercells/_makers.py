"""Inputs from arrays. Under pvpython each is a source of the pipeline."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._blocks import (Block, Cell, Data, InputError, Values, arrays_of, cells_of, cloud_of,
                      image_of, numbers_of, table_of)
from ._host import is_paraview
from ._paraview import source


def _made(block: Block) -> Any:
    if not is_paraview():
        return Data([block])
    from ._to_vtk import data_set_of
    return source(data_set_of(block))


def points(positions: Values, **arrays: Values) -> Any:
    """Points from rows of (x, y) or (x, y, z), with any arrays of numbers or text.

    >>> seeds = powercells.points([[0, 0], [1, 1]], name=["Ayr", "Ely"])
    >>> powercells.power_diagram(seeds).cells["name"].tolist()
    ['Ayr', 'Ely']
    """
    return _made(cloud_of(positions, arrays, "positions"))


def table(**columns: Values) -> Any:
    """A table, whose coordinates are found by the names of its columns.

    >>> seeds = powercells.table(x=[0, 1], y=[0, 2])
    >>> powercells.power_diagram(seeds).cells["Generator"].tolist()
    [[0.0, 0.0, 0.0], [1.0, 2.0, 0.0]]
    """
    return _made(table_of(columns))


def image(values: Values, origin: Values = 0, spacing: Values = 1) -> Any:
    """Pixels from values[y, x], or voxels from values[z, y, x], as the array "Value".

    The origin is the lowest corner. It and the spacing are one number, or one for each of x, y, z.
    A value that is masked or NaN has no mass.

    >>> density = powercells.image([[1, 3]], spacing=2)
    >>> round(powercells.power_diagram(density, number_of_seeds=5).fields["TotalMass"], 9)
    16.0
    """
    return _made(image_of(values, origin, spacing))


def box(lower: Values, upper: Values) -> Any:
    """The box between two corners, in 2D or 3D, with the density 1.

    >>> cube = powercells.box([0, 0, 0], [2, 2, 2])
    >>> round(powercells.power_diagram(cube, periodic=True).fields["TotalMass"], 9)
    8.0
    """
    low, high = (numbers_of(corner, "A corner").astype(float) for corner in (lower, upper))
    if low.shape not in ((2,), (3,)) or low.shape != high.shape or not np.all(low < high):
        raise InputError(f"The box is from {low.tolist()} to {high.tolist()}. Give two corners of "
                         "2 or 3 coordinates, with lower below upper along each axis.")
    size = 2**len(low)
    block = cloud_of([[(high if corner >> axis & 1 else low)[axis] for axis in range(len(low))]
                      for corner in range(size)], {}, "The box")
    kind = Cell.PIXEL if size == 4 else Cell.VOXEL
    block.structure.update(cells_of(kind, [size], np.arange(size)))
    return _made(block)


def mesh(points: Values, simplices: Values, **arrays: Values) -> Any:
    """Segments, triangles or tetrahedra, whose corners are rows of the points.

    An array has a row for each point or, failing that, for each simplex. To make one the density,
    name it in `density_array`.

    >>> triangle = powercells.mesh([[0, 0], [2, 0], [0, 3]], [[0, 1, 2]], rho=[5])
    >>> round(powercells.power_diagram(triangle, density_array="rho").fields["TotalMass"], 9)
    15.0
    """
    block = cloud_of(points, {}, "points")
    rows, dimension = block.structure["points"].shape
    corners = numbers_of(simplices, "simplices")
    if corners.ndim != 2 or not 2 <= corners.shape[1] <= dimension + 1:
        raise InputError(f"simplices has the shape {corners.shape}. For points in {dimension}D, "
                         f"give rows of 2 to {dimension + 1} corners.")
    if not np.all((corners >= 0) & (corners < rows) & (corners % 1 == 0)):
        raise InputError(f"simplices must hold rows of the points, from 0 to {rows - 1}.")
    kind = (Cell.LINE, Cell.TRIANGLE, Cell.TETRAHEDRON)[corners.shape[1] - 2]
    block.structure.update(cells_of(kind, np.full(len(corners), corners.shape[1]),
                                    corners.astype(np.longlong).ravel()))
    for name, values in arrays.items():
        if np.shape(values)[:1] == (rows,):
            block.point_arrays += arrays_of({name: values}, rows)
        else:
            block.cell_arrays += arrays_of({name: values}, len(corners))
    return _made(block)
