"""Replays a new user's steps in ParaView's window, and then their Python trace here."""

import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile

import numpy as np
from paraview import simple

from harness import PLUGIN, ROOT, Result, TestCase, arrays_of, image_data, in_degrees, main, output

sys.path.append(str(ROOT / "tests/gui"))
from clicks import (ADVANCED, APPLY, DELETE, OPEN_SHELL, PROPERTIES, UNDO,  # noqa: E402
                    add_filter, add_source, check, choose, connect, enter, hidden, open_file,
                    play_track, python, shown, tick)

PEOPLE = open_file(ROOT / "data/france_population.vti")
BORDER = open_file(ROOT / "data/france_border.vtp")
COLOURS = "variableToolbar/displayColor/Variables"
LOOK = "representationToolbar/displayRepresentation/comboBox"


def note(name, expression):
    return python(f"recorder.note({name!r}, {expression})")


class Gui(TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def table(self, text):
        (self.folder / "table.csv").write_text(text)
        return open_file(self.folder / "table.csv", "CSV Reader")

    def replay(self, *clicks, replays_trace=True, is_portable=False):
        """What the window held after the clicks. Their trace must give the same energies here."""
        folder = self.folder
        plugin = {"PV_PLUGIN_PATH": os.path.dirname(PLUGIN)}
        if is_portable:
            plugin = {"POWERCELLS_PLUGIN": f"{ROOT}/python/powercells/portable/PowerCells.py"}
            clicks = python("import powercells"), *clicks
        (folder / "clicks.xml").write_text("".join([
            '<?xml version="1.0"?>\n<pqevents>\n', OPEN_SHELL,
            python("import recorder; recorder.start()"), *clicks, python("recorder.finish()"),
            "</pqevents>"]))
        run = subprocess.run(
            ["paraview", "--dr", f"--test-directory={folder}", f"--test-script={folder}/clicks.xml",
             "--exit"],
            env={**os.environ, "HOME": str(folder), "POWERCELLS_GUI_FOLDER": str(folder),
                 "PYTHONPATH": f"{ROOT}/tests/gui:{ROOT}/python", **plugin},
            text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300)
        self.assertEqual(run.returncode, 0, run.stdout)
        self.assertNotRegex(run.stdout, r"ERR\||Traceback")
        seen = json.loads((folder / "seen.json").read_text())
        if replays_trace:
            # ParaView 6.1 traces the CSV reader's preview, which cannot be set.
            trace = re.sub(r'(?s)\w+\.Preview = """.*?"""', "", (folder / "trace.py").read_text())
            exec(trace, dict(vars(simple)))
            for name, energy in seen["energies"].items():
                self.assertEqual(Result(simple.FindSource(name)).TotalEnergy, energy)
        return seen

    def test_the_tutorial(self):
        seen = self.replay(
            BORDER, PEOPLE, add_filter("CentroidalPowerDiagram"),
            check(f"{PROPERTIES}/DensityArray/ComboBox", "currentText", "(active scalars)"),
            connect("Domain", "france_border.vtp"), choose("CostFunction", "Entropy"),
            tick("FitLambda"), APPLY, check(LOOK, "currentText", "Surface With Cell Outlines"),
            note("dots", "[recorder.display(1).ColorArrayName[1], recorder.display(1).PointSize]"),
            note("opacity", "recorder.display(0).Opacity"),
            note("map", "GetDisplayProperties(FindSource('france_population.vti')).Visibility"))
        self.assertEqual(seen["views"], ["RenderView"])
        self.assertEqual((seen["dots"], seen["map"]), (["", 8], 1))
        self.assertLess(seen["opacity"], 1)
        offices = simple.FindSource("CentroidalPowerDiagram1")
        self.assertEqual(len(Result(offices).whole["Mass"]), 100)

    def test_the_portable_plugin_has_the_menu_and_its_trace_runs_on_the_compiled_one(self):
        seen = self.replay(
            BORDER, PEOPLE, add_filter("CentroidalPowerDiagram"),
            connect("Domain", "france_border.vtp"), choose("CostFunction", "Entropy"), APPLY,
            self.table(",x,y\n0,0.1,0.2\n1,0.7,0.4\n2,0.3,0.9\n"), add_filter("PowerDiagram"),
            ADVANCED, choose("Geographic", "No"), APPLY, is_portable=True)
        self.assertEqual(len(seen["energies"]), 2)

    def test_a_ring_stays_a_ring_and_equal_grains_differ_in_colour(self):
        self.replay(
            add_source("SuperquadricSource"), add_filter("PrescribedMassDiagram"),
            enter("CentroidalSteps", 20), APPLY, check(COLOURS, "currentText", "SeedId"))
        ring = simple.PowerDiagram(Input=simple.Superquadric())
        self.assert_close(Result(simple.FindSource("PrescribedMassDiagram1")).TotalMass,
                          Result(ring).TotalMass, 1e-12)

    def test_the_look_follows_the_result(self):
        self.replay(
            add_source("CubeSource"), add_filter("PrescribedMassDiagram"),
            enter("CentroidalSteps", 30), enter("LognormalSigma", 0.3), APPLY,
            check(COLOURS, "currentText", "Mass"), enter("LognormalSigma", 0.0), APPLY,
            check(COLOURS, "currentText", "SeedId"), choose("OutputType", "Simplices"), APPLY,
            check(LOOK, "currentText", "Surface With Edges"))

    def test_a_map_in_degrees_lies_beneath_the_cells(self):
        path = self.folder / "map.vti"
        raster = in_degrees(image_data(np.arange(1.0, 17).reshape(4, 4), upper=[0.1, 0.1]))
        simple.SaveData(str(path), raster, DataMode="Binary")
        self.clear_pipeline()
        seen = self.replay(open_file(path), add_filter("PowerDiagram"), APPLY,
                           note("geographic", "'Geographic' in GetActiveSource().FieldData.keys()"),
                           note("greys", "list(GetDisplayProperties(FindSource('map.vti'))"
                                         ".LookupTable.RGBPoints)"),
                           python(f"SaveScreenshot('{self.folder}/seen.png')"), replays_trace=False)
        self.assertEqual(seen["geographic"], 1)
        picture = output(simple.PNGSeriesReader(FileNames=[f"{self.folder}/seen.png"]))
        red, _, blue = arrays_of(picture.GetPointData())["PNGImage"].astype(int).T[:3]
        # The map is grey, and the background is blue.
        self.assertGreater(np.mean(red > blue + 15), 0.003)
        self.assertEqual([seen["greys"][0], seen["greys"][4]], [0, 16])

    def test_undo_and_delete_leave_the_map_as_it_was(self):
        def noted(name):
            return note(name, "recorder.shown()")

        # Python clears the steps that could be undone, so none runs between Apply and Undo.
        seen = self.replay(
            PEOPLE, noted("before"), add_filter("PowerDiagram"), APPLY, UNDO, noted("undone"),
            APPLY, noted("applied"), DELETE, noted("deleted"), replays_trace=False)
        self.assertEqual(seen["undone"], seen["before"])
        self.assertEqual([display["separate"] for display in seen["applied"]], [1, 1, 0])
        self.assertEqual(seen["deleted"], seen["before"])

    def test_a_table_of_atoms(self):
        seen = self.replay(
            self.table("x,y\n0,0\n.3,.1\n.1,.4\n.5,.5\n.4,.25\n"), add_filter("PowerDiagram"),
            hidden("NumberOfSeeds", "DensityArray", "InvertDensity"), shown("PointsAreDensity"),
            ADVANCED, hidden("WrapPeriodicCells"),
            tick("Periodic", "Y"), shown("WrapPeriodicCells", "CoordinateColumns"),
            choose("DomainMode", "Bounds"),
            APPLY, note("view", "GetActiveView().GetXMLName()"),
            note("shown", "recorder.display(0).Visibility"))
        self.assertEqual((seen["view"], seen["shown"]), ("RenderView", 1))
        self.assertEqual(list(simple.FindSource("PowerDiagram1").Periodic), [0, 1, 0])

    def test_a_trajectory_and_a_map_of_grains(self):
        seen = self.replay(
            open_file(ROOT / "tests/states/0.3.0.extxyz"), add_filter("PowerDiagram"),
            hidden("ProbeRadius", "TensorArray", "CountFaceEdges"), APPLY,
            note("times", "list(GetAnimationScene().TimeKeeper.TimestepValues)"),
            add_filter("PowerCellVoxels"), APPLY, add_filter("FittedPowerDiagram"),
            shown("LabelArray", "Anisotropic"), tick("Anisotropic"), APPLY,
            note("shown", "[recorder.display(port).Visibility for port in (0, 1)]"),
            replays_trace=False)
        self.assertEqual([seen["times"], seen["shown"]], [[0, 1], [1, 0]])

    def test_what_does_not_apply_is_hidden(self):
        self.replay(
            PEOPLE, add_filter("CentroidalPowerDiagram"), shown("NumberOfSeeds", "DensityArray"),
            hidden("Exponent", "PointsAreDensity", "Method", "MaximumMass"),
            choose("CostFunction", "Power Law"), shown("Exponent"), APPLY,
            add_filter("PrescribedMassDiagram"), hidden("MassArray"),
            connect("Seeds", "CentroidalPowerDiagram1:Generators"), hidden("NumberOfSeeds"),
            choose("MassArray", "Volume"), ADVANCED, hidden("CoordinateColumns"),
            tick("UniformDensity"), APPLY)
        self.assertEqual(simple.FindSource("PrescribedMassDiagram1").MassArray, "Volume")

    def test_the_history_is_charted_and_played(self):
        version = simple.GetParaViewVersion()
        seen = self.replay(
            PEOPLE, add_filter("CentroidalPowerDiagram"), APPLY,
            play_track("Show Iteration", (version.major, version.minor) >= (5, 12)),
            python("solver = GetActiveSource()"),
            note("rows", "solver.SMProxy.GetDataInformation(2).GetNumberOfRows()"),
            note("keys", "[k.KeyValues[0] for k in GetAnimationTrack('ShowIteration').KeyFrames]"),
            note("last", "solver.ShowIteration"),
            python("chart = CreateXYPlotView(); series = Show(OutputPort(solver, 2), chart)"),
            note("series", "sorted(series.SeriesVisibility)"),
            note("corners", "list(series.SeriesPlotCorner)"),
            note("axes", "[series.XArrayName.GetData(), chart.RightAxisLogScale]"),
            replays_trace=False)
        self.assertEqual(seen["keys"], [0, seen["rows"] - 1])
        self.assertEqual(seen["last"], seen["rows"] - 1)
        self.assertEqual(seen["series"], ["Energy", "Residual"])
        corners = dict(zip(seen["corners"][::2], seen["corners"][1::2]))
        self.assertEqual((corners["Energy"], corners["Residual"]), ("0", "1"))
        self.assertEqual(seen["axes"], ["Iteration", 1])

    def test_siting_facilities(self):
        self.replay(
            self.table("name,x,y,capacity\nParis,-11,261,4000000\nNantes,-306,88,1500000\n"),
            BORDER, PEOPLE, add_filter("CentroidalPowerDiagram"),
            connect("Domain", "france_border.vtp"), connect("FixedSeeds", "table.csv"),
            enter("NumberOfSeeds", 20), choose("CostFunction", "None"), ADVANCED,
            enter("MaximumMass", 2.5e6), choose("CapacityArray", "capacity"), APPLY)
        sites = Result(simple.FindSource("CentroidalPowerDiagram1")).whole
        self.assertEqual(list(sites["Fixed"]), [1] * 2 + [0] * 20)
        self.assert_close(sites["Mass"][:2], [4e6, 1.5e6], 1e-6)
        self.assert_close(sites["Mass"][2:].max(), 2.5e6, 1e-6)


if __name__ == "__main__":
    main()
