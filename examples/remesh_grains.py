"""Fills grains with tetrahedra of a chosen size, with Gmsh.

Run it with Python: remesh_grains.py FACES.vtu SIZE MESH.vtk. The first file is the output type
Faces in a convex domain, saved in the data mode Binary. The last may have any of meshio's formats.
In a .msh file a grain is the physical group SeedId + 1, and in an .inp file the set Grain<SeedId>.
"""

import collections
import pathlib
import sys
import tempfile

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
    parts = [rows[gmsh.model.mesh.getElements(3, volume)[2][0].reshape(-1, 4)]
             for volume in volumes]
    gmsh.finalize()
    grains = np.repeat(list(volumes.values()), [len(part) for part in parts])
    return meshio.Mesh(places.reshape(-1, 3), [("tetra", np.concatenate(parts))],
                       cell_data={"SeedId": [grains]})


def save(mesh: meshio.Mesh, path: pathlib.Path) -> None:
    """Gmsh's and Abaqus's formats have no arrays, but groups and sets."""
    [grains] = mesh.cell_data["SeedId"]
    if path.suffix == ".msh":
        mesh.cell_data = {"gmsh:physical": [grains + 1], "gmsh:geometrical": [grains + 1]}
    elif path.suffix == ".inp":
        mesh.cell_sets = {f"Grain{grain}": [np.flatnonzero(grains == grain)]
                          for grain in np.unique(grains)}
    # A write that fails must leave an older file as it was.
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        mesh.write(pathlib.Path(folder, path.name), "gmsh22" if path.suffix == ".msh" else None)
        for written in pathlib.Path(folder).iterdir():
            written.replace(path.parent / written.name)


if __name__ == "__main__":
    save(remeshed(meshio.read(sys.argv[1]), float(sys.argv[2])), pathlib.Path(sys.argv[3]))
