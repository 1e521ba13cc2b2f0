"""What this Python runs within."""

from __future__ import annotations

import contextlib
import shutil
import sys
import time
from collections.abc import Iterator
from typing import Callable


def is_paraview() -> bool:
    """When a script starts, pvpython has imported nothing, but it has replaced the streams."""
    return "paraview.simple" in sys.modules or "powercells.portable" in sys.modules or any(
        type(stream).__name__ == "vtkPythonStdStreamCaptureHelper"
        for stream in (sys.stdin, sys.stdout, sys.stderr))


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None] | None]:
    """Gives what draws a bar once a second has passed, or None if nobody would see it."""
    is_notebook = "ipykernel" in sys.modules
    stream = sys.stdout if is_notebook else sys.stderr
    if not (is_notebook or getattr(stream, "isatty", bool)()):
        yield None
        return
    due, width, reached = time.monotonic() + 1, 0, 0.0

    def draw(fraction: float, stage: str) -> None:
        nonlocal due, width, reached
        reached = max(reached, fraction)
        if time.monotonic() >= due:
            due, width = time.monotonic() + 0.2, shutil.get_terminal_size().columns - 1
            line = f"[{'#' * round(20 * reached):20}] {reached:4.0%} {stage}"
            print(f"\r{line:{width}.{width}}", end="", file=stream, flush=True)

    try:
        yield draw
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=stream, flush=True)
