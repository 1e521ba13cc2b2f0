"""A model in Gmsh, which leaves the caller's use of Gmsh as it was."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any

from .geometry import optional


@contextlib.contextmanager
def own_model(purpose: str, options: Mapping[str, float]) -> Iterator[Any]:
    gmsh = optional("gmsh", purpose)
    # Older versions cannot tell.
    is_in_use = getattr(gmsh, "isInitialized", bool)()
    if not is_in_use:
        gmsh.initialize(readConfigFiles=False)
    options = {"General.Terminal": 0, **options}
    before, model = {name: gmsh.option.getNumber(name) for name in options}, gmsh.model.getCurrent()
    for name, value in options.items():
        gmsh.option.setNumber(name, value)
    gmsh.model.add("powercells")
    try:
        yield gmsh
    finally:
        gmsh.model.remove()
        for name, value in before.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.setCurrent(model) if is_in_use else gmsh.finalize()
