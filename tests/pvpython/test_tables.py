"""Seeds from tables, as people save them and as the CSV reader splits them."""

import os
import pathlib
import tempfile

import numpy as np
from paraview import simple

from harness import (IS_PARAVIEW_6, Result, TestCase, arrays_of, diagram, fit, in_box, main, output,
                     points, table, unit_box)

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

    def test_the_names_that_other_programs_give_coordinates(self):
        for header in ("Centroids_0,Centroids_1", "centroid-0,centroid-1", "X (um),Y (um)",
                       "Longitude (deg),Latitude (deg)", "Easting,Northing", "x/m,y/m"):
            with self.subTest(header):
                self.check(self.read(CLEAN.replace("x,y", header)))
        spaced = "# made today\n# id x/m y/m Weight\n1 .25 .5 .01\n2 .75 .125 0\n3 0 0 .02\n"
        self.assert_close(Result(simple.PowerDiagram(Input=unit_box(2), Seeds=self.read(spaced)),
                                 quiet=not IS_PARAVIEW_6).Generator, GENERATORS)

    def test_codes_stay_text(self):
        result = diagram(unit_box(2), Seeds=self.read(
            "x,y,zip,section,depth\n0.2,0.2,00501,12.10,1.50\n0.7,0.7,10001,12.1,2.25\n"))
        self.assertEqual([list(result.zip), list(result.section), list(result.depth)],
                         [["00501", "10001"], ["12.10", "12.1"], [1.5, 2.25]])

    def test_a_column_that_is_called_weight_but_is_none(self):
        towns = self.read("x,y,weight\n0.1,0.2,2100\n0.8,0.3,300\n0.5,0.9,860\n")
        self.warned('"weight"', simple.PowerDiagram(Input=unit_box(2), Seeds=towns))
        self.assertEqual(diagram(unit_box(2), Seeds=towns, WeightArray="weight").count, 1)

    def test_a_missing_coordinate_is_named(self):
        self.refuses('row 1 of Seeds, "lon" is blank', self.read("lon,lat\n0.1,0.2\n,0.3\n"))
        self.assert_refuses("row 1 of the fixed seeds.*NaN", simple.CentroidalPowerDiagram(
            Input=unit_box(2), FixedSeeds=points([[0.1, 0.2], [np.nan, 0.3]])))

    def test_a_dump_whose_columns_are_of_several_kinds(self):
        for columns, z in (("xu yu z", 1), ("x y zs", 0.25), ("xs yu zsu", 0.25)):
            x = 0.5 if columns.startswith("xs") else 1
            atoms = self.read("ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS pp pp"
                              f" pp\n0 2\n0 3\n0 4\nITEM: ATOMS id {columns}\n"
                              f"1 0 0 0\n2 {x} 2 {z}\n")
            self.assert_close(diagram(atoms).Generator, [[0, 0, 0], [1, 2, 1]], atol=1e-12)

    def test_a_table_as_the_input(self):
        """With an index column that has no name, as pandas writes it."""
        first = "index" if IS_PARAVIEW_6 else ""  # Its reader would abort.
        result = diagram(self.read(first + ",lon,lat\n0,0,0\n1,1,0\n2,0,1\n3,1,1\n"),
                         Geographic="No")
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
        self.refuses('row 1 of Seeds, "y" is blank', self.read("x,y\n0.1,0.2\n0.3,\n"))
        self.refuses("row 1 has the weight nan", self.read("x,y,weight\n0.1,0.2,1\n0.3,0.1\n"))
        self.refuses('row 1 .*"y" is "n/a"', self.read("x,y\n0.1,0.2\n0.3,n/a\n"))
        self.refuses('"1,250", whose comma', self.read("x;y\n1,250;2,500\n"))
        self.refuses("two columns", table(X=np.ones(1), **{"X ": np.ones(1)}, y=np.ones(1)))
        self.refuses("Field Delimiter", table(**{"x;y": ["1;2"]}))
        self.refuses("Row 3 .* totals", self.read(CLEAN + "1,0.625,0.03,Total\n"))
        self.refuses("0 points", self.read("x,y\n"))

    def positions(self, content, **settings):
        """ParaView 6 takes a header behind # for a comment, which gets a warning."""
        reader = self.read(content, **settings)
        result = Result(simple.PowerDiagram(Input=reader, **in_box([0] * 3, [50] * 3)), quiet=False)
        self.assertEqual([text for text in result.messages if "is in a comment" not in text], [])
        self.assertTrue(not result.messages or hasattr(reader, "CommentCharacters"))
        return result.Generator.tolist()

    def test_commented_headers(self):
        for header in ("# x y area", "#x y area", "## x y area", "% x y area", "// x y area",
                       "# Some x and y values\n#\n# x y area", "# x y values\nx y area"):
            for settings in ({}, {"FieldDelimiterCharacters": " "},
                             {"FieldDelimiterCharacters": " ", "MergeConsecutiveDelimiters": 1}):
                with self.subTest(header, **settings):
                    found = self.positions(f"{header}\n1 2 30\n# 7 7\n 4 5 6\n", **settings)
                    self.assertEqual(found, [[1, 2, 0], [4, 5, 0]])
        self.assertEqual(self.positions("#,x,y\n1,3,4\n2,5,6\n"), [[3, 4, 0], [5, 6, 0]])
        self.assertEqual(self.positions('% name x y\n"#1" 3 4\n', FieldDelimiterCharacters=" "),
                         [[3, 4, 0]])

    def test_a_header_that_does_not_match_its_rows(self):
        for content in ("Columns: x y area\n1 2 30\n", "# x y\n1 2 30\n", "id,x,y,z\n1,2,3\n",
                        "id x y z\n1 2 3 4\n2 3 4\n", "x (m) y (m)\n1 2\n"):
            for delimiter in ", ":
                self.refuses("Line . of the file has . fields, but its header on line 1",
                             self.read(content, FieldDelimiterCharacters=delimiter))
        self.refuses("shifted", table(**{"#": np.ones(2), "x": np.ones(2), "y": np.zeros(2)}))
        self.warned("Line 1 .* above the header",
                    simple.PowerDiagram(Input=unit_box(2), Seeds=self.read("0,0\nx,y\n1,1\n")))

    def test_lammps_dumps(self):
        atom = "ITEM: ATOMS id type x y z vx vy vz\n1 1 1 2 3 0.1 0.2 0.3\n"
        self.assertEqual(self.positions(atom, FieldDelimiterCharacters=" "), [[1, 2, 3]])
        start = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS "
        cube = start + "pp pp pp\n1 3\n1 3\n1 3\n"
        cube += "ITEM: ATOMS id xs ys zs \n1 0 0 0 \n2 .5 .5 .5 \n"
        result = diagram(self.read(cube), Periodic=[1, 1, 1])
        self.assert_close([*result.Volume, *result.Generator[1]], [4, 4, 2, 2, 2], rtol=1e-12)
        self.warned("more than one snapshot", simple.PowerDiagram(Input=self.read(cube * 2)))
        self.warned("has 2 atoms, but has rows for 3",
                    simple.PowerDiagram(Input=self.read(cube + "3 0 .5 0\n")))
        # The box has the corner (2, 1, 0) and the edges (4, 0, 0), (1, 4, 0) and (-2, -1, 4).
        tilted = (start + "xy xz yz pp pp pp\n0 7 1\n0 5 -2\n0 4 -1\n"
                  "ITEM: ATOMS xs ys zs\n0 0 0\n.5 .5 .5\n")
        self.assertEqual(self.positions(tilted), [[2, 1, 0], [3.5, 2.5, 2]])
        cells = Result(simple.PowerDiagram(Input=self.read(tilted), Periodic=[1, 1, 1]))
        self.assert_close([*cells.BoxTilt, *cells.Volume], [1, -2, -1, 32, 32], 1e-12)

    def test_the_readers_skipped_lines_and_comments(self):
        if not hasattr(self.read(CLEAN), "SkippedLines"):
            self.skipTest("They came with ParaView 6.")
        rows = "".join(f"{k},{k * k}\n" for k in range(6))
        for content, settings in ((rows, {"SkippedLines": 2}),
                                  ("\n#c\n\n" + rows, {"SkippedLines": 2}),
                                  (rows.replace("2,", "%2,").replace("9", "9 % nine"),
                                   {"CommentCharacters": "%"}), (rows.replace("3,", "#3,"), {})):
            reader = self.read(content, HaveHeaders=0, **settings)
            # The reader spoils the first field of a row above a comment.
            shown = arrays_of(output(reader).GetRowData())["Field 1"]
            self.assertLess(len(shown), 6)
            result = diagram(reader, CoordinateColumns=["Field 0", "Field 1"])
            self.assert_close(result.Generator[:, :2], np.column_stack([shown**0.5, shown]))

    def test_a_file_that_is_not_the_readers_any_more(self):
        first, second = self.scratch("a.csv", CLEAN), self.scratch("a.csv", "x,y\n0.5,0.5\n")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(os.path.dirname(first))
        relative, full = (simple.CSVReader(FileName=name) for name in ("a.csv", first))
        for reader in (relative, full):
            self.check(reader)
        os.chdir(os.path.dirname(second))
        for cause, reader, count, change in (
                ("current folder has changed", relative, 3, lambda: None),
                ("has changed since", full, 1, lambda: os.replace(second, first)),
                ("cannot be read again", relative, 3, lambda: None)):
            change()
            result = self.warned(cause, simple.PowerDiagram(Input=unit_box(2), Seeds=reader))
            self.assertEqual(result.count, count)
        simple.ReloadFiles(full)
        self.assertEqual(diagram(unit_box(2), Seeds=full).count, 1)

    def test_code_pages(self):
        for name, encoding in (("Москва", "cp1251"), ("北京", "gbk"), ("東京", "shift_jis")):
            content = f"x,y,name\n0.5,0.25,{name}\n"
            result = diagram(unit_box(2), Seeds=self.read(content, encoding))
            self.assertEqual(result.Generator.tolist(), [[0.5, 0.25, 0]])
            for unicode in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
                self.assertEqual(list(diagram(unit_box(2), Seeds=self.read(content, unicode)).name),
                                 [name])
        for name in ("Jyväskylä", "São João", "5 € à l’œil", "µm"):
            seeds = self.read(f"x,y,name\n0.5,0.5,{name}\n", "cp1252")
            self.assertEqual(list(diagram(unit_box(2), Seeds=seeds).name), [name])

    def test_a_long_id_keeps_its_digits(self):
        seeds = self.read("x,y,id\n0,0,9007199254740993\n")
        self.assertEqual(list(diagram(unit_box(2), Seeds=seeds).id), ["9007199254740993"])

    def test_a_table_of_sizes_has_its_positions_drawn(self):
        for sizes in (self.read("size\n5\n3\n2\n"), table(size=np.array([5, 3, 2])),
                      self.read("id;Size;phase\n1;2,5;a\n2;1,5;b\n3;1;c\n")):
            for result in (fit(unit_box(2), Seeds=sizes, MassArray="size"),
                           fit(sizes, MassArray="size", DomainMode="Bounds")):
                self.assert_close(result.Mass, [0.5, 0.3, 0.2], rtol=1e-6)
        self.assertEqual(list(result.phase), list("abc"))
        self.assert_refuses("only sizes.*Bounds",
                            simple.PrescribedMassDiagram(Input=sizes, MassArray="size"))
        settings = {"Input": unit_box(2), "MassArray": "size"}
        self.warned('drawn.*"east", "north".*Coordinate Columns', simple.PrescribedMassDiagram(
            Seeds=self.read("east,north,size\n0,0,1\n1,1,2\n"), **settings))
        self.assert_refuses("totals", simple.PrescribedMassDiagram(
            Seeds=self.read("name,size\na,1\nb,2\nTotal,3\n"), **settings))


if __name__ == "__main__":
    main()
