"""Fills grains with tetrahedra of a chosen size, with Gmsh.

Run it with Python: remesh_grains.py FACES.vtu SIZE MESH.vtk. The first file is the output type
Faces in a convex domain, saved in the data mode Binary. The last may have any of meshio's formats.
"""

import collections
import sys

import gmsh
import meshio
import numpy as np


def add_grains(faces: meshio.Mesh) -> dict[int, int]:
    """Builds Gmsh's model, and returns the SeedId of each of its volumes."""
    model = gmsh.model.geo
    corners = [model.addPoint(*point) for point in faces.points]
    lines: dict[tuple[int, int], int] = {}
    sides = collections.defaultdict(list)
    for block, pairs in zip(faces.cells, faces.cell_data["SeedIds"]):
        for polygon, pair in zip(block.data, pairs):
            edges = list(zip(polygon, np.roll(polygon, -1)))
            for a, b in edges:
                if (a, b) not in lines:
                    lines[a, b] = model.addLine(corners[a], corners[b])
                    lines[b, a] = -lines[a, b]
            surface = model.addPlaneSurface([model.addCurveLoop([lines[edge] for edge in edges])])
            for grain in pair[pair >= 0]:
                sides[grain].append(surface)
    volumes = {model.addVolume([model.addSurfaceLoop(own)]): grain for grain, own in sides.items()}
    model.synchronize()
    return volumes


def remeshed(faces: meshio.Mesh, size: float) -> meshio.Mesh:
    gmsh.initialize()
    gmsh.option.setNumber("General.Verbosity", 2)
    gmsh.option.setNumber("Mesh.MeshSizeMax", size)
    # Otherwise each short edge would make the elements small far around it.
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    volumes = add_grains(faces)
    gmsh.model.mesh.generate(3)
    tags, places, _ = gmsh.model.mesh.getNodes()
    rows = np.zeros(int(tags.max()) + 1, int)
    rows[tags] = np.arange(len(tags))
    parts = [rows[gmsh.model.mesh.getElements(3, volume)[2][0]].reshape(-1,
                                                                        4) for volume in volumes]
    gmsh.finalize()
    grains = np.repeat(list(volumes.values()), [len(part) for part in parts])
    return meshio.Mesh(places.reshape(-1, 3), [("tetra", np.concatenate(parts))],
                       cell_data={"SeedId": [grains]})


if __name__ == "__main__":
    remeshed(meshio.read(sys.argv[1]), float(sys.argv[2])).write(sys.argv[3])
