"""Runs every filter, and saves what each gave. Usage: cases.py OUT [SERVER_PORT]

Nothing here reaches for the filters' own objects, so it runs alike on any number of processes.
"""

import json
import pathlib
import pickle
import sys
import tempfile

import numpy as np
from paraview import servermanager, simple
from vtkmodules.vtkFiltersCore import vtkImageDataToExplicitStructuredGrid

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "pvpython"))
import harness  # noqa: E402

if len(sys.argv) > 2:
    simple.Connect("127.0.0.1", int(sys.argv[2]))
    simple.LoadPlugin(harness.PLUGIN, remote=True, ns=vars(simple))

LLOYD = {"Method": "Lloyd", "MaximumIterations": 20, "Tolerance": 0, "NumberOfSeeds": 30}


def ball(*extent):
    """Point data that is 0 outside a ball, made in pieces."""
    return simple.Calculator(
        Input=simple.Wavelet(WholeExtent=list(extent)), ResultArrayName="rho",
        Function="max(0, 130 - coordsX^2 - coordsY^2 - 2 * coordsZ^2) * RTData")


def explicit_grid():
    """It is on the rank that runs this script, which no rank of a server does."""
    conversion = vtkImageDataToExplicitStructuredGrid()
    conversion.SetInputData(harness.image_data(np.ones((4, 3, 2))))
    conversion.Update()
    conversion.GetOutput().GetCellData().RemoveArray("rho")
    return harness.source(conversion.GetOutput())


def with_large_ids(seeds):
    return simple.ProgrammableFilter(Input=seeds, Script="""
from vtkmodules.vtkCommonCore import vtkIdTypeArray
ids = vtkIdTypeArray()
ids.SetName("id")
for row in range(self.GetInput().GetNumberOfPoints()):
    ids.InsertNextValue(5_000_000_000 + row)
self.GetOutput().GetPointData().AddArray(ids)""")


def shaped_cases(volume, flat):
    solve, shape = simple.CentroidalPowerDiagram, {"DomainMode": "Shape", **LLOYD}
    for name, data in (("solid", volume), ("flat", flat)):
        shell = simple.Threshold(Input=data, Scalars=["POINTS", "rho"], LowerThreshold=1,
                                 UpperThreshold=15000, AllScalars=0)
        yield f"{name} mesh", solve(Input=shell, **shape)
        yield f"{name} support", solve(Input=data, **{**shape, "DomainMode": "Density Support"})
    skin = simple.Contour(Input=volume, ContourBy=["POINTS", "rho"], Isosurfaces=[9000.5])
    yield "in a surface", solve(Input=volume, Domain=simple.Sphere(Radius=5.3, ThetaResolution=24),
                                **shape)
    yield "on a surface", simple.PrescribedMassDiagram(
        Input=skin, DomainMode="Surface", NumberOfSeeds=12, MassTolerance=1e-11, OutputType="Faces")


def planning_cases(flat):
    solve = simple.CentroidalPowerDiagram
    sites = simple.LatticeSeeds(Lattice="Square", Repeats=[2, 1, 1], Bounds=[-9, 9, -1, 2, 0, 0])
    plan = solve(Input=flat, FixedSeeds=sites, ValuesAreTotals=1, MaximumMass=2e5,
                 CostFunction="Expression", CostExpression="sqrt(m) * (1 + s / 999)",
                 SiteArray=["POINTS", "RTData"], MeanArrays=["RTData"], **LLOYD)
    yield "plan", plan
    with tempfile.TemporaryDirectory() as folder:
        simple.SaveData(f"{folder}/plan.geojson", plan)
        features = json.loads(pathlib.Path(folder, "plan.geojson").read_text())["features"]
    assert len(features) == plan.GetDataInformation().GetNumberOfCells()
    listed = simple.LatticeSeeds(Lattice="Square", Repeats=[5, 4, 1], PositionNoise=0.2,
                                 Bounds=[-9, 9, -7, 7, 0, 0])
    yield "candidates", solve(Input=flat, Candidates=listed, NumberOfSeeds=4, CostFunction="None")
    yield "reach", solve(Input=flat, Reach=3, NumberOfSeeds=4, CostFunction="Power Law", Exponent=2)
    slow = simple.Calculator(Input=flat, ResultArrayName="time", Function="30 + coordsX")
    yield "friction", solve(Input=flat, Friction=slow, NumberOfSeeds=3, MaximumIterations=2,
                            CostFunction="None")
    cloud = simple.LatticeSeeds(Repeats=[5, 5, 5], PositionNoise=0.3)
    yield "points", solve(Input=cloud, PointsAreDensity=1, NumberOfSeeds=5, MaximumMass=52,
                          FitLambda=1, NumberOfStarts=3)


def grain_cases(volume):
    tilted = {"DomainMode": "Bounds", "Bounds": [-9, 7, -8, 8, -5, 6], "BoxTilt": [3, -2, 1],
              "Periodic": [1, 1, 1]}
    grains = simple.CentroidalPowerDiagram(Input=volume, MinimumFaceArea=0.5, **tilted, **LLOYD)
    yield "tilted", grains
    yield "fitted", simple.PrescribedMassDiagram(
        Input=harness.unit_box(3), Seeds=simple.LatticeSeeds(Repeats=[2, 2, 2], PositionNoise=0.02),
        FitCentroids=1, MaximumIterations=20)
    atoms = simple.LatticeSeeds(PositionNoise=0.1, WeightNoise=0.5)
    yield "indices", simple.PowerDiagram(Input=atoms, CountFaceEdges=1, Periodic=[1, 1, 1])
    yield "balls", simple.PowerDiagram(Input=atoms, WeightsAreRadii=1, ProbeRadius=0.1)
    labelled = simple.PowerCellLabels(Input=volume, Seeds=simple.LatticeSeeds(
        Repeats=[2, 2, 1], Bounds=tilted["Bounds"], PositionNoise=0.2))
    for anisotropic in (0, 1):
        yield f"fitted to labels {anisotropic}", simple.FittedPowerDiagram(
            Input=labelled, LabelArray=["CELLS", "SeedId"], Anisotropic=anisotropic)
    ring = simple.PowerDiagram(Input=simple.Superquadric(), DomainMode="Shape", NumberOfSeeds=9)
    for name, cells in (("voxels", grains), ("voxels of a shape", ring)):
        image = simple.PowerCellVoxels(Input=cells, Dimensions=[9, 7, 5])
        yield name, simple.CellCenters(Input=image)


def curved_cases(volume, flat):
    solve, few = simple.CentroidalPowerDiagram, {**LLOYD, "MaximumIterations": 3}
    yield "exponent", solve(Input=flat, DistanceExponent=1, MeanArrays=["rho"], **few)
    yield "exponent in 3D", simple.PowerDiagram(Input=volume, DistanceExponent=3, NumberOfSeeds=5)
    yield "globe", simple.PrescribedMassDiagram(Input=flat, Geographic=1, NumberOfSeeds=7,
                                                DomainMode="Density Support", MassTolerance=1e-11,
                                                CentroidalSteps=3)
    yield "curved search", solve(Input=harness.unit_box(2), DistanceExponent=4, NumberOfSeeds=6,
                                 NumberOfStarts=4)
    yield "curved search on an image", solve(Input=flat, DistanceExponent=1, NumberOfSeeds=4,
                                             NumberOfStarts=3, MaximumIterations=5)


def cases():
    volume, flat = ball(-12, 12, -11, 10, -6, 7), ball(-14, 14, -9, 9, 0, 0)
    voxels = simple.PointDatatoCellData(Input=volume)
    solve, box = simple.CentroidalPowerDiagram, harness.unit_box(3)
    first = solve(Input=volume, **LLOYD)
    yield "drawn", simple.PowerDiagram(Input=flat)
    yield "volume", first
    yield "periodic", solve(Input=voxels, Periodic=[1, 1, 1], DensityArray=["CELLS", "RTData"],
                            **LLOYD)
    yield "hull", solve(Input=volume, DomainMode="Density Hull", **LLOYD)
    yield "ghosts", solve(Input=simple.Gradient(Input=flat, ScalarArray=["POINTS", "rho"]),
                          DensityArray=["POINTS", "rho"], InvertDensity=1, **LLOYD)
    yield "a rank without data", solve(Input=ball(0, 2, 0, 1, 0, 0), **LLOYD)
    yield "a file", solve(Input=harness.sample("camera.png"), **LLOYD)
    yield "uniform", solve(Input=simple.Sphere(), **LLOYD)
    yield "spread seeds", simple.PowerDiagram(Input=volume, Seeds=first)
    yield "seeds on one rank", solve(Input=box, Seeds=simple.LatticeSeeds(PositionNoise=0.1),
                                     **{**LLOYD, "NumberOfSeeds": 128})
    yield "search", solve(Input=box, NumberOfSeeds=9, NumberOfStarts=6, AnnealingRounds=3)
    yield "newton", solve(Input=flat, NumberOfSeeds=4, Method="Newton", Tolerance=1e-11,
                          NumberOfModes=2, NumberOfStarts=2)
    spot = simple.Calculator(Input=simple.Wavelet(WholeExtent=[0, 64, 0, 64, 0, 0]),
                             Function="1 + exp(-(coordsX - 32)^2 - (coordsY - 31)^2)")
    hexagons = simple.LatticeSeeds(Lattice="Triangular", Repeats=[45, 26, 1],
                                   Bounds=[0, 64, 0, 64, 0, 0])
    yield "regions", solve(Input=spot, Seeds=hexagons, Periodic=[1, 1, 0], Tolerance=1e-12)
    yield "masses", simple.PrescribedMassDiagram(Input=volume, NumberOfSeeds=20,
                                                 MassTolerance=1e-11, CentroidalSteps=3)
    for kind in ("Cells", "Faces", "Triangulation"):
        yield kind, simple.PowerDiagram(Input=voxels, DensityArray=["CELLS", "RTData"],
                                        OutputType=kind, Periodic=[1, 0, 1], WrapPeriodicCells=1)
    for kind in ("Cells", "Faces"):
        yield f"collapsed {kind}", simple.PowerDiagram(
            Input=volume, OutputType=kind, Periodic=[1, 0, 0], MinimumEdgeLength=0.1,
            AspectRatio=[2, 1, 1])
    yield "flat remeshing", simple.PowerDiagram(Input=simple.Plane(), DomainMode="Surface",
                                                OutputType="Triangulation")
    if len(sys.argv) == 2:
        yield "explicit grid", simple.PowerDiagram(Input=explicit_grid(), UniformDensity=1)

    yield from shaped_cases(ball(-12, 12, -11, 10, -6, 7), ball(-14, 14, -9, 9, 0, 0))
    yield from planning_cases(ball(-14, 14, -9, 9, 0, 0))
    yield from grain_cases(ball(-12, 12, -11, 10, -6, 7))
    yield from curved_cases(ball(-12, 12, -11, 10, -6, 7), ball(-14, 14, -9, 9, 0, 0))
    yield "polyhedra", simple.PowerDiagram(Input=first, DomainMode="Input")
    named = simple.PowerDiagram(Input=box,
                                Seeds=with_large_ids(simple.LatticeSeeds(PositionNoise=0.1)))
    # Fetch itself cuts ids to 32 bits.
    yield "large ids", simple.Calculator(Input=named, AttributeType="Cell Data", Function="id",
                                         ResultArrayName="id", ResultArrayType="Double")
    yield "labels", simple.CellCenters(Input=simple.PowerCellLabels(Input=volume, Seeds=first))
    yield "negative in one corner", solve(Input=simple.Calculator(
        Input=volume, Function="28 - coordsX - coordsY - coordsZ"))
    yield "too large on one rank", simple.PowerCellLabels(Seeds=first, Input=simple.Calculator(
        Input=simple.Sphere(), CoordinateResults=1, ResultArrayType="Double",
        Function="coords * if(coordsX > 0.3, if(coordsY > 0.3, 1e50, 1), 1)"))
    yield "out of time", solve(Input=volume, TimeLimit=1e-9, AnnealingRounds=10**6)
    yield "after the errors", simple.PowerDiagram(Input=flat)


def fetch(proxy, port, attributes):
    """The arrays of all ranks, one after another."""
    ranks = range(servermanager.ActiveConnection.GetNumberOfDataPartitions())
    parts = [harness.arrays_of(getattr(servermanager.Fetch(proxy, rank, idx=port), attributes)())
             for rank in ranks]
    parts = [part for part in parts if any(len(values) for values in part.values())]
    return {name: np.concatenate([part[name] for part in parts]) for name in (parts or [[]])[0]}


results = {}
for name, proxy in cases():
    proxy.UpdatePipeline()
    is_points = name.startswith(("labels", "voxels"))
    results[name] = fetch(proxy, 0, "GetPointData" if is_points else "GetCellData")
    if name == "volume":
        results["generators"] = fetch(proxy, 1, "GetPointData")
        results["history"] = fetch(proxy, 2, "GetRowData")
pathlib.Path(sys.argv[1]).write_bytes(pickle.dumps(results))
