"""The demo's two problems, and how each is shown."""

from paraview import simple

from common import Proxy, sample
from drawing import VIRIDIS, clear_background, raised_by, show_outlines


def solve_france() -> Proxy:
    """Where to put offices, as Bourne and Roper ask: the entropy cost, within the border."""
    people = sample("france_population.vti")
    return simple.CentroidalPowerDiagram(registrationName="France", Input=people,
                                         CostFunction="Entropy",
                                         Domain=sample("france_border.vtp"))


def solve_brain() -> Proxy:
    scan = sample("brain_mri.vti")
    skin = simple.Contour(registrationName="Skin", Input=scan, ContourBy=["POINTS", "Intensity"],
                          Isosurfaces=[50.5], ComputeNormals=0)
    return simple.CentroidalPowerDiagram(registrationName="Brain", Input=scan, NumberOfSeeds=300,
                                         Domain=skin, Tolerance=1e-3)


def add_legend(colours: Proxy, view: Proxy, title: str) -> None:
    legend = simple.GetScalarBar(colours, view)
    legend.Title, legend.ComponentTitle = title, ""
    legend.TitleColor = legend.LabelColor = [0, 0, 0]
    legend.AddRangeLabels = 0
    legend.Visibility = 1


def show_france(cells: Proxy, view: Proxy, has_legend: bool = True) -> None:
    """The outlines of the cells and their generators, over the population."""
    clear_background(view)
    inhabited = simple.Threshold(registrationName="Inhabited", Input=cells.Input,
                                 Scalars=["CELLS", "Population"], LowerThreshold=1e-9,
                                 UpperThreshold=1e9)
    land = simple.Show(inhabited, view, Ambient=1, Diffuse=0, **raised_by(-1))
    simple.ColorBy(land, ("CELLS", "Population"))
    colours = simple.GetColorTransferFunction("Population")
    colours.AutomaticRescaleRangeMode = "Never"
    colours.ColorSpace = "Lab"
    colours.UseLogScale = 1
    colours.RGBPoints = [3, 0.95, 0.96, 0.88, 50, 0.72, 0.85, 0.6, 500, 0.98, 0.65, 0.25,
                         10000, 0.7, 0.05, 0.1]
    if has_legend:
        add_legend(colours, view, "People per square km")

    ink = {"AmbientColor": [0.1, 0.15, 0.3], "DiffuseColor": [0.1, 0.15, 0.3],
           "ColorArrayName": ["POINTS", ""]}
    show_outlines(view, cells)
    simple.Show(simple.OutputPort(cells, 1), view, PointSize=5, **raised_by(1), **ink)
    view.InteractionMode = "2D"
    view.CameraParallelProjection = 1
    view.CameraPosition, view.CameraFocalPoint = [110, -18, 3000], [110, -18, 0]
    view.CameraParallelScale = 570


def show_brain(cells: Proxy, view: Proxy) -> None:
    """The cells, drawn a little apart and coloured by their seeds."""
    clear_background(view)
    apart = simple.Shrink(registrationName="Apart", Input=cells, ShrinkFactor=0.9)
    solid = simple.Show(apart, view, Ambient=0.2)
    simple.ColorBy(solid, ("CELLS", "SeedId"), separate=True)
    colours = simple.GetColorTransferFunction("SeedId", solid, separate=True)
    colours.ApplyPreset(VIRIDIS, True)
    view.CameraPosition, view.CameraFocalPoint = [-340, 110, 150], [0, -28, 5]
    view.CameraViewUp = [0, 0, 1]
