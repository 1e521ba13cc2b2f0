"""The filters among ParaView's own: inputs, outputs, files, threads, progress and abort."""

import itertools
import pathlib
import tempfile

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkStringArray
from vtkmodules.vtkFiltersCore import vtkMassProperties
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter, vtkXMLUnstructuredGridWriter

from harness import (Result, TestCase, arrays_of, diagram, image, in_box, integral, main, output,
                     points, solve, unit_box)
from mesh_checks import check_mesh, faces_of


class Inputs(TestCase):
    def test_points_are_seeds_in_their_grown_bounding_box(self):
        for shape in ((4, 3), (4, 3, 2)):
            grid = np.indices(shape).reshape(len(shape), -1).T
            result = diagram(points(grid, Height=np.arange(len(grid), dtype=float)))
            self.assertEqual(result.Dimension, len(shape))
            self.assert_close(result.Volume, np.ones(len(grid)), rtol=1e-13)

    def test_the_mode_input_gives_the_convex_hull(self):
        for shape in (simple.Sphere(ThetaResolution=20, PhiResolution=20), simple.Cone(),
                      simple.Cylinder(Resolution=100)):
            enclosed = vtkMassProperties()
            enclosed.SetInputData(output(simple.Triangulate(Input=shape)))
            enclosed.Update()
            result = diagram(shape, DomainMode="Input")
            self.assertEqual(result.count, 100)
            self.assert_close(result.TotalMass, enclosed.GetVolume(), rtol=1e-6)
            check_mesh(result, result.TotalMass)

    def test_a_tilted_plane_is_2d(self):
        result = solve(simple.Plane(Origin=[0.1, 0.2, 0.3], Point1=[1.1, 0.2, 1.3],
                                    Point2=[0.1, 2.2, 0.3], XResolution=7))
        self.assertEqual(result.Dimension, 2)
        self.assert_close(result.TotalMass, 8**0.5, rtol=1e-6)
        self.assert_close(result.Centroid[:, 2] - result.Centroid[:, 0], 0.2, atol=1e-6)

    def test_a_solid_domain_cuts_a_2d_problem_by_its_cross_section(self):
        octahedron = simple.Sphere(ThetaResolution=4, PhiResolution=3, Radius=1, Center=[0, 0, 0.5])
        result = diagram(image(np.ones((4, 4)), lower=[-1, -1]), Domain=octahedron)
        self.assert_close(result.TotalMass, 0.5, rtol=1e-6)

    def test_weights_radii_and_other_arrays_of_the_seeds(self):
        seeds = points([[0.25, 0.5], [0.5, 0.5], [0.75, 0.5]], r=np.array([0.5, 0, 0.4]),
                       Mass=np.ones(3), Pair=np.array([[1, 2], [3, 4], [5, 6]], np.int16))
        names = vtkStringArray()
        names.SetName("Name")
        for name in ("left", "hidden", "right"):
            names.InsertNextValue(name)
        output(seeds).GetPointData().AddArray(names)
        result = diagram(seeds, WeightArray="r", WeightsAreRadii=1, **in_box([0, 0], [1, 1]))
        self.assert_close(result.Mass, [0.59, 0.41], rtol=1e-14)
        self.assertEqual(result.Name.tolist(), ["left", "right"])
        self.assertEqual(result.Pair.tolist(), [[1, 2], [5, 6]])
        self.assertEqual((result.SeedId.tolist(), result.NumberOfRemovedSeeds), ([0, 2], 1))

    def test_either_output_serves_as_seeds(self):
        first = solve(unit_box(3), NumberOfSeeds=20)
        for port in (0, 1):
            again = solve(unit_box(3),
                          Seeds=simple.OutputPort(first.proxy, port),
                          Lambda=first.Lambda)
            self.assertEqual(again.Iterations, 0)
            self.assert_close(again.Mass, first.Mass, rtol=1e-13)

    def test_what_described_an_earlier_result_is_not_passed_on(self):
        fitted = simple.PrescribedMassDiagram(Input=unit_box(2), NumberOfSeeds=5)
        first = solve(unit_box(2), Seeds=fitted, NumberOfModes=2)
        second = solve(unit_box(2), Seeds=first.proxy, NumberOfModes=1)
        self.assertEqual({"TargetMass", "MassError", "Mode0", "Mode1"} & set(second.arrays),
                         {"TargetMass", "Mode0"})
        self.assertTrue(output(first.proxy).GetCellData().HasArray("Mode1"))

    def test_inputs_are_not_changed(self):
        data, seeds = image(-np.eye(3) + 0.5), points([[3, 3], [0.5, 0.2]], Weight=np.ones(2))
        inputs = [output(data).GetCellData(), output(seeds).GetPointData()]
        before = [arrays_of(attributes) for attributes in inputs]
        solve(data, Seeds=seeds, InvertDensity=1, ClampNegativeDensity=1, Periodic=[1, 1, 0])
        np.testing.assert_equal([arrays_of(attributes) for attributes in inputs], before)
        self.assertEqual(output(seeds).GetPoint(0), (3, 3, 0))


class Outputs(TestCase):
    def test_the_generators_have_the_arrays_and_fields_of_the_cells(self):
        result = solve(unit_box(2), NumberOfSeeds=10)
        generators = output(result.proxy, 1)
        self.assertEqual(generators.GetNumberOfVerts(), result.count)
        self.assert_close(vtk_to_numpy(generators.GetPoints().GetData()), result.Generator)
        np.testing.assert_equal(arrays_of(generators.GetPointData()), result.arrays)
        np.testing.assert_equal(arrays_of(generators.GetFieldData()),
                                arrays_of(result.grid.GetFieldData()))
        self.assert_close(result.Energy, result.CostEnergy + result.TransportEnergy)

    def test_paraviews_filters_work_on_the_cells(self):
        for dimension, measure in ((2, "Area"), (3, "Volume")):
            result = solve(unit_box(dimension), NumberOfSeeds=50)
            # Integrate Variables names its own result Volume too.
            cells = simple.PassArrays(Input=result.proxy, CellDataArrays=["Mass"])
            self.assert_close(integral(cells, measure), 1, rtol=1e-6)
            self.assert_close(integral(result.proxy, "Mass"), (result.Mass**2).sum(), rtol=1e-6)

            clip, cut = simple.Clip(Input=cells), simple.Slice(Input=cells)
            for plane in (clip.ClipType, cut.SliceType):
                plane.Origin, plane.Normal = [0.3, 0, 0], [1, 0, 0]
            self.assert_close(integral(clip, measure), 0.3, rtol=1e-5)
            self.assert_close(integral(cut, "Length" if dimension == 2 else "Area"), 1, rtol=1e-5)

            shrunk = simple.Shrink(Input=cells, ShrinkFactor=0.5)
            self.assert_close(integral(shrunk, measure), 0.5**dimension, rtol=1e-4)

            middle = np.median(result.Mass)
            heavy = simple.Threshold(Input=cells, Scalars=["CELLS", "Mass"], LowerThreshold=middle,
                                     UpperThreshold=1)
            self.assert_close(integral(heavy, measure),
                              result.Mass[result.Mass >= middle].sum(),
                              rtol=1e-6)

    def test_a_saved_result_reopens_whole(self):
        for dimension in (2, 3):
            result = solve(unit_box(dimension), NumberOfSeeds=30, Periodic=[1, 0, 0])
            with tempfile.TemporaryDirectory() as folder:
                path = str(pathlib.Path(folder) / "cells.vtu")
                # Debian 12's ParaView cannot read appended data, the default, of any data set.
                simple.SaveData(path, result.proxy, DataMode="Binary")
                reopened = Result(simple.OpenDataFile(path))
            np.testing.assert_equal(reopened.arrays, result.arrays)
            np.testing.assert_equal(reopened.fields, result.fields)
            check_mesh(reopened, 1)

    def test_a_writer_that_asks_for_four_pieces_gets_each_cell_once(self):
        for dimension, port in itertools.product((2, 3), (0, 1)):
            result = solve(unit_box(dimension), NumberOfSeeds=10)
            writer = (vtkXMLUnstructuredGridWriter, vtkXMLPolyDataWriter)[port]()
            writer.SetInputConnection(result.proxy.GetClientSideObject().GetOutputPort(port))
            writer.SetFileName(self.scratch(("a.vtu", "a.vtp")[port]))
            writer.SetDataModeToBinary()
            writer.SetNumberOfPieces(4)
            writer.Write()
            saved = output(simple.OpenDataFile(writer.GetFileName()))
            arrays = arrays_of(saved.GetPointData() if port else saved.GetCellData())
            np.testing.assert_equal(arrays, result.arrays)
            result.proxy.NumberOfThreads = 1
            self.assertEqual([output(result.proxy, k).GetNumberOfCells() for k in (0, 1)],
                             [result.count] * 2)


class Running(TestCase):
    def test_the_same_bits_with_any_number_of_threads(self):
        random = np.random.default_rng(0)
        cases = ((unit_box(2), 40000), (unit_box(3), 10000),
                 (image(random.random((300, 300))), 2000),
                 (image(random.random((30, 30, 30)), on_points=True), 300))
        for (data, count), periodic in itertools.product(cases, (0, 1)):
            one, every = (solve(data, NumberOfSeeds=count, MaximumIterations=8,
                                Periodic=[periodic] * 3, NumberOfThreads=threads)
                          for threads in (1, 0))
            np.testing.assert_equal((one.arrays, one.fields, one.history),
                                    (every.arrays, every.fields, every.history))
            self.assert_close(*(vtk_to_numpy(r.grid.GetPoints().GetData()) for r in (one, every)))
            self.assertEqual(faces_of(one.grid, 7), faces_of(every.grid, 7))

    def test_paraviews_own_threading_is_left_as_it_was(self):
        before = vtkSMPTools().GetBackend(), vtkSMPTools().GetEstimatedNumberOfThreads()
        diagram(unit_box(3), NumberOfSeeds=5000)
        self.assertEqual((vtkSMPTools().GetBackend(), vtkSMPTools().GetEstimatedNumberOfThreads()),
                         before)

    def test_progress_rises_and_abort_leaves_the_filter_usable(self):
        proxy = simple.CentroidalPowerDiagram(Input=unit_box(2), Method="Lloyd", Tolerance=0)
        algorithm, shown = proxy.GetClientSideObject(), []

        def abort_halfway(*_):
            shown.append(algorithm.GetProgress())
            if 0.5 < shown[-1] < 1:
                algorithm.SetAbortExecute(1)

        observer = algorithm.AddObserver("ProgressEvent", abort_halfway)
        self.assertEqual(Result(proxy).count, 0)
        self.assertEqual(shown, sorted(shown))
        self.assert_close(max(fraction for fraction in shown if fraction < 1), 0.5, atol=0.01)
        algorithm.RemoveObserver(observer)
        proxy.MaximumIterations = 3
        self.assertEqual(Result(proxy).Iterations, 3)


if __name__ == "__main__":
    main()
