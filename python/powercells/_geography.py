"""Features and rasters of the geographic libraries, laid out as ParaView's readers give them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._blocks import (Array, Block, Cell, InputError, Values, arrays_of, cells_of, cloud_of,
                      image_of, numbers_of)

DEGREES = "+proj=longlat +datum=WGS84 +no_defs"
_AXES = {"x": 0, "lon": 0, "longitude": 0, "easting": 0,
         "y": 1, "lat": 1, "latitude": 1, "northing": 1, "z": 2}
# How deep each kind of geometry nests its lists of places.
_DEPTHS = {"Point": -1, "MultiPoint": 0, "LineString": 0, "LinearRing": 0, "MultiLineString": 1,
           "Polygon": 1, "MultiPolygon": 2}


def _text_of(system: Any) -> str:
    """Of a pyproj.CRS, in a form that begins with what it is."""
    if system is None or isinstance(system, str):
        return system or ""
    system = system.sub_crs_list[0] if system.is_compound else system
    return str(system.to_wkt("WKT1_GDAL") if system.is_bound else system.to_wkt())


def _parts_of(geometry: Mapping[str, Any]) -> Iterator[tuple[bool, Values]]:
    """Lists of places, each with whether it is a line."""
    if geometry["type"] == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _parts_of(member)
        return
    if geometry["type"] not in _DEPTHS:
        raise InputError(f'"{geometry["type"]}" is no type of geometry in GeoJSON. Give points, '
                         "lines or polygons.")
    depth = _DEPTHS[geometry["type"]]
    parts = [[geometry["coordinates"]] if depth < 0 else geometry["coordinates"]]
    for _ in range(depth):
        parts = [inner for part in parts for inner in part]
    for part in parts:
        if np.size(part) > 0:
            places = np.zeros((len(part), 3))
            places[:, :len(part[0])] = np.asarray(part, float)[:, :3]
            yield "Point" not in geometry["type"], places


def _blocks_of(geometries: list[Any], columns: Mapping[str, Values], name: str) -> list[Block]:
    arrays = arrays_of(columns, len(geometries))
    features = [list(_parts_of(getattr(one, "__geo_interface__", one))) if one is not None else []
                for one in geometries]
    if [] in features:
        raise InputError(f"The feature in row {features.index([])} of {name} has no geometry. "
                         "Remove it.")

    def rows(indices: Values) -> list[Array]:
        return [Array(title, values[indices]) for title, values, *_ in arrays]

    if not any(is_line for parts in features for is_line, _ in parts):
        lists = [np.concatenate([places for _, places in parts]) for parts in features]
        block = cloud_of(np.concatenate([np.empty((0, 3)), *lists]), {}, name)
        block.point_arrays = rows(np.repeat(np.arange(len(lists)), [len(one) for one in lists]))
        return [block]
    blocks = []
    for row, parts in enumerate(features):
        lines = [places for is_line, places in parts if is_line]
        places = np.concatenate(lines or [places for _, places in parts])
        block = cloud_of(places, {}, name)
        if lines:
            block.structure.update(cells_of(Cell.POLY_LINE, list(map(len, lines)),
                                            np.arange(len(places))), blocksAreFeatures=1)
            block.cell_arrays = rows([row] * len(lines))
        else:
            block.point_arrays = rows([row] * len(places))
        blocks.append(block)
    return blocks


def blocks_of_features(given: Any, name: str) -> list[Block]:
    """Of GeoPandas, of anything with __geo_interface__ or a list of such, or of GeoJSON."""
    if hasattr(given, "geom_type") and hasattr(given, "index"):
        shapes = given.geometry
        columns = {title: given[title] for title in getattr(given, "columns", [])
                   if given[title].dtype.name != "geometry"}
        if (shapes.geom_type == "Point").all() and not shapes.is_empty.any():
            places = [shapes.x, shapes.y, *([shapes.z] if shapes.has_z.all() else [])]
            blocks = [cloud_of(np.column_stack(places), columns, name)]
        else:
            blocks = _blocks_of(list(shapes), columns, name)
    else:
        items: list[Any] = [
            getattr(one, "__geo_interface__", one)
            for one in (given if isinstance(given, (list, tuple, np.ndarray)) else [given])]
        features = [one for item in items for one in item.get("features", [item])]
        facts = [one.get("properties") or {} for one in features]
        blocks = _blocks_of([one.get("geometry", one) for one in features],
                            {title: np.fromiter((own.get(title) for own in facts), object)
                             for title in dict.fromkeys(key for own in facts for key in own)}, name)
    blocks[0].structure["coordinateSystem"] = _text_of(getattr(given, "crs", None))
    return blocks


def block_of_raster(given: Any, name: str) -> Block:
    """Of an xarray.DataArray, whose coordinates are the centres of its pixels."""
    grid = given.squeeze()
    titles = {dimension: str(dimension).lower() for dimension in grid.dims}
    # Axes of other names keep their order, with x last.
    order = sorted(grid.dims, key=lambda dimension: -_AXES.get(titles[dimension], 2))
    grid = grid.transpose(*order)
    origin, spacing = [], []
    for dimension in order[::-1]:
        centres = grid[dimension].values
        if centres.dtype.kind not in "iuf" or titles[dimension] == "band":
            raise InputError(f'{name} has the axis "{dimension}", which is not one of space. '
                             "Choose one of its layers with isel.")
        step = (float(centres[-1]) - float(centres[0])) / (len(centres) - 1)
        slack = 1e-3 * abs(step) + 4 * np.spacing(np.abs(centres).max())
        if step == 0 or not np.abs(centres - np.linspace(float(centres[0]), float(centres[-1]),
                                                         len(centres))).max() <= slack:
            raise InputError(f'The steps of {name} along "{dimension}" are not even. Put it on '
                             "an even grid with interp.")
        grid = grid.isel({dimension: slice(None, None, 1 if step > 0 else -1)})
        origin.append(float(centres.min()) - abs(step) / 2)
        spacing.append(abs(step))
    values = numbers_of(grid.values, name)
    for fill in {grid.attrs.get(key) for key in ("_FillValue", "missing_value")} - {None}:
        values = np.where(values == fill, np.nan, values)
    block = image_of(values, origin, spacing, str(grid.name or "Value"))
    systems = [one.attrs["crs_wkt"] for one in given.coords.values() if "crs_wkt" in one.attrs]
    if not systems and {"lon", "longitude"} & set(titles.values()):
        systems = [DEGREES]
    block.structure["coordinateSystem"] = systems[0] if systems else ""
    return block
