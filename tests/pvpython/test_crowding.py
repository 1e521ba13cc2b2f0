"""Costs that are convex or U-shaped."""

import numpy as np
from paraview import simple
from scipy import optimize

from harness import TestCase, diagram, image, main, points, solve, unit_box

RANDOM = np.random.default_rng(5)
SQUARED = {"CostFunction": "Power Law", "Exponent": 2}


def formula(text, factor):
    return {"CostFunction": "Expression", "CostExpression": text, "Lambda": factor}


class Crowding(TestCase):
    def test_two_fixed_sites(self):
        for method in ("Lloyd", "Accelerated"):
            cells = solve(unit_box(2), FixedSeeds=points([[0.25, 0.5], [0.5, 0.5]]), Method=method,
                          NumberOfSeeds=0, Lambda=1, Tolerance=1e-10, **SQUARED)
            self.assert_close(cells.Mass, [35 / 72, 37 / 72], 1e-10)
            self.assert_close(cells.TotalEnergy, 0.6349826389, 1e-10)
            self.assert_close(cells.Weight, -2 * cells.Mass, 1e-9)
            self.assertNotIn("Price", cells.arrays)

    def test_the_energy_falls_and_the_weights_end_as_slopes(self):
        costs = [("m^2", lambda m: 2 * m), ("m * log(m)", lambda m: np.log(m) + 1),
                 ("sqrt(m) + 100 * m^3", lambda m: 0.5 / np.sqrt(m) + 300 * m**2),
                 ("max(m - 0.05, 0)^2", lambda m: 2 * np.maximum(m - 0.05, 0))]
        media = [(image(4 * RANDOM.random((5, 5))**3), {}), (unit_box(3), {}),
                 (unit_box(2), {"Periodic": [1, 1, 0], "AnnealingRounds": 1}),
                 (image(0.2 + RANDOM.random((3, 3))), {"DistanceExponent": 1, "Method": "Lloyd"})]
        for (text, slope), factor in zip(costs, (3, 0.02, 0.004, 50)):
            for data, more in media:
                with self.subTest(cost=text, **more):
                    cells = solve(data, NumberOfSeeds=12, **formula(text, factor), **more)
                    self.assertTrue(cells.Converged)
                    self.assert_falls(cells)
                    whole = cells.whole
                    self.assert_close(whole["Weight"], -factor * slope(whole["Mass"]), atol=1e-4)
                    self.assert_close(cells.TotalEnergy, cells.history["Energy"][-1], 1e-8)

    def test_no_other_weights_do_better(self):
        density, sites = image(RANDOM.random((4, 4))**2), RANDOM.random((4, 2))
        cost = formula("x * sqrt(m) + 20 * m^2", 0.1)

        def energy(weights):
            return diagram(density, Seeds=points(sites, Weight=np.append(weights, 0)),
                           **cost).TotalEnergy

        least = optimize.minimize(energy, np.zeros(3), method="Nelder-Mead", tol=1e-6,
                                  options={"initial_simplex": 0.03 * np.eye(4)[:, 1:]}).fun
        cells = solve(density, FixedSeeds=points(sites), NumberOfSeeds=0, **cost)
        self.assert_close(cells.TotalEnergy, least, 1e-7)

    def test_a_limit_has_its_own_price(self):
        sites = points([[0.25, 0.5], [0.5, 0.5]], room=np.array([0, 0.505]))
        cells = solve(unit_box(2), FixedSeeds=sites, NumberOfSeeds=0, Lambda=1, Tolerance=1e-10,
                      CapacityArray="room", **SQUARED)
        self.assert_close(cells.Mass, [0.495, 0.505], 1e-9)
        # The border at x needs the weights to differ by x / 2 - 3 / 16.
        self.assert_close(cells.Price, [0, 0.495 / 2 - 3 / 16 - 2 * 0.01], atol=1e-9)
        self.assert_close(cells.Weight + cells.Price, -2 * cells.Mass, 1e-9)

    def test_points_are_shared_as_a_search_of_all_splits_shares_them(self):
        towns, sites = RANDOM.random((60, 2)), np.array([[0.1, 0.2], [0.5, 0.5]])
        costs = ((towns[:, None] - sites)**2).sum(axis=2)
        rises = np.append(0, np.cumsum(np.sort(costs[:, 0] - costs[:, 1])))
        taken = np.arange(61)
        energies = costs[:, 1].sum() + rises + 0.003 * (taken**2 + (60 - taken)**2)
        cells = solve(points(towns), PointsAreDensity=1, FixedSeeds=points(sites), NumberOfSeeds=0,
                      Lambda=0.003, **SQUARED)
        self.assert_close(cells.TotalEnergy, energies.min(), 1e-4)

    def test_a_result_goes_on_from_where_it_was(self):
        first = solve(image(RANDOM.random((4, 4))), NumberOfSeeds=9, **SQUARED)
        again = solve(first.proxy.Input, Seeds=first.proxy, Lambda=first.Lambda, **SQUARED)
        self.assert_close(again.history["Energy"], first.TotalEnergy, 1e-7)

    def test_a_search_adds_no_cells_where_more_are_always_better(self):
        cells = solve(unit_box(2), NumberOfSeeds=7, AnnealingRounds=2, NumberOfStarts=2, **SQUARED)
        self.assertEqual(cells.count, 7)

    def test_what_is_refused(self):
        for cause, more in (("Newton method does not go with a cost that is not concave",
                             {"Method": "Newton"}),
                            ("Add a price for each cell", {"NumberOfSeeds": -1, "Lambda": 1})):
            self.assert_refuses(cause, simple.CentroidalPowerDiagram(Input=unit_box(2), **SQUARED,
                                                                     **more))


if __name__ == "__main__":
    main()
