"""MinimumMass, MaximumMass and CapacityArray."""

import numpy as np
from paraview import simple
from scipy import optimize, sparse

from harness import (Result, TestCase, diagram, fit, image, main, output, points, sample, solve,
                     table, unit_box)

RANDOM = np.random.default_rng(3)


def least_transport(density, sites, least, most):
    """By a linear programme that sends each pixel's mass from its centre, plus its own spread."""
    side = len(density)
    centres = (np.indices(density.shape).reshape(2, -1).T + 0.5) / side
    masses = density.ravel() / side**2
    loads = sparse.kron(np.ones((1, len(masses))), sparse.eye(len(sites)))
    found = optimize.linprog(
        ((centres[:, None] - sites)**2).sum(axis=2).ravel(), sparse.vstack([loads, -loads]),
        side**2 * np.concatenate([most, -least]),
        sparse.kron(sparse.eye(len(masses)), np.ones((1, len(sites)))), side**2 * masses)
    return found.fun / side**2 + masses.sum() / side**2 / 6


class Capacities(TestCase):
    def assert_within(self, cells, least, most):
        self.assertTrue(cells.Converged, cells.StopReason)
        self.assert_falls(cells)
        masses, prices = (cells.whole[name] for name in ("Mass", "Price"))
        self.assertLessEqual((masses / most).max(), 1 + 1e-9)
        self.assertGreaterEqual(masses.min(), least * (1 - 1e-9))
        self.assert_close((masses / most)[prices > 0], 1, 1e-9)
        self.assert_close(masses[prices < 0], least, 1e-9)
        self.assert_close(cells.TotalEnergy, cells.history["Energy"][-1], 1e-10)

    def test_two_fixed_sites(self):
        sites = points([[0.25, 0.5], [0.75, 0.5]], room=np.array([0.3, 0]))
        cells = solve(unit_box(2), FixedSeeds=sites, NumberOfSeeds=0, CostFunction="None",
                      CapacityArray="room")
        self.assert_close(cells.Weight, [-0.2, 0], atol=1e-12)
        self.assert_close(cells.Price, [0.2, 0], atol=1e-12)
        self.assert_close(cells.TotalEnergy, 149 / 1200, 1e-12)
        self.assertNotIn("Price", diagram(unit_box(2), Seeds=cells.proxy).arrays)

    def test_a_linear_programme_agrees(self):
        coarse = RANDOM.random((6, 6))**3
        sites, total = RANDOM.random((7, 2)), coarse.mean()
        most = total * RANDOM.uniform(0.12, 0.25, 7)
        cells = solve(image(coarse), FixedSeeds=points(sites, room=most), NumberOfSeeds=0,
                      CostFunction="None", CapacityArray="room", MinimumMass=0.1 * total)
        self.assert_within(cells, 0.1 * total, most)
        self.assertEqual(set(np.sign(cells.Price)), {-1, 0, 1})
        self.assert_close(cells.TotalEnergy, least_transport(
            np.kron(coarse, np.ones((8, 8))), sites, np.full(7, 0.1 * total), most), 1e-3)

    def test_the_price_is_what_more_capacity_saves(self):
        density, places = image(0.1 + RANDOM.random((4, 4)), on_points=True), RANDOM.random((6, 2))

        def solved(room, seeds=places):
            return solve(density, Seeds=points(seeds, room=np.array([room, 0, 0, 0, 0, 0])),
                         CapacityArray="room", Lambda=0.003, Tolerance=1e-10)

        cells = solved(0.04)
        more, less = (solved(0.04 + step, cells.Generator) for step in (1e-5, -1e-5))
        self.assert_close(cells.Price[0], (less.TotalEnergy - more.TotalEnergy) / 2e-5, 1e-6)
        self.assert_close(cells.Price, -cells.Weight - 0.0015 / np.sqrt(cells.Mass), atol=1e-10)

    def test_equal_bounds_are_prescribed_masses(self):
        density, sites = image(RANDOM.random((5, 5))), points(RANDOM.random((9, 2)))
        expected = fit(density, Seeds=sites, MassTolerance=1e-12)
        share = expected.TotalMass / 9
        cells = solve(density, FixedSeeds=sites, NumberOfSeeds=0, MinimumMass=share,
                      MaximumMass=share)
        self.assert_close(cells.Weight - cells.Weight.mean(), expected.Weight, atol=1e-10)

    def test_any_mix_keeps_within_and_goes_down(self):
        for trial in range(24):
            random = np.random.default_rng(trial)
            d = 2 + trial % 2
            values = random.random((5,) * d)**2 * (random.random((5,) * d) < 0.8)
            share = values.mean() / 14
            least, most = share * random.choice([0, 0.5, 0.85]), share * random.uniform(1, 1.4)
            more = [{}, {"Method": "Lloyd", "Tolerance": 1e-2}, {"Periodic": [1, 1, 1]},
                    {"NumberOfStarts": 3, "AnnealingRounds": 2}, {"DomainMode": "Density Support"},
                    {"CostFunction": "Expression", "CostExpression": "(1 + x) * sqrt(m)"},
                    {"CostFunction": "None", "FixedSeeds": points(random.random((2, d)))}]
            with self.subTest(trial):
                self.assert_within(solve(image(values), NumberOfSeeds=14, MinimumMass=least,
                                         MaximumMass=most, **more[trial % 7]), least, most)
            self.clear_pipeline()

    def test_a_country_whose_cities_need_many_sites(self):
        france = sample("france_population.vti")
        most = 1.1 * diagram(france).TotalMass / 60
        cells = solve(france, Domain=sample("france_border.vtp"), DomainMode="Shape",
                      NumberOfSeeds=60, MaximumMass=most, CostFunction="None")
        self.assert_within(cells, 0, most)
        cells.proxy.ShowIteration = 4
        self.assert_close(Result(cells.proxy).TotalEnergy, cells.history["Energy"][4], 1e-9)

    def test_seeds_are_drawn_where_the_capacity_is_needed(self):
        france = sample("france_population.vti")
        plain = diagram(france, NumberOfSeeds=200)
        settings = {"MaximumMass": 1.2 * plain.TotalMass / 200, "CostFunction": "None",
                    "MaximumIterations": 1}
        self.assertLess(solve(france, NumberOfSeeds=200, **settings).history["Energy"][0],
                        0.7 * solve(france, Seeds=plain.proxy, **settings).history["Energy"][0])

    def test_a_search_keeps_the_seeds_that_have_capacities(self):
        seeds = table(x=RANDOM.random(5), y=RANDOM.random(5), room=["0,1", "", "0,3", "0,3", "0,2"])
        cells = solve(unit_box(2), Seeds=seeds, CapacityArray="room", MaximumMass=0.25,
                      NumberOfStarts=4, AnnealingRounds=3, Lambda=1e-4)
        self.assertEqual(list(cells.SeedId), [0, 1, 2, 3, 4])
        self.assert_within(cells, 0, np.array([0.1, 0.25, 0.3, 0.3, 0.2]))

    def test_limits_that_cannot_be_met(self):
        def refuses(cause, **more):
            self.assert_refuses(cause, simple.CentroidalPowerDiagram(Input=unit_box(2), **more))

        refuses("100 seeds sum to 0.9, which cannot hold the total mass of 1", MaximumMass=0.009)
        refuses("100 seeds need 2, but the total mass is only 1", MinimumMass=0.02)
        refuses("above the Maximum Mass", MinimumMass=0.02, MaximumMass=0.01)
        refuses("row 1 has the capacity -2", Seeds=points(np.eye(2), c=np.array([1, -2])),
                CapacityArray="c")
        refuses("no seeds to take it from", CapacityArray="c")
        refuses("Number Of Modes does not go with Minimum Mass", MaximumMass=1, NumberOfModes=1)
        self.assertEqual(output(simple.CentroidalPowerDiagram(
            Input=unit_box(2), MaximumMass=0.01)).GetNumberOfCells(), 100)


if __name__ == "__main__":
    main()
