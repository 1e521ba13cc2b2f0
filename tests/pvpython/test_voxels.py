"""PowerCellVoxels, against brute force and the cells' volumes."""

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import (Result, TestCase, diagram, fit, in_box, main, output, points, unit_box)


def voxels(cells, dimensions, **settings):
    return Result(simple.PowerCellVoxels(Input=cells, Dimensions=dimensions, **settings))


def centres_of(result):
    return vtk_to_numpy(output(simple.CellCenters(Input=result.proxy)).GetPoints().GetData())


class Voxels(TestCase):
    def test_each_voxel_has_the_cell_of_its_centre(self):
        random = np.random.default_rng(0)
        seeds, weights = random.random((40, 3)) * [2, 1, 3] + 7, 0.5 * random.random(40)
        cells = diagram(points(seeds, Weight=weights, angle=random.random((40, 3))),
                        **in_box([7] * 3, [9, 8, 10]))
        self.assertLess(cells.count, 40)
        image = voxels(cells.proxy, [13, 9, 11], CopyCellArrays=1)
        self.assert_close(image.grid.GetBounds(), [7, 9, 7, 8, 7, 10], 1e-15)
        powers = ((centres_of(image)[:, None] - seeds)**2).sum(axis=2) - weights
        self.assertEqual(list(image.SeedId), list(powers.argmin(axis=1)))
        self.assertEqual(list(cells.SeedId[image.material]), list(image.SeedId))
        self.assert_close(image.angle, cells.angle[image.material])
        same = voxels(simple.OutputPort(cells.proxy, 1), [13, 9, 11])
        self.assertEqual(list(same.material), list(image.material))

    def test_shares_are_the_volumes_in_every_kind_of_domain(self):
        box = {**in_box([0] * 3, [1] * 3), "Periodic": [1, 1, 1]}
        turned = simple.Plane(Origin=[0, 0, 0], Point1=[1, 1, 0], Point2=[0, 0, 2])
        for data, settings in [
                (unit_box(3), box), (unit_box(3), {**box, "BoxTilt": [0.7, -0.3, 0.4]}),
                (unit_box(3), {**box, "WrapPeriodicCells": 1}), (simple.Cone(), {}), (turned, {}),
                (simple.Superquadric(), {"DomainMode": "Shape"}),
                (simple.Superquadric(), {"DomainMode": "Shape", "OutputType": "Simplices"}),
                (simple.Disk(), {"DomainMode": "Shape"})]:
            grains = fit(data, NumberOfSeeds=12, LognormalSigma=0.4, CentroidalSteps=3, **settings)
            image = voxels(grains.proxy,
                           [113, 120, 127] if grains.Dimension == 3 else [900, 911, 919],
                           CopyCellArrays=int(grains.Dimension == 2))
            self.assertEqual(min(image.grid.GetDimensions()), 2 if grains.Dimension == 2 else 114)
            self.assertTrue(image.material.min() == 0 or "Periodic" not in settings)
            inside = image.material[image.material >= 0]
            self.assertEqual(list(image.SeedId[image.material < 0][:1]),
                             [-1][:image.count - len(inside)])
            self.assert_close(np.bincount(inside) * np.prod(
                np.compress(np.greater(image.grid.GetDimensions(), 2), image.grid.GetSpacing())),
                              grains.whole["Volume"], 0.01)
            self.clear_pipeline()

    def test_simplices_and_pieces_give_the_arrays_of_whole_cells(self):
        for settings in ({"OutputType": "Simplices"}, {"WrapPeriodicCells": 1}):
            cells = diagram(unit_box(3), NumberOfSeeds=5, Periodic=[1, 1, 1], **settings)
            image = voxels(cells.proxy, [5] * 3, CopyCellArrays=1)
            self.assert_close(image.Volume, cells.whole["Volume"][image.material], 1e-12)

    def test_one_layer_saves_before_anything_has_run(self):
        path = self.scratch("grains.vti")
        simple.SaveData(path, simple.PowerCellVoxels(Input=simple.PowerDiagram(Input=unit_box(2))),
                        DataMode="Binary")
        self.assertEqual(output(simple.OpenDataFile(path)).GetDimensions(), (65, 65, 2))

    def test_what_has_no_voxels(self):
        ring = simple.PowerDiagram(Input=simple.Disk(), DomainMode="Shape")
        cube = simple.PowerDiagram(Input=unit_box(3))
        for cause, data, settings in [
                ("no cells with", simple.Sphere(), {}),
                ("no cells with", simple.PowerDiagram(Input=unit_box(3), OutputType="Faces"), {}),
                ("only its cells show", simple.OutputPort(ring, 1), {}),
                ("curved surface", simple.PowerDiagram(Input=simple.Sphere(), DomainMode="Surface"),
                 {}),
                ("Dimensions", cube, {"Dimensions": [0, 4, 4]}),
                ("number of voxels", cube, {"Dimensions": [5000] * 3})]:
            self.assert_refuses(cause, simple.PowerCellVoxels(Input=data, **settings))


if __name__ == "__main__":
    main()
