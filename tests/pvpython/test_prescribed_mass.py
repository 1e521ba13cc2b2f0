"""PrescribedMassDiagram: hard starts, known answers, and what it says of bad targets."""

import numpy as np
from paraview import simple

from harness import (Result, TestCase, diagram, fit, image, in_box, main, points, sample, solve,
                     stages_of, unit_box)
from mesh_checks import check_mesh


def islands(shape, count):
    random = np.random.default_rng(2)
    values = np.zeros(np.prod(shape))
    values[random.choice(values.size, count)] = 0.1 + random.random(count)
    return image(values.reshape(shape))


class PrescribedMass(TestCase):
    def check(self, data, targets=None, **properties):
        result = fit(data, MassTolerance=1e-9, **properties)
        targets = np.ones(result.count) if targets is None else targets
        self.assertEqual((result.Converged, result.NumberOfRemovedSeeds), (1, 0))
        self.assert_close(result.TargetMass, targets * result.TotalMass / targets.sum(), rtol=1e-11)
        self.assert_close(result.Mass, result.TargetMass, rtol=1.1e-9)
        self.assert_close(result.MassError, abs(result.Mass / result.TargetMass - 1), atol=1e-15)
        self.assertEqual(result.Residual, result.MassError.max())
        self.assert_close(result.Weight.mean(), 0, atol=1e-13 * abs(result.Weight).max())
        return result

    def test_a_thousand_equal_cells(self):
        for data in (unit_box(2), unit_box(3), sample("france_population.vti"),
                     sample("brain_mri.vti"), sample("camera.png")):
            self.check(data, NumberOfSeeds=1000)

    def test_hard_starts(self):
        random = np.random.default_rng(0)
        for d in (2, 3):
            plain, even = random.random((200, d)), np.ones(200)
            uneven = np.where(random.random(200) < 0.5, 1, 1e4)
            for name, data, positions, weights, targets, settings in (
                    ("hidden", unit_box(d), plain, random.normal(size=200), even, {}),
                    ("outside", unit_box(d), plain * 1.5 - 0.9, 0 * even, even, {}),
                    ("a cluster", unit_box(d), plain / 100, 0 * even, even, {}),
                    ("a line", unit_box(d), plain[:, :1] * np.ones(d), 0 * even, even, {}),
                    ("uneven", unit_box(d), plain, 0 * even, uneven, {"Periodic": [1, 0, 1]}),
                    ("a ball", simple.Sphere(), plain, 0 * even, uneven, {}),
                    ("one voxel", islands([16] * d, 1), plain, 0 * even, even, {}),
                    ("islands", islands([16] * d, 9), plain, 0 * even, even, {}),
                    ("uneven on islands", islands([16] * d, 9), plain, 0 * even, uneven,
                     {"Periodic": [1, 1, 1]})):
                with self.subTest(name, d=d):
                    self.check(data, targets, MassArray="target", **settings,
                               Seeds=points(positions, Weight=weights, target=targets))
            self.clear_pipeline()

    def test_the_weights_of_a_known_diagram_are_recovered(self):
        random = np.random.default_rng(1)
        for data in (unit_box(2), image(1 + random.random((5, 6, 7)), on_points=True)):
            known = solve(data, NumberOfSeeds=50, Tolerance=1e-9)
            again = self.check(data, known.Mass, Seeds=points(known.Generator, m=known.Mass),
                               MassArray="m", CostFunction="Surface", Lambda=known.Lambda)
            self.assert_close(again.Weight, known.Weight - known.Weight.mean(), atol=1e-10)
            self.assert_close(again.CostEnergy.sum() + again.WassersteinDistance**2,
                              known.TotalEnergy, rtol=1e-10)

    def test_the_wasserstein_distance_of_a_shifted_grid(self):
        shift = np.array([0.3, -0.2])
        grid = (np.stack(np.mgrid[:4, :4], axis=-1).reshape(-1, 2) + 0.5) / 4
        result = self.check(unit_box(2), Seeds=points(grid + shift))
        self.assert_close(result.WassersteinDistance**2, 1 / 96 + shift @ shift, rtol=1e-9)
        self.assert_close(self.check(unit_box(3), Seeds=points([[0, 0, 0]])).WassersteinDistance, 1,
                          rtol=1e-14)

    def test_centroidal_steps_round_the_cells_and_keep_their_masses(self):
        box = {"NumberOfSeeds": 300, "LognormalSigma": 0.7, "Periodic": [1, 1, 1],
               "Start": "Random"}
        rough, rounded = (fit(unit_box(3), CentroidalSteps=n, **box) for n in (0, 8))
        self.assert_close(np.log(rough.TargetMass).std(), 0.7, rtol=0.1)
        self.assert_close(rounded.Mass, rough.TargetMass, rtol=1e-6)
        self.assertLess(rounded.WassersteinDistance, 0.8 * rough.WassersteinDistance)
        check_mesh(rounded, 1)
        one_thread = fit(unit_box(3), CentroidalSteps=8, NumberOfThreads=1, **box)
        np.testing.assert_equal(one_thread.arrays, rounded.arrays)

        stages = stages_of(rounded.proxy)
        rounded.proxy.WrapPeriodicCells = 1
        pieces = Result(rounded.proxy)
        self.assert_close(np.bincount(pieces.SeedId, pieces.Mass), rounded.Mass, rtol=1e-9)
        self.assert_close(pieces.TargetMass, rounded.TargetMass[pieces.SeedId])
        self.assertFalse([stage for stage in stages if stage.startswith("Iteration")])
        # The pieces of a cell are one seed.
        again = diagram(unit_box(3), Seeds=pieces.proxy, Periodic=[1, 1, 1])
        self.assert_close(again.Mass, rounded.Mass, rtol=1e-9)

    def test_bad_targets_and_seeds(self):
        three = [[0.1, 0.1], [0.5, 0.7], [0.9, 0.2]]
        cases = [(f"row 1 has the target mass {value:g}", points(three, m=np.array([1, value, 1])))
                 for value in (0, -2, float("nan"), float("inf"))]
        cases += [('no array "m"', points(three)), ("no seeds to take it from", None),
                  ("rows 0 and 3 are at one place", points(three + [[1.1, 0.1]], m=np.ones(4)))]
        for cause, seeds in cases:
            self.assert_refuses(cause, simple.PrescribedMassDiagram(
                Input=unit_box(2), Seeds=seeds, MassArray="m", Periodic=[1, 0, 0]))

    def test_a_fit_that_stops_short_says_so(self):
        result = Result(simple.PrescribedMassDiagram(
            Input=unit_box(2), MaximumIterations=1, **in_box([0, 0], [2, 1])), quiet=False)
        reached = f"mass error of {result.Residual:.6g}"
        self.assertEqual([reached in text for text in result.messages], [True])
        self.assertIn(reached, result.StopReason)
        self.assertEqual(result.Converged, 0)

    def test_it_counts_the_generators_outside_their_cells(self):
        for periodic in (0, 1):
            cells = fit(unit_box(2), NumberOfSeeds=80, Start="Random",
                        Periodic=[periodic, periodic, 0])
            steps = cells.Generator[:, None] - cells.Generator
            powers = ((steps - periodic * np.round(steps))**2).sum(axis=2) - cells.Weight
            self.assertRegex(cells.strays[0], f"{(powers.argmin(axis=1) != range(80)).sum()} of "
                                              "the 80 generators lie outside.*Centroidal Steps")
        self.assertEqual(fit(unit_box(2), NumberOfSeeds=80, CentroidalSteps=10).strays, [])


if __name__ == "__main__":
    main()
