"""ValuesAreTotals: the values are counts, whatever the size of what they lie on."""

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import TestCase, add_arrays, diagram, image, main, output, points, source


def uneven_mesh(dimension, counts):
    """Four cells in a row along x, between 0, 1, 4, 9 and 16."""
    mesh = output(simple.AppendDatasets(Input=image(np.ones((4, 1, 1)[:dimension]),
                                                    upper=(4, 1, 1)[:dimension])))
    copy = mesh.NewInstance()
    copy.DeepCopy(mesh)
    vtk_to_numpy(copy.GetPoints().GetData())[:, 0] **= 2
    add_arrays(copy.GetCellData(), {"count": np.array(counts, float)})
    return source(copy)


class Totals(TestCase):
    def test_an_image_holds_the_sum_of_its_values(self):
        for shape in ((7, 5), (4, 3, 6)):
            values = np.random.default_rng(0).random(shape)
            for on_points in (False, True):
                data = image(values, on_points, upper=[0.01, 30, 2][:len(shape)])
                self.assert_close(diagram(data, ValuesAreTotals=1).TotalMass, values.sum(), 1e-12)

    def test_each_cell_of_a_mesh_keeps_its_own(self):
        for dimension in (2, 3):
            # They part the mesh at x = 6.5, in the middle of the third cell.
            seeds = points([[6, 0.5, 0], [7, 0.5, 0]])
            cells = diagram(uneven_mesh(dimension, [1, 20, 300, 4000]), Seeds=seeds,
                            DensityArray=["CELLS", "count"], DomainMode="Shape", ValuesAreTotals=1)
            self.assert_close(cells.Mass, [171, 4150], 1e-12)

    def test_what_has_no_totals(self):
        ramp = simple.Elevation(Input=simple.Plane(), LowPoint=[-1, 0, 0], HighPoint=[1, 0, 0])
        self.assert_refuses("point data of a mesh", simple.PowerDiagram(
            Input=ramp, DomainMode="Shape", ValuesAreTotals=1))
        self.assert_refuses("say nothing of their skin", simple.PowerDiagram(
            Input=uneven_mesh(3, [1, 2, 3, 4]), DensityArray=["CELLS", "count"],
            DomainMode="Surface", ValuesAreTotals=1))
        self.warned("Values Are Totals is on, but is ignored",
                    simple.PowerDiagram(Input=simple.Plane(), ValuesAreTotals=1))


if __name__ == "__main__":
    main()
