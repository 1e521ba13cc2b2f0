"""Runs in ParaView's window: traces what the test does there, and saves what came of it."""

import json
import os
import pathlib

from paraview import simple, smtrace

FOLDER = pathlib.Path(os.environ["POWERCELLS_GUI_FOLDER"])


def start(paths):
    smtrace.start_trace()
    for path in paths:
        simple.OpenDataFile(path, registrationName=pathlib.Path(path).name).UpdatePipeline()


def finish():
    (FOLDER / "trace.py").write_text(smtrace.stop_trace())
    energies = {name: proxy.FieldData["TotalEnergy"].GetRange()[0]
                for (name, _), proxy in simple.GetSources().items() if "Diagram" in name}
    views = [view.GetXMLName() for view in simple.GetViews()]
    (FOLDER / "seen.json").write_text(json.dumps({"energies": energies, "views": views}))
