"""MeanArrays."""

import numpy as np
from paraview import simple

from harness import (TestCase, add_arrays, diagram, image_data, in_box, main, points, solve, source,
                     unit_box)

RANDOM = np.random.default_rng(11)
HALVES = [[0.25, 0.5], [0.75, 0.5]]


def with_cell_arrays(shape, **arrays):
    data = image_data(np.ones(shape))
    add_arrays(data.GetCellData(), {name: np.swapaxes(values, 0, 1).reshape(np.prod(shape), -1)
                                    for name, values in arrays.items()})
    return source(data)


def with_slope(data):
    return simple.Calculator(Input=data, ResultArrayName="slope", ResultArrayType="Double",
                             Function="coords * 3 - 2 * iHat")


class Means(TestCase):
    def test_a_linear_field_has_its_value_at_the_centroid(self):
        ring = simple.Disk(InnerRadius=1, OuterRadius=2, CircumferentialResolution=12)
        volume = simple.Wavelet(WholeExtent=[0, 4, -2, 2, 0, 3])
        for data, more in ((ring, {"DomainMode": "Shape"}), (volume, {}),
                           (volume, {"DomainMode": "Surface"}),
                           (simple.Tetrahedralize(Input=volume), {}),
                           (volume, {"DomainMode": "Shape", "Domain": simple.Sphere(
                               Center=[2, 0, 1.5], Radius=1.4, ThetaResolution=30)}),
                           (simple.Sphere(), {"DomainMode": "Surface", "OutputType": "Simplices"})):
            whole = diagram(with_slope(data), UniformDensity=1, MeanArrays=["slope"],
                            NumberOfSeeds=9, **more).whole
            self.assert_close(whole["slope_Mean"], 3 * whole["Centroid"] - [2, 0, 0], atol=1e-10)

    def test_it_goes_by_volume_and_skips_what_has_no_value(self):
        heights = np.array([[-4, 2], [np.nan, 8], [np.nan, np.nan], [np.nan, np.nan]])
        cells = diagram(with_cell_arrays((4, 2), height=heights, people=RANDOM.random((4, 2))),
                        DensityArray=["CELLS", "people"], Seeds=points(HALVES),
                        MeanArrays=["height", "rho"], **in_box([-1, 0], [1, 1]))
        self.assert_close(cells.height_Mean, [2, np.nan], 1e-14)
        self.assert_close(cells.rho_Mean, 1, 1e-14)
        self.assertNotIn("rho_Mean", diagram(unit_box(2), Seeds=cells.proxy).arrays)

    def test_colours_stay_colours(self):
        colours = RANDOM.integers(0, 256, (6, 3, 3), dtype=np.uint8)
        cells = diagram(with_cell_arrays((6, 3), paint=colours), Seeds=points(HALVES),
                        MeanArrays=["paint"])
        self.assertEqual(cells.paint_Mean.dtype, np.uint8)
        self.assert_close(cells.paint_Mean, np.round(colours.reshape(2, 9, 3).mean(axis=1)))

    def test_over_points_and_under_limits(self):
        places, ages = RANDOM.random((200, 2)), RANDOM.normal(0, 1, 200)
        cells = solve(points(places, age=ages), PointsAreDensity=1, NumberOfSeeds=4, MaximumMass=50,
                      MeanArrays=["age"])
        labels = (((places[:, None] - cells.Generator[:, :2])**2).sum(2) - cells.Weight).argmin(1)
        self.assert_close(cells.age_Mean, np.bincount(labels, ages) / 50, 1e-12)

    def test_what_has_no_mean(self):
        self.assert_refuses('no numeric array "heigth". Choose another name in Mean Arrays',
                            simple.PowerDiagram(Input=unit_box(2), MeanArrays=["heigth"]))
        self.assert_refuses("no 3D cells for it to lie on", simple.PowerDiagram(
            Input=with_slope(simple.Sphere()), DomainMode="Shape", MeanArrays=["slope"],
            UniformDensity=1))
        self.warned("looks like a NoData", simple.PowerDiagram(
            Input=with_cell_arrays((2, 1), h=np.array([[3.0], [-9999]])), MeanArrays=["h"]))


if __name__ == "__main__":
    main()
