"""Cells within shapes, against stored values, brute force and closed forms."""

import json
import os

import numpy as np
from paraview import simple

from harness import (ROOT, Result, TestCase, arrays_of, diagram, fit, image, main, output, points,
                     solve, unit_box)
from shapes import (blocks, boundary_of, brute_force, check_pieces, check_simplices, circle,
                    coordinates_of, mesh, rings, size_of)

SHAPE = {"DomainMode": "Shape"}
STRESS = int(os.environ.get("POWERCELLS_STRESS", 1))


def whole_cells(result):
    return arrays_of(output(result.proxy, 1).GetPointData())


def outer_size(corners, simplices):
    return sum(size_of(corners[list(side)]) for side in boundary_of(simplices))


class Exactness(TestCase):
    def check_case(self, case, result):
        expected, cells = case["expected"], whole_cells(result)
        present = np.flatnonzero(expected["Volume"])
        np.testing.assert_equal(cells["SeedId"], present)
        for name in ("Mass", "Volume", "TransportEnergy"):
            for found in (cells[name], np.bincount(result.SeedId, result.arrays[name])[present]):
                self.assert_close(found, np.take(expected[name], present),
                                  atol=1e-11 * sum(expected[name]))
        centroids = np.array([expected["Centroid"][i] for i in present])
        self.assert_close(cells["Centroid"][:, :centroids.shape[1]], centroids, atol=1e-9)

    def test_the_stored_cases_as_cells_and_as_their_boundary(self):
        for case in json.loads((ROOT / "tests/pvpython/shape-cases.json").read_text()):
            corners, simplices = np.array(case["points"]), case["simplices"]
            density = case["density"]
            is_surface = len(simplices[0]) == corners.shape[1]
            values = {f"on_{density['association']}": density["values"]} if density else {}
            forms = [mesh(corners, simplices, **values)]
            forms += [] if density or is_surface else [mesh(corners, boundary_of(simplices))]
            seeds = points(case["seeds"], Weight=np.array(case["weights"], float))
            for form in forms:
                with self.subTest(case["name"], boundary=form is not forms[0]):
                    inputs = {"data": form}
                    if given := case["image"]:
                        inputs = {"Domain": form, "data": image(
                            np.reshape(given["values"], given["shape"], order="F"),
                            given["association"] == "points", given["lower"], given["upper"])}
                    result = diagram(**inputs, Seeds=seeds,
                                     DomainMode="Surface" if is_surface else "Shape")
                    self.check_case(case, result)
                    if not is_surface:
                        check_pieces(result, sum(case["expected"]["Volume"]),
                                     outer_size(corners, simplices))
            self.clear_pipeline()

    def test_seeded_cases_against_brute_force(self):
        """Seeds on a grid put borders through corners and along facets."""
        for trial in range(240 * STRESS):
            random = np.random.default_rng(trial)
            d, scale = 2 + trial % 2, (1, 1e-9, 1e9)[trial // 2 % 3]
            mask = random.random(random.integers(2, 7 - d, d)) < 0.6
            mask.flat[0] = True
            corners, simplices = blocks(mask)
            count = random.integers(1, 7)
            if trial // 6 % 4 == 0:
                corners += random.uniform(-0.05, 0.05, corners.shape)
                seeds, weights = random.random((count, d)), random.random(count) / 30
            else:
                seeds = np.unique(random.integers(0, np.multiply(mask.shape, 2) + 1, (count, d)),
                                  axis=0) / mask.shape / 2
                weights = random.integers(0, 2, len(seeds)) * (trial // 6 % 4 == 1) / 16
            with self.subTest(trial=trial):
                self.check_trial(scale * corners, simplices, scale * seeds, scale**2 * weights,
                                 as_boundary=trial // 24 % 2)
            self.clear_pipeline()

    def check_trial(self, corners, simplices, seeds, weights, as_boundary):
        expected = brute_force(corners, simplices, seeds, weights)
        settings = {"Seeds": points(seeds, Weight=weights), **SHAPE}
        form = mesh(corners, boundary_of(simplices) if as_boundary else simplices)
        result = diagram(form, **settings)
        cells, found = whole_cells(result), np.zeros_like(expected)
        found[cells["SeedId"]] = np.column_stack([
            cells["Volume"], cells["Volume"][:, None] * cells["Centroid"][:, :seeds.shape[1]],
            cells["TransportEnergy"]])
        self.assert_close(found / expected.sum(axis=0), expected / expected.sum(axis=0), atol=1e-11)
        self.assertGreater(cells["Volume"].min(), 1e-12 * expected[:, 0].sum())
        check_pieces(result, expected[:, 0].sum(), outer_size(corners, simplices))
        check_simplices(diagram(form, OutputType="Simplices", **settings),
                        outer_size(corners, simplices))

    def test_a_convex_shape_gives_what_its_hull_gives(self):
        for shape in (unit_box(2), unit_box(3), simple.Cone(), simple.Cylinder(Resolution=300)):
            hull, exact = (diagram(shape, DomainMode=mode) for mode in ("Input", "Shape"))
            self.assert_close(exact.Generator, hull.Generator, atol=1e-12)
            self.assert_close(exact.Volume, hull.Volume, atol=1e-8)
        hull, exact = (diagram(unit_box(3), DomainMode=mode, Periodic=[1, 1, 1])
                       for mode in ("Input", "Shape"))
        np.testing.assert_equal(exact.arrays, hull.arrays)
        self.assert_refuses("Periodic needs .* a box", simple.PowerDiagram(
            Input=simple.Disk(), Periodic=[1, 0, 0], **SHAPE))

    def test_a_cavity_and_a_hole_come_as_pieces(self):
        for d in (2, 3):
            mask = np.ones((3,) * d, bool)
            mask[(1,) * d] = False
            corners, simplices = blocks(mask)
            result = diagram(mesh(corners, simplices), NumberOfSeeds=1, **SHAPE)
            self.assertGreater(result.count, 1)
            check_pieces(result, 1 - 3.0**-d, outer_size(corners, simplices))

    def test_faces_have_none_of_the_meshs_own_edges(self):
        for d in (2, 3):
            mask = np.ones((2,) * d, bool)
            mask[1, 1] = False
            seeds = points(np.array([[0.1, 0.2, 0.5], [0.5, 0.2, 0.5]])[:, :d])
            faces = diagram(mesh(*blocks(mask)), Seeds=seeds, OutputType="Faces", **SHAPE)
            inner = faces.SeedIds[:, 1] >= 0
            self.assert_close([inner.sum(), faces.Area[inner].sum(), faces.Area.sum()],
                              [1, 1, 5 if d == 2 else 6.5], rtol=1e-12)
            self.assert_close(faces.Mass, faces.Area, rtol=1e-12)
            self.assertEqual(len(coordinates_of(faces.grid)), 8 if d == 2 else 16)

    def test_domain_cuts_a_shape_by_its_hull(self):
        for d in (2, 3):
            mask = np.ones((2,) * d, bool)
            mask[1, 1] = False
            corners, simplices = blocks(mask)
            part = mesh(corners, simplices, on_points=corners[:, 0])
            result = diagram(part, Domain=simple.Box(Center=[0.75, 0.5, 0.5], ZLength=2), **SHAPE)
            self.assert_close(result.TotalMass, 3 / 32 + 3 / 16, rtol=1e-11)
            check_pieces(result, 0.5)


class Solving(TestCase):
    def check_falls(self, result):
        energies = result.history["Energy"]
        self.assertLessEqual(np.diff(energies).max(initial=0), 1e-12 * abs(energies[0]))
        self.assertEqual(result.Converged, 1)

    def test_the_annulus(self):
        annulus = rings(circle(1, 2000), circle(2, 2000))
        for method in ("Lloyd", "Accelerated", "Newton"):
            for keeps, energy in ((1, 10.5), (0, 7.5)):
                result = solve(annulus, NumberOfSeeds=1, CostFunction="None", Method=method,
                               KeepGeneratorsInside=keeps, **SHAPE)
                self.check_falls(result)
                self.assert_close(result.TotalEnergy, energy * np.pi, rtol=1e-5)
                self.assert_close(np.linalg.norm(result.Generator[0]), keeps, atol=1e-5)
        self.assert_refuses("Modes does not go with a generator", simple.CentroidalPowerDiagram(
            Input=annulus, NumberOfSeeds=1, NumberOfModes=1, **SHAPE))

    def test_generators_stay_inside_while_the_energy_falls(self):
        for d, settings in ((2, {"Method": "Lloyd", "MaximumIterations": 5000}), (2, {}), (3, {}),
                            (2, {"NumberOfStarts": 3, "AnnealingRounds": 3})):
            mask = np.ones((9,) * 2 + (1,) * (d - 2), bool)
            mask[1::2, 1:] = False
            result = solve(mesh(*blocks(mask)), NumberOfSeeds=12, **settings, **SHAPE)
            self.check_falls(result)
            x, y = 9 * result.Generator[:, :2].T
            self.assertTrue((((x + 1e-9) % 2 <= 1 + 2e-9) | (y <= 1 + 1e-9)).all())

    def test_newton_and_modes_where_no_generator_is_held(self):
        ell = mesh(*blocks(np.array([[1, 1], [1, 0]])))
        result = solve(ell, NumberOfSeeds=20, Method="Newton", Tolerance=1e-11, NumberOfModes=1,
                       **SHAPE)
        self.check_falls(result)
        self.assertEqual(result.IsLocalMinimum, 1)
        self.assertLess(result.Iterations, 80)

    def test_seeds_and_lambda_go_by_the_true_shape(self):
        islands = rings(circle(1, 50), circle(2, 50) + [300, 300])
        drawn = whole_cells(diagram(islands, NumberOfSeeds=2000, **SHAPE))["Generator"]
        near = np.linalg.norm(drawn, axis=1) <= 1
        self.assertTrue((near | (np.linalg.norm(drawn - [300, 300, 0], axis=1) <= 2)).all())
        self.assert_close(near.mean(), 0.2, atol=0.04)
        own, disc = (diagram(shape, CostFunction="Surface", **SHAPE)
                     for shape in (islands, rings(circle(5**0.5, 50))))
        self.assert_close(own.Lambda, disc.Lambda, rtol=1e-9)

    def test_equal_masses_on_islands(self):
        for d in (2, 3):
            mask = np.random.default_rng(d).random((6,) * d) < 0.25
            for steps in (0, 2):
                result = fit(mesh(*blocks(mask)), NumberOfSeeds=150, MassTolerance=1e-9,
                             CentroidalSteps=steps, **SHAPE)
                self.assert_close(whole_cells(result)["Mass"], mask.mean() / 150, rtol=1e-9)

    def test_the_same_bits_with_any_number_of_threads(self):
        torus = simple.Superquadric(ThetaResolution=32, PhiResolution=32)
        for mode in ("Shape", "Surface"):
            one, every = (solve(torus, DomainMode=mode, NumberOfSeeds=2000, MaximumIterations=14,
                                NumberOfThreads=threads) for threads in (1, 0))
            np.testing.assert_equal((one.arrays, one.history, coordinates_of(one.grid)),
                                    (every.arrays, every.history, coordinates_of(every.grid)))

    def test_every_output_of_the_solvers(self):
        for make in (simple.CentroidalPowerDiagram, simple.PrescribedMassDiagram):
            for d, settings in ((2, {}), (3, {}),
                                (3, {"Periodic": [1, 0, 0], "WrapPeriodicCells": 1})):
                proxy = make(Input=unit_box(d), NumberOfSeeds=20, OutputType="Simplices",
                             **settings)
                check_simplices(Result(proxy), 2 * d)
                for kind in ("Faces", "Triangulation"):
                    proxy.OutputType = kind
                    self.assertIn("SeedIds", Result(proxy).arrays)

    def test_cells_that_touch_at_an_edge_share_the_points_that_split_them(self):
        blocks = np.array([int(bit) for bit in
                           "1111110010010111011101111111110000111011111110110111011101101111"],
                          float).reshape(4, 4, 4)
        cells = diagram(image(blocks, upper=[4] * 3), Seeds=points([[0, 0.5, 3.5], [0.5, 4, 2]]),
                        DomainMode="Density Support", OutputType="Simplices")
        volumes = Result(simple.CellSize(Input=cells.proxy, VolumeArrayName="Size")).Size
        self.assertGreater(volumes.min(), 1e-9)
        self.assert_close(volumes.sum(), blocks.sum(), 1e-12)


class Ties(TestCase):
    """Borders that run along facets and through corners, where the boundary has saddles."""

    def check_voxels(self, mask, seeds, weights):
        corners, simplices = blocks(mask)
        corners *= len(mask)
        self.check_both_outputs(image(mask.astype(float), upper=mask.shape), corners, simplices,
                                Seeds=points(seeds, Weight=weights), DomainMode="Density Support")

    def check_both_outputs(self, shape, corners, simplices, **settings):
        volume = sum(size_of(corners[simplex]) for simplex in simplices)
        area = outer_size(corners, simplices)
        check_pieces(diagram(shape, **settings), volume, area)
        check_simplices(diagram(shape, OutputType="Simplices", **settings), area)
        self.clear_pipeline()

    def test_voxels_with_seeds_on_their_half_grid(self):
        fins, split_corners = (1041, 1550, 1779), (371, 1149, 2037, 2157)
        for trial in (*fins, *split_corners, *range(10 * STRESS)):
            random = np.random.default_rng(trial)
            side = random.integers(2, 5)
            mask = random.random((side,) * 3) < random.uniform(0.4, 0.85)
            mask.flat[0] = True
            seeds = np.unique(random.integers(0, 2 * side + 1, (random.integers(2, 9), 3)), axis=0)
            weights = random.integers(0, 3, len(seeds)) * (trial % 2) / 2
            with self.subTest(trial=trial):
                self.check_voxels(mask, seeds / 2, weights)

    def test_loose_simplices_with_seeds_on_a_lattice(self):
        """Vertices of the diagram lie on the boundary too. Turning leaves the ties to rounding."""
        for trial in range(40 * STRESS):
            random = np.random.default_rng(trial)
            d = 2 if trial % 4 == 3 else 3
            turn = np.linalg.qr(random.normal(size=(d, d)))[0] if trial % 3 == 2 else np.eye(d)
            corners, simplices = blocks(np.ones((2 if d == 3 else 4,) * d, bool))
            corners = corners @ turn
            simplices = [simplex for simplex in simplices if random.random() < 0.7]
            seeds = np.unique(random.integers(0, 3, (14, d)), axis=0) + random.integers(0, 2, d) / 2
            with self.subTest(trial=trial):
                self.check_both_outputs(mesh(corners, simplices), corners, simplices,
                                        Seeds=points(seeds / 2 @ turn), **SHAPE)

    def test_borders_that_just_miss_the_facets_still_fill_the_shape(self):
        """A face weaves through a plane that splits its cell."""
        mask = np.array([int(bit) for bit in
                         "1111001001000111100010101110000110100111110111011100010010011100"],
                        float).reshape(4, 4, 4)
        seeds = np.array([[9, 9, 5], [3, 5, 1], [7, 5, 7], [5, 1, 9], [7, 7, 7], [9, 3, 1]]) / 2
        seeds += np.random.default_rng(231).uniform(-1e-12, 1e-12, seeds.shape)
        self.check_near_miss(mask, seeds)

    def test_seeds_a_hair_off_their_half_grid(self):
        for trial in range(12 * STRESS):
            random = np.random.default_rng(trial)
            mask = random.random((3, 3, 3)) < 0.7
            seeds = np.unique(random.integers(0, 7, (12, 3)), axis=0) / 2
            hair = (1e-13, 1e-12, 1e-10, 1e-7)[trial % 4]
            with self.subTest(trial=trial):
                self.check_near_miss(mask, seeds + random.uniform(-hair, hair, seeds.shape))

    def check_near_miss(self, mask, seeds):
        cells = diagram(image(mask.astype(float), upper=mask.shape), Seeds=points(seeds),
                        DomainMode="Density Support", OutputType="Simplices")
        corners, simplices = blocks(mask)
        check_simplices(cells, outer_size(corners * len(mask), simplices))
        sizes = Result(simple.CellSize(Input=cells.proxy, VolumeArrayName="Size")).Size
        self.assertGreater(sizes.min(), 0)
        self.assert_close(sizes.sum(), mask.sum(), 1e-11)
        self.clear_pipeline()


if __name__ == "__main__":
    main()
