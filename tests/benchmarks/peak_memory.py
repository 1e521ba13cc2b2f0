"""Prints how far one job raises the memory of a fresh process, in bytes."""

import sys

from measuring import (THREADS, gear_of, growth_during, harness, random_points, resampled, simple,
                       start_measuring, unit_domain)


def whole_run(proxy):
    return growth_during(proxy.UpdatePipeline)[0]


def diagram(dimension, count, **more):
    return whole_run(simple.PowerDiagram(Input=harness.points(random_points(count, dimension)),
                                         NumberOfThreads=THREADS, **unit_domain(dimension), **more))


def arrays(dimension, count):
    return diagram(dimension, count, OutputType="None")


def volume(side):
    image = harness.image(resampled("brain_mri.vti", side), on_points=True)
    return whole_run(simple.CentroidalPowerDiagram(Input=image, MaximumIterations=3,
                                                   NumberOfThreads=THREADS))


def shape(facets, mode="Shape"):
    return whole_run(simple.CentroidalPowerDiagram(
        Input=gear_of(facets), DomainMode=mode, NumberOfSeeds=1000, MaximumIterations=10,
        NumberOfThreads=THREADS))


def surface(facets):
    return shape(facets, "Surface")


def solver(count, periodic):
    """Reads the peak during the last step, before there is any output."""
    steps = 25
    proxy = simple.CentroidalPowerDiagram(
        Input=harness.points(random_points(count, 3)), MaximumIterations=steps + 1,
        NumberOfThreads=THREADS, **unit_domain(3, periodic))
    peaks = []

    def look(algorithm, _):
        if (algorithm.GetProgressText() or "").startswith(f"Iteration {steps}:"):
            peaks.append(harness.status("VmHWM"))

    proxy.GetClientSideObject().AddObserver("ProgressEvent", look)
    before = start_measuring()
    proxy.UpdatePipeline()
    return peaks[0] - before


print(globals()[sys.argv[1]](*map(int, sys.argv[2:])))
