"""Newton's method, the modes of the Hessian, and the rate of Algorithm 1."""

import itertools

import numpy as np
from paraview import simple

from harness import (Result, TestCase, diagram, image, main, output, points, solve, unit_box,
                     vtk_to_numpy)


def problems():
    """An input with its dimension and properties, for each kind of density and domain."""
    random = np.random.default_rng(0)
    for d, periodic, kind in itertools.product((2, 3), (0, 1), ("uniform", "cells", "points")):
        values = 1 + random.random((7, 6, 5)[:d])
        data = unit_box(d) if kind == "uniform" else image(values, kind == "points")
        yield data, d, {"Periodic": [periodic] * 3}
    yield simple.Sphere(), 3, {"CostFunction": "Entropy"}


class Derivatives(TestCase):
    def test_newton_converges_quadratically(self):
        random = np.random.default_rng(1)
        for data, d, settings in problems():
            least = solve(data, NumberOfSeeds=40, Method="Newton", Tolerance=1e-11, **settings)
            self.assertTrue(least.Converged)
            size = least.Volume[:, None]**(1 / d)
            shift = 5e-4 * size * random.normal(size=(least.count, d))
            seeds = points(least.Generator[:, :d] + shift, Weight=least.Weight)
            again = solve(data, Seeds=seeds, Lambda=least.Lambda, Method="Newton", Tolerance=1e-11,
                          MaximumIterations=6, **settings)
            self.assertGreater(again.history["Residual"][0], 5e-4)
            self.assertTrue(again.Converged, again.history["Residual"])
            self.assert_close(again.TotalEnergy, least.TotalEnergy, rtol=1e-13)
            self.clear_pipeline()

    def test_eigenvalues_are_the_curvature_of_the_energy_along_the_modes(self):
        for data, d, settings in problems():
            least = solve(data, NumberOfSeeds=30, Method="Newton", Tolerance=1e-10,
                          NumberOfModes=2, **settings)
            self.assertEqual(least.IsLocalMinimum, 1)
            for k, value in enumerate(least.Eigenvalues):
                move, gain, step = least.arrays[f"Mode{k}"], least.arrays[f"Mode{k}Weight"], 1e-4
                energies = [diagram(
                    data, Seeds=points(least.Generator + t * move, Weight=least.Weight + t * gain),
                    **{"CostFunction": "Surface", "Lambda": least.Lambda, **settings}).TotalEnergy
                    for t in (-step, 0, step)]
                self.assert_close(np.diff(energies, 2) / step**2, value, rtol=2e-2)
                self.assert_close([np.sum(move**2) + gain @ gain, gain.sum()], [1, 0], atol=1e-9)
            self.clear_pipeline()

    def test_modes_of_ten_thousand_cells_can_be_warped(self):
        seeds = simple.LatticeSeeds(Lattice="Triangular", Repeats=[93, 54, 1])
        cells = solve(seeds, DomainMode="Bounds", Bounds=[0, 1, 0, 1, 0, 0], Periodic=[1, 1, 0],
                      NumberOfModes=2)
        self.assertEqual((cells.count, cells.IsLocalMinimum), (10044, 1))
        # The softest is a shear wave as long as the box.
        waves = np.abs(np.exp(2j * np.pi * cells.Generator[:, :2]).T @ cells.Mode0[:, :2])
        self.assert_close(2 * (waves[0, 1]**2 + waves[1, 0]**2) / cells.count, 1, atol=1e-3)
        warped = output(simple.WarpByVector(Input=simple.OutputPort(cells.proxy, 1),
                                            Vectors=["POINTS", "Mode0"]))
        self.assert_close(vtk_to_numpy(warped.GetPoints().GetData()),
                          cells.Generator + cells.Mode0, atol=1e-6)

    def test_modes_say_when_the_state_is_not_critical(self):
        result = Result(simple.CentroidalPowerDiagram(Input=unit_box(2), MaximumIterations=2,
                                                      NumberOfModes=1), quiet=False)
        self.assertEqual(["not a critical point" in text for text in result.messages], [True])
        self.assertEqual(result.IsLocalMinimum, 0)

    def test_one_cell_has_only_its_own_modes(self):
        result = Result(simple.CentroidalPowerDiagram(Input=unit_box(2), NumberOfSeeds=1,
                                                      NumberOfModes=5), quiet=False)
        self.assertEqual(["there are only 2" in text for text in result.messages], [True])
        self.assert_close(result.Eigenvalues, [2, 2], rtol=1e-12)

    def test_algorithm_1_converges_at_the_predicted_rate(self):
        for count in (6, 10, 25):
            result = solve(unit_box(2), NumberOfSeeds=count, Lambda=0.005, Method="Lloyd",
                           Tolerance=1e-11, MaximumIterations=20000, NumberOfModes=1)
            residuals = result.history["Residual"]
            seen = (residuals[-1] / residuals[-21])**(1 / 20)
            self.assert_close(1 - seen, 1 - result.LloydRate, rtol=0.03)


if __name__ == "__main__":
    main()
