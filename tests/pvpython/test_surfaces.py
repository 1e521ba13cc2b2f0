"""Cells on curved surfaces."""

import numpy as np
from paraview import simple

from harness import TestCase, diagram, fit, integral, main, output, points, solve, unit_box
from shapes import blocks, mesh

SURFACE = {"DomainMode": "Surface"}


def sphere(resolution):
    return simple.Sphere(Radius=1, ThetaResolution=2 * resolution, PhiResolution=resolution)


class Surfaces(TestCase):
    def test_the_regular_arrangements_on_a_sphere(self):
        for count, energy in ((2, 4 * np.pi), (4, 6.4124351711), (6, 4.2426671959),
                              (12, 2.1143092936)):
            result = solve(sphere(60), NumberOfSeeds=count, CostFunction="None", **SURFACE)
            self.assert_close(result.TotalEnergy, energy, rtol=2e-3)
            self.assert_close(np.linalg.norm(result.Generator, axis=1), 1, atol=1e-3)
            self.assertLessEqual(np.diff(result.history["Energy"]).max(), 1e-12)
            self.assertEqual((result.Dimension, result.Converged), (2, 1))
        self.assert_refuses("Newton method does not go", simple.CentroidalPowerDiagram(
            Input=sphere(10), Method="Newton", **SURFACE))

    def test_faces_are_the_borders_alone(self):
        halves = points([[0.25, 0.5, 0.5], [0.75, 0.5, 0.5]])
        for shape in (unit_box(3), mesh(*blocks(np.ones((2, 2, 2))))):
            faces = diagram(shape, Seeds=halves, OutputType="Faces", **SURFACE)
            self.assert_close(faces.Area.sum(), 4, rtol=1e-12)
            self.assertEqual(np.unique(faces.SeedIds, axis=0).tolist(), [[0, 1]])
            for kind in ("Cells", "Simplices"):
                cells = diagram(shape, Seeds=halves, OutputType=kind, **SURFACE)
                self.assert_close(integral(cells.proxy, "Area"), 6, rtol=1e-12)

    def test_a_facet_in_a_border_goes_to_the_lower_row(self):
        seeds = points([[0.5, 0.5, 1.5], [0.5, 0.5, 0.5]])
        cells = diagram(unit_box(3), Seeds=seeds, **SURFACE)
        self.assert_close(np.bincount(cells.SeedId, cells.Volume), [1, 5], rtol=1e-12)

    def test_an_open_surface_is_divided_under_shape_too(self):
        dome = simple.Sphere(EndPhi=90)
        exact, surface = (diagram(dome, DomainMode=mode) for mode in ("Shape", "Surface"))
        np.testing.assert_equal(exact.arrays, surface.arrays)
        self.assert_close(exact.TotalMass, integral(dome, "Area"), rtol=1e-6)

    def test_equal_masses_of_a_density_within_a_domain(self):
        heights = simple.Calculator(Input=sphere(12), Function="2 + coordsZ")
        result = fit(heights, NumberOfSeeds=300, MassTolerance=1e-9, CentroidalSteps=2, **SURFACE)
        total = integral(heights, "Result")
        self.assert_close(np.bincount(result.SeedId, result.Mass), total / 300, rtol=1e-6)
        self.assertEqual(output(result.proxy, 1).GetNumberOfPoints(), 300)
        half = diagram(heights,
                       Domain=simple.Box(Center=[2, 0, 0], XLength=4, YLength=4, ZLength=4),
                       **SURFACE)
        self.assert_close(half.TotalMass, total / 2, rtol=1e-6)


if __name__ == "__main__":
    main()
