"""Finite elements with their sets, which meshio writes."""

from __future__ import annotations

import pathlib
from typing import Any, NamedTuple

import numpy as np

from .._blocks import Block, Values
from .._replacing import draft_of
from .geometry import Region, distinct, name_of, optional, seed_ids_of
from .gmsh_model import own_model

FORMATS = (".inp", ".msh")
# By their number of corners: meshio's name, and the facets, wound outward.
_NAMES = {2: "line", 3: "triangle", 4: "tetra"}
FACETS = {3: [[0, 1], [1, 2], [2, 0]], 4: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]}


class Elements(NamedTuple):
    points: Values
    simplices: Values
    seed_ids: Values


class _Boundary(NamedTuple):
    # The facets of each wall, and of each side that repeats.
    sides: dict[str, Values]
    # The names of two sides, the map from the first to the second, and their nodes in pairs.
    periods: list[tuple[str, str, Values, Values]]


def elements_of(output: Block) -> Elements:
    ids = seed_ids_of(output)
    corners = output.structure["connectivity"].reshape(len(ids), -1)
    return Elements(output.structure["points"], corners, ids)


def _renumbered(elements: Elements, region: Region) -> Elements:
    """Copies of a node follow each other. A solver may then sort two sets and keep their pairs."""
    used = np.unique(elements.simplices)
    if region.repeats.any():
        places = elements.points[used]
        used = used[np.lexsort((places @ np.sqrt([2, 3, 5]), region.classes_of(places)))]
    numbers = np.empty(len(elements.points), int)
    numbers[used] = np.arange(len(used))
    order = np.argsort(elements.seed_ids, kind="stable")
    return Elements(elements.points[used], numbers[elements.simplices[order]],
                    elements.seed_ids[order])


def _boundary_of(elements: Elements, region: Region) -> _Boundary:
    points, simplices, _ = elements
    facets = simplices[:, FACETS[simplices.shape[1]]].reshape(-1, simplices.shape[1] - 1)
    keys = np.sort(facets, axis=1)
    order = np.lexsort(keys.T)
    is_new = np.r_[True, np.diff(keys[order], axis=0).any(axis=1), True]
    facets = facets[order[is_new[:-1] & is_new[1:]]]
    if len(facets) == 0:
        return _Boundary({}, [])
    centres = points[facets].mean(axis=1)
    firsts, seconds, shifts = region.twins_among(centres)
    walls = region.walls_at(centres)
    # Whole periodic cells have a jagged boundary, which is on no wall.
    is_on_wall = np.ones(len(facets), bool)
    is_on_wall[firsts] = is_on_wall[seconds] = (
        region.is_on_walls(centres[firsts]).all() if len(firsts) else True)
    sides = {name: facets[is_on_wall & (walls == wall)]
             for wall, name in enumerate(region.wall_names)}
    periods = []
    for shift in distinct(shifts):
        low, high = name_of(-shift), name_of(shift)
        sides[low], sides[high] = (facets[own[(shifts == shift).all(axis=1)]]
                                   for own in (firsts, seconds))
        periods.append((low, high, region.affine_of(shift),
                        np.c_[np.unique(sides[low]), np.unique(sides[high])]))
    return _Boundary({name: own for name, own in sides.items() if len(own)}, periods)


def _write_abaqus(meshio: Any, path: pathlib.Path, elements: Elements, boundary: _Boundary,
                  region: Region) -> None:
    points, simplices, ids = elements
    names, starts = np.unique(ids, return_index=True)
    sets = {f"cell{name}": [own]
            for name, own in zip(names, np.split(np.arange(len(ids)), starts[1:]))}
    mesh = meshio.Mesh(points, [(_NAMES[simplices.shape[1]], simplices)],
                       point_sets={name: np.unique(own) for name, own in boundary.sides.items()},
                       cell_sets={"cells": [np.arange(len(ids))], **sets})
    # CalculiX reads 20 characters of a number.
    meshio.write(path, mesh, "abaqus", float_fmt=".13e")
    # meshio's triangles are rigid.
    kind = b"TYPE=S3" if region.is_surface else b"TYPE=CPS3"
    path.write_bytes(path.read_bytes().replace(b"TYPE=R3D3", kind))


def _write_gmsh(meshio: Any, path: pathlib.Path, elements: Elements, boundary: _Boundary) -> None:
    points, simplices, ids = elements
    corners = simplices.shape[1]
    tags = {name: tag for tag, name in enumerate(boundary.sides, int(ids.max()) + 2)}
    blocks = [(_NAMES[corners - 1], own) for own in boundary.sides.values()]
    groups = [*(np.full(len(own), tags[name]) for name, own in boundary.sides.items()), ids + 1]
    names = {**{name: [tag, corners - 2] for name, tag in tags.items()},
             **{f"cell{own}": [own + 1, corners - 1] for own in np.unique(ids).tolist()}}
    periods = [(corners - 2, (tags[high], tags[low]), affine, pairs[:, ::-1])
               for low, high, affine, pairs in boundary.periods]
    meshio.write(path, meshio.Mesh(
        points, [*blocks, (_NAMES[corners], simplices)], field_data=names,
        cell_data={"gmsh:physical": groups, "gmsh:geometrical": groups},
        gmsh_periodic=periods or None), "gmsh22", binary=False)
    # Gmsh skips the periods of that old format unless it is told otherwise, so it saves them anew.
    with own_model("Saving .msh", {"Mesh.IgnorePeriodicity": 0}) as gmsh:
        gmsh.merge(str(path))
        # Newer versions move some nodes that are in several pairs.
        nodes, places, _ = gmsh.model.mesh.getNodes()
        for node in nodes[(places.reshape(-1, 3) != points[nodes - 1]).any(axis=1)].tolist():
            gmsh.model.mesh.setNode(node, points[node - 1], [])
        # They also keep that section's text, and would write it into the new format.
        for name in getattr(gmsh.model, "getAttributeNames", list)():
            gmsh.model.removeAttribute(name)
        gmsh.write(str(path))


def save(path: pathlib.Path, elements: Elements, region: Region) -> None:
    meshio = optional("meshio", f"Saving {path.suffix}")
    elements = _renumbered(elements, region)
    boundary = _boundary_of(elements, region)
    with draft_of(path) as draft:
        if path.suffix.lower() == ".inp":
            _write_abaqus(meshio, draft, elements, boundary, region)
        else:
            _write_gmsh(meshio, draft, elements, boundary)
