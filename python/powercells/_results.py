"""What is asked of a result, which is a Diagram or a filter under pvpython."""

from __future__ import annotations

import copy
import os
from typing import Any

from . import _files
from ._blocks import Block, InputError, Values
from ._diagram import CELLS, GENERATORS, Diagram
from ._paraview import output
from ._solvers import type_of


class _FilterDiagram(Diagram):
    """That of a filter under pvpython."""

    def __init__(self, proxy: Any) -> None:
        from ._from_vtk import block_of

        super().__init__(lambda port: block_of(output(proxy, port), "The result"), {}, {})
        self._proxy = proxy

    def _geometry_as(self, output_type: str) -> Block:
        """The filter keeps its solution while the type changes."""
        if type_of(self._output(CELLS)) == output_type:
            return self._output(CELLS)
        if "OutputType" not in self._proxy.ListProperties():
            raise InputError(f"This file is made of the OutputType {output_type}. Give those, or "
                             "the diagram filter itself.")
        former, self._proxy.OutputType = self._proxy.OutputType.GetData(), output_type
        try:
            return copy.deepcopy(self._output(CELLS))
        finally:
            self._proxy.OutputType = former


def _diagram_of(result: Any) -> Diagram:
    if isinstance(result, Diagram):
        return result
    if output(result).GetFieldData().GetNumberOfArrays() == 0:
        raise RuntimeError("The filter gave no result. Its error above names the cause.")
    return _FilterDiagram(result)


def cells(result: Any) -> dict[str, Values]:
    """The arrays of a diagram, with one row for each whole cell, however many pieces it has."""
    return _diagram_of(result).cells


def fields(result: Any) -> dict[str, Any]:
    """The values that describe a whole diagram, such as TotalEnergy."""
    diagram = _diagram_of(result)
    if diagram is result:
        return diagram.fields
    # A source or an image has only the first port.
    return Diagram(lambda _: diagram._output(CELLS), {}, {}).fields


def history(result: Any) -> dict[str, Values]:
    """The columns of a solver's History."""
    return _diagram_of(result).history


def save(path: str | os.PathLike[str], result: Any, element_size: float | None = None) -> None:
    """Writes a file by its suffix, as Diagram.save does."""
    _diagram_of(result).save(path, element_size)


def save_svg(path: str | os.PathLike[str], result: Any, fill: str = "", dots: float = 0) -> None:
    """Draws a diagram that is flat in x and y.

    `fill` names an array of colours for its cells, and `dots` is the radius of a black dot at each
    generator, in the data's units. With neither, the cells are drawn in outline.
    """
    diagram = _diagram_of(result)
    _files.save_svg(path, diagram._output(CELLS), diagram._output(GENERATORS), fill, dots)
