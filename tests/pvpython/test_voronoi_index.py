"""The counts of faces by their edges, against known crystals and against Qhull."""

import numpy as np
from paraview import simple
from scipy.spatial import Voronoi

from harness import TestCase, diagram, in_box, main, points, unit_box

COUNTED = {"CountFaceEdges": 1, "Periodic": [1, 1, 1]}


class VoronoiIndex(TestCase):
    def indices(self, lattice, noise=0, **settings):
        atoms = simple.LatticeSeeds(Lattice=lattice, Repeats=[3, 3, 3], PositionNoise=noise)
        cells = diagram(atoms, **COUNTED, **settings)
        return np.unique(cells.whole["VoronoiIndex"], axis=0).tolist()

    def test_crystals_in_every_output(self):
        for kind in range(5):
            self.assertEqual(self.indices("BCC", OutputType=kind), [[0, 6, 0, 8, 0, 0]])
            self.assertEqual(self.indices("FCC", OutputType=kind), [[0, 12, 0, 0, 0, 0]])
        self.assertEqual(self.indices("A15", WrapPeriodicCells=1),
                         [[0, 0, 12, 0, 0, 0], [0, 0, 12, 2, 0, 0]])

    def test_a_warm_crystal_needs_its_short_edges_collapsed(self):
        self.assertGreater(len(self.indices("FCC", 0.002)), 5)
        for wraps in (0, 1):
            self.assertEqual(self.indices("FCC", 0.002, MinimumEdgeLength=0.1,
                                          WrapPeriodicCells=wraps), [[0, 12, 0, 0, 0, 0]])

    def test_small_faces_do_not_count(self):
        self.assertEqual(self.indices("BCC", MinimumFaceArea=0.2 / 9), [[0, 0, 0, 8, 0, 0]])

    def test_a_gas_against_qhull(self):
        atoms = np.random.default_rng(0).random((200, 3))
        shifts = np.roll(np.indices([3] * 3).reshape(3, -1).T - 1, -13, 0)
        peer = Voronoi((shifts[:, None] + atoms).reshape(-1, 3))
        expected = np.zeros((27 * 200, 6), int)
        for sides, corners in zip(peer.ridge_points, peer.ridge_vertices):
            expected[sides, min(len(corners), 8) - 3] += 1
        cells = diagram(points(atoms), OutputType="None", **COUNTED, **in_box([0] * 3, [1] * 3))
        self.assertEqual(cells.whole["VoronoiIndex"].tolist(), expected[:200].tolist())

    def test_faces_on_walls_count_and_2d_is_refused(self):
        cells = diagram(unit_box(3), NumberOfSeeds=1, CountFaceEdges=1)
        self.assertEqual(cells.VoronoiIndex.tolist(), [[0, 6, 0, 0, 0, 0]])
        self.assert_refuses("2D", simple.PowerDiagram(Input=unit_box(2), CountFaceEdges=1))


if __name__ == "__main__":
    main()
