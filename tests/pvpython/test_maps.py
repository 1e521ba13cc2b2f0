"""Maps as a GIS saves them: coordinate systems, longitudes, polygons and attributes."""

import numpy as np
from paraview import simple

from harness import (IS_PORTABLE, TestCase, arrays_of, diagram, fit, for_gdal, image, image_data,
                     in_box, in_degrees, main, output, points, sample, solve, table, unit_box)
from maps import (UTM, band_area, corners_of, features, polygons_of, projected, raster, run,
                  saved_features, signed_area, square)

TOWNS = np.array([[36.8, -1.3], [37.6, 0.05], [38.2, -2.1]])


class MapCase(TestCase):
    def read(self, *items):
        return simple.OpenDataFile(for_gdal(self.scratch("map.geojson", features(*items))))

    def shapefile(self, *items, options=()):
        path = for_gdal(self.scratch("map.shp"))
        run("ogr2ogr", *options, path, self.scratch("map.geojson", features(*items)))
        return simple.OpenDataFile(path)

    def saved(self, proxy):
        return saved_features(self.scratch("saved.geojson"), proxy)


class CoordinateSystems(MapCase):
    def people(self):
        return raster(self.scratch("people.tif"), np.full((6, 8), 2), [0, 8e5, 95e5, 101e5], UTM)

    def test_a_border_and_sites_in_degrees_go_on_a_projected_map(self):
        border = square(36, -3, 3, 3.5)
        plan = solve(self.people(), Domain=self.read(("Polygon", [border], {})), NumberOfSeeds=4,
                     FixedSeeds=table(Long=TOWNS[:, 0], Lat=TOWNS[:, 1]), CostFunction="None")
        self.assert_close(plan.whole["Generator"][:3, :2], projected(TOWNS), atol=1e-3)
        # The border's edges are straight in degrees, and so bend on the map.
        fine = np.concatenate([np.linspace(a, b, 200) for a, b in zip(border, border[1:])])
        self.assert_close(plan.TotalMass, 2 * signed_area(projected(fine)), rtol=2e-4)
        corners = corners_of(self.saved(plan.proxy))
        self.assert_close([corners.min(axis=0), corners.max(axis=0)], [[36, -3], [39, 0.5]],
                          atol=3e-3)
        sites = self.saved(simple.OutputPort(plan.proxy, 1))
        self.assert_close([site["geometry"]["coordinates"][:2] for site in sites[:3]], TOWNS,
                          atol=1e-7)
        self.assertEqual([site["properties"]["Lat"] for site in sites], [*TOWNS[:, 1]] + [None] * 4)

    def test_projected_seeds_go_on_a_map_in_degrees(self):
        towns = self.shapefile(*(("Point", list(town), {"k": 1}) for town in TOWNS),
                               options=["-t_srs", UTM])
        land = raster(self.scratch("a.tif"), np.ones((2, 2)), [36, 39, -3, 1], "EPSG:4326")
        cells = diagram(land, Seeds=towns)
        self.assert_close(cells.whole["Generator"][:, :2], TOWNS, atol=1e-7)
        self.assert_close(cells.TotalMass, band_area(3, -3, 1), rtol=1e-8)

    def test_a_stored_result_keeps_its_system_as_seeds_and_for_labels(self):
        first = diagram(self.people(), Seeds=table(lon=TOWNS[:, 0], lat=TOWNS[:, 1]))
        path = self.scratch("sites.vtp")
        simple.SaveData(path, simple.OutputPort(first.proxy, 1), DataMode="Binary")
        land = in_degrees(image_data(np.ones((2, 2)), lower=[36, -3], upper=[39, 1]))
        self.assert_close(diagram(land, Seeds=simple.OpenDataFile(path)).whole["Generator"][:, :2],
                          TOWNS, atol=1e-7)
        towns = in_degrees(output(points(TOWNS[::-1])))
        labels = simple.PowerCellLabels(Input=towns, Seeds=first.proxy, Association="Points")
        self.assertEqual(list(arrays_of(output(labels).GetPointData())["SeedId"]), [2, 1, 0])

    def test_a_datum_is_shifted(self):
        """Arc 1960 lies some 300 m from WGS 84."""
        old = self.shapefile(("Point", [36.8, -1.3], {"k": 1}), options=["-a_srs", "EPSG:4210"])
        site = diagram(self.people(), Seeds=old).Generator[:, :2]
        self.assert_close(site, projected(TOWNS[:1], "EPSG:4210"), atol=20)
        self.assertGreater(np.linalg.norm(site - projected(TOWNS[:1])), 200)

    def test_degrees_beside_a_map_that_names_no_system(self):
        self.assert_refuses("Fixed Seeds is in degrees", simple.CentroidalPowerDiagram(
            Input=sample("france_population.vti"),
            FixedSeeds=table(lon=np.array([2.35, 4.84]), lat=np.array([48.86, 45.76]))))

    def test_a_palette_does_not_hide_a_maps_values(self):
        palette = "<ColorTable>" + "".join(f'<Entry c1="{250 - 9 * k}" c2="90" c3="7" c4="255"/>'
                                           for k in range(9)) + "</ColorTable>"
        counts = raster(self.scratch("a.tif"), [[0, 1, 2], [8, 5, 3]], [0, 30, 0, 20], UTM, palette)
        self.assert_close(diagram(counts, ValuesAreTotals=1).TotalMass, 19, rtol=1e-12)
        self.assert_close(diagram(counts).TotalMass, 1900, rtol=1e-12)


class Longitudes(MapCase):
    def test_points_on_both_sides_of_180(self):
        north = np.array([-17.0, -16, -18, -15])
        east, west = (diagram(table(lon=np.array(lon), lat=north))
                      for lon in ([179, 181, 179.5, 180.5], [179, -179, 179.5, -179.5]))
        self.assert_close(west.whole["Volume"], east.whole["Volume"], rtol=1e-9)
        self.assertLess(west.TotalMass, band_area(5, -20, -13))

    def test_a_raster_from_0_to_360_and_a_domain_round_0(self):
        world = in_degrees(image_data([[1.0], [2], [3], [4]], lower=[0, -90], upper=[360, 90]))
        cells = diagram(world, Domain=self.read(("Polygon", [square(-10, 40, 30, 10)], {})))
        self.assert_close(cells.TotalMass, band_area(4 * 10 + 20, 40, 50), rtol=1e-8)
        corners = corners_of(self.saved(diagram(world, NumberOfSeeds=9).proxy))
        self.assert_close([corners[:, 0].min(), corners[:, 0].max()], [-180, 180], atol=1e-9)

    def test_a_cell_in_pieces_is_saved_with_its_whole_centroid(self):
        world = {"Geographic": "Yes", **in_box([-180, -90], [180, 90])}
        ring = points([[179.9, 0], [60, 20], [-60, -10]])
        for cells in (diagram(ring, **world),
                      diagram(unit_box(2), NumberOfSeeds=5, Periodic=[1, 1, 0],
                              WrapPeriodicCells=1),
                      diagram(simple.Disk(), NumberOfSeeds=2, DistanceExponent=1)):
            self.assertGreater(cells.count, len(cells.whole["Mass"]))
            self.assert_close([cell["properties"]["Centroid"] for cell in self.saved(cells.proxy)],
                              cells.whole["Centroid"], atol=1e-9)

    def test_a_border_across_180_is_saved_on_both_sides(self):
        island = self.read(("MultiPolygon", [[square(178, -18, 2)], [square(-180, -18, 1, 2)]], {}))
        cells = diagram(island, NumberOfSeeds=1)
        self.assert_close(cells.TotalMass, band_area(3, -18, -16), rtol=1e-8)
        self.assert_close(sorted(signed_area(rings[0]) for rings in
                                 polygons_of(self.saved(cells.proxy)[0])), [2, 4], rtol=1e-9)


class Features(MapCase):
    BUILDINGS = (
        ("Polygon", [square(0.1, 0.1, 0.2)], {"floors": 3, "name": "Hôtel"}),
        ("Polygon", [square(0.5, 0.5, 0.4), square(0.55, 0.6, 0.1, 0.2)[::-1]],
         {"floors": 1, "name": "Cloister"}),
        ("MultiPolygon", [[square(0.1, 0.6, 0.1)], [square(0.1, 0.8, 0.1)]],
         {"floors": 4, "name": "Twins"}))

    def test_each_polygon_is_one_seed_with_its_attributes(self):
        centroids = [[0.2, 0.2], [(0.16 * 0.7 - 0.02 * 0.6) / 0.14, 0.7], [0.15, 0.75]]
        for read in (self.read, self.shapefile):
            cells = fit(unit_box(2), Seeds=read(*self.BUILDINGS), MassArray="floors")
            self.assert_close(cells.Generator[:, :2], centroids, atol=1e-6)
            self.assert_close(cells.Mass, np.array([3, 1, 4]) / 8, rtol=1e-6)
            self.assertEqual(list(cells.name), ["Hôtel", "Cloister", "Twins"])
        plan = solve(unit_box(2), FixedSeeds=self.read(*self.BUILDINGS), CostFunction="None",
                     NumberOfSeeds=1)
        self.assert_close(plan.Generator[:3, :2], centroids, atol=1e-6)

    def test_the_attributes_of_points(self):
        shops = self.read(("Point", [0.2, 0.5], {"sales": 9_000_000_000, "name": "Nîmes"}),
                          ("Point", [0.8, 0.5], {"sales": 3_000_000_000, "name": "Pau"}))
        result = fit(unit_box(2), Seeds=shops, MassArray="sales")
        self.assert_close(result.Mass, [0.75, 0.25], rtol=1e-6)
        self.assertEqual((list(result.name), list(result.sales)), (["Nîmes", "Pau"], [9e9, 3e9]))
        if not IS_PORTABLE:
            self.assertIn("sales", list(result.proxy.GetProperty("MassArray").Available))

    def test_a_shapefile_with_m_values(self):
        measured = self.shapefile(("Point", [0.2, 0.5], {"k": 1}), options=["-dim", "XYM"])
        for settings in ({"Input": measured}, {"Input": image(np.ones((2, 2))), "Seeds": measured}):
            self.assert_refuses("M values.*ogr2ogr", simple.PowerDiagram(**settings))


if __name__ == "__main__":
    main()
