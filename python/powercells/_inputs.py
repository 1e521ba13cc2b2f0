"""Turns whatever a user gives as an input into blocks. What they mean is left to the library."""

from __future__ import annotations

import copy
import dataclasses
import inspect
import os
from collections.abc import Mapping
from typing import Any

from ._blocks import Block, Data, InputError, cloud_of, table_of
from ._geography import block_of_raster, blocks_of_features
from ._paraview import output


def _is_geographic(given: Any) -> bool:
    if isinstance(given, (list, tuple)) or getattr(given, "ndim", 0) == 1:
        given = given if hasattr(type(given), "geom_type") else next(iter(given), None)
    if isinstance(given, Mapping) and isinstance(given.get("type"), str):
        return True
    # To read the attribute would compute it.
    return inspect.getattr_static(given, "__geo_interface__", None) is not None


def _copies_of(blocks: list[Block]) -> list[Block]:
    return [dataclasses.replace(copy.deepcopy(block), shape_functions=block.shape_functions)
            for block in blocks]


def blocks_of(given: Any, name: str) -> list[Block]:
    """They have values of their own, so the caller may go on to change what it gave."""
    if isinstance(given, Data):
        return given.blocks
    if hasattr(given, "_as_input"):
        return [given._as_input()]
    if hasattr(given, "SMProxy"):
        from ._upstream import blocks_from
        data = output(given, given.Port)
        return _copies_of(blocks_from(given.GetClientSideObject(), data, name))
    if hasattr(given, "GetDataObjectType"):
        from ._from_vtk import block_of, leaves_of
        return _copies_of([block_of(leaf, name) for leaf in leaves_of(given)])
    if hasattr(given, "data_vars"):
        raise InputError(f"{name} is a Dataset. Give one of its variables.")
    if hasattr(given, "dims") and hasattr(given, "coords"):
        return [block_of_raster(given, name)]
    if _is_geographic(given):
        return blocks_of_features(given, name)
    if isinstance(given, Mapping) or hasattr(given, "columns"):
        return [table_of(given)]
    if getattr(getattr(given, "dtype", None), "names", None):
        return [table_of({title: given[title] for title in given.dtype.names})]
    if isinstance(given, (str, bytes, os.PathLike)):
        raise InputError(f"{name} is the name of a file. Read it first, as with pandas.read_csv, "
                         "geopandas.read_file or pyvista.read.")
    return [cloud_of(given, {}, name)]
