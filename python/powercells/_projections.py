"""Ways between coordinate systems, with longitudes before latitudes."""

from __future__ import annotations

import ctypes
import math
import pathlib
import sys
import weakref
from typing import Callable

from ._blocks import InputError
from ._host import is_paraview

Transform = Callable[[float, float], "tuple[float, float]"]


def transform_between(source: str, target: str) -> Transform | None:
    return _by_gdal(source, target) if is_paraview() else _by_pyproj(source, target)


def _by_pyproj(source: str, target: str) -> Transform | None:
    try:
        import pyproj
    except ImportError:
        raise InputError("Two coordinate systems meet here, and the way between them needs "
                         "pyproj. Install it.") from None
    try:
        transform: Transform = pyproj.Transformer.from_crs(source, target, always_xy=True).transform
        return transform
    except pyproj.exceptions.ProjError:
        return None


def _by_gdal(source: str, target: str) -> Transform | None:
    """Few ParaViews have pyproj, but one that reads maps has GDAL."""
    try:
        from vtkmodules import vtkIOGDAL
    except ImportError:
        return _by_pyproj(source, target)
    # But for Windows, a library also gives the functions of those that it links.
    gdal = ctypes.CDLL(str(next(pathlib.Path(sys.executable).parent.glob("gdal*.dll"),
                                vtkIOGDAL.__file__)))
    gdal.OSRNewSpatialReference.restype = ctypes.c_void_p
    gdal.OCTNewCoordinateTransformation.restype = ctypes.c_void_p

    def quietly(function: Callable[..., int], *arguments: object) -> int:
        gdal.CPLPushErrorHandler(gdal.CPLQuietErrorHandler)
        answer = function(*arguments)
        gdal.CPLPopErrorHandler()
        return answer

    systems = []
    for words in (source, target):
        systems.append(ctypes.c_void_p(gdal.OSRNewSpatialReference(None)))
        text = ctypes.c_char_p(words.encode(errors="surrogateescape"))
        # GDAL's reader of any input would take some text for the address of a file.
        if "[" in words:
            quietly(gdal.OSRImportFromWkt, systems[-1], ctypes.byref(text))
        else:
            quietly(gdal.OSRImportFromProj4, systems[-1],
                    text if "=" in words else f"+init={words.lower()}".encode())
        if hasattr(gdal, "OSRSetAxisMappingStrategy"):
            gdal.OSRSetAxisMappingStrategy(systems[-1], 0)
    way = ctypes.c_void_p(quietly(gdal.OCTNewCoordinateTransformation, *systems))
    for system in systems:
        gdal.OSRRelease(system)
    if not way:
        return None

    def transform(x: float, y: float) -> tuple[float, float]:
        own = ctypes.c_double(x), ctypes.c_double(y)
        is_found = quietly(gdal.OCTTransform, way, 1, *map(ctypes.byref, own), None)
        return (own[0].value, own[1].value) if is_found else (math.inf, math.inf)

    weakref.finalize(transform, gdal.OCTDestroyCoordinateTransformation, way)
    return transform
