"""Reach: cells that end at a distance."""

import numpy as np
from paraview import simple
from scipy import optimize, sparse

from harness import (Result, TestCase, arrays_of, diagram, image, in_box, main, output, points,
                     solve, unit_box)
from maps import GLOBE_AREA
from shapes import rings

RANDOM = np.random.default_rng(8)


def lens(radius, gap):
    """The area that two equal discs have in common."""
    return 2 * radius**2 * np.arccos(gap / 2 / radius) - gap / 2 * np.sqrt(4 * radius**2 - gap**2)


class Reach(TestCase):
    def test_a_disc(self):
        for data in (unit_box(2), image(np.ones((7, 7)))):
            cells = solve(data, FixedSeeds=points([[0.5, 0.5]]), NumberOfSeeds=0, Reach=0.3,
                          CostFunction="None")
            self.assert_close([cells.TotalMass, 1 - cells.UnservedMass], 0.09 * np.pi, 1e-13)
            self.assert_close(cells.TotalEnergy, 0.09 - 0.00405 * np.pi, 1e-13)

    def test_discs_that_meet_each_other_a_wall_and_a_period(self):
        for seeds, more, area in (
                ([[0.4, 0.5], [0.6, 0.5]], {}, 0.08 * np.pi - lens(0.2, 0.2)),
                ([[0.1, 0.5]], {}, 0.04 * np.pi - lens(0.2, 0.2) / 2),
                ([[0.2, 0.2], [0.6, 0.2]], {}, 0.08 * np.pi),
                ([[0.05, 0.5], [0.9, 0.5]], {"Periodic": [1, 1, 0]},
                 0.08 * np.pi - lens(0.2, 0.15))):
            for exponent in (1, 2, 5):
                cells = diagram(unit_box(2), Seeds=points(seeds), Reach=0.2,
                                DistanceExponent=exponent, **more)
                self.assert_close([cells.TotalMass, cells.Volume.sum()], area, 1e-11)

    def test_a_cap_of_the_globe(self):
        for place in ([10, 20], [179, -5], [40, 88]):
            cells = diagram(points([place]), Reach=900, Geographic="Yes",
                            **in_box([-180, -90], [180, 90]))
            self.assert_close(cells.TotalMass, GLOBE_AREA * np.sin(450 / 6371.0088)**2, 1e-8)

    def test_weighted_cells_in_a_shape_are_those_of_sampling(self):
        ell = rings(np.array([[0, 0], [1, 0], [1, 0.5], [0.5, 0.5], [0.5, 1], [0, 1]]))
        places = (np.indices((600, 600)).reshape(2, -1).T + 0.5) / 600
        places = places[(places < 0.5).any(axis=1)]
        for exponent in (1, 2, 3):
            sites, weights = RANDOM.random((14, 2)), 0.15**exponent * RANDOM.uniform(-1, 1, 14)
            cells = diagram(ell, Seeds=points(sites, Weight=weights), Reach=0.15,
                            DistanceExponent=exponent)
            powers = np.linalg.norm(places[:, None] - sites, axis=2)**exponent - weights
            owners = np.where(powers.min(axis=1) <= 0.15**exponent, powers.argmin(axis=1), -1)
            counts = np.bincount(owners + 1, minlength=15) / 600**2
            whole = cells.whole
            self.assert_close([cells.UnservedMass, *whole["Mass"]],
                              counts[[0, *whole["SeedId"] + 1]], atol=2e-4)
            labels = simple.PowerCellLabels(Input=points(places[::97]), Seeds=cells.proxy,
                                            Association="Points")
            np.testing.assert_equal(arrays_of(output(labels).GetPointData())["SeedId"],
                                    owners[::97])

    def test_sites_go_to_the_largest_towns(self):
        towns = 0.1 + 0.2 * np.indices((5, 5)).reshape(2, -1).T
        sizes = RANDOM.permutation(25) + 1.0
        for more in ({}, {"Candidates": points(towns + 0.01)}):
            cells = solve(points(towns, size=sizes), PointsAreDensity=1, NumberOfSeeds=4,
                          DensityArray=["POINTS", "size"], Reach=0.05, CostFunction="None", **more)
            self.assert_close(np.sort(cells.whole["Mass"]), [22, 23, 24, 25])
            self.assert_close(cells.UnservedMass, sizes.sum() - 94)

    def test_the_energy_falls_under_each_cost(self):
        density = image(RANDOM.random((9, 9))**3)
        for more in ({}, {"CostFunction": "Power Law", "Exponent": 2}, {"Method": "Lloyd"},
                     {"CostFunction": "None", "DistanceExponent": 1, "AnnealingRounds": 1}):
            cells = solve(density, NumberOfSeeds=10, Reach=0.1, **more)
            self.assertTrue(cells.Converged)
            self.assertEqual(len(cells.whole["Mass"]), 10)
            self.assert_falls(cells)
            self.assert_close(cells.TotalEnergy, cells.history["Energy"][-1], 1e-9)

    def test_capacities_need_not_hold_all_the_mass(self):
        for reach in (0.3, 7):
            cells = solve(unit_box(2), FixedSeeds=points([[0.5, 0.5]]), NumberOfSeeds=0,
                          Reach=reach, MaximumMass=0.04 * np.pi, CostFunction="None")
            self.assert_close(cells.TotalMass, 0.04 * np.pi, 1e-9)
            self.assert_close(cells.Price, reach**2 - 0.04, 1e-9)

    def test_capacities_on_points_are_those_of_a_linear_programme(self):
        towns, sites = RANDOM.random((300, 2)), RANDOM.random((5, 2))
        gains = ((towns[:, None] - sites)**2).sum(axis=2) - 0.25**2
        rows = sparse.vstack([sparse.kron(np.ones((1, 300)), sparse.eye(5)),
                              sparse.kron(sparse.eye(300), np.ones((1, 5)))])
        best = optimize.linprog(gains.ravel(), rows, [30] * 5 + [1] * 300).fun + 300 * 0.25**2
        cells = solve(points(towns), PointsAreDensity=1, FixedSeeds=points(sites), NumberOfSeeds=0,
                      Reach=0.25, MaximumMass=30, CostFunction="None")
        self.assert_close(cells.TotalEnergy, best, 1e-9)

    def test_voxels_beyond_reach_have_no_cell(self):
        cells = diagram(unit_box(2), Seeds=points([[0.5, 0.5]]), Reach=0.3)
        voxels = Result(simple.PowerCellVoxels(Input=cells.proxy, Dimensions=[200, 200, 1]))
        self.assert_close(np.mean(voxels.SeedId == 0), 0.09 * np.pi, 3e-3)
        self.assertEqual(set(voxels.SeedId), {-1, 0})

    def test_what_is_refused(self):
        for cause, make, more in (
                ("Reach is -1", simple.PowerDiagram, {"Reach": -1}),
                ("Newton method does not go with Reach", simple.CentroidalPowerDiagram,
                 {"Method": "Newton"}),
                ("Reach does not go with prescribed masses", simple.PrescribedMassDiagram, {}),
                ("No seed has any of the domain within its reach", simple.PowerDiagram,
                 {"Seeds": points([[3, 3]])})):
            self.assert_refuses(cause, make(Input=unit_box(2), **{"Reach": 0.1, **more}))

    def test_one_candidate_opens_though_none_pays(self):
        result = solve(unit_box(2), Candidates=points([[0.2, 0.2], [0.5, 0.5], [0.8, 0.7]]),
                       NumberOfSeeds=2, Reach=0.1, CostFunction="Fixed", Lambda=5, NumberOfStarts=2)
        self.assert_close(result.whole["Mass"], [0.01 * np.pi], 1e-12)


if __name__ == "__main__":
    main()
