"""The representations that draw the borders of cells, judged by their pixels."""

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from harness import TestCase, in_box, main, output, points


def dark_places(cells, look):
    """Where the picture of the square from -1 to 1, seen from above, is dark."""
    view = simple.CreateRenderView(ViewSize=[300, 300], OrientationAxesVisibility=0,
                                   UseColorPaletteForBackground=0, Background=[1, 1, 1])
    simple.Show(cells, view, Representation=look, ColorArrayName=["POINTS", ""], Ambient=1,
                Diffuse=0, AmbientColor=[1, 1, 1], EdgeColor=[0, 0, 0], LineWidth=2)
    simple.Render(view)
    view.CameraParallelProjection, view.CameraParallelScale = 1, 1
    view.CameraPosition, view.CameraFocalPoint = [0, 0, 5], [0, 0, 0]
    pixels = vtk_to_numpy(view.SMProxy.CaptureWindow(1).GetPointData().GetScalars())
    simple.Delete(view)
    y, x = (np.argwhere(pixels[:, 0].reshape(300, 300) < 128).T + 0.5) / 150 - 1
    return x, y


class Outlines(TestCase):
    def halves(self, shape):
        return simple.PowerDiagram(Input=shape, DomainMode="Shape",
                                   Seeds=points([[-0.5, 0, 0], [0.7, 0, 0]]))

    def test_half_rings_have_just_their_rims_and_their_border(self):
        cells = self.halves(simple.Disk(InnerRadius=0.4, OuterRadius=0.9,
                                        CircumferentialResolution=60))
        for look in ("Cell Outlines", "Surface With Cell Outlines", "Surface With Edges"):
            x, y = dark_places(cells, look)
            near = np.abs([np.hypot(x, y) - 0.4, np.hypot(x, y) - 0.9, x - 0.1]) < 0.02
            self.assertGreater(near.sum(axis=1).min(), 200, look)
            self.assertEqual(near.any(axis=0).all(), look != "Surface With Edges", look)

    def test_a_curved_cell_in_several_polygons_shows_only_its_border(self):
        places = np.array([[0, 0, 0], [0.5, 0, 0], [-0.25, 0.43, 0], [-0.25, -0.43, 0]])
        weights = np.array([0.1, 0, 0, 0])
        cells = simple.PowerDiagram(Input=points(places, Weight=weights), DistanceExponent=1,
                                    **in_box([-1, -1], [1, 1]))
        self.assertGreater(output(cells).GetNumberOfCells(), 4)
        x, y = dark_places(cells, "Cell Outlines")
        powers = np.sort(np.hypot(x[:, None] - places[:, 0], y[:, None] - places[:, 1]) - weights)
        is_inner = np.maximum(abs(x), abs(y)) < 0.98
        self.assertGreater(is_inner.sum(), 500)
        self.assertLess((powers[:, 1] - powers[:, 0])[is_inner].max(), 0.04)

    def test_a_cell_in_a_box_keeps_all_its_edges(self):
        cube = simple.PowerDiagram(Input=simple.Box(), NumberOfSeeds=1)
        x, y = dark_places(cube, "Cell Outlines")
        self.assert_close(np.maximum(abs(x), abs(y)), 0.5, atol=0.02)
        self.assertGreater(len(x), 600)

    def test_a_ball_shows_none_of_its_facets(self):
        cells = self.halves(simple.Sphere(Radius=0.9, ThetaResolution=24, PhiResolution=24))
        x, y = dark_places(cells, "Surface With Cell Outlines")
        self.assertLess(np.abs(x - 0.1).max(), 0.02)
        self.assertGreater(np.ptp(y), 1.6)


if __name__ == "__main__":
    main()
