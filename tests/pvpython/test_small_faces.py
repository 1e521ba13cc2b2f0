"""MinimumFaceArea, against the areas of all the faces."""

import collections

import numpy as np
from paraview import simple

from harness import TestCase, diagram, in_box, main, points


def areas_by_pair(faces):
    areas = collections.Counter()
    for pair, area in zip(faces.SeedIds, faces.Area):
        areas[tuple(sorted(pair))] += area
    return areas


class SmallFaces(TestCase):
    def test_fcc_in_single_precision_has_twelve_neighbours(self):
        cube = np.array([[0, 0, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]]) / 2
        places = 3.615 * (np.indices([4] * 3).reshape(3, -1).T[:, None] + cube).reshape(-1, 3)
        text = "".join(f"Cu {x} {y} {z}\n" for x, y, z in places)
        atoms = simple.XYZReader(FileName=self.scratch("cu.xyz", f"256\ncopper\n{text}"))
        box = {**in_box([0] * 3, [4 * 3.615] * 3), "Periodic": [1, 1, 1]}
        every, large = (diagram(atoms, MinimumFaceArea=least, **box) for least in (0, 1e-3))
        self.assertGreater(every.NumberOfNeighbors.max(), 12)
        self.assertEqual(set(large.NumberOfNeighbors), {12})
        self.assertEqual(large.grid.GetNumberOfPoints(), every.grid.GetNumberOfPoints())
        self.assertEqual(diagram(atoms, MinimumFaceArea=1e-3, OutputType="Faces", **box).count,
                         6 * 256)

    def test_a_face_in_pieces_is_judged_whole(self):
        seeds = points(np.random.default_rng(0).random((150, 3)))
        for data, least, settings in [
                (seeds, 0.01, {**in_box([0] * 3, [1] * 3), "Periodic": [1, 1, 1],
                               "WrapPeriodicCells": 1}),
                (simple.Superquadric(), 0.003, {"DomainMode": "Shape"}),
                (simple.Disk(), 0.03, {"DomainMode": "Shape"})]:
            every, large = (diagram(data, OutputType="Faces", MinimumFaceArea=own, **settings)
                            for own in (0, least))
            areas = {pair: area for pair, area in areas_by_pair(every).items() if pair[0] >= 0}
            wanted = {pair: area for pair, area in areas.items() if area >= least}
            self.assertLess(len(wanted), 0.9 * len(areas))
            self.assertEqual({pair: area for pair, area in areas_by_pair(large).items()
                              if pair[0] >= 0}, wanted)
            cells = diagram(data, MinimumFaceArea=least, **settings).whole
            self.assertEqual(list(cells["NumberOfNeighbors"]),
                             list(np.bincount(np.ravel(list(wanted)),
                                              minlength=len(cells["Mass"]))))

    def test_the_faces_of_one_neighbour_are_judged_apart(self):
        cell = diagram(points([[0.5, 0.5, 0.5]]), MinimumFaceArea=2.5, Periodic=[1, 1, 1],
                       **in_box([0] * 3, [1, 2, 3]))
        self.assertEqual(list(cell.NumberOfNeighbors), [4])
        self.assert_refuses("Minimum Face Area",
                            simple.PowerDiagram(Input=simple.Box(), MinimumFaceArea=-1))


if __name__ == "__main__":
    main()
