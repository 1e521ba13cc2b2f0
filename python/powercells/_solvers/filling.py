"""Has Gmsh fill the cells with elements."""

from __future__ import annotations

import collections
import numbers
import re
from typing import Any

import numpy as np

from .._blocks import Block, InputError, Values
from .elements import Elements
from .geometry import Region, loops_of, seed_ids_of
from .gmsh_model import own_model
from .slivers import without_slivers

_MOST_ELEMENTS = 50_000_000


class _Model:
    """The cells as Gmsh's entities, each of which is made once."""

    def __init__(self, gmsh: Any, points: Values, size: float) -> None:
        self._geo, self._points, self._size = gmsh.model.geo, points, size
        self._corners: dict[int, int] = {}
        # By their points.
        self.lines: dict[tuple[int, ...], int] = {}
        self.surfaces: dict[tuple[int, ...], int] = {}
        self.uses: collections.Counter[tuple[int, ...]] = collections.Counter()

    def _corner(self, point: int) -> int:
        if point not in self._corners:
            self._corners[point] = self._geo.addPoint(*self._points[point], self._size)
        return self._corners[point]

    def _line(self, start: int, end: int) -> int:
        ends = (min(start, end), max(start, end))
        if ends not in self.lines:
            self.lines[ends] = self._geo.addLine(*map(self._corner, ends))
        self.uses[ends] += 1
        return self.lines[ends] if start < end else -self.lines[ends]

    def surface(self, loop: list[int]) -> int:
        key = tuple(sorted(loop))
        if key not in self.surfaces:
            lines = list(map(self._line, loop, loop[1:] + loop[:1]))
            self.surfaces[key] = self._geo.addPlaneSurface([self._geo.addCurveLoop(lines)])
        self.uses[key] += 1
        return self.surfaces[key]

    def volume(self, loops: list[list[int]]) -> int:
        return int(self._geo.addVolume([self._geo.addSurfaceLoop(list(map(self.surface, loops)))]))


def _with_flat_faces(loops: list[list[list[int]]],
                     points: Values) -> tuple[list[list[list[int]]], Values]:
    """A face that collapses have warped becomes a fan of triangles, as MeshVolume measures it."""
    middles: dict[tuple[int, ...], int] = {}
    added: list[Values] = []

    def parts_of(loop: list[int]) -> list[list[int]]:
        key = tuple(sorted(loop))
        if key not in middles:
            mean = points[loop].mean(axis=0)
            widths = np.linalg.svd(points[loop] - mean, compute_uv=False)
            middles[key] = len(points) + len(added) if widths[2] > 1e-6 * widths[0] else -1
            added.append(mean)
        return [loop] if middles[key] < 0 else [
            [middles[key], start, end] for start, end in zip(loop, loop[1:] + loop[:1])]

    flat = [[part for loop in own for part in parts_of(loop)] for own in loops]
    return flat, np.vstack([points, *added])


def _tie_periods(gmsh: Any, model: _Model, points: Values, region: Region) -> None:
    faces = model.surfaces if region.dimension == 3 else model.lines
    outer = [corners for corners in faces if model.uses[corners] == 1]
    centres = np.array([points[list(corners)].mean(axis=0) for corners in outer])
    for first, second, shift in zip(*region.twins_among(centres)):
        gmsh.model.mesh.setPeriodic(region.dimension - 1, [faces[outer[second]]],
                                    [faces[outer[first]]], region.affine_of(shift))


def _check_size(size: float, volume: float, dimension: int) -> None:
    if not (isinstance(size, numbers.Real) and 0 < size < np.inf):
        raise InputError(f"element_size is {size!r}. Give a length above 0.")
    least = (volume * (2.3, 4.6)[dimension - 2] / _MOST_ELEMENTS) ** (1 / dimension)
    if size < least:
        raise InputError(f"element_size is {size}, which would give more than {_MOST_ELEMENTS:,} "
                         f"elements. Give {1.01 * least:.3g} or more.")


def filled(output: Block, region: Region, size: float) -> Elements:
    ids, dimension = seed_ids_of(output), region.dimension
    loops, points = _with_flat_faces(loops_of(output), output.structure["points"])
    # Gmsh is more accurate near the origin.
    low, extent = points.min(axis=0), np.ptp(points, axis=0)
    _check_size(size, np.sort(extent)[3 - dimension:].prod(), dimension)
    # A shape's slivers are no overlaps.
    options = {"Mesh.OptimizeThreshold": 0.4, "Mesh.AngleToleranceFacetOverlap": 1e-5}
    with own_model("Filling the cells", options) as gmsh:
        model = _Model(gmsh, points - low, size)
        tags = [model.volume(own) if dimension == 3 else model.surface(own[0]) for own in loops]
        gmsh.model.geo.synchronize()
        try:
            _tie_periods(gmsh, model, points, region)
            gmsh.model.mesh.generate(dimension)
            cause = "it made no elements"
        except Exception as error:
            cause = str(error)
        parts = [gmsh.model.mesh.getElementsByType(2 * dimension - 2, tag)[1] for tag in tags]
        nodes, places, _ = gmsh.model.mesh.getNodes()
    sizes = np.array(list(map(len, parts))) // (dimension + 1)
    if not sizes.all():
        # One bad surface stops it in all cells.
        blamed = list(map(int, re.findall(r"(?i)surface (\d+)", cause)))
        piece, loop = next(((piece, loop) for piece, own in enumerate(loops) for loop in own
                            if model.surfaces[tuple(sorted(loop))] in blamed),
                           (sizes.argmin(), loops[sizes.argmin()][0]))
        place = ", ".join(f"{x:.6g}" for x in points[loop].mean(axis=0))
        raise InputError(f"Gmsh cannot fill the cell with the SeedId {ids[piece]}, at "
                         f"({place}): {cause}. Change MinimumEdgeLength or element_size.")
    rows = np.empty(int(nodes.max()) + 1, int)
    rows[nodes] = np.arange(len(nodes))
    simplices = rows[np.concatenate(parts)].reshape(-1, dimension + 1)
    elements = Elements(places.reshape(-1, 3) + low, simplices, np.repeat(ids, sizes))
    return without_slivers(elements) if dimension == 3 else elements
