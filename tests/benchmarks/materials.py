"""A materials scientist's jobs: tilted boxes, voxels, and measured grains."""

import numpy as np

from contestants import tilted_cells_with_voro
from measuring import (agree, diagram, fit, harness, lloyd_step, quickest, random_points,
                       run_filter, show, simple, unit_domain)


def tilted_boxes():
    torus = unit_domain(3, True)
    for tilts in ([0.3, -0.2, 0.4], [0.9, -1.6, 0.7]):
        edges = np.array([[1, 0, 0], [tilts[0], 1, 0], [tilts[1], tilts[2], 1]])
        for count in (1, 7, 1000):
            places = random_points(count, 3) @ edges
            volumes, areas = tilted_cells_with_voro(places, tilts)[1]
            faces = harness.diagram(harness.points(places), BoxTilt=tilts, OutputType="Faces",
                                    **torus)
            agree(faces.whole["Volume"] / volumes, 1, 1e-10, "volumes")
            agree(np.bincount(faces.SeedIds.ravel(), faces.Area.repeat(2)) / areas, 1, 1e-10,
                  "areas")

        shares = random_points(3 * 10**5, 3)
        seeds, leaning = harness.points(shares), harness.points(shares @ edges)
        (upright, _), (tilted, _) = quickest(
            lambda: diagram(seeds, **torus), lambda: diagram(leaning, BoxTilt=tilts, **torus))
        show(f"3·10⁵ periodic cells with the tilts {tilts}, against none",
             f"{tilted:.3g} s, {upright:.3g} s", tilted / upright, at_most=1.3)
        upright = lloyd_step(harness.points(shares[:10**5]), 30, **torus)[0]
        tilted = lloyd_step(harness.points(shares[:10**5] @ edges), 30, BoxTilt=tilts, **torus)[0]
        show("A step of 10⁵ of those", f"{tilted:.3g} s, {upright:.3g} s", tilted / upright,
             at_most=1.3)


def voxels():
    blank = harness.image(np.ones([256] * 3, np.uint8))
    for count in (200, 10**4):
        grains = harness.fit(harness.unit_box(3), NumberOfSeeds=count, LognormalSigma=0.5,
                             CentroidalSteps=5)
        (labels, theirs), (seconds, ours) = quickest(
            lambda: run_filter(simple.PowerCellLabels, blank, Seeds=grains.proxy),
            lambda: run_filter(simple.PowerCellVoxels, grains.proxy,
                               Dimensions=[256] * 3), rounds=6)
        agree(ours.SeedId, theirs.SeedId, 0, "labels")
        # Each voxel on a grain's surface is in or out as by chance, at the worst.
        wanted = grains.Volume * 256**3
        agree((np.bincount(ours.material) - wanted) / np.sqrt(6 * wanted**(2 / 3)), 0, 3, "shares")
        show(f"256³ voxels of {count} grains, against labelling an image",
             f"{seconds:.3g} s, {labels:.3g} s", seconds / labels, at_most=1)


def measured_grains():
    count, box = 10**4, harness.unit_box(3)
    true = harness.fit(box, NumberOfSeeds=count, LognormalSigma=0.6, CentroidalSteps=2)
    sizes = true.Volume**(1 / 3)
    for noise in (0, 0.03):
        off = noise * sizes[:, None] * np.random.default_rng(0).normal(size=(count, 3))
        seconds, ours = fit(box, Seeds=harness.points(true.Centroid + off, size=true.Volume),
                            MassArray="size", FitCentroids=1)
        agree(np.mean(ours.CentroidError / sizes), 0, noise + 1e-8, "centroids")
        show(f"`FitCentroids` of 10⁴ grains whose centroids are off by {noise:.0%} of their size",
             f"{ours.history['Evaluations'][-1]} diagrams", seconds, at_most=60, unit=" s")


BENCHMARKS = (tilted_boxes, voxels, measured_grains)
