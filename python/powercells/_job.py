"""Runs a filter of the library on blocks. The functions and the portable plugin both use this."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import json
import math
import signal
import threading
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Callable

import numpy as np

from . import _library
from ._blocks import Array, Block, InputError, Kind, Values
from ._library import ArrayView, library
from ._projections import Transform, transform_between

# In the order of powercells.h. Ids are long long, which NumPy tells from long where both have
# 64 bits.
_TYPES = [np.dtype(code) for code in ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8",
                                      "q", "O")]
_TYPE_OF = {own.char: index for index, own in [
    *((_TYPES.index(np.dtype(code)), np.dtype(code)) for code in "ilILQ"), *enumerate(_TYPES)]}


class Cancelled(Exception):
    """The caller wanted to abort."""


def _encoded(text: Any) -> bytes:
    """VTK gives bytes for text that is not UTF-8."""
    return text if isinstance(text, bytes) else str(text).encode(errors="surrogateescape")


def _decoded(text: bytes) -> str:
    return text.decode(errors="surrogateescape")


def _texts(texts: Sequence[Any]) -> Any:
    return (ctypes.c_char_p * len(texts))(*map(_encoded, texts))


class _Memory:
    """Some bytes of a result, which NumPy keeps alive through this."""

    def __init__(self, address: int, size: int, owner: Result) -> None:
        self.owner = owner
        self.__array_interface__ = {"data": (address, False), "shape": (size,), "typestr": "|u1",
                                    "version": 3}


class Result:
    """The outputs of one run. Their arrays share its memory."""

    def __init__(self, handle: ctypes.c_void_p) -> None:
        self._handle = handle
        self._delete = library.powercells_delete_result
        self._lock = threading.Lock()

    def __del__(self) -> None:
        self._delete(self._handle)

    def _arrays(self, output: int, place: int) -> list[Array]:
        arrays: list[Array] = []
        view = ArrayView()
        while library.powercells_get_array(self._handle, output, place, len(arrays), view):
            size, own = view.rows * view.width, _TYPES[view.type]
            if size == 0:
                values = np.empty(0, own)
            elif own == object:
                texts = ctypes.cast(view.values, ctypes.POINTER(ctypes.c_char_p))[:size]
                values = np.array(list(map(_decoded, texts)), object)
            else:
                values = np.asarray(_Memory(view.values, size * own.itemsize, self)).view(own)
            names = view.component_names[:view.width] if view.component_names else []
            arrays.append(Array(_decoded(view.name),
                                values.reshape(-1, view.width) if view.width > 1 else values,
                                view.role, view.tag, list(map(_decoded, names))))
        return arrays

    def block(self, output: int) -> Block:
        with self._lock:
            points, cells, fields, rest = (self._arrays(output, place) for place in range(4))
        structure = {name: values for name, values, *_ in rest
                     if values.size > 0 or name in ("points", "cellTypes", "connectivity")}
        kind = Kind.IMAGE if "extent" in structure else Kind.MESH
        return Block(kind, structure, points, cells, fields)


class _Run:
    """What the library calls back. No exception can pass through it, so one that arises aborts
    the run, and is raised afterwards."""

    def __init__(self, blocks: list[Block], show_progress: Callable[[float, str], None] | None,
                 wants_abort: Callable[[], bool]) -> None:
        self.blocks, self.shows, self.asks = blocks, show_progress, wants_abort
        self.warnings: list[str] = []
        self.transforms: list[Transform] = []
        self.failure: BaseException | None = None

    def guarded(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except BaseException as failure:
            self.failure = self.failure or failure
            return -1

    @contextlib.contextmanager
    def deferring_interrupts(self) -> Iterator[None]:
        """Python would handle Ctrl-C as it enters a callback, before any try."""
        former = signal.getsignal(signal.SIGINT)
        if not callable(former) or threading.current_thread() is not threading.main_thread():
            yield
            return
        signal.signal(signal.SIGINT, functools.partial(self.guarded, former))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, former)

    def show_progress(self, fraction: float, stage: bytes) -> None:
        if self.shows is not None:
            self.shows(fraction, _decoded(stage))

    def wants_abort(self) -> int:
        return int(self.failure is not None or self.asks())

    def warn(self, warning: bytes) -> None:
        self.warnings.append(warning.decode(errors="replace"))

    def find_transform(self, source: bytes, target: bytes) -> int:
        found = transform_between(_decoded(source), _decoded(target))
        self.transforms += [found] if found else []
        return len(self.transforms) - 1 if found else -1

    def transform(self, found: int, x: Any, y: Any) -> None:
        x[0], y[0] = self.transforms[found](x[0], y[0])

    def shape_functions(self, block: int, cell: int, parameters: Any, weights: Any) -> None:
        functions = self.blocks[block].shape_functions
        if functions is None:
            raise InputError("The mesh's cells of higher order need VTK. Give the mesh anew.")
        for node, weight in enumerate(functions(cell, parameters[:3])):
            weights[node] = weight


def _callback(name: str) -> Any:
    def call(user: int, *arguments: Any) -> Any:
        run = _RUNS[user]
        return run.guarded(getattr(run, name), *arguments)

    return _library.CALLBACKS[name](call)


_RUNS: dict[int, _Run] = {}
_CALLBACKS = {name: _callback(name) for name in _library.CALLBACKS}


class Job:
    """A filter with its settings. It remembers its last solution."""

    def __init__(self, name: str, spelling: int = _library.AS_KEYWORDS) -> None:
        self._handle = library.powercells_new(name.encode(), spelling)
        self._delete = library.powercells_delete

    def __del__(self) -> None:
        self._delete(self._handle)

    def _check(self, status: int) -> None:
        if status == _library.CANCELLED:
            raise Cancelled
        if status != _library.OK:
            raise InputError(library.powercells_error(self._handle).decode(errors="replace"))

    def set(self, name: str, values: Sequence[Any]) -> None:
        """They are all numbers or all text."""
        if values and not isinstance(values[0], str):
            numbers = (ctypes.c_double * len(values))(*values)
            status = library.powercells_set_numbers(self._handle, name.encode(), numbers,
                                                    len(values))
        else:
            status = library.powercells_set_texts(self._handle, name.encode(), _texts(values),
                                                  len(values))
        self._check(status)

    def _add(self, place: int, array: Array) -> Values:
        """Returns what the library has borrowed. Places are numbered as in powercells.h."""
        values = np.ascontiguousarray(array.values)
        view = ArrayView(_encoded(array.name), 0, None, len(values), math.prod(values.shape[1:]),
                         array.role, array.tag)
        if values.dtype.kind in "OSU":
            texts = _texts(values.ravel().tolist())
            view.type, view.values = _TYPE_OF["O"], ctypes.addressof(texts)
        else:
            view.type, view.values = _TYPE_OF[values.dtype.char], values.ctypes.data
        if array.component_names:
            view.component_names = _texts(array.component_names)
        if array.palette is not None:
            view.palette, view.palette_size = array.palette.ctypes.data, len(array.palette)
        self._check(library.powercells_add_array(self._handle, place, view))
        return values

    def run(self, inputs: Mapping[str, Sequence[Block]],
            show_progress: Callable[[float, str], None] | None = None,
            wants_abort: Callable[[], bool] = bool,
            lists_faces_apart: bool = False) -> tuple[Result, list[str]]:
        """Gives the result and its warnings. Other threads run meanwhile."""
        run = _Run([], show_progress, wants_abort)
        borrowed = []
        for name, blocks in inputs.items():
            # An input with no blocks is empty, which is not the same as none.
            for block in blocks or [Block(Kind.MESH)]:
                self._check(library.powercells_add_block(self._handle, name.encode(), block.kind))
                run.blocks.append(block)
                structure = [Array(*item) for item in block.structure.items()]
                for place, arrays in enumerate((block.point_arrays, block.cell_arrays,
                                                block.fields, structure)):
                    borrowed += [self._add(place, array) for array in arrays]
        context = _library.Context(id(run), lists_faces_apart=lists_faces_apart, **{
            name: callback for name, callback in _CALLBACKS.items()
            if show_progress or name != "show_progress"})
        handle = ctypes.c_void_p()
        result = Result(handle)
        with run.deferring_interrupts():
            _RUNS[id(run)] = run
            status = library.powercells_run(self._handle, context, handle)
            del _RUNS[id(run)]
        if run.failure is not None:
            raise run.failure
        self._check(status)
        return result, run.warnings


@functools.lru_cache(maxsize=None)
def settings_of(name: str) -> dict[str, dict[str, Any]]:
    """Each setting of a filter, with its default and any choices."""
    job = Job(name)
    return dict(json.loads(library.powercells_describe(job._handle)))
