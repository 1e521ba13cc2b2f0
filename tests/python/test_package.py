"""The package with NumPy alone. These run on every system that has a wheel."""

import _thread
import contextlib
import csv
import doctest
import inspect
import io
import json
import pathlib
import pickle
import sys
import tempfile
import threading
import unittest
import warnings
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose, assert_equal

import powercells
from powercells import (InputError, box, centroidal_power_diagram, power_diagram,
                        prescribed_mass_diagram)

SQUARE, CUBE = box([0, 0], [1, 1]), box([0, 0, 0], [1, 1, 1])
ENDLESS = {"annealing_rounds": 10**6}


def random(*shape):
    return np.random.default_rng(0).random(shape)


def in_order(rows):
    return rows[np.lexsort(rows.T[::-1])]


class TestCase(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", UserWarning)
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)


class Results(TestCase):
    def test_the_docstrings(self):
        runner = doctest.DocTestRunner()
        examples = [test for name in ("", *powercells.__all__) for test in doctest.DocTestFinder(
            recurse=bool(name)).find(getattr(powercells, name, powercells), module=False,
                                     globs={"powercells": powercells})]
        self.assertGreater(sum(runner.run(test).attempted for test in examples), 25)
        self.assertEqual(runner.failures, 0)

    def test_volumes_labels_and_voxels_are_those_of_brute_force(self):
        seeds, weights = random(30, 3), 0.05 * random(30)
        diagram = power_diagram(powercells.points(seeds, Weight=weights), domain=CUBE)
        places = (np.indices((50, 40, 60)).reshape(3, -1).T[:, ::-1] + 0.5) / [60, 40, 50]
        owners = (((places[:, None] - seeds)**2).sum(axis=2) - weights).argmin(axis=1)
        assert_equal(diagram.label(places), owners)
        assert_equal(diagram.voxels([60, 40, 50]), owners.reshape(50, 40, 60))
        assert_allclose(diagram.cells["Volume"],
                        np.bincount(owners)[diagram.cells["SeedId"]] / len(owners), atol=5e-4)

    def test_a_periodic_lattice_has_kelvins_energy(self):
        corners = np.indices((3, 3, 3)).reshape(3, -1).T
        diagram = power_diagram(np.vstack([corners, corners + 0.5]), periodic=True,
                                domain=box([0, 0, 0], [3, 3, 3]))
        assert_allclose(diagram.cells["Energy"], 19 / 256, rtol=1e-12)
        assert_equal(diagram.cells["NumberOfNeighbors"], 14)

    def test_the_solvers_in_a_density_and_on_any_number_of_threads(self):
        ramp = powercells.image(np.arange(40.0 * 30).reshape(40, 30))
        for settings in ({}, {"distance_exponent": 1, "number_of_seeds": 8}):
            one, two = (centroidal_power_diagram(ramp, number_of_threads=threads, **settings)
                        for threads in (1, 2))
            assert_equal(one.cells, two.cells)
            assert_allclose(one.cells["Mass"].sum(), 1199 * 600, rtol=1e-7)
            assert_allclose(one.cells["Generator"], one.cells["Centroid"], atol=5e-3)
            self.assertEqual(one.history["Energy"].argmin(), one.fields["Iterations"])
        equal = prescribed_mass_diagram(ramp, number_of_seeds=12, centroidal_steps=20)
        assert_allclose(equal.cells["Mass"], 1199 * 50, rtol=1e-6)

    def test_faces_are_those_of_the_output_type_and_outlast_a_pickle(self):
        values = random(8, 9) + 0.1
        sizes = {"size": np.arange(5, 12)}
        for solve, given, settings in (
                (power_diagram, powercells.points(random(50, 3), r=random(50) / 3),
                 {"weight_array": "r", "weights_are_radii": True}),
                (power_diagram, {"a": random(9), "b": random(18)[9:]},
                 {"coordinate_columns": ["a", "b"]}),
                (centroidal_power_diagram, powercells.image(values),
                 {"fixed_seeds": [[4, 4]], "lambda_": 3, "number_of_seeds": 200}),
                (centroidal_power_diagram, CUBE, {"periodic": True, "number_of_seeds": 9}),
                (centroidal_power_diagram, {"lon": 9 * random(99), "lat": 50 + random(198)[99:]},
                 {"points_are_density": True, "number_of_seeds": 4}),
                (prescribed_mass_diagram, sizes, {"domain": powercells.image(values),
                                                  "mass_array": "size", "centroidal_steps": 30}),
                (prescribed_mass_diagram, sizes,
                 {"domain": SQUARE, "mass_array": "size", "centroidal_steps": 30})):
            with self.subTest(settings):
                diagram = solve(given, **settings)
                direct = solve(given, output_type="Faces", **settings)
                direct.save(self.folder / "faces.csv")
                expected = np.loadtxt(self.folder / "faces.csv", delimiter=",", skiprows=1)
                copy = pickle.loads(pickle.dumps(diagram))
                assert_equal((copy.cells, copy.fields, copy.history),
                             (diagram.cells, diagram.fields, diagram.history))
                assert_allclose(in_order(np.column_stack(list(copy.faces.values()))),
                                in_order(expected), atol=1e-8)

    def test_a_diagram_with_no_output_has_arrays_but_no_picture(self):
        bare = power_diagram(random(20, 2), domain=SQUARE, output_type="None")
        assert_allclose(bare.cells["Volume"].sum(), 1)
        bare.save(self.folder / "cells.csv")
        self.assertEqual(len((self.folder / "cells.csv").read_text().splitlines()), 21)
        for suffix in (".svg", ".geojson", ".vtu"):
            with self.assertRaisesRegex(InputError, "only its arrays"):
                bare.save(self.folder / f"cells{suffix}")

    def test_a_diagram_serves_as_seeds_and_as_a_shape(self):
        ell = powercells.mesh([[0, 0], [2, 0], [1, 1], [0, 2], [2, 2]], [[0, 1, 2], [0, 2, 3]])
        first = centroidal_power_diagram(ell, number_of_seeds=7)
        assert_allclose(power_diagram(ell, seeds=first).cells["Mass"], first.cells["Mass"])
        assert_allclose(power_diagram(SQUARE, domain=first).fields["TotalMass"], 1)


class Inputs(TestCase):
    def test_inputs_are_neither_changed_nor_kept(self):
        values, seeds = random(4, 5) - 0.2, 4 * random(6, 2)
        values.flags.writeable = False
        diagram = power_diagram(powercells.image(values), seeds=seeds, clamp_negative_density=True)
        expected = pickle.loads(pickle.dumps(diagram)).faces
        assert_equal((values, seeds), (random(4, 5) - 0.2, 4 * random(6, 2)))
        seeds[:] = diagram.cells["Generator"][:] = 0
        assert_equal(diagram.faces, expected)

    def test_arrays_of_any_type_and_order(self):
        values = np.arange(1, 13).reshape(3, 4)
        for given, mass in ((values.astype(">i2"), 78), (values.astype(np.float16), 78),
                            (np.asfortranarray(values), 78), (values[::-1, ::2], 36),
                            (values > 9, 3), (np.ma.masked_greater(values, 6), 21),
                            ([[1, None], [2, 4.5]], 7.5), (values.astype(np.uint64), 78)):
            diagram = power_diagram(powercells.image(given), number_of_seeds=1)
            assert_allclose(diagram.fields["TotalMass"], mass)
        cells = power_diagram({"x": ["0", "1,5"], "y": [0, 1], "code": ["00501", None],
                               "id": [2**60 + 1, 7], "name": ["Zoë", "東京"]}).cells
        assert_equal([cells[name].tolist() for name in ("code", "id", "name")],
                     [["00501", ""], [2**60 + 1, 7], ["Zoë", "東京"]])

    def test_geojson_as_a_dictionary(self):
        def square(low, high):
            return [[low, low], [high, low], [high, high], [low, high], [low, low]]

        land = {"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"name": name},
             "geometry": {"type": "Polygon", "coordinates": rings}}
            for name, rings in (("ring", [square(0, 5), square(1, 3)]),
                                ("isle", [square(1.5, 2)]))]}
        assert_allclose(power_diagram(land).fields["TotalMass"], 21.25)
        cells = power_diagram(box([0, 0], [5, 5]), seeds=land).cells
        assert_equal(cells["name"], ["ring", "isle"])
        assert_allclose(cells["Generator"][:, 0], [54.5 / 21, 1.75])

    def test_errors_name_the_keyword(self):
        for cause, given, settings in (
                ('no keyword "number_of_seed".*"number_of_seeds"', SQUARE, {"number_of_seed": 3}),
                ('Did you mean "cost_function"', SQUARE, {"CostFunction": "None"}),
                ("distance_exponent is 9", SQUARE, {"distance_exponent": 9}),
                ("number_of_seeds is 2.5", SQUARE, {"number_of_seeds": 2.5}),
                ("number_of_seeds takes numbers", SQUARE, {"number_of_seeds": "ten"}),
                ("tolerance takes numbers", SQUARE, {"tolerance": {}}),
                ('method is "Lloid". Choose Lloyd,', SQUARE, {"method": "Lloid"}),
                ("weight_array takes a name", SQUARE, {"weight_array": np.ones(3)}),
                ("bounds takes 6 numbers", SQUARE, {"bounds": [0, 1]}),
                ("seeds has the shape", SQUARE, {"seeds": [1, 2]}),
                ("seeds must be an array", SQUARE, {"seeds": [[1, 2], [3]]}),
                ("row 1 of the seeds", SQUARE, {"seeds": [[0, 0], [np.nan, 1]]}),
                ('"Topology" is no type', SQUARE, {"domain": {"type": "Topology"}}),
                ("domain is the name of a file", SQUARE, {"domain": "kenya.geojson"}),
                ("clamp_negative_density", powercells.image([[-1, 2]]), {}),
                ("powercells.image", np.ones((9, 9)), {}), ("empty", np.empty((0, 2)), {}),
                ("input has the shape", None, {}), ("complex", [[1j, 0]], {})):
            with self.subTest(cause), self.assertRaisesRegex(InputError, cause):
                centroidal_power_diagram(given, **settings)
        self.assertRaises(TypeError, power_diagram, SQUARE, method="Lloyd")
        self.assertRaisesRegex(ValueError, "from 0 to 2", powercells.mesh, np.eye(3), [[0, 1, 3]])
        self.assertRaisesRegex(ValueError, "lower below upper", box, [0, 1], [1, 0])

    def test_a_warning_points_at_the_caller(self):
        with self.assertWarnsRegex(UserWarning, "exponent is 0.25, but is ignored") as caught:
            power_diagram(SQUARE, exponent=0.25)
        self.assertEqual(caught.filename, __file__)

    def test_the_signature_has_the_defaults(self):
        for solve in (power_diagram, centroidal_power_diagram):
            defaults = {name: one.default for name, one in
                        list(inspect.signature(solve).parameters.items())[1:]}
            self.assertEqual([defaults["lambda_"], defaults["domain_mode"]], [-1, "Shape"])
            assert_equal(solve(SQUARE, **defaults).cells, solve(SQUARE).cells)
        self.assertEqual(centroidal_power_diagram(SQUARE, cost_function=None).fields["Lambda"], 0)


class LongWork(TestCase):
    def test_ctrl_c_stops_it_and_other_threads_run_meanwhile(self):
        # The timer's thread could not run if the call held the interpreter's lock.
        threading.Timer(0.3, _thread.interrupt_main).start()
        self.assertRaises(KeyboardInterrupt, centroidal_power_diagram, CUBE, **ENDLESS)
        self.assertEqual(len(power_diagram(CUBE).cells["Mass"]), 100)

    def test_several_threads_may_call_at_once(self):
        found = []
        threads = [threading.Thread(target=lambda: found.append(
            centroidal_power_diagram(SQUARE).fields["TotalEnergy"])) for _ in range(4)]
        for step in (threading.Thread.start, threading.Thread.join):
            list(map(step, threads))
        self.assertEqual(found, [centroidal_power_diagram(SQUARE).fields["TotalEnergy"]] * 4)

    def test_only_a_terminal_gets_a_bar(self):
        class Terminal(io.StringIO):
            def isatty(self):
                return True

            def flush(self):
                if "%" in self.getvalue().split("\r")[-1]:
                    raise BrokenPipeError

        with contextlib.redirect_stderr(Terminal()) as terminal:
            self.assertRaises(BrokenPipeError, centroidal_power_diagram, SQUARE, **ENDLESS)
        self.assertRegex(terminal.getvalue(), r"^\r\[[# ]{20}\] +\d+% \w.*\r +\r$")
        with contextlib.redirect_stderr(io.StringIO()) as log, self.assertWarns(UserWarning):
            centroidal_power_diagram(SQUARE, time_limit=1.3, **ENDLESS)
        self.assertEqual(log.getvalue(), "")


class Files(TestCase):
    def test_each_suffix(self):
        seeds = powercells.points([[0.1, 0.5], [0.5, 0.5]], **{'a<"é': ["=1+1", 'Nîmes, "2"']})
        diagram = power_diagram(seeds, domain=SQUARE)
        for suffix in ("geojson", "csv", "svg", "vtu"):
            diagram.save(self.folder / f"é.{suffix}")
        features = json.loads((self.folder / "é.geojson").read_bytes())["features"]
        assert_allclose([one["properties"]["Volume"] for one in features], [0.3, 0.7])
        rows = list(csv.DictReader((self.folder / "é.csv").read_text("utf-8").splitlines()))
        self.assertEqual([(row['a<"é'], row["Generator:0"]) for row in rows],
                         [("'=1+1", "0.1"), ('Nîmes, "2"', "0.5")])
        outlines = ElementTree.parse(self.folder / "é.svg").getroot()[0]
        self.assertEqual(outlines.get("d").count("M"), 7)
        self.assertIn('a<"é', [one.get("Name") for one in
                               ElementTree.parse(self.folder / "é.vtu").iter("Array")])

    def test_a_failure_leaves_the_older_file(self):
        path = self.folder / "cells.svg"
        path.write_text("older")
        self.assertRaisesRegex(InputError, "flat", power_diagram(CUBE).save, path)
        self.assertRaisesRegex(InputError, "suffix", power_diagram(CUBE).save, "cells.stl")
        self.assertEqual([(one, one.read_text()) for one in self.folder.iterdir()],
                         [(path, "older")])

    def test_no_other_library_is_imported(self):
        self.assertFalse({"vtkmodules", "scipy", "pandas", "matplotlib"} & set(sys.modules))


if __name__ == "__main__":
    unittest.main()
