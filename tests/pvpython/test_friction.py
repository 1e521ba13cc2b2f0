"""Friction: cells by travel time."""

import importlib.util
import unittest

import numpy as np
from paraview import simple
from scipy import ndimage

from harness import (Result, TestCase, arrays_of, diagram, fit, image, image_data, in_degrees, main,
                     output, points, solve, unit_box)
from maps import polygons_of, saved_features, signed_area
from shapes import rings

RANDOM = np.random.default_rng(2)
ELL = np.array([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]])
MEAN = {"DistanceExponent": 1, "CostFunction": "None"}


def hills(side):
    noise = ndimage.gaussian_filter(RANDOM.normal(size=(side, side)), side / 16)
    return np.exp(0.5 * noise / noise.std())


def time_between(start, end, friction):
    return diagram(points([end]), PointsAreDensity=1, Seeds=points([start]), Friction=friction,
                   DistanceExponent=1).TotalEnergy


def parted_by_a_wall():
    """Of pixels that touch only by their corners, along the diagonal."""
    return np.where(np.eye(256) == 1, np.nan, 1)


class Times(TestCase):
    def test_snells_law(self):
        friction = np.ones((512, 512))
        friction[:, 256:] = 2
        self.assert_close(time_between([0.2, 0.2], [0.8, 0.9], image(friction)), 1.3934025052, 3e-4)

    def test_ways_stay_within_the_domain(self):
        for side in (1, 511):
            cells = diagram(rings(ELL), Seeds=points([[1.5, 0.5]]), DistanceExponent=1,
                            Friction=image(np.ones((side, side)), upper=[2, 2]))
            self.assert_close(cells.TotalEnergy, 2.8839024, 2e-3)
            self.assert_close([cells.TotalMass, cells.Volume.sum()], 3, 1e-9)

    def test_a_friction_that_rises_evenly_as_point_data(self):
        """With speed y, ways are the geodesics of the hyperbolic plane."""
        heights = np.linspace(1, 2, 301)
        friction = image(np.tile(1 / heights, (301, 1)), True, [0, 1], [1, 2])
        self.assert_close(time_between([0.1, 1.1], [0.9, 1.3], friction),
                          np.arccosh(1 + 0.68 / (2 * 1.1 * 1.3)), 1e-3)

    @unittest.skipUnless(importlib.util.find_spec("skfmm"), "There is no scikit-fmm.")
    def test_scikit_fmm_agrees(self):
        import skfmm
        friction, sites = hills(400), RANDOM.random((6, 2))
        centres = (np.indices((400, 400)).transpose(1, 2, 0) + 0.5) / 400
        times = np.array([
            skfmm.travel_time(np.linalg.norm(centres - site, axis=2) - 0.005, 1 / friction, 1 / 400)
            + 0.005 * friction[tuple((400 * site).astype(int))] for site in sites])
        for exponent in (1, 2):
            weights = 0.2**exponent * RANDOM.uniform(0, 0.3, 6)
            cells = diagram(unit_box(2), Seeds=points(sites, Weight=weights),
                            Friction=image(friction), DistanceExponent=exponent)
            owners = (times**exponent - weights[:, None, None]).argmin(axis=0)
            self.assert_close(cells.whole["Mass"], np.bincount(owners.ravel()) / 400**2, atol=1e-3)
            self.assert_close(cells.TotalEnergy, np.choose(owners, times**exponent).mean(), 5e-3)

    def test_even_friction_gives_the_straight_cells_flat_and_in_degrees(self):
        sites = RANDOM.random((9, 2))
        for more in ({"DistanceExponent": 1}, {}, {"DistanceExponent": 3, "Reach": 0.2}):
            seeds = points(sites, Weight=0.2**more.get("DistanceExponent", 2) * sites[:, 0] / 4)
            straight, timed = (diagram(unit_box(2), Seeds=seeds, **more, **friction)
                               for friction in ({}, {"Friction": image(np.ones((300, 200)))}))
            self.assert_close(timed.whole["Mass"], straight.whole["Mass"], atol=2e-4)
            self.assert_close(timed.whole["Centroid"], straight.whole["Centroid"], atol=0.01)
            self.assert_close(timed.TotalEnergy, straight.TotalEnergy, 2e-3)
        land = in_degrees(image_data(np.full((5, 5), 2.0), lower=[0, 40], upper=[30, 70]))
        straight, timed = (diagram(land, Seeds=points([5, 42] + 20 * sites), DistanceExponent=1,
                                   **friction) for friction in ({}, {"Friction": land}))
        self.assert_close(timed.TotalMass, straight.TotalMass, 1e-9)
        self.assert_close(timed.TotalEnergy, 2 * straight.TotalEnergy, 2e-3)

    def test_mass_beyond_a_wall_is_unserved(self):
        cells = diagram(unit_box(2), Seeds=points([[0.7, 0.2]]), Friction=image(parted_by_a_wall()))
        self.assert_close([cells.TotalMass, cells.UnservedMass],
                          [0.5 - 0.5 / 256, 0.5 + 0.5 / 256], 1e-12)


class Plans(TestCase):
    def test_sites_serve_both_banks_and_stand_on_them(self):
        cells = solve(unit_box(2), NumberOfSeeds=2, Friction=image(parted_by_a_wall()), **MEAN)
        self.assert_close(cells.UnservedMass, 1 / 256, 1e-9)
        bank = diagram(rings(np.array([[0, 0], [1, 0], [1, 1]])), NumberOfSeeds=1, **MEAN)
        self.assert_close(np.sort(cells.whole["Generator"][:, :2]),
                          [np.sort(bank.Centroid[0, :2])] * 2, atol=0.01)

    def test_a_site_finds_the_road(self):
        friction = np.ones((256, 256))
        friction[:, 150] = 0.02
        cells = solve(unit_box(2), NumberOfSeeds=1, Friction=image(friction), **MEAN)
        self.assertEqual(int(256 * cells.Generator[0, 1]), 150)

    def test_the_best_of_all_pairs_of_candidates(self):
        friction, plots = image(hills(64)), RANDOM.random((6, 2))
        settings = {"Friction": friction, "OutputType": "None", **MEAN}
        best = min(diagram(unit_box(2), Seeds=points(plots[[a, b]]), **settings).TotalEnergy
                   for a in range(6) for b in range(a))
        cells = solve(unit_box(2), Candidates=points(plots), NumberOfSeeds=2, **settings)
        self.assert_close(cells.TotalEnergy, best, 1e-9)

    def test_limits_reach_costs_and_prescribed_masses(self):
        settings = {"Friction": image(hills(64)), "NumberOfSeeds": 4}
        density = image(0.5 + RANDOM.random((3, 3)))
        for more in ({"MaximumMass": 0.26, **MEAN}, {"MaximumMass": 0.1, "Reach": 0.3, **MEAN},
                     {"CostFunction": "Power Law", "Exponent": 2},
                     {"CostFunction": "Expression", "CostExpression": "x", "Lambda": 0.02}):
            cells = solve(density, FixedSeeds=points([[0.1, 0.1]]), **settings, **more)
            self.assertTrue(cells.Converged)
            self.assertLess(np.diff(cells.history["Energy"]).max(), 1e-6 * cells.TotalEnergy)
            self.assertLess(cells.whole["Mass"].max(), more.get("MaximumMass", 1) * (1 + 1e-6))
        cells = fit(density, CentroidalSteps=1, **settings)
        self.assert_close(cells.whole["Mass"], cells.TotalMass / 4, 1e-6)

    def test_threads_change_no_bit(self):
        settings = {"Friction": image(hills(64)), "NumberOfSeeds": 6, "MaximumIterations": 3}
        one, two = (solve(unit_box(2), NumberOfThreads=count, **settings) for count in (1, 2))
        np.testing.assert_equal(one.arrays, two.arrays)


class Output(TestCase):
    def test_polygons_faces_and_labels_agree_with_the_arrays(self):
        friction = np.where(RANDOM.random((40, 40)) < 0.1, np.nan, hills(40))
        friction[10:12, 10:12] = friction[30:32, 10:12] = friction[10:12, 30:32] = 1
        settings = {"Seeds": points([[0.55, 0.55], [1.55, 0.55], [0.55, 1.55]]),
                    "Friction": image(friction, upper=[2, 2])}
        shape = rings(np.array([[0, 0], [2, 0.13], [1.9, 1], [1, 1], [0.93, 2], [0.1, 1.8]]))
        cells = diagram(shape, **settings)
        areas = [sum(signed_area(ring) for polygon in polygons_of(feature) for ring in polygon)
                 for feature in saved_features(self.scratch("cells.geojson"), cells.proxy)]
        self.assert_close(areas, cells.whole["Volume"], 1e-4)
        self.assert_close(cells.Mass.sum(), cells.TotalMass, 1e-12)
        voxels = Result(simple.PowerCellVoxels(Input=cells.proxy, Dimensions=[300, 300, 1]))
        self.assert_close(np.bincount(voxels.SeedId + 1)[1:] * 4 / 300**2, areas, 0.01)
        labels = simple.PowerCellLabels(Input=settings["Seeds"], Seeds=cells.proxy,
                                        Association="Points")
        self.assertEqual(list(arrays_of(output(labels).GetPointData())["SeedId"]), [0, 1, 2])
        self.assert_refuses("only its cells show", simple.PowerCellLabels(
            Input=shape, Seeds=simple.OutputPort(cells.proxy, 1)))

    def test_a_border_is_no_staircase(self):
        for other, length in (([0.7, 0.6], np.sqrt(1.25)), ([0.7, 0.4], 1), ([0.6, 0.7], 2**0.5)):
            faces = diagram(unit_box(2), Seeds=points([[0.3, 0.4], other]), OutputType="Faces",
                            Friction=image(np.ones((1, 1))))
            self.assert_close(faces.Area[faces.SeedIds[:, 1] == 1].sum(), length, 1e-3)
            self.assert_close(faces.Area[faces.SeedIds[:, 1] < 0].sum(), 4, 1e-6)

    def test_bad_input(self):
        for cause, friction, more in (
                ("Friction is 0 within the domain", image(np.eye(3)), {}),
                ("Friction is -2 within the domain", image(np.eye(3) - 2), {}),
                ("does not cover the domain", image(np.ones((3, 3)), upper=[1, 0.9]), {}),
                ("has no value within the domain", image(np.full((2, 2), np.nan)), {}),
                ("Friction is not an image", simple.Sphere(), {}),
                ("not a flat map", image(np.ones((2, 2, 2))), {}),
                ('no numeric .*array "slow"', image(np.ones((2, 2))), {"FrictionArray": "slow"}),
                ("does not go with Periodic", image(np.ones((2, 2))), {"Periodic": [1, 0, 0]})):
            self.assert_refuses(cause, simple.PowerDiagram(Input=unit_box(2), Friction=friction,
                                                           **more))
        self.assert_refuses("does not go with a 3D", simple.PowerDiagram(
            Input=unit_box(3), Friction=image(np.ones((2, 2)))))

    def test_sites_in_a_lake_are_named(self):
        lake = image(np.array([[1, np.nan], [1, 1]]))
        sites = points([[0.7, 0.7], [0.2, 0.8]])
        self.warned("1 seed stands .* row 1", simple.PowerDiagram(Input=unit_box(2), Seeds=sites,
                                                                  Friction=lake))
        cells = self.warned("1 of the 2 candidates cannot be chosen", simple.CentroidalPowerDiagram(
            Input=unit_box(2), Candidates=sites, NumberOfSeeds=1, Friction=lake, **MEAN))
        self.assertEqual(list(cells.whole["CandidateId"]), [0])

    def test_arrays_of_the_density_and_the_friction_are_both_named(self):
        cells = diagram(image(np.full((4, 4), 3.0)), DensityArray=["CELLS", "rho"], NumberOfSeeds=2,
                        Friction=image(np.ones((8, 8))), FrictionArray=["CELLS", "rho"])
        self.assert_close(cells.TotalMass, 3, 1e-9)


if __name__ == "__main__":
    main()
