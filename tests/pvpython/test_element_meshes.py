"""The output Simplices as a mesh for finite elements, judged by CalculiX and by Gmsh."""

import pathlib
import subprocess

import meshio
import numpy as np
from paraview import simple
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import (ROOT, Result, TestCase, arrays_of, diagram, fit, in_box, main, output, points,
                     unit_box)


def mesh_of(result):
    grid = result.grid
    return (vtk_to_numpy(grid.GetPoints().GetData()), arrays_of(grid.GetPointData())["Walls"],
            vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(result.count, -1))


def facets_of(simplices):
    corners = range(simplices.shape[1])
    return np.sort(np.concatenate([np.delete(simplices, k, axis=1) for k in corners]), axis=1)


def run_example(*arguments):
    return subprocess.run(["/usr/bin/python3", *map(str, arguments)], text=True, check=True,
                          stdout=subprocess.PIPE, cwd=ROOT / "examples").stdout


class ElementMeshes(TestCase):
    def test_opposite_sides_of_a_periodic_box_match(self):
        random = np.random.default_rng(0)
        lattice = np.indices([3] * 3).reshape(3, -1).T / 3
        for seeds, tilt in [(random.random((60, 3)), [0, 0, 0]), (random.random((1, 3)), [0, 0, 0]),
                            (random.random((60, 3)), [0.7, -0.2, 0.4]), (lattice, [0, 0, 0]),
                            (lattice + 1 / 6, [0, 0, 0]), (lattice, [1 / 3, 0, -1 / 3]),
                            (np.vstack([lattice, lattice + 1 / 6]), [0, 0, 0]),
                            (random.random((60, 2)), [0.3, 0, 0])]:
            dimension = seeds.shape[1]
            places, walls, simplices = mesh_of(diagram(
                points(seeds), OutputType="Simplices", Periodic=[1, 1, 1], BoxTilt=tilt,
                **in_box([0] * dimension, [1] * dimension)))
            facets, uses = np.unique(facets_of(simplices), axis=0, return_counts=True)
            sides = np.bitwise_and.reduce(walls[facets], axis=1)
            self.assertEqual(list(uses), list(np.where(sides > 0, 1, 2)))
            edges = np.array([[1, 0, 0], [tilt[0], 1, 0], [tilt[1], tilt[2], 1]])
            for axis in range(dimension):
                gaps, twins = cKDTree(places).query(places + edges[axis])
                self.assertEqual(list(gaps < 1e-13), list(walls >> 2 * axis & 1 == 1))
                lower, upper = (facets[sides == 1 << 2 * axis + end] for end in (0, 1))
                self.assertEqual(sorted(np.sort(twins[lower]).tolist()), upper.tolist())

    def test_they_are_saved_and_opened_again(self):
        mesh = fit(unit_box(3), NumberOfSeeds=20, Periodic=[1, 1, 1], OutputType="Simplices")
        for name, options in (("mesh.vtu", {"DataMode": "Binary"}), ("mesh.e", {})):
            path = self.scratch(name)
            simple.SaveData(path, mesh.proxy, **options)
            joined = simple.MergeBlocks(Input=simple.OpenDataFile(path))
            opened = Result(simple.CellSize(Input=joined, VolumeArrayName="Size"))
            self.assertEqual(opened.count, mesh.count)
            self.assert_close(np.bincount(opened.SeedId.astype(int), opened.Size), 1 / 20, 1e-5)
            self.assertEqual(sorted(arrays_of(opened.grid.GetPointData())["Walls"]),
                             sorted(mesh_of(mesh)[1]))

    def test_calculix_finds_a_uniform_stress(self):
        for periodic in (0, 1):
            mesh = fit(unit_box(3), NumberOfSeeds=30, LognormalSigma=0.5, CentroidalSteps=10,
                       Periodic=[periodic] * 3, OutputType="Simplices")
            path = pathlib.Path(self.scratch("grains.vtu"))
            simple.SaveData(str(path), mesh.proxy, DataMode="Binary")
            run_example("stretch.py", path)
            table = path.with_suffix(".dat").read_text().split("stresses")[1]
            stresses = np.loadtxt(table.splitlines()[1:])[:, 2:]
            self.assertEqual(len(stresses), mesh.count)
            self.assert_close(stresses - [0, 0, 200, 0, 0, 0], 0, atol=2e-2)

    def test_gmsh_meshes_the_faces_of_200_grains(self):
        grains = fit(unit_box(3), NumberOfSeeds=200, LognormalSigma=0.4, CentroidalSteps=10,
                     OutputType="Faces")
        path = pathlib.Path(self.scratch("faces.vtu"))
        simple.SaveData(str(path), grains.proxy, DataMode="Binary")
        run_example("remesh_grains.py", path, 0.1, path.with_suffix(".vtk"))
        sized = simple.CellSize(Input=simple.OpenDataFile(str(path.with_suffix(".vtk"))))
        arrays = arrays_of(output(sized).GetCellData())
        self.assertGreater(arrays["Volume"].min(), 0)
        self.assert_close(np.bincount(arrays["SeedId"], arrays["Volume"]), grains.whole["Volume"],
                          1e-9)

    def test_gmshs_and_abaqus_files_keep_the_grains(self):
        grains = fit(unit_box(3), NumberOfSeeds=5, CentroidalSteps=3, OutputType="Faces")
        path = pathlib.Path(self.scratch("faces.vtu"))
        simple.SaveData(str(path), grains.proxy, DataMode="Binary")
        for suffix in (".msh", ".inp"):
            run_example("remesh_grains.py", path, 0.5, path.with_suffix(suffix))
        gmsh = meshio.gmsh.read(path.with_suffix(".msh"))
        abaqus = meshio.read(path.with_suffix(".inp"))
        for mesh, own in ((gmsh, gmsh.cell_data["gmsh:physical"][0] == 3),
                          (abaqus, abaqus.cell_sets["Grain2"][0])):
            corners = mesh.points[mesh.cells[0].data[own]]
            self.assert_close(np.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / 6, 0.2, 1e-5)


if __name__ == "__main__":
    main()
