"""FixedSeeds: sites that stay, among others that move."""

import numpy as np
from paraview import simple

from harness import (IS_PORTABLE, Result, TestCase, arrays_of, diagram, fit, image, main, output,
                     points, sample, solve, table, unit_box)

RANDOM = np.random.default_rng(15)


class FixedSeeds(TestCase):
    def test_one_free_seed_beside_a_fixed_one(self):
        for method in ("Lloyd", "Accelerated", "Newton"):
            cells = solve(unit_box(2), FixedSeeds=points([[0, 0.5]]), Seeds=points([[0.9, 0.5]]),
                          CostFunction="None", Method=method, Tolerance=1e-10)
            self.assert_close(cells.Generator[:, :2], [[0, 0.5], [2 / 3, 0.5]], atol=1e-8)
            self.assert_close(cells.TotalEnergy, 13 / 108, 1e-12)
            self.assertEqual(list(cells.Fixed), [1, 0])

    def test_they_stay_through_every_method_and_search(self):
        for d in (2, 3):
            places = (np.array([[1, 1, 1], [3, 1, 3], [1, 3, 3], [3, 3, 1]]) / 4)[:, :d]
            density = image(0.2 + RANDOM.random((5,) * d), on_points=True)
            for more in ({}, {"Method": "Lloyd", "MaximumIterations": 40}, {"Method": "Newton"},
                         {"NumberOfStarts": 4, "AnnealingRounds": 3}, {"Periodic": [1, 1, 1]}):
                cells = solve(density, FixedSeeds=points(places), NumberOfSeeds=12, **more)
                self.assert_close(cells.Generator[:4, :d], places, atol=1e-15)
                self.assertEqual(list(cells.SeedId[cells.Fixed == 1]), [0, 1, 2, 3])
                self.assert_falls(cells)
                if "MaximumIterations" not in more:
                    self.assertTrue(cells.Converged, more)

    def test_one_outside_a_shape_is_not_pulled_in(self):
        ring = simple.Disk(InnerRadius=1, OuterRadius=2, CircumferentialResolution=40)
        cells = solve(ring, DomainMode="Shape", FixedSeeds=points([[0.5, 0]]), NumberOfSeeds=5,
                      CostFunction="None", AnnealingRounds=2)
        self.assert_close(cells.Generator[0], [0.5, 0, 0], atol=1e-15)

    def test_the_modes_are_those_of_what_may_move(self):
        fixed = points([[0, 0.5]])
        cells = solve(unit_box(2), FixedSeeds=fixed, Seeds=points([[0.9, 0.5]]), Method="Newton",
                      CostFunction="None", Tolerance=1e-10, NumberOfModes=3)

        def energy(step):
            seeds = points(cells.Generator + step * cells.Mode0, Weight=step * cells.Mode0Weight)
            return diagram(unit_box(2), Seeds=seeds).TotalEnergy

        self.assertFalse(cells.Mode0[0].any())
        self.assert_close(cells.Eigenvalues[0],
                          (energy(1e-3) - 2 * energy(0) + energy(-1e-3)) / 1e-6, 1e-4)

    def test_only_fixed_seeds(self):
        cells = solve(unit_box(2), FixedSeeds=points([[0.2, 0.5], [0.6, 0.5]]), NumberOfSeeds=0,
                      Lambda=0.01, Tolerance=1e-10, AnnealingRounds=0)
        self.assert_close(cells.Weight, -0.005 / np.sqrt(cells.Mass), 1e-8)
        self.assert_refuses("Number Of Seeds is 0",
                            simple.CentroidalPowerDiagram(Input=unit_box(2), NumberOfSeeds=0))

    def test_one_that_serves_nothing_is_still_a_generator(self):
        for method in ("Lloyd", "Accelerated", "Newton"):
            cells = self.warned("1 of the 2 fixed seeds serves no", simple.CentroidalPowerDiagram(
                Input=unit_box(2), FixedSeeds=points([[1.9, 0.5], [0.5, 0.5]]), NumberOfSeeds=6,
                Method=method))
            generators = arrays_of(output(cells.proxy, 1).GetPointData())
            self.assertEqual(list(generators["SeedId"]), [0, *cells.SeedId])
            self.assertEqual(cells.NumberOfRemovedSeeds, 8 - len(generators["SeedId"]))
            self.assertTrue(cells.Converged)

    def test_drawn_seeds_do_not_starve_them(self):
        france = sample("france_population.vti")
        for trial in (0, 9, 11):
            places = solve(france, NumberOfSeeds=9, RandomSeed=100 + trial, CostFunction="None",
                           MaximumIterations=2).Generator[:5]
            cells = solve(france, FixedSeeds=points(places), NumberOfSeeds=40 if trial else 12,
                          RandomSeed=trial, AnnealingRounds=trial % 2)
            self.assertEqual(cells.Fixed.sum(), 5)
            self.assert_falls(cells)

    def test_arrays_of_both_kinds_pass_through_but_fixed_does_not_go_stale(self):
        old = table(x=np.array([0.2]), y=np.array([0.2]), name=["Old"], beds=np.array([7]))
        cells = solve(unit_box(2), FixedSeeds=old, CostFunction="None",
                      Seeds=points([[0.7, 0.7]], beds=np.array([2.5]), rank=np.array([3])))
        np.testing.assert_equal([list(cells.name), list(cells.beds), list(cells.rank)],
                                [["Old", ""], [7, 2.5], [np.nan, 3]])
        self.assertNotIn("Fixed", diagram(unit_box(2), Seeds=cells.proxy).arrays)

    def test_prescribed_masses_move_only_the_others(self):
        cells = fit(unit_box(2), FixedSeeds=points([[0.1, 0.1]]), NumberOfSeeds=9,
                    CentroidalSteps=60)
        self.assert_close(cells.Mass, 0.1, 1e-6)
        self.assert_close(cells.Generator[0], [0.1, 0.1, 0], atol=1e-15)
        self.assert_close(cells.Generator[1:], cells.Centroid[1:], atol=5e-3)

    def test_their_targets_need_those_of_the_others(self):
        settings = {"FixedSeeds": points([[0.5, 0.5]], size=np.array([2.0])), "MassArray": "size"}
        self.assert_refuses("the seeds that are drawn have no such array",
                            simple.PrescribedMassDiagram(Input=unit_box(2), **settings))
        cells = fit(unit_box(2), Seeds=table(size=np.array([1, 5])), **settings)
        self.assert_close(cells.Mass, [2 / 8, 1 / 8, 5 / 8], 1e-6)

    def test_the_panel_offers_their_arrays_as_targets(self):
        sites = points([[0.2, 0.5], [0.8, 0.5]], size=np.array([1.0, 3.0]))
        cells = fit(unit_box(2), FixedSeeds=sites, NumberOfSeeds=0)
        if not IS_PORTABLE:
            self.assertIn("size", list(cells.proxy.GetProperty("MassArray").Available))

    def test_a_row_of_the_history_keeps_them(self):
        france = sample("france_population.vti")
        centre = np.reshape(output(france).GetBounds(), (3, 2)).mean(axis=1)
        cells = solve(france, FixedSeeds=points([centre]), NumberOfSeeds=20)
        cells.proxy.ShowIteration = 3
        self.assert_close(Result(cells.proxy).TotalEnergy, cells.history["Energy"][3], 1e-12)


if __name__ == "__main__":
    main()
