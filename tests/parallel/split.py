"""Runs on meshes that the ranks hold in parts, and saves each cell's mass. Usage: split.py OUT"""

import pathlib
import pickle
import sys

from paraview import servermanager, simple

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "pvpython"))
import harness  # noqa: E402


def wavelet(*extent):
    return simple.Wavelet(WholeExtent=list(extent), StandardDeviation=1)


def cases():
    seeds = simple.LatticeSeeds(Repeats=[2, 1, 2], Bounds=[0, 10] * 3, PositionNoise=0.1)
    cube = wavelet(0, 10, 0, 10, 0, 10)
    # Each rank splits the voxels in its own way, which only a linear field does not feel.
    solid = simple.Tetrahedralize(Input=simple.Calculator(Input=cube, Function="1 + coordsX"))
    uneven = simple.Clip(Input=cube, ClipType=None, Scalars=["POINTS", "RTData"], Value=200)
    meshes = {"tetrahedra": solid, "clipped": uneven, "skin": simple.ExtractSurface(Input=solid),
              "ghosts": simple.GhostCellsGenerator(Input=solid) if hasattr(
                  simple, "GhostCellsGenerator") else simple.GhostCells(Input=solid),
              "polyhedra": simple.PowerDiagram(Input=cube, NumberOfSeeds=9),
              "sphere": simple.Sphere(Radius=5, Center=[5] * 3),
              "square": simple.Triangulate(Input=simple.ExtractSurface(
                  Input=wavelet(0, 3, 0, 3, 0, 0)))}
    for name, data in meshes.items():
        for kind, settings in {"shape": {}, "hull": {"DomainMode": "Input"},
                               "surface": {"DomainMode": "Surface", "UniformDensity": 1},
                               "points": {"PointsAreDensity": 1, "UniformDensity": 1}}.items():
            yield (name, kind), simple.PowerDiagram(Input=data, Seeds=seeds, **settings)
        if name != "square":
            yield (name, "domain"), simple.PowerDiagram(Input=cube, Domain=data, Seeds=seeds)
    yield ("sphere", "seeds"), simple.PowerDiagram(Input=cube, Seeds=meshes["sphere"])
    yield ("image", "points"), simple.PowerDiagram(Input=wavelet(0, 3, 0, 3, 0, 0), NumberOfSeeds=1,
                                                   PointsAreDensity=1, UniformDensity=1)


def masses_of(proxy):
    ranks = range(servermanager.ActiveConnection.GetNumberOfDataPartitions())
    proxy.UpdatePipeline()
    parts = [harness.arrays_of(servermanager.Fetch(proxy, rank, idx=1).GetPointData())
             for rank in ranks]
    return sorted(mass for part in parts for mass in part.get("Mass", []))


pathlib.Path(sys.argv[1]).write_bytes(pickle.dumps({name: masses_of(proxy)
                                                    for name, proxy in cases()}))
