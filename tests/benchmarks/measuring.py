"""Times filters, makes the benchmarks' inputs, and prints the rows of the table."""

import ctypes
import itertools
import os
import pathlib
import sys
import time

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "pvpython"))
import harness  # noqa: E402
from harness import simple  # noqa: E402

sys.path.insert(0, str(harness.ROOT / "examples"))
from parts import ring_gear  # noqa: E402

THREADS = 2


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def start_measuring():
    """Makes the peak of this process's memory start afresh, and returns the bytes that it has."""
    ctypes.CDLL(None).malloc_trim(0)
    pathlib.Path("/proc/self/clear_refs").write_text("5")
    return harness.status("VmRSS")


def growth_during(work):
    before = start_measuring()
    result = work()
    return harness.status("VmHWM") - before, result


def quickest(*contestants, rounds=3):
    """Runs functions that return (seconds, result) by turns, so that all meet the same machine.

    The order turns round each time, because memory is cheaper to touch for one that follows another
    that has just freed it.
    """
    runs = {contestant: [] for contestant in contestants}
    for turn in range(rounds):
        for contestant in contestants[::-1] if turn % 2 else contestants:
            runs[contestant].append(contestant())
    return [min(own, key=lambda run: run[0]) for own in runs.values()]


def run_filter(make, data, threads=THREADS, **properties):
    """The seconds that a filter takes with all its outputs, and its result."""
    proxy = make(Input=data, NumberOfThreads=threads, **properties)
    with harness.messages() as shown:
        seconds, _ = timed(proxy.UpdatePipeline)
    # Many runs are cut short on purpose.
    for text in shown:
        if "stopped short" not in text:
            say(text)
    result = harness.Result(proxy)
    if properties.get("OutputType") == "None":
        vars(result).update(result.whole)
    simple.Delete(proxy)
    del result.grid, result.proxy
    return seconds, result


def diagram(data, **properties):
    return run_filter(simple.PowerDiagram, data, **properties)


def solve(data, **properties):
    return run_filter(simple.CentroidalPowerDiagram, data, **properties)


def fit(data, **properties):
    return run_filter(simple.PrescribedMassDiagram, data, **properties)


def lloyd_step(data, steps, **properties):
    """The seconds of one step: a run with some steps, less a run with none."""
    properties = {"OutputType": "None", **properties}
    (none, start), (some, _) = quickest(*(
        lambda n=n: solve(data, Method="Lloyd", MaximumIterations=n, Tolerance=0, **properties)
        for n in (0, steps)))
    return (some - none) / steps, start


def random_points(count, dimension, seed=0):
    return np.random.default_rng(seed).random((count, dimension))


def unit_domain(dimension, periodic=False):
    return {**harness.in_box(np.zeros(dimension), np.ones(dimension)),
            "Periodic": [int(periodic)] * 3}


def lattice_points(side, dimension):
    return np.array(list(itertools.product((np.arange(side) + 0.5) / side, repeat=dimension)))


def resampled(name, side):
    """A sample's values, interpolated to a grid of this many along each axis."""
    data = harness.output(harness.sample(name))
    on_points = data.GetPointData().GetNumberOfArrays() > 0
    values, = harness.arrays_of(data.GetPointData() if on_points else data.GetCellData()).values()
    shape = [n - (not on_points) for n in data.GetDimensions() if n > 1]
    values = values.reshape(shape, order="F").astype(np.float32)
    return ndimage.zoom(values, side / np.array(shape), order=1)


def public_file(name):
    """A source of a file that the project does not ship, from the folder POWERCELLS_FILES."""
    path = pathlib.Path(os.environ.get("POWERCELLS_FILES", "."), name)
    if not path.exists():
        say(f"| | POWERCELLS_FILES names no folder with {name} | | |")
        return None
    return simple.OpenDataFile(str(path))


def gear_of(facets):
    """With about that many."""
    return ring_gear((facets / 11_520)**0.5)


def agree(ours, theirs, tolerance, what):
    error = np.max(np.abs(np.asarray(ours, float) - theirs))
    assert error <= tolerance, f"The two sides differ in {what} by {error:g}."


def say(text):
    print(text, file=sys.__stdout__, flush=True)


def show(work, detail, figure, at_least=None, at_most=None, unit="×"):
    target = "" if at_least is at_most is None else (
        f"≥ {at_least:g}" if at_most is None else f"≤ {at_most:g}") + unit
    is_met = (at_least is None or figure >= at_least) and (at_most is None or figure <= at_most)
    say(f"| {work} | {detail} | {figure:.3g}{unit} | {target}{'' if is_met else ', missed'} |")


def show_race(work, peer, peer_seconds, seconds, at_least):
    show(work, f"{peer} {peer_seconds:.3g} s, ours {seconds:.3g} s", peer_seconds / seconds,
         at_least)
