"""Seeds from tables, as people save them and as the CSV reader splits them."""

import pathlib
import tempfile

import numpy as np
from paraview import simple

from harness import Result, TestCase, diagram, main, table, unit_box

CLEAN = "x,y,Weight,name\n0.25,0.5,0.01,Nîmes\n0.75,0.125,0,Agen\n0,0,0.02,Pau\n"
GENERATORS = [[0.25, 0.5, 0], [0.75, 0.125, 0], [0, 0, 0]]


class Tables(TestCase):
    def setUp(self):
        self.folder = tempfile.TemporaryDirectory()
        self.addCleanup(self.folder.cleanup)

    def read(self, content, encoding="utf-8", **settings):
        path = pathlib.Path(self.folder.name) / f"{len(simple.GetSources())}.csv"
        path.write_bytes(content.encode(encoding))
        reader = simple.CSVReader(FileName=str(path), **settings)
        self.update_quietly(reader)
        return reader

    def check(self, seeds, **properties):
        result = diagram(unit_box(2), Seeds=seeds, **properties)
        self.assert_close(result.Generator, GENERATORS)
        self.assert_close([result.Weight, result.SeedId], [[0.01, 0, 0.02], [0, 1, 2]])
        return result

    def refuses(self, cause, seeds, **properties):
        self.assert_refuses(cause, simple.PowerDiagram(Input=unit_box(2), Seeds=seeds,
                                                       **properties))

    def test_ways_of_saving_one_table(self):
        semicolons = CLEAN.replace(",", ";")
        commas = semicolons.replace(".", ",")
        quoted = "\n".join(f'"{line}"'.replace(",", '","') for line in CLEAN.split())
        readers = {
            "clean": self.read(CLEAN),
            "byte-order mark": self.read(CLEAN, "utf-8-sig"),
            "UTF-16": self.read(CLEAN, "utf-16"),
            "Latin-1": self.read(CLEAN, "latin-1"),
            "line ends": self.read(CLEAN.replace("\n", "\r\n")),
            "spaces and case": self.read(CLEAN.replace("x,y,W", " X , Y ,w").replace(",0", ", 0")),
            "degrees": self.read(CLEAN.replace("x,y", "Longitude,LAT")),
            "quotes": self.read(quoted),
            "empty rows": self.read(CLEAN.replace("\n", "\n,,,\n\n")),
            "text": self.read(CLEAN, DetectNumericColumns=0),
            "tabs": self.read(CLEAN.replace(",", "\t")),
            "spaces": self.read(CLEAN.replace(",", "  ")),
            "semicolons": self.read(semicolons),
            "decimal commas": self.read(commas),
            "decimal commas, set up": self.read(commas, FieldDelimiterCharacters=";"),
            "a title": self.read("Towns of the south\n\n" + CLEAN)}
        for name, reader in readers.items():
            with self.subTest(name):
                self.assertEqual(list(self.check(reader).name), ["Nîmes", "Agen", "Pau"])

    def test_columns_by_name(self):
        rows = CLEAN.split("\n", 1)[1]
        self.check(self.read("east,north,w,name\n" + rows), CoordinateColumns=["east", "north"],
                   WeightArray="w")
        self.check(self.read(rows, HaveHeaders=0), CoordinateColumns="Field 0, Field 1",
                   WeightArray="Field 2")
        self.check(self.read("Points_0,Points_1,Weight,x\n" + rows))

    def test_what_paraview_saves_comes_back(self):
        path = f"{self.folder.name}/saved.csv"
        first = diagram(unit_box(3), NumberOfSeeds=10)
        simple.SaveData(path, simple.OutputPort(first.proxy, 1), Precision=17)
        self.assert_close(diagram(unit_box(3), Seeds=simple.OpenDataFile(path)).Mass, first.Mass)

    def test_a_table_as_the_input(self):
        """With an index column that has no name, as pandas writes it."""
        result = diagram(self.read(",lon,lat\n0,0,0\n1,1,0\n2,0,1\n3,1,1\n"))
        self.assert_close([result.Dimension, *result.Volume], [2, 1, 1, 1, 1], rtol=1e-12)

    def test_numbers_in_text_columns(self):
        self.check(table(x=["0,25", " 0,75", "", "0"], y=["+.5", "1.25E-1", " ", "-0"],
                         weight=np.array([0.01, 0, np.nan, 0.02])))
        result = Result(simple.PowerDiagram(Input=table(x=["1,234.5", "2"], y=["1 000,5", "3"])))
        self.assert_close(result.Generator[0], [1234.5, 1000.5, 0])

    def test_other_columns_do_not_turn_decimal_points_into_grouping(self):
        for first, second in (('"1,6"', "A7"), ("192.168.100.200", "192.168.100.201")):
            rows = f"2.352,48.857,{first}\n4.836,45.764,{second}"
            result = diagram(self.read("lon,lat,note\n" + rows))
            self.assert_close(result.Generator[0], [2.352, 48.857, 0])
            self.assertEqual(list(result.note), [first.strip('"'), second])
        self.refuses('"x" may group thousands, since "w"', self.read("x;y;w\n1.250;2.500;0,5\n"))

    def test_what_cannot_be_read_is_named(self):
        self.refuses("Have Headers.*Coordinate Columns", self.read("0.1,0.2\n0.3,0.4\n"))
        self.refuses('only "a", "b".*Coordinate Columns', self.read("a,b\n1,2\n"))
        self.refuses('no columns "a", "c"', self.read("a,b\n1,2\n"), CoordinateColumns=["a", "c"])
        self.refuses("Line 2 .* 4 fields.*Field Delimiter", self.read("x,y\n0,1,0,2\n"))
        self.refuses("row 1 of the seeds is at .0.3, nan", self.read("x,y\n0.1,0.2\n0.3,\n"))
        self.refuses("row 1 has the weight nan", self.read("x,y,weight\n0.1,0.2,1\n0.3,0.1\n"))
        self.refuses('row 1 .*"y" is "n/a"', self.read("x,y\n0.1,0.2\n0.3,n/a\n"))
        self.refuses('"1,250", whose comma', self.read("x;y\n1,250;2,500\n"))
        self.refuses("two columns", table(X=np.ones(1), **{"X ": np.ones(1)}, y=np.ones(1)))
        self.refuses("Field Delimiter", table(**{"x;y": ["1;2"]}))
        self.refuses("Row 3 .* totals", self.read(CLEAN + "1,0.625,0.03,Total\n"))
        self.refuses("0 points", self.read("x,y\n"))


if __name__ == "__main__":
    main()
