"""FitCentroids, on the volumes and centroids of diagrams that are known."""

import numpy as np
from paraview import simple
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import TestCase, diagram, fit, image, in_box, main, points, table, unit_box


def corners_of(result):
    return vtk_to_numpy(result.grid.GetPoints().GetData())


def known(data, dimension, count, **settings):
    random = np.random.default_rng(count)
    weights = 0.2 * random.random(count) * count**(-2 / dimension)
    return diagram(data, Seeds=points(random.random((count, dimension)), Weight=weights),
                   **settings)


def fitted(data, centroids, masses, **settings):
    return fit(data, Seeds=points(centroids, measured=masses), MassArray="measured", FitCentroids=1,
               **settings)


class CentroidFit(TestCase):
    def test_the_cells_of_a_diagram_are_recovered(self):
        ring = simple.Disk(InnerRadius=0.3, OuterRadius=1.2, CircumferentialResolution=12)
        for data, dimension, count, settings in [
                (unit_box(2), 2, 300, {}), (unit_box(3), 3, 300, {}), (unit_box(2), 2, 3, {}),
                (unit_box(2), 2, 100, {"Periodic": [1, 0, 0]}),
                (unit_box(3), 3, 100, {"Periodic": [1, 1, 1], "BoxTilt": [0.3, 0, 0.2],
                                       **in_box([0] * 3, [1] * 3)}),
                (image(1 + np.random.default_rng(0).random((7, 7)), on_points=True), 2, 60, {}),
                (ring, 2, 40, {"DomainMode": "Shape"})]:
            with self.subTest(dimension=dimension, count=count, **settings):
                true = known(data, dimension, count, **settings)
                found = fitted(data, true.whole["Centroid"], true.whole["Mass"], **settings)
                self.assertEqual(found.Converged, 1)
                self.assertLess(found.CentroidError.max(), 1e-7)
                self.assert_close(found.whole["Mass"], true.whole["Mass"], 1e-6)
                if "Periodic" in settings:
                    true, found = (diagram(data, Seeds=own.proxy, WrapPeriodicCells=1, **settings)
                                   for own in (true, found))
                if data is not ring:
                    self.assertLess(cKDTree(corners_of(found)).query(corners_of(true))[0].max(),
                                    1e-6)

    def test_curved_cells_are_recovered(self):
        for data, dimension, count, settings in [
                (unit_box(2), 2, 100, {"DistanceExponent": 1}),
                (unit_box(2), 2, 60, {"DistanceExponent": 3, "Periodic": [1, 1, 0]}),
                (unit_box(2), 2, 40, {"Geographic": 1, **in_box([-40, 10], [30, 70])}),
                (unit_box(3), 3, 8, {"DistanceExponent": 1.5})]:
            with self.subTest(**settings):
                true = fit(data, NumberOfSeeds=count, LognormalSigma=0.4, CentroidalSteps=1,
                           Start="Random", **settings).whole
                size = np.mean(true["Volume"])**(1 / dimension)
                found = fitted(data, true["Centroid"], true["Mass"], **settings)
                self.assertEqual(found.Converged, 1)
                # In 3D the centroids themselves are known to about a thousandth.
                self.assertLess(found.CentroidError.max(), (1e-5, 3e-3)[dimension - 2] * size)
                self.assert_close(found.whole["Mass"], true["Mass"], 1e-6)
                self.assert_close(found.whole["Centroid"], true["Centroid"],
                                  atol=1e-3 * np.ptp(true["Centroid"]))

    def test_rough_centroids_are_fitted_better_than_by_their_own_diagram(self):
        for dimension in (2, 3):
            true = known(unit_box(dimension), dimension, 200)
            noise = np.random.default_rng(1).normal(size=(true.count, dimension))
            sizes = true.Volume[:, None]**(1 / dimension)
            rough = true.Centroid[:, :dimension] + 0.05 * noise * sizes
            found = fitted(unit_box(dimension), rough, true.Volume)
            self.assert_close(found.CentroidError,
                              np.linalg.norm(found.Centroid[:, :dimension] - rough, axis=1), 1e-9)
            self.assertLess(found.MassError.max(), 1e-6)
            self.assertLess(np.linalg.norm(true.Volume * found.CentroidError), np.linalg.norm(
                true.Volume[:, None] * (true.Centroid[:, :dimension] - rough)))

    def test_fixed_seeds_stay(self):
        true = known(unit_box(2), 2, 50)
        found = fitted(unit_box(2), true.Centroid[3:], true.Volume[3:],
                       FixedSeeds=points(true.Generator[:3], measured=true.Volume[:3]))
        self.assert_close(found.Generator[:3], true.Generator[:3])
        self.assertLess(found.CentroidError[3:].max(), 1e-6)

    def test_what_cannot_be_fitted(self):
        towns = points(np.random.default_rng(0).random((50, 2)))
        for cause, settings in [
                ("no measured centroids", {"Input": unit_box(2)}),
                ("no measured centroids", {"Input": unit_box(2), "MassArray": "size",
                                           "Seeds": table(size=np.ones(4))}),
                ("Points Are Density", {"Input": towns, "Seeds": towns, "PointsAreDensity": 1})]:
            self.assert_refuses(cause, simple.PrescribedMassDiagram(FitCentroids=1, **settings))
        self.warned("Centroidal Steps .* ignored",
                    simple.PrescribedMassDiagram(Input=towns, FitCentroids=1, CentroidalSteps=3))


if __name__ == "__main__":
    main()
