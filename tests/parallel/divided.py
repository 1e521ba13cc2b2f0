"""Runs on each rank, with seeds that the ranks divide, and saves what it got. Usage: divided.py DIR

The rows of the seeds are the same on any number of ranks, but they arrive in different ways.
"""

import itertools
import pathlib
import pickle
import resource
import sys

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkParallelCore import vtkMultiProcessController

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "pvpython"))
import harness  # noqa: E402

CONTROLLER = vtkMultiProcessController.GetGlobalController()
RANK, SIZE = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
LLOYD = {"Method": "Lloyd", "MaximumIterations": 20, "Tolerance": 0}
COUNT = 12_000
random = np.random.default_rng(0)


def seeds(places, holders=range(SIZE), **arrays):
    """The ranks that hold any have one run of rows each."""
    runs = np.array_split(np.arange(len(places)), len(holders))
    rows = runs[holders.index(RANK)] if RANK in holders else []
    return harness.points(places[rows], **{
        name: [values[row] for row in rows] if isinstance(values, list) else values[rows]
        for name, values in arrays.items()})


def box(dimension, periodic=(0, 0, 0)):
    return {**harness.in_box([0] * dimension, [1] * dimension), "Periodic": list(periodic)}


def lattice(side, dimension):
    return np.array(list(itertools.product(np.arange(side) / side, repeat=dimension)))


def clusters(dimension):
    cluster = random.integers(5, size=COUNT)
    widths = 10**-np.linspace(1.7, 4, 5)[cluster, None]
    return 0.1 + 0.8 * random.random((5, dimension))[cluster] + widths * random.normal(
        size=(COUNT, dimension))


def diagram_cases():
    last, every_other = [SIZE - 1], range(0, SIZE, 2)
    for dimension, side in ((2, 110), (3, 23)):
        weights = np.zeros(COUNT)
        weights[[5, 7000, 11_000]] = 0.02, 0.1, 1 if dimension == 3 else 0.2
        scenes = {"lattice": seeds(lattice(side, dimension)),
                  "clusters": seeds(clusters(dimension), last),
                  "heavy": seeds(random.random((COUNT, dimension)), every_other, Weight=weights),
                  "few": seeds(random.random((2, dimension)))}
        periods = itertools.cycle([(0, 0, 0), (1, 1, 1), (0, 1, 0), (1, 1, 1)])
        for name, data in scenes.items():
            for kind, periodic in zip(("Cells", "Faces", "Triangulation"), periods):
                yield f"{name}, {dimension}D, {kind}", simple.PowerDiagram(
                    Input=data, OutputType=kind, **box(dimension, periodic))

    flat = random.random((COUNT, 2))
    described = seeds(flat, every_other, name=[f"seed {row}" for row in range(COUNT)],
                      id=5_000_000_000 + np.arange(COUNT), speed=np.float32(flat[:, ::-1]))
    if RANK == 0:
        harness.output(described).GetPointData().GetAbstractArray("name").InsertNextValue("spare")
    first = simple.PowerDiagram(Input=described)
    yield "arrays in a guessed box", first
    yield "a result as seeds", simple.PowerDiagram(Input=simple.OutputPort(first, 1),
                                                   Periodic=[1, 1, 0], OutputType="Faces")
    yield "the same seeds on all ranks", simple.PowerDiagram(
        Input=harness.points(flat), MinimumFaceArea=0.003, **box(2, (1, 0, 0)))
    for kind in ("Cells", "Faces", "Simplices"):
        yield f"wrapped {kind}", simple.PowerDiagram(
            Input=seeds(lattice(110, 2) + [0.5 / 110, 0]) if kind == "Faces" else described,
            OutputType=kind, WrapPeriodicCells=1, **box(2, (1, 1, 0)))
    yield "thin and tilted", simple.PowerDiagram(
        Input=harness.unit_box(3), NumberOfSeeds=COUNT, BoxTilt=[0.3, 0, 0], Periodic=[1, 1, 1],
        OutputType="Faces", **harness.in_box([0, 0, 0], [1, 1, 0.002]))
    repeated = np.vstack([flat, [[0, 0.25], [1 - 1e-15, 0.25]], flat[:40]])
    yield "coincident", simple.PowerDiagram(Input=seeds(repeated), **box(2, (1, 1, 0)))
    yield "on an image", simple.PowerDiagram(Input=harness.image(1 + random.random((9, 7))),
                                             Seeds=described)


def solver_cases():
    solve = simple.CentroidalPowerDiagram
    yield "Lloyd, drawn", solve(Input=harness.unit_box(2), NumberOfSeeds=COUNT, **LLOYD)
    yield "Lloyd, clusters", solve(Input=seeds(clusters(2), [0], row=np.arange(COUNT)),
                                   CostFunction="None", **box(2), **LLOYD)
    hiding = seeds(random.random((COUNT, 3)), Weight=random.random(COUNT)**9 / 200)
    yield "Lloyd, planted again", solve(Input=hiding, CostFunction="None", **box(3, (1, 1, 1)),
                                        **LLOYD)
    few_left = solve(Input=seeds(random.random((COUNT, 2)), Weight=3.0 * (np.arange(COUNT) < 3)),
                     Lambda=1e-4, **box(2), **LLOYD)
    yield "Lloyd, with ranks left empty", few_left
    few_left.ShowIteration = 2
    yield "Lloyd, an earlier row", few_left
    yield "accelerated", solve(Input=harness.unit_box(3), NumberOfSeeds=COUNT, Periodic=[1, 0, 0],
                               MaximumIterations=20, ShowIteration=16)


def failures():
    places = random.random((COUNT, 2))
    places[COUNT - 2, 1] = np.nan
    yield "not a number", simple.PowerDiagram(Input=seeds(places))

    aborted = simple.CentroidalPowerDiagram(Input=harness.unit_box(2), NumberOfSeeds=COUNT)
    aborted.GetClientSideObject().AddObserver("ProgressEvent", lambda algorithm, _: (
        RANK == SIZE - 1 and "Iteration 2:" in (algorithm.GetProgressText() or "")
        and algorithm.SetAbortExecute(1)))
    yield "aborted", aborted

    large = simple.PowerDiagram(Input=harness.unit_box(3), NumberOfSeeds=40_000 * SIZE,
                                NumberOfThreads=1)
    limits = resource.getrlimit(resource.RLIMIT_AS)
    if RANK == SIZE - 1:
        resource.setrlimit(resource.RLIMIT_AS, (harness.status("VmSize") + 12_000_000, limits[1]))
    yield "out of memory", large
    resource.setrlimit(resource.RLIMIT_AS, limits)
    yield "after the failures", simple.PowerDiagram(Input=harness.unit_box(2), NumberOfSeeds=COUNT)


results = {}
for case, proxy in itertools.chain(failures(), diagram_cases(), solver_cases()):
    stages = harness.stages_of(proxy)
    result = harness.Result(proxy, quiet=False)
    if "Triangulation" in case:
        corners = vtk_to_numpy(result.grid.GetCells().GetConnectivityArray()).reshape(
            result.arrays["SeedIds"].shape)
        points = harness.arrays_of(result.grid.GetPointData())
        assert np.array_equal(points["SeedId"][corners], result.arrays["SeedIds"])
        result.arrays["SeedIds"].sort()
        result.arrays["Mass"] = points["Mass"][corners].sum(axis=1)
        places = vtk_to_numpy(result.grid.GetPoints().GetData())
        result.arrays["Centroid"] = places[corners].mean(axis=1)
    results[case] = {"arrays": result.arrays, "fields": result.fields,
                     "messages": [text.split("): ")[-1] for text in result.messages],
                     "bounds": result.grid.GetBounds(),
                     "divided": any("Dividing" in stage for stage in stages)}
pathlib.Path(sys.argv[1], f"{RANK:03}").write_bytes(pickle.dumps(results))
