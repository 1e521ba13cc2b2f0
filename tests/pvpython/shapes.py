"""Makes meshes from arrays, cuts them by brute force, and checks cells that need not be convex."""

import collections
import itertools
import math

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import (VTK_LINE, VTK_POLY_LINE, VTK_TETRA, VTK_TRIANGLE,
                                           vtkUnstructuredGrid)

from harness import add_arrays, padded, source
from mesh_checks import edges_of, faces_of, outward_area


def mesh_data(corners, cells, kind=None, on_points=None, on_cells=None):
    """Simplices, unless another kind is given. Values become the active scalars."""
    data = vtkUnstructuredGrid()
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(padded(np.asarray(corners, float)), deep=True))
    for cell in cells:
        data.InsertNextCell(kind or {2: VTK_LINE, 3: VTK_TRIANGLE, 4: VTK_TETRA}[len(cell)],
                            len(cell), [int(k) for k in cell])
    for arrays, values in ((data.GetPointData(), on_points), (data.GetCellData(), on_cells)):
        if values is not None:
            add_arrays(arrays, {"rho": np.asarray(values, float)})
            arrays.SetActiveScalars("rho")
    return data


def mesh(*args, **kwargs):
    return source(mesh_data(*args, **kwargs))


def rings(*loops):
    """Closed lines, as the polygons of a map are read."""
    closed = [np.concatenate([loop, loop[:1]]) for loop in map(np.asarray, loops)]
    ids = np.split(np.arange(sum(map(len, closed))), np.cumsum([len(loop) for loop in closed]))
    return mesh(np.concatenate(closed), ids[:-1], VTK_POLY_LINE)


def circle(radius, sides):
    angles = 2 * np.pi * np.arange(sides) / sides
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def boundary_of(simplices):
    """In no particular winding."""
    sides = collections.Counter(side for simplex in simplices for side in
                                itertools.combinations(sorted(simplex), len(simplex) - 1))
    return [side for side, uses in sides.items() if uses == 1]


def blocks(mask):
    """The corners and simplices of those boxes of a grid on the unit box that the mask marks."""
    shape = np.add(mask.shape, 1)
    corners = np.indices(shape).reshape(mask.ndim, -1).T / mask.shape
    steps = np.eye(mask.ndim, dtype=int)
    return corners, [[np.ravel_multi_index(box + steps[list(order[:k])].sum(axis=0), shape)
                      for k in range(mask.ndim + 1)] for box in np.argwhere(mask)
                     for order in itertools.permutations(range(mask.ndim))]


def size_of(simplex):
    edges = simplex[1:] - simplex[0]
    return np.prod(np.linalg.svd(edges, compute_uv=False)) / math.factorial(len(edges))


def clipped(simplex, heights):
    """Simplices for the part where an affine function is negative, by splitting an edge."""
    low, high = heights.argmin(), heights.argmax()
    if heights[low] >= 0 or heights[high] <= 0:
        return [simplex] if heights[low] < 0 else []
    middle = simplex[low] + heights[low] / (heights[low] - heights[high]) * (
        simplex[high] - simplex[low])
    parts = []
    for end in (low, high):
        part, own = simplex.copy(), heights.copy()
        part[end], own[end] = middle, 0
        parts += clipped(part, own)
    return parts


def brute_force(corners, simplices, seeds, weights):
    """The volume, first moment and transport energy of each cell, for density 1."""
    sums = np.zeros((len(seeds), 2 + seeds.shape[1]))
    for i, simplex in itertools.product(range(len(seeds)), simplices):
        parts = [corners[simplex] - seeds[i]]
        steps = np.delete(seeds - seeds[i], i, axis=0)
        levels = (steps**2).sum(axis=1) + weights[i] - np.delete(weights, i)
        if (2 * parts[0] @ steps.T > levels).all(axis=0).any():
            continue
        for step, level in zip(steps, levels):
            parts = [rest for part in parts for rest in clipped(part, 2 * part @ step - level)]
        for part in parts:
            n, total = len(part), part.sum(axis=0)
            sums[i] += size_of(part) * np.array(
                [1, *(total / n + seeds[i]), ((part**2).sum() + total @ total) / (n * (n + 1))])
    return sums


def coordinates_of(grid):
    return vtk_to_numpy(grid.GetPoints().GetData())


def drawn_volumes(result):
    """Of the output's polygons or polyhedra."""
    at = coordinates_of(result.grid)
    return np.array([sum(outward_area(at[list(face)]) @ at[face[0]]
                         for face in faces_of(result.grid, piece))
                     for piece in range(result.count)]) / result.Dimension


def check_pieces(result, volume, area=None):
    """Every piece is closed, wound outward and has its Volume. A face between two is in both."""
    at = coordinates_of(result.grid)
    volumes, sides = np.zeros(result.count), collections.Counter()
    for piece in range(result.count):
        faces = faces_of(result.grid, piece)
        assert all(len(set(face)) == len(face) for face in faces), "a face repeats a point"
        if result.Dimension == 3:
            edges = [edge for face in faces for edge in edges_of(face)]
            assert sorted(edges) == sorted((b, a) for a, b in edges), "a piece is not closed"
        cones = [outward_area(at[list(face)]) @ (at[face[0]] - at[faces[0][0]]) for face in faces]
        assert result.Dimension == 3 or min(cones) > -1e-12 * volume, "a polygon is no fan"
        volumes[piece] = sum(cones) / result.Dimension
        sides.update({frozenset(face): np.linalg.norm(outward_area(at[list(face)])) * (
            -1 if frozenset(face) in sides else 1) for face in faces})
    assert volumes.min() > 0, "a piece is flat or inside out"
    np.testing.assert_allclose(volumes, result.Volume, rtol=0, atol=1e-11 * volume)
    np.testing.assert_allclose(volumes.sum(), volume, rtol=1e-11)
    if area is not None:
        np.testing.assert_allclose(sum(sides.values()), area, rtol=1e-10,
                                   err_msg="an inner face is unmatched")


def check_simplices(result, area):
    """They have positive volumes that sum to their cell's, and meet face to face."""
    d = result.Dimension
    ids = vtk_to_numpy(result.grid.GetCells().GetConnectivityArray()).reshape(-1, d + 1)
    at = coordinates_of(result.grid)[:, :d]
    volumes = np.linalg.det(at[ids[:, 1:]] - at[ids[:, :1]]) / math.factorial(d)
    assert volumes.min() > 0, volumes.min()
    np.testing.assert_allclose(np.bincount(result.SeedId, volumes)[result.SeedId], result.Volume,
                               rtol=0, atol=1e-11 * volumes.sum())
    sides = np.sort(np.concatenate([np.delete(ids, k, axis=1) for k in range(d + 1)]), axis=1)
    sides, uses = np.unique(sides, axis=0, return_counts=True)
    assert uses.max() <= 2
    edges = at[sides[uses == 1, 1:]] - at[sides[uses == 1, :1]]
    outer = np.linalg.norm(edges[:, 0] if d == 2 else np.cross(edges[:, 0], edges[:, 1]) / 2,
                           axis=1)
    np.testing.assert_allclose(outer.sum(), area, rtol=1e-10, err_msg="an inner face is unmatched")
