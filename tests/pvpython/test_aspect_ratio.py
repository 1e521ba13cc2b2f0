"""AspectRatio, against the least power at random points."""

import itertools

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import (TestCase, arrays_of, diagram, fit, image, in_box, main, output, padded, points,
                     solve, unit_box)
from mesh_checks import check_mesh, outward_area
from shapes import blocks, mesh

RATIO = [4, 1, 0.5]


def winners_of(result, places):
    dimension = int(result.Dimension)
    units = np.array(RATIO[:dimension]) / np.prod(RATIO[:dimension])**(1 / dimension)
    steps = (places[:, None] - result.whole["Generator"])[..., :dimension]
    steps -= np.rint(steps) * result.Periodic[:dimension]
    return (((steps / units)**2).sum(axis=2) - result.whole["Weight"]).argmin(axis=1)


class AspectRatio(TestCase):
    def test_masses_labels_and_voxels_follow_the_stretched_distance(self):
        for dimension, periodic in itertools.product((2, 3), (0, 1)):
            grains = fit(unit_box(dimension), NumberOfSeeds=60, LognormalSigma=0.5,
                         CentroidalSteps=5, AspectRatio=RATIO, Periodic=[periodic] * 3)
            check_mesh(grains, 1)
            self.assert_close(grains.Volume, grains.TargetMass, 1e-5)
            places = np.random.default_rng(0).random((500, 3)) * [1, 1, dimension - 2]
            labels = simple.PowerCellLabels(Input=points(places), Seeds=grains.proxy,
                                            Association="Points")
            np.testing.assert_equal(arrays_of(output(labels).GetPointData())["SeedId"],
                                    winners_of(grains, places))
            voxels = simple.PowerCellVoxels(Input=grains.proxy, Dimensions=[9] * 3)
            centres = (np.indices([9] * dimension).reshape(dimension, -1)[::-1].T + 0.5) / 9
            np.testing.assert_equal(arrays_of(output(voxels).GetCellData())["SeedId"],
                                    winners_of(grains, padded(centres)))

    def test_centroidal_cells_have_the_ratio(self):
        result = solve(unit_box(2), NumberOfSeeds=200, CostFunction="None", AspectRatio=[3, 1, 7],
                       Periodic=[1, 1, 0])
        bounds = np.array([result.grid.GetCell(k).GetBounds() for k in range(result.count)])
        width, height, _ = np.ptp(bounds.reshape(-1, 3, 2), axis=2).mean(axis=0)
        self.assert_close(width / height, 3, 0.1)

    def test_faces_have_their_true_areas(self):
        voxels = np.ones((2, 2, 2))
        voxels[0, 0] = 0
        for data, settings in ((unit_box(2), {}), (mesh(*blocks(voxels)), {}),
                               (unit_box(3), {"Periodic": [1, 0, 0], "WrapPeriodicCells": 1}),
                               (unit_box(3), {"MinimumFaceArea": 0.01})):
            faces = diagram(data, NumberOfSeeds=30, AspectRatio=RATIO, OutputType="Faces",
                            **settings)
            areas = [np.linalg.norm(outward_area(vtk_to_numpy(
                faces.grid.GetCell(k).GetPoints().GetData()))) for k in range(faces.count)]
            self.assert_close(faces.Area, areas, atol=1e-12)
            self.assert_close(faces.Mass, areas, atol=1e-12)
            self.assertGreaterEqual(min(areas), settings.get("MinimumFaceArea", 0))

    def test_a_density_and_a_tilted_box_stay_where_they_are(self):
        values = np.random.default_rng(0).random((4, 5, 6))
        for data, settings in ((image(values), {}), (unit_box(3), {
                "BoxTilt": [0.3, 0.1, -0.2], **in_box([5, 6, 7], [6, 8, 8])})):
            plain, stretched = (diagram(data, NumberOfSeeds=1, AspectRatio=ratio, **settings)
                                for ratio in ([1, 1, 1], RATIO))
            for name in ("Mass", "Centroid", "DomainBounds", "DomainWalls"):
                self.assert_close(getattr(stretched, name), getattr(plain, name), atol=1e-12)

    def test_bad_ratios_are_refused(self):
        for cause, settings in (("Aspect Ratio is 0", {"AspectRatio": [1, 0, 1]}),
                                ("a surface", {"AspectRatio": RATIO, "DomainMode": "Surface"})):
            self.assert_refuses(cause, simple.PowerDiagram(Input=unit_box(3), **settings))


if __name__ == "__main__":
    main()
