"""Every filter with its defaults on every sample, at four sizes, to name the jobs that stall.

POWERCELLS_SWEEP may list files to take the samples' place, POWERCELLS_COUNTS other sizes, and
POWERCELLS_PATIENCE the seconds after which a solver is stopped.
"""

import collections
import os
import pathlib

import numpy as np

from measuring import THREADS, harness, resampled, say, simple, timed

COUNTS = [int(count) for count in
          os.environ.get("POWERCELLS_COUNTS", "100 1000 10000 100000").split()]
COSTS = ("Surface", "Power Law", "Entropy", "Fixed", "Expression", "None")
EXPONENTS = (1, 4)
PATIENCE = float(os.environ.get("POWERCELLS_PATIENCE", 10))
# How many times its neighbours' figure makes an outlier.
FAR = 4

Run = collections.namedtuple("Run", "seconds diagrams ended dimension")


def paths():
    listed = os.environ.get("POWERCELLS_SWEEP")
    return ([pathlib.Path(path) for path in listed.split(os.pathsep)] if listed else
            sorted(path for path in (harness.ROOT / "data").iterdir()
                   if path.suffix in (".png", ".vti", ".vtp")))


def inputs():
    """Each with its name. The samples have no mesh and no map in degrees, so those are made."""
    for path in paths():
        yield path.name, simple.OpenDataFile(str(path))
    if "POWERCELLS_SWEEP" not in os.environ:
        yield "a map in degrees", harness.in_degrees(harness.image_data(
            resampled("france_population.vti", 512).clip(0), False, [-20, -35], [50, 38]))
        yield "a mesh", simple.Tetrahedralize(Input=simple.Wavelet())


def jobs(data, count):
    solver = {"TimeLimit": PATIENCE}
    lone = simple.PowerDiagram(Input=data, NumberOfSeeds=1, OutputType="None")
    whole = harness.Result(lone, quiet=False)
    simple.Delete(lone)
    # Curved cells need an image in 3D, and no mesh in 2D.
    may_curve = harness.output(data).IsA("vtkImageData") or whole.Dimension == 2
    return {"diagram": (simple.PowerDiagram, {}),
            "masses": (simple.PrescribedMassDiagram, solver),
            **{cost: (simple.CentroidalPowerDiagram, {"CostFunction": cost, **solver})
               for cost in COSTS},
            "limits": (simple.CentroidalPowerDiagram, {
                "CostFunction": "None", "MaximumMass": 1.5 * whole.TotalMass / count, **solver}),
            **{f"p = {p}": (simple.CentroidalPowerDiagram,
                            {"DistanceExponent": p, "OutputType": "None", **solver})
               for p in (EXPONENTS if may_curve else ())},
            "annealing": (simple.CentroidalPowerDiagram, {"AnnealingRounds": 3, **solver})}


def run(make, data, **properties):
    proxy = make(Input=data, NumberOfThreads=THREADS, **properties)
    with harness.messages() as shown:
        seconds, _ = timed(proxy.UpdatePipeline)
    assert not any("ERROR" in text for text in shown), shown
    result = harness.Result(proxy)
    diagrams = result.history["Evaluations"][-1] if "Converged" in result.fields else 1
    ended = "" if result.fields.get("Converged", 1) else "time" if seconds > PATIENCE else "steps"
    simple.Delete(proxy)
    return Run(seconds, diagrams, ended, result.Dimension)


LABELLERS = {"labels": lambda data, cells: simple.PowerCellLabels(Input=data, Seeds=cells),
             "voxels": lambda data, cells: simple.PowerCellVoxels(Input=cells)}


def label(make, data, **properties):
    cells = simple.PowerDiagram(Input=data, **properties)
    dimension = harness.Result(cells, quiet=False).Dimension
    labels = make(data, cells)
    labels.NumberOfThreads = THREADS
    seconds, _ = timed(labels.UpdatePipeline)
    simple.Delete(labels)
    simple.Delete(cells)
    return Run(seconds, 1, "", dimension)


def outliers(table):
    """A descent's neighbours are the other costs, and any job's are the other inputs and sizes."""
    for (name, job, count), own in table.items():
        costs = [table[name, cost, count] for cost in COSTS if job in COSTS]
        alike = [other for (_, *place), other in table.items()
                 if place == [job, count] and other.dimension == own.dimension]
        fewer = table.get((name, job, count // 10))
        where = f"{name}, {job}, {count} cells"
        if own.ended == "steps":
            yield f"{where}: not converged after {own.diagrams} diagrams"
        # A run that was stopped would have needed more, so it is no measure for another.
        for others, kind in ((costs, "costs"), (alike, "inputs")):
            if others and not any(other.ended == "time" for other in others if other is not own):
                usual = np.median([other.diagrams for other in others])
                if own.diagrams > FAR * usual:
                    yield f"{where}: {own.diagrams} diagrams, and other {kind} {usual:.0f}"
        # Setting up is most of a run that was stopped so soon.
        if own.ended == "time" and own.diagrams < 10:
            continue
        each = own.seconds / own.diagrams
        if costs and each > FAR * (usual := np.median([c.seconds / c.diagrams for c in costs])):
            yield f"{where}: {each:.2g} s a diagram, and other costs {usual:.2g} s"
        if fewer and each > FAR * 10 * (usual := fewer.seconds / fewer.diagrams):
            yield f"{where}: {each:.2g} s a diagram, and a tenth of the cells {usual:.2g} s"


def sweep():
    say("| Diagrams and time | " + " | ".join(f"{count} cells" for count in COUNTS) + " |")
    say("|---" * (1 + len(COUNTS)) + "|")
    table = {}
    for name, data in inputs():
        jobs_at = {count: jobs(data, count) for count in COUNTS}
        for job in (*jobs_at[COUNTS[0]], *LABELLERS):
            for count in COUNTS:
                if job in LABELLERS:
                    table[name, job, count] = label(LABELLERS[job], data, NumberOfSeeds=count)
                else:
                    make, settings = jobs_at[count][job]
                    table[name, job, count] = run(make, data, NumberOfSeeds=count, **settings)
            say(f"| {name}, {job} | " + " | ".join(
                f"{own.diagrams}{'+' if own.ended else ''} in {own.seconds:.2g} s"
                for own in (table[name, job, count] for count in COUNTS)) + " |")
    say("\n".join(f"Outlier: {text}" for text in outliers(table)) or "There is no outlier.")
