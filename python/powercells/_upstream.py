"""What ParaView's readers and filters know of their data, but leave out of it."""

from __future__ import annotations

import contextlib
import importlib
from typing import Any

from ._blocks import Block, InputError
from ._from_vtk import block_of, leaves_of

# An object has the methods of its class only if that was imported before Python first saw it.
for _module in ("paraview.modules.vtkPVVTKExtensionsIOCore", "vtkmodules.vtkIOInfovis",
                "vtkmodules.vtkIOGDAL"):
    with contextlib.suppress(ImportError):
        importlib.import_module(_module)

_MOVERS = ("vtkTransformFilter", "vtkTransformPolyDataFilter", "vtkAxisAlignedTransformFilter",
           "vtkReflectionFilter", "vtkAxisAlignedReflectionFilter")
_READER_SETTINGS = (
    "FileName", "UnicodeCharacterSet", "FieldDelimiterCharacters", "AddTabFieldDelimiter",
    "MergeConsecutiveDelimiters", "UseStringDelimiter", "StringDelimiter", "HaveHeaders",
    "DetectNumericColumns", "ForceDouble", "DefaultIntegerValue", "DefaultDoubleValue",
    "TrimWhitespacePriorToNumericConversion", "MaxRecords", "CommentCharacters", "SkippedRecords")


def _line_of(producer: Any) -> list[Any]:
    """A producer and its first inputs, up to a diagram filter, whose output is new data."""
    line = []
    while producer is not None and not hasattr(producer, "GetGeneratorsOutput") and not (
            producer.IsA("vtkPowerCellsFilter")):
        if producer.IsA("vtkMetaReader"):
            producer = producer.GetReader()
            continue
        line += [] if producer.IsA("vtkPVPostFilter") else [producer]
        has_input = producer.GetNumberOfInputPorts() and producer.GetNumberOfInputConnections(0)
        producer = producer.GetInputAlgorithm(0, 0) if has_input else None
    return line


def _has_changed(reader: Any, table: Any) -> bool:
    """Whether the reader would now give another table."""
    twin = reader.NewInstance()
    for name in _READER_SETTINGS:
        if hasattr(reader, f"Get{name}"):
            getattr(twin, f"Set{name}")(getattr(reader, f"Get{name}")())
    # The user has heard its complaints once.
    for speaker in (twin, twin.GetExecutive()):
        for event in ("ErrorEvent", "WarningEvent"):
            speaker.AddObserver(event, lambda *_: None)
    twin.Update()
    now, then = ([values.tolist() if values.dtype == object else values.tobytes()
                  for _, values, *_ in block_of(one, "").point_arrays]
                 for one in (twin.GetOutput(), table))
    return now != then


def _facts_of_table(reader: Any, table: Any) -> dict[str, Any]:
    chosen = reader.GetFieldDelimiterCharacters()
    return {"path": reader.GetFileName(),
            "delimiters": ("," if chosen is None else chosen)
            + "\t" * reader.GetAddTabFieldDelimiter(),
            "mergesDelimiters": int(reader.GetMergeConsecutiveDelimiters()),
            "quote": reader.GetStringDelimiter() * reader.GetUseStringDelimiter(),
            "hasHeader": int(reader.GetHaveHeaders()),
            "detectsNumbers": int(reader.GetDetectNumericColumns()),
            "mostRows": reader.GetMaxRecords(),
            "commentMarks": getattr(reader, "GetCommentCharacters", str)(),
            "skippedLines": getattr(reader, "GetSkippedRecords", int)(),
            "hasChanged": int(_has_changed(reader, table))}


def _facts_of_map(reader: Any, data: Any, name: str) -> dict[str, Any]:
    read = reader.GetOutputDataObject(0)
    if read.GetNumberOfBlocks() > 0 and read.GetNumberOfPoints() == 0:
        raise InputError(f"The features of {name} have no geometry. ParaView's reader drops any "
                         "that has M values (measures) or arcs. Save a copy without them: ogr2ogr "
                         "-dim XY -nlt CONVERT_TO_LINEAR.")
    return {"coordinateSystem": reader.GetLayerProjection(max(reader.GetActiveLayer(), 0)) or "",
            "blocksAreFeatures": int(not reader.GetAppendFeatures()
                                     and data.IsA("vtkCompositeDataSet"))}


def _facts_of(producer: Any, data: Any, name: str) -> dict[str, Any]:
    """By their names in powercells.hpp."""
    line = _line_of(producer)
    facts = {"hasBeenTransformed": int(any(one.IsA(mover) for one in line for mover in _MOVERS))}
    for one in line:
        if one is line[0] and one.IsA("vtkDelimitedTextReader"):
            if not one.GetReadFromInputString() and one.GetFileName() is not None:
                facts.update(_facts_of_table(one, data))
        elif one.IsA("vtkGDALVectorReader"):
            facts.update(_facts_of_map(one, data, name))
    return facts


def blocks_from(producer: Any, data: Any, name: str) -> list[Block]:
    """The data that an algorithm gave, with what that knows of it."""
    blocks = [block_of(leaf, name) for leaf in leaves_of(data)]
    for block in blocks[:1]:
        block.structure.update(_facts_of(producer, data, name))
    return blocks
