"""Ordinary jobs, each beside a yardstick of its own size."""

import numpy as np

from contestants import cells_with_voro
from measuring import (agree, diagram, fit, harness, lloyd_step, public_file, quickest,
                       random_points, resampled, show, simple, solve)
from races import label_and_sum


def stippling():
    camera = harness.sample("camera.png")
    larger = harness.image(resampled("camera.png", 1620), on_points=True)
    camera.UpdatePipeline()
    (once, _), (few, ours), (many, more) = quickest(lambda: diagram(camera, NumberOfSeeds=20_000),
                                                    lambda: fit(camera, NumberOfSeeds=20_000),
                                                    lambda: fit(larger, NumberOfSeeds=200_000))
    for result in (ours, more):
        agree(result.Mass * result.count / result.TotalMass, 1, 1e-6, "mass")
    show("20,000 equal masses on a photograph, in `PowerDiagram`s of it",
         f"one {once:.3g} s, ours {few:.3g} s", few / once, at_most=40, unit="")
    show("200,000 on one of ten times the pixels, against 20,000", f"{many:.3g} s, {few:.3g} s",
         many / few, at_most=13)


def ball():
    shapes = simple.Sphere(ThetaResolution=64, PhiResolution=64), simple.Box()
    for shape in shapes:
        shape.UpdatePipeline()
    (curved, _), (flat, _) = (lloyd_step(shape, 40, NumberOfSeeds=2000) for shape in shapes)
    show("A Lloyd step of 2000 cells in a Sphere of 64 × 64, against a Box",
         f"{curved:.3g} s, {flat:.3g} s", curved / flat, at_most=4)
    (curved, _), (flat, _) = quickest(*(lambda shape=shape: solve(
        shape, NumberOfSeeds=2000, MaximumIterations=40) for shape in shapes))
    show("A whole run of 40 steps of those", f"{curved:.3g} s, {flat:.3g} s", curved / flat,
         at_most=4)
    (curved, ours), (flat, _) = quickest(*(lambda shape=shape: solve(shape) for shape in shapes))
    assert ours.Converged
    show("The defaults in that Sphere, against a Box", f"{curved:.3g} s, {flat:.3g} s",
         curved / flat, at_most=25)


def brain():
    volume = harness.sample("brain_mri.vti")
    data = harness.output(volume)
    values = harness.arrays_of(data.GetPointData())["Intensity"].reshape(data.GetDimensions(),
                                                                         order="F")
    seconds, ours = solve(volume, NumberOfSeeds=3000)
    assert ours.Converged
    lower, upper = np.reshape(data.GetBounds(), (3, 2)).T
    (peer, masses), = quickest(lambda: label_and_sum(
        values, True, (ours.Generator - lower) / (upper - lower)))
    agree(masses.sum() * np.prod(upper - lower) / ours.TotalMass, 1, 0.01, "total mass")
    show("3000 cells in the brain scan, to convergence, in labellings",
         f"cKDTree once {peer:.3g} s, ours {seconds:.3g} s", seconds / peer, at_most=30, unit="")


def cube():
    """The number of steps varies much from start to start."""
    box = harness.unit_box(3)
    step, _ = lloyd_step(box, 100, NumberOfSeeds=10**4)
    (once, _), = quickest(lambda: diagram(box, NumberOfSeeds=10**4))
    runs = [solve(box, NumberOfSeeds=10**4, RandomSeed=seed, MaximumIterations=5000)
            for seed in range(3)]
    assert all(result.Converged for _, result in runs)
    seconds = np.median([seconds for seconds, _ in runs])
    work = "10⁴ cells in a cube, to convergence"
    show(f"{work}, in `PowerDiagram`s", f"one {once:.3g} s, ours {seconds:.3g} s", seconds / once,
         at_most=250, unit="")
    show(f"{work}, in Lloyd steps", f"one {step:.3g} s, ours {seconds:.3g} s", seconds / step,
         at_most=250, unit="")


def real_files():
    seeds = random_points(10**4, 3)
    (peer, _), = quickest(lambda: cells_with_voro(seeds, False))
    for name, count, where, more in (
            ("ironProt.vtk", 10**4, "in", {}), ("HeadMRVolume.mhd", 10**4, "in", {}),
            ("42400-IDGH.stl", 10**4, "in", {}),
            ("42400-IDGH.stl", 5000, "on", {"DomainMode": "Surface"}),
            ("disk_out_ref.ex2", 1000, "in", {"DensityArray": ["POINTS", "Temp"]}),
            ("afripop2020.tif", 10**4, "under limits on the flat map", {"Geographic": "No"}),
            ("afripop2020.tif", 10**4, "under limits on the globe in", {"Geographic": "Yes"})):
        if (data := public_file(name)) is not None:
            if "limits" in where:
                more["MaximumMass"] = 1.5 * diagram(data, **more)[1].TotalMass / count
            seconds, ours = solve(data, NumberOfSeeds=count, TimeLimit=600, **more)
            show(f"{count} cells {where} `{name}`, to convergence, in Voro++ diagrams of 10⁴",
                 f"Voro++ {peer:.3g} s, ours {seconds:.3g} s for "
                 f"{ours.history['Evaluations'][-1]} diagrams",
                 seconds / peer if ours.Converged else np.inf, at_most=150, unit="")


BENCHMARKS = (stippling, ball, brain, cube, real_files)
