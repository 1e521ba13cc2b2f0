"""Draws cells: as SVG, with Matplotlib and with PyVista."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._blocks import Block, Cell, InputError, Values, copies_of


def is_flat(output: Block) -> bool:
    return not np.ptp(output.structure["points"][:, 2])


def _corners_of(output: Block) -> list[Values]:
    mesh = output.structure
    return list(np.split(mesh["points"][mesh["connectivity"], :2], mesh["offsets"][1:-1]))


def _owners_of(output: Block) -> Values:
    """The pieces of a cell have one owner."""
    return next((array.values for array in output.cell_arrays if array.name == "SeedId"),
                np.arange(len(output.structure["cellTypes"])))


def _outlines_of(output: Block) -> Values:
    """Segments, without those between the pieces of a cell."""
    mesh = output.structure
    starts, offsets = mesh["connectivity"], mesh["offsets"]
    ends = np.roll(starts, -1)
    is_line = mesh["cellTypes"] <= Cell.POLY_LINE
    ends[offsets[1:] - 1] = starts[np.where(is_line, offsets[1:] - 1, offsets[:-1])]
    edges = np.column_stack([np.minimum(starts, ends), np.maximum(starts, ends),
                             np.repeat(_owners_of(output), np.diff(offsets))])
    distinct, counts = np.unique(edges, axis=0, return_counts=True)
    return mesh["points"][np.unique(distinct[counts == 1, :2], axis=0), :2]


def _shades_of(output: Block, name: str | None) -> Values:
    if name is None:
        return _owners_of(output) * 0.618034 % 1
    arrays = {title: values for title, values in copies_of(output.cell_arrays).items()
              if values.ndim == 1 and values.dtype.kind != "U"}
    if name not in arrays:
        raise InputError(f'array is "{name}". Choose one of {", ".join(arrays)}.')
    return arrays[name]


def plot_flat(output: Block, generators: Block, name: str | None, ax: Any = None,
              **options: Any) -> Any:
    from matplotlib import collections, pyplot

    shades, count = _shades_of(output, name), len(generators.structure["points"])
    ax = ax or pyplot.subplots()[1]
    if output.structure["cellTypes"].min() > Cell.POLY_LINE:
        cells = ax.add_collection(collections.PolyCollection(_corners_of(output), **{
            "array": shades, "cmap": "viridis" if name else "Set3", "edgecolors": "face",
            "linewidths": 0.3, **options}))
        if name:
            ax.figure.colorbar(cells, ax=ax, label=name)
    scale = min(1, 15 / count**0.5)
    ax.add_collection(collections.LineCollection(_outlines_of(output), colors="0.2",
                                                 linewidths=0.7 * scale))
    fields = copies_of(generators.fields)
    # Fitted generators may lie far from their cells.
    if "MatchedFraction" not in fields:
        ax.scatter(*generators.structure["points"][:, :2].T, s=6 * scale**2, c="k", linewidths=0)
    ax.autoscale_view()
    is_globe = fields.get("Geographic", [0])[0]
    latitude = np.radians(output.structure["points"][:, 1].mean()) if is_globe else 0
    ax.set_aspect(1 / max(np.cos(latitude), 0.2))
    return ax


def plot_solid(grid: Any, output: Block, name: str | None, **options: Any) -> Any:
    return grid.plot(**{"scalars": _shades_of(output, name), "cmap": "viridis" if name else "tab20",
                        "show_scalar_bar": bool(name), "scalar_bar_args": {"title": name or ""},
                        **options})


def svg_of(output: Block, generators: Block, fill: str, dots: float) -> str:
    if not is_flat(output):
        raise InputError("An SVG needs cells that are flat in x and y.")
    points = output.structure["points"][:, :2]
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" stroke-width="{(right - left) / 1500:g}" '
             f'viewBox="{left:.9g} {-top:.9g} {right - left:.9g} {top - bottom:.9g}">']
    if fill:
        colours = copies_of(output.cell_arrays).get(fill)
        if colours is None or colours.dtype != np.uint8 or colours[0].size < 3:
            raise InputError(f'The cells have no colours "{fill}". Name a picture\'s array in '
                             'MeanArrays, and give that name with "_Mean".')
        for corners, colour in zip(_corners_of(output), colours):
            text = " ".join(f"{x:.9g},{-y:.9g}" for x, y in corners)
            # Without a stroke, the background shows between neighbours.
            paint = "#" + bytes(colour[:3]).hex()
            lines.append(f'<polygon points="{text}" fill="{paint}" stroke="{paint}"/>')
    if dots > 0:
        lines += [f'<circle cx="{x:.9g}" cy="{-y:.9g}" r="{dots:g}"/>'
                  for x, y, _ in generators.structure["points"]]
    elif not fill:
        text = "\n".join(f"M{a:.9g},{-b:.9g} {x:.9g},{-y:.9g}"
                         for (a, b), (x, y) in _outlines_of(output).tolist())
        lines.append(f'<path d="{text}" fill="none" stroke="black" stroke-linecap="round"/>')
    return "\n".join([*lines, "</svg>\n"])
