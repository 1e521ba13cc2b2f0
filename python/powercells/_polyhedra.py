"""Between VTK's two layouts of faces, which Data in powercells.hpp describes.

Both are for the library's outputs, in which either all cells are polyhedra or none is.
"""

from __future__ import annotations

import numpy as np

from ._blocks import Values


def with_face_stream(mesh: dict[str, Values]) -> dict[str, Values]:
    if len(mesh.get("faceOffsets", ())) < 2:
        return mesh
    firsts, sizes = mesh["faceStarts"], np.diff(mesh["faceOffsets"])[mesh["faces"]]
    starts = np.append(0, sizes.cumsum())
    shifts = np.repeat(mesh["faceOffsets"][mesh["faces"]] - starts[:-1], sizes)
    sized = np.insert(mesh["facePoints"][np.arange(starts[-1]) + shifts], starts[:-1], sizes)
    heads = starts[firsts[:-1]] + firsts[:-1]
    return {**mesh, "faces": np.insert(sized, heads, np.diff(firsts)),
            "faceStarts": heads + np.arange(len(heads))}


def with_faces_apart(mesh: dict[str, Values]) -> dict[str, Values]:
    if "faceOffsets" in mesh or "faces" not in mesh:
        return mesh
    stream, heads = mesh["faces"], mesh["faceStarts"]
    is_size = np.zeros(len(stream), bool)
    # All cells step through their faces together.
    places, left = heads + 1, stream[heads]
    while (left > 0).any():
        places, left = places[left > 0], left[left > 0] - 1
        is_size[places] = True
        places = places + stream[places] + 1
    sizes = stream[is_size]
    is_size[heads] = True
    return {**mesh, "faceStarts": np.append(0, stream[heads].cumsum()),
            "faces": np.arange(len(sizes)), "faceOffsets": np.append(0, sizes.cumsum()),
            "facePoints": stream[~is_size]}
