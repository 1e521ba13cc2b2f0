"""Centroidal Power Diagram: its steps, its guarantees, and known minima."""

import itertools

import numpy as np
from paraview import simple

from harness import Result, TestCase, diagram, image, in_box, main, points, solve, unit_box
from mesh_checks import check_mesh

# For each cost: its properties, then f and f' in d dimensions.
COSTS = [
    ({"CostFunction": "Surface"}, lambda m, d: (m**(1 - 1 / d), (1 - 1 / d) * m**(-1 / d))),
    ({"CostFunction": "Power Law", "Exponent": 0.8}, lambda m, d: (m**0.8, 0.8 * m**-0.2)),
    ({"CostFunction": "Entropy"}, lambda m, d: (-m * np.log(m), -np.log(m) - 1)),
    ({"CostFunction": "Fixed"}, lambda m, d: (1 + 0 * m, 0 * m)),
    ({"CostFunction": "Expression", "CostExpression": "log(1 + 50*m) + 0.1"},
     lambda m, d: (np.log(1 + 50 * m) + 0.1, 50 / (1 + 50 * m))),
    ({"CostFunction": "Expression", "CostExpression": "min(1 + 40*m, 2 + m)"},
     lambda m, d: (np.minimum(1 + 40 * m, 2 + m), np.where(m < 1 / 39, 40, 1))),
    ({"CostFunction": "None"}, lambda m, d: (0 * m, 0 * m)),
]


def densities(dimension):
    random = np.random.default_rng(dimension)
    shape = (24,) * 2 if dimension == 2 else (8,) * 3
    sparse = random.random(shape) * (random.random(shape) < 0.04)
    return [unit_box(dimension), image(random.random(shape)), image(sparse),
            image(sparse, on_points=True)]


def residual_of(result, slopes):
    sizes = result.Volume**(1 / result.Dimension)
    offsets = result.Weight + slopes
    offsets -= np.average(offsets, weights=result.Mass)
    return max((np.linalg.norm(result.Generator - result.Centroid, axis=1) / sizes).max(),
               (abs(offsets) / sizes**2).max())


class Steps(TestCase):
    def test_a_lloyd_step_gives_the_centroids_and_minus_the_slope(self):
        for dimension, (cost, formula) in itertools.product((2, 3), COSTS):
            for data in densities(dimension):
                before = diagram(data, NumberOfSeeds=20, **cost)
                after = solve(data, NumberOfSeeds=20, Start="Random", Method="Lloyd",
                              MaximumIterations=1, **cost)
                values, slopes = formula(before.Mass, dimension)
                self.assert_close(before.CostEnergy, before.Lambda * values, rtol=1e-14)
                self.assert_close(after.Generator, before.Centroid[after.SeedId])
                self.assert_close(after.Weight, -before.Lambda * slopes[after.SeedId], rtol=1e-13)
            self.clear_pipeline()

    def test_energy_never_rises_and_the_output_is_what_it_says(self):
        for dimension, method, (cost, formula), periodic in itertools.product(
                (2, 3), ("Lloyd", "Accelerated"), COSTS, (0, 1)):
            seeds = points(np.random.default_rng(0).random((30, dimension)))
            for k, data in enumerate(densities(dimension)):
                with self.subTest((dimension, method, cost, periodic, k)):
                    common = {"Periodic": [periodic, 0, periodic], **cost}
                    result = solve(data, Seeds=seeds, Method=method, MaximumIterations=40, **common)
                    self.check_history(result)
                    self.assertTrue((result.Mass > 0).all())
                    self.assertEqual(result.count + result.NumberOfRemovedSeeds, 30)
                    slopes = result.Lambda * formula(result.Mass, dimension)[1]
                    self.assert_close(result.Residual, residual_of(result, slopes), atol=1e-9)
                    again = diagram(data, Seeds=result.proxy, Lambda=result.Lambda, **common)
                    self.assert_close(again.Energy, result.Energy,
                                      atol=1e-12 * abs(result.Energy).sum())
            self.clear_pipeline()

    def check_history(self, result):
        history = result.history
        rounding = 1e-13 * (abs(result.CostEnergy) + result.TransportEnergy).sum()
        self.assertLessEqual(np.diff(history["Energy"]).max(), rounding)
        # The output is integrated afresh, with each face's vertices in another order.
        self.assert_close(history["Energy"][-1], result.TotalEnergy, atol=10 * rounding)
        self.assertEqual(history["Iteration"].tolist(), list(range(result.Iterations + 1)))
        self.assertEqual(history["NumberOfCells"][-1], result.count)
        self.assertTrue((np.diff(history["Evaluations"]) > 0).all())

    def test_at_convergence_the_weight_is_minus_the_slope(self):
        for method, (cost, formula) in itertools.product(("Lloyd", "Accelerated"), COSTS):
            result = solve(densities(2)[1], NumberOfSeeds=8, Method=method, Tolerance=1e-10,
                           MaximumIterations=20000, **cost)
            self.assertEqual(result.Converged, 1)
            self.assertLessEqual(result.Residual, 1e-10)
            self.assert_close(result.Weight, -result.Lambda * formula(result.Mass, 2)[1], atol=1e-9)
            self.check_history(result)

    def test_no_iterations_evaluates_the_seeds_as_they_are(self):
        seeds = points(np.random.default_rng(0).random((30, 2)), Weight=np.linspace(0, 0.01, 30))
        data = densities(2)[2]
        result = solve(data, Seeds=seeds, MaximumIterations=0)
        plain = diagram(data, Seeds=seeds, CostFunction="Surface")
        for name, values in plain.arrays.items():
            self.assert_close(result.arrays[name], values)
        self.assertEqual((result.Iterations, result.Converged), (0, 0))
        self.assertIn("MaximumIterations", result.StopReason)

    def test_without_a_cost_lost_cells_are_planted_again(self):
        spot = np.zeros((20, 20))
        spot[3, 15] = 1
        seeds = points(np.random.default_rng(0).random((25, 2)), Weight=np.linspace(0, 0.3, 25))
        for method, free in itertools.product(("Lloyd", "Accelerated"),
                                              ({"CostFunction": "None"}, {"Lambda": 0})):
            result = solve(image(spot), Seeds=seeds, Method=method, MaximumIterations=50, **free)
            self.assertEqual(result.SeedId.tolist(), list(range(25)))
            self.assertTrue((result.Mass > 0).all() and (result.Weight == 0).all())
            self.check_history(result)


class KnownMinima(TestCase):
    def best_of(self, starts, **properties):
        proxy = simple.CentroidalPowerDiagram(Input=unit_box(2), Tolerance=1e-8, **properties)
        energies = []
        for proxy.RandomSeed in range(starts):
            energies.append(Result(proxy).TotalEnergy)
        return min(energies)

    def test_the_unit_square(self):
        self.assert_close(self.best_of(50, Lambda=0.005, NumberOfSeeds=16),
                          0.030383775839,
                          atol=1e-12)

    def test_the_unit_square_without_a_cost(self):
        for count, energy, digits in ((2, 5 / 48, 1e-13), (4, 1 / 24, 1e-13), (5, 0.03526970,
                                                                               1e-8)):
            self.assert_close(self.best_of(10, CostFunction="None", NumberOfSeeds=count), energy,
                              atol=digits)

    def test_lloyd_removes_most_of_a_thousand_seeds(self):
        counts = [solve(unit_box(2), Method="Lloyd", Lambda=0.005, NumberOfSeeds=1000,
                        RandomSeed=seed).count for seed in range(10)]
        self.assert_close(np.mean(counts), 27, atol=2)

    def test_bcc_is_a_minimum(self):
        corners = np.indices((4, 4, 4)).reshape(3, -1).T
        bcc = np.concatenate([corners + 0.25, corners + 0.75]) / 4
        for noise in (0, 0.01):
            seeds = points(bcc + np.random.default_rng(0).normal(0, noise, bcc.shape))
            result = solve(seeds, Lambda=1e-3, Periodic=[1, 1, 1], Tolerance=1e-9,
                           **in_box([0] * 3, [1] * 3))
            self.assert_close(result.TotalEnergy, 0.014317027949579, atol=1e-14)
            self.assert_close(result.Weight, -1e-3 * 2 / 3 * 128**(1 / 3), rtol=1e-7)
            self.assert_close(check_mesh(result, 1), 14)

    def test_a_cost_without_an_ideal_size_gets_a_warning(self):
        shown = self.update_quietly(simple.CentroidalPowerDiagram(
            Input=unit_box(3), CostFunction="Expression", CostExpression="log(1 + m)"))
        self.assertRegex("".join(shown), "No Lambda makes 100 the ideal")

    def test_the_ideal_number_and_lambda(self):
        hexagon, bcc = 5 / (36 * 3**0.5), 19 / (192 * 2**(1 / 3))
        self.assert_close(diagram(unit_box(2), CostFunction="Surface").Lambda,
                          4 * hexagon / 100**1.5, rtol=1e-13)
        self.assert_close(diagram(unit_box(3), CostFunction="Surface").Lambda,
                          6 * bcc / 100,
                          rtol=1e-13)
        self.assertEqual(diagram(unit_box(2), CostFunction="Surface", Lambda=1e-5,
                                 NumberOfSeeds=-1).count, round((4 * hexagon / 1e-5)**(2 / 3)))
        data = densities(2)[1]
        for cost, _ in COSTS[:-1]:
            chosen = diagram(data, NumberOfSeeds=200, **cost).Lambda
            self.assertEqual(diagram(data, NumberOfSeeds=-1, Lambda=chosen, **cost).count, 200)


class Acceleration(TestCase):
    def check_trial(self, data, **properties):
        """Any change in rounding leads elsewhere, and the counts vary by a third."""
        results = [
            solve(data, Tolerance=1e-6, MaximumIterations=3000, RandomSeed=seed, **properties)
            for seed in range(21)
        ]
        self.assertTrue(all(result.Converged for result in results))
        self.assertLessEqual(np.median([r.history["Evaluations"][-1] for r in results]), 500)

    def test_a_thousand_cells_in_2d(self):
        self.check_trial(unit_box(2), NumberOfSeeds=1037, Lambda=1e-5)

    def test_forty_thousand_cells_take_the_work_of_at_most_400_diagrams(self):
        result = solve(unit_box(2), NumberOfSeeds=40_000)
        self.assertEqual(result.Converged, 1)
        self.assertLessEqual(result.history["Evaluations"][-1], 400)
        self.assertLessEqual(np.diff(result.history["Energy"]).max(), 0)
        slopes = result.Lambda / (2 * np.sqrt(result.Mass))
        self.assertLessEqual(residual_of(result, slopes), 1e-4)

    def test_a_thousand_periodic_cells_in_3d(self):
        self.check_trial(unit_box(3), NumberOfSeeds=1000, Lambda=4.7e-4, Periodic=[1, 1, 1])


if __name__ == "__main__":
    main()
