"""LatticeSeeds, and what the paper claims of the BCC lattice."""

import collections

import numpy as np
from paraview import simple

from harness import Result, TestCase, diagram, in_box, main, messages, output, solve, vtk_to_numpy

TORUS = {**in_box([0, 0, 0], [1, 1, 1]), "Periodic": [1, 1, 1]}
BCC_ENERGY = 0.014317027949579


def positions(seeds):
    return vtk_to_numpy(output(seeds).GetPoints().GetData()).copy()


class Lattices(TestCase):
    def test_cells_of_each_lattice(self):
        """The faces of each kind of cell, and the known quantizer constants G."""
        for name, sides, faces, constant in (
                ("Triangular", [1, 3**0.5], {6: 2}, 5 / (36 * 3**0.5)),
                ("Square", [1, 1], {4: 1}, 1 / 12),
                ("Simple Cubic", [1, 1, 1], {6: 1}, 1 / 12),
                ("BCC", [1, 1, 1], {14: 2}, 19 / (192 * 2**(1 / 3))),
                ("FCC", [1, 1, 1], {12: 4}, 2**(-11 / 3)),
                ("HCP", [1, 3**0.5, (8 / 3)**0.5], {12: 4}, 2**(-11 / 3)),
                ("A15", [1, 1, 1], {12: 2, 14: 6}, None),
                ("C15", [1, 1, 1], {12: 16, 16: 8}, None),
                ("Diamond", [1, 1, 1], {16: 8}, None)):
            with self.subTest(name):
                d, repeats = len(sides), [2, 3, 4][:len(sides)]
                box = in_box(np.zeros(d), np.multiply(sides, repeats))
                seeds = simple.LatticeSeeds(Lattice=name, Repeats=[2, 3, 4], Bounds=box["Bounds"])
                cells = diagram(seeds, Periodic=[1, 1, 1], **box)
                self.assertEqual(collections.Counter(cells.NumberOfNeighbors),
                                 {kind: n * np.prod(repeats) for kind, n in faces.items()})
                self.assert_close(cells.Centroid, cells.Generator, atol=1e-13)
                if constant:
                    self.assert_close(cells.TransportEnergy / (d * cells.Volume**(1 + 2 / d)),
                                      constant, rtol=1e-12)

    def test_a_2d_lattice_lies_in_the_flat_or_lowest_plane(self):
        self.assert_close(positions(simple.LatticeSeeds(Lattice="Square", Repeats=[1, 2, 9])),
                          [[0.5, 0.25, 0], [0.5, 0.75, 0]])
        self.assert_close(positions(simple.LatticeSeeds(Lattice="Square", Repeats=[9, 1, 2],
                                                        Bounds=[3, 3, 0, 1, 0, 1])),
                          [[3, 0.5, 0.25], [3, 0.5, 0.75]])

    def test_noise_is_in_units_of_the_spacing(self):
        plain = {"Lattice": "Simple Cubic", "Repeats": [25] * 3, "Bounds": [0, 50] * 3}
        noisy = simple.LatticeSeeds(PositionNoise=0.1, WeightNoise=0.2, **plain)
        steps = positions(noisy) - positions(simple.LatticeSeeds(**plain))
        weights = vtk_to_numpy(output(noisy).GetPointData().GetArray("Weight"))
        self.assert_close([*steps.std(axis=0), weights.std()], [0.2, 0.2, 0.2, 0.8], rtol=0.02)
        before = positions(noisy)
        noisy.RandomSeed = 1
        self.assertFalse(np.any(before == positions(noisy)))

    def test_bad_properties(self):
        for cause, bad in (("Repeats is 0", {"Repeats": [1, 0, 1]}),
                           ("Lower Repeats", {"Repeats": [2000] * 3}),
                           ("Position Noise is -1", {"PositionNoise": -1}),
                           ("lattice is 3D", {"Bounds": [0, 1, 0, 1, 0, 0]})):
            with messages() as shown:
                self.assertEqual(output(simple.LatticeSeeds(**bad)).GetNumberOfPoints(), 0)
            self.assertEqual([cause in message for message in shown], [True])

    def test_bcc_is_a_local_minimum(self):
        cells = solve(simple.LatticeSeeds(), Lambda=1e-3, NumberOfModes=3, **TORUS)
        self.assert_close(cells.TotalEnergy, BCC_ENERGY, atol=1e-15)
        self.assertEqual((cells.count, cells.IsLocalMinimum), (128, 1))
        self.assertGreater(cells.Eigenvalues[0], 1e-5)

    def test_bcc_returns_from_small_perturbations_only(self):
        for method in ("Lloyd", "Accelerated", "Newton"):
            small, large = (
                solve(simple.LatticeSeeds(PositionNoise=noise, WeightNoise=0.05), Lambda=1e-3,
                      Method=method, Tolerance=1e-7, **TORUS).TotalEnergy for noise in (0.2, 0.6))
            self.assert_close(small, BCC_ENERGY, atol=1e-13)
            self.assertGreater(large, BCC_ENERGY + 1e-5)

    def test_simple_cubic_is_a_saddle_that_newton_leaves(self):
        proxy = simple.CentroidalPowerDiagram(Input=simple.LatticeSeeds(Lattice="Simple Cubic"),
                                              Lambda=1e-3, NumberOfModes=1, **TORUS)
        saddle = Result(proxy)
        self.assertEqual((saddle.Converged, saddle.IsLocalMinimum), (1, 0))
        self.assertLess(saddle.Eigenvalues, -1e-4)
        proxy.Method = "Newton"
        below = Result(proxy)
        self.assertEqual((below.Converged, below.IsLocalMinimum), (1, 1))
        self.assertLess(below.TotalEnergy, saddle.TotalEnergy - 1e-4)


if __name__ == "__main__":
    main()
