"""The Python package and the portable plugin, beside the compiled plugin and SciPy.

They are those of the zip that POWERCELLS_ZIP names, or else of the checkout.
"""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile

from measuring import THREADS, agree, harness, quickest, show, show_race

START = f"""
import inspect, json, sys, timeit, numpy as np
sys.path.insert(0, sys.argv[1])
count, dimension = map(int, sys.argv[2:])
seeds = np.random.default_rng(0).random((count, dimension))
size = count**(-1 / dimension)
box, threads = [0, 1, 0, 1, 0, dimension - 2], {THREADS}
"""
END = """
calls = 1 + 20000 // count
seconds = min(timeit.repeat(work, number=calls, repeat=1 if calls == 1 else 9)) / calls
peak = [line.split()[1] for line in open("/proc/self/status") if "VmHWM" in line][0]
print(json.dumps([seconds, [found[-1], 1024 * int(peak)]]), file=sys.__stdout__)
"""
PACKAGE = """
import powercells
found = []
def work():
    found[:] = [powercells.power_diagram(seeds, domain_mode="Bounds", bounds=box,
                                         number_of_threads=threads)]
"""
PLUGIN = """
import powercells
from paraview import simple
cells = simple.PowerDiagram(Input=powercells.points(seeds), DomainMode="Bounds", Bounds=box,
                            NumberOfThreads=threads)
found = [cells]
work = cells.UpdatePipeline
"""
SCIPY = """
from scipy.spatial import Voronoi
found = []
def work():
    found[:] = [Voronoi(seeds)]
"""
# How many cells have an odd number of neighbours, away from the walls.
ODD = "int(np.sum({}[np.abs(seeds - 0.5).max(axis=1) < max(0.25, 0.5 - 5 * size)] % 2))"
OURS = ODD.format('powercells.cells(found[-1])["NumberOfNeighbors"]')
THEIRS = ODD.format("np.bincount(found[-1].ridge_points.ravel())")


@contextlib.contextmanager
def package():
    with tempfile.TemporaryDirectory() as folder:
        if "POWERCELLS_ZIP" in os.environ:
            shutil.unpack_archive(os.environ["POWERCELLS_ZIP"], folder)
        yield folder if "POWERCELLS_ZIP" in os.environ else str(harness.ROOT / "python")


def contestant(script, folder, count, dimension, plugin=""):
    """In a process of its own, since one ParaView runs only one of the plugins."""
    text = START + script + END.replace("found[-1]", THEIRS if script == SCIPY else OURS)
    command = ["pvpython" if plugin else "/usr/bin/python3", "-c", text, folder, count, dimension]
    return lambda: json.loads(subprocess.check_output(
        list(map(str, command)), env={**os.environ, "POWERCELLS_PLUGIN": plugin or harness.PLUGIN}))


def fronts():
    with package() as folder:
        for dimension in (3, 2):
            problem = folder, 10**6, dimension
            (compiled, (odd, peak)), (wheel, ours), (portable, too) = quickest(
                contestant(PLUGIN, *problem, harness.PLUGIN), contestant(PACKAGE, *problem),
                contestant(PLUGIN, *problem, f"{folder}/powercells/portable/PowerCells.py"))
            agree([ours[0], too[0]], odd, 0, "neighbours")
            work = f"10⁶ seeds, {dimension}D, beside the compiled plugin"
            show(f"The package, {work}", f"{wheel:.3g} s, {compiled:.3g} s", wheel / compiled,
                 at_most=1.15)
            show(f"The portable plugin, {work}", f"{portable:.3g} s, {compiled:.3g} s",
                 portable / compiled, at_most=1.3)
            show("Its memory", f"{too[1] / 1e9:.3g} GB, {peak / 1e9:.3g} GB", too[1] / peak)


def scipy():
    with package() as folder:
        for count, name, rounds in ((100, "100", 3), (10**6, "10⁶", 1)):
            (peer, theirs), (seconds, ours) = quickest(contestant(SCIPY, folder, count, 2),
                                                       contestant(PACKAGE, folder, count, 2),
                                                       rounds=rounds)
            agree(ours[0], theirs[0], 1e-5 * count, "neighbours")
            show_race(f"`power_diagram`, {name} seeds, 2D", "SciPy's `Voronoi`", peer, seconds, 1)


BENCHMARKS = [fronts, scipy]
