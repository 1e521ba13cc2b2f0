"""Candidates: sites that are chosen from a list, against every possible choice."""

import itertools

import numpy as np
from paraview import simple

from harness import (IS_PORTABLE, TestCase, diagram, image, main, points, solve, table, unit_box)

ON_POINTS = {"PointsAreDensity": 1, "DensityArray": ["POINTS", "people"]}
PRICED = {"CostFunction": "Expression", "CostExpression": "s", "Lambda": 1,
          "SiteArray": ["POINTS", "price"]}


def towns(seed, d=2, count=60, listed=11):
    draw = np.random.default_rng(seed)
    return draw.random((count, d)), np.exp(draw.normal(size=count)), draw.random((listed, d))


def costs_between(places, sites, p=2, periodic=False):
    steps = places[:, None] - sites[None]
    return np.linalg.norm(steps - periodic * np.round(steps), axis=2)**p


def choices(count, sizes):
    return [list(own) for size in sizes for own in itertools.combinations(range(count), size)]


class Candidates(TestCase):
    def test_the_best_choice_of_so_many(self):
        for seed, (d, p, periodic) in enumerate([(2, 2, 0), (2, 1, 0), (3, 2, 0), (2, 3, 0),
                                                 (2, 2, 1), (3, 2, 1)] * 2):
            places, people, sites = towns(seed, d)
            wanted = 1 + seed % 5
            costs = costs_between(places, sites, p, periodic)
            best = min(choices(11, [wanted]), key=lambda own: people @ costs[:, own].min(axis=1))
            cells = solve(points(places, people=people), Candidates=points(sites), **ON_POINTS,
                          NumberOfSeeds=wanted, CostFunction="None", DistanceExponent=p,
                          Periodic=[periodic] * 3, DomainMode="Bounds",
                          Bounds=[0, 1, 0, 1, 0, d - 2]).whole
            self.assertEqual(sorted(cells["CandidateId"]), best)
            self.assert_close(cells["Generator"][:, :d], sites[cells["CandidateId"]], atol=1e-15)
            self.assert_close(cells["Energy"].sum(), people @ costs[:, best].min(axis=1), 1e-9)

    def test_prices_choose_the_number_beside_fixed_seeds(self):
        for seed in range(6):
            places, people, sites = towns(seed)
            prices = np.random.default_rng(seed).random(11) * 2.0**(seed - 2)
            old = places[:1 + seed % 2] + 0.01
            costs = costs_between(places, np.vstack([sites, old]))

            def energy(own):
                return prices[own].sum() + people @ costs[:, own + [11, -1]].min(axis=1)

            best = min(choices(11, range(12)), key=energy)
            cells = solve(points(places, people=people), Candidates=points(sites, price=prices),
                          FixedSeeds=points(old), **ON_POINTS, **PRICED)
            self.assertEqual(sorted(cells.whole["CandidateId"]), [-1] * len(old) + best)
            self.assert_close(cells.TotalEnergy, energy(best), 1e-12)
            self.assert_falls(cells)

    def test_on_a_density(self):
        density = image(np.random.default_rng(1).random((6, 6))**3)
        _, _, sites = towns(1, listed=7)
        best = min(diagram(density, Seeds=points(sites[own])).TotalEnergy
                   for own in choices(7, [3]))
        cells = solve(density, Candidates=points(sites), NumberOfSeeds=3, CostFunction="None")
        self.assert_close(cells.TotalEnergy, best, 1e-12)

    def test_capacities_of_their_own(self):
        sites = towns(2, listed=6)[2]
        beds = np.array([0.2, 0.7, 0.3, 0.45, 0.25, 0.5])
        settings = {"CapacityArray": "beds", "CostFunction": "None"}
        best = min(solve(unit_box(2), FixedSeeds=points(sites[own], beds=beds[own]),
                         NumberOfSeeds=0, **settings).TotalEnergy
                   for own in choices(6, [3]) if beds[own].sum() >= 1)
        for start in ("Greedy", "Random"):
            cells = solve(unit_box(2), Candidates=points(sites, beds=beds), NumberOfSeeds=3,
                          Start=start, **settings)
            self.assertLessEqual((cells.Mass / beds[cells.CandidateId]).max(), 1 + 1e-9)
            self.assert_close(cells.beds, beds[cells.CandidateId])
            self.assertTrue(start == "Random" or abs(cells.TotalEnergy / best - 1) < 1e-8)

    def test_a_cost_finds_a_number_that_keeps_the_limits(self):
        sites = points(towns(3, listed=40)[2])
        for seeds, limit in ((2, {"MaximumMass": 0.15}), (30, {"MinimumMass": 0.3})):
            cells = solve(unit_box(2), Candidates=sites, NumberOfSeeds=seeds, CostFunction="Fixed",
                          Lambda=0.02 if seeds == 2 else 1e-5, **limit)
            self.assertEqual(cells.count, 7 if seeds == 2 else 3)

    def test_the_weights_of_a_cost_converge_in_every_search(self):
        sites = towns(4, listed=50)[2]
        for more in ({}, {"Method": "Lloyd"}, {"AnnealingRounds": 2, "NumberOfStarts": 3},
                     {"Start": "Random", "AnnealingRounds": 2}, {"FitLambda": 1}):
            cells = solve(unit_box(2), Candidates=points(sites), NumberOfSeeds=9, Tolerance=1e-9,
                          **more)
            self.assertEqual(len(set(cells.CandidateId)), 9 if "FitLambda" in more else cells.count)
            self.assert_close(cells.Generator[:, :2], sites[cells.CandidateId], atol=1e-15)
            self.assert_close(cells.Weight, -cells.Lambda / 2 / np.sqrt(cells.Mass), 1e-7)
            self.assert_falls(cells)

    def test_given_seeds_go_to_the_nearest_and_keep_their_arrays(self):
        sites = table(x=np.array([0.2, 0.3, 0.8]), y=np.array([0.5, 0.5, 0.5]),
                      name=["West", "Middle", "East"], rent=np.array([5, 6, 7]))
        seeds = points([[0.22, 0.5], [0.21, 0.5]], name=["", "Mine"], staff=np.array([3, 4]))
        cells = solve(unit_box(2), Candidates=sites, Seeds=seeds, MaximumIterations=0)
        self.assertEqual([list(own) for own in (cells.CandidateId, cells.name, cells.rent,
                                                cells.staff)],
                         [[1, 0], ["Middle", "Mine"], [6, 5], [3, 4]])
        self.assertNotIn("CandidateId", diagram(unit_box(2), Seeds=cells.proxy).arrays)

    def test_one_place_takes_one_generator(self):
        sites = points([[0.2, 0.5], [0.2, 0.5], [0.5, 0.5], [0.8, 0.5]], price=np.arange(4.0) / 1e3)
        settings = {"Input": unit_box(2), "Candidates": sites, "FixedSeeds": points([[0.5, 0.5]])}
        cells = self.warned("rows 0 and 1", simple.CentroidalPowerDiagram(**settings, **PRICED))
        self.assertEqual(sorted(cells.CandidateId), [-1, 0, 3])
        self.assert_close(cells.CostEnergy.sum(), 0.003, 1e-12)
        too_many = simple.CentroidalPowerDiagram(**settings, NumberOfSeeds=3, CostFunction="None")
        self.assert_refuses("3 seeds, but Candidates has only 2 places", too_many)

    def test_on_the_globe(self):
        """From 80° north, 170° west is nearer to 170° east than 100° east is."""
        cells = solve(table(lon=np.array([170.0, 175]), lat=np.array([80.0, 81])),
                      PointsAreDensity=1,
                      Candidates=table(lon=np.array([100.0, -170]), lat=np.array([80.0, 80])),
                      NumberOfSeeds=1, CostFunction="None")
        self.assertEqual(list(cells.whole["CandidateId"]), [1])

    def test_bad_input(self):
        sites = points([[0.2, 0.5], [0.8, 0.5]], price=np.array([1, np.nan]),
                       beds=np.array([.4, .5]))
        for cause, settings in {
                "row 1 has no number": PRICED, "not go with Candidates": {"Method": "Newton"},
                "2 largest sites sum to 0.9": {"CapacityArray": "beds"},
                "Neither the candidates nor the seeds": {"CapacityArray": "cots"},
                "has no columns x and y": {"Candidates": table(size=np.ones(2))}
        }.items():
            self.assert_refuses(cause, simple.CentroidalPowerDiagram(
                Input=unit_box(2), **{"Candidates": sites, **settings}))

    def test_the_panel_offers_their_arrays(self):
        cells = solve(unit_box(2), Candidates=table(x=np.ones(1), y=np.ones(1), price=np.ones(1)))
        self.assertEqual(cells.count, 1)
        for name in [] if IS_PORTABLE else ["SiteArray", "CapacityArray"]:
            domain = cells.proxy.GetProperty(name).SMProperty.NewDomainIterator()
            domain.Begin()
            listed = domain.GetDomain()
            self.assertIn("price", map(listed.GetString, range(listed.GetNumberOfStrings())))
            domain.UnRegister(None)


if __name__ == "__main__":
    main()
