"""The cells themselves: against the half-plane method, and on lattices."""

import itertools

import numpy as np

import half_planes
from harness import TestCase, diagram, in_box, main, padded, points
from mesh_checks import check_mesh

# For each lattice: its unit cell, the points in it, the faces of a cell, and the constant G.
LATTICES = {
    "square": ([1, 1], [[0, 0]], 4, 1 / 12),
    "triangular": ([1, 3**0.5], [[0, 0], [0.5, 0.5]], 6, 5 / (36 * 3**0.5)),
    "cubic": ([1, 1, 1], [[0, 0, 0]], 6, 1 / 12),
    "BCC": ([1, 1, 1], [[0, 0, 0], [0.5, 0.5, 0.5]], 14, 19 / (192 * 2**(1 / 3))),
    "FCC": ([1, 1, 1], [[0, 0, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]], 12, 2**(-11 / 3)),
}


def lattice(name, repeats, shift):
    unit, basis, _, _ = LATTICES[name]
    corners = np.array(list(itertools.product(range(repeats), repeat=len(unit))))
    return (corners[:, None] + basis + shift).reshape(-1, len(unit)) * unit / repeats


class RandomCases(TestCase):
    def compare(self, result, seeds, cells, volume, size):
        expected = [half_planes.moments(faces, seed) for faces, seed in zip(cells, seeds)]
        volumes, firsts, seconds = (np.array(column) for column in zip(*expected))
        count, dimension = seeds.shape
        self.assert_close(result.by_seed("Volume", count), volumes, atol=1e-12 * volume)
        self.assert_close(result.by_seed("TransportEnergy", count), seconds,
                          atol=1e-12 * volume * size**2)
        self.assert_close((result.Centroid - result.Generator)[:, :dimension] *
                          result.Volume[:, None], firsts[result.SeedId], atol=1e-12 * volume * size)
        check_mesh(result, volume)

    def test_boxes(self):
        for case in range(300):
            random = np.random.default_rng(case)
            dimension, scale = 2 + case % 2, (1, 1, 1, 1e-9, 1e9)[case % 5]
            lower = random.uniform(-1, 1, dimension) * scale
            upper = lower + random.uniform(0.5, 2, dimension) * scale
            periodic = random.integers(0, 2, dimension) * (case % 3 > 0)
            margin = 0.2 * scale * (1 - periodic)
            seeds = random.uniform(lower - margin, upper + margin,
                                   (random.integers(1, 25), dimension))
            weights = random.uniform(0, random.choice([0, 0.02, 0.2, 2]), len(seeds)) * scale**2
            with self.subTest(case):
                result = diagram(points(seeds, Weight=weights), Periodic=padded(periodic).tolist(),
                                 **in_box(lower, upper))
                self.compare(result, seeds, half_planes.cells(seeds, weights, lower,
                                                              upper, periodic),
                             np.prod(upper - lower), scale)
            self.clear_pipeline()

    def test_convex_hulls(self):
        for case in range(60):
            random = np.random.default_rng(case)
            dimension = 2 + case % 2
            corners = random.uniform(-0.2, 1.2, (random.integers(6, 12), dimension))
            walls = []
            for facet in itertools.combinations(corners, dimension):
                normal = np.linalg.svd(np.diff(facet, axis=0))[2][-1]
                walls += [(side * normal, side * normal @ facet[0]) for side in (1, -1)
                          if (side * (corners - facet[0]) @ normal < 1e-12).all()]
            seeds = random.uniform(0, 1, (20, dimension))
            weights = random.uniform(0, 0.05, 20)
            box = np.zeros(dimension), np.ones(dimension)
            cells = list(half_planes.cells(seeds, weights, *box, [0] * dimension, walls))
            with self.subTest(case):
                result = diagram(points(seeds, Weight=weights),
                                 Domain=points(corners),
                                 **in_box(*box))
                volume = sum(half_planes.moments(faces, box[0])[0] for faces in cells)
                self.compare(result, seeds, cells, volume, 1)
            self.clear_pipeline()


class Lattices(TestCase):
    def test_periodic_lattices_have_their_known_cells(self):
        for name, scale, (repeats, shift) in itertools.product(
                LATTICES, (1, 1e-9, 1e9), ((1, 0), (2, 0.25), (3, 0), (3, 0.1))):
            unit, _, faces, constant = LATTICES[name]
            dimension, upper = len(unit), np.array(unit) * scale
            seeds = lattice(name, repeats, shift) * scale
            with self.subTest((name, scale, repeats, shift)):
                result = diagram(points(seeds), Periodic=[1, 1, 1], **in_box(0 * upper, upper))
                self.assertEqual(result.count, len(seeds))
                self.assert_close(check_mesh(result, upper.prod(), 1e-3), faces)
                self.assert_close(result.NumberOfNeighbors, faces)
                self.assert_close(result.TransportEnergy / result.Volume**(1 + 2 / dimension),
                                  dimension * constant, rtol=1e-12)
            self.clear_pipeline()

    def test_lattices_between_walls_have_no_face_without_area(self):
        for name, scale, shift in itertools.product(LATTICES, (1, 1e-9, 1e9), (0, 0.25, 0.5)):
            upper = np.array(LATTICES[name][0]) * scale
            with self.subTest((name, scale, shift)):
                result = diagram(points(lattice(name, 3, shift) * scale),
                                 **in_box(0 * upper, upper))
                check_mesh(result, upper.prod(), 1e-4)
                self.assertEqual(result.NumberOfNeighbors.max(), LATTICES[name][2])
            self.clear_pipeline()

    def test_a_turned_cubic_lattice_still_has_six_faces(self):
        turn = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
        seeds = (lattice("cubic", 7, 0.5) - 0.5) @ turn
        result = diagram(points(seeds), **in_box([-0.25] * 3, [0.25] * 3))
        check_mesh(result, 0.125, 1e-12)
        self.assertEqual(result.NumberOfNeighbors.max(), 6)

    def test_a_cell_without_thickness_is_empty(self):
        for dimension, order in itertools.product((2, 3), itertools.permutations(range(3))):
            seeds = np.full((3, dimension), 0.5)
            seeds[:, 0] = [0.25, 0.5, 0.75]
            weights = np.array([0.0625, 0, 0.0625])
            result = diagram(points(seeds[list(order)], Weight=weights[list(order)]),
                             **in_box([0] * dimension, [1] * dimension))
            check_mesh(result, 1, 0.1)
            self.assertEqual(result.NumberOfNeighbors.tolist(), [1, 1])


if __name__ == "__main__":
    main()
