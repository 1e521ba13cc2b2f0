"""Fits to maps whose labels come from trying every seed at every voxel."""

import numpy as np
from paraview import simple

from harness import (Result, TestCase, add_arrays, arrays_of, diagram, image, image_data, main,
                     output, source, unit_box)


def grain_map(count, shape, unevenness):
    random, d = np.random.default_rng(count), len(shape)
    factors = np.eye(d) + unevenness * random.standard_normal((count, d, d))
    steps = (np.indices(shape).reshape(d, -1).T + 0.5)[:, None] / shape - random.random((count, d))
    powers = (np.einsum("pni,nij->pnj", steps, factors)**2).sum(2) - 0.02 * random.random(count)
    return 10 + 3 * powers.argmin(1).reshape(shape)


def fitted(data, **settings):
    return Result(simple.FittedPowerDiagram(Input=data, **settings))


def labels_by(seeds, grid, association="Cells"):
    labelled = output(simple.PowerCellLabels(Input=grid, Seeds=seeds, CopyCellArrays=1,
                                             Association=association))
    return arrays_of(labelled.GetCellData() if association == "Cells"
                     else labelled.GetPointData())["Label"]


class Fitted(TestCase):
    def test_a_map_that_is_a_diagram_is_recovered(self):
        for shape in ((90, 70), (24, 20, 28)):
            for anisotropic in (0, 1):
                labels = grain_map(30, shape, 0.3 * anisotropic)
                grid = image(labels)
                cells = fitted(grid, Anisotropic=anisotropic)
                self.assertGreater(cells.MatchedFraction, 0.99)
                self.assert_close(np.mean(labels_by(cells.proxy, grid) == labels.ravel("F")),
                                  cells.MatchedFraction, atol=1e-4)
                self.assertEqual(list(cells.whole["Label"]), list(np.unique(labels)))
                self.assertEqual("Tensor" in cells.arrays, bool(anisotropic))
                self.assert_close(cells.Volume.sum(), 1, 1e-12)

    def test_specks_within_a_grain_keep_their_cells(self):
        labels = grain_map(4, (60, 60), 0.3)
        labels[[10, 11, 30, 50], [10, 10, 41, 20]] = [1, 2, 3, 4]
        grid = image(labels)
        self.assertEqual(list(fitted(grid).Label), list(np.unique(labels)))
        cells = fitted(grid, Anisotropic=1)
        found = labels_by(cells.proxy, grid)
        self.assertEqual(set(found[found == labels.ravel("F")]), set(labels.ravel()))
        self.assertEqual(set(cells.Label), set(labels.ravel()))

    def test_a_turned_image_with_labels_on_its_points_and_some_missing(self):
        labels = grain_map(12, (50, 40), 0.3)
        data = image_data(np.where(np.arange(40) % 7 == 0, -1, labels), True, [5, 5], [9, 6])
        data.SetDirectionMatrix(0.6, 0, 0.8, 0.8, 0, -0.6, 0, 1, 0)
        add_arrays(data.GetPointData(), {"other": np.zeros(2000)})
        data.GetPointData().SetActiveScalars("other")
        cells = fitted(source(data), LabelArray=["POINTS", "rho"], Anisotropic=1)
        self.assertGreater(np.mean(labels_by(cells.proxy, source(data), "Points")
                                   == labels.ravel("F")), 0.98)
        self.assert_close(cells.Volume.sum(), 4, 1e-12)

    def test_hidden_voxels_have_no_label(self):
        data = image_data(np.array([[1, 1], [2, 9]]))
        add_arrays(data.GetCellData(), {"vtkGhostType": np.uint8([0, 0, 0, 32])})
        cells = fitted(source(data))
        self.assertEqual([list(cells.Label), cells.MatchedFraction], [[1, 2], 1])
        self.assertEqual(fitted(image(np.zeros((3, 3), int)), Anisotropic=1).count, 1)

    def test_a_result_is_saved_and_opened_as_seeds(self):
        grid = image(grain_map(15, (50, 50), 0.3))
        cells = fitted(grid, Anisotropic=1)
        for name, port, options in (("a.vtu", 0, {"DataMode": "Binary"}),
                                    ("a.vtp", 1, {"DataMode": "Binary"}),
                                    ("a.csv", 1, {"Precision": 17})):
            path = self.scratch(name)
            simple.SaveData(path, simple.OutputPort(cells.proxy, port), **options)
            seeds = simple.OpenDataFile(path)
            again = diagram(unit_box(2), Seeds=seeds)
            self.assert_close(again.whole["Volume"], cells.whole["Volume"], 1e-9)
            self.assertEqual(list(labels_by(seeds, grid)), list(labels_by(cells.proxy, grid)))

    def test_what_is_no_map_of_grains(self):
        noise = np.random.default_rng(0).integers(0, 200, (60, 60))
        for cause, data in (("no label", image(np.full((2, 2), 0.5))), ("scattered", image(noise)),
                            ("No voxel", image(-np.ones((2, 2)))), ("no image", unit_box(2))):
            self.assert_refuses(cause, simple.FittedPowerDiagram(Input=data))


if __name__ == "__main__":
    main()
