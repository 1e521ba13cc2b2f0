"""Polygons with a population as the density, and curved cells on any flat mesh."""

import numpy as np
from paraview import simple

from harness import TestCase, diagram, for_gdal, image, main, points, solve
from maps import band_area, features, run, square
from shapes import blocks, mesh

RANDOM = np.random.default_rng(4)
PEOPLE = {"DensityArray": ["CELLS", "people"], "ValuesAreTotals": 1}


class Census(TestCase):
    def opened(self, *items, suffix=".geojson"):
        path = for_gdal(self.scratch("areas.geojson", features(*items)))
        if suffix != ".geojson":
            run("ogr2ogr", path + suffix, path)
        return simple.OpenDataFile(path if suffix == ".geojson" else path + suffix)

    def test_shares_of_holes_enclaves_and_islands(self):
        areas = (("Polygon", [square(0, 0, 4), square(1, 1, 2)[::-1]], {"people": 1200}),
                 ("Polygon", [square(1, 1, 2)], {"people": 5_000_000_000}),
                 ("MultiPolygon", [[square(4, 0, 1)], [square(-3, 0, 1, 3)]], {"people": 40}))
        for suffix in (".geojson", ".shp"):
            settings = {"Seeds": points([[1, 2], [2, 2]]), "Geographic": "No"}
            cells = diagram(self.opened(*areas, suffix=suffix), **PEOPLE, **settings)
            self.assert_close(cells.whole["Mass"], [500 + 1.25e9 + 30, 700 + 3.75e9 + 10], 1e-13)
            cells = diagram(cells.proxy.Input, DensityArray=["CELLS", "people"], **settings)
            self.assert_close(cells.TotalMass, 12 * 1200 + 2e10 + 160, 1e-13)

    def test_shares_on_the_globe_go_by_true_areas(self):
        land = self.opened(("Polygon", [square(-10, 0, 20, 70)], {"people": 1000}))
        cells = diagram(land, Seeds=points([[0, 90]]), Reach=np.radians(50) * 6371.0088, **PEOPLE)
        self.assert_close(cells.TotalMass, 1000 * band_area(20, 40, 70) / band_area(20, 0, 70),
                          1e-9)

    def test_totals_survive_slivers_knots_and_collapsed_areas(self):
        land = self.opened(
            ("Polygon", [square(0, 0, 1)], {"people": 1}),
            ("Polygon", [[[0.99, 0.2], [2, 0], [2, 1], [1, 1], [0.99, 0.2]]], {"people": 10}),
            ("Polygon", [[[0, 2], [1, 3], [1, 2], [0, 3], [0, 2]]], {"people": 100}),
            ("Polygon", [[[0.5, 0.5], [0.6, 0.6], [0.5, 0.5], [0.5, 0.5]]], {"people": 1e3}),
            ("Polygon", [[[1.5, 2.5], [1.6, 2.6], [1.5, 2.5], [1.5, 2.5]]], {"people": 1e4}))
        for geographic in ("No", "Yes"):
            cells = solve(land, NumberOfSeeds=4, Geographic=geographic, CostFunction="None",
                          **PEOPLE)
            self.assert_close(cells.TotalMass, 11111, 1e-9)

    def test_text_that_is_no_number(self):
        land = self.opened(("Polygon", [square(0, 0, 1)], {"people": "many"}))
        self.assert_refuses('"people" of polygon 0 is "many"',
                            simple.PowerDiagram(Input=land, **PEOPLE))

    def test_curved_cells_on_a_mesh_are_those_on_an_image(self):
        corners, triangles = blocks(np.ones((5, 5), bool))
        values = RANDOM.random((5, 5))
        own = (5 * corners[triangles].mean(axis=1)[:, :2] / corners.max()).astype(int)
        grid = np.indices((6, 6)) / 5
        unit = corners / corners.max()
        pairs = ((mesh(unit, triangles, on_cells=values[tuple(own.T)]), image(values)),
                 (mesh(unit, triangles, on_points=1 + unit[:, 0] + 3 * unit[:, 1]),
                  image(1 + grid[0] + 3 * grid[1], on_points=True)))
        for on_mesh, on_image in pairs:
            for more in ({"DistanceExponent": 1}, {"DistanceExponent": 3.5}, {"Reach": 0.2},
                         {"Geographic": "Yes"}):
                scale = 0.2**more.get("DistanceExponent", 2)
                seeds = points(RANDOM.random((8, 2)), Weight=0.3 * scale * RANDOM.random(8))
                ours, theirs = (diagram(data, Seeds=seeds, **more).whole
                                for data in (on_mesh, on_image))
                for name in ("Mass", "TransportEnergy"):
                    self.assert_close(ours[name], theirs[name], 1e-7)
                self.assert_close(ours["Centroid"], theirs["Centroid"], atol=1e-5)
                ours, theirs = (diagram(data, Seeds=seeds, OutputType="Faces", **more).Mass.sum()
                                for data in (on_mesh, on_image))
                self.assert_close(ours, theirs, 1e-6)


if __name__ == "__main__":
    main()
