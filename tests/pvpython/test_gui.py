"""Replays a new user's steps in ParaView's window, and then their Python trace here."""

import json
import os
import pathlib
import re
import subprocess
import tempfile

from paraview import simple

from harness import PLUGIN, ROOT, Result, TestCase, main

PEOPLE = ROOT / "data/france_population.vti"


class Gui(TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def replay(self, clicks, *files):
        """What the window held after the clicks. Their trace must give the same energies here."""
        folder = self.folder
        (folder / "start.py").write_text(
            f"import recorder\nrecorder.start({[str(file) for file in files]})\n")
        run = subprocess.run(
            ["paraview", "--dr", f"--script={folder}/start.py", f"--test-directory={folder}",
             f"--test-script={ROOT}/tests/gui/{clicks}", "--exit"],
            env={**os.environ, "HOME": str(folder), "POWERCELLS_GUI_FOLDER": str(folder),
                 "PV_PLUGIN_PATH": os.path.dirname(PLUGIN), "PYTHONPATH": f"{ROOT}/tests/gui"},
            text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300)
        self.assertEqual(run.returncode, 0, run.stdout)
        seen = json.loads((folder / "seen.json").read_text())
        # ParaView 6.1 traces the CSV reader's preview, which cannot be set.
        trace = re.sub(r'(?s)\w+\.Preview = """.*?"""', "", (folder / "trace.py").read_text())
        exec(trace, dict(vars(simple)))
        for name, energy in seen["energies"].items():
            self.assertEqual(Result(simple.FindSource(name)).TotalEnergy, energy)
        return seen

    def test_first_use_and_its_trace(self):
        seen = self.replay("first_use.xml", PEOPLE)
        self.assertEqual(seen["views"], ["RenderView"])
        self.assertEqual(len(seen["energies"]), 2)
        self.assertEqual(simple.FindSource("PrescribedMassDiagram1").MassArray, "Volume")

    def test_siting_facilities(self):
        table = self.folder / "clinics.csv"
        table.write_text("name,x,y,capacity\nParis,-11,261,4000000\nNantes,-306,88,1500000\n")
        self.replay("facilities.xml", table, ROOT / "data/france_border.vtp", PEOPLE)
        sites = Result(simple.FindSource("CentroidalPowerDiagram1")).whole
        self.assertEqual(list(sites["Fixed"]), [1] * 2 + [0] * 20)
        self.assert_close(sites["Mass"][:2], [4e6, 1.5e6], 1e-6)
        self.assert_close(sites["Mass"][2:].max(), 2.5e6, 1e-6)


if __name__ == "__main__":
    main()
