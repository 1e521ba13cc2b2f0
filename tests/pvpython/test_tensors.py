"""Seeds with tensors, against closed forms and against trying every seed at many points."""

import numpy as np
from paraview import simple

from harness import (Result, TestCase, arrays_of, diagram, image, in_box, integral, main, output,
                     points, unit_box)
from mesh_checks import volumes_inside

ROWS, COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


def seeds_with(places, tensors, weights=None):
    full = np.zeros((len(places), 3, 3))
    full[:, :len(places[0]), :len(places[0])] = tensors
    return points(places, A=full[:, ROWS, COLUMNS],
                  Weight=np.zeros(len(places)) if weights is None else np.asarray(weights, float))


def random_seeds(count, d):
    random = np.random.default_rng(d)
    factors = np.eye(d) + 0.3 * random.standard_normal((count, d, d))
    return (random.random((count, d)), factors @ factors.transpose(0, 2, 1) + 0.1 * np.eye(d),
            0.02 * random.random(count))


def centres_of(side, d):
    return (np.indices([side] * d).reshape(d, -1).T + 0.5) / side


def costs_at(where, places, tensors, shifts):
    steps = where[:, None, None] - places[:, None] - shifts
    return np.einsum("pnsi,nij,pnsj->pns", steps, tensors, steps).min(2)


class Tensors(TestCase):
    def test_an_ellipsoid_within_another_cell(self):
        for d, ball, tolerance in ((2, np.pi, 1e-5), (3, 4 * np.pi / 3, 1e-3)):
            excess = np.diag([1.0, 4, 2][:d])
            seeds = seeds_with([[0.5] * d] * 2, [np.eye(d), np.eye(d) + excess], [0, 0.1])
            cells = self.warned("same place", simple.PowerDiagram(Input=unit_box(d), Seeds=seeds,
                                                                  TensorArray="A"))
            volume = ball * 0.1**(d / 2) / np.linalg.det(excess)**0.5
            self.assert_close(cells.whole["Volume"], [1 - volume, volume], tolerance)
            self.assertEqual(list(cells.whole["NumberOfNeighbors"]), [1, 1])

    def test_equal_tensors_give_the_exact_stretched_diagram(self):
        for d in (2, 3):
            places, _, weights = random_seeds(20, d)
            ratio = np.array([2, 0.5, 1])
            seeds = seeds_with(places, np.diag(ratio[:d]**-2), weights)
            own = diagram(unit_box(d), Seeds=seeds, TensorArray="A").whole
            exact = diagram(unit_box(d), Seeds=seeds, AspectRatio=list(ratio)).whole
            for name in ("Volume", "Centroid", "TransportEnergy", "NumberOfNeighbors"):
                self.assert_close(own[name], exact[name], 1e-9, 1e-12)

    def test_masses_labels_and_drawings_against_brute_force(self):
        for d, side, repeats in ((2, 300, 0), (2, 200, 1), (3, 48, 0), (3, 24, 1)):
            places, tensors, weights = random_seeds(8, d)
            density = np.random.default_rng(0).random([4] * d) + 0.1
            settings = {"Seeds": seeds_with(places, tensors, weights), "TensorArray": "A",
                        "Periodic": [repeats] * 3}
            cells = diagram(image(density), **settings)
            where = centres_of(side, d)
            shifts = np.indices([1 + 4 * repeats] * d).reshape(d, -1).T - 2 * repeats
            costs = costs_at(where, places, tensors, shifts)
            owners = (costs - weights).argmin(1)
            rho = density[tuple((where * 4).astype(int).T)]
            for name, values in (("Volume", None), ("Mass", rho),
                                 ("TransportEnergy", rho * costs[range(len(where)), owners])):
                expected = np.bincount(owners, values, 8)[cells.whole["SeedId"]] / side**d
                self.assert_close(cells.whole[name], expected, atol=expected.max() / side / 2)
            self.assert_close([cells.Volume.sum(), cells.TotalMass], [1, density.mean()], 1e-12)
            drawn = integral(cells.proxy, "Area") if d == 2 else volumes_inside(cells.grid).sum()
            self.assert_close(drawn, 1, 1e-6)
            voxels = output(simple.PowerCellVoxels(Input=cells.proxy, Dimensions=[side] * 3))
            labels = arrays_of(voxels.GetCellData())["SeedId"].reshape([side] * d).T
            self.assertEqual(labels.ravel().tolist(), owners.tolist())
            faces = diagram(image(density), OutputType="Faces", **settings)
            self.assert_close(faces.Area[faces.SeedIds[:, 1] < 0].sum(), 2 * d, 1e-6)
            filled = diagram(image(density), OutputType="Simplices", **settings)
            self.assert_close(integral(filled.proxy, "Area" if d == 2 else "Volume"), 1, 1e-6)

    def test_point_masses_on_the_boundary_count(self):
        places, tensors, weights = random_seeds(5, 2)
        towns = np.indices([5, 5]).reshape(2, -1).T / 4
        cells = diagram(points(towns), PointsAreDensity=1, TensorArray="A",
                        Seeds=seeds_with(places, tensors, weights), **in_box([0, 0], [1, 1])).whole
        owners = (costs_at(towns, places, tensors, np.zeros((1, 2))) - weights).argmin(1)
        self.assertEqual(list(cells["Mass"]), list(np.bincount(owners, None, 5)[cells["SeedId"]]))

    def test_a_plane_that_is_not_that_of_x_and_y(self):
        places, tensors, weights = random_seeds(6, 2)
        flat = diagram(seeds_with(places, tensors, weights), TensorArray="A",
                       **in_box([0, 0], [1, 1]))
        turned = np.zeros((6, 3, 3))
        turned[:, 1:, 1:] = tensors
        upright = diagram(seeds_with(np.insert(places, 0, 0, 1), turned, weights), TensorArray="A",
                          **in_box([0, 0, 0], [0, 1, 1]))
        self.assert_close(upright.whole["Volume"], flat.whole["Volume"], 1e-4)

    def test_a_tensor_that_is_not_positive_names_its_row(self):
        for bad in ([[1, 2], [2, 1]], [[0, 0], [0, 1]], [[np.nan, 0], [0, 1]]):
            seeds = seeds_with([[0, 0], [1, 0], [0, 1]], [np.eye(2), np.eye(2), bad])
            self.assert_refuses("row 2 is not positive", simple.PowerDiagram(
                Input=seeds, TensorArray="A"))
        self.assert_refuses("six numbers", simple.PowerDiagram(Input=seeds, TensorArray="Weight"))

    def test_only_a_diagram_of_tensors_passes_them_on(self):
        places, tensors, weights = random_seeds(6, 2)
        cells = diagram(unit_box(2), Seeds=seeds_with(places, tensors, weights), TensorArray="A")
        solved = self.warned("leaves aside", simple.CentroidalPowerDiagram(Input=unit_box(2),
                                                                           Seeds=cells.proxy))
        self.assertNotIn("Tensor", solved.arrays)
        stressed = diagram(unit_box(2), Seeds=points(places, Tensor=cells.whole["Tensor"]))
        again = Result(simple.PowerDiagram(Input=unit_box(2), Seeds=stressed.proxy))
        self.assert_close(again.Volume, stressed.Volume, 1e-12)


if __name__ == "__main__":
    main()
