"""The output Triangulation on a surface."""

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import TestCase, arrays_of, diagram, main, solve
from shapes import blocks, mesh

NEW = {"DomainMode": "Surface", "OutputType": "Triangulation"}
EVEN = {**NEW, "CostFunction": "None", "MaximumIterations": 40, "Tolerance": 0.05}


class NewMesh:
    def __init__(self, grid):
        self.points = vtk_to_numpy(grid.GetPoints().GetData())
        self.ids = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 3)
        self.corners = self.points[self.ids]
        sides = np.roll(self.corners, -1, axis=1) - self.corners
        self.area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1).sum() / 2
        self.volume = np.linalg.det(self.corners).sum() / 6
        sides /= np.linalg.norm(sides, axis=2, keepdims=True)
        self.angles = np.degrees(np.arccos(-(sides * np.roll(sides, 1, axis=1)).sum(axis=2)))
        edges = set(map(tuple, self.ids[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2).tolist()))
        assert len(edges) == self.ids.size, "it is no manifold, or is wound both ways"
        self.border = [(a, b) for a, b in edges if (b, a) not in edges]
        self.euler = len(self.points) - (len(edges) + len(self.border)) // 2 + len(self.ids)


class Remeshing(TestCase):
    def test_a_sphere_has_just_the_generators_and_round_triangles(self):
        result = solve(simple.Sphere(ThetaResolution=40, PhiResolution=20), NumberOfSeeds=300,
                       **EVEN)
        new, arrays = NewMesh(result.grid), arrays_of(result.grid.GetPointData())
        self.assertEqual((len(new.points), new.euler, result.NumberOfAddedPoints), (300, 2, 0))
        self.assert_close(new.points, arrays["Generator"], atol=1e-12)
        np.testing.assert_equal(result.SeedIds, arrays["SeedId"][new.ids])
        self.assertGreater(new.angles.min(), 30)
        self.assertGreater(np.linalg.det(new.corners).min(), 0)

    def test_a_thin_plate_keeps_its_volume(self):
        for count in (1, 7, 100, 1000):
            result = diagram(simple.Box(ZLength=0.02), NumberOfSeeds=count, **NEW)
            new = NewMesh(result.grid)
            self.assertEqual((new.euler, new.border), (2, []))
            self.assert_close([new.volume, new.area], [0.02, 2.08], 1e-6)
            self.assertEqual(len(new.points), count + result.NumberOfAddedPoints)

    def test_a_hemisphere_keeps_its_rim(self):
        result = solve(simple.Sphere(Radius=1, EndPhi=90, ThetaResolution=96, PhiResolution=24),
                       NumberOfSeeds=400, **EVEN)
        new = NewMesh(result.grid)
        self.assertEqual(new.euler, 1)
        self.assert_close(new.area, 2 * np.pi, 0.01)
        self.assert_close(new.points[np.array(new.border), 2], 0, atol=1e-7)

    def test_too_few_seeds_leave_a_torus_a_torus(self):
        for count in (1, 2, 5):
            result = self.warned("too few .* added points", simple.PowerDiagram(
                Input=simple.Superquadric(ThetaResolution=48), NumberOfSeeds=count,
                FeatureAngle=180, **NEW))
            new = NewMesh(result.grid)
            self.assertEqual((new.euler, new.border), (0, []))
            self.assertEqual(len(new.points), count + result.NumberOfAddedPoints)

    def test_a_flat_surface_is_filled_up_to_its_border(self):
        corners, simplices = blocks(np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]]))
        for shape, area, euler in ((mesh(3 * corners, simplices), 8, 0), (simple.Plane(), 1, 1)):
            new = NewMesh(diagram(shape, NumberOfSeeds=200, **NEW).grid)
            self.assertEqual(new.euler, euler)
            self.assert_close(new.area, area, 1e-12)

    def test_the_feature_angle_tells_which_edges_stay(self):
        prism = simple.Cylinder(Resolution=10)
        kept, lost = (
            NewMesh(solve(prism, NumberOfSeeds=150, FeatureAngle=angle, **EVEN).grid).volume
            for angle in (30, 45))
        self.assert_close(kept, 1.25 * np.sin(np.pi / 5), 1e-6)
        self.assertLess(lost, 0.998 * kept)


if __name__ == "__main__":
    main()
