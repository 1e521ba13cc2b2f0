"""Data as the library takes and gives it: blocks of named arrays, in VTK's layout."""

from __future__ import annotations

import dataclasses
import enum
import numbers
from collections.abc import Mapping, Sequence
from typing import Any, Callable, NamedTuple

import numpy as np

# NumPy's own annotations differ among the versions that are supported.
Values = Any


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy."""

    __module__ = "powercells"


class Kind(enum.IntEnum):
    MESH = 0
    TABLE = 1
    IMAGE = 2
    RECTILINEAR_GRID = 3
    STRUCTURED_GRID = 4


class Cell(enum.IntEnum):
    """VTK's numbers."""
    POLY_VERTEX = 2
    LINE = 3
    POLY_LINE = 4
    TRIANGLE = 5
    PIXEL = 8
    TETRAHEDRON = 10
    VOXEL = 11
    HEXAGONAL_PRISM = 16
    POLYHEDRON = 42


class Array(NamedTuple):
    """The members are those of powercells.hpp. Text is an array of objects."""
    name: str
    values: Values
    role: int = 0
    tag: int = 0
    component_names: Sequence[str] = ()
    palette: Values = None


SCALARS = 1


@dataclasses.dataclass
class Block:
    """The structure's names are those that powercells.h takes."""
    kind: Kind
    structure: dict[str, Values] = dataclasses.field(default_factory=dict)
    point_arrays: list[Array] = dataclasses.field(default_factory=list)
    cell_arrays: list[Array] = dataclasses.field(default_factory=list)
    fields: list[Array] = dataclasses.field(default_factory=list)
    shape_functions: Callable[[int, Sequence[float]], Sequence[float]] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "shape_functions": None}


@dataclasses.dataclass(repr=False)
class Data:
    """An input, as `image`, `points`, `table`, `mesh` and `box` make it. It has its own values."""

    __module__ = "powercells"
    blocks: list[Block]


def plain(given: Values) -> Values:
    """A copy, as text or as numbers of a type that VTK has. What is missing is "" or NaN."""
    if hasattr(given, "isna") and hasattr(given, "dtype") and (
            given.dtype == object or not isinstance(given.dtype, np.dtype)):
        given = np.where(given.isna(), np.array(None), given.to_numpy(dtype=object))
    masks: Any = np.ma
    values: Values = np.asarray(given)
    missing: Values = False
    if values.dtype.kind == "O":
        missing = np.reshape([one is None or (isinstance(one, numbers.Real) and one != one)
                              for one in values.flat], values.shape)
        if all(isinstance(one, (numbers.Real, np.bool_)) for one in values[missing == 0]):
            values = np.reshape(np.where(missing, 0, values).tolist(), values.shape)
        else:
            # An attribute may be a list, which NumPy would not make text of.
            values = np.reshape([one if isinstance(one, (str, bytes)) else str(one)
                                 for one in values.flat], values.shape)
    # A plain array spares the import of numpy.ma, which takes longer than a small diagram.
    if type(given) is not np.ndarray and hasattr(given, "filled"):
        missing = missing | masks.getmaskarray(given)
    if values.dtype.kind not in "biuf":
        return np.where(missing, "", values.astype(str)).astype(object)
    if (missing is not False and np.any(missing)) or values.dtype.char in "eg":
        return np.where(missing, np.nan, values.astype(float, order="C"))
    return values.astype(np.uint8 if values.dtype == bool else values.dtype.newbyteorder("="),
                         order="C")


def numbers_of(given: Values, name: str) -> Values:
    try:
        values = plain(given)
        if np.iscomplexobj(given):
            raise TypeError("they are complex")
        return values.astype(float) if values.dtype.kind == "O" else values
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None


def arrays_of(columns: Mapping[Any, Values], rows: int) -> list[Array]:
    arrays = [Array(str(name), plain(given)) for name, given in columns.items()]
    for name, values, *_ in arrays:
        if values.shape[:1] != (rows,):
            raise InputError(f'"{name}" has the shape {values.shape}, but needs {rows} rows.')
    return arrays


def cloud_of(positions: Values, columns: Mapping[Any, Values], name: str) -> Block:
    places = numbers_of(positions, name).astype(float, copy=False)
    if places.ndim != 2 or places.shape[1] not in (2, 3):
        raise InputError(f"{name} has the shape {places.shape}. Give rows of 2 or 3 coordinates. "
                         "For a density on a grid, give powercells.image(values).")
    return Block(Kind.MESH, {"points": places}, arrays_of(columns, len(places)))


def table_of(columns: Mapping[Any, Values]) -> Block:
    rows = max((len(one) for _, one in columns.items() if hasattr(one, "__len__")), default=1)
    return Block(Kind.TABLE, point_arrays=arrays_of(columns, rows))


def image_of(given: Values, origin: Values, spacing: Values, name: str = "Value") -> Block:
    values = numbers_of(given, "The image")
    if values.ndim not in (2, 3) or values.size == 0:
        raise InputError(f"The image has the shape {values.shape}. Give 2 or 3 axes with values.")

    def in_space(vector: Values, title: str, fill: int) -> Values:
        own = numbers_of(vector, title).ravel().tolist()
        if len(own) not in (1, values.ndim):
            raise InputError(f"{title} has {len(own)} numbers. Give 1 or {values.ndim}.")
        return np.array([*own * (values.ndim // len(own)), fill][:3], float)

    extent = np.ravel([(0, size) for size in (*values.shape[::-1], 0)[:3]])
    return Block(Kind.IMAGE, {"extent": extent, "origin": in_space(origin, "origin", 0),
                              "spacing": in_space(spacing, "spacing", 1)},
                 cell_arrays=[Array(name, values.ravel(), SCALARS)])


def cells_of(kind: Cell, sizes: Values, connectivity: Values) -> dict[str, Values]:
    return {"cellTypes": np.full(len(sizes), kind, np.uint8),
            "offsets": np.append(0, sizes).cumsum(),
            "connectivity": connectivity}


def copies_of(arrays: Sequence[Array]) -> dict[str, Values]:
    """As users get them."""
    return {name: values.astype(str) if values.dtype == object else values.copy()
            for name, values, *_ in arrays}


def columns_of(arrays: Mapping[str, Values]) -> dict[str, Values]:
    """With a column for each component, named as ParaView does."""
    return {name + (f":{k}" if values.ndim > 1 else ""): column for name, values in arrays.items()
            for k, column in enumerate(values.T if values.ndim > 1 else [values])}
