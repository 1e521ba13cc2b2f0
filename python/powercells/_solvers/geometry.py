"""What the files for solvers need to know of a result's cells and of their boundary."""

from __future__ import annotations

import importlib
from typing import Any

import numpy as np

from .._blocks import Block, Values, copies_of
from .._polyhedra import with_faces_apart

# A hull with more walls than this is a curved surface, and counts as one.
_MOST_WALLS = 32


def optional(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"{purpose} takes the package {name}. Install it, as by pip install "
                          f"{name}.") from error


def seed_ids_of(output: Block) -> Values:
    return next(array.values for array in output.cell_arrays if array.name == "SeedId")


def lists_of(offsets: Values, values: Values) -> list[list[int]]:
    ends, flat = offsets.tolist(), values.tolist()
    return [flat[start:end] for start, end in zip(ends, ends[1:])]


def loops_of(output: Block) -> list[list[list[int]]]:
    """For each piece, the points of each face of its polyhedron, or of its one polygon."""
    mesh = with_faces_apart(output.structure)
    if len(mesh.get("faces", ())) == 0:
        return [[loop] for loop in lists_of(mesh["offsets"], mesh["connectivity"])]
    faces = lists_of(mesh["faceOffsets"], mesh["facePoints"])
    return [[faces[face] for face in own] for own in lists_of(mesh["faceStarts"], mesh["faces"])]


class Region:
    """The walls and the periods of a result's domain."""

    def __init__(self, output: Block) -> None:
        fields = copies_of(output.fields)
        self.axes = fields["DomainAxes"].reshape(3, 3)
        sizes = np.ptp(fields["DomainBounds"].reshape(3, 2), axis=1)
        self.is_flat = sizes == 0
        self.dimension = fields["Dimension"].item()
        self.is_surface = self.dimension == 2 and not self.is_flat.any()
        self.repeats = fields["Periodic"].ravel() == 1
        edges = np.diag(np.where(self.is_flat, 1, sizes))
        edges[np.tril_indices(3, -1)] = fields.get("BoxTilt", np.zeros(3)).ravel()
        self._edges = edges @ self.axes
        self._inverse = np.linalg.inv(self._edges)
        self._walls = fields.get("DomainWalls", np.empty(0)).reshape(-1, 4)
        # The sides of a box each run along all its edges but one.
        crossings = abs(self._walls[:, :3] @ self._edges.T) > 1e-9 * sizes.max()
        if len(self._walls) == 2 * self.dimension and (crossings.sum(axis=1) == 1).all():
            self.wall_names = ["xyz"[axis] + ("min", "max")[wall % 2]
                               for wall, axis in enumerate(crossings.argmax(axis=1))]
        elif 0 < len(self._walls) <= _MOST_WALLS:
            self.wall_names = [f"wall{wall}" for wall in range(len(self._walls))]
        else:
            self.wall_names = ["walls"]

    def walls_at(self, centres: Values) -> Values:
        """For faces of the boundary, the index of each one's wall among the names."""
        if len(self.wall_names) == 1:
            return np.zeros(len(centres), int)
        return self._gaps_of(centres).argmin(axis=1)

    def is_on_walls(self, places: Values) -> Values:
        return self._gaps_of(places).min(axis=1) <= 1e-9 * abs(self._edges).max()

    def _gaps_of(self, places: Values) -> Values:
        return abs(places @ self._walls[:, :3].T - self._walls[:, 3])

    def shifts_in(self, steps: Values) -> Values:
        """The whole periods along each edge of the box."""
        return np.rint(steps @ self._inverse).astype(int) * self.repeats

    def step_of(self, shift: Values) -> Values:
        return shift @ self._edges

    def affine_of(self, shift: Values) -> Values:
        """The same step as Gmsh takes it: the rows of a 4 × 4 matrix."""
        return np.c_[np.eye(4, 3), np.append(self.step_of(shift), 1)].ravel()

    def classes_of(self, places: Values) -> Values:
        """A number for each place, which its periodic copies share."""
        ranks = []
        for shares, repeats in zip((places @ self._inverse).T, self.repeats):
            values = shares % 1 if repeats else shares
            order = np.argsort(values)
            own = np.empty(len(values), int)
            # Rounding to a grid would part some copies. Only a gap does here.
            own[order] = np.cumsum(np.diff(values[order], prepend=values.min()) > 1e-9)
            if repeats and np.ptp(values) > 1 - 1e-9:
                own[own == own.max()] = 0
            ranks.append(own)
        return np.unique(np.transpose(ranks), axis=0, return_inverse=True)[1].ravel()

    def twins_among(self, centres: Values) -> tuple[Values, Values, Values]:
        """The faces that have a periodic copy, the copies, and the shifts that lead there.

        The first shift that is not 0 is positive, so no chain of copies closes.
        """
        classes = self.classes_of(centres)
        order = np.argsort(classes, kind="stable")
        pairs = np.c_[order[:-1], order[1:]][np.diff(classes[order]) == 0]
        shifts = self.shifts_in(centres[pairs[:, 1]] - centres[pairs[:, 0]])
        signs = sign_of(shifts)
        firsts, seconds = np.where(signs[:, None] > 0, pairs, pairs[:, ::-1])[signs != 0].T
        return firsts, seconds, (signs[:, None] * shifts)[signs != 0]


def sign_of(shifts: Values) -> Values:
    """That of the first number in each row that is not 0."""
    return np.sign(np.sign(shifts) @ [4, 2, 1])


def distinct(shifts: Values) -> list[Values]:
    return list(map(np.array, sorted(set(map(tuple, shifts.tolist())))))


def name_of(shift: Values) -> str:
    """Such as periodic_xp_zm, for one period up x and one down z."""
    return "periodic" + "".join(f"_{axis}{'p' * steps}{'m' * -steps}"
                                for axis, steps in zip("xyz", shift) if steps)
