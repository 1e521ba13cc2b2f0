"""Loads the plugin, makes inputs from arrays, and turns outputs into arrays."""

import contextlib
import inspect
import os
import pathlib
import re
import sys
import tempfile
import unittest

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import (vtkLogger, vtkOutputWindow, vtkPoints, vtkStringArray,
                                      vtkStringOutputWindow)
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData, vtkTable

ROOT = pathlib.Path(__file__).resolve().parents[2]
PLUGIN = os.environ.get("POWERCELLS_PLUGIN", str(ROOT / "build/lib/PowerCells/PowerCells.so"))
IS_PORTABLE = PLUGIN.endswith(".py")
# ParaView 5.11.0 imports this for any plugin in Python, and Python 3.11 lacks it.
vars(inspect).setdefault("getargspec", inspect.getfullargspec)
simple.LoadPlugin(PLUGIN, ns=vars(simple))

IS_PARAVIEW_6 = simple.GetParaViewVersion().major >= 6
HAS_GDAL = hasattr(simple, "GDALRasterReader")
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np"]
# A process that has started MPI itself leaves settings that a nested mpirun would follow.
MPI_ENVIRONMENT = {name: value for name, value in os.environ.items()
                   if not name.startswith(("OMPI_", "PMIX_", "ORTE_"))}
# A rank that waits would otherwise keep a core from the one that it waits for.
MPI_ENVIRONMENT["OMPI_MCA_mpi_yield_when_idle"] = "1"


def padded(values, fill=0):
    """Gives 2D coordinates a third."""
    values = np.asarray(values)
    widths = [(0, 0)] * (values.ndim - 1) + [(0, 3 - values.shape[-1])]
    return np.pad(values, widths, constant_values=fill)


def add_arrays(attributes, arrays):
    """A list stands for an array of text."""
    for name, values in arrays.items():
        if isinstance(values, list):
            array = vtkStringArray()
            for text in values:
                array.InsertNextValue(text)
        else:
            array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
        array.SetName(name)
        attributes.AddArray(array)


def source(data):
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    producer.UpdatePipeline()
    return producer


def points(positions, **arrays):
    data = vtkPolyData()
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(padded(np.asarray(positions, float)), deep=True))
    add_arrays(data.GetPointData(), arrays)
    return source(data)


def table(**columns):
    data = vtkTable()
    add_arrays(data.GetRowData(), columns)
    return source(data)


def image_data(values, on_points=False, lower=None, upper=None):
    """An image of values[x, y] or values[x, y, z], on the unit box unless told otherwise."""
    values = np.asarray(values)
    lower = np.zeros(values.ndim) if lower is None else np.asarray(lower, float)
    upper = np.ones(values.ndim) if upper is None else np.asarray(upper, float)
    voxels = np.array(values.shape) - on_points
    data = vtkImageData()
    data.SetDimensions(*(padded(voxels) + 1))
    data.SetOrigin(*padded(lower))
    data.SetSpacing(*padded((upper - lower) / voxels, 1))
    attributes = data.GetPointData() if on_points else data.GetCellData()
    add_arrays(attributes, {"rho": values.ravel(order="F")})
    attributes.SetActiveScalars("rho")
    return data


def image(*args, **kwargs):
    return source(image_data(*args, **kwargs))


def in_degrees(data):
    """A source of an image that has the projection which GDAL's reader gives a map in degrees."""
    add_arrays(data.GetFieldData(), {"MAP_PROJECTION": ["+proj=longlat +datum=WGS84 +no_defs"]})
    return source(data)


def in_box(lower, upper):
    """The properties that make a box the domain."""
    bounds = np.column_stack([padded(lower), padded(upper)]).ravel()
    return {"DomainMode": "Bounds", "Bounds": [float(bound) for bound in bounds]}


def unit_box(dimension):
    """An input that gives density 1 on the unit square or cube, and no seeds."""
    return simple.Box(Center=[0.5, 0.5, 0.5]) if dimension == 3 else simple.Plane(
        Origin=[0, 0, 0], Point1=[1, 0, 0], Point2=[0, 1, 0])


def sample(name):
    return simple.OpenDataFile(str(ROOT / "data" / name))


def for_gdal(path):
    """Skips the test in a ParaView that cannot read maps, as conda-forge's cannot."""
    if not HAS_GDAL:
        raise unittest.SkipTest("This ParaView has no GDAL.")
    return path


def give_a_projection(path):
    """ParaView 6.1's GDAL reader crashes on a raster that has none."""
    for_gdal(path)
    if IS_PARAVIEW_6:
        pathlib.Path(f"{path}.aux.xml").write_text("<PAMDataset><SRS>EPSG:3857</SRS></PAMDataset>")
    return path


def output(proxy, port=0):
    proxy.UpdatePipeline()
    return proxy.GetClientSideObject().GetOutputDataObject(port)


def arrays_of(data):
    arrays = (data.GetAbstractArray(k) for k in range(data.GetNumberOfArrays()))
    return {array.GetName(): vtk_to_numpy(array).copy() if array.IsNumeric() else
            np.array([array.GetValue(k) for k in range(array.GetNumberOfValues())])
            for array in arrays}


def integral(proxy, name):
    """What Integrate Variables gives for an array, or for "Area" or "Volume"."""
    result = output(simple.IntegrateVariables(Input=proxy))
    return {**arrays_of(result.GetPointData()), **arrays_of(result.GetCellData())}[name][0]


@contextlib.contextmanager
def messages():
    """Collects the errors and warnings that VTK shows, as a list that is filled on leaving."""
    shown = []
    window, former = vtkStringOutputWindow(), vtkOutputWindow.GetInstance()
    vtkOutputWindow.SetInstance(window)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    try:
        yield shown
    finally:
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_INFO)
        vtkOutputWindow.SetInstance(former)
        shown.extend(text for text in window.GetOutput().split("\n\n") if text.strip())


def status(field):
    """A size of this process's memory, in bytes."""
    text = pathlib.Path("/proc/self/status").read_text()
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", text)[1])


class Result:
    """Runs a filter. Its cell arrays, fields and history's columns become attributes."""

    def __init__(self, proxy, quiet=True):
        with messages() as self.messages:
            self.grid = output(proxy)
        # Nearly every fit from random seeds leaves some.
        self.strays = [text for text in self.messages if re.search("outside .* own cell", text)]
        # Many tests end a descent early on purpose. With the defaults, none may end so.
        self.cut_short = [text for text in self.messages if "descent stopped short" in text
                          and (getattr(proxy, "MaximumIterations", 0) < 100000
                               or proxy.Tolerance < 1e-12)]
        self.messages = [text for text in self.messages
                         if text not in self.strays + self.cut_short]
        assert not (quiet and self.messages), self.messages
        self.proxy = proxy
        self.count = self.grid.GetNumberOfCells()
        self.arrays = arrays_of(self.grid.GetCellData())
        self.fields = {name: values[0] if values.shape == (1,) else values
                       for name, values in arrays_of(self.grid.GetFieldData()).items()}
        vars(self).update(self.arrays, **self.fields)
        if proxy.GetNumberOfOutputPorts() > 2:
            self.history = arrays_of(output(proxy, 2).GetRowData())

    @property
    def whole(self):
        """The arrays of the generators, which describe whole cells and not their pieces."""
        return arrays_of(output(self.proxy, 1).GetPointData())

    def by_seed(self, name, seed_count):
        """An array with a row for every seed, which is 0 where there is no cell."""
        values = np.zeros((seed_count,) + self.arrays[name].shape[1:])
        values[self.SeedId] = self.arrays[name]
        return values


def diagram(data, **properties):
    return Result(simple.PowerDiagram(Input=data, **properties))


def solve(data, **properties):
    return Result(simple.CentroidalPowerDiagram(Input=data, **properties))


def fit(data, **properties):
    return Result(simple.PrescribedMassDiagram(Input=data, **properties))


def stages_of(proxy):
    """A list that collects the texts that a filter shows with its progress."""
    stages = []
    proxy.GetClientSideObject().AddObserver(
        "ProgressEvent", lambda algorithm, _: stages.append(algorithm.GetProgressText() or ""))
    return stages


class TestCase(unittest.TestCase):
    def tearDown(self):
        self.clear_pipeline()

    @staticmethod
    def clear_pipeline(but=()):
        """ParaView slows down as its pipeline grows."""
        for key, proxy in sorted(simple.GetSources().items(), key=lambda item: -int(item[0][1])):
            if key not in but:
                simple.Delete(proxy)

    @staticmethod
    def update_quietly(proxy):
        with messages() as shown:
            proxy.UpdatePipeline()
        return shown

    def assert_refuses(self, cause, proxy):
        shown = self.update_quietly(proxy)
        self.assertEqual(len(shown), 1, (cause, shown))
        self.assertRegex(shown[0], f"(?s)ERROR.*{cause}")
        self.assertEqual(output(proxy).GetNumberOfPoints(), 0)

    def warned(self, cause, proxy):
        """The result of a filter that gives one warning."""
        result = Result(proxy, quiet=False)
        self.assertEqual(len(result.messages), 1, (cause, result.messages))
        self.assertRegex(result.messages[0], f"(?s)Warning.*{cause}")
        return result

    def scratch(self, name, content=None):
        """A path in a folder that ends with the test."""
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = pathlib.Path(folder.name) / name
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    def assert_falls(self, result):
        energies = result.history["Energy"]
        self.assertLessEqual(np.diff(energies).max(initial=0), 1e-11 * np.abs(energies).max())

    def assert_close(self, actual, expected, rtol=0, atol=0):
        np.testing.assert_allclose(actual, expected, rtol=rtol, atol=atol)


def main():
    unittest.main(testRunner=unittest.TextTestRunner(stream=sys.__stderr__, verbosity=2))
