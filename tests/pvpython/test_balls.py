"""Cells that end at their balls, against closed forms and against counting points."""

import numpy as np
from paraview import simple

from harness import (Result, TestCase, arrays_of, diagram, image, in_box, integral, main, output,
                     points, solve, unit_box)
from mesh_checks import volumes_inside


def balls(centres, radii, probe=0, **settings):
    return diagram(points(centres, radius=np.asarray(radii, float)), WeightArray="radius",
                   WeightsAreRadii=1, ProbeRadius=probe, **settings)


def directions(count):
    """Fibonacci's spiral, which covers a sphere evenly."""
    z, angle = 1 - (2 * np.arange(count) + 1) / count, np.arange(count) * np.pi * (3 - 5**0.5)
    return np.column_stack([np.sqrt(1 - z * z) * np.cos(angle), np.sqrt(1 - z * z) * np.sin(angle),
                            z])


class Balls(TestCase):
    def test_two_unit_balls(self):
        pair = [[0, 0, 0], [1, 0, 0]]
        cells = balls(pair, [0.75, 0.75], 0.25)
        self.assert_close([cells.Volume, cells.ExposedArea, cells.NumberOfNeighbors],
                          [[9 * np.pi / 8] * 2, [3 * np.pi] * 2, [1, 1]], 1e-14)
        self.assert_close(cells.Centroid[:, 0], [-1 / 8, 9 / 8], 1e-14)
        self.assert_close(integral(cells.proxy, "Volume"), 9 * np.pi / 4, 0.01)
        faces = balls(pair, [1, 1], OutputType="Faces")
        self.assertEqual(faces.SeedIds.tolist(), [[0, 1]])
        self.assert_close(faces.Area, 3 * np.pi / 4, 1e-14)
        self.assert_close(integral(faces.proxy, "Area"), 3 * np.pi / 4, 0.01)

    def test_two_discs(self):
        cells = balls([[0, 0], [0.6, 0.8]], [1, 1]).whole
        self.assert_close([cells["Volume"], cells["ExposedArea"]],
                          [[2 * np.pi / 3 + 3**0.5 / 4] * 2, [4 * np.pi / 3] * 2], 1e-7)

    def test_a_ball_whose_centre_is_outside_its_cell_or_on_its_corner(self):
        cells = balls([[0, 0, 0], [1.5, 0, 0], [0.2, 0, 0]], [2, 1, 0.1])
        self.assertEqual(list(cells.SeedId), [0, 1])
        self.assert_close([cells.Volume[1], cells.ExposedArea[1]],
                          [np.pi * 0.75**2 * (1 - 0.25), 2 * np.pi * 0.75], 1e-13)
        corner = balls([[0, 0, 0]], [0.5], **in_box([0] * 3, [1] * 3))
        self.assert_close([*corner.Volume, *corner.ExposedArea, *corner.TransportEnergy],
                          [np.pi / 48, np.pi / 8, np.pi / 320], 1e-13)

    def test_a_periodic_ball_meets_itself(self):
        box = {"Periodic": [1, 1, 1], **in_box([0] * 3, [1] * 3)}
        cell = balls([[0.1, 0.2, 0.3]], [0.6], **box)
        volume = 4 / 3 * np.pi * 0.6**3 - 6 * np.pi * 0.01 * (0.6 - 0.1 / 3)
        self.assert_close([*cell.Volume, *cell.ExposedArea, *cell.NumberOfNeighbors],
                          [volume, 2 * np.pi * 0.6 * (1.2 - 0.6), 6], 1e-13)
        self.assert_close(cell.UnservedMass, 1 - volume, 1e-12)
        self.assert_close(balls([[0.1, 0.2, 0.3]], [0.6], WrapPeriodicCells=1, **box).Volume.sum(),
                          volume, 1e-12)
        self.assertEqual(balls([[0.1, 0.2, 0.3]], [0.6], OutputType="Faces", **box).count, 3)

    def test_random_balls_in_a_tilted_period_against_counting(self):
        draw = np.random.default_rng(1).random
        edges = np.array([[1, 0, 0], [0.3, 1, 0], [-0.2, 0.4, 1]])
        centres, radii = draw((30, 3)) @ edges, 0.1 + 0.2 * draw(30)
        cells = balls(centres, radii, Periodic=[1, 1, 1], BoxTilt=[0.3, -0.2, 0.4],
                      **in_box([0] * 3, [1] * 3))
        shifts = (np.indices([3] * 3).reshape(3, -1).T - 1) @ edges
        copies, weights = (centres[:, None] + shifts).reshape(-1, 3), np.repeat(radii**2, 27)

        def owners(places):
            powers = (copies**2).sum(1) - weights - 2 * places @ copies.T
            return np.where(powers.min(1) + (places**2).sum(1) < 1e-12, powers.argmin(1) // 27, -1)

        for k, area in zip(cells.SeedId, cells.ExposedArea):
            share = np.mean(owners(centres[k] + radii[k] * directions(4000)) == k)
            self.assert_close(area / (4 * np.pi * radii[k]**2), share, atol=0.004)
        places = draw((40000, 3)) @ edges
        self.assert_close(cells.by_seed("Volume", 30),
                          np.bincount(owners(places) + 1, minlength=31)[1:] / 40000, atol=0.003)
        self.assert_close(volumes_inside(cells.grid), cells.Volume, 0.01, 5e-5)
        labels = simple.PowerCellLabels(Input=points(places), Seeds=cells.proxy,
                                        Association="Points")
        self.assertEqual(list(arrays_of(output(labels).GetPointData())["SeedId"]),
                         list(owners(places)))

    def test_large_balls_give_the_plain_diagram(self):
        centres = np.random.default_rng(2).random((40, 3))
        box = in_box([0] * 3, [1] * 3)
        cut, plain = balls(centres, [3] * 40, **box), diagram(points(centres), **box)
        for name in ("Volume", "Centroid", "TransportEnergy", "NumberOfNeighbors"):
            self.assert_close(cut.arrays[name], plain.arrays[name], 1e-11)
        self.assertFalse(cut.ExposedArea.any())

    def test_a_reach_in_3d_draws_cells_apart(self):
        result = solve(unit_box(3), NumberOfSeeds=4, Reach=0.2, CostFunction="None", Tolerance=1e-6)
        self.assert_falls(result)
        self.assert_close(result.Mass, 4 / 3 * np.pi * 0.2**3, 1e-4)
        limited = solve(unit_box(3), NumberOfSeeds=4, Reach=0.2, CostFunction="None",
                        MaximumMass=0.01)
        self.assert_close(limited.Mass, 0.01, 1e-6)

    def test_what_is_refused(self):
        atoms = points(np.eye(3), radius=np.ones(3))
        self.assert_refuses("no radii", simple.PowerDiagram(Input=atoms, ProbeRadius=1))
        self.assert_refuses("no radii", simple.PowerDiagram(Input=unit_box(3), ProbeRadius=1,
                                                            WeightsAreRadii=1))
        self.assert_refuses("a density in 3D", simple.PowerDiagram(
            Input=image(np.arange(8.0).reshape(2, 2, 2)), Reach=0.3))
        self.assertNotIn("ExposedArea", Result(simple.PowerDiagram(
            Input=unit_box(3), Seeds=balls(np.eye(3), [1] * 3).proxy)).arrays)


if __name__ == "__main__":
    main()
