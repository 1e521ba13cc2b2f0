"""PowerCells beside its peers. Each row checks that both got the same answer."""

import json
import os
import pathlib
import subprocess

import numpy as np
from scipy.spatial import cKDTree
from vtkmodules.vtkCommonCore import vtkSMPTools
from vtkmodules.vtkFiltersCore import vtkVoronoi2D

import contestants
from measuring import (THREADS, agree, diagram, harness, lloyd_step, quickest, random_points,
                       resampled, run_filter, say, show, show_race, simple, solve, timed,
                       unit_domain)
from scaling import peak_bytes

MILLION = 10**6


def show_threads(work, one, two):
    show(f"{work}: two threads against one", f"{one:.3g} s, {two:.3g} s", one / two, 1.7)


def same_bits(first, second):
    assert all(np.array_equal(values, second.arrays[name]) for name, values in first.arrays.items())


def triangulation():
    for dimension, target, target_alone in ((3, 2.5, 1.3), (2, 2, None)):
        seeds = random_points(MILLION, dimension)
        (peer, theirs), (two, ours), (one, alone) = quickest(
            lambda: contestants.triangulate_with_cgal(seeds),
            lambda: contestants.triangulate_with_core(seeds, THREADS),
            lambda: contestants.triangulate_with_core(seeds, 1), rounds=2)
        assert list(theirs[:2]) == list(ours[:2]) == list(alone[:2])
        work = f"Triangulation, 10⁶ seeds, {dimension}D"
        show_race(work, "CGAL", peer, two, target)
        show_race(f"{work}, one thread", "CGAL", peer, one, target_alone)
        show_threads(work, one, two)


def diagram_3d():
    positions = random_points(MILLION, 3)
    seeds = harness.points(positions)
    for periodic in (False, True):
        domain = unit_domain(3, periodic)
        (peer, theirs), (two, ours), (one, alone) = quickest(
            lambda: contestants.cells_with_voro(positions, periodic),
            lambda: diagram(seeds, **domain), lambda: diagram(seeds, threads=1, **domain), rounds=2)
        agree(ours.Volume * MILLION, theirs[:, 0] * MILLION, 1e-6, "volume")
        agree(ours.Centroid, theirs[:, 1:], 1e-8, "centroid")
        same_bits(ours, alone)
        work = f"`PowerDiagram`, 10⁶ seeds, 3D {'periodic' if periodic else 'box'}"
        show_race(work, "Voro++", peer, two, 4 if periodic else 4.5)
        show_threads(work, one, two)


def arrays_alone():
    positions = random_points(MILLION, 3)
    seeds = harness.points(positions)
    (peer, theirs), (seconds, ours) = quickest(
        lambda: contestants.cells_with_voro(positions, False),
        lambda: diagram(seeds, OutputType="None", **unit_domain(3)), rounds=2)
    agree(ours.Volume * MILLION, theirs[:, 0] * MILLION, 1e-6, "volume")
    work = '`PowerDiagram`, 10⁶ seeds, 3D box, `OutputType="None"`'
    show_race(work, "Voro++", peer, seconds, 7)
    bare, whole = (peak_bytes(job, 3, MILLION) / 1e6 for job in ("arrays", "diagram"))
    show(f"{work}: memory, against `Cells`", f"{bare:.0f} MB, {whole:.0f} MB", bare / whole,
         at_most=0.5)


def newest_vtk():
    python = os.environ.get("POWERCELLS_VTK_PYTHON", "")
    if not os.path.exists(python):
        return say("| | POWERCELLS_VTK_PYTHON names no Python with VTK 9.7 | | |")
    for dimension in (2, 3):
        positions = random_points(MILLION, dimension)
        seeds = harness.points(positions)

        def with_vtk():
            script = pathlib.Path(__file__).with_name("flower.py")
            return json.loads(subprocess.check_output(
                [python, "-I", script, *map(str, (MILLION, dimension, THREADS))], env={}))

        (peer, sides), (seconds, ours) = quickest(
            with_vtk, lambda: diagram(seeds, **unit_domain(dimension)), rounds=2)
        inner = np.abs(positions - 0.5).max(axis=1) < 0.45
        agree(ours.NumberOfNeighbors[inner].mean(), sides, 0.01, "sides")
        show_race(f"`PowerDiagram`, 10⁶ seeds, {dimension}D", f"`vtkVoronoiFlower{dimension}D`",
                  peer, seconds, 15)


def voronoi_with_vtk(seeds):
    backend = vtkSMPTools.GetBackend()
    vtkSMPTools.SetBackend("STDThread")
    vtkSMPTools.Initialize(THREADS)
    voronoi = vtkVoronoi2D()
    voronoi.SetGenerateScalarsToPointIds()
    voronoi.SetInputData(harness.output(seeds))
    seconds, _ = timed(voronoi.Update)
    vtkSMPTools.SetBackend(backend)
    offsets = harness.vtk_to_numpy(voronoi.GetOutput().GetPolys().GetOffsetsArray())
    owners = harness.vtk_to_numpy(voronoi.GetOutput().GetCellData().GetScalars())
    return seconds, np.bincount(owners, np.diff(offsets), MILLION)


def diagram_2d():
    positions = random_points(MILLION, 2)
    seeds = harness.points(positions)
    (peer, sides), (two, ours), (one, alone) = quickest(
        lambda: voronoi_with_vtk(seeds), lambda: diagram(seeds, **unit_domain(2)),
        lambda: diagram(seeds, threads=1, **unit_domain(2)), rounds=2)
    # The peer pads its box, so cells at the walls differ.
    inner = np.abs(positions - 0.5).max(axis=1) < 0.49
    agree(np.mean(ours.NumberOfNeighbors[inner] == sides[inner]), 1, 1e-4, "sides")
    same_bits(ours, alone)
    show_race("`PowerDiagram`, 10⁶ seeds, 2D", "`vtkVoronoi2D`", peer, two, 8)
    show_threads("`PowerDiagram`, 10⁶ seeds, 2D", one, two)


def lloyd():
    positions = random_points(10**5, 3)
    settings = dict(Method="Lloyd", MaximumIterations=100, Tolerance=0, **unit_domain(3, True))
    (two, ours), (one, alone) = (solve(harness.points(positions), threads=threads, **settings)
                                 for threads in (THREADS, 1))
    peer, theirs = contestants.lloyd_with_voro(positions, True, ours.Lambda, 100, 0)
    agree(ours.TotalEnergy / theirs["energy"], 1, 1e-7, "energy")
    same_bits(ours, alone)
    work = "100 Lloyd steps, 10⁵ seeds, 3D periodic"
    show_race(work, "Voro++", peer, two, 12)
    show_threads(work, one, two)


def convergence():
    """The number of steps varies much from start to start, so times are summed over several."""
    for dimension, count, factor, starts in ((2, 1037, 1e-5, 3), (3, 1000, 4.7e-4, 3)):
        periodic = dimension == 3
        peer = seconds = 0
        for start in range(starts):
            positions = random_points(count, dimension, start)
            (own, ours), = quickest(lambda: solve(
                harness.points(positions), Lambda=factor, Tolerance=1e-6, MaximumIterations=5000,
                **unit_domain(dimension, periodic)))
            other, theirs = contestants.lloyd_with_voro(positions, periodic, factor, 20000, 1e-6)
            assert ours.Converged
            agree(ours.TotalEnergy / theirs["energy"], 1, 1e-3, "energy")
            peer += other / starts
            seconds += own / starts
        show_race(f"To a residual of 1e-6, {count} seeds, {dimension}D", "Voro++", peer, seconds,
                  100)


def label_and_sum(values, on_points, generators):
    """One step by sampling: each sample goes to the nearest generator, and moments are summed."""
    axes = [np.linspace(0, 1, n) if on_points else (np.arange(n) + 0.5) / n for n in values.shape]
    places = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, values.ndim)
    density = values.ravel().astype(float)

    def step():
        _, labels = cKDTree(generators).query(places, workers=THREADS)
        return [np.bincount(labels, weights, len(generators))
                for weights in (density, *(density * along for along in places.T))]

    seconds, (masses, *_) = timed(step)
    return seconds, masses / np.prod(np.array(values.shape) - on_points)


def image_step():
    for name, side, count, on_points, target in (
            ("camera.png", 2048, 10**4, False, 30), ("camera.png", 2048, 10**4, True, 30),
            ("brain_mri.vti", 160, 2500, False, 3), ("brain_mri.vti", 160, 2500, True, 1.5)):
        # No voxel is empty, since empty ones cost us less and the peer the same.
        values = resampled(name, side) + 10
        positions = random_points(count, values.ndim)
        image, seeds = harness.image(values, on_points), harness.points(positions)
        (peer, masses), = quickest(lambda: label_and_sum(values, on_points, positions))
        seconds, start = lloyd_step(image, 20 if values.ndim == 2 else 6, Seeds=seeds)
        agree(np.abs(start.Mass - masses).sum() / masses.sum(), 0, 0.05, "mass")
        show_race(f"One step, {side}{'²³'[values.ndim - 2]} {'point' if on_points else 'cell'} "
                  f"data, {count} cells", "cKDTree", peer, seconds, target)


def scan():
    values = resampled("brain_mri.vti", 256)
    seconds, ours = solve(harness.image(values, on_points=True))
    assert ours.Converged
    # A power diagram is a Voronoi diagram one dimension up, but the peer's time is that without.
    (peer, masses), = quickest(lambda: label_and_sum(values, True, ours.Generator), rounds=2)
    agree(masses.sum() / ours.TotalMass, 1, 0.01, "total mass")
    show("The defaults on a 256³ scan, to convergence",
         f"cKDTree once {peer:.3g} s, ours {seconds:.3g} s for {ours.Iterations} steps",
         seconds / peer, at_most=4)


def grains():
    def grow(count):
        return run_filter(simple.PrescribedMassDiagram, harness.unit_box(3), NumberOfSeeds=count,
                          LognormalSigma=1, CentroidalSteps=5, MassTolerance=0.01, Periodic=[1] * 3)

    (peer, _), (few, ours), (many, _) = quickest(
        lambda: contestants.cells_with_voro(random_points(10**4, 3), True),
        lambda: grow(10**4), lambda: grow(10**5), rounds=2)
    counts, areas = contestants.faces_with_voro(ours.Generator, ours.Weight, True)
    _, faces = diagram(harness.points(ours.Generator, Weight=ours.Weight), OutputType="Faces",
                       **unit_domain(3, True))
    agree(ours.NumberOfNeighbors, counts, 0, "neighbours")
    agree(np.bincount(faces.SeedIds.ravel()), counts, 0, "faces")
    agree(np.bincount(faces.SeedIds.ravel(), faces.Area.repeat(2)) / areas, 1, 1e-6, "area")
    show("10⁴ log-normal grains, in Voro++ diagrams", f"Voro++ {peer:.3g} s, ours {few:.3g} s",
         few / peer, at_most=10, unit="")
    show("10⁵ grains against 10⁴", f"{many:.3g} s, {few:.3g} s", many / few, at_most=15)


def labels():
    positions, side = random_points(10**4, 3), 256
    centres = (np.indices([side] * 3).reshape(3, -1).T[:, ::-1] + 0.5) / side
    volume, seeds = harness.image(np.ones([side] * 3, np.uint8)), harness.points(positions)
    (peer, (_, theirs)), (seconds, ours) = quickest(
        lambda: timed(lambda: cKDTree(positions).query(centres, workers=THREADS)),
        lambda: run_filter(simple.PowerCellLabels, volume, Seeds=seeds), rounds=2)
    agree(ours.SeedId, theirs, 0, "labels")
    show_race("Labelling 256³ voxels, 10⁴ cells", "cKDTree", peer, seconds, 10)


BENCHMARKS = (triangulation, diagram_3d, arrays_alone, diagram_2d, newest_vtk, lloyd, convergence,
              image_step, scan, grains, labels)
