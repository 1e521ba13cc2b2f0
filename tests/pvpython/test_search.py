"""Random starts, annealing, and playing the history back."""

import numpy as np
from paraview import simple

from harness import Result, TestCase, image, main, points, solve, stages_of, unit_box

BEST_KNOWN = 0.030383776


class Search(TestCase):
    def check_history(self, result):
        energies = result.history["Energy"]
        self.assertLessEqual(np.diff(energies).max(), 1e-14 * abs(energies[0]))
        self.assert_close(energies[-1], result.TotalEnergy, rtol=1e-13)
        self.assertTrue(result.Converged)

    def test_starts_and_annealing_find_the_best_known_state(self):
        for search in ({"NumberOfStarts": 200}, {"AnnealingRounds": 200, "NumberOfSeeds": 4},
                       {"AnnealingRounds": 200, "NumberOfSeeds": 60}):
            for seed in range(10):
                result = solve(unit_box(2), Lambda=0.005, RandomSeed=seed, **search)
                self.assertLessEqual(result.TotalEnergy, BEST_KNOWN)
                self.assertEqual(result.count, 16)
                self.check_history(result)
            self.clear_pipeline()

    def test_annealing_comes_near_the_lower_bound(self):
        bound = 3 * (5 / (18 * 3**0.5))**(1 / 3) * (1e-5 / 2)**(2 / 3)
        result = solve(unit_box(2), Lambda=1e-5, NumberOfSeeds=-1, AnnealingRounds=15)
        self.assertTrue(bound < result.TotalEnergy < 1.003 * bound)

    def test_without_a_cost_the_number_of_cells_stays(self):
        for search in ({"NumberOfStarts": 30}, {"AnnealingRounds": 30}):
            result = solve(unit_box(2), CostFunction="None", NumberOfSeeds=5, **search)
            self.assert_close(result.TotalEnergy, 0.03526970, atol=1e-8)
            self.assertEqual((result.count, abs(result.Weight).max()), (5, 0))

    def test_born_cells_count_on_from_the_seeds(self):
        seeds = points([[0.2, 0.3], [0.7, 0.6], [0.4, 0.9]], Tag=np.array([7, 8, 9]))
        for search in ({"NumberOfStarts": 20}, {"AnnealingRounds": 20}):
            result = solve(unit_box(2), Seeds=seeds, Lambda=0.005, **search)
            self.assertEqual(result.count + result.NumberOfRemovedSeeds,
                             3 + result.NumberOfBornSeeds)
            self.assertGreater(np.diff(result.SeedId).min(), 0)
            self.assert_close(result.Tag, np.where(result.SeedId < 3, result.SeedId + 7, np.nan))

    def test_any_number_of_threads_gives_the_same_bits(self):
        patchy = np.maximum(np.random.default_rng(0).normal(size=(6, 5, 4)), 0)
        for data in (unit_box(2), image(patchy)):
            one, two = (solve(data, NumberOfSeeds=20, NumberOfStarts=7, AnnealingRounds=4,
                              NumberOfThreads=threads) for threads in (1, 2))
            np.testing.assert_equal((one.arrays, one.history), (two.arrays, two.history))
            self.check_history(one)

    def test_show_iteration_plays_the_history_without_solving(self):
        """The larger is beyond what is kept in memory."""
        for settings in ({"NumberOfSeeds": 20, "AnnealingRounds": 5, "NumberOfStarts": 4},
                         {"NumberOfSeeds": 5000, "MaximumIterations": 60}):
            last = solve(unit_box(2), **settings)
            stages = stages_of(last.proxy)
            for row in (last.Iterations - 1, 0, 7, last.Iterations - 12, 10**6):
                last.proxy.ShowIteration = row
                shown, row = Result(last.proxy), min(row, last.Iterations)
                self.assert_close(shown.TotalEnergy, last.history["Energy"][row], rtol=1e-13)
                self.assertEqual((shown.count, shown.Iterations),
                                 (last.history["NumberOfCells"][row], row))
                np.testing.assert_equal(shown.history, last.history)
            simple.SetProperties(last.proxy, NumberOfThreads=1, Exponent=0.3, Bounds=[0, 2] * 3)
            np.testing.assert_equal(Result(last.proxy, quiet=False).arrays, last.arrays)
            self.assertFalse([stage for stage in stages if stage.startswith("Iteration")])
            simple.SetProperties(last.proxy, RandomSeed=1, Exponent=0.5, Bounds=[0, 1] * 3)
            self.assertNotEqual(Result(last.proxy).TotalEnergy, last.TotalEnergy)


if __name__ == "__main__":
    main()
