"""Saves a diagram's cells as the mesh of a solver."""

from __future__ import annotations

import pathlib
from typing import Callable

from .._blocks import Block, Cell, InputError, Values
from . import elements, filling, modflow, openfoam
from .elements import FORMATS as ELEMENT_FORMATS
from .geometry import Region, seed_ids_of

__all__ = ["ELEMENT_FORMATS", "SUFFIXES", "save", "seed_ids_of", "type_of"]

SUFFIXES = (".foam", ".disv", *ELEMENT_FORMATS)


def type_of(output: Block) -> str | None:
    """Cells or Simplices, if it is one of those."""
    if not any(array.name == "SeedId" for array in output.cell_arrays):
        return None
    is_simplex = output.structure["cellTypes"][0] in (Cell.TRIANGLE, Cell.TETRAHEDRON)
    return "Simplices" if is_simplex else "Cells"


def save(path: pathlib.Path, output_as: Callable[[str], Block], cells: dict[str, Values],
         element_size: float | None) -> None:
    """`output_as` gives the output of a type, and `cells` are the arrays of the generators."""
    suffix = path.suffix.lower()
    output = output_as("Simplices" if suffix in ELEMENT_FORMATS and element_size is None
                       else "Cells")
    region = Region(output)
    if suffix == ".foam":
        openfoam.save(path, output, region)
    elif suffix == ".disv":
        modflow.save(path, output, region, cells)
    elif element_size is None:
        elements.save(path, elements.elements_of(output), region)
    elif region.is_surface:
        raise InputError("Gmsh fills cells in an area or a solid, and these lie on a surface. "
                         "Leave element_size out.")
    elif "ExposedArea" in cells or any(field.name == "HasTensors" for field in output.fields):
        raise InputError("Cells with tensors or within balls have too many facets for Gmsh. Leave "
                         "element_size out, or give flat cells.")
    else:
        elements.save(path, filling.filled(output, region, element_size), region)
