"""MODFLOW 6's grid of vertices."""

from __future__ import annotations

import collections
import itertools
import pathlib

import numpy as np

from .._blocks import Block, InputError, Values
from .._replacing import replacing
from .geometry import Region, loops_of, seed_ids_of


def _joined(pieces: list[list[int]]) -> list[list[int]]:
    """Joins any two polygons whose union has one outline. So a cell round a hole stays in parts."""
    parts: list[list[int]] = []
    waiting = list(pieces)
    while waiting:
        own = waiting.pop()
        for other in parts:
            edges = [edge for loop in (own, other) for edge in zip(loop, loop[1:] + loop[:1])]
            known = set(edges)
            outline = [(start, end) for start, end in edges if (end, start) not in known]
            following = dict(outline)
            if len(following) == len(outline) < len(edges):
                loop = [outline[0][0]]
                while following[loop[-1]] != loop[0]:
                    loop.append(following[loop[-1]])
                if len(loop) == len(outline):
                    parts.remove(other)
                    waiting.append(loop)
                    break
        else:
            parts.append(own)
    return parts


def _measures_of(loops: list[list[int]], points: Values,
                 generators: Values) -> tuple[Values, Values]:
    """The signed area of each, and its centre: the generator if that is inside, or the centroid."""
    sizes = np.array(list(map(len, loops)))
    starts = sizes.cumsum() - sizes
    spokes = points[list(itertools.chain(*loops))] - np.repeat(generators, sizes, axis=0)
    following = np.arange(len(spokes)) + 1
    following[starts + sizes - 1] = starts
    ahead = spokes[following]
    crosses = spokes[:, 0] * ahead[:, 1] - spokes[:, 1] * ahead[:, 0]
    areas = np.add.reduceat(crosses, starts) / 2
    turns = np.add.reduceat(np.arctan2(crosses, (spokes * ahead).sum(axis=1)), starts)
    # MODFLOW divides by the centre's distance from an edge.
    is_inside = (abs(turns) > 6) & (np.minimum.reduceat(abs(crosses), starts) > 0)
    moments = np.add.reduceat(crosses[:, None] * (spokes + ahead), starts) / 6
    return areas, generators + np.where(is_inside[:, None], 0, moments / areas[:, None])


def save(path: pathlib.Path, output: Block, region: Region, cells: dict[str, Values]) -> None:
    if region.dimension != 2 or np.ptp(output.structure["points"][:, 2]) > 0:
        raise InputError(f'"{path}" is a grid of one layer. Give cells that are flat in x and y.')
    if region.repeats.any():
        raise InputError("MODFLOW's grids do not repeat. Turn Periodic off.")
    pieces = collections.defaultdict(list)
    rows: Values = np.searchsorted(cells["SeedId"], seed_ids_of(output))
    for row, (loop,) in zip(rows.tolist(), loops_of(output)):
        pieces[row].append(loop)
    parts = [(row, loop) for row, own in pieces.items() for loop in _joined(own)]
    owners, loops = np.array([row for row, _ in parts]), [loop for _, loop in parts]
    points = output.structure["points"][:, :2]
    areas, centres = _measures_of(loops, points, cells["Generator"][owners, :2])

    # Each seed's main part comes in the order of the seeds, and the other parts after all those.
    is_off = (centres != cells["Generator"][owners, :2]).any(axis=1)
    order = np.lexsort((-abs(areas), is_off, owners))
    order = order[np.argsort(np.diff(owners[order], prepend=-1) == 0, kind="stable")]
    used = np.unique(list(itertools.chain(*loops)))
    numbers = dict(zip(used.tolist(), map(str, itertools.count(1))))
    with replacing(path) as file:
        file.write("BEGIN OPTIONS\nEND OPTIONS\n\nBEGIN DIMENSIONS\n  NLAY 1\n"
                   f"  NCPL {len(loops)}\n  NVERT {len(used)}\nEND DIMENSIONS\n\n"
                   "BEGIN GRIDDATA\n  TOP\n    CONSTANT 1\n  BOTM\n    CONSTANT 0\nEND GRIDDATA\n\n"
                   "BEGIN VERTICES\n")
        file.writelines(f"  {number} {x!r} {y!r}\n"
                        for number, (x, y) in enumerate(points[used].tolist(), 1))
        file.write("END VERTICES\n\nBEGIN CELL2D\n")
        for number, (part, (x, y)) in enumerate(zip(order.tolist(), centres[order].tolist()), 1):
            clockwise = loops[part][::-1] if areas[part] > 0 else loops[part]
            file.write(f"  {number} {x!r} {y!r} {len(clockwise)} "
                       f"{' '.join(numbers[point] for point in clockwise)}\n")
        file.write("END CELL2D\n")
