"""Finds the library, and declares what powercells.h has."""

from __future__ import annotations

import ctypes
import os
import pathlib
import platform
import sys
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_int64, c_void_p

OK, ERROR, CANCELLED = range(3)
AS_LABELS, AS_KEYWORDS = 1, 2


class ArrayView(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("type", c_int), ("values", c_void_p), ("rows", c_int64),
                ("width", c_int), ("role", c_int), ("tag", c_int),
                ("component_names", POINTER(c_char_p)), ("palette", c_void_p),
                ("palette_size", c_int)]


_DOUBLES = POINTER(c_double)
CALLBACKS = {"show_progress": CFUNCTYPE(None, c_void_p, c_double, c_char_p),
             "wants_abort": CFUNCTYPE(c_int, c_void_p),
             "warn": CFUNCTYPE(None, c_void_p, c_char_p),
             "find_transform": CFUNCTYPE(c_int, c_void_p, c_char_p, c_char_p),
             "transform": CFUNCTYPE(None, c_void_p, c_int, _DOUBLES, _DOUBLES),
             "shape_functions": CFUNCTYPE(None, c_void_p, c_int, c_int64, _DOUBLES, _DOUBLES)}


class Context(ctypes.Structure):
    _fields_ = [("user", c_void_p), *CALLBACKS.items(), ("lists_faces_apart", c_int)]


_SIGNATURES = {
    "version": (c_char_p,),
    "new": (c_void_p, c_char_p, c_int),
    "delete": (None, c_void_p),
    "describe": (c_char_p, c_void_p),
    "error": (c_char_p, c_void_p),
    "set_numbers": (c_int, c_void_p, c_char_p, _DOUBLES, c_int),
    "set_texts": (c_int, c_void_p, c_char_p, POINTER(c_char_p), c_int),
    "add_block": (c_int, c_void_p, c_char_p, c_int),
    "add_array": (c_int, c_void_p, c_int, POINTER(ArrayView)),
    "run": (c_int, c_void_p, POINTER(Context), POINTER(c_void_p)),
    "delete_result": (None, c_void_p),
    "get_array": (c_int, c_void_p, c_int, c_int, c_int, POINTER(ArrayView))}

PACKAGE = pathlib.Path(__file__).resolve().parent


def _home() -> pathlib.Path:
    """The folder that has lib/ and xml/. For a checkout that is its build."""
    if (PACKAGE / "lib").is_dir():
        return PACKAGE
    above = pathlib.Path(os.environ.get("POWERCELLS_PLUGIN", PACKAGE)).resolve().parents
    return next((folder for folder in above if (folder / "CMakeCache.txt").exists()),
                PACKAGE.parents[1] / "build")


HOME = _home()


def _load() -> ctypes.CDLL:
    # The library must suit this Python, which Windows on ARM may be emulating.
    machine = "x86_64" if "AMD64" in sys.version else platform.machine().replace("aarch", "arm")
    system = f"{sys.platform}-{machine}"
    for pattern in (f"lib/{system}/*powercells.*", "lib/*powercells.*", "bin/*powercells.dll"):
        for path in HOME.glob(pattern):
            if path.suffix in (".so", ".dylib", ".dll"):
                return ctypes.CDLL(str(path))
    raise ImportError(f"There is no library of PowerCells for {system} in {HOME}. Install the "
                      "package with pip or, in a checkout, build it with ./run build.")


library = _load()
for _name, _types in _SIGNATURES.items():
    _function = getattr(library, f"powercells_{_name}")
    _function.restype, *_function.argtypes = _types


def version() -> str:
    return str(library.powercells_version().decode())
