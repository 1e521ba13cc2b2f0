"""Longitudes and latitudes, with distances along the globe."""

import numpy as np
from paraview import simple
from scipy.spatial import SphericalVoronoi

from distances import RADIUS, centres, directions, distances, of_seeds, sampled
from harness import (Result, TestCase, arrays_of, diagram, fit, image, image_data, in_box,
                     in_degrees, integral, main, output, points, solve, unit_box)
from shapes import coordinates_of, drawn_volumes

CORNERS = ([-180, -90], [180, 90])
WORLD = {"Geographic": 1, **in_box(*CORNERS)}
AREA = 4 * np.pi * RADIUS**2


def random_places(seed, count):
    rng = np.random.default_rng(seed)
    return np.column_stack([rng.uniform(-180, 180, count),
                            np.degrees(np.arcsin(rng.uniform(-1, 1, count)))])


class Globe(TestCase):
    def test_one_cell_is_the_whole_globe(self):
        for place in ([10, 20], [180, 0], [0, 90]):
            for exponent, mean in ((1, np.pi / 2), (2, (np.pi**2 - 4) / 2)):
                result = diagram(points([place]), DistanceExponent=exponent, **WORLD).whole
                self.assert_close(result["Volume"], AREA, rtol=1e-12)
                self.assert_close(result["TransportEnergy"], AREA * mean * RADIUS**exponent, 1e-8)

    def test_borders_through_the_poles_and_along_the_seam(self):
        for places in ([[90, 0], [-90, 0]], [[0, 90], [0, -90]], [[170, 10], [-170, 10]],
                       [[0, 0], [90, 0], [180, 0], [-90, 0], [0, 90], [0, -90]]):
            result = diagram(points(places), **WORLD)
            self.assert_close(result.whole["Volume"], AREA / len(places), rtol=1e-9)
            self.assert_close(integral(result.proxy, "Area"), 360 * 180, rtol=1e-7)
            self.assertEqual(result.grid.GetBounds(), (-180, 180, -90, 90, 0, 0))

    def test_generators_that_come_to_be_opposite(self):
        world = image(np.ones((1, 1)), lower=CORNERS[0], upper=CORNERS[1])
        for seed in range(4):
            result = fit(world, Geographic=1, NumberOfSeeds=2, CentroidalSteps=3, RandomSeed=seed)
            self.assert_close(result.whole["Volume"], [AREA / 2] * 2, rtol=1e-6)

    def test_the_border_of_near_seeds_is_drawn_where_it_is(self):
        border = diagram(points([[10, 50], [10.01, 50.005]]), Geographic=1, OutputType="Faces",
                         **in_box([0, 35], [40, 60]))
        corners = np.array([coordinates_of(border.grid)[border.grid.GetCell(k).GetPointId(0)]
                            for k in np.flatnonzero(border.SeedIds[:, 1] >= 0)])
        self.assert_close(np.interp(43, *corners[np.argsort(corners[:, 1])].T[1::-1]), 17.186,
                          atol=0.02)
        halves = diagram(points([[10, 50], [10.1, 49.97]]), **WORLD)
        self.assert_close(np.bincount(halves.SeedId, drawn_volumes(halves)), 32400, rtol=1e-3)

    def test_the_thin_cells_of_a_cluster_do_not_overlap(self):
        places = np.random.default_rng(0).normal([10, 50], 0.05, (2000, 2))
        triangles = diagram(points(places), OutputType="Simplices", **WORLD)
        self.assert_close(integral(triangles.proxy, "Area"), 360 * 180, rtol=1e-9)

    def test_seeds_a_few_centimetres_apart(self):
        for trial in range(20):
            places = [-60, -30] + 6e-6 * np.random.default_rng(trial).random((9, 2))
            cells = diagram(points([*places, [0, -30]]), **WORLD)
            self.assert_close(np.abs(drawn_volumes(cells)).sum(), 64800, rtol=1e-4)

    def test_a_cell_that_is_a_cap(self):
        seeds = points([[20, 30], [-160, -30]], Weight=np.array([0, RADIUS * (np.pi - 0.6)]))
        result = diagram(seeds, DistanceExponent=1, **WORLD)
        self.assert_close(result.whole["Volume"][0], AREA * (1 - np.cos(0.3)) / 2, rtol=1e-8)
        self.assert_close(result.whole["Centroid"][0], [20, 30, 0], atol=1e-6)

    def test_sampling_agrees(self):
        at, size = centres(np.array(CORNERS[0]), CORNERS[1], 600, 1)
        values = np.random.default_rng(0).random((12, 6))
        masses = values[tuple(((at + [180, 90]) // 30).astype(int).T)] * size * np.cos(
            np.radians(at[:, 1])) * (RADIUS * np.pi / 180)**2
        for seed, exponent in enumerate((1, 2, 5)):
            places = random_places(seed, 9)
            weights = np.random.default_rng(seed).random(9) * 3000.0**exponent
            result = diagram(image(values, False, *CORNERS), Seeds=points(places, Weight=weights),
                             DistanceExponent=exponent, Geographic=1)
            sums = sampled(at, masses, places, weights, exponent, globe=True)
            for name, expected in zip(("Mass", "TransportEnergy"), sums):
                self.assert_close(of_seeds(result, name, 9), expected, atol=3e-4 * expected.sum())
            labels = simple.PowerCellLabels(Input=points(at[::97]), Seeds=result.proxy,
                                            Association="Points")
            self.assert_close(arrays_of(output(labels).GetPointData())["SeedId"], np.argmin(
                distances(at[::97], places, globe=True)**exponent - weights, axis=1))

    def test_many_cells_have_scipys_areas(self):
        places = random_places(0, 600)
        self.assert_close(diagram(points(places), OutputType="None", **WORLD).whole["Volume"],
                          SphericalVoronoi(directions(places)).calculate_areas() * RADIUS**2, 1e-8)

    def test_small_cells_and_the_long_ones_round_them_fill_a_region_once(self):
        for seed, (lower, upper) in enumerate((([-20, -35], [50, 38]), ([100, 45], [190, 80]),
                                               ([-75, -60], [-60, -40]), ([-180, -60], [180, 85]))):
            rng = np.random.default_rng(seed)
            places = lower + np.subtract(upper, lower) * rng.beta(4, 4, (300, 2))
            area = (RADIUS**2 * np.radians(upper[0] - lower[0])
                    * np.diff(np.sin(np.radians([lower[1], upper[1]]))))
            for exponent in (1, 2, 3):
                weights = rng.random(300) * (0.2 * np.sqrt(area / 300))**exponent
                faces = diagram(points(places, Weight=weights), DistanceExponent=exponent,
                                Geographic=1, OutputType="Faces", **in_box(lower, upper))
                self.assert_close(faces.whole["Volume"].sum(), area, rtol=1e-11)
                corners = coordinates_of(faces.grid)[[
                    faces.grid.GetCell(k).GetPointId(0) for k in range(0, faces.count, 3)]]
                costs = distances(corners, places, globe=True)**exponent
                own = np.arange(len(corners)), faces.SeedIds[::3, 0]
                gaps = (costs - weights)[own] - np.min(costs - weights, axis=1)
                self.assertLess(np.max(gaps / (costs[own] + weights.max())), 1e-7)

    def test_turning_about_the_axis_changes_nothing(self):
        values = np.random.default_rng(0).random((12, 6))
        places = random_places(0, 7)
        results = []
        for columns, west in ((0, -180), (5, -180), (6, 0)):
            turn = [30 * columns + west + 180, 0]
            data = image(np.roll(values, columns, 0), False, [west, -90], [west + 360, 90])
            results.append(solve(data, Seeds=points(places + turn), Geographic=1, Method="Lloyd",
                                 DistanceExponent=1.5, MaximumIterations=0).whole)
            gaps = distances(results[-1]["Centroid"] - [*turn, 0], results[0]["Centroid"], True)
            self.assertLess(np.diag(gaps).max(), 1e-3)
            self.assert_close(results[-1]["Energy"], results[0]["Energy"], rtol=1e-8)

    def test_twelve_cells_become_a_dodecahedron(self):
        result = solve(unit_box(2), NumberOfSeeds=12, CostFunction="None", NumberOfStarts=3,
                       **WORLD).whole
        self.assert_close(result["Volume"], AREA / 12, rtol=1e-4)
        self.assertEqual(set(result["NumberOfNeighbors"]), {5})

    def test_seeds_are_drawn_evenly_over_the_area(self):
        latitudes = diagram(unit_box(2), NumberOfSeeds=600, **WORLD).whole["Generator"][:, 1]
        self.assert_close(np.mean(np.abs(latitudes) < 30), 0.5, atol=0.06)

    def test_totals_are_kept(self):
        values = np.random.default_rng(0).random((5, 7))
        for on_points, upward in ((False, 1), (True, 1), (True, -1)):
            data = image(values, on_points, [10, 50 * upward], [40, 90 * upward])
            result = fit(data, ValuesAreTotals=1, Geographic=1, NumberOfSeeds=4)
            self.assert_close(result.whole["Mass"], values.sum() / 4, rtol=1e-6)
            self.assert_close(result.TotalMass, values.sum(), rtol=1e-8)

    def test_points_across_the_seam_are_near(self):
        towns = points([[179, 10], [-179, 10], [179, -10], [-179, -10], [0, 0]])
        result = solve(towns, PointsAreDensity=1, Seeds=points([[170, 0], [10, 0]]),
                       CostFunction="None", **WORLD).whole
        self.assert_close(result["Mass"], [4, 1])
        self.assert_close(np.abs(result["Generator"][0]), [180, 0, 0], atol=1e-6)

    def test_what_says_that_it_is_in_degrees_is_on_the_globe(self):
        data = in_degrees(image_data(np.ones((3, 3)), upper=[90, 30]))
        self.assert_close(diagram(data).TotalMass, AREA / 16, rtol=1e-9)
        self.assert_close(diagram(data, Geographic="No").TotalMass, 2700, rtol=1e-12)
        self.assert_close(diagram(image(np.ones((3, 3)), upper=[90, 30])).TotalMass, 2700, 1e-12)

    def test_periodic_is_ignored(self):
        result = self.warned("repeats by itself", simple.PowerDiagram(
            Input=points([[170, 10], [-170, 10]]), Periodic=[1, 0, 0], **WORLD))
        self.assert_close(result.whole["Volume"], AREA / 2, rtol=1e-9)

    def test_a_fixed_seed_without_a_cell_leaves_the_others_as_they_are(self):
        seeds = points([[20, 30], [50, 10]], Weight=np.array([4000.0, 3000]))
        common = dict(Seeds=seeds, DistanceExponent=1, MaximumIterations=0, **WORLD)
        idle = Result(simple.CentroidalPowerDiagram(
            Input=unit_box(2), FixedSeeds=points([[21, 30]]), **common), quiet=False).whole
        self.assert_close(idle["Centroid"][1:], solve(unit_box(2), **common).whole["Centroid"],
                          atol=1e-6)

    def test_what_is_refused(self):
        for cause, data, more in (
                ("beyond the latitudes", unit_box(2), in_box([0, 0], [10, 91])),
                ("more than 360", unit_box(2), in_box([0, 0], [361, 10])),
                ("row 1 has the latitude 95", unit_box(2), {"Seeds": points([[0, 0], [1, 95]])}),
                ("3D", unit_box(3), {})):
            self.assert_refuses(cause, simple.PowerDiagram(Input=data, Geographic=1, **more))


if __name__ == "__main__":
    main()
