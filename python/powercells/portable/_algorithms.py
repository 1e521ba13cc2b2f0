"""The filters as VTK algorithms in Python. They convert, call the library and convert back."""

from __future__ import annotations

import bisect
import contextlib
import dataclasses
import time
from typing import Any, Callable
from xml.etree.ElementTree import Element

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper, vtkSMProxyManager
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from .. import _from_vtk, _to_vtk, _upstream
from .._blocks import Block, InputError
from .._job import Cancelled, Job, Result
from .._library import AS_LABELS

# The value of a property that a state is too old to have.
UNSET = -1


class Algorithm(VTKPythonAlgorithmBase):  # type: ignore[misc]
    """`define` derives a class from this for each proxy."""

    inputs: dict[int, str] = {}
    arrays: dict[int, str] = {}
    outputs: tuple[str, ...] = ()
    older_values: dict[str, int] = {}

    def __init__(self) -> None:
        super().__init__(nInputPorts=max(self.inputs, default=-1) + 1,
                         nOutputPorts=len(self.outputs))
        self.job = Job(type(self).__name__, AS_LABELS)
        self.settings: dict[str, list[Any]] = {}
        self.was_aborted = False

    def set(self, name: str, values: list[Any]) -> None:
        if name in self.older_values and values == [UNSET]:
            values = [self.older_values[name]]
            _mend_after_loading()
        if self.settings.get(name) != values:
            self.settings[name] = values
            self.Modified()

    def SetInputArrayToProcess(self, index: int, port: int, connection: int, association: int,
                               name: str | None) -> None:
        # The first entry of each list stands for no name.
        name = "" if name in (None, "(active scalars)", "(none)") else name
        self.set(self.arrays[index], [{0: "Points", 1: "Cells"}.get(association, ""), name])

    def FillInputPortInformation(self, port: int, info: Any) -> int:
        info.Set(self.INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject")
        info.Set(self.INPUT_IS_OPTIONAL(), int(port > 0))
        return 1

    def FillOutputPortInformation(self, port: int, info: Any) -> int:
        info.Set(vtkDataObject.DATA_TYPE_NAME(), self.outputs[port])
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        # The pipeline copies an image's extent downstream, where it would mislead.
        for port in range(len(self.outputs)):
            outputs.GetInformationObject(port).Remove(Pipeline.WHOLE_EXTENT())
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        self.request_whole(inputs)
        return 1

    @staticmethod
    def request_whole(inputs: Any) -> None:
        for info in (port.GetInformationObject(0) for port in inputs
                     if port.GetNumberOfInformationObjects()):
            info.Set(Pipeline.UPDATE_PIECE_NUMBER(), 0)
            info.Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), 1)
            info.Set(Pipeline.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)
            if info.Has(Pipeline.WHOLE_EXTENT()):
                info.Set(Pipeline.UPDATE_EXTENT(), info.Get(Pipeline.WHOLE_EXTENT()), 6)

    def tell(self, kind: str, text: str) -> None:
        window = vtkOutputWindow.GetInstance()
        show = window.DisplayErrorText if kind == "ERROR" else window.DisplayWarningText
        show(f"{kind}: {type(self).__name__}: {text}\n\n")

    def run(self, job: Job, warns: bool = True) -> Result:
        for name, values in self.settings.items():
            job.set(name, values)
        inputs = {name: _upstream.blocks_from(self.GetInputAlgorithm(port, 0),
                                              self.GetInputDataObject(port, 0),
                                              name.replace("FixedS", "Fixed S"))
                  for port, name in self.inputs.items() if self.GetNumberOfInputConnections(port)}
        last_shown = time.monotonic()

        def show_progress(fraction: float, stage: str) -> None:
            self.SetProgressText(stage)
            self.UpdateProgress(max(fraction, self.GetProgress()))

        def wants_abort() -> bool:
            # An application sees the user's wish to abort only while it handles progress.
            nonlocal last_shown
            if time.monotonic() - last_shown > 0.2:
                self.UpdateProgress(self.GetProgress())
                last_shown = time.monotonic()
            return bool(self.GetAbortExecute())

        result, warnings = job.run(inputs, show_progress, wants_abort, _to_vtk.LISTS_FACES_APART)
        for warning in warnings if warns else ():
            self.tell("Warning", warning)
        return result

    def compute(self, outputs: list[Any], is_later_piece: bool) -> None:
        """A writer may ask for several pieces in turn. The first has all, the rest only arrays."""
        result = self.run(self.job, not is_later_piece)
        made: _to_vtk.Copies = {}
        for port, output in enumerate(outputs):
            block = result.block(port)
            _to_vtk.fill(output, _emptied(block) if is_later_piece else block, made)

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        # VTK leaves the flag set after an abort, which would stop every later run too.
        if self.was_aborted:
            self.was_aborted = False
            self.SetAbortExecute(0)
        data = [vtkDataObject.GetData(outputs, port) for port in range(len(self.outputs))]
        asked = outputs.GetInformationObject(max(request.Get(Pipeline.FROM_OUTPUT_PORT()) or 0, 0))
        ranks = vtkMultiProcessController.GetGlobalController()
        try:
            if ranks and ranks.GetNumberOfProcesses() > 1:
                raise InputError("The portable plugin works in one process. Under MPI, load the "
                                 "compiled plugin.")
            self.compute(data, bool(asked and self.inputs
                                    and asked.Get(Pipeline.UPDATE_PIECE_NUMBER())))
        except (InputError, Cancelled, MemoryError) as failure:
            self.was_aborted = isinstance(failure, Cancelled)
            for output in data:
                output.Initialize()
            if not self.was_aborted and not (ranks and ranks.GetLocalProcessId()):
                self.tell("ERROR", str(failure) or "There is not enough memory.")
        self.SetProgressText("")
        # Returning 0 would add a second error, from the pipeline, that tells the user nothing.
        return 1


def _emptied(block: Block) -> Block:
    return dataclasses.replace(
        block, structure={name: values[:int(name == "offsets")]
                          for name, values in block.structure.items() if "face" not in name},
        point_arrays=[array._replace(values=array.values[:0]) for array in block.point_arrays],
        cell_arrays=[array._replace(values=array.values[:0]) for array in block.cell_arrays])


class Diagram(Algorithm):
    def GetOutput(self) -> Any:
        return self.GetOutputDataObject(0)

    def GetGeneratorsOutput(self) -> Any:
        return self.GetOutputDataObject(1)


class Seeds(Algorithm):
    outputs = ("vtkPolyData",)


class Reader(Algorithm):
    outputs = ("vtkPolyData",)
    times: list[float] = []

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        output = outputs.GetInformationObject(0)
        output.Remove(Pipeline.TIME_STEPS())
        output.Remove(Pipeline.TIME_RANGE())
        self.settings["Frame"], self.times = [-1], []
        # Reading a frame reports what is wrong.
        with contextlib.suppress(InputError, Cancelled):
            self.times = self.run(self.job).block(0).fields[0].values.tolist()
            output.Set(Pipeline.TIME_STEPS(), self.times, len(self.times))
            output.Set(Pipeline.TIME_RANGE(), [self.times[0], self.times[-1]], 2)
        return 1

    def compute(self, outputs: list[Any], is_later_piece: bool) -> None:
        asked = self.GetOutputInformation(0)
        frame = (max(bisect.bisect(self.times, asked.Get(Pipeline.UPDATE_TIME_STEP())) - 1, 0)
                 if asked.Has(Pipeline.UPDATE_TIME_STEP()) else 0)
        self.settings["Frame"] = [frame]
        super().compute(outputs, is_later_piece)
        if self.times:
            outputs[0].GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), self.times[frame])


class Labels(Algorithm):
    outputs = ("vtkDataObject",)

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        given, own = vtkDataObject.GetData(inputs[0]), vtkDataObject.GetData(outputs)
        if own is None or own.GetClassName() != given.GetClassName():
            outputs.GetInformationObject(0).Set(vtkDataObject.DATA_OBJECT(), given.NewInstance())
        return 1

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        self.request_whole(inputs[1:])
        return 1

    def compute(self, outputs: list[Any], is_later_piece: bool) -> None:
        given, output = self.GetInputDataObject(0, 0), outputs[0]
        if any(leaf.IsA("vtkMolecule") for leaf in _from_vtk.leaves_of(given)):
            raise InputError("Input is a molecule, which is no data set. Apply Molecule To Lines "
                             "first.")
        result = self.run(self.job)
        if given.IsA("vtkCompositeDataSet"):
            output.CopyStructure(given)
            walk = given.NewIterator()
            walk.InitTraversal()
            while not walk.IsDoneWithTraversal():
                copy = walk.GetCurrentDataObject().NewInstance()
                copy.ShallowCopy(walk.GetCurrentDataObject())
                output.SetDataSet(walk, copy)
                walk.GoToNextItem()
        else:
            output.ShallowCopy(given)
        for index, leaf in enumerate(_from_vtk.leaves_of(output)):
            _to_vtk.add_arrays(leaf.GetPointData() if self.settings.get("Association") == [1]
                               else leaf.GetCellData(), result.block(index).point_arrays)


class Voxels(Algorithm):
    outputs = ("vtkImageData",)

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        # Only the data tells whether the image is flat, and writers rely on the extent given here.
        self.request_whole(inputs)
        self.GetInputAlgorithm(0, 0).Update(self.GetInputConnection(0, 0).GetIndex())
        try:
            extent = self.run(Job("ExtentOfVoxels")).block(0).structure["extent"].tolist()
        except InputError:
            # Running the filter reports what is wrong.
            extent = [0, 1] * 3
        outputs.GetInformationObject(0).Set(Pipeline.WHOLE_EXTENT(), extent, 6)
        return 1

    def compute(self, outputs: list[Any], is_later_piece: bool) -> None:
        super().compute(outputs, False)


class Writer(Algorithm):
    def Write(self) -> None:
        self.Modified()
        self.Update()


_BASES = {"AtomReader": Reader, "LatticeSeeds": Seeds, "PowerCellLabels": Labels,
          "PowerCellVoxels": Voxels, "PowerCellsGeoJSONWriter": Writer}


def _commands_of(own: Element) -> dict[str, Callable[..., None]]:
    name, command = own.attrib["name"], own.attrib["command"]

    def assign(self: Algorithm, *values: Any) -> None:
        # ParaView gives None for empty text, and a vector as its numbers or as one list.
        self.set(name, [one for value in values for one in (
            value if isinstance(value, list) else ["" if value is None else value])])

    def append(self: Algorithm, text: str | None) -> None:
        self.set(name, [*self.settings.get(name, []), text or ""])

    if "clean_command" in own.attrib:
        return {command: append, own.attrib["clean_command"]: assign}
    return {} if hasattr(Algorithm, command) else {command: assign}


def define(proxy: Element) -> None:
    """Makes the class of a proxy, in this module."""
    name = proxy.attrib["name"]
    members: dict[str, Any] = {
        "inputs": {int(own.get("port_index", 0)): own.attrib["name"]
                   for own in proxy.findall("InputProperty")},
        "arrays": {int(own.attrib["default_values"][0]): own.attrib["name"]
                   for own in proxy.findall("*[@command='SetInputArrayToProcess']")},
        "older_values": {own.attrib["name"]: int(hint.attrib["value"])
                         for own in proxy for hint in own.findall("Hints/InOlderStates")}}
    if ports := proxy.findall("OutputPort"):
        members["outputs"] = ("vtkUnstructuredGrid", "vtkPolyData", "vtkTable")[:len(ports)]
    for own in proxy.findall("*[@command]"):
        members.update(_commands_of(own))
    globals()[name] = type(name, (_BASES.get(name, Diagram),), members)


def active_session() -> Any:
    """Its manager of proxies. A server has none."""
    manager = vtkSMProxyManager.GetProxyManager() if vtkSMProxyManager.IsInitialized() else None
    return manager and manager.GetActiveSessionProxyManager()


def _mend_after_loading() -> None:
    """Has the panel and later states show the values that an older state stands for."""
    session = active_session()
    if not session or not session.GetInLoadXMLState():
        return

    def mend(*_: Any) -> None:
        session.RemoveObserver(observer)
        for index in range(session.GetNumberOfProxies("sources")):
            proxy = session.GetProxy("sources", session.GetProxyName("sources", index))
            for name, value in getattr(proxy.GetClientSideObject(), "older_values", {}).items():
                if vtkSMPropertyHelper(proxy, name).GetAsInt() == UNSET:
                    vtkSMPropertyHelper(proxy, name).Set(value)

    observer = session.AddObserver("LoadStateEvent", mend)
