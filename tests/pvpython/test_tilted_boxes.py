"""Tilted boxes, against SciPy's hulls of explicit copies and against upright boxes."""

import itertools

import numpy as np
from paraview import simple
from scipy.spatial import ConvexHull, HalfspaceIntersection
from scipy.optimize import linprog

from harness import (TestCase, arrays_of, diagram, fit, image, in_box, main, output, padded,
                     points, solve, unit_box)


def tilted(edges, periodic, corner=0):
    """The properties of the box with these columns for its edges."""
    whole = np.pad(edges, (0, 3 - len(edges)))
    lower = np.zeros(len(edges)) + corner
    return {**in_box(lower, lower + np.diag(edges)), "Periodic": [int(p) for p in padded(periodic)],
            "BoxTilt": [whole[0, 1], whole[0, 2], whole[1, 2]]}


def any_edges(random, dimension, tilt):
    return (np.diag(random.uniform(0.7, 1.5, dimension))
            + np.triu(random.uniform(-tilt, tilt, (dimension, dimension)), 1))


def offsets_of(edges, periodic, reach=9):
    shifts = np.array(list(itertools.product(*[range(-reach * p,
                                                     reach * p + 1) for p in periodic])))
    offsets = shifts @ edges.T
    return offsets[np.linalg.norm(offsets, axis=1) < 4 + np.abs(edges).sum()]


def volumes_by_scipy(seeds, weights, edges, periodic):
    offsets = offsets_of(edges, periodic, 14)
    copies, lifts = (seeds + offsets[:, None]).reshape(-1, len(edges)), np.tile(weights,
                                                                                len(offsets))
    walls = [[*sign * row, -end] for row, p in zip(np.linalg.inv(edges), periodic) if not p
             for sign, end in ((-1, 0), (1, 1))]
    for seed, weight in zip(seeds, weights):
        steps = copies - seed
        near = np.argsort((steps**2).sum(axis=1))[1:1200]
        planes = np.column_stack([steps, -((steps**2).sum(axis=1) + weight - lifts) / 2
                                  - steps @ seed])[near]
        planes = np.array([*planes, *walls])
        norms = np.linalg.norm(planes[:, :-1], axis=1)
        ball = linprog([0] * len(seed) + [-1], np.column_stack([planes[:, :-1], norms]),
                       -planes[:, -1], bounds=(None, None)).x
        yield ConvexHull(HalfspaceIntersection(planes, ball[:-1]).intersections).volume \
            if ball[-1] > 0 else 0


class TiltedBoxes(TestCase):
    def test_cells_and_labels_agree_with_copies(self):
        for trial in range(48):
            random = np.random.default_rng(trial)
            dimension, count = 2 + trial % 2, [1, 2, 5, 14][trial // 2 % 4]
            edges = any_edges(random, dimension, [0.4, 1.6][trial // 8 % 2])
            periodic = random.integers(0, 2, dimension) | (trial < 24)
            seeds, weights = random.random((count, dimension)) @ edges.T, 0.1 * random.random(count)
            # Seeds in other periods are wrapped.
            given = seeds + (random.integers(-2, 3, seeds.shape) * periodic) @ edges.T
            given[0] = seeds[0]
            with self.subTest(trial):
                cells = diagram(points(given, Weight=weights), **tilted(edges, periodic))
                self.assert_close(cells.by_seed("Volume", count),
                                  list(volumes_by_scipy(seeds, weights, edges,
                                                        periodic)), atol=1e-11)
                self.assert_close(cells.Generator[:, :dimension], seeds[cells.SeedId], atol=1e-13)

                places = random.random((2000, dimension)) @ edges.T
                labels = simple.PowerCellLabels(Input=points(places), Seeds=cells.proxy,
                                                Association="Points")
                found = arrays_of(output(labels).GetPointData())["SeedId"]
                copies = seeds[:, None] + offsets_of(edges, periodic)
                powers = [((place - copies)**2).sum(axis=2).min(axis=1) - weights
                          for place in places[:150]]
                self.assertEqual(list(found[:150]), list(np.argmin(powers, axis=1)))
            self.clear_pipeline()

    def test_primitive_cells_have_the_energies_of_their_lattices(self):
        root = 3**0.5
        for name, size, vectors, shares in [
                ("BCC", [1, 1, 1], 0.5 - np.eye(3), [[0, 0, 0]]),
                ("FCC", [1, 1, 1], (1 - np.eye(3)) / 2, [[0, 0, 0]]),
                ("HCP", [1, root, (8 / 3)**0.5],
                 [[1, 0, 0], [-0.5, root / 2, 0], [0, 0, (8 / 3)**0.5]],
                 [[0, 0, 0], [1 / 3, 2 / 3, 0.5]])]:
            edges = np.linalg.cholesky(np.dot(vectors, np.transpose(vectors))).T
            usual = diagram(simple.LatticeSeeds(Lattice=name, Repeats=[1, 1, 1],
                                                Bounds=in_box([0] * 3, size)["Bounds"]),
                            Periodic=[1, 1, 1])
            for repeats in (1, 4):
                shifts = np.indices([repeats] * 3).reshape(3, -1).T
                seeds = (shifts[:, None] + np.array(shares)).reshape(-1, 3) @ edges.T
                cells = diagram(points(seeds), **tilted(repeats * edges, [1, 1, 1]))
                self.assert_close(cells.Energy, usual.Energy[0], 1e-12)
                self.assertEqual(set(cells.NumberOfNeighbors), {14 if name == "BCC" else 12}, name)

    def test_a_tilt_of_whole_edges_changes_no_step(self):
        """The solver mends its diagram from step to step, on a sheared torus."""
        for dimension, count in ((2, 600), (3, 2500)):
            seeds = points(np.random.default_rng(1).random((count, dimension)))
            edges = np.triu(np.ones((dimension, dimension))) - 2 * np.eye(dimension,
                                                                          k=dimension - 1)
            upright, leaning = (solve(seeds, Method="Lloyd", MaximumIterations=25,
                                      **tilted(own, [1] * dimension)).history["Energy"]
                                for own in (np.eye(dimension), edges))
            self.assert_close(leaning, upright, 1e-11)

    def test_many_weighted_seeds_fill_the_box(self):
        """With many seeds, the copies are chosen by a bound on the powers."""
        for trial, periodic in enumerate([[1, 1], [0, 1], [1, 1, 1], [1, 0, 1], [1, 1, 1]]):
            random = np.random.default_rng(trial)
            edges = any_edges(random, len(periodic), 1.6)
            shares = random.random((3000, len(periodic)))**(1 + trial // 4)
            weights = 0.03 * np.sin(2 * np.pi * shares[:, -1]) + 0.1 * random.random(3000)**900
            cells = diagram(points(shares @ edges.T, Weight=weights), **tilted(edges, periodic))
            self.assert_close(cells.Volume.sum(), np.linalg.det(edges), 1e-12)

    def test_the_solvers_end_at_true_centroids_and_masses(self):
        for trial, periodic in enumerate([[1, 1], [0, 1], [1, 0], [0, 0], [1, 1, 1], [0, 1, 1]]):
            random = np.random.default_rng(trial)
            edges = any_edges(random, len(periodic), 0.8)
            box = tilted(edges, periodic, corner=-0.3)
            seeds = points(random.random((900, len(periodic))) @ edges.T - 0.3)
            best = solve(seeds, CostFunction="None", **box)
            self.assert_falls(best)
            again = diagram(best.proxy, Seeds=best.proxy, **box)
            self.assertLess(np.abs(again.Centroid - again.Generator).max(),
                            2e-4 * again.Volume.max()
                            ** (1 / len(periodic)))
            self.assert_close(fit(seeds, **box).Volume, np.linalg.det(edges) / 900, 2e-6)

    def test_pieces_and_triangles_fill_the_box_once(self):
        for trial, periodic in enumerate([[1, 1], [1, 0], [0, 1], [1, 1, 1], [1, 0, 1]]):
            random = np.random.default_rng(trial)
            edges = any_edges(random, len(periodic), 1.2)
            seeds = points(random.random((30, len(periodic))) @ edges.T)
            pieces = diagram(seeds, WrapPeriodicCells=1, **tilted(edges, periodic))
            self.assert_close(np.bincount(pieces.SeedId, pieces.Volume), pieces.whole["Volume"],
                              1e-11)
            shares = pieces.Centroid[:, :len(edges)] @ np.linalg.inv(edges).T
            self.assertTrue(((0 < shares) & (shares < 1)).all())
            dual = simple.PowerDiagram(Input=seeds, OutputType="Triangulation",
                                       **tilted(edges, periodic))
            sizes = arrays_of(output(simple.CellSize(Input=dual)).GetCellData())
            sizes = sizes["Area" if len(edges) == 2 else "Volume"]
            self.assertGreater(sizes.min(), 0)
            if all(periodic):
                self.assert_close(sizes.sum(), np.linalg.det(edges), 1e-11)

    def test_densities_repeat_with_the_box(self):
        """A wrapped cell's pieces are measured within the box, where nothing repeats."""
        for dimension in (2, 3):
            random = np.random.default_rng(dimension)
            edges = any_edges(random, dimension, 0.7)
            box = tilted(edges, [1] * dimension)
            grid = image(random.random([9] * dimension), lower=[-2] * dimension,
                         upper=[3] * dimension)
            towns = points(random.random((500, dimension)) @ edges.T)
            seeds = points(random.random((12, dimension)) @ edges.T)
            for data, settings in [(grid, {}), (towns, {"PointsAreDensity": 1}),
                                   (simple.Tetrahedralize(Input=grid),
                                    {"DensityArray": ["CELLS", "rho"]})]:
                whole = diagram(data, Seeds=seeds, **settings, **box)
                copies = (whole.Generator[:, None, :dimension]
                          + offsets_of(edges, [1] * dimension, 3))
                pieces = diagram(data, Seeds=points(copies.reshape(-1, dimension)), **settings,
                                 **{**box, "Periodic": [0, 0, 0]})
                for name in ("Mass", "TransportEnergy"):
                    self.assert_close(np.bincount(pieces.SeedId // copies.shape[1],
                                                  pieces.arrays[name]), whole.arrays[name], 1e-9)
                if data is not towns:
                    even = fit(data, Seeds=seeds, MassTolerance=1e-9, **settings, **box)
                    self.assertLess(even.Iterations, 15)

    def test_a_shift_along_a_tilted_period_is_no_mode(self):
        best = solve(unit_box(2), NumberOfSeeds=12, Method="Newton", Tolerance=1e-9,
                     NumberOfModes=1, **tilted(np.array([[1, 0.4], [0, 0.9]]), [0, 1]))
        self.assertGreater(best.Eigenvalues, 1e-6)

    def test_a_result_hands_on_its_box(self):
        edges = any_edges(np.random.default_rng(0), 3, 1)
        first = diagram(points([[5.1, 5.2, 5.3], [0.5, 0.6, 0.1]]), **tilted(edges, [1, 1, 1], 5))
        second = diagram(simple.OutputPort(first.proxy, 1), Periodic=[1, 1, 1])
        self.assert_close(second.BoxTilt, edges[[0, 0, 1], [1, 2, 2]], 1e-12)
        self.assert_close(second.Volume, first.Volume, 1e-12)

    def test_bad_tilts(self):
        seeds = points([[0.1, 0.2], [0.5, 0.6], [0.7, 0.1]])
        for cause, tilt in [("flat along z", [0, 1, 0]), ("at most 10,000", [np.nan, 0, 0]),
                            ("leans too far", [9000, 0, 0])]:
            self.assert_refuses(cause, simple.PowerDiagram(
                Input=seeds, BoxTilt=tilt, Periodic=[1, 1, 0], **in_box([0, 0], [1, 1])))
        self.warned("Box Tilt .* ignored", simple.PowerDiagram(Input=seeds, BoxTilt=[1, 0, 0]))


if __name__ == "__main__":
    main()
