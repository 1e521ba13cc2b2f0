"""VTK's data sets as blocks, which share their numbers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import vtk_to_numpy

from ._blocks import SCALARS, Array, Block, Cell, InputError, Kind, Values
from ._to_vtk import LISTS_FACES_APART

# The library does not know their faces, nor how to divide them as their neighbours are.
_NEED_VTK = (model.VTK_CONVEX_POINT_SET, model.VTK_QUADRATIC_PYRAMID,
             model.VTK_TRIQUADRATIC_PYRAMID)
_VERSION = core.vtkVersion.GetVTKMajorVersion(), core.vtkVersion.GetVTKMinorVersion()
_GRIDS = {"vtkImageData": Kind.IMAGE, "vtkRectilinearGrid": Kind.RECTILINEAR_GRID,
          "vtkStructuredGrid": Kind.STRUCTURED_GRID}


def _values_of(array: Any) -> Values:
    if not array.IsNumeric():
        items = map(array.GetValue, range(array.GetNumberOfValues()))
        texts = np.array([one if isinstance(one, (str, bytes)) else
                          f"{one.ToDouble():.17g}" if one.IsDouble() else one.ToString()
                          for one in items], object)
        width = array.GetNumberOfComponents()
        return texts.reshape(-1, width) if width > 1 else texts
    is_bits = array.GetDataType() == core.VTK_BIT
    if is_bits or not array.HasStandardMemoryLayout():
        given, array = array, core.vtkAbstractArray.CreateArray(
            core.VTK_UNSIGNED_CHAR if is_bits else array.GetDataType())
        array.DeepCopy(given)
    values = vtk_to_numpy(array)
    return values.view("q") if array.GetDataType() == core.VTK_ID_TYPE else values


def _arrays_of(attributes: Any) -> list[Array]:
    arrays = []
    scalars = attributes.GetScalars() if hasattr(attributes, "GetScalars") else None
    for one in map(attributes.GetAbstractArray, range(attributes.GetNumberOfArrays())):
        names = [one.GetComponentName(k) or "" for k in range(one.GetNumberOfComponents())]
        colours = one.GetLookupTable() if one.IsNumeric() else None
        arrays.append(Array(
            one.GetName() or "", _values_of(one), SCALARS * (one is scalars),
            0 if one.GetDataType() == core.VTK_BIT else one.GetDataType(),
            names if one.HasAComponentName() else (),
            colours and _values_of(colours.GetTable())[:colours.GetNumberOfTableValues()]))
    return arrays


def _lists_of(cells: Any) -> list[Values]:
    return [_values_of(cells.GetOffsetsArray()), _values_of(cells.GetConnectivityArray())]


def _faces_of(cell: Any) -> Iterator[list[int]]:
    for index in range(cell.GetNumberOfFaces()):
        face, ids = cell.GetFace(index), core.vtkIdList()
        if face.IsLinear():
            ids = face.GetPointIds()
        else:
            face.Triangulate(0, ids, core.vtkPoints())
        corners = list(map(ids.GetId, range(ids.GetNumberOfIds())))
        size = len(corners) if face.IsLinear() else 3
        yield from (corners[k:k + size] for k in range(0, len(corners), size))


def _copied_cells_of(data: Any) -> dict[str, Values]:
    """A solid that is not linear becomes a polyhedron."""
    lists: dict[str, list[int]] = {"cellTypes": [], "offsets": [0], "connectivity": [],
                                   "faceStarts": [], "faces": []}
    ids = core.vtkIdList()
    for index in range(data.GetNumberOfCells()):
        data.GetCellPoints(index, ids)
        kind = data.GetCellType(index)
        faces = list(_faces_of(data.GetCell(index))) if kind > Cell.HEXAGONAL_PRISM else []
        lists["cellTypes"].append(Cell.POLYHEDRON if faces else kind)
        lists["connectivity"] += map(ids.GetId, range(ids.GetNumberOfIds()))
        lists["offsets"].append(len(lists["connectivity"]))
        lists["faceStarts"].append(len(lists["faces"]))
        lists["faces"] += [len(faces), *(entry for face in faces for entry in (len(face), *face))]
    return {name: np.array(entries, np.uint8 if name == "cellTypes" else np.longlong)
            for name, entries in lists.items()}


def _cells_of_surface(data: Any) -> dict[str, Values]:
    types, sizes, ids = [], [], []
    # For each list, VTK's type of a cell by its number of points, from 0 to more than 4.
    for cells, kinds in ((data.GetVerts(), (0, 1, 2, 2, 2, 2)),
                         (data.GetLines(), (0, 4, 3, 4, 4, 4)),
                         (data.GetPolys(), (0, 7, 7, 5, 9, 7)),
                         (data.GetStrips(), (0, 6, 6, 6, 6, 6))):
        offsets, connectivity = _lists_of(cells)
        sizes.append(np.diff(offsets))
        types.append(np.array(kinds, np.uint8)[np.minimum(sizes[-1], 5)])
        ids.append(connectivity)
    return {"cellTypes": np.concatenate(types), "connectivity": np.concatenate(ids),
            "offsets": np.concatenate([[0], *sizes]).cumsum()}


def _cells_of_grid(grid: Any) -> dict[str, Values]:
    types = _values_of(grid.GetCellTypes() if _VERSION >= (9, 6) else grid.GetCellTypesArray())
    if np.isin(types, _NEED_VTK).any():
        return _copied_cells_of(grid)
    names, lists = ["cellTypes", "offsets", "connectivity"], [types, *_lists_of(grid.GetCells())]
    if LISTS_FACES_APART and grid.GetPolyhedronFaces() is not None:
        lists += _lists_of(grid.GetPolyhedronFaceLocations()) + _lists_of(grid.GetPolyhedronFaces())
    elif not LISTS_FACES_APART and grid.GetFaces() is not None:
        lists += map(_values_of, (grid.GetFaceLocations(), grid.GetFaces()))
    return dict(zip(names + ["faceStarts", "faces", "faceOffsets", "facePoints"], lists))


def _points_of(data: Any) -> Values:
    if data.IsA("vtkRectilinearGrid"):
        z, y, x = np.meshgrid(*map(_values_of, (data.GetZCoordinates(), data.GetYCoordinates(),
                                                data.GetXCoordinates())), indexing="ij")
        return np.column_stack([x.ravel(), y.ravel(), z.ravel()]).astype(float)
    if data.IsA("vtkPointSet") and data.GetPoints() is not None:
        return _values_of(data.GetPoints().GetData())
    return np.reshape(list(map(data.GetPoint, range(data.GetNumberOfPoints()))), (-1, 3))


def _block_of_data_set(data: Any) -> Block:
    kind = next((own for name, own in _GRIDS.items() if data.IsA(name)), Kind.MESH)
    block = Block(kind, {}, _arrays_of(data.GetPointData()), _arrays_of(data.GetCellData()))
    if kind != Kind.MESH:
        block.structure["extent"] = data.GetExtent()
    if kind == Kind.IMAGE:
        block.structure.update(origin=data.GetOrigin(), spacing=data.GetSpacing(),
                               direction=data.GetDirectionMatrix().GetData())
        return block
    block.structure["points"] = _points_of(data)
    if kind == Kind.MESH and data.GetNumberOfCells() > 0:
        block.structure.update(_cells_of_grid(data) if data.IsA("vtkUnstructuredGrid") else
                               _cells_of_surface(data) if data.IsA("vtkPolyData") else
                               _copied_cells_of(data))

    def shape_functions(index: int, parameters: Sequence[float]) -> Sequence[float]:
        cell = data.GetCell(index)
        weights = [0.0] * cell.GetNumberOfPoints()
        cell.EvaluateLocation(core.reference(0), parameters, [0.0] * 3, weights)
        return weights

    block.shape_functions = shape_functions
    return block


def block_of(data: Any, name: str) -> Block:
    if data.IsA("vtkDataSet"):
        block = _block_of_data_set(data)
    elif data.IsA("vtkTable"):
        block = Block(Kind.TABLE, {}, _arrays_of(data.GetRowData()))
    elif data.IsA("vtkMolecule"):
        block = Block(Kind.MESH, {"points": _values_of(data.GetAtomicPositionArray().GetData())},
                      _arrays_of(data.GetAtomData()))
        if data.HasLattice():
            rows = [model.vtkVector3d() for _ in range(4)]
            data.GetLattice(*rows[1:], rows[0])
            block.structure["lattice"] = np.array([[row[k] for k in range(3)] for row in rows])
    else:
        raise InputError(f"{name} is a {data.GetClassName()}, which is no data set. " + (
            "Apply Hyper Tree Grid To Unstructured Grid first." if data.IsA("vtkHyperTreeGrid")
            else "Give an image, a mesh or points."))
    block.fields = _arrays_of(data.GetFieldData())
    return block


def leaves_of(data: Any) -> list[Any]:
    """The blocks of composite data, or else the data itself."""
    if data is None or not data.IsA("vtkCompositeDataSet"):
        is_bare = data is None or data.GetDataObjectType() == core.VTK_DATA_OBJECT
        return [] if is_bare else [data]
    leaves, walk = [], data.NewIterator()
    walk.InitTraversal()
    while not walk.IsDoneWithTraversal():
        leaves += leaves_of(walk.GetCurrentDataObject())
        walk.GoToNextItem()
    return leaves
