"""Costs in x, y, z and s."""

import numpy as np
from paraview import simple

from harness import (Result, TestCase, add_arrays, diagram, image_data, in_box, main, points, solve,
                     source, unit_box)

RANDOM = np.random.default_rng(7)


def cost(formula, weight=1):
    return {"CostFunction": "Expression", "CostExpression": formula, "Lambda": weight}


def priced(prices, on_points=False):
    """Density 1 on the unit box, with those prices."""
    data = image_data(np.ones(prices.shape), on_points)
    add_arrays(data.GetPointData() if on_points else data.GetCellData(),
               {"price": prices.ravel(order="F")})
    return source(data), {"SiteArray": ["POINTS" if on_points else "CELLS", "price"]}


class SiteCosts(TestCase):
    def test_a_spring_to_a_point(self):
        for d in (2, 3):
            for k in (0.003, 40):
                anchor = np.array([0.2, 0.9, 0.4 * (d - 2)])
                squares = " + ".join(f"({name} - {a})^2" for name, a in zip("xyz", anchor))
                cells = solve(unit_box(d), NumberOfSeeds=1 if k > 1 else 6, Tolerance=1e-10,
                              **cost(f"{k} * ({squares})"))
                m = cells.Mass[:, None]
                self.assert_close(cells.Generator, (m * cells.Centroid + k * anchor) / (m + k),
                                  atol=1e-9)
                self.assert_close(cells.CostEnergy / k, ((cells.Generator - anchor)**2).sum(1),
                                  1e-9)
                self.assert_falls(cells)

    def test_the_place_is_the_worlds(self):
        box = in_box([100, 7, 200], [101, 7, 201])
        cells = solve(points([[100.5, 7, 200.5]]), **box, Tolerance=1e-10,
                      **cost("3 * (z - 200)^2 + y"))
        self.assert_close(cells.Generator[0], [100.5, 7, 200.125], atol=1e-9)
        self.assert_close(cells.CostEnergy, 7 + 3 / 64, 1e-9)

    def test_weights_are_the_slopes_at_the_generators(self):
        for method in ("Lloyd", "Accelerated"):
            cells = solve(unit_box(2), NumberOfSeeds=6, Method=method, Tolerance=1e-9,
                          MaximumIterations=5000, **cost("(1 + x) * sqrt(m) + y * m", 0.01))
            x, y, _ = cells.Generator.T
            self.assert_close(cells.Weight, -0.01 * ((1 + x) / 2 / np.sqrt(cells.Mass) + y), 1e-6)
            self.assert_falls(cells)

    def test_each_site_is_the_best_of_all_pixels(self):
        for shape in ((40, 30), (9, 8, 7)):
            prices = RANDOM.random(shape)
            data, site = priced(prices)
            cells = solve(data, NumberOfSeeds=8, **site, **cost("s", 0.01))
            self.assertTrue(cells.Converged)
            self.assert_falls(cells)
            lower = np.indices(shape).reshape(len(shape), -1).T / shape
            for m, centroid, place, paid in zip(cells.Mass, cells.Centroid, cells.Generator,
                                                cells.CostEnergy):
                centroid, place = centroid[:len(shape)], place[:len(shape)]
                nearest = np.clip(centroid, lower, lower + 1 / np.array(shape))
                least = (m * ((nearest - centroid)**2).sum(1) + 0.01 * prices.ravel()).min()
                self.assert_close(paid, 0.01 * prices[tuple((place * shape).astype(int))], 1e-12)
                self.assert_close(m * ((place - centroid)**2).sum() + paid, least, 1e-3)

    def test_a_linear_array_is_that_formula_on_images_and_meshes(self):
        x, y = np.meshgrid(np.linspace(0, 1, 9), np.linspace(0, 1, 5), indexing="ij")
        data, site = priced(3 + x - 2 * y, on_points=True)
        seeds = {"Seeds": points(RANDOM.random((5, 2))), "Method": "Lloyd", "MaximumIterations": 9}
        expected = solve(data, **seeds, **cost("(3 + x - 2 * y) * sqrt(m)", 0.005))
        for carrier in (data, simple.Tetrahedralize(Input=data)):
            cells = solve(carrier, **seeds, **site, UniformDensity=1, **cost("s * sqrt(m)", 0.005))
            self.assert_close(cells.Generator, expected.Generator, atol=1e-9)

    def test_all_at_once_in_a_shape(self):
        ring = simple.Calculator(ResultArrayName="price", Function="2 + sin(3 * coordsX)",
                                 Input=simple.Disk(InnerRadius=1, OuterRadius=2, RadialResolution=4,
                                                   CircumferentialResolution=40))
        cells = solve(ring, DomainMode="Shape", UniformDensity=1, SiteArray=["POINTS", "price"],
                      FixedSeeds=points([[1.5, 0]]), NumberOfSeeds=9, AnnealingRounds=2,
                      **cost("s * sqrt(m)", -1))
        self.assert_falls(cells)
        self.assertGreater(np.linalg.norm(cells.Generator, axis=1).min(), 0.99)

    def test_a_new_array_solves_again(self):
        data, site = priced(RANDOM.random((5, 5)))
        cells = solve(data, NumberOfSeeds=3, **site, **cost("s", 0.1))
        cells.proxy.SiteArray = ["CELLS", "rho"]
        self.assert_close(Result(cells.proxy).CostEnergy, 0.1, 1e-12)

    def test_other_filters_report_it(self):
        cells = diagram(unit_box(2), Seeds=points([[0.25, 0.5], [0.75, 0.5]]), **cost("x * m", 2))
        self.assert_close(cells.CostEnergy, [0.25, 0.75], 1e-14)

    def test_what_is_no_cost(self):
        def refuses(cause, **more):
            self.assert_refuses(cause, simple.CentroidalPowerDiagram(Input=unit_box(2), **more))

        refuses("no Site Array", **cost("s"))
        refuses(r"is not finite at m = .* at the place \(0.", **cost("sqrt(x - m) + 1"))
        refuses("is linear at their mean mass", **cost("x * m", -1))
        refuses('no numeric point array "rent". Choose another Site Array',
                SiteArray=["POINTS", "rent"], **cost("s"))
        refuses("Newton method does not go with a Cost Expression", Method="Newton", **cost("x"))
        data, site = priced(np.ones((2, 2)))
        self.warned("Site Array is .* but is ignored", simple.PowerDiagram(Input=data, **site))


if __name__ == "__main__":
    main()
