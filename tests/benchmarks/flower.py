"""Prints the seconds of VTK 9.7's Voronoi filter, and the mean sides of its inner cells."""

import sys
import time

import numpy as np
from vtkmodules import vtkFiltersMeshing
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkSMPTools
from vtkmodules.vtkCommonDataModel import vtkPolyData

count, dimension, threads = map(int, sys.argv[1:])
positions = np.random.default_rng(0).random((count, dimension))
points, seeds = vtkPoints(), vtkPolyData()
points.SetData(numpy_to_vtk(np.pad(positions, [(0, 0), (0, 3 - dimension)]), deep=True))
seeds.SetPoints(points)
assert vtkSMPTools.SetBackend("STDThread")
vtkSMPTools.Initialize(threads)
voronoi = getattr(vtkFiltersMeshing, f"vtkVoronoiFlower{dimension}D")()
voronoi.SetOutputTypeToVoronoi()
voronoi.SetGenerateCellScalarsToPointIds()
voronoi.SetInputData(seeds)
start = time.perf_counter()
voronoi.Update()
seconds = time.perf_counter() - start
cells = voronoi.GetOutputDataObject(0)
loops = cells.GetPolys() if dimension == 2 else cells.GetPolyhedronFaceLocations()
sides = np.bincount(vtk_to_numpy(cells.GetCellData().GetScalars()),
                    np.diff(vtk_to_numpy(loops.GetOffsetsArray())), count)
print([seconds, float(sides[np.abs(positions - 0.5).max(axis=1) < 0.45].mean())])
