"""Solves a population map and a brain scan, and writes their cells and pictures.

Usage: pvpython examples/demo.py [FOLDER]
"""

import pathlib
import sys
import time
from typing import Callable

from paraview import simple

import scenes
from common import ROOT, Proxy


def solve_aloud(name: str, cells: Proxy) -> None:
    algorithm = cells.GetClientSideObject()
    tenths_shown = -1

    def show_progress(*_: object) -> None:
        nonlocal tenths_shown
        tenths, stage = int(10 * algorithm.GetProgress()), algorithm.GetProgressText()
        if stage and tenths_shown < tenths < 10:
            tenths_shown = tenths
            print(f"  {10 * tenths:3d}%  {stage}", flush=True)

    print(f"Solving {name}", flush=True)
    cells.Input.UpdatePipeline()
    algorithm.AddObserver("ProgressEvent", show_progress)
    start = time.perf_counter()
    cells.UpdatePipeline()
    seconds = time.perf_counter() - start

    grid = algorithm.GetOutput()
    if grid.GetNumberOfCells() == 0:
        sys.exit(f"Solving {name} failed.")
    energy, steps, reason = (grid.GetFieldData().GetAbstractArray(field).GetValue(0)
                             for field in ("TotalEnergy", "Iterations", "StopReason"))
    count = algorithm.GetOutputDataObject(1).GetNumberOfPoints()
    print(f"  {count} cells, energy {energy:.8g}, {steps} iterations, "
          f"{seconds:.2f} s. {reason}.")


def main() -> None:
    folder = pathlib.Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "build/demo"
    folder.mkdir(parents=True, exist_ok=True)
    shows: dict[str, Callable[[Proxy, Proxy], None]] = {"france": scenes.show_france,
                                                        "brain": scenes.show_brain}
    for name, solve in (("france", scenes.solve_france), ("brain", scenes.solve_brain)):
        cells = solve()
        solve_aloud(name, cells)
        grid, picture = (folder.resolve() / f"{name}.{kind}" for kind in ("vtu", "png"))
        # Debian 12's ParaView cannot read appended data, which is the default.
        simple.SaveData(str(grid), cells, DataMode="Binary")
        view = simple.CreateRenderView(ViewSize=[1100, 900])
        simple.Render(view)
        shows[name](cells, view)
        simple.SaveScreenshot(str(picture), view)
        print(f"  Wrote {grid}\n  Wrote {picture}", flush=True)


if __name__ == "__main__":
    main()
