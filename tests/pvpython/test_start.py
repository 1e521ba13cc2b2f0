"""The greedy start and the swaps, on problems whose least energy is known."""

import numpy as np
from paraview import simple

from harness import Result, TestCase, diagram, fit, image, main, points, sample, solve, unit_box

RANDOM = np.random.default_rng(30)
CENTRES = np.mgrid[:5, :5].reshape(2, -1).T
CLUSTERS = CENTRES[:, None] + 0.01 * RANDOM.normal(size=(25, 20, 2))
LEAST = np.sum((CLUSTERS - CLUSTERS.mean(axis=1, keepdims=True))**2)
K_MEANS = {"PointsAreDensity": 1, "CostFunction": "None"}


def least_on_a_line(places, count):
    """By dynamic programming, since cells on a line are runs of the sorted places."""
    sums, squares = (np.concatenate([[0], np.cumsum(places**power)]) for power in (1, 2))
    ends = np.arange(len(sums))
    sizes = ends[None] - ends[:, None]
    runs = squares[None] - squares[:, None] - (sums[None] - sums[:, None])**2 / np.maximum(sizes, 1)
    runs[sizes <= 0] = np.inf
    least = runs[0]
    for _ in range(count - 1):
        least = np.min(least[:, None] + runs, axis=0)
    return least[-1]


class Start(TestCase):
    def test_each_cluster_gets_its_cell(self):
        spots = np.zeros((50, 50))
        spots[4::10, 4::10] = 1
        for seed in range(5):
            cells = solve(points(CLUSTERS.reshape(-1, 2)), NumberOfSeeds=25, RandomSeed=seed,
                          **K_MEANS)
            self.assert_close(cells.TotalEnergy, LEAST, 1e-9)
            cells = solve(image(spots), NumberOfSeeds=25, RandomSeed=seed, CostFunction="None")
            self.assert_close(cells.TotalEnergy, 25 / 50**4 / 6, 1e-6)

    def test_k_means_on_a_line(self):
        places = np.sort(RANDOM.random(300)**3)
        data = points(np.column_stack([places, 0 * places]))
        for count in (4, 17, 60):
            least = least_on_a_line(places, count)
            for rounds, excess in ((0, 0.03), (10, 0.005)):
                cells = solve(data, NumberOfSeeds=count, AnnealingRounds=rounds, **K_MEANS,
                              DomainMode="Bounds", Bounds=[0, 1, -1, 1, 0, 0])
                self.assertTrue(1 - 1e-9 < cells.TotalEnergy / least < 1 + excess, (count, rounds))
                self.assert_falls(cells)

    def test_it_counts_the_fixed_seeds(self):
        for p in (1, 2):
            cells = solve(points(CLUSTERS.reshape(-1, 2)), FixedSeeds=points(CENTRES[:20]),
                          NumberOfSeeds=5, DistanceExponent=p, MaximumIterations=0, **K_MEANS)
            self.assertEqual(list(cells.Mass), [20] * 25)

    def test_given_seeds_are_swapped_only_by_a_search(self):
        data = points(CLUSTERS.reshape(-1, 2))
        seeds = points(np.vstack([CENTRES[:24], CLUSTERS[0, 0]]), tag=np.arange(25))
        self.assertGreater(solve(data, Seeds=seeds, **K_MEANS).TotalEnergy, 50 * LEAST)
        cells = solve(data, Seeds=seeds, AnnealingRounds=1, **K_MEANS)
        self.assert_close(cells.TotalEnergy, LEAST, 1e-9)
        self.assertEqual(list(cells.tag), list(range(25)))

    def test_lloyds_method_takes_only_its_own_steps(self):
        cells = solve(sample("france_population.vti"), Method="Lloyd", MaximumIterations=1,
                      CostFunction="None")
        cells.proxy.ShowIteration = 0
        self.assert_close(cells.Generator, Result(cells.proxy).Centroid, atol=1e-9)

    def test_random_seeds_are_those_of_a_plain_diagram(self):
        for data in (unit_box(3), sample("camera.png")):
            drawn = diagram(data).Generator
            for make in (solve, fit):
                settings = {"MaximumIterations": 0, "CostFunction": "None"}
                np.testing.assert_equal(make(data, Start="Random", **settings).Generator, drawn)

    def test_it_is_lower_than_chance_in_every_medium(self):
        hill = image(1 + RANDOM.random((4, 4, 4))**8 * 50)
        for data, more in ((unit_box(2), {"Periodic": [1, 1, 0]}), (hill, {}),
                           (simple.Superquadric(), {}),
                           (simple.Sphere(), {"DomainMode": "Surface"}),
                           (image(RANDOM.random((9, 9)), lower=[-170, 0], upper=[170, 85]),
                            {"Geographic": "Yes", "DistanceExponent": 1})):
            greedy, chance = (np.mean([
                solve(data, Start=start, NumberOfSeeds=40, MaximumIterations=0, RandomSeed=seed,
                      CostFunction="None", **more).TotalEnergy for seed in range(3)])
                for start in ("Greedy", "Random"))
            self.assertLess(greedy, 0.95 * chance, more)


if __name__ == "__main__":
    main()
