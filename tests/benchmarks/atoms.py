"""Voronoi indices, cells of balls, and fits to maps of grains."""

import json
import os
import pathlib
import subprocess

import numpy as np
from scipy.spatial import cKDTree

from contestants import indices_with_voro
from measuring import (THREADS, agree, diagram, harness, public_file, quickest, random_points,
                       run_filter, say, show, show_race, simple, timed, unit_domain)


def voronoi_indices():
    liquid = simple.AtomReader(FileName="/usr/share/lammps/examples/mscg/dump.meoh")
    ours = harness.diagram(liquid, CountFaceEdges=1)
    lower, upper = ours.DomainBounds[:2]
    agree(ours.VoronoiIndex, indices_with_voro((ours.Generator - lower) / (upper - lower)), 0,
          "indices")
    python = os.environ.get("POWERCELLS_FREUD_PYTHON", "")
    if not os.path.exists(python):
        return say("| | POWERCELLS_FREUD_PYTHON names no Python with freud | | |")
    places = random_points(10**6, 3)
    atoms, script = harness.points(places), pathlib.Path(__file__).with_name("with_freud.py")
    (peer, variance), (seconds, ours) = quickest(
        lambda: json.loads(subprocess.check_output([python, "-I", script, "1000000", str(THREADS)],
                                                   env={})),
        lambda: diagram(atoms, CountFaceEdges=1, OutputType="None", **unit_domain(3, True)),
        rounds=2)
    agree(np.var(ours.Volume * 10**6), variance, 1e-5, "volumes")
    show_race("Voronoi indices of 10⁶ atoms", "freud", peer, seconds, 3)


def balls():
    def race(work, places, radii, probe, **settings):
        settings.update(WeightArray="radius", WeightsAreRadii=1, OutputType="None")
        atoms = harness.points(places, radius=radii)
        (plain, _), (seconds, ours) = quickest(
            lambda: diagram(atoms, **settings),
            lambda: diagram(atoms, ProbeRadius=probe, **settings))
        show(f"{work}, against the plain diagram", f"{seconds:.3g} s, {plain:.3g} s",
             seconds / plain, at_most=3)
        return ours

    for radius in (0.003, 0.006, 0.009):
        race(f"10⁶ random balls of radius {radius}", random_points(10**6, 3),
             np.full(10**6, radius), 0)
    if (path := pathlib.Path(os.environ.get("POWERCELLS_FILES", "."), "balls_2zsk.xyzr")).exists():
        protein = np.loadtxt(path, usecols=(-4, -3, -2, -1))
        ours = race("The protein 2ZSK", protein[:, :3], protein[:, 3], 1.4)
        agree([ours.NumberOfNeighbors.sum() / 2, ours.ExposedArea.sum(), ours.Volume.sum()],
              [23855, 18649.9, 83956.4], 0.05, "totals")


def random_grain_map(count, side, d, anisotropic):
    random = np.random.default_rng(0)
    factors = np.eye(3) + 0.3 * anisotropic * random.standard_normal((count, 3, 3))
    tensors = factors @ factors.transpose(0, 2, 1) + 0.1 * np.eye(3)
    tensors /= np.linalg.det(tensors[:, :d, :d])[:, None, None]**(1 / d)
    seeds = harness.points(random_points(count, d), Weight=0.3 * count**(-2 / d)
                           * random.random(count), A=tensors[:, [0, 1, 2, 0, 1, 0],
                                                             [0, 1, 2, 1, 2, 2]])
    cells = simple.PowerDiagram(Input=harness.unit_box(d), Seeds=seeds, TensorArray="A")
    voxels = harness.output(simple.PowerCellVoxels(Input=cells, Dimensions=[side] * 3))
    return harness.image(harness.arrays_of(voxels.GetCellData())["SeedId"].reshape([side] * d).T)


def grain_maps():
    steel = public_file("steel_grains.vtk")
    for anisotropic, kind, least in ((0, "flat", 78), (1, "anisotropic", 92)):
        if steel:
            seconds, ours = run_filter(simple.FittedPowerDiagram, steel, Anisotropic=anisotropic)
            show(f"Pixels of steel that {kind} cells match", f"{seconds:.3g} s",
                 100 * ours.MatchedFraction, at_least=least, unit="%")
        for count, side, d in ((5000, 1000, 2), (1000, 128, 3)):
            centres = (np.indices([side] * d).reshape(d, -1).T + 0.5) / side
            peer, _ = timed(lambda: cKDTree(random_points(count, d)).query(centres,
                                                                           workers=THREADS))
            seconds, ours = run_filter(simple.FittedPowerDiagram,
                                       random_grain_map(count, side, d, anisotropic),
                                       Anisotropic=anisotropic)
            show(f"{count} {kind} grains in {d}D, in labellings by cKDTree",
                 f"{seconds:.3g} s, {peer:.3g} s", seconds / peer, at_most=200)
            show("Their voxels that match", "", 100 * ours.MatchedFraction, at_least=98, unit="%")


BENCHMARKS = (voronoi_indices, balls, grain_maps)
