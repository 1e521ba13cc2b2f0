"""Densities on meshes and grids, and images within shapes."""

import itertools

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import (VTK_HEXAHEDRON, VTK_POLYGON, VTK_PYRAMID, VTK_WEDGE,
                                           vtkRectilinearGrid)

from harness import (TestCase, add_arrays, diagram, fit, image, image_data, in_box, main,
                     numpy_to_vtk, points, solve, source, unit_box)
from shapes import blocks, check_pieces, circle, mesh, rings

SHAPE = {"DomainMode": "Shape"}
MEASURES = ("Mass", "Volume", "TransportEnergy", "Centroid")


def rectilinear(axes, values):
    grid = vtkRectilinearGrid()
    grid.SetDimensions(*map(len, axes))
    for name, axis in zip("XYZ", axes):
        getattr(grid, f"Set{name}Coordinates")(numpy_to_vtk(np.array(axis, float), deep=True))
    add_arrays(grid.GetPointData(), {"rho": values.ravel(order="F")})
    grid.GetPointData().SetActiveScalars("rho")
    return source(grid)


class Meshes(TestCase):
    def assert_alike(self, found, expected, names=MEASURES):
        for name in names:
            self.assert_close(found.arrays[name], expected.arrays[name], atol=1e-11)

    def test_a_rectilinear_grid_is_an_image_with_uneven_axes(self):
        for d, periodic, kind in itertools.product((2, 3), (0, 1), ("Cells", "Faces")):
            random = np.random.default_rng(d)
            values = random.random((4, 3, 5)[:d])
            grid = rectilinear([np.linspace(0, 1, n) for n in values.shape] + [[0]] * (3 - d),
                               values)
            settings = {"Seeds": points(random.random((9, d))), "Periodic": [periodic] * 3,
                        "OutputType": kind}
            self.assert_alike(diagram(grid, **settings, **SHAPE),
                              diagram(image(values, on_points=True), **settings),
                              MEASURES if kind == "Cells" else ["Mass"])
        uneven = rectilinear([[0, 1, 3], [7], [0, 2]], np.outer([0, 1, 3], [0, 2]))
        self.assert_close(diagram(uneven, **SHAPE).TotalMass, 9, rtol=1e-12)

    def test_a_linear_field_on_every_type_of_cell(self):
        cube = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1],
                         [1, 1, 1],
                         [0, 1, 1]], float)
        ramp = {"on_points": 1 + cube[:, 0]}
        seeds = points(np.random.default_rng(0).random((9, 3)))
        expected = diagram(image(np.repeat([1.0, 2], 4).reshape(2, 2, 2), True), Seeds=seeds)
        polyhedra = simple.Calculator(Input=diagram(unit_box(3), NumberOfSeeds=7).proxy,
                                      Function="1 + coordsX", ResultArrayName="rho")
        polyhedra.AttributeType = "Point Data"
        for data in (mesh(cube, [range(8)], VTK_HEXAHEDRON, **ramp),
                     mesh(cube, [[4, 5, 6, 7, 0, 1, 2, 3]], VTK_HEXAHEDRON, **ramp),
                     mesh(cube, [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]], VTK_WEDGE, **ramp),
                     mesh(cube, [[0, 1, 2, 3, 6], [0, 4, 5, 1, 6], [0, 3, 7, 4, 6]], VTK_PYRAMID,
                          **ramp), polyhedra):
            for settings in (SHAPE, {"DensityArray": ["POINTS", "rho"]}):
                self.assert_alike(diagram(data, Seeds=seeds, **settings), expected)

    def test_a_polygon_that_is_not_convex(self):
        corners = np.array([[0, 0], [3, 0], [3, 2], [2, 2], [2, 1], [1, 1], [1, 2], [0, 2]])
        result = diagram(mesh(corners, [range(8)], VTK_POLYGON, on_cells=[3]), **SHAPE)
        check_pieces(result, 5, 12)
        self.assert_close(result.Mass, 3 * result.Volume, rtol=1e-9)

    def test_a_named_array_in_the_convex_modes(self):
        ell = mesh(*blocks(np.array([[1, 1], [1, 0]])), on_cells=[1, 1, 0, 0, 2, 2])
        named = {"DensityArray": ["CELLS", "rho"]}
        hull = diagram(ell, DomainMode="Input", **named)
        self.assert_close([hull.TotalMass, hull.Volume.sum()], [3 / 4, 1], rtol=1e-12)
        for mass, volume, settings in ((3 / 4, 1 / 2, {"DomainMode": "Density Hull"}),
                                       (3 / 4, 1 / 2, {"DomainMode": "Density Support"}),
                                       (1 / 2, 3 / 4, in_box([0, 0], [0.75, 1]))):
            result = solve(ell, NumberOfSeeds=10, **named, **settings)
            self.assert_close([result.TotalMass, result.Volume.sum()], [mass, volume], rtol=1e-12)

    def test_a_surfaces_arrays_are_not_the_solids(self):
        heights = simple.Calculator(Input=unit_box(3), Function="coordsZ", ResultArrayName="height")
        self.assert_close(diagram(heights, **SHAPE).TotalMass, 1, rtol=1e-12)
        self.assert_refuses("say nothing of the solid.*Surface", simple.PowerDiagram(
            Input=heights, DensityArray=["POINTS", "height"], **SHAPE))

    def test_equal_masses_of_a_field_in_a_part(self):
        corners, simplices = blocks(np.random.default_rng(0).random((4, 4, 4)) < 0.8)
        result = fit(mesh(corners, simplices, on_points=0.1 + corners[:, 0]**2),
                     MassTolerance=1e-10,
                     **SHAPE)
        self.assert_close(np.bincount(result.SeedId, result.Mass), result.TotalMass / 100,
                          rtol=1e-9)


class Images(TestCase):
    def test_the_support_and_the_voxels_that_are_not_hidden(self):
        for d in (2, 3):
            values = np.maximum(np.random.default_rng(d).normal(size=(5,) * d), 0)
            seeds = points(np.random.default_rng(0).random((6, d)))
            whole = diagram(image(values), Seeds=seeds)
            hidden = image_data(np.where(values > 0, values, 7))
            add_arrays(hidden.GetCellData(),
                       {"vtkGhostType": np.uint8(32 * (values == 0)).ravel("F")})
            for data, mode in ((image(values), "Density Support"), (source(hidden), "Shape")):
                result = diagram(data, Seeds=seeds, DomainMode=mode)
                self.assert_close(np.bincount(result.SeedId, result.Mass), whole.Mass, atol=1e-12)
                check_pieces(result, (values > 0).mean())

    def test_an_image_within_a_border(self):
        ramp = image(np.outer([0, 1.0], [1, 1]), True, [0, -3], [4, 3])
        annulus = rings(circle(1, 4) + [2, 0], circle(2, 4) + [2, 0])
        for run in (solve, fit):
            result = run(ramp, Domain=annulus, NumberOfSeeds=30, **SHAPE)
            self.assert_close([result.TotalMass, result.Converged], [3, 1], rtol=1e-11)
            self.assert_close(result.Mass.sum(), 3, rtol=1e-11)
        beyond = diagram(image(np.ones((2, 2)), lower=[2, -3], upper=[9, 3]), Domain=annulus,
                         **SHAPE)
        self.assert_close([beyond.TotalMass, beyond.Volume.sum()], [3, 6], rtol=1e-11)

    def test_a_slice_takes_the_cross_section_of_a_solid(self):
        mask = np.ones((3, 3, 2), bool)
        mask[1, 1, 0] = False
        corners, simplices = blocks(mask)
        for depth, area in ((0, 8 / 9), (0.3, 8 / 9), (0.7, 1), (1, 1)):
            result = diagram(image(np.ones((2, 2))), **SHAPE,
                             Domain=mesh(corners - [0, 0, depth], simplices))
            self.assert_close(result.TotalMass, area, rtol=1e-11)


if __name__ == "__main__":
    main()
