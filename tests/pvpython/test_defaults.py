"""With no setting, each kind of input gives the answer that its user means."""

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid
from vtkmodules.vtkFiltersCore import vtkMassProperties

from harness import (Result, TestCase, add_arrays, diagram, image, integral, main, output, points,
                     sample, solve, source, unit_box)
from maps import signed_area
from shapes import blocks, coordinates_of, mesh, rings

ELL = np.array([[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3]])


class Defaults(TestCase):
    def test_a_part_is_not_its_hull(self):
        ring = simple.Triangulate(Input=simple.Clean(Input=simple.Superquadric(), Tolerance=1e-5))
        enclosed = vtkMassProperties()
        enclosed.SetInputData(output(ring))
        enclosed.Update()
        self.assert_close(diagram(ring).TotalMass, enclosed.GetVolume(), rtol=1e-6)
        self.assertGreater(diagram(ring, DomainMode="Input").TotalMass, 1.2 * enclosed.GetVolume())

    def test_a_border_is_not_its_hull(self):
        land = image(np.full((3, 3), 2.0), upper=[3, 3])
        for data, mass in ((land, 10), (points([[0.5, 0.5], [2, 0.5]]), 5)):
            self.assert_close(diagram(data, Domain=rings(ELL)).TotalMass, mass, rtol=1e-12)
        self.assert_close(diagram(land, Domain=rings(ELL), DomainMode="Input").TotalMass, 14, 1e-12)

    def test_points_fill_a_domain_that_is_an_image_or_only_points(self):
        seeds = points([[1, 1], [1.2, 1.3]])
        land = image(np.ones((5, 5)), upper=[5, 4])
        for settings, mass in (({"Domain": land}, 20),
                               ({"Domain": land, "Periodic": [1, 1, 0]}, 20),
                               ({"Domain": points([[0, 0], [6, 0], [0, 5]])}, 15)):
            self.assert_close(diagram(seeds, **settings).TotalMass, mass, rtol=1e-12)

    def test_france_is_divided_within_its_border(self):
        border = output(sample("france_border.vtp"))
        area = sum(signed_area(coordinates_of(border.GetCell(k))[:, :2].astype(float))
                   for k in range(border.GetNumberOfCells()))
        regions = solve(sample("france_population.vti"), Domain=sample("france_border.vtp"),
                        CostFunction="Entropy")
        self.assert_close([regions.Volume.sum(), regions.Converged], [abs(area), 1], rtol=1e-9)

    def test_a_mesh_and_a_domain_that_is_not_convex_give_where_both_are(self):
        corners, simplices = blocks(np.array([[1, 1], [0, 1]]))
        both = diagram(mesh(3 * corners, simplices, on_points=3 * corners[:, 0]), Domain=rings(ELL))
        self.assert_close([both.Volume.sum(), both.TotalMass], [3.5, 1.5**2 / 2 + 1], rtol=1e-12)
        ring, cube = simple.Superquadric(), simple.Box(Center=[0.5] * 3)
        self.assert_close(diagram(cube, Domain=ring).TotalMass, diagram(ring).TotalMass / 8, 1e-5)

    def test_the_field_of_a_mesh_or_a_grid_is_its_density(self):
        field = simple.Tetrahedralize(Input=simple.Wavelet(WholeExtent=[-4, 4] * 3))
        self.assert_close(diagram(field).TotalMass, integral(field, "RTData"), rtol=1e-6)
        self.assert_close(diagram(field, UniformDensity=1).TotalMass, 512, rtol=1e-12)
        grid = vtkRectilinearGrid()
        grid.SetDimensions(3, 2, 1)
        grid.SetXCoordinates(numpy_to_vtk(np.array([0.0, 1, 3]), deep=True))
        grid.SetYCoordinates(numpy_to_vtk(np.array([0.0, 1]), deep=True))
        add_arrays(grid.GetCellData(), {"rain": np.array([1.0, 2])})
        grid.GetCellData().SetActiveScalars("rain")
        self.assert_close(diagram(source(grid)).TotalMass, 5, rtol=1e-12)

    def test_a_dump_repeats_as_it_says(self):
        def dump(flags, top=10, depth=1):
            atoms = np.random.default_rng(0).random((30, 3)) * [10, 10, depth * top]
            text = (f"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n30\nITEM: BOX BOUNDS {flags}\n"
                    f"0 10\n0 10\n{top - 10 if depth else -top} {top}\nITEM: ATOMS id x y z\n")
            text += "".join(f"{k} {x} {y} {z}\n" for k, (x, y, z) in enumerate(atoms))
            reader = simple.CSVReader(FileName=self.scratch("a.dump", text))
            self.update_quietly(reader)
            return diagram(reader)

        for cells, periodic, volume in ((dump("pp pp pp"), [1, 1, 1], 1000),
                                        (dump("ff ff ff"), [0, 0, 0], 1000),
                                        (dump("pp fs pp"), [1, 0, 1], 1000),
                                        (dump("pp pp pp", 0.5, 0), [1, 1, 0], 100)):
            self.assertEqual(list(cells.Periodic), periodic)
            self.assert_close(cells.TotalMass, volume, rtol=1e-12)

    def test_a_descent_converges_or_says_that_it_did_not(self):
        slow = solve(unit_box(2), NumberOfSeeds=300, Method="Lloyd", Tolerance=1e-6)
        self.assertEqual((slow.Converged, slow.Iterations > 1000), (1, True))
        for settings, advice in (({"MaximumIterations": 3}, "Raise Maximum Iterations"),
                                 ({"Tolerance": 0, "NumberOfSeeds": 5}, "raise Tolerance")):
            short = Result(simple.CentroidalPowerDiagram(Input=unit_box(2), **settings))
            self.assertEqual([advice in text for text in short.cut_short], [True])
            self.assertEqual(short.Converged, 0)


if __name__ == "__main__":
    main()
