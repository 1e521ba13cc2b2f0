"""Meshes for finite elements, judged by CalculiX and by Gmsh."""

import itertools
import pathlib
import shutil
import subprocess
import sys
import unittest

import gmsh
import meshio
import numpy as np
from paraview import simple
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import ROOT, Result, TestCase, arrays_of, diagram, fit, in_box, main, points, unit_box
from shapes import blocks, mesh as mesh_source

sys.path.insert(0, str(ROOT / "python"))
import powercells  # noqa: E402


def mesh_of(result):
    grid = result.grid
    return (vtk_to_numpy(grid.GetPoints().GetData()), arrays_of(grid.GetPointData())["Walls"],
            vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(result.count, -1))


def facets_of(simplices):
    corners = range(simplices.shape[1])
    return np.sort(np.concatenate([np.delete(simplices, k, axis=1) for k in corners]), axis=1)


def least_angles_of(corners):
    """The smallest dihedral angle of each tetrahedron, from the gradients of its coordinates."""
    normals = np.linalg.inv(np.dstack([corners, np.ones(corners.shape[:2])]))[:, :3]
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    return np.degrees(np.arccos(np.max([-(normals[..., i] * normals[..., j]).sum(axis=1)
                                        for i, j in itertools.combinations(range(4), 2)], axis=0)))


def volumes_of(corners):
    dimension = corners.shape[1] - 1
    return np.linalg.det(np.diff(corners[..., :dimension], axis=1)) / (2, 6)[dimension - 2]


def stresses_in(path, conditions):
    """Has CalculiX stretch a unit cube of steel."""
    if not shutil.which("ccx"):
        raise unittest.SkipTest("There is no CalculiX.")
    path.with_name("job.inp").write_text(
        f"*INCLUDE,INPUT={path.name}\n*MATERIAL,NAME=STEEL\n*ELASTIC\n200000,0\n"
        f"*SOLID SECTION,ELSET=cells,MATERIAL=STEEL\n{conditions}*EL PRINT,ELSET=cells\nS\n"
        "*END STEP\n")
    subprocess.run(["ccx", "job"], cwd=path.parent, check=True, stdout=subprocess.DEVNULL)
    table = path.with_name("job.dat").read_text().split("stresses")[1]
    return np.loadtxt(table.splitlines()[1:])[:, 2:]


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

    def saved(self, result, name, size=None):
        path = pathlib.Path(self.scratch(name))
        powercells.save(path, result.proxy, element_size=size)
        return path

    def test_calculix_finds_a_uniform_stress(self):
        for periodic, size in ((0, None), (1, None), (0, 0.2)):
            grains = fit(unit_box(3), NumberOfSeeds=30, LognormalSigma=0.5, CentroidalSteps=10,
                         Periodic=[periodic] * 3, MinimumEdgeLength=0.1)
            stresses = stresses_in(self.saved(grains, "grains.inp", size), (
                "*STEP\n*STATIC\n*BOUNDARY\nxmin,1,1\nymin,2,2\nzmin,3,3\nzmax,3,3,0.001\n"))
            self.assert_close(stresses - [0, 0, 200, 0, 0, 0], 0, atol=2e-2)
            self.assertEqual(grains.proxy.OutputType, "Cells")

    def test_periodic_pairs_carry_a_uniform_stress(self):
        grains = fit(unit_box(3), NumberOfSeeds=12, CentroidalSteps=10, Periodic=[1, 1, 1],
                     MinimumEdgeLength=0.1)
        path = self.saved(grains, "grains.inp", 0.25)
        mesh = meshio.read(path)
        masters, strain = {}, len(mesh.points) + 1
        for name, nodes in mesh.point_sets.items():
            other = name[:9] + name[9:].translate(str.maketrans("pm", "mp"))
            steps = mesh.points[nodes] - mesh.points[mesh.point_sets[other]]
            self.assert_close(steps - np.rint(steps[0]), 0, atol=1e-12)
            for node, twin in zip(nodes, mesh.point_sets[other]):
                masters[node] = min(masters.get(node, node), twin)
        equations = "".join(
            f"3\n{node + 1},{axis},1,{twin + 1},{axis},-1,{strain},{axis},"
            f"{mesh.points[twin, 2] - mesh.points[node, 2]:.1f}\n"
            for node, twin in masters.items() if twin < node for axis in (1, 2, 3))
        held = min(set(range(len(mesh.points))) - set(masters)) + 1
        stresses = stresses_in(path, (
            f"*NODE\n{strain},0,0,0\n*EQUATION\n{equations}*STEP\n*STATIC\n*BOUNDARY\n{held},1,3\n"
            f"{strain},1,2\n{strain},3,3,0.001\n"))
        self.assert_close(stresses - [0, 0, 200, 0, 0, 0], 0, atol=2e-2)

    def test_gmsh_fills_200_grains_with_no_flat_element(self):
        for periodic in (0, 1):
            grains = fit(unit_box(3), NumberOfSeeds=200, LognormalSigma=0.6, CentroidalSteps=20,
                         Periodic=[periodic] * 3, MinimumEdgeLength=0.1)
            self.assertLess(np.median(abs(grains.MeshVolume / grains.Volume - 1)), 0.01)
            mesh = meshio.gmsh.read(self.saved(grains, "grains.msh", 0.1))
            corners = mesh.points[mesh.cells_dict["tetra"]]
            self.assertGreater(least_angles_of(corners).min(), 5)
            self.assert_close(np.bincount(mesh.cell_data_dict["gmsh:physical"]["tetra"] - 1,
                                          volumes_of(corners)), grains.MeshVolume, 1e-6)

    def test_gmsh_reads_the_sets_and_the_periods(self):
        for dimension, size in itertools.product((2, 3), (None, 0.3)):
            grains = fit(unit_box(dimension), NumberOfSeeds=9, CentroidalSteps=5,
                         Periodic=[1, 0, 0])
            path = self.saved(grains, "grains.msh", size)
            gmsh.initialize()
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.open(str(path))
            tags = {gmsh.model.getPhysicalName(*group): group
                    for group in gmsh.model.getPhysicalGroups()}
            master, *pairs, _ = gmsh.model.mesh.getPeriodicNodes(*tags["periodic_xp"])
            high, low = (np.array([gmsh.model.mesh.getNode(node)[0] for node in nodes])
                         for nodes in pairs)
            gmsh.finalize()
            self.assertLessEqual({"cell0", "cell8", "ymin", "ymax"}, set(tags))
            self.assertEqual(master, tags["periodic_xm"][1])
            self.assert_close(high - low - [1, 0, 0], 0, atol=1e-12)

    def test_a_shape_is_filled(self):
        for voxels in (np.ones((2, 2)), np.ones((2, 2, 2))):
            voxels.flat[0] = 0
            grains = fit(mesh_source(*blocks(voxels)), NumberOfSeeds=8, CentroidalSteps=5,
                         MinimumEdgeLength=0.1)
            mesh = meshio.read(self.saved(grains, "ell.inp", 0.2))
            volumes = volumes_of(mesh.points[mesh.cells[0].data])
            self.assert_close([volumes[mesh.cell_sets[f"cell{k}"][0]].sum() for k in range(8)],
                              grains.whole["MeshVolume"], 1e-6)
            self.assertEqual(list(mesh.point_sets), ["walls"])

    def test_a_refusal_leaves_the_file(self):
        grains = fit(unit_box(3), NumberOfSeeds=5)
        for name, size, cause in (("a.msh", 0, "above 0"), ("a.inp", 1e-4, "more than"),
                                  ("a.vtu", 1, "no elements"), ("a.disv", None, "one layer")):
            path = pathlib.Path(self.scratch(name, "old"))
            with self.assertRaisesRegex(powercells.InputError, cause):
                powercells.save(path, grains.proxy, element_size=size)
            self.assertEqual(path.read_text(), "old")


if __name__ == "__main__":
    main()
