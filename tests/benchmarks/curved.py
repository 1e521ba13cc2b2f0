"""Curved cells: other powers of the distance, and the globe."""

import numpy as np
from scipy.spatial import cKDTree

from contestants import apollonius_with_cgal
from measuring import (THREADS, agree, fit, harness, lloyd_step, public_file, quickest,
                       random_points, resampled, show, show_race, solve, timed)

EXPONENTS = (1, 1.5, 4)


def apollonius():
    for count, reach in ((30, 0.5), (300, 1), (3000, 2)):
        places = random_points(count, 2, count)
        radii = reach / np.sqrt(count) * random_points(count, 1)[:, 0]
        theirs, hidden = apollonius_with_cgal(places, radii)
        # The box must hold the vertices of nearly straight runs along the hull.
        ours = harness.diagram(harness.points(places, Weight=radii), DistanceExponent=1,
                               OutputType="Faces", **harness.in_box([-1e5] * 2, [1e5] * 2))
        pairs = {tuple(sorted(pair)) for pair in ours.SeedIds if min(pair) >= 0}
        assert pairs == theirs, pairs ^ theirs
        agree(np.setdiff1d(np.arange(count), ours.whole["SeedId"]), hidden, 0, "hidden seeds")
        show(f"Neighbours of {count} balls that differ from CGAL's Apollonius graph",
             f"{len(pairs)} pairs, {len(hidden)} hidden", len(pairs ^ theirs), at_most=0, unit="")


def curved_steps():
    square = harness.unit_box(2)
    flat = lloyd_step(square, 400, NumberOfSeeds=1000)[0]
    for exponent in EXPONENTS:
        few, many = (lloyd_step(square, 20, NumberOfSeeds=count, DistanceExponent=exponent)[0]
                     for count in (1000, 10**4))
        show(f"A 2D step of 1000 cells at p = {exponent}, against p = 2",
             f"{few:.3g} s, {flat:.3g} s", few / flat, at_most=30)
        show("Ten times those cells", f"{many:.3g} s", many / few, at_most=13)


def cube_steps():
    """A run's first steps are far dearer than the rest, since their weights differ more."""
    cube = harness.unit_box(3)
    for steps in (20, 200):
        flat, curved = (lloyd_step(cube, steps, NumberOfSeeds=1000, DistanceExponent=exponent)[0]
                        for exponent in (2, 1))
        show(f"The mean of {steps} steps of 1000 cells in a cube at p = 1, against p = 2",
             f"{curved:.3g} s, {flat:.3g} s", curved / flat, at_most=25)


def globe_steps():
    people = public_file("afripop2020.tif")
    for count in (100, 1000, 6000) if people is not None else ():
        globe, flat = (lloyd_step(people, 40, NumberOfSeeds=count, Geographic=mode)[0]
                       for mode in ("Yes", "No"))
        show(f"A step of {count} cells on `afripop2020.tif` on the globe, against the flat map",
             f"{globe:.3g} s, {flat:.3g} s", globe / flat, at_most=4)


def curved_masses():
    for start in ("Greedy", "Random"):
        seconds, ours = fit(harness.unit_box(2), NumberOfSeeds=5000, DistanceExponent=1,
                            Start=start, OutputType="None", TimeLimit=120)
        agree(ours.Mass * 5000, 1, 1e-5, "mass")
        show(f"Diagrams for 5000 equal masses at p = 1, from the start `{start}`",
             f"{seconds:.3g} s", ours.history["Evaluations"][-1], at_most=100, unit="")


def label_and_sum_powers(values, generators, exponent):
    places = (np.indices(values.shape).reshape(2, -1).T + 0.5) / values.shape
    density = values.ravel()

    def step():
        distances, labels = cKDTree(generators).query(places, workers=THREADS)
        return [np.bincount(labels, weights, len(generators)) for weights in (
            density, density * distances**exponent, *(density * along for along in places.T))]

    seconds, sums = timed(step)
    return seconds, np.array(sums[:2]) / values.size


def curved_image_steps():
    values = resampled("camera.png", 2048) + 10
    positions = random_points(1000, 2)
    image, seeds = harness.image(values), harness.points(positions)
    for exponent in EXPONENTS:
        (peer, sums), = quickest(lambda: label_and_sum_powers(values, positions, exponent))
        seconds, start = lloyd_step(image, 10, Seeds=seeds, DistanceExponent=exponent)
        for ours, theirs in zip((start.Mass, start.TransportEnergy), sums):
            agree(np.abs(ours - theirs).sum() / theirs.sum(), 0, 0.01, "integrals")
        show_race(f"A step of 1000 cells at p = {exponent}, 2048² cell data", "cKDTree", peer,
                  seconds, 3)


def curved_jobs():
    for name, data, count, limit in (
            ("100 regions of France", harness.sample("france_population.vti"), 100, 5),
            ("1000 cells in a cube", harness.unit_box(3), 1000, 120)):
        seconds, ours = solve(data, NumberOfSeeds=count, DistanceExponent=1)
        assert ours.Converged
        show(f"{name} at p = 1, to convergence", f"{ours.history['Evaluations'][-1]} diagrams",
             seconds, at_most=limit, unit=" s")


BENCHMARKS = (apollonius, curved_steps, cube_steps, globe_steps, curved_masses, curved_image_steps,
              curved_jobs)
