"""OpenFOAM's polyMesh."""

from __future__ import annotations

import contextlib
import pathlib

import numpy as np

from .._blocks import Block, Values, copies_of
from .._keywords import run
from .._replacing import draft_of
from .geometry import Region, distinct, name_of, sign_of

# The least with which OpenFOAM's tools open a case.
_SYSTEM = {
    "controlDict": "deltaT 1;\nstartTime 0;\nendTime 1;\nwriteInterval 1;\nwritePrecision 17;\n",
    "fvSchemes": "".join(f"{kind}Schemes {{}}\n" for kind in (
        "ddt", "grad", "div", "laplacian", "interpolation", "snGrad")),
    "fvSolution": ""}


def _file_of(name: str, kind: str, body: str) -> str:
    return f"FoamFile\n{{\n    version 2.0;\n    format ascii;\n    class {kind};\n" \
           f"    object {name};\n}}\n\n{body}"


def _list_of(size: int, layout: str, values: Values) -> str:
    return f"{size}\n(\n{layout % tuple(values.ravel().tolist())})\n"


def _labels_of(values: Values) -> str:
    return _list_of(len(values), "%d\n" * len(values), values)


def _patches_of(faces: dict[str, Values], region: Region) -> list[tuple[str, str, Values]]:
    """The name, the entries and the faces of each."""
    outer = np.flatnonzero(faces["Cells"][:, 1] < 0)
    repeats = faces["Step"][outer].any(axis=1)
    is_end = abs(faces["Normal"][outer] @ (region.is_flat @ region.axes)) > 0.5
    on_walls = outer[~repeats & ~is_end]
    walls = region.walls_at(faces["Centre"][on_walls])
    patches = [(name, "type wall;", on_walls[walls == wall])
               for wall, name in enumerate(region.wall_names)]
    patches.append(("frontAndBack", "type empty;", outer[is_end]))

    pairs = outer[repeats].reshape(-1, 2)
    shifts = region.shifts_in(faces["Step"][pairs[:, 0]])
    signs = sign_of(shifts)[:, None]
    pairs, shifts = np.where(signs > 0, pairs, pairs[:, ::-1]), signs * shifts
    for shift in distinct(shifts):
        for own, step in zip(pairs[(shifts == shift).all(axis=1)].T, (shift, -shift)):
            vector = " ".join(map(repr, region.step_of(step).tolist()))
            patches.append((name_of(-step), f"type cyclic; neighbourPatch {name_of(step)}; "
                            f"transform translational; separationVector ({vector});", own))
    return [patch for patch in patches if len(patch[2])]


def _mesh_files(output: Block, region: Region) -> dict[str, str]:
    volumes = run("FiniteVolumes", {"Input": [output]}, {}).block(0)
    faces, mesh = copies_of(volumes.cell_arrays), volumes.structure
    owners, neighbours = faces["Cells"].T
    inner = np.flatnonzero(neighbours >= 0)
    inner = inner[np.lexsort((neighbours[inner], owners[inner]))]
    patches = _patches_of(faces, region)
    order = np.concatenate([inner, *(own for *_, own in patches)])
    starts = np.cumsum([len(inner), *(len(own) for *_, own in patches)])
    boundary = "".join(f"{name} {{ {entries} nFaces {len(own)}; startFace {start}; }}\n"
                       for (name, entries, own), start in zip(patches, starts))

    sizes = np.diff(mesh["offsets"])[order]
    moves = np.repeat(mesh["offsets"][order] - sizes.cumsum() + sizes, sizes)
    layouts = np.array([f"{size}({' '.join(['%d'] * size)})\n" for size in range(sizes.max() + 1)],
                       object)
    points = mesh["points"]
    return {name: _file_of(name, kind, body) for name, kind, body in (
        ("points", "vectorField", _list_of(len(points), "(%r %r %r)\n" * len(points), points)),
        ("faces", "faceList", _list_of(len(order), "".join(layouts[sizes]),
                                       mesh["connectivity"][np.arange(len(moves)) + moves])),
        ("owner", "labelList", _labels_of(owners[order])),
        ("neighbour", "labelList", _labels_of(neighbours[inner])),
        ("seedId", "labelList", _labels_of(copies_of(volumes.fields)["SeedId"])),
        ("boundary", "polyBoundaryMesh", f"{len(patches)}\n(\n{boundary})\n"))}


def save(path: pathlib.Path, output: Block, region: Region) -> None:
    """No file is replaced until all are written. Those of the case's own settings never are."""
    files = {path.parent / "constant/polyMesh" / name: text
             for name, text in _mesh_files(output, region).items()}
    others = {path.parent / "system" / name: _file_of(name, "dictionary", body)
              for name, body in _SYSTEM.items()}
    files.update({place: text for place, text in {**others, path: ""}.items()
                  if not place.exists()})
    with contextlib.ExitStack() as drafts:
        for place, text in files.items():
            place.parent.mkdir(parents=True, exist_ok=True)
            drafts.enter_context(draft_of(place)).write_bytes(text.encode())
