"""Replays a new user's steps in ParaView's window, and then their Python trace here."""

import json
import os
import pathlib
import subprocess
import tempfile

from paraview import simple

from harness import PLUGIN, ROOT, Result, TestCase, main


class Gui(TestCase):
    def test_first_use_and_its_trace(self):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            (folder / "start.py").write_text("import recorder\nrecorder.start()\n")
            run = subprocess.run(
                ["paraview", "--dr", f"--script={folder}/start.py", f"--test-directory={folder}",
                 f"--test-script={ROOT}/tests/gui/first_use.xml", "--exit"],
                env={**os.environ, "HOME": name, "POWERCELLS_GUI_FOLDER": name,
                     "PV_PLUGIN_PATH": os.path.dirname(PLUGIN), "PYTHONPATH": f"{ROOT}/tests/gui"},
                text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300)
            self.assertEqual(run.returncode, 0, run.stdout)
            seen = json.loads((folder / "seen.json").read_text())
            exec((folder / "trace.py").read_text(), dict(vars(simple)))

        self.assertEqual(seen["views"], ["RenderView"])
        self.assertEqual(len(seen["energies"]), 2)
        for name, energy in seen["energies"].items():
            self.assertEqual(Result(simple.FindSource(name)).TotalEnergy, energy)
        self.assertEqual(simple.FindSource("PrescribedMassDiagram1").MassArray, "Volume")


if __name__ == "__main__":
    main()
