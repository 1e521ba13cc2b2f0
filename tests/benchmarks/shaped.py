"""Cells in a machine part and on its surface. POWERCELLS_PART may name a file to take its place."""

import os

from vtkmodules.vtkFiltersCore import vtkMassProperties

import contestants
from measuring import (agree, diagram, gear_of, harness, lloyd_step, public_file, quickest,
                       random_points, show, simple, solve)
from scaling import peak_bytes


def sizes_of(surface):
    """Its volume and its area, by VTK."""
    properties = vtkMassProperties()
    properties.SetInputData(harness.output(surface))
    return {"Shape": properties.GetVolume(), "Surface": properties.GetSurfaceArea()}


def part():
    path = os.environ.get("POWERCELLS_PART")
    surface = simple.OpenDataFile(path) if path else gear_of(11_520)
    for mode, work, power, target in (("Shape", "in", 4, 0.5), ("Shape", "in", 5, 0.25),
                                      ("Surface", "on", 4, 0.15)):
        seeds = random_points(10**power, 3)
        (peer, _), = quickest(lambda: contestants.cells_with_voro(seeds, False))
        seconds, start = lloyd_step(surface, 40 if power == 4 else 20, DomainMode=mode,
                                    NumberOfSeeds=10**power, CostFunction="None")
        agree(start.TotalMass / sizes_of(surface)[mode], 1, 1e-9, "size")
        show(f"A Lloyd step {work} a gear, 10{'⁴⁵'[power - 4]} cells, in Voro++ diagrams of a box",
             f"Voro++ {peer:.3g} s, ours {seconds:.3g} s", seconds / peer, at_most=target, unit="")


def more_facets():
    gears = [gear_of(facets) for facets in (10**5, 10**6)]
    for mode in ("Shape", "Surface"):
        (few, _), (many, _) = quickest(*(
            lambda gear=gear: solve(gear, DomainMode=mode, NumberOfSeeds=1000, MaximumIterations=10)
            for gear in gears), rounds=2)
        work = f'`"{mode}"`, 10⁶ facets against 10⁵'
        show(f"{work}: time", f"{many:.3g} s, {few:.3g} s", many / few, at_most=12)
        few, many = (peak_bytes(mode.lower(), facets) / 1e6 for facets in (10**5, 10**6))
        show(f"{work}: memory", f"{many:.0f} MB, {few:.0f} MB", many / few, at_most=12)


def real_parts():
    stl, disk = (public_file(name) for name in ("42400-IDGH.stl", "disk_out_ref.ex2"))
    if stl is None or disk is None:
        return
    (inside, _), (box, _) = (lloyd_step(data, 20, NumberOfSeeds=10**5)
                             for data in (stl, harness.unit_box(3)))
    show("A step of 10⁵ cells in `42400-IDGH.stl`, against a box", f"{inside:.3g} s, {box:.3g} s",
         inside / box, at_most=3)
    seeds = random_points(10**4, 3)
    (peer, _), = quickest(lambda: contestants.cells_with_voro(seeds, False))
    seconds, _ = lloyd_step(stl, 40, NumberOfSeeds=10**4, DomainMode="Surface")
    show("A step of 10⁴ cells on its surface, in Voro++ diagrams of a box",
         f"Voro++ {peer:.3g} s, ours {seconds:.3g} s", seconds / peer, at_most=0.15, unit="")
    jobs = (disk, {"DensityArray": ["POINTS", "Temp"]}), (stl, {})
    for work, measure in (
            ("`PowerDiagram`", lambda data, **more: quickest(lambda: diagram(data, **more))[0]),
            ("A step", lambda data, **more: lloyd_step(data, 20, **more))):
        (meshed, _), (plain, _) = (measure(data, NumberOfSeeds=1000, **more) for data, more in jobs)
        show(f"{work} of 1000 cells in `disk_out_ref.ex2` with `Temp`, against that part",
             f"{meshed:.3g} s, {plain:.3g} s", meshed / plain, at_most=3)


BENCHMARKS = (part, more_facets, real_parts)
