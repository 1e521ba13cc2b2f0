"""The result of a filter that makes cells."""

from __future__ import annotations

import dataclasses
import functools
import json
import os
import pathlib
import tempfile
from typing import Any, Callable

import numpy as np

from . import _files, _solvers
from ._blocks import Array, Block, InputError, Kind, Values, columns_of, copies_of
from ._inputs import blocks_of
from ._job import settings_of
from ._keywords import run

CELLS, GENERATORS, HISTORY = range(3)
# The generators have these settled, and the faces need none of them.
_NOT_FOR_FACES = ("WeightArray", "WeightsAreRadii", "NumberOfSeeds", "CostFunction", "Lambda",
                  "SiteArray", "MeanArrays", "TensorArray")


class Diagram:
    """Cells with their arrays. It can be pickled, and given to a filter as seeds or as a shape.

    >>> diagram = powercells.power_diagram([[0.25, 0.5], [0.75, 0.5]],
    ...                                    domain=powercells.box([0, 0], [1, 1]))
    >>> diagram
    <Diagram of 2 cells in 2D>
    >>> diagram.fields["Dimension"], len(diagram.faces["Area"])
    (2, 7)
    """

    __module__ = "powercells"

    def __init__(self, fetch: Callable[[int], Block], inputs: dict[str, list[Block]],
                 settings: dict[str, Any]) -> None:
        self._output, self._inputs = fetch, inputs
        self._settings = {title: np.array(given, object).tolist()
                          for title, given in settings.items()}

    def __reduce__(self) -> tuple[Any, ...]:
        outputs = [self._output(port) for port in (CELLS, GENERATORS, HISTORY)]
        return Diagram, (outputs.__getitem__, self._inputs, self._settings)

    def __repr__(self) -> str:
        return f"<Diagram of {len(self.cells['SeedId'])} cells in {self.fields['Dimension']}D>"

    def _geometry(self) -> Block:
        if self._settings.get("OutputType") in ("None", 4):
            raise InputError('This diagram has only its arrays, since its output_type is "None". '
                             "Make it with another, or save it as .csv.")
        return self._output(CELLS)

    def _as_input(self) -> Block:
        cells = self._output(CELLS)
        is_whole = any(array.name == "Generator" for array in cells.cell_arrays)
        return cells if is_whole else self._output(GENERATORS)

    @functools.cached_property
    def cells(self) -> dict[str, Values]:
        """The arrays, with one row for each whole cell, however many pieces it has."""
        return copies_of(self._output(GENERATORS).point_arrays)

    @functools.cached_property
    def fields(self) -> dict[str, Any]:
        """The values that describe the whole diagram, such as TotalEnergy."""
        return {name: values.item() if values.size == 1 else values
                for name, values in copies_of(self._output(GENERATORS).fields).items()}

    @functools.cached_property
    def history(self) -> dict[str, Values]:
        """The columns of a solver's history. It is empty for power_diagram."""
        return copies_of(self._output(HISTORY).point_arrays)

    def _remade(self, output_type: str) -> Block:
        """The output of another type. Its SeedIds are the rows of the generators."""
        generators = self._output(GENERATORS)
        if "ExposedArea" in self.cells:
            return self._remade_from_radii(output_type)
        settings = {title: given for title, given in self._settings.items()
                    if title in settings_of("PowerDiagram") and title not in _NOT_FOR_FACES}
        if "MatchedFraction" in self.fields:
            settings.update(UniformDensity=1, DomainMode="Input")
        inputs = {**self._inputs, "Seeds": [generators]}
        inputs.pop("FixedSeeds", None)
        inputs.pop("Candidates", None)
        # A table of sizes has no coordinates, and so it gave no domain.
        has_domain = "Domain" in inputs or settings.get("DomainMode") in ("Bounds", 2)
        if (inputs["Input"][0].kind == Kind.TABLE and "TargetMass" in self.cells and has_domain
                and not settings.get("PointsAreDensity")):
            inputs["Input"] = [generators]
        settings.update(OutputType=output_type, Geographic=self.fields.get("Geographic", 0))
        return run("PowerDiagram", inputs, settings, False).block(CELLS)

    def _remade_from_radii(self, output_type: str) -> Block:
        block = run("PowerDiagram", self._inputs, {**self._settings, "OutputType": output_type},
                    False).block(CELLS)
        return dataclasses.replace(block, cell_arrays=[
            array._replace(values=np.where(array.values < 0, array.values,
                                           np.searchsorted(self.cells["SeedId"], array.values)))
            if array.name in ("SeedId", "SeedIds") else array for array in block.cell_arrays])

    def _geometry_as(self, output_type: str) -> Block:
        if _solvers.type_of(self._output(CELLS)) == output_type:
            return self._output(CELLS)
        block = self._remade(output_type)
        ids = self.cells["SeedId"][_solvers.seed_ids_of(block)]
        return dataclasses.replace(block, cell_arrays=[Array("SeedId", ids)])

    @functools.cached_property
    def faces(self) -> dict[str, Values]:
        """The arrays of the faces: SeedIds, Area and Mass. They are made when first asked for."""
        faces = copies_of(self._remade("Faces").cell_arrays)
        rows, ids = faces["SeedIds"], copies_of(self._output(GENERATORS).point_arrays)["SeedId"]
        return {**faces, "SeedIds": np.where(rows < 0, rows, ids[np.maximum(rows, 0)])}

    def label(self, points: Any) -> Values:
        """The SeedId of least power at each point, within the domain or not, or -1 if unserved.

        >>> powercells.power_diagram([[0, 0], [1, 1]]).label([[0.9, 0.8], [0, 0.2]]).tolist()
        [1, 0]
        """
        seeds = self._as_input() if "HasFriction" in self.fields else self._output(GENERATORS)
        inputs = {"Input": blocks_of(points, "points"), "Seeds": [seeds]}
        if inputs["Input"][0].kind == Kind.TABLE:
            raise InputError("points is a table. Give its coordinates, as rows of 2 or 3.")
        result = run("PowerCellLabels", inputs, {"Association": "Points"})
        return np.concatenate([np.empty(0, int), *(
            array.values for block in range(len(inputs["Input"]))
            for array in result.block(block).point_arrays)])

    def voxels(self, dimensions: Values) -> Values:
        """The SeedId in each voxel of a grid over the domain, or -1 outside it.

        The dimensions are along x, y and z, and the array is indexed [z, y, x]. A 2D diagram has
        one layer.

        >>> square = powercells.box([0, 0], [1, 1])
        >>> powercells.power_diagram(square, seeds=[[0, 0], [1, 0]]).voxels([4, 1]).tolist()
        [[[0, 0, 1, 1]]]
        """
        sizes = [dimensions] * 3 if np.ndim(dimensions) == 0 else dimensions
        inputs = {"Input": [self._as_input()]}
        image = run("PowerCellVoxels", inputs, {"Dimensions": sizes}).block(0)
        shape = np.maximum(np.diff(image.structure["extent"])[::2], 1)[::-1]
        return copies_of(image.cell_arrays)["SeedId"].reshape(shape)

    def to_pyvista(self) -> Any:
        """The output as a pyvista.UnstructuredGrid of its own."""
        import pyvista

        from ._to_vtk import data_set_of
        return pyvista.wrap(data_set_of(self._geometry()))

    def to_geopandas(self) -> Any:
        """A GeoDataFrame in the problem's coordinate system, with a row for each cell or face.

        A vector has a column for each component, as in Generator:0.
        """
        import geopandas
        from shapely.geometry import shape

        # With no coordinate system, the writer joins the pieces and leaves them where they are.
        output = self._geometry()
        ids = [array for array in output.cell_arrays if array.name == "SeedId"]
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder, "cells.geojson")
            _files.save_geojson(path, dataclasses.replace(output, cell_arrays=ids, fields=[]))
            features = json.loads(path.read_bytes())["features"]
        arrays = copies_of(self._output(GENERATORS).point_arrays if ids else output.cell_arrays)
        if ids:
            rows = np.searchsorted(arrays["SeedId"],
                                   [feature["properties"]["SeedId"] for feature in features])
            arrays = {name: values[rows] for name, values in arrays.items()}
        return geopandas.GeoDataFrame(columns_of(arrays), crs=self.fields.get("MAP_PROJECTION"),
                                      geometry=[shape(one["geometry"]) for one in features])

    def plot(self, array: str | None = None, **options: Any) -> Any:
        """Draws the cells in the colours of an array, which by default tell the cells apart.

        Cells that are flat in x and y are drawn by Matplotlib, on the axes `ax` or on new ones,
        which are returned. Others are shown by PyVista. The options go to their PolyCollection or
        plot.
        """
        from . import _pictures
        output = self._geometry()
        if _pictures.is_flat(output):
            return _pictures.plot_flat(output, self._output(GENERATORS), array, **options)
        return _pictures.plot_solid(self.to_pyvista(), output, array, **options)

    def save(self, path: str | os.PathLike[str], element_size: float | None = None) -> None:
        """Writes a file by its suffix: .geojson, .csv, .svg, .vtu, .foam, .disv, .inp or .msh.

        For the last two, Gmsh fills the cells with elements of the size, if one is given.
        """
        suffix = pathlib.Path(path).suffix.lower()
        if element_size is not None and suffix not in _solvers.ELEMENT_FORMATS:
            raise InputError(f'"{path}" has no elements. Leave element_size out, or give a name '
                             "that ends in .inp or .msh.")
        if suffix in _solvers.SUFFIXES:
            return _solvers.save(pathlib.Path(path), self._geometry_as, self.cells, element_size)
        is_table = suffix == ".csv"
        _files.save(path, self._output(CELLS) if is_table else self._geometry(),
                    self._output(GENERATORS))
