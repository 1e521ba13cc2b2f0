"""Runs in ParaView's window: traces what the test does there, and saves what came of it."""

import json
import os
import pathlib
import sys
import traceback

from paraview import servermanager, simple, smtrace

FOLDER = pathlib.Path(os.environ["POWERCELLS_GUI_FOLDER"])
NOTES = {}


def start():
    # The shell would keep its errors to itself.
    sys.excepthook = lambda *error: traceback.print_exception(*error, file=sys.__stderr__)
    smtrace.start_trace()


def note(name, value):
    NOTES[name] = value


def display(port, view=None):
    """That of the active filter."""
    return servermanager.GetRepresentation(simple.OutputPort(simple.GetActiveSource(), port),
                                           view or simple.GetActiveView())


def shown():
    """How each data set in the active view is coloured and placed."""
    displays = [display for display in simple.GetActiveView().Representations
                if hasattr(display, "UseSeparateColorMap") and display.Visibility]
    return [{"separate": display.UseSeparateColorMap,
             "colours": display.LookupTable and list(display.LookupTable.RGBPoints),
             "place": list(display.GetProperty("Translation") or display.Position)}
            for display in displays]


def finish():
    (FOLDER / "trace.py").write_text(smtrace.stop_trace())
    note("energies", {name: proxy.FieldData["TotalEnergy"].GetRange()[0]
                      for (name, _), proxy in simple.GetSources().items() if "Diagram" in name})
    note("views", [view.GetXMLName() for view in simple.GetViews()])
    (FOLDER / "seen.json").write_text(json.dumps(NOTES))
