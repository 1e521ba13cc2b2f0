"""Mends the flat tetrahedra that Gmsh leaves against a grain's boundary.

All four corners of one lie on the boundary, where none may move. So one of its inner edges is
split, and the new node is drawn into the grain.
"""

from __future__ import annotations

import itertools

import numpy as np

from .._blocks import Values
from .elements import FACETS, Elements

_LEAST_ANGLE = np.radians(10)
_EDGES = list(itertools.combinations(range(4), 2))
_DIRECTIONS = np.array(list(itertools.product((-1, 0, 1), repeat=3)))


def _least_angles_of(corners: Values) -> Values:
    """The smallest dihedral angle of each, which is negative if it is turned over."""
    a, b, c = np.moveaxis(corners[..., FACETS[4], :], -2, 0)
    normals = np.cross(b - a, c - a)
    normals /= np.maximum(np.linalg.norm(normals, axis=-1, keepdims=True), 1e-300)
    cosines = [-(normals[..., i, :] * normals[..., j, :]).sum(axis=-1) for i, j in _EDGES]
    sides = ((corners[..., 0, :] - corners[..., 3, :]) * normals[..., 0, :]).sum(axis=-1)
    return np.sign(sides) * np.arccos(np.clip(np.max(cosines, axis=0), -1, 1))


def _best_split(points: Values, ring: Values, ends: Values) -> tuple[float, Values, Values]:
    """The least angle, the new node's place, and the tetrahedra, which have −1 for that node."""
    halves = np.concatenate([np.where(ring == end, -1, ring) for end in ends])
    place, length = points[ends].mean(axis=0), np.linalg.norm(np.diff(points[ends], axis=0))
    for step in (0.2, 0.1, 0.1, 0.05, 0.05, 0.02):
        trials = place + step * length * _DIRECTIONS
        angles = _least_angles_of(np.where((halves < 0)[..., None], trials[:, None, None],
                                           points[halves])).min(axis=1)
        place = trials[angles.argmax()]
    return angles.max(), place, halves


def _mended_once(elements: Elements) -> Elements:
    points, simplices, ids = elements
    angles = np.concatenate([_least_angles_of(points[some]) for some in
                             np.array_split(simplices, 1 + len(simplices) // 100_000)])
    is_kept = np.ones(len(ids), bool)
    added: list[tuple[Values, Values, Values]] = []
    for sliver in np.argsort(angles)[:np.count_nonzero(angles < _LEAST_ANGLE)]:
        grain = np.arange(*np.searchsorted(ids, [ids[sliver], ids[sliver] + 1]))
        options = []
        for ends in simplices[sliver][np.array(_EDGES)]:
            ring = grain[np.isin(simplices[grain], ends).sum(axis=1) == 2]
            # Only round an inner edge do they close up.
            if is_kept[ring].all() and len(np.unique(simplices[ring])) == len(ring) + 2:
                options.append((*_best_split(points, simplices[ring], ends), ring))
        if options:
            angle, place, halves, ring = max(options, key=lambda option: option[0])
            if angle > 1.1 * abs(angles[ring].min()):
                is_kept[ring] = False
                added.append((place, np.where(halves < 0, len(points) + len(added), halves),
                              np.full(len(halves), ids[sliver])))
    if not added:
        return elements
    places, parts, owners = zip(*added)
    ids = np.concatenate([ids[is_kept], *owners])
    order = np.argsort(ids, kind="stable")
    return Elements(np.vstack([points, *places]), np.vstack([simplices[is_kept], *parts])[order],
                    ids[order])


def without_slivers(elements: Elements) -> Elements:
    """Their SeedIds must rise."""
    for _ in range(3):
        elements = _mended_once(elements)
    return elements
