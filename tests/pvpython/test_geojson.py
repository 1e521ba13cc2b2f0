"""The GeoJSON writer, as Python's parser and GDAL read it."""

import pathlib
import re
import subprocess

import numpy as np
from paraview import simple

from harness import (TestCase, diagram, image, in_box, main, messages, points, sample, solve,
                     unit_box)
from maps import polygons_of, saved_features, signed_area


class GeoJson(TestCase):
    def saved(self, proxy):
        self.path = self.scratch("regions.geojson")
        return saved_features(self.path, proxy)

    def check_regions(self, cells):
        features, whole = self.saved(cells.proxy), cells.whole
        for name in ("SeedId", "Mass", "Volume", "Energy", "Centroid", "Generator"):
            self.assert_close([feature["properties"][name] for feature in features], whole[name],
                              1e-9, 1e-12)
        for rings in (rings for feature in features for rings in polygons_of(feature)):
            self.assertEqual([signed_area(ring) > 0 for ring in rings],
                             [True] + [False] * (len(rings) - 1))
        report = subprocess.run(
            ["ogrinfo", "-q", self.path, "-dialect", "sqlite", "-sql",
             "select ST_IsValid(geometry) as valid, ST_Area(geometry) as area from regions"],
            text=True, capture_output=True, check=True).stdout
        self.assertEqual(re.findall(r"valid .* = (.*)", report), ["1"] * len(features))
        self.assert_close(np.array(re.findall(r"area .* = (.*)", report), float), whole["Volume"],
                          1e-9)
        return features

    def test_a_country_of_islands(self):
        for kind in ("Cells", "Simplices"):
            features = self.check_regions(solve(sample("greece_border.vtp"), DomainMode="Shape",
                                                NumberOfSeeds=30, OutputType=kind))
            self.assertGreaterEqual(sum(len(polygons_of(feature)) for feature in features), 74)

    def test_holes_and_parts_that_touch(self):
        for trial in range(12):
            random = np.random.default_rng(trial)
            land = image((random.random((16, 16)) < 0.45 + 0.03 * trial).astype(float))
            seeds = random.permutation(np.indices((9, 9)).reshape(2, -1).T)[:1 + trial % 4] / 8
            self.check_regions(diagram(land, DomainMode="Density Support", Seeds=points(seeds)))

    def test_a_ring_is_one_polygon_with_a_hole(self):
        feature, = self.check_regions(diagram(simple.Disk(), DomainMode="Shape", NumberOfSeeds=1))
        self.assertEqual([len(ring) for ring in feature["geometry"]["coordinates"]], [9, 9])

    def test_wrapped_cells(self):
        cells = diagram(unit_box(2), Periodic=[1, 1, 0], WrapPeriodicCells=1, NumberOfSeeds=7)
        features = self.saved(cells.proxy)
        self.assert_close([sum(signed_area(rings[0]) for rings in polygons_of(feature))
                           for feature in features], cells.whole["Volume"], 1e-12)

    def test_text_and_numbers_of_every_kind(self):
        names = ['L\'Haÿ "les" Roses', "a\\b\n\t東京", "007"]
        cells = diagram(points(np.eye(3)[:, :2], name=names, odd=np.array([np.nan, -np.inf, 2]),
                               code=np.array([2**62 + 1, 0, -3]), small=np.float32([0.1, 1, 2])),
                        **in_box([0, 0], [1, 1]))
        for port, kind in ((0, "Polygon"), (1, "Point")):
            features = self.saved(simple.OutputPort(cells.proxy, port))
            self.assertEqual({feature["geometry"]["type"] for feature in features}, {kind})
            self.assertEqual([[feature["properties"][name] for feature in features]
                              for name in ("name", "odd", "code", "small")],
                             [names, [None, None, 2], [2**62 + 1, 0, -3], [0.1, 1, 2]])

    def test_faces(self):
        faces = diagram(unit_box(2), NumberOfSeeds=5, OutputType="Faces")
        features = self.saved(faces.proxy)
        self.assertEqual([feature["properties"]["SeedIds"] for feature in features],
                         faces.SeedIds.tolist())
        self.assert_close([np.linalg.norm(np.diff(feature["geometry"]["coordinates"], axis=0))
                           for feature in features], faces.Area, 1e-12)

    def test_what_is_no_map(self):
        solid, flat = diagram(unit_box(3)).proxy, diagram(unit_box(2)).proxy
        for cause, name, proxy in (("cells are 3D", "a", solid),
                                   ("along z", "a", simple.OutputPort(solid, 1)),
                                   ("cannot be written: No such file", "none/a", flat)):
            path = self.scratch(f"{name}.geojson")
            with messages() as shown:
                simple.SaveData(path, proxy)
            self.assertEqual([cause in message for message in shown], [True], shown)
            self.assertFalse(pathlib.Path(path).exists())


if __name__ == "__main__":
    main()
