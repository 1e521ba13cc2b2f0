"""What must hold of every output mesh, measured from its points and faces alone."""

import collections

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkIdList
from vtkmodules.vtkCommonDataModel import VTK_POLYGON, VTK_POLYHEDRON


def faces_of(grid, cell):
    """Point ids: the edges of a polygon, or the faces of a polyhedron."""
    ids = vtkIdList()
    grid.GetFaceStream(cell, ids)
    stream = [ids.GetId(k) for k in range(ids.GetNumberOfIds())]
    if grid.GetCellType(cell) == VTK_POLYGON:
        return edges_of(stream)
    assert grid.GetCellType(cell) == VTK_POLYHEDRON
    faces, at = [], 1
    for _ in range(stream[0]):
        faces.append(tuple(stream[at + 1:at + 1 + stream[at]]))
        at += 1 + stream[at]
    return faces


def edges_of(loop):
    return list(zip(loop, loop[1:] + loop[:1]))


def outward_area(corners):
    spokes = corners - corners[0]
    if len(corners) == 2:
        return np.array([spokes[1, 1], -spokes[1, 0], 0])
    return np.cross(spokes[1:-1], spokes[2:]).sum(axis=0) / 2


def check_closed(faces):
    assert all(len(set(face)) == len(face) for face in faces), "a face repeats a point"
    if len(faces[0]) > 2:
        edges = [edge for face in faces for edge in edges_of(face)]
        assert sorted(edges) == sorted({(b, a) for a, b in edges}), "a cell is not closed"


def volumes_inside(grid):
    """Of each polyhedron, by its faces, which must close it. It need not be convex."""
    places, volumes = vtk_to_numpy(grid.GetPoints().GetData()), []
    for cell in range(grid.GetNumberOfCells()):
        faces = faces_of(grid, cell)
        check_closed(faces)
        volumes.append(sum(outward_area(places[list(face)]) @ places[face[0]] for face in faces))
    return np.array(volumes) / 3


def check_mesh(result, volume, smallest_face=0, counts_neighbours=True):
    """Checks a result in the xy plane or in 3D. Returns the number of faces of each cell."""
    grid, dimension = result.grid, result.Dimension
    coordinates = vtk_to_numpy(grid.GetPoints().GetData())
    assert coordinates.dtype == np.float64
    assert len(np.unique(coordinates, axis=0)) == len(coordinates), "points are not shared"
    size = np.ptp(result.DomainBounds.reshape(3, 2), axis=1).max()
    cells = [faces_of(grid, cell) for cell in range(result.count)]
    assert len({k for faces in cells for face in faces for k in face}) == len(coordinates)

    volumes, owners = np.zeros(result.count), collections.defaultdict(list)
    for cell, faces in enumerate(cells):
        check_closed(faces)
        inside = coordinates[list({k for face in faces for k in face})].mean(axis=0)
        for face in faces:
            area = outward_area(coordinates[list(face)])
            assert np.linalg.norm(area) > smallest_face * size**(dimension -
                                                                 1), "a face has no area"
            cone = area @ (coordinates[face[0]] - inside) / dimension
            assert cone > -1e-15 * volume, "a face is wound inward"
            volumes[cell] += cone
            owners[frozenset(face)].append(cell)
    np.testing.assert_allclose(volumes, result.Volume, rtol=0, atol=1e-12 * volume)
    np.testing.assert_allclose([volumes.sum(), result.Volume.sum()], volume, rtol=1e-12)
    if counts_neighbours:
        check_neighbours(result, owners, coordinates, size)
    return np.array([len(faces) for faces in cells])


def check_neighbours(result, owners, coordinates, size):
    """Each face has a cell on both sides, or lies on a wall, or has a twin whole periods away."""
    period = np.ptp(result.DomainBounds.reshape(3, 2), axis=1) * result.Periodic
    walls = result.DomainWalls[abs(result.DomainWalls[:, :3]) @ result.Periodic == 0]
    neighbours, loose = np.zeros(result.count, int), []
    for face, cells in owners.items():
        corners = coordinates[list(face)]
        assert len(cells) <= 2
        if (abs(corners @ walls[:, :3].T - walls[:, 3]) < 1e-12 * size).all(axis=0).any():
            assert len(cells) == 1
            continue
        neighbours[cells] += 1
        if len(cells) == 1:
            loose.append(corners.mean(axis=0))
    np.testing.assert_array_equal(neighbours, result.NumberOfNeighbors)
    for centre in loose:
        gaps = loose - centre
        periods = np.round(gaps / np.where(period > 0, period, np.inf))
        is_twin = (abs(gaps - periods * period) < 1e-9 * size).all(axis=1) & periods.any(axis=1)
        assert is_twin.any(), "a face has no neighbour"
