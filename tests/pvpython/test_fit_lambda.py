"""FitLambda: a cost, and still just as many cells as seeds."""

import numpy as np
from paraview import simple

from harness import Result, TestCase, main, points, sample, solve, unit_box


class FitLambda(TestCase):
    def test_france_gets_the_offices_that_it_asks_for(self):
        france = sample("france_population.vti")
        settings = {"CostFunction": "Entropy", "DomainMode": "Density Hull"}
        self.assertLess(solve(france, Start="Random", **settings).count, 100)
        for count, rounds in ((13, 0), (13, 4), (100, 0), (100, 4), (1000, 0)):
            cells = solve(france, NumberOfSeeds=count, FitLambda=1, AnnealingRounds=rounds,
                          **settings)
            self.assertEqual(list(cells.SeedId), list(range(count)))
            self.assertTrue(cells.Converged)
            self.assert_falls(cells)
            again = solve(france, Seeds=cells.proxy, Lambda=cells.Lambda, **settings)
            self.assertEqual((again.count, again.Iterations), (count, 0))

    def test_it_finds_the_lambda_of_hexagons_from_any_start(self):
        # There f − m f′ = λ √m / 2 balances the transport 2 G m².
        expected = 4 * 5 / (36 * np.sqrt(3)) / 200**1.5
        for start in (-1, 1e-9, 1):
            cells = solve(unit_box(2), NumberOfSeeds=200, FitLambda=1, Lambda=start,
                          Periodic=[1, 1, 0])
            self.assertEqual(cells.count, 200)
            self.assert_close(cells.Lambda, expected, 0.2)

    def test_with_fixed_seeds_limits_and_starts(self):
        cells = solve(unit_box(3), FixedSeeds=points([[0.5, 0.5, 0.5]]), NumberOfSeeds=19,
                      FitLambda=1, MaximumMass=0.052, NumberOfStarts=3)
        self.assertEqual(list(cells.SeedId), list(range(20)))
        cells.proxy.ShowIteration = 1
        self.assert_close(Result(cells.proxy).TotalEnergy, cells.history["Energy"][1], 1e-9)

    def test_where_it_cannot_help(self):
        self.warned("Fit Lambda is on, but is ignored", simple.CentroidalPowerDiagram(
            Input=unit_box(2), FitLambda=1, CostFunction="None"))
        self.warned("no Lambda at which all 4 seeds keep a cell", simple.CentroidalPowerDiagram(
            Input=points([[0, 0], [1, 0], [0, 1]]), PointsAreDensity=1, FitLambda=1,
            Seeds=points([[0, 0], [1, 0], [0, 1], [1, 1]])))


if __name__ == "__main__":
    main()
