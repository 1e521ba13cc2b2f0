"""What a mesh hides has no mass, and cells of a higher order have their true shape."""

import itertools

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import (VTK_BEZIER_HEXAHEDRON, VTK_BEZIER_QUADRILATERAL,
                                           VTK_LAGRANGE_HEXAHEDRON, vtkHigherOrderHexahedron,
                                           vtkHigherOrderQuadrilateral)

from harness import (TestCase, add_arrays, diagram, image_data, in_box, main, output, points,
                     source)
from shapes import blocks, coordinates_of, mesh, mesh_data

MASKS = (("vtkGhostType", lambda is_hidden: np.uint8(2 * is_hidden)),
         ("vtkValidPointMask", lambda is_hidden: np.int8(~is_hidden)))


class Hidden(TestCase):
    def test_the_cells_round_a_hidden_point_of_a_mesh(self):
        corners, simplices = blocks(np.ones((4, 4, 4)))
        for name, mask in MASKS:
            is_hidden = corners[:, 0] == 1
            data = mesh_data(4 * corners, simplices, on_points=np.ones(len(corners)))
            add_arrays(data.GetPointData(), {name: mask(is_hidden), "heat": 300.0 * ~is_hidden})
            cells = diagram(source(data), NumberOfSeeds=3, MeanArrays=["heat"])
            self.assert_close(cells.TotalMass, 48, rtol=1e-12)
            self.assert_close(cells.heat_Mean, 300, rtol=1e-9)

    def test_the_values_of_what_is_hidden_or_unused_are_not_read(self):
        corners, simplices = blocks(np.array([[1, 1], [1, 0]]))
        unused = mesh(corners, simplices, on_points=[2] * 8 + [-9999])
        self.assert_close(diagram(unused).TotalMass, 1.5, rtol=1e-12)
        data = mesh_data(corners, simplices, on_cells=[-9999, 3.4e38, 2, 2, 2, 2])
        add_arrays(data.GetCellData(), {"vtkGhostType": np.uint8([32, 32, 0, 0, 0, 0])})
        self.assert_close(diagram(source(data)).TotalMass, 1, rtol=1e-12)

    def test_hidden_point_masses(self):
        places = np.random.default_rng(0).random((100, 2))
        for name, mask in MASKS:
            towns = points(places, **{name: mask(np.arange(100) >= 60)})
            self.assertEqual(diagram(towns, PointsAreDensity=1, NumberOfSeeds=4).TotalMass, 60)

    def test_hidden_cells_of_an_image_with_point_data(self):
        data = image_data(np.add.outer([0.0, 1, 2], [0, 0, 0]), on_points=True)
        add_arrays(data.GetCellData(), {"vtkGhostType": np.uint8([0, 32, 0, 0])})
        for settings in ({}, {"DomainMode": "Input"}, in_box([0, 0], [1, 1])):
            self.assert_close(diagram(source(data), **settings).TotalMass, 1 - 1.5 / 4, rtol=1e-12)

    def test_cells_that_a_finer_level_covers(self):
        coarse = mesh_data(*blocks(np.ones((2, 2))), on_cells=np.ones(8))
        add_arrays(coarse.GetCellData(), {"vtkGhostType": np.uint8([8, 8] + [0] * 6)})
        corners, simplices = blocks(np.ones((2, 2)))
        fine = mesh(corners / 2, simplices, on_cells=np.full(8, 3))
        self.assert_close(diagram(simple.GroupDatasets(Input=[source(coarse), fine])).TotalMass,
                          1.5, rtol=1e-12)


def quadratic_cell(kind, dimension, place):
    """One cell, whose node (i, j, k) of 3 × 3 × 3 is at place(i, j, k)."""
    nodes = list(itertools.product(range(3), repeat=dimension))
    order = vtkHigherOrderHexahedron if dimension == 3 else vtkHigherOrderQuadrilateral
    nodes.sort(key=lambda node: order.PointIndexFromIJK(*node, [2, 2, 2]))
    return mesh_data([place(*node) for node in nodes], [range(len(nodes))], kind), nodes


class HigherOrder(TestCase):
    def test_hexahedra_with_a_bulge(self):
        """The top is a parabola. Its middle node lies on it or, for Bézier, twice as far up."""
        for kind, bulge in ((VTK_LAGRANGE_HEXAHEDRON, 0.3), (VTK_BEZIER_HEXAHEDRON, 0.6)):
            data, _ = quadratic_cell(kind, 3, lambda i, j, k: [
                i / 2, j / 2, k / 2 * (1 + bulge * (i == 1))])
            self.assert_close(diagram(source(data), NumberOfSeeds=5).TotalMass, 1.2, rtol=1e-2)

    def test_quadratic_cells_have_their_bulge_and_their_field(self):
        for kind in ("Quadratic Triangle", "Quadratic Quad", "Quadratic Tet", "Quadratic Hex",
                     "Quadratic Wedge"):
            cells = simple.UnstructuredCellTypes(CellType=kind, BlocksDimensions=[1, 1, 1])
            field = simple.Calculator(Input=cells, Function="coordsX^2")
            bent = simple.Calculator(Input=cells, CoordinateResults=1, ResultArrayType="Double",
                                     Function="coords + jHat * coordsX^2 * coordsY")
            with self.subTest(kind):
                self.assert_close(diagram(field, NumberOfSeeds=2).TotalMass, 1 / 3, rtol=2e-3)
                self.assert_close(diagram(bent, NumberOfSeeds=2, UniformDensity=1).TotalMass, 4 / 3,
                                  rtol=2e-3)

    def test_a_rational_quarter_ring(self):
        data, nodes = quadratic_cell(VTK_BEZIER_QUADRILATERAL, 2, lambda i, j: np.multiply(
            1 + i / 2, [[1, 0], [1, 1], [0, 1]][j]))
        add_arrays(data.GetPointData(), {"w": np.array([0.5**(j % 2 / 2) for _, j in nodes])})
        data.GetPointData().SetRationalWeights(data.GetPointData().GetArray("w"))
        cells = diagram(source(data), NumberOfSeeds=5)
        self.assert_close(cells.TotalMass, 3 * np.pi / 4, rtol=1e-2)
        self.assertLess(np.linalg.norm(coordinates_of(output(cells.proxy)), axis=1).max(), 2 + 1e-9)


if __name__ == "__main__":
    main()
