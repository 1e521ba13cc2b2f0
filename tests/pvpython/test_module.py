"""The module powercells: arrays in, and arrays and pictures out."""

import sys
from xml.etree import ElementTree

import numpy as np
from paraview import simple

from harness import ROOT, TestCase, main, messages

sys.path.insert(0, str(ROOT / "python"))
import powercells  # noqa: E402


class Module(TestCase):
    def test_an_image_has_x_last(self):
        for values, origin, spacing, centre in (([[0, 0, 0], [0, 0, 5]], [1, 2], 2, [6, 5, 0]),
                                                (np.eye(8)[4].reshape(2, 2, 2), 0, [1, 2, 4],
                                                 [0.5, 1, 6])):
            result = simple.PowerDiagram(Input=powercells.image(values, origin, spacing),
                                         NumberOfSeeds=1)
            self.assert_close(powercells.cells(result)["Centroid"], [centre], atol=1e-12)

    def test_arrays_of_any_byte_order_and_masked_ones(self):
        values = np.arange(1, 13).reshape(3, 4)
        for given, mass in ((values.astype(">i2"), 78), (values.astype(">f8"), 78),
                            (values.astype(np.float16), 78), (np.ma.masked_greater(values, 6), 21)):
            result = simple.PowerDiagram(Input=powercells.image(given), NumberOfSeeds=1)
            self.assert_close(powercells.fields(result)["TotalMass"], mass, 1e-12)
        seeds = powercells.points(np.eye(3, dtype=">f4"), name=np.array([b"a", b"b", b"c"]),
                                  size=np.ma.masked_equal([1, 2, 3], 2))
        cells = powercells.cells(simple.PowerDiagram(Input=seeds))
        np.testing.assert_equal([cells["name"], cells["size"], cells["Generator"]],
                                [["a", "b", "c"], [1, np.nan, 3], np.eye(3)])

    def test_points_and_tables_keep_their_arrays(self):
        arrays = {"name": ["Zoë", "Al"], "is_open": [True, False]}
        for seeds in (powercells.points([[0, 0], [1, 1]], **arrays),
                      powercells.table(x=[0, 1], y=[0, 1], **arrays)):
            result = simple.CentroidalPowerDiagram(Input=powercells.image(np.ones((2, 3))),
                                                   Seeds=seeds, CostFunction="None")
            cells = powercells.cells(result)
            self.assertEqual({name: list(cells[name]) for name in arrays}, arrays)
            self.assert_close(powercells.fields(result)["TotalEnergy"],
                              powercells.history(result)["Energy"][-1], 1e-12)

    def test_an_svg_is_upright_and_in_colour(self):
        picture = powercells.output(powercells.image(np.ones((2, 1))))
        powercells.add_arrays(picture.GetCellData(), 2,
                              {"paint": np.uint8([[255, 0, 0], [0, 16, 255]])})
        result = simple.PowerDiagram(Input=powercells.source(picture), MeanArrays=["paint"],
                                     Seeds=powercells.points([[0.5, 0.5], [0.5, 1.5]]))
        path = self.scratch("tiles.svg")
        powercells.save_svg(path, result, fill="paint_Mean", dots=0.1)
        svg = ElementTree.parse(path).getroot()
        self.assertEqual(svg.get("viewBox"), "0 -2 1 2")
        self.assertEqual([shape.get("fill", shape.get("cy")) for shape in svg],
                         ["#ff0000", "#0010ff", "-0.5", "-1.5"])
        self.assertRaisesRegex(ValueError, "no colours", powercells.save_svg, path, result, "Mass")

    def test_mistakes_raise_an_error(self):
        self.assertRaisesRegex(ValueError, "needs 2 rows", powercells.table, x=[1, 2], y=[1])
        self.assertRaisesRegex(ValueError, "rows of 2 or 3", powercells.points, [1, 2])
        failed = simple.PowerDiagram(Input=powercells.image([[-1]]))
        with messages():
            self.assertRaisesRegex(RuntimeError, "gave no result", powercells.cells, failed)


if __name__ == "__main__":
    main()
