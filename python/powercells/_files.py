"""Saves a diagram's outputs."""

from __future__ import annotations

import base64
import csv
import os
import pathlib
from collections.abc import Sequence
from typing import TextIO
from xml.sax.saxutils import quoteattr

import numpy as np

from ._blocks import Array, Block, InputError, columns_of, copies_of
from ._keywords import run
from ._pictures import svg_of
from ._polyhedra import with_face_stream
from ._replacing import replacing


def save_geojson(path: str | os.PathLike[str], output: Block) -> None:
    run("PowerCellsGeoJSONWriter", {"Input": [output]}, {"FileName": os.fsdecode(path)})


def save_svg(path: str | os.PathLike[str], output: Block, generators: Block, fill: str = "",
             dots: float = 0) -> None:
    with replacing(path) as file:
        file.write(svg_of(output, generators, fill, dots))


def _save_csv(path: str | os.PathLike[str], arrays: Sequence[Array]) -> None:
    def as_text(value: object) -> object:
        """A spreadsheet would run a formula."""
        is_formula = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
        return f"'{value}" if is_formula else value

    columns = columns_of(copies_of(arrays))
    with replacing(path) as file:
        writer = csv.writer(file)
        writer.writerow(map(as_text, columns))
        writer.writerows(zip(*(map(as_text, values.tolist()) if values.dtype.kind == "U"
                               else values.tolist() for values in columns.values())))


def _write_arrays(file: TextIO, section: str, arrays: Sequence[Array]) -> None:
    roles = "".join(f" {('Scalars', 'Vectors')[array.role - 1]}={quoteattr(array.name)}"
                    for array in arrays if array.role)
    file.write(f"<{section}{roles}>\n")
    for name, values, *_ in arrays:
        if values.dtype == object:
            tag, kind = "Array", "String"
            content = memoryview(b"".join(str(text).encode(errors="surrogateescape") + b"\0"
                                          for text in values.flat))
        else:
            tag, kind = "DataArray", values.dtype.name.title().replace("Uint", "UInt")
            content = np.ascontiguousarray(values).ravel().view(np.uint8).data
        file.write(f'<{tag} type="{kind}" Name={quoteattr(name)} NumberOfTuples="{len(values)}" '
                   + (f'NumberOfComponents="{values.shape[1]}" ' if values.ndim > 1 else "")
                   + 'format="binary">')
        # Base64 goes by threes of bytes, and the header has eight.
        file.write(base64.b64encode(len(content).to_bytes(8, "little") + content[:1]).decode())
        for start in range(1, len(content), 3 << 20):
            file.write(base64.b64encode(content[start:start + (3 << 20)]).decode())
        file.write(f"</{tag}>\n")
    file.write(f"</{section}>\n")


def _save_vtu(path: str | os.PathLike[str], output: Block) -> None:
    mesh = with_face_stream(output.structure)
    cells = {"connectivity": mesh["connectivity"], "offsets": mesh["offsets"][1:],
             "types": mesh["cellTypes"]}
    if len(mesh.get("faces", ())) > 0:
        cells.update(faces=mesh["faces"],
                     faceoffsets=np.append(mesh["faceStarts"][1:], len(mesh["faces"])))
    with replacing(path) as file:
        file.write('<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" '
                   'header_type="UInt64">\n<UnstructuredGrid>\n')
        _write_arrays(file, "FieldData", output.fields)
        file.write(f'<Piece NumberOfPoints="{len(mesh["points"])}" '
                   f'NumberOfCells="{len(mesh["cellTypes"])}">\n')
        _write_arrays(file, "PointData", output.point_arrays)
        _write_arrays(file, "CellData", output.cell_arrays)
        _write_arrays(file, "Points", [Array("Points", mesh["points"])])
        _write_arrays(file, "Cells", [Array(*item) for item in cells.items()])
        file.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


def save(path: str | os.PathLike[str], output: Block, generators: Block) -> None:
    suffix = pathlib.Path(path).suffix.lower()
    if suffix == ".geojson":
        save_geojson(path, output)
    elif suffix == ".csv":
        has_cells = not output.cell_arrays or any(
            array.name == "SeedId" for array in output.cell_arrays)
        _save_csv(path, generators.point_arrays if has_cells else output.cell_arrays)
    elif suffix == ".svg":
        save_svg(path, output, generators)
    elif suffix == ".vtu":
        _save_vtu(path, output)
    else:
        raise InputError(f'"{path}" has no known suffix. Give .geojson, .csv, .svg or .vtu or, for '
                         "a solver, .foam, .disv, .inp or .msh.")
