"""Seeds and densities as they come from other programs."""

import pathlib
import tempfile

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonCore import vtkBitArray, vtkLookupTable, vtkStringArray, vtkVariantArray
from vtkmodules.vtkCommonDataModel import (vtkMultiBlockDataSet, vtkPartitionedDataSet,
                                           vtkPartitionedDataSetCollection)
from vtkmodules.vtkIOImage import vtkPNGWriter, vtkTIFFWriter

from harness import (TestCase, add_arrays, diagram, give_a_projection, image, image_data, main,
                     numpy_to_vtk, output, points, solve, source, unit_box)


def blocks_of(*parts):
    blocks = vtkMultiBlockDataSet()
    for k, part in enumerate(parts):
        blocks.SetBlock(k, part)
    return blocks


def coloured(colours, on_points=False):
    """An image of colours[x, y, component]."""
    data = image_data(colours[..., 0], on_points)
    attributes = data.GetPointData() if on_points else data.GetCellData()
    add_arrays(attributes, {"rho": colours.transpose(1, 0, 2).reshape(-1, colours.shape[2])})
    attributes.SetActiveScalars("rho")
    return data


class RealSeeds(TestCase):
    def warns(self, cause, data, **properties):
        return self.warned(cause, simple.PowerDiagram(Input=data, **properties))

    def test_seeds_at_one_place(self):
        seeds = points([[0.1, 0.3], [0.1, 0.3], [0.6, 0.6], [0.1, 0.3], [0.6, 0.6]],
                       Weight=np.array([0, 0.01, 0, 0.01, 0]))
        result = self.warns("3 seeds are at the same place", unit_box(2), Seeds=seeds)
        self.assertEqual((list(result.SeedId), result.NumberOfRemovedSeeds), ([1, 2], 3))

    def test_seeds_that_meet_by_wrapping(self):
        first = np.random.default_rng(0).integers(1000, size=(2000, 1)) / 1000 * [1, 0]
        first[:, 1] = np.arange(2000) / 2000
        first[0, 0] = 0
        result = self.warns("2000 seeds are", unit_box(2), Periodic=[1, 1, 0],
                            Seeds=points(np.concatenate([first, first + [1, -3]])))
        np.testing.assert_equal(result.SeedId, np.arange(2000))

    def test_seeds_far_from_the_domain_or_its_plane(self):
        self.warns("same units", unit_box(2), Seeds=points([[500, 300], [700, 100]]))
        result = self.warns("projected", image(np.ones((2, 2))), Seeds=points([[0.5, 0.5, 9]]))
        self.assert_close(result.Generator, [[0.5, 0.5, 0]])

    def test_blocks_make_one_diagram(self):
        positions = np.random.default_rng(1).random((30, 3)).astype(np.float32)
        whole = diagram(points(positions, tag=np.arange(30)))
        parts = [output(points(positions[rows], tag=rows)) for rows in np.split(np.arange(30), 3)]
        parts[0].GetPoints().SetData(numpy_to_vtk(positions[:10], deep=True))
        partitioned, collection = vtkPartitionedDataSet(), vtkPartitionedDataSetCollection()
        for k, part in enumerate(parts):
            partitioned.SetPartition(k, part)
            collection.SetPartition(k, 0, part)
        for data in (blocks_of(parts[0], None, blocks_of(*parts[1:])), partitioned, collection):
            np.testing.assert_equal(diagram(source(data)).arrays, whole.arrays)
        add_arrays(parts[1].GetPointData(), {"rare": np.ones(10)})
        np.testing.assert_equal(diagram(source(blocks_of(*parts))).rare,
                                np.repeat([np.nan, 1, np.nan], 10))

    def test_any_array_is_passed_through(self):
        data = output(points([[0.1, 0.1], [0.1, 9], [0.8, 0.8]], big=np.array([2**62 + 1, 0, 5]),
                             tensor=np.arange(27, dtype=np.int8).reshape(3, 9)))
        for array, values in ((vtkStringArray(), "abc"), (vtkVariantArray(), (1.5, 2, "c")),
                              (vtkBitArray(), (1, 0, 1))):
            array.SetName(array.GetClassName())
            for value in values:
                array.InsertNextValue(value)
            data.GetPointData().AddArray(array)
        cells = output(simple.PowerDiagram(Input=unit_box(2), Seeds=source(data))).GetCellData()
        for name in ("big", "tensor", "vtkStringArray", "vtkVariantArray", "vtkBitArray"):
            given, passed = (own.GetAbstractArray(name) for own in (data.GetPointData(), cells))
            width = given.GetNumberOfComponents()
            self.assertEqual([passed.GetValue(k) for k in (0, width)],
                             [given.GetValue(k) for k in (0, 2 * width)])
        # Enough pixels that they are copied in several runs.
        pixels = output(simple.PowerCellLabels(Input=image(np.ones((201, 203))), Seeds=source(data),
                                               CopyCellArrays=1)).GetCellData()
        owners = [pixels.GetArray("SeedId").GetValue(k) for k in range(201 * 203)]
        for name in ("big", "vtkStringArray", "vtkVariantArray", "vtkBitArray"):
            given, passed = (own.GetAbstractArray(name) for own in (data.GetPointData(), pixels))
            self.assertTrue([passed.GetValue(k) for k in range(passed.GetNumberOfValues())]
                            == [given.GetValue(owner) for owner in owners], name)


class RealDensities(TestCase):
    def test_every_scalar_type(self):
        for kind in "bBhHiIlLfd":
            self.assert_close(diagram(image(np.array([[1, 2], [3, 126]], kind))).TotalMass, 33,
                              rtol=1e-12)

    def test_an_array_without_a_name(self):
        data = image_data(np.full((3, 3), 2.0), on_points=True)
        data.GetPointData().GetScalars().SetName(None)
        self.assert_close(diagram(source(data)).TotalMass, 2, rtol=1e-12)

    def test_flat_data_resampled_to_a_volume(self):
        flat = simple.Calculator(Input=simple.Plane(), Function="1")
        self.assert_refuses("Sampling Dimensions to 1",
                            simple.PowerDiagram(Input=simple.ResampleToImage(Input=flat)))

    def test_colours_and_vectors(self):
        for colour, expected in ((np.uint8([100, 200, 50]), 153.5), (np.uint8([100, 51]), 20),
                                 (np.uint16([100, 200, 50, 13107]), 30.7), (np.float32([3, 4]), 5)):
            self.assert_close(diagram(source(coloured(np.tile(colour, (2, 2, 1))))).TotalMass,
                              expected, rtol=1e-12)
        indexed, palette = image_data(np.uint8([[0, 1]])), vtkLookupTable()
        palette.SetNumberOfTableValues(2)
        palette.SetTableValue(0, 1, 1, 1, 1)
        palette.SetTableValue(1, 0, 1, 0, 0.2)
        indexed.GetCellData().GetScalars().SetLookupTable(palette)
        self.assert_close(diagram(source(indexed)).TotalMass, (255 + 0.59 * 51) / 2, rtol=1e-12)

    def test_a_photograph_is_the_same_way_up_through_every_reader(self):
        """The GDAL and TIFF readers put the first row at the bottom."""
        colours = np.zeros((40, 30, 3), np.uint8)
        colours[4:12, 20:26] = [100, 100, 100]
        with tempfile.TemporaryDirectory() as folder:
            png, tiff = (str(pathlib.Path(folder) / name) for name in ("a.png", "a.tif"))
            for writer, path, values in ((vtkPNGWriter(), png, colours),
                                         (vtkTIFFWriter(), tiff,
                                          colours[..., 1:2] * np.uint16(257))):
                writer.SetFileName(give_a_projection(path))
                writer.SetInputData(coloured(values, on_points=True))
                writer.Write()
            for reader, scale in ((simple.OpenDataFile(png), 1), (simple.OpenDataFile(tiff), 257),
                                  (simple.PNGSeriesReader(FileNames=[png]), 1),
                                  (simple.TIFFSeriesReader(FileNames=[tiff]), 257)):
                with self.subTest(reader.GetXMLName(), scale=scale):
                    cell = diagram(reader, NumberOfSeeds=1,
                                   FlipDensity="PNG" not in reader.GetXMLName())
                    low, high = np.reshape(output(reader).GetBounds(), (3, 2)).T[:, :2]
                    self.assert_close((cell.Centroid[0, :2] - low) / (high - low),
                                      [8 / 40, 23 / 30], atol=0.02)
                    self.assert_close(cell.TotalMass / cell.Volume / scale, 100 * 48 / 1200,
                                      rtol=0.07)

    def test_missing_data(self):
        for value, printed in ((-9999, "-9999"), (-3.4e38, "-3.4e.38"), (3.4028e38, "3.4028e.38")):
            self.assert_refuses(f"{printed}, which looks like a NoData",
                                simple.PowerDiagram(Input=image([[1.0, value]])))
        self.assert_refuses("value -inf", simple.PowerDiagram(Input=image([[1, -np.inf]]),
                                                              ClampNegativeDensity=1))
        data = image_data(np.array([[1.0, 2], [np.nan, 8]]))
        add_arrays(data.GetPointData(), {"vtkGhostType": np.uint8([0] * 8 + [2])})
        self.assert_close(diagram(source(data)).TotalMass, 3 / 4, rtol=1e-12)

    def test_extremes_of_size_and_value(self):
        bright = np.zeros((50, 40))
        bright[31, 7] = 1
        for values in (np.ones((1, 1)), np.ones((1, 1, 1)), bright, 1e-30 * bright, 1e30 * bright,
                       np.array([[1e-30, 1], [1e30, 1]])):
            result = solve(image(values), NumberOfSeeds=300, CostFunction="None")
            self.assertEqual((result.count, result.Converged), (300, 1))
            self.assert_close(result.TotalMass, values.mean(), rtol=1e-10)

    def test_an_image_in_overlapping_blocks_is_one_density(self):
        for on_points in (False, True):
            values = np.maximum(
                np.random.default_rng(2).normal(size=np.add((8, 6, 4), on_points)), 0)
            parts = [
                image_data(values[x:u + on_points, y:v + on_points], on_points, [x, y, 0],
                           [u, v, 4]) for x, u, y, v in ((3, 8, 0, 6), (0, 4, 0, 2), (0, 3, 1, 6))
            ]
            settings = {"NumberOfSeeds": 12, "Method": "Newton", "MaximumIterations": 15,
                        "DomainMode": "Density Hull"}
            whole = solve(image(values, on_points, upper=[8, 6, 4]), **settings)
            self.assert_close(solve(source(blocks_of(*parts)), **settings).Generator,
                              whole.Generator, atol=1e-8)
        self.assert_refuses("different grids", simple.PowerDiagram(Input=source(
            blocks_of(image_data(np.ones((2, 2))), image_data(np.ones((3, 3)))))))

    def test_time_steps_in_any_order(self):
        with tempfile.TemporaryDirectory() as folder:
            paths = [f"{folder}/{k}.vti" for k in range(3)]
            for k, path in enumerate(paths):
                simple.SaveData(path, image(1 + k * np.eye(4)), DataMode="Binary")
            cells = simple.CentroidalPowerDiagram(Input=simple.OpenDataFile(paths), NumberOfSeeds=9)
            seen = {}
            for time in (0, 2, 1, 2, 0, 1):
                cells.UpdatePipeline(time)
                fields = cells.GetClientSideObject().GetOutput().GetFieldData()
                mass, energy = (fields.GetArray(name).GetValue(0)
                                for name in ("TotalMass", "TotalEnergy"))
                self.assert_close(mass, 1 + time / 4, rtol=1e-12)
                self.assertEqual(seen.setdefault(time, energy), energy)


if __name__ == "__main__":
    main()
