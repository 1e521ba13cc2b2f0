"""How time, memory and the number of steps grow."""

import pathlib
import subprocess

import numpy as np

import contestants
from measuring import (THREADS, diagram, harness, lattice_points, lloyd_step, quickest,
                       random_points, resampled, show, solve, unit_domain)


def peak_bytes(*arguments):
    script = pathlib.Path(__file__).with_name("peak_memory.py")
    printed = subprocess.check_output(["pvpython", script, *map(str, arguments)], text=True)
    return int(printed.split()[-1])


def more_seeds():
    for dimension in (2, 3):
        inputs = [harness.points(random_points(count, dimension)) for count in (10**5, 10**6)]
        (few, _), (many, _) = quickest(*(
            lambda seeds=seeds: diagram(seeds, **unit_domain(dimension)) for seeds in inputs))
        work = f"`PowerDiagram`, {dimension}D, 10⁶ seeds against 10⁵"
        show(f"{work}: time", f"{many:.3g} s, {few:.3g} s", many / few, at_most=13)
        few, many = (peak_bytes("diagram", dimension, count) / 1e6 for count in (10**5, 10**6))
        show(f"{work}: memory", f"{many:.0f} MB, {few:.0f} MB", many / few, at_most=11)
        if dimension == 3:
            show("`PowerDiagram`, 3D, 10⁶ seeds: memory", "at its peak", many / 1000, at_most=1.4,
                 unit=" GB")


def awkward_seeds():
    random = np.random.default_rng(1)
    for dimension, side in ((2, 700), (3, 60)):
        count = side**dimension
        uniform = random_points(count, dimension)
        normal = random.normal(size=uniform.shape)
        centres = 0.2 + 0.6 * random.random((20, dimension))
        widths = 0.03 * 10**(-3 * random.random((20, 1)))
        cluster = random.integers(20, size=count)
        cases = {
            "clusters": (centres[cluster] + widths[cluster] * normal, 0),
            "a lattice": (lattice_points(side, dimension), 0),
            "a sphere": (0.5 + 0.4 * normal / np.linalg.norm(normal, axis=1, keepdims=True), 0),
            "log-normal radii": (uniform, (0.5 / side * random.lognormal(0, 0.5, count))**2),
            "weights over three decades": (uniform, 10**random.uniform(-2, 1, count) / side**2)}
        for name, case in cases.items():
            plain, awkward = (seconds / summary[2] * 1e9 for seconds, summary in quickest(*(
                lambda seeds=seeds: contestants.triangulate_with_core(seeds[0], THREADS, seeds[1])
                for seeds in ((uniform, 0), case))))
            show(f"A simplex of {name} against one of random seeds, {dimension}D",
                 f"{awkward:.0f} ns, {plain:.0f} ns", awkward / plain, at_most=3)


def finer_images():
    for name, side, count, expected in (("camera.png", 2048, 1000, 2),
                                        ("brain_mri.vti", 96, 100, 4)):
        coarse, fine = (resampled(name, n) + 10 for n in (side, 2 * side))
        seeds = harness.points(random_points(count, coarse.ndim))
        (before, _), (after, _) = (
            lloyd_step(harness.image(values), 200 // expected**2, Seeds=seeds)
            for values in (coarse, fine))
        show(f"One step, {coarse.ndim}D, {2 * side} voxels across against {side}",
             f"{after:.3g} s, {before:.3g} s", after / before, at_most=1.25 * expected)


def memory():
    count = 500_000
    for periodic in (0, 1):
        show(f"Peak memory of the 3D solver, {'periodic' if periodic else 'box'}",
             f"{count} seeds", peak_bytes("solver", count, periodic) / count, at_most=800,
             unit=" B a seed")
    show("Peak memory beyond the input", "256³ point data", peak_bytes("volume", 256) / 256**3,
         at_most=12, unit=" B a voxel")


def steps():
    for count, target in ((1000, None), (10_000, None), (40_000, 400)):
        work = [solve(harness.unit_box(2), NumberOfSeeds=count, RandomSeed=start,
                      MaximumIterations=5000)[1].history["Evaluations"][-1] for start in range(5)]
        show(f"Diagrams to a residual of 1e-4, {count} cells, 2D",
             f"median of {', '.join(map(str, work))}", np.median(work), at_most=target, unit="")


def serial_shares():
    for phase, seconds, serial in contestants.profile_core(random_points(10**6, 3)):
        show(f"Serial share of {phase}", f"{serial:.2g} s of {seconds:.3g} s",
             100 * serial / seconds, unit="%")


BENCHMARKS = (more_seeds, awkward_seeds, finer_images, memory, steps, serial_shares)
