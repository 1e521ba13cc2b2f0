"""A period comes from the seeds' own box, or else must be given."""

import numpy as np
from paraview import simple

from harness import Result, TestCase, diagram, fit, image, in_box, main, output, points, unit_box

PERIODIC = {"Periodic": [1, 1, 1]}


def scaled(seeds, factor):
    transform = simple.Transform(Input=seeds)
    transform.Transform.Scale = [factor] * 3
    return transform


class Periods(TestCase):
    def test_a_lattice_brings_its_box(self):
        for lattice, size, count in (("BCC", 24, 128), ("Triangular", 6, 32)):
            seeds = simple.LatticeSeeds(Lattice=lattice, Bounds=[1, 3, 0, 3, 5, 9])
            self.assert_close(diagram(seeds, **PERIODIC).Volume, [size / count] * count, rtol=1e-12)

    def test_a_result_brings_its_box_also_through_a_file(self):
        first = fit(unit_box(3), LognormalSigma=0.5, **in_box([0] * 3, [100] * 3), **PERIODIC)
        path = self.scratch("seeds.vtp")
        simple.SaveData(path, simple.OutputPort(first.proxy, 1), DataMode="Binary")
        for seeds in (simple.OutputPort(first.proxy, 1), simple.OpenDataFile(path)):
            self.assert_close(diagram(seeds, **PERIODIC).Volume, first.Volume, rtol=1e-10)
        old = simple.OpenDataFile(path)
        output(old).GetFieldData().RemoveArray("SeedBounds")
        self.assert_close(diagram(old, **PERIODIC).Volume, first.Volume, rtol=1e-10)

    def test_other_points_get_an_error_whose_advice_works(self):
        grid = points(np.indices((2, 3, 4)).reshape(3, -1).T)
        for settings in ({}, {"PointsAreDensity": 1, "NumberOfSeeds": 2}):
            self.assert_refuses("needs the box.*Domain Mode to Bounds",
                                simple.PowerDiagram(Input=grid, Periodic=[1, 0, 1], **settings))
        self.warned("guessed.* 2 along x, 4 along z.*Domain Mode to Bounds",
                    simple.PowerDiagram(Input=grid, Periodic=[1, 0, 1], DomainMode="Input"))
        self.assert_close(diagram(grid, **in_box([0] * 3, [5] * 3), **PERIODIC).TotalMass, 125,
                          rtol=1e-12)
        self.assert_close(diagram(grid, Domain=unit_box(3), Seeds=points([[0.5] * 3]),
                                  **PERIODIC).TotalMass, 1, rtol=1e-12)

    def test_a_box_does_not_outlive_a_transform_or_stand_for_a_hull(self):
        for seeds in (scaled(simple.LatticeSeeds(), 1.01),
                      scaled(simple.OutputPort(diagram(unit_box(3)).proxy, 1), 0.99),
                      simple.OutputPort(diagram(simple.Sphere()).proxy, 1)):
            self.assert_refuses("needs the box", simple.PowerDiagram(Input=seeds, **PERIODIC))

    def test_labels(self):
        lattice, places = simple.LatticeSeeds(), points([[0.1, 0.2, 0.3], [1.1, -0.8, 2.3]])
        labels = simple.PowerCellLabels(Input=places, Seeds=lattice, Association="Points",
                                        **PERIODIC)
        self.assertEqual(self.update_quietly(labels), [])
        self.assertEqual(*map(output(labels).GetPointData().GetArray("SeedId").GetValue, (0, 1)))
        cube, cells = image(np.ones((2, 2, 2))), diagram(lattice, **PERIODIC).proxy
        Result(simple.PowerCellLabels(Input=cube, Seeds=lattice, **PERIODIC))
        for cause, data, seeds, periodic in (
                ("may not fill", places, places, [1, 1, 1]),
                ("made for .1, 1, 1", image(np.ones((2, 2, 2)), upper=[2] * 3), lattice, [1, 1, 1]),
                ("Periodic is ignored", cube, cells, [1, 0, 0]),
                ("moved or filtered", cube, scaled(simple.OutputPort(cells, 1), 2), [0, 0, 0])):
            self.warned(cause, simple.PowerCellLabels(Input=data, Seeds=seeds, Periodic=periodic,
                                                      Association="Points"))


if __name__ == "__main__":
    main()
