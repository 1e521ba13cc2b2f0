"""Faces, the triangulation, and wrapped cells."""

import collections
import itertools

import numpy as np
from paraview import simple

import shapes
from harness import (TestCase, arrays_of, diagram, image, main, points, unit_box,
                     vtk_to_numpy)
from mesh_checks import check_mesh, faces_of, outward_area


def cases():
    """Seeds, random or on a lattice, with their dimension and periodicity."""
    random = np.random.default_rng(0)
    for d, periodic in itertools.product((2, 3), ([0, 0, 0], [0, 1, 0], [1, 1, 1])):
        for count in (1, 3, 40):
            yield points(random.random((count, d)), Weight=0.02 * random.random(count)), d, periodic
        grid = np.array(list(itertools.product(range(3), repeat=d))) / 3
        yield points(grid), d, periodic
        yield points(grid + 1 / 6), d, periodic


def corners_of(result):
    cells = result.grid.GetCells()
    ids = np.split(vtk_to_numpy(cells.GetConnectivityArray()),
                   vtk_to_numpy(cells.GetOffsetsArray())[1:-1])
    return [vtk_to_numpy(result.grid.GetPoints().GetData())[own] for own in ids[:result.count]]


class Outputs(TestCase):
    def test_each_face_comes_once(self):
        for seeds, d, periodic in cases():
            settings = {"Seeds": seeds, "Periodic": periodic}
            cells = diagram(unit_box(d), **settings)
            faces = diagram(image(np.full([3] * d, 2.0)), OutputType="Faces", **settings)
            inner = faces.SeedIds[faces.SeedIds[:, 1] >= 0]
            counts = np.bincount(inner.ravel(), minlength=cells.SeedId.max() + 1)
            np.testing.assert_equal(counts[cells.SeedId], cells.NumberOfNeighbors)
            areas = np.array([outward_area(corners) for corners in corners_of(faces)])
            self.assert_close(np.linalg.norm(areas, axis=1), faces.Area, atol=1e-12)
            self.assert_close(faces.Mass, 2 * faces.Area, atol=1e-11)
            for wall, plane in enumerate(faces.DomainWalls):
                self.assert_close(areas[faces.SeedIds[:, 1] == -1 - wall].sum(axis=0),
                                  plane[:3] * (1 - periodic[wall // 2]), atol=1e-12)

    def test_the_mass_of_a_face_is_the_integral_over_it(self):
        x, y, z = np.meshgrid(*[np.linspace(0, 1, 4)] * 3, indexing="ij")
        faces = diagram(image(x * y * z + y, on_points=True), OutputType="Faces",
                        Seeds=points([[0.1, 0.5, 0.5], [0.7, 0.5, 0.5]]))
        self.assert_close(faces.Mass[faces.SeedIds[:, 1] == 1], [0.4 / 4 + 0.5], rtol=1e-14)

    def test_the_triangulation_is_regular_and_fills_the_hull_or_the_period(self):
        for seeds, d, periodic in cases():
            mesh = diagram(unit_box(d), Seeds=seeds, Periodic=periodic, OutputType="Triangulation")
            arrays = arrays_of(mesh.grid.GetPointData())
            places = vtk_to_numpy(mesh.grid.GetPoints().GetData())[:, :d]
            lifts = (places**2).sum(axis=1) - arrays["Weight"]
            ids = vtk_to_numpy(mesh.grid.GetCells().GetConnectivityArray()).reshape(-1, d + 1)
            np.testing.assert_equal(mesh.SeedIds.reshape(-1, d + 1), arrays["SeedId"][ids])
            rows = np.column_stack([np.ones(len(places)), places])
            volumes = np.linalg.det(rows[ids]) / (2 if d == 2 else 6)
            self.assertTrue(np.all(volumes > -1e-15))
            for simplex in ids[volumes > 1e-9]:
                plane = np.linalg.solve(rows[simplex], lifts[simplex])
                self.assertGreater((lifts - rows @ plane).min(), -1e-9)
            if periodic == [1, 1, 1]:
                self.assert_close(volumes.sum(), 1, rtol=1e-12)
            elif periodic == [0, 0, 0] and len(places) > d:
                self.assert_close(volumes.sum(), diagram(mesh.proxy, DomainMode="Input").TotalMass,
                                  rtol=1e-12)

    def test_wrapped_pieces_fill_the_box_and_add_up_to_the_cells(self):
        for seeds, d, periodic in cases():
            data = image(np.random.default_rng(1).random([3] * d))
            settings = {"Seeds": seeds, "Periodic": periodic, "CostFunction": "Surface"}
            cells, pieces = (diagram(data, WrapPeriodicCells=wrap, **settings)
                             for wrap in (0, max(periodic)))
            for name in ("Mass", "Volume", "Energy", "CostEnergy", "TransportEnergy"):
                self.assert_close(np.bincount(pieces.SeedId, pieces.arrays[name])[cells.SeedId],
                                  cells.arrays[name], atol=1e-12)
            self.assertEqual(pieces.fields["TotalEnergy"], cells.fields["TotalEnergy"])
            check_mesh(pieces, 1, counts_neighbours=False)
            self.check_opposite_walls(pieces, d)

    def test_with_no_output_the_generators_have_the_same_arrays(self):
        ball = simple.Sphere()
        bent = points([[0.2, 0.3], [0.7, 0.4], [0.5, 0.9]], Weight=np.array([0, 0.1, 0.05]))
        for data, settings in (
                *((unit_box(d), {"Seeds": seeds, "Periodic": periodic})
                  for seeds, d, periodic in cases()),
                (shapes.mesh(*shapes.blocks(np.array([[1, 1], [1, 0]], bool))), {}),
                (ball, {"DomainMode": "Surface"}),
                (unit_box(2), {"Seeds": bent, "DistanceExponent": 1})):
            cells, none = (diagram(data, OutputType=kind, **settings) for kind in ("Cells", "None"))
            self.assertEqual((none.count, none.grid.GetNumberOfPoints()), (0, 0))
            self.assert_close(none.TotalEnergy, cells.TotalEnergy, rtol=1e-14)
            self.assertEqual(list(none.whole), list(cells.whole))
            for name, values in cells.whole.items():
                self.assert_close(none.whole[name], values, rtol=1e-13, atol=1e-15)

    def check_opposite_walls(self, pieces, d):
        places = vtk_to_numpy(pieces.grid.GetPoints().GetData())[:, :d]
        self.assertTrue(places.min() == 0 and places.max() == 1)
        for axis in np.flatnonzero(pieces.Periodic):
            sides = collections.defaultdict(list)
            for cell in range(pieces.count):
                for corners in (places[list(face)] for face in faces_of(pieces.grid, cell)):
                    if np.ptp(corners[:, axis]) == 0 and corners[0, axis] in (0, 1):
                        sides[corners[0, axis]].append(
                            sorted(np.delete(corners, axis, axis=1).round(10).tolist()))
            self.assertEqual(sorted(sides[0]), sorted(sides[1]))


if __name__ == "__main__":
    main()
