"""Images as densities: their mass, their placement in space, and the options that change them."""

import itertools

import numpy as np
from paraview import simple
from PIL import Image

from harness import (ROOT, TestCase, add_arrays, diagram, give_a_projection, image, image_data,
                     in_box, integral, main, points, sample, solve, source)
from mesh_checks import check_mesh


class Samples(TestCase):
    def test_the_defaults_converge_with_the_exact_mass(self):
        for name, array in (("france_population.vti", "Population"), ("brain_mri.vti",
                                                                      "Intensity")):
            with self.subTest(name):
                data = sample(name)
                result = solve(data)
                self.assert_close(result.TotalMass, integral(data, array), rtol=1e-10)
                self.assertEqual(result.Converged, 1)
                self.assertGreaterEqual(result.count, 85)
                self.assertLess(result.TotalEnergy, result.history["Energy"][0])

    def test_the_photograph_through_both_readers(self):
        copy = self.scratch("camera.png", (ROOT / "data/camera.png").read_bytes())
        give_a_projection(copy)
        on_cells = simple.GDALRasterReader(FileName=[copy])
        on_points = simple.PNGSeriesReader(FileNames=[str(ROOT / "data/camera.png")])
        self.assert_close(solve(on_cells).TotalMass, 33832495, rtol=1e-10)
        self.assert_close(solve(on_points).TotalMass, integral(on_points, "PNGImage"), rtol=1e-10)

    def test_a_jpeg_in_cmyk_is_refused(self):
        path = self.scratch("print.jpg")
        Image.new("CMYK", (8, 8), (0, 0, 0, 255)).save(path)
        self.assert_refuses("CMYK.*RGB", simple.PowerDiagram(
            Input=simple.JPEGSeriesReader(FileNames=[path]), InvertDensity=1))

    def test_france_as_in_the_paper(self):
        data = sample("france_population.vti")
        for seed in range(5):
            result = solve(data, CostFunction="Entropy", DomainMode="Density Hull", RandomSeed=seed)
            self.assertEqual(result.Converged, 1)
            self.assert_close(result.TotalMass, integral(data, "Population"), rtol=1e-10)
            self.assertLess(result.Volume.sum(), 0.75 * integral(data, "Area"))
        check_mesh(result, result.Volume.sum())


class Accuracy(TestCase):
    def test_a_speck_that_samples_would_miss_is_still_divided(self):
        for seed, count in ((3, 2), (4, 3)):
            values = np.zeros((160,) * 3, np.uint8)
            values[tuple(np.random.default_rng(seed).integers(0, 160, (3, 1)))] = 1
            cells = solve(image(values), NumberOfSeeds=count, RandomSeed=seed)
            self.assertEqual((cells.count, cells.Converged), (count, 1))
            self.assert_close(cells.TotalMass, 160.0**-3, 1e-9)

    def test_a_linear_density_has_closed_forms_in_every_cell(self):
        for dimension, samples, seed_count in ((2, 1001, 20000), (3, 41, 3000), (2, 2, 20000)):
            shape = (samples,) * dimension
            ramp = image(1 + np.indices(shape)[0] / (samples - 1), on_points=True)
            result = diagram(ramp, NumberOfSeeds=seed_count)
            flat = diagram(ramp, Seeds=result.proxy, UniformDensity=1)
            self.assert_close(result.Mass, flat.Volume * (1 + flat.Centroid[:, 0]), rtol=1e-10)
            ones = diagram(image(np.ones(shape), on_points=True), Seeds=result.proxy)
            self.assert_close(ones.TransportEnergy, flat.TransportEnergy, rtol=1e-9)
            self.assert_close(ones.Centroid, flat.Centroid, atol=1e-12)

    def test_faint_cells_beside_bright_ones_keep_their_digits(self):
        for dimension, on_points in itertools.product((2, 3), (False, True)):
            values = np.full((40,) * dimension, 1e-30)
            values[:4] = 2e30
            seeds = points(np.random.default_rng(0).random((100, dimension)))
            result = diagram(image(values, on_points), Seeds=seeds)
            flat = diagram(image(values, on_points), Seeds=seeds, UniformDensity=1)
            faint = result.Generator[:, 0] > 0.5
            self.assert_close(result.Mass[faint], 1e-30 * flat.Mass[faint], rtol=1e-11)
            self.assert_close(result.Centroid[faint], flat.Centroid[faint], atol=1e-11)

    def test_a_cell_along_the_edge_of_the_mass_has_none(self):
        values = np.zeros((30, 30))
        values[10:20, 10:20] = 1
        centres = (np.indices((3, 3)).reshape(2, -1).T + 0.5) / 3
        result = diagram(image(values), Seeds=points(centres))
        self.assertEqual(np.flatnonzero(result.Mass).tolist(), [4])
        self.assert_close(result.Centroid[:, :2], centres, atol=1e-14)


class Options(TestCase):
    values = np.array([[1.0, 2], [3, 6]])

    def test_uniform_inverted_and_clamped(self):
        self.assert_close(diagram(image(self.values)).TotalMass, 3, rtol=1e-14)
        self.assert_close(diagram(image(self.values), UniformDensity=1).TotalMass, 1, rtol=1e-14)
        self.assert_close(diagram(image(self.values), InvertDensity=1).TotalMass, 3, rtol=1e-14)
        self.assert_close(diagram(image(self.values**2), InvertDensity=1).TotalMass,
                          23.5,
                          rtol=1e-14)
        self.assert_close(diagram(image(self.values - 2), ClampNegativeDensity=1).TotalMass, 1.25,
                          rtol=1e-14)

    def test_the_array_is_chosen_by_name_and_association(self):
        data = image_data(self.values)
        add_arrays(data.GetPointData(), {"rho": np.full(9, 7.0), "a": np.full(9, 5.0)})
        for choice, mass in ((["POINTS", "rho"], 7), (["CELLS", "rho"], 3), (["POINTS", "a"], 5)):
            self.assert_close(diagram(source(data), DensityArray=choice).TotalMass,
                              mass,
                              rtol=1e-14)
        self.assert_close(diagram(source(data)).TotalMass, 3, rtol=1e-14)

    def test_an_image_without_arrays_has_density_one(self):
        data = image_data(self.values, upper=[2, 3])
        data.GetCellData().Initialize()
        self.assert_close(diagram(source(data)).TotalMass, 6, rtol=1e-14)

    def test_hidden_cells_and_nan_count_as_zero_even_inverted(self):
        data = image_data([[np.nan, 2], [3, -3.4e38]])
        add_arrays(data.GetCellData(), {"vtkGhostType": np.array([0, 0, 0, 32], np.uint8)})
        self.assert_close(diagram(source(data)).TotalMass, 5 / 4, rtol=1e-14)
        self.assert_close(diagram(source(data), InvertDensity=1).TotalMass, 1 / 4, rtol=1e-14)

    def test_colours_are_luminance_times_alpha_and_vectors_magnitudes(self):
        for value, kind, mass in (([100, 200, 50], np.uint8, 153.5), ([100, 51], np.uint8, 20),
                                  ([100, 200, 50, 51], np.uint8, 30.7), ([3, -4, 12], float, 13)):
            data = image_data(self.values)
            add_arrays(data.GetCellData(), {"rho": np.tile(np.array(value, kind), (4, 1))})
            self.assert_close(diagram(source(data)).TotalMass, mass, rtol=1e-14)

    def test_density_is_zero_outside_the_image_in_any_period(self):
        for dimension, on_points, periodic in itertools.product((2, 3), (False, True), (0, 1)):
            ones = image(np.ones((5,) * dimension), on_points)
            bounds = in_box([-0.5, 0.3, -0.2][:dimension], [1.7, 0.9, 0.6][:dimension])
            seeds = points(np.random.default_rng(1).uniform(-0.5, 1.7, (30, dimension)))
            result = diagram(ones, Seeds=seeds, Periodic=[periodic] * 3, **bounds)
            self.assert_close(result.TotalMass, 0.6**(dimension - 1), rtol=1e-12)

    def test_the_density_hull(self):
        values = np.zeros((10, 10))
        values[2, 2] = values[2, 7] = values[7, 2] = 1
        result = diagram(image(values), DomainMode="Density Hull")
        check_mesh(result, 0.36 - 0.125)
        self.assert_close(result.TotalMass, 0.03, rtol=1e-12)
        spike = np.zeros((11, 11, 11))
        spike[4, 5, 6] = 1
        result = diagram(image(spike, on_points=True),
                         DomainMode="Density Hull",
                         Periodic=[1, 1, 1])
        self.assert_close(result.DomainBounds, [0.3, 0.5, 0.4, 0.6, 0.5, 0.7], atol=1e-15)

    def test_seeds_are_crowded_as_ideal_cells_are(self):
        halves = image([[1.0], [16.0], [0.0]], upper=[3, 1])
        for cost, ratio in (("None", 4), ("Surface", 16**(1 / 3)), ("Entropy", 1)):
            x = diagram(halves, NumberOfSeeds=20000, CostFunction=cost).Generator[:, 0]
            self.assertLess(x.max(), 2)
            self.assert_close((x > 1).sum() / (x < 1).sum(), ratio, rtol=0.05)


class Placement(TestCase):
    def test_the_result_moves_with_the_image(self):
        random = np.random.default_rng(2)
        turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
        for shape, direction in itertools.product(
                ((6, 5), (6, 5, 4)), (turn, -turn, np.eye(3)[[2, 0, 1]], np.diag([1, -1, 1]))):
            values, origin = random.random(shape), np.array([5, -300, 0.5])
            plain = diagram(image(values), NumberOfSeeds=20, Periodic=[1, 0, 0])
            data = image_data(values, lower=origin[:len(shape)], upper=origin[:len(shape)] + 1)
            data.SetOrigin(*origin)
            data.SetDirectionMatrix(*direction.ravel())
            moved = diagram(source(data), Periodic=[1, 0, 0],
                            Seeds=points(plain.Generator @ direction.T + origin))
            self.assert_close(moved.Mass, plain.Mass, atol=1e-12)
            self.assert_close(moved.Centroid, plain.Centroid @ direction.T + origin, atol=1e-11)

    def test_a_mirrored_volume_is_still_wound_outward(self):
        data = image_data(np.ones((3, 3, 3)))
        data.SetSpacing(1, -1, 1)
        data.SetExtent(2, 5, -1, 2, 0, 3)
        result = diagram(source(data), NumberOfSeeds=20)
        check_mesh(result, 27)
        self.assert_close(result.grid.GetBounds(), [2, 5, -2, 1, 0, 3])

    def test_an_image_may_be_flat_in_any_axis(self):
        values = np.random.default_rng(3).random((4, 6))
        plain = diagram(image(values), NumberOfSeeds=10)
        for dimensions, spacing, axes in (((5, 1, 7), (1 / 4, 9, 1 / 6), [0, 2, 1]),
                                          ((1, 5, 7), (9, 1 / 4, 1 / 6), [2, 0, 1])):
            data = image_data(values)
            data.SetDimensions(*dimensions)
            data.SetSpacing(*spacing)
            self.assert_close(diagram(source(data), NumberOfSeeds=10).Centroid,
                              plain.Centroid[:, axes], atol=1e-14)


if __name__ == "__main__":
    main()
