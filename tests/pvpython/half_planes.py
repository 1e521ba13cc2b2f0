"""The half-plane method (Bourne and Roper's Algorithm 2), as an independent check of the lifting.

A convex cell is a list of faces. In 2D it has one, its outline.
"""

import itertools

import numpy as np


def box(lower, upper):
    ends = np.array([lower, upper], float)
    if len(lower) == 2:
        return [ends[[[0, 0], [1, 0], [1, 1], [0, 1]], [0, 1]]]
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    return [ends[[np.roll([side, u, v], axis) for u, v in square], [0, 1, 2]]
            for axis in range(3) for side in (0, 1)]


def clip(faces, normal, offset):
    """The part where normal . x <= offset."""
    kept, cut = [], []
    for face in faces:
        heights = face @ normal - offset
        if heights.max() <= 0:
            kept.append(face)
            continue
        outline = []
        for k in range(len(face)):
            if (heights[k - 1] <= 0) != (heights[k] <= 0):
                share = heights[k - 1] / (heights[k - 1] - heights[k])
                outline.append(face[k - 1] + share * (face[k] - face[k - 1]))
                cut.append(outline[-1])
            if heights[k] <= 0:
                outline.append(face[k])
        if outline:
            kept.append(np.array(outline))
    if cut and len(normal) == 3:
        spokes = cut - np.mean(cut, axis=0)
        u = np.cross(normal, np.eye(3)[np.argmin(abs(normal))])
        v = np.cross(normal, u) / np.linalg.norm(normal)
        kept.append(np.array(cut)[np.argsort(np.arctan2(spokes @ v, spokes @ u))])
    return kept


def simplices(faces):
    apex = faces[0][0]
    fans = np.array([face[[0, k - 1, k]] for face in faces for k in range(2, len(face))])
    if len(apex) == 2:
        return fans
    return np.concatenate([fans, np.tile(apex, (len(fans), 1, 1))], axis=1)


def moments(faces, about):
    """Volume, and the integrals of x - about and |x - about|^2."""
    dimension = len(about)
    if not any(len(face) > 2 for face in faces):
        return 0, np.zeros(dimension), 0
    corners = simplices(faces) - about
    volumes = abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / (2 if dimension == 2 else 6)
    sums = corners.sum(axis=1)
    squares = (corners**2).sum(axis=(1, 2)) + (sums**2).sum(axis=1)
    return (volumes.sum(), volumes @ sums / (dimension + 1),
            volumes @ squares / (dimension + 1) / (dimension + 2))


def cells(seeds, weights, lower, upper, periodic, walls=()):
    """The faces of each seed's cell. Seeds must be within the box along periodic axes."""
    period = (np.asarray(upper) - lower) * periodic
    shifts = np.array(list(itertools.product(*[(0, -1, 1) if p else (0,) for p in periodic])))
    copies = (seeds + (shifts * period)[:, None]).reshape(-1, len(lower))
    copy_weights = np.tile(weights, len(shifts))
    for seed, weight in zip(seeds, weights):
        faces = box(lower - period, upper + period)
        for wall in walls:
            faces = clip(faces, *wall)
        normals = copies - seed
        offsets = ((normals**2).sum(axis=1) + weight - copy_weights) / 2 + normals @ seed
        untried = np.ones(len(copies), bool)
        while faces:
            # The deepest cut first leaves few planes that cut at all.
            depths = (np.concatenate(faces) @ normals.T - offsets).max(axis=0) * untried
            deepest = depths.argmax()
            if depths[deepest] <= 0:
                break
            untried[deepest] = False
            faces = clip(faces, normals[deepest], offsets[deepest])
        yield faces
