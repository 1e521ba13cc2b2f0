"""Blocks as VTK's data sets."""

from __future__ import annotations

import concurrent.futures
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model

from ._blocks import Array, Block, Kind, Values
from ._polyhedra import with_faces_apart

LISTS_FACES_APART = hasattr(model.vtkUnstructuredGrid, "SetPolyhedralCells")
# The outputs of one result share most of their arrays, which are copied once.
Copies = dict[tuple[str, int, int], Any]

_TYPES = {"i1": core.VTK_SIGNED_CHAR, "u1": core.VTK_UNSIGNED_CHAR, "i2": core.VTK_SHORT,
          "u2": core.VTK_UNSIGNED_SHORT, "i4": core.VTK_INT, "u4": core.VTK_UNSIGNED_INT,
          "i8": core.VTK_LONG_LONG, "u8": core.VTK_UNSIGNED_LONG_LONG, "f4": core.VTK_FLOAT,
          "f8": core.VTK_DOUBLE, "O": core.VTK_STRING}


def _text_or_number(text: str, tag: int) -> Any:
    """For VTK, which takes bytes where text is not UTF-8."""
    letters = text.encode(errors="surrogateescape")
    if tag != core.VTK_VARIANT:
        return letters
    try:
        return core.vtkVariant(float(text) if f"{float(text):.17g}" == text else letters)
    except ValueError:
        return core.vtkVariant(letters)


def _copy_into(target: Values, values: Values) -> None:
    """Touching new memory takes a good part of a large diagram's time, so threads share it."""
    if parts := values.nbytes >> 22:
        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(np.copyto, np.array_split(target, parts), np.array_split(values, parts)))
    else:
        target[:] = values


def _copy_of(array: Array) -> Any:
    values = array.values
    tag = array.tag or (core.VTK_ID_TYPE if values.dtype.char == "q" else
                        _TYPES[values.dtype.str[1:]])
    own = core.vtkAbstractArray.CreateArray(tag)
    own.SetName(array.name.encode(errors="surrogateescape") or None)
    own.SetNumberOfComponents(int(np.prod(values.shape[1:])))
    own.SetNumberOfTuples(len(values))
    if own.GetNumberOfValues() < values.size:
        raise MemoryError
    for component, name in enumerate(array.component_names):
        own.SetComponentName(component, name)
    if values.dtype == object:
        for index, text in enumerate(values.flat):
            own.SetValue(index, _text_or_number(text, tag))
    elif values.size > 0:
        _copy_into(np.frombuffer(own, values.dtype), values.ravel())
    return own


def _ids_of(values: Values) -> Any:
    return _copy_of(Array("", np.asarray(values, np.longlong)))


def _cell_array_of(offsets: Values, ids: Values) -> Any:
    cells = model.vtkCellArray()
    is_narrow = offsets.dtype == ids.dtype == np.int32
    cells.SetData(*(_copy_of(Array("", one)) if is_narrow else _ids_of(one)
                    for one in (offsets, ids)))
    return cells


def _set_cells(grid: Any, mesh: dict[str, Values]) -> None:
    types = _copy_of(Array("", mesh["cellTypes"]))
    cells = _cell_array_of(mesh["offsets"], mesh["connectivity"])
    if "faces" not in mesh:
        grid.SetCells(types, cells)
    elif LISTS_FACES_APART:
        mesh = with_faces_apart(mesh)
        grid.SetPolyhedralCells(types, cells, _cell_array_of(mesh["faceStarts"], mesh["faces"]),
                                _cell_array_of(mesh["faceOffsets"], mesh["facePoints"]))
    else:
        grid.SetCells(types, cells, _ids_of(mesh["faceStarts"]), _ids_of(mesh["faces"]))


def add_arrays(attributes: Any, arrays: Sequence[Array], made: Copies | None = None) -> None:
    made = {} if made is None else made
    for array in arrays:
        key = array.name, array.values.ctypes.data, len(array.values)
        if key not in made or array.values.dtype == object:
            made[key] = _copy_of(array)
        index = attributes.AddArray(made[key])
        if array.role:
            attributes.SetActiveAttribute(index, array.role - 1)


def fill(output: Any, block: Block, made: Copies | None = None) -> None:
    """The output is of the block's kind, and loses all that it had.

    All is copied, since VTK shares memory among arrays in ways that keep no Python object alive.
    """
    output.Initialize()
    add_arrays(output.GetFieldData(), [field._replace(role=0) for field in block.fields])
    if output.IsA("vtkTable"):
        add_arrays(output.GetRowData(), block.point_arrays)
        return
    structure = block.structure
    if block.kind == Kind.IMAGE:
        output.SetExtent(structure["extent"].tolist())
        output.SetOrigin(structure["origin"].tolist())
        output.SetSpacing(structure["spacing"].tolist())
        output.SetDirectionMatrix(structure.get("direction", np.eye(3).ravel()).tolist())
    else:
        places = structure["points"]
        output.SetPoints(core.vtkPoints())
        output.GetPoints().SetData(_copy_of(Array(
            "", np.pad(places, [(0, 0), (0, 1)]) if places.shape[1] == 2 else places)))
    if output.IsA("vtkUnstructuredGrid"):
        _set_cells(output, structure)
    elif "offsets" in structure:
        output.SetVerts(_cell_array_of(structure["offsets"], structure["connectivity"]))
    add_arrays(output.GetPointData(), block.point_arrays, made)
    add_arrays(output.GetCellData(), block.cell_arrays, made)


def data_set_of(block: Block) -> Any:
    output = (model.vtkTable() if block.kind == Kind.TABLE else
              model.vtkImageData() if block.kind == Kind.IMAGE else
              model.vtkUnstructuredGrid() if "cellTypes" in block.structure else
              model.vtkPolyData())
    fill(output, block)
    return output
