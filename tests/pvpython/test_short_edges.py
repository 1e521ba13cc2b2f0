"""MinimumEdgeLength."""

import collections
import itertools

import numpy as np
from paraview import simple
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import TestCase, arrays_of, diagram, fit, main, unit_box
from mesh_checks import check_closed, edges_of, faces_of, outward_area
from shapes import blocks, mesh

GRAINS = {"NumberOfSeeds": 100, "LognormalSigma": 0.5, "CentroidalSteps": 10}


def places_of(result):
    return vtk_to_numpy(result.grid.GetPoints().GetData())


def short_edges_of(result):
    """And the volumes, from the faces alone."""
    places, dimension = places_of(result), int(result.Dimension)
    shares, volumes = collections.defaultdict(float), np.zeros(result.count)
    for cell in range(result.count):
        faces = faces_of(result.grid, cell)
        check_closed(faces)
        for face in faces:
            corners = places[list(face)]
            volumes[cell] += outward_area(corners) @ corners.mean(axis=0) / dimension
            for edge in map(frozenset, edges_of(face)):
                length = np.linalg.norm(np.diff(places[list(edge)], axis=0))
                shares[edge] = max(shares[edge], length / result.Volume[cell]**(1 / dimension))
    return sum(share < 0.1 for share in shares.values()), volumes


class ShortEdges(TestCase):
    def test_they_go_and_the_box_stays(self):
        for dimension, periodic in itertools.product((2, 3), ([0, 0, 0], [1, 0, 0], [1, 1, 1])):
            exact, new = (fit(unit_box(dimension), Periodic=periodic, MinimumEdgeLength=length,
                              **GRAINS) for length in (0, 0.1))
            left, volumes = short_edges_of(new)
            # On the jagged boundary of periodic cells, the smallest one may not be beside the edge.
            self.assertLessEqual(left, 0.15 * short_edges_of(exact)[0] * any(periodic))
            self.assert_close(volumes, new.MeshVolume, 1e-10)
            self.assert_close(volumes.sum(), 1, 1e-12)
            np.testing.assert_equal(new.Volume, exact.Volume)
            if not any(periodic):
                corners = list(itertools.product([0, 1], [0, 1], range(dimension - 1)))
                self.assertEqual(cKDTree(places_of(new)).query(corners)[0].max(), 0)

    def test_all_outputs_have_the_same_cells(self):
        cells, faces, none = (fit(unit_box(3), MinimumEdgeLength=0.1, OutputType=kind, **GRAINS)
                              for kind in ("Cells", "Faces", "None"))
        np.testing.assert_equal(places_of(faces), places_of(cells))
        self.assertEqual(faces.count, len({frozenset(face) for cell in range(100)
                                           for face in faces_of(cells.grid, cell)}))
        np.testing.assert_equal(none.whole["MeshVolume"], cells.MeshVolume)

    def test_simplices_stay_positive_and_periodic(self):
        for dimension in (2, 3):
            result = fit(unit_box(dimension), MinimumEdgeLength=0.1, OutputType="Simplices",
                         Periodic=[1, 1, 1], **GRAINS)
            places = places_of(result)[:, :dimension]
            corners = vtk_to_numpy(result.grid.GetCells().GetConnectivityArray())
            sizes = np.linalg.det(np.diff(places[corners.reshape(result.count, -1)], axis=1))
            self.assertGreater(sizes.min(), 0)
            self.assert_close(sizes.sum(), (2, 6)[dimension - 2], 1e-12)
            walls = arrays_of(result.grid.GetPointData())["Walls"]
            gaps = cKDTree(places).query(places + np.eye(dimension)[0])[0]
            np.testing.assert_equal(gaps < 1e-13, walls & 1 == 1)

    def test_a_shape_keeps_its_volume(self):
        voxels = np.ones((2, 2, 2))
        voxels[0, 0] = 0
        shape = mesh(*blocks(voxels))
        exact, new = (diagram(shape, MinimumEdgeLength=length) for length in (0, 0.1))
        self.assertLess(len(places_of(new)), 0.9 * len(places_of(exact)))
        self.assert_close(short_edges_of(new)[1].sum(), 0.75, 1e-12)
        simplices = diagram(shape, MinimumEdgeLength=0.1, OutputType="Simplices")
        self.assert_close(simplices.whole["MeshVolume"].sum(), 0.75, 1e-12)

    def test_what_has_no_straight_edges_is_refused(self):
        for settings in ({"DistanceExponent": 1}, {"DomainMode": "Surface"}):
            self.assert_refuses("Minimum Edge Length does not go with", simple.PowerDiagram(
                Input=unit_box(3), MinimumEdgeLength=0.1, **settings))


if __name__ == "__main__":
    main()
