"""PointsAreDensity: towns, particles and k-means."""

import numpy as np
from paraview import simple
from scipy import optimize, sparse

from harness import (Result, TestCase, arrays_of, diagram, fit, in_box, main, output, points, solve,
                     table, unit_box)
from shapes import blocks, mesh

RANDOM = np.random.default_rng(5)
ON_POINTS = {"PointsAreDensity": 1}


def weighted(places, masses):
    return points(places, people=masses), {**ON_POINTS, "DensityArray": ["POINTS", "people"]}


def squared_distances(places, generators, period=0):
    steps = places[:, None] - generators[:, :places.shape[1]]
    return ((steps - np.round(steps) * period)**2).sum(axis=2)


def clusters(count, d):
    centres = RANDOM.random((6, d))
    return centres[RANDOM.integers(6, size=count)] + RANDOM.normal(0, 0.03, (count, d))


class PointMasses(TestCase):
    def test_moments_agree_with_brute_force(self):
        for d in (2, 3):
            for period in (0, 1):
                places, masses = RANDOM.random((9000, d)), RANDOM.random(9000)
                seeds, weights = RANDOM.random((40, d)), RANDOM.normal(0, 0.01, 40)
                data, settings = weighted(places, masses)
                cells = diagram(data, Seeds=points(seeds, Weight=weights), **settings,
                                Periodic=[period] * 3, **in_box(np.zeros(d), np.ones(d)))
                squares = squared_distances(places, seeds, period)
                labels = (squares - weights).argmin(axis=1)
                self.assert_close(cells.by_seed("Mass", 40), np.bincount(labels, masses, 40), 1e-12)
                self.assert_close(cells.by_seed("TransportEnergy", 40), np.bincount(
                    labels, masses * squares[np.arange(9000), labels], 40), 1e-10)
                self.assert_close(cells.Volume.sum(), 1, 1e-12)

    def test_a_point_on_a_border_goes_to_the_lower_id(self):
        lattice = np.indices((65, 65)).reshape(2, -1).T
        seeds = RANDOM.permutation(np.indices((4, 4)).reshape(2, -1).T * 16 + 8)
        self.assertEqual(list(diagram(points(lattice), Seeds=points(seeds), **ON_POINTS).Mass),
                         list(np.bincount(squared_distances(lattice, seeds).argmin(axis=1))))

    def test_lloyd_steps_are_those_of_k_means_and_end(self):
        places = clusters(3000, 3)
        centres = places[:12]
        cells = solve(points(places), Seeds=points(centres), **ON_POINTS, CostFunction="None",
                      Method="Lloyd", Tolerance=1e-13)
        for _ in range(cells.Iterations):
            labels = squared_distances(places, centres).argmin(axis=1)
            centres = np.array([places[labels == k].mean(axis=0) for k in range(12)])
        self.assertTrue(cells.Converged)
        self.assert_close(cells.Generator, centres, atol=1e-13)

    def test_a_price_for_each_cluster_finds_their_number(self):
        centres = np.indices((3, 2)).reshape(2, -1).T
        places = np.repeat(centres, 200, axis=0) + RANDOM.normal(0, 0.05, (1200, 2))
        cells = solve(table(x=places[:, 0], y=places[:, 1]), **ON_POINTS, NumberOfSeeds=20,
                      CostFunction="Fixed", Lambda=3, AnnealingRounds=30)
        self.assertEqual(list(cells.Mass), [200] * 6)
        self.assert_falls(cells)

    def test_a_table_of_towns_in_a_shape(self):
        ring = simple.Disk(InnerRadius=1, OuterRadius=2, CircumferentialResolution=40)
        towns = table(x=np.array([1.5, -1.5, 0, 0]), y=np.array([0, 0, 0, 2.0]),
                      people=["1 000", "200", "30", "4"])
        cells = self.warned("1 of the 4 points lies outside the domain, with a mass of 30", (
            simple.PowerDiagram(Input=towns, Domain=ring, DomainMode="Shape", **ON_POINTS,
                                DensityArray=["ROWS", "people"],
                                Seeds=points([[0, 0], [0, 1.2], [0, -1.2]]))))
        self.assertEqual(sorted(zip(cells.SeedId, cells.Mass)),
                         [(0, 200), (0, 1000), (1, 4), (2, 0)])

    def test_points_on_a_boundary_count_in_the_pieces_of_their_cells(self):
        for d in (2, 3):
            corners, simplices = blocks(np.indices([3] * d)[0] != 1)
            for seeds in ([[0.5] * d], RANDOM.random((3, d))):
                cells = diagram(points(corners), Domain=mesh(corners, simplices),
                                Seeds=points(seeds), **ON_POINTS)
                owners = np.linalg.norm(corners[:, None] - seeds, axis=2).argmin(axis=1)
                parts = 2 * cells.SeedId + (cells.Centroid[:, 0] > 0.5)
                self.assert_close(np.bincount(parts, cells.Mass, 6),
                                  np.bincount(2 * owners + (corners[:, 0] > 0.5), minlength=6))

    def test_towns_on_a_globe(self):
        places = RANDOM.normal(0, 1, (600, 3))
        places *= 0.5 / np.linalg.norm(places, axis=1)[:, None]
        cells = solve(points(places, height=places[:, 2]), **ON_POINTS, DomainMode="Surface",
                      Domain=simple.Sphere(ThetaResolution=24, PhiResolution=25), NumberOfSeeds=6,
                      MaximumMass=100, MeanArrays=["height"])
        whole = cells.whole
        labels = (squared_distances(places, whole["Generator"]) - whole["Weight"]).argmin(axis=1)
        self.assertEqual([list(np.bincount(labels)), list(np.bincount(cells.SeedId, cells.Mass))],
                         [[100] * 6] * 2)
        self.assert_close(whole["height_Mean"], whole["Centroid"][:, 2], atol=1e-12)
        self.assert_close(np.linalg.norm(whole["Generator"], axis=1), 0.5, 0.02)
        self.assert_falls(cells)

    def test_equal_points_meet_prescribed_masses_exactly(self):
        for d, count, more in ((2, 12000, {}), (3, 600, {"CentroidalSteps": 5}),
                               (2, 3000, {"Periodic": [1, 1, 1], **in_box([0, 0], [1, 1])})):
            cells = fit(points(clusters(count, d)), **ON_POINTS, NumberOfSeeds=30, **more)
            self.assertEqual(list(cells.Mass), [count / 30] * 30)

    def test_other_masses_come_within_a_point(self):
        masses = RANDOM.uniform(1, 3, 2000)
        data, settings = weighted(clusters(2000, 2), masses)
        cells = self.warned("No point can be split, which leaves a mass error of 0.0",
                            simple.PrescribedMassDiagram(Input=data, NumberOfSeeds=25, **settings))
        self.assert_close(cells.Mass, masses.sum() / 25, atol=3)

    def test_a_split_point_goes_where_it_leaves_the_least_error(self):
        data, settings = weighted([[1, 8], [6, 3], [0, 7], [3, 8], [3, 6], [1, 5]],
                                  np.array([1.0, 7, 1, 7, 7, 5]))
        cells = self.warned("No point can be split", simple.PrescribedMassDiagram(
            Input=data, Seeds=points([[1, 1], [8, 2], [4, 8]]), **settings))
        self.assertEqual(list(cells.Mass), [13, 7, 8])

    def test_limits_hold_where_points_tie_along_a_line(self):
        line = points(np.column_stack([np.arange(100) + 0.5, np.full(100, 50)]))
        for seed in range(5):
            cells = solve(line, **ON_POINTS, DistanceExponent=1, NumberOfSeeds=12, MaximumMass=10,
                          RandomSeed=seed, **in_box([0, 0], [100, 100]))
            self.assertLessEqual(cells.whole["Mass"].max(), 10)
            self.assert_falls(cells)

    def test_capacities_give_the_best_assignment(self):
        places, sites = clusters(500, 2), RANDOM.random((8, 2))
        cells = solve(points(places), **ON_POINTS, FixedSeeds=points(sites), NumberOfSeeds=0,
                      CostFunction="None", MinimumMass=39.5, MaximumMass=70.5)
        loads = sparse.kron(np.ones((1, 500)), sparse.eye(8))
        best = optimize.linprog(squared_distances(places, sites).ravel(),
                                sparse.vstack([loads, -loads]), [70] * 8 + [-40] * 8,
                                sparse.kron(sparse.eye(500), np.ones((1, 8))), np.ones(500))
        self.assert_close(cells.TotalEnergy, best.fun, 1e-10)
        self.assertEqual((cells.Mass.min(), cells.Mass.max()), (40, 70))

    def test_the_energy_falls_under_limits(self):
        for d, masses in ((2, np.ones(4000)), (3, RANDOM.uniform(1, 2, 4000))):
            data, settings = weighted(clusters(4000, d), masses)
            most = 1.1 * masses.sum() / 20
            cells = Result(simple.CentroidalPowerDiagram(
                Input=data, NumberOfSeeds=20, MaximumMass=most, AnnealingRounds=1, **settings),
                quiet=False)
            self.assert_falls(cells)
            self.assertLess(cells.Mass.max(), most + 2)
            self.assertEqual(len(cells.messages), int(cells.Mass.max() > most * (1 + 1e-6)))

    def test_what_cannot_be_done(self):
        few = points(RANDOM.random((3, 2)))
        self.assertEqual(self.warned("100 seeds for only 3 places", simple.CentroidalPowerDiagram(
            Input=few, **ON_POINTS, CostFunction="None")).count, 3)
        self.assert_refuses("Newton method does not go with Points Are Density",
                            simple.CentroidalPowerDiagram(Input=few, **ON_POINTS, Method="Newton"))
        self.assert_refuses("None of the input's 3 points",
                            simple.PowerDiagram(Input=few, **ON_POINTS, **in_box([2, 2], [3, 3])))
        self.assert_refuses("Domain Mode Density Support", simple.PowerDiagram(
            Input=unit_box(2), **ON_POINTS, DomainMode="Density Support"))

    def test_the_centres_of_a_meshs_cells_give_parts_of_equal_counts(self):
        cells = simple.Threshold(Input=simple.Wavelet(), Scalars=["POINTS", "RTData"],
                                 LowerThreshold=130, UpperThreshold=300)
        parts = simple.PrescribedMassDiagram(Input=simple.CellCenters(Input=cells), NumberOfSeeds=8,
                                             PointsAreDensity=1, UniformDensity=1,
                                             CentroidalSteps=20,
                                             MassTolerance=8 / output(cells).GetNumberOfCells())
        labelled = output(simple.PowerCellLabels(Input=cells, Seeds=parts))
        self.assertLessEqual(np.ptp(np.bincount(arrays_of(labelled.GetCellData())["SeedId"])), 1)


if __name__ == "__main__":
    main()
