"""Other powers of the distance, whose cells are curved."""

import numpy as np
from paraview import simple
from scipy import integrate, optimize

import shapes
from distances import centres, distances, of_seeds, sampled
from harness import (Result, TestCase, arrays_of, diagram, fit, image, in_box, integral, main,
                     output, points, solve, unit_box)

HEXAGON = {1: 0.3771967355, 2 + 1e-9: 0.1603750748, 3: 0.0728786251, 4: 0.0345679012}


def random_seeds(seed, count, dimension, exponent, reach=0.6):
    rng = np.random.default_rng(seed)
    places = rng.random((count, dimension))
    return places, rng.random(count) * (reach / count**(1 / dimension))**exponent


def triangular_lattice():
    """Twelve cells of area 1, and their periodic box."""
    side = (2 / 3**0.5)**0.5
    places = side * np.array([[x + y % 2 / 2, y * 3**0.5 / 2] for x in range(3) for y in range(4)])
    return points(places), {**in_box([0, 0], [3 * side, 2 * 3**0.5 * side]), "Periodic": [1, 1, 0]}


class Values(TestCase):
    def test_one_cell(self):
        for dimension, value, error in ((2, 0.3825978582, 1e-8), (3, 0.4802959782, 1e-3)):
            for data in (unit_box(dimension), image(np.ones([5] * dimension))):
                cell = diagram(data, Seeds=points([[0.5] * dimension]), DistanceExponent=1)
                self.assert_close(cell.TransportEnergy, value, rtol=error)
        cell = diagram(unit_box(3), Seeds=points([[0.5] * 3]), DistanceExponent=1,
                       CurveTolerance=1e-7)
        self.assert_close(cell.TransportEnergy, 0.4802959782, rtol=1e-7)

    def test_a_hyperbola(self):
        seeds = points([[0.25, 0.5], [0.75, 0.5]], Weight=np.array([0.2, 0]))
        for data in (unit_box(2), image(np.ones([7, 5]), on_points=True)):
            result = diagram(data, Seeds=seeds, DistanceExponent=1)
            self.assert_close(result.whole["Mass"][0], 0.6548992259, rtol=1e-8)

    def test_a_hyperboloid(self):
        seeds = points([[0.25, 0.5, 0.5], [0.75, 0.5, 0.5]], Weight=np.array([0.2, 0]))
        mass = 0.5 + integrate.dblquad(lambda y, z: 0.1 * np.sqrt(1 + (y * y + z * z) / 0.0525),
                                       -0.5, 0.5, -0.5, 0.5)[0]
        for data, tolerance in ((unit_box(3), 0), (unit_box(3), 1e-6),
                                (image(np.ones([3] * 3)), 0)):
            result = diagram(data, Seeds=seeds, DistanceExponent=1, CurveTolerance=tolerance)
            self.assert_close(result.whole["Mass"][0], mass, rtol=tolerance or 1e-3)

    def test_a_triangular_lattice_is_a_fixed_point(self):
        seeds, box = triangular_lattice()
        for exponent in (*HEXAGON, 1.3, 8):
            result = solve(seeds, DistanceExponent=exponent, **box)
            self.assertLess(result.history["Residual"][0], 1e-8)
            self.assertEqual(set(result.NumberOfNeighbors), {6})
            if exponent in HEXAGON:
                self.assert_close(result.TransportEnergy, HEXAGON[exponent], rtol=1e-8)

    def test_automatic_lambda_balances_the_hexagons(self):
        for exponent, moment in HEXAGON.items():
            result = diagram(unit_box(2), DistanceExponent=exponent, CostFunction="Fixed")
            self.assert_close(result.Lambda, exponent / 2 * moment / 100**(1 + exponent / 2), 1e-5)

    def test_a_hair_from_the_squared_distance(self):
        for seed in range(24):
            dimension = 2 + seed // 18
            rng = np.random.default_rng(seed)
            places, weights = random_seeds(seed, 12, dimension, 2)
            on_points = seed % 3 == 1
            data = unit_box(dimension) if seed % 3 == 0 else image(rng.random([5] * dimension),
                                                                   on_points)
            common = dict(Seeds=points(places, Weight=weights), Periodic=[seed % 2, seed % 2, 0])
            flat = diagram(data, **common)
            curved = diagram(data, DistanceExponent=2 + (-1)**seed * 1e-9, **common)
            for name in ("Mass", "Volume", "TransportEnergy", "Centroid"):
                self.assert_close(curved.whole[name], flat.whole[name],
                                  atol=(1e-8 if dimension == 2 else 1e-3) * flat.whole[name].max())
            self.assert_close(curved.whole["NumberOfNeighbors"], flat.NumberOfNeighbors)
            self.clear_pipeline()

    def test_equal_weights_give_voronoi_cells(self):
        for dimension in (2, 3):
            seeds = points(random_seeds(0, 20, dimension, 2)[0], Weight=np.full(20, 0.3))
            flat = diagram(unit_box(dimension), Seeds=seeds)
            for exponent in (1, 2.5, 8):
                curved = diagram(unit_box(dimension), Seeds=seeds, DistanceExponent=exponent)
                self.assert_close(curved.Volume, flat.Volume, rtol=1e-11)
                self.assertEqual(curved.grid.GetNumberOfPoints(), flat.grid.GetNumberOfPoints())

    def test_sampling_agrees(self):
        for seed, exponent in enumerate((1, 1.5, 3, 8, 1, 4)):
            dimension = 2 + seed // 4
            places, weights = random_seeds(seed, 10, dimension, exponent)
            values = np.random.default_rng(seed).random([4] * dimension)
            periods = np.array([seed % 2] * dimension)
            result = diagram(image(values), Seeds=points(places, Weight=weights),
                             DistanceExponent=exponent, Periodic=[seed % 2] * 3)
            at, volume = centres(0, [1] * dimension, 600 if dimension == 2 else 64, 1)
            sums = sampled(at, volume * values[tuple((4 * at).astype(int).T)], places, weights,
                           exponent, periods=periods)
            for name, expected in zip(("Mass", "TransportEnergy"), sums):
                self.assert_close(of_seeds(result, name, 10), expected,
                                  atol=(1e-3 if dimension == 2 else 3e-3) * expected.sum())

    def test_gentle_weights_in_a_box_agree_with_an_image_of_ones(self):
        for seed, exponent in enumerate((1, 1.5, 4)):
            places, weights = random_seeds(seed, 30, 3, exponent, 0.05**(1 / exponent) * 0.6)
            common = dict(Seeds=points(places, Weight=weights), DistanceExponent=exponent,
                          Periodic=[seed % 2, 0, seed % 2], OutputType="None")
            quick = diagram(unit_box(3), **common).whole
            fine = diagram(image(np.ones([2] * 3)), CurveTolerance=2e-5, **common).whole
            for name in ("Mass", "TransportEnergy"):
                self.assert_close(quick[name], fine[name], rtol=1e-3)
            self.assert_close(quick["Centroid"], fine["Centroid"], atol=3e-4)

    def test_a_finer_tolerance_changes_little(self):
        values = np.random.default_rng(0).random((120, 90))**4
        for exponent, on_points in ((1, False), (1.5, True), (8, False)):
            places, weights = random_seeds(1, 3, 2, exponent)
            usual, fine = (diagram(image(values, on_points), Seeds=points(places, Weight=weights),
                                   DistanceExponent=exponent, CurveTolerance=tolerance).whole
                           for tolerance in (0, 1e-12))
            for name in ("Mass", "TransportEnergy", "Centroid"):
                self.assert_close(usual[name], fine[name], rtol=1e-8)


class Solvers(TestCase):
    def test_one_generator_goes_to_the_geometric_median(self):
        places = np.random.default_rng(0).random((30, 2))**2
        median = optimize.minimize(lambda y: distances(places, y[None]).sum(), [0.3, 0.3],
                                   method="Nelder-Mead", options={"xatol": 1e-10, "fatol": 1e-15}).x
        one = dict(NumberOfSeeds=1, DistanceExponent=1, PointsAreDensity=1, Tolerance=1e-9)
        self.assert_close(solve(points(places), **one).Generator[0, :2], median, atol=1e-7)
        masses = np.where(np.arange(30) == 7, 30.0, 1)
        heavy = solve(points(places, mass=masses), DensityArray=["POINTS", "mass"], **one)
        self.assert_close(heavy.Generator[0, :2], places[7], atol=1e-12)

    def test_a_lloyd_step_goes_to_the_centroids(self):
        seeds = points(random_seeds(0, 9, 2, 1)[0])
        for data, error in ((unit_box(2), 1e-8), (image(np.arange(1.0, 13).reshape(3, 4)), 1e-3)):
            for exponent in (1, 5):
                common = dict(Seeds=seeds, DistanceExponent=exponent, CostFunction="None")
                after = solve(data, Method="Lloyd", MaximumIterations=1, **common).whole
                self.assert_close(after["Generator"], diagram(data, **common).whole["Centroid"],
                                  atol=error)

    def test_the_energy_falls(self):
        mask = np.ones((6, 6))
        mask[1:5, 1:4] = 0
        ring = image(mask * np.arange(1, 7))
        for method in ("Lloyd", "Accelerated"):
            for exponent, more in ((1, {}), (4, {"MaximumMass": 0.3}), (1, {
                    "CostFunction": "Expression", "CostExpression": "sqrt(m) * (1 + x * y)",
                    "FixedSeeds": points([[0.1, 0.1]])})):
                result = solve(ring, DomainMode="Density Support", NumberOfSeeds=9, Method=method,
                               DistanceExponent=exponent, MaximumIterations=80, **more)
                energies = result.history["Energy"]
                self.assertLess(np.diff(energies).max(), 1e-8 * energies[0])
                self.assertTrue(result.Converged or method == "Lloyd")
                self.assertLess(result.whole["Mass"].max(), more.get("MaximumMass", 9) + 1e-9)

    def test_a_generator_is_held_at_the_best_place_of_an_annulus(self):
        annulus = shapes.rings(shapes.circle(2, 256), shapes.circle(1, 256))
        result = solve(annulus, DomainMode="Shape", Seeds=points([[1.5, 0.2]]), DistanceExponent=1,
                       CostFunction="None")
        self.assert_close(np.linalg.norm(result.whole["Generator"]), 1, atol=1e-4)
        self.assert_close(result.whole["Centroid"], 0, atol=1e-7)

    def test_prescribed_masses(self):
        for dimension, exponent, count in ((2, 1, 60), (2, 6, 60), (3, 1, 12)):
            result = fit(unit_box(dimension), NumberOfSeeds=count, LognormalSigma=0.5,
                         DistanceExponent=exponent, CentroidalSteps=1, MassTolerance=1e-9)
            self.assertTrue(result.Converged)
            whole = result.whole
            at, volume = centres(0, [1] * dimension, 300 if dimension == 2 else 60, 1)
            masses, _ = sampled(at, volume, whole["Generator"][:, :dimension], whole["Weight"],
                                exponent)
            self.assert_close(masses, whole["TargetMass"], atol=3e-4)
            self.assert_close(result.WassersteinDistance**exponent, result.TotalEnergy, rtol=1e-12)

    def test_capacities_on_points(self):
        places = np.random.default_rng(0).normal(size=(600, 2))
        result = solve(points(places), PointsAreDensity=1, NumberOfSeeds=6, MaximumMass=105,
                       DistanceExponent=1, CostFunction="None").whole
        masses, costs = sampled(places, 1.0, result["Generator"][:, :2], result["Weight"], 1)
        self.assertLessEqual(masses.max(), 105)
        self.assert_close(result["Mass"], masses)
        self.assert_close(result["TransportEnergy"], costs, rtol=1e-12)

    def test_threads_change_no_bit(self):
        for data in (image(np.random.default_rng(0).random((20, 20))), unit_box(3)):
            one, three = (solve(data, NumberOfSeeds=8, DistanceExponent=1.5, MaximumIterations=6,
                                NumberOfThreads=threads) for threads in (1, 3))
            self.assert_close(one.Energy, three.Energy)
            self.assert_close(shapes.coordinates_of(one.grid), shapes.coordinates_of(three.grid))


class Outputs(TestCase):
    def diagram(self, dimension, exponent=1, **more):
        places, weights = random_seeds(2, 15, dimension, exponent)
        return diagram(unit_box(dimension), Seeds=points(places, Weight=weights),
                       DistanceExponent=exponent, **more)

    def test_neighbours_share_their_points(self):
        for dimension, exponent, more in ((2, 1, {}), (2, 6, {}), (3, 1, {}), (3, 4, {}), (
                2, 1, {"Periodic": [1, 1, 0], "WrapPeriodicCells": 1}), (
                3, 1, {"Periodic": [1, 0, 1], "WrapPeriodicCells": 1})):
            result = self.diagram(dimension, exponent, **more)
            self.assert_close(np.bincount(result.SeedId, result.Mass)[result.whole["SeedId"]],
                              result.whole["Mass"], rtol=1e-8 if dimension == 2 else 2e-3)
            true = result.Volume
            result.Volume = shapes.drawn_volumes(result)
            self.assert_close(result.Volume, true, atol=2e-3)
            shapes.check_pieces(result, 1, 2 * dimension)

    def test_simplices_meet_face_to_face(self):
        for dimension in (2, 3):
            result = self.diagram(dimension, OutputType="Simplices")
            drawn = self.diagram(dimension)
            result.Volume = np.bincount(drawn.SeedId, shapes.drawn_volumes(drawn))[result.SeedId]
            shapes.check_simplices(result, 2 * dimension)

    def test_faces_lie_on_the_borders(self):
        result = self.diagram(2, OutputType="Faces")
        places, weights = random_seeds(2, 15, 2, 1)
        powers = distances(shapes.coordinates_of(result.grid)[:, :2], places) - weights
        for face, sides in enumerate(result.SeedIds):
            for end in (result.grid.GetCell(face).GetPointId(k) for k in (0, 1)):
                self.assert_close(powers[end, sides[sides >= 0]], powers[end].min(), atol=1e-10)
        self.assert_close(result.Area[result.SeedIds[:, 1] < 0].sum(), 4, rtol=1e-12)
        self.assert_close(integral(result.proxy, "Length"), result.Area.sum(), rtol=1e-3)

    def test_the_triangulation_of_a_torus(self):
        for seeds, box in (triangular_lattice(), (points(random_seeds(0, 12, 2, 1)[0]), {
                **in_box([0, 0], [1, 1]), "Periodic": [1, 1, 0]})):
            result = diagram(seeds, DistanceExponent=3, OutputType="Triangulation", **box)
            self.assertEqual(result.count, 24)
            self.assert_close(integral(result.proxy, "Area"), result.TotalMass, rtol=1e-12)

    def test_labels_and_voxels_take_the_distance_from_the_result(self):
        for dimension, periodic in ((2, 0), (2, 1), (3, 1)):
            result = self.diagram(dimension, 1.5, Periodic=[periodic] * 3)
            places, weights = random_seeds(2, 15, dimension, 1.5)
            at = centres(0, [1] * dimension, 24)[0][:, ::-1]
            costs = distances(at, places, periods=np.full(dimension, periodic))**1.5
            for labels in (
                    simple.PowerCellLabels(Input=image(np.ones([24] * dimension)),
                                           Seeds=result.proxy),
                    simple.PowerCellVoxels(Input=result.proxy, Dimensions=[24] * 3)):
                self.assert_close(arrays_of(output(labels).GetCellData())["SeedId"],
                                  np.argmin(costs - weights, axis=1))

    def test_means_are_over_the_curved_cells(self):
        values = np.random.default_rng(0).random((9, 9))
        places, weights = random_seeds(0, 5, 2, 1)
        result = diagram(image(values), Seeds=points(places, Weight=weights), DistanceExponent=1,
                         MeanArrays=["rho"]).whole
        self.assert_close(result["rho_Mean"], result["Mass"] / result["Volume"], rtol=1e-8)


class AwkwardInput(TestCase):
    def test_a_seed_on_the_rim_of_a_ball_has_no_cell(self):
        for dimension in (2, 3):
            places = np.array([[0.25, 0.5, 0.5], [0.75, 0.5, 0.5]])[:, :dimension]
            seeds = points(places, radius=np.array([0.5, 0]))
            result = diagram(unit_box(dimension), Seeds=seeds, WeightArray="radius",
                             WeightsAreRadii=1, DistanceExponent=1)
            self.assertEqual((list(result.SeedId), result.NumberOfRemovedSeeds), ([0], 1))

    def test_a_seed_just_outside_a_ball_has_a_needle(self):
        lead = 0.5 * (1 - 1e-8)
        seeds = points([[0.25, 0.5], [0.75, 0.5]], Weight=np.array([lead, 0]))
        area = 2 * np.sqrt(0.0625 - lead**2 / 4) * integrate.quad(
            lambda x: np.sqrt((2 * x / lead)**2 - 1), lead / 2, 0.5)[0]
        result = diagram(unit_box(2), Seeds=seeds, DistanceExponent=1)
        self.assert_close(result.whole["Volume"][1], area, rtol=1e-6)

    def test_seeds_at_one_place(self):
        for dimension in (2, 3):
            seeds = points(np.array([[0.2] * 3, [0.6] * 3, [0.6] * 3])[:, :dimension],
                           Weight=np.array([0.01, 0, 0]))
            result = self.warned("same place", simple.PowerDiagram(
                Input=unit_box(dimension), Seeds=seeds, DistanceExponent=3))
            self.assertEqual(list(result.whole["SeedId"]), [0, 1])
            self.assert_close(result.TotalMass, 1, rtol=1e-12)

    def test_what_is_refused(self):
        mask = np.ones((2, 2, 2))
        mask[0, 0, 0] = 0
        for cause, data, more in (
                ("Distance Exponent is 0.5", unit_box(2), {"DistanceExponent": 0.5}),
                ("Curve Tolerance is -1", unit_box(2), {"CurveTolerance": -1}),
                ("a surface", simple.Sphere(), {"DomainMode": "Surface"}),
                ("not convex", image(mask), {"DomainMode": "Density Support"}),
                ("tilted box", unit_box(2), {**in_box([0, 0], [1, 1]), "BoxTilt": [0.2, 0, 0]}),
                ("periodic mesh", simple.Elevation(Input=unit_box(2)),
                 {"DensityArray": ["POINTS", "Elevation"], "Periodic": [1, 0, 0]}),
                ("range of weights", unit_box(2), {**in_box([0, 0], [1e20] * 2),
                                                   "DistanceExponent": 8}),
                ("Newton.*curved cells", unit_box(2), {"Method": "Newton"}),
                ("Modes.*curved cells", unit_box(2), {"NumberOfModes": 1})):
            self.assert_refuses(cause, simple.CentroidalPowerDiagram(
                Input=data, **{"DistanceExponent": 1, **more}))

    def test_a_tolerance_without_curves_is_named(self):
        result = Result(simple.PowerDiagram(Input=unit_box(2), CurveTolerance=1e-3), quiet=False)
        self.assertRegex(result.messages[0], "Curve Tolerance is 0.001, but is ignored")


class Triangulations(TestCase):
    def test_equal_weights_give_the_delaunay_triangulation(self):
        for settings in ({"NumberOfSeeds": 20}, {"NumberOfSeeds": 1, "Periodic": [1, 1, 0]}):
            flat, curved = (diagram(unit_box(2), OutputType="Triangulation", DistanceExponent=p,
                                    **settings) for p in (2, 1))
            self.assertEqual(curved.SeedIds.tolist(), flat.SeedIds.tolist())


if __name__ == "__main__":
    main()
