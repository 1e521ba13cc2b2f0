"""PowerCellLabels against trying every seed."""

import itertools

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import VTK_QUAD, vtkMultiBlockDataSet

from harness import (TestCase, arrays_of, diagram, image, image_data, main, output, points, source,
                     table, unit_box, vtk_to_numpy)
from shapes import mesh


def least_power(places, generators, weights, periods=0):
    steps = places[:, None] - generators
    steps -= periods * np.round(steps / np.where(periods, periods, 1))
    return np.argmin(steps[..., 0]**2 + steps[..., 1]**2 + steps[..., 2]**2 - weights, axis=1)


def places_of(data, association):
    if association == "Cells":
        return places_of(simple.CellCenters(Input=data), "Points")
    grid = output(data)
    return np.array([grid.GetPoint(k) for k in range(grid.GetNumberOfPoints())])


def labelled(data, seeds, association="Cells", **properties):
    result = output(simple.PowerCellLabels(Input=data, Seeds=seeds, Association=association,
                                           **properties))
    return arrays_of(result.GetCellData() if association == "Cells" else result.GetPointData())


class Labels(TestCase):
    def test_voxels_with_ties(self):
        random = np.random.default_rng(0)
        for d, periodic, tied, association in itertools.product(
                (2, 3), ([0, 0, 0], [1, 0, 1], [1, 1, 1]), (0, 1), ("Cells", "Points")):
            data = image(np.ones((256, 256) if d == 2 else (32, 64, 32)))
            seeds = random.random((random.integers(1, 60), d))
            seeds = np.unique(np.floor(8 * seeds) / 8 + 1 / 64, axis=0) if tied else seeds
            weights = random.integers(3, size=len(seeds)) / 64
            cells = diagram(data, Seeds=points(seeds, Weight=weights), Periodic=periodic)
            expected = least_power(places_of(data, association), cells.Generator, cells.Weight,
                                   cells.Periodic)
            np.testing.assert_equal(labelled(data, cells.proxy, association)["SeedId"],
                                    cells.SeedId[expected])
            self.clear_pipeline()

    def test_uneven_cells_go_by_their_centroids(self):
        """The trapezoid's corners have their mean at x = 1/2, and its centroid is at 7/18."""
        trapezoid = mesh([[0, 0], [1, 0], [1, 1], [0, 5]], [range(4)], VTK_QUAD)
        for border, winner in ((0.38, 1), (0.40, 0)):
            seeds = points([[border - 1, 0], [border + 1, 0]])
            self.assertEqual(list(labelled(trapezoid, seeds)["SeedId"]), [winner])

    def test_cells_that_have_been_scaled_are_refused(self):
        grains = simple.Transform(Input=diagram(unit_box(3), NumberOfSeeds=20).proxy)
        grains.Transform.Scale = [2, 2, 2]
        self.assert_refuses("moved", simple.PowerCellLabels(Input=unit_box(3), Seeds=grains))
        self.assert_refuses("moved", simple.PowerCellVoxels(Input=grains))

    def test_other_data_sets_and_plain_seeds(self):
        random = np.random.default_rng(1)
        positions, radii = random.random((300, 3)) - 0.5, 0.1 * random.random(300)
        turned = image_data(np.ones((9, 8, 7)))
        turned.SetDirectionMatrix(0.6, 0.8, 0, -0.8, 0.6, 0, 0, 0, 1)
        for data, association in ((simple.Sphere(ThetaResolution=200, PhiResolution=200), "Cells"),
                                  (points(3 * random.normal(size=(5000, 3))), "Points"),
                                  (source(turned), "Cells")):
            expected = least_power(places_of(data, association), positions, radii**2)
            for seeds in (points(positions, r=radii), table(**dict(zip("xyz", positions.T)),
                                                            r=radii)):
                found = labelled(data, seeds, association, WeightArray="r", WeightsAreRadii=1)
                np.testing.assert_equal(found["SeedId"], expected)

    def test_plain_seeds_may_be_periodic(self):
        found = labelled(image(np.ones((4, 1))), points([[0.05, 0.5], [0.5, 0.5]]),
                         Periodic=[1, 0, 0])
        self.assertEqual(list(found["SeedId"]), [0, 1, 1, 0])
        turned = image_data(np.ones((4, 1)))
        turned.SetDirectionMatrix(0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1)
        seeds = np.array([[0.05, 0.5], [0.5, 0.5]]) @ [[0.6, 0.8], [-0.8, 0.6]]
        found = labelled(source(turned), points(seeds), Periodic=[1, 0, 0])
        self.assertEqual(list(found["SeedId"]), [0, 1, 1, 0])

    def test_an_array_that_cannot_be_copied_is_named(self):
        shown = self.update_quietly(simple.PowerCellLabels(
            Input=image(np.ones((2, 2))), Seeds=points([[0, 0]], rho=np.ones(1)), CopyCellArrays=1))
        self.assertRegex("".join(shown), 'already has 1 .* "rho"')

    def test_arrays_are_copied_and_the_input_is_not_changed(self):
        data = image(np.ones((20, 20)))
        cells = diagram(data, NumberOfSeeds=30, Periodic=[1, 1, 0])
        pieces = diagram(data, NumberOfSeeds=30, Periodic=[1, 1, 0], WrapPeriodicCells=1)
        for seeds in (cells.proxy, simple.OutputPort(cells.proxy, 1), pieces.proxy):
            found = labelled(data, seeds, CopyCellArrays=1)
            self.assert_close(found["Mass"], cells.Mass[found["SeedId"]], rtol=1e-12)
            self.assertIn("rho", found)
        self.assertEqual(list(arrays_of(output(data).GetCellData())), ["rho"])

    def test_each_block_is_labelled(self):
        blocks = vtkMultiBlockDataSet()
        for k in range(2):
            blocks.SetBlock(k, image_data(np.ones((2, 1)), lower=[k, 0], upper=[k + 1, 1]))
        result = output(
            simple.PowerCellLabels(Input=source(blocks), Seeds=points([[2, 0], [-1, 0]])))
        self.assertEqual([list(vtk_to_numpy(result.GetBlock(k).GetCellData().GetArray("SeedId")))
                          for k in range(2)], [[1, 0], [0, 0]])
        self.assertIsNone(blocks.GetBlock(0).GetCellData().GetArray("SeedId"))

    def test_bad_input(self):
        cloud = points(np.eye(3))
        self.assert_refuses("no Seeds", simple.PowerCellLabels(Input=cloud, Seeds=None))
        self.assert_refuses("Association to Points",
                            simple.PowerCellLabels(Input=cloud, Seeds=cloud))
        self.assert_refuses("row 1 of the input", simple.PowerCellLabels(
            Input=points([[0, 0], [np.nan, 0]]), Seeds=cloud, Association="Points"))


if __name__ == "__main__":
    main()
