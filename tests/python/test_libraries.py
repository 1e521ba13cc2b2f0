"""The package with GeoPandas, Shapely, pandas, xarray, PyVista, Matplotlib and SciPy."""

import contextlib
import io
import pathlib
import pickle
import re
import tempfile
import unittest
import warnings

import geopandas
import matplotlib
import numpy as np
import pandas
import pyproj
import pyvista
import shapely
import xarray
from numpy.testing import assert_allclose, assert_equal
from scipy import spatial

import powercells
from powercells import InputError, _from_vtk, _polyhedra, centroidal_power_diagram, power_diagram

DATA = pathlib.Path(__file__).resolve().parents[2] / "data"
SEEDS = np.random.default_rng(0).random((40, 3))
RING = shapely.Point(0.5, 0.5).buffer(0.5).difference(shapely.box(0.4, 0.4, 0.6, 0.6))
matplotlib.use("Agg")


class TestCase(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error", UserWarning)
        warnings.filterwarnings("error", category=DeprecationWarning, module="powercells")
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)


class Maps(TestCase):
    def test_cells_in_a_polygon_are_those_of_geos(self):
        points = shapely.points(SEEDS[:, :2])
        theirs = shapely.voronoi_polygons(shapely.multipoints(points), ordered=True).geoms
        for seeds in (points, list(points), shapely.multipoints(points),
                      geopandas.GeoSeries(points)):
            frame = power_diagram(RING, seeds=seeds).to_geopandas()
            self.assertTrue(frame.is_valid.all())
            assert_allclose(frame.area, frame["Volume"])
            assert_allclose([cell.symmetric_difference(theirs[seed] & RING).area
                             for seed, cell in zip(frame["SeedId"], frame.geometry)], 0, atol=1e-12)
        whole = power_diagram(RING, number_of_seeds=1).to_geopandas().geometry[0]
        self.assertEqual(len(whole.interiors), 1)
        faces = power_diagram(RING, output_type="Faces").to_geopandas()
        assert_allclose(faces.length, faces["Area"])

    def test_layers_in_three_systems_make_one_problem(self):
        border = geopandas.GeoSeries([shapely.box(36, -2, 38, 0).segmentize(0.01)], crs=4326)
        people = xarray.DataArray(np.full((50, 60), 1e-6), dims=("y", "x"), coords={
            "x": 1e4 * np.arange(60), "y": 1.01e7 - 1e4 * np.arange(50),
            "spatial_ref": ((), 0, {"crs_wkt": pyproj.CRS(32737).to_wkt()})})
        sites = geopandas.GeoDataFrame(
            {"name": ["Thika", None], "beds": pandas.array([40, None], "Int64")}, index=[7, 3],
            geometry=shapely.points([[37, -1], [36.5, -0.5]]), crs=4326).to_crs(21037)
        plan = centroidal_power_diagram(people, domain=border, fixed_seeds=sites, number_of_seeds=3,
                                        cost_function="None")
        frame = pickle.loads(pickle.dumps(plan)).to_geopandas()
        self.assertEqual(frame.crs.to_epsg(), 32737)
        assert_allclose(frame["Mass"].sum(), border.to_crs(32737).area[0] / 1e6, rtol=1e-9)
        assert_allclose(frame[["Generator:0", "Generator:1"]][:2],
                        sites.to_crs(32737).get_coordinates(), atol=1e-3, rtol=0)
        assert_equal([list(frame["name"][:2]), list(frame["beds"][:2])],
                     [["Thika", ""], [40, np.nan]])
        assert_equal(plan.label(sites), [0, 1])

    def test_degrees_are_on_the_globe(self):
        band = 2 * np.pi * 6371.0088**2 * np.sin(np.radians(30)) * 40 / 360
        grid = xarray.DataArray(np.ones((1, 40, 30)), dims=("time", "lon", "lat"),
                                coords={"lon": np.arange(40) + 0.5, "lat": 29.5 - np.arange(30)})
        area = geopandas.GeoSeries([shapely.box(0, 0, 40, 30)], crs="EPSG:4326+5773")
        for given in (grid, area):
            diagram = power_diagram(given, number_of_seeds=5)
            assert_allclose(diagram.fields["TotalMass"], band, rtol=1e-6)
            self.assertTrue(diagram.to_geopandas().crs.is_geographic)

    def test_polygons_are_seeds_at_their_centroids(self):
        shapes = [RING, shapely.box(0.45, 0.42, 0.5, 0.5), shapely.Point(2, 2),
                  shapely.MultiPolygon([shapely.box(2, 0, 3, 1), shapely.box(4, 0, 6, 1)])]
        frame = geopandas.GeoDataFrame({"kind": pandas.Categorical(list("abca"))}, geometry=shapes)
        cells = power_diagram(powercells.box([0, 0], [6, 3]), seeds=frame).cells
        assert_allclose(cells["Generator"][:, :2], frame.centroid.get_coordinates())
        assert_equal(cells["kind"], list("abca"))
        frame.loc[1, "geometry"] = None
        self.assertRaisesRegex(InputError, "row 1 of seeds", power_diagram, RING, seeds=frame)

    def test_a_raster_keeps_its_way_up_and_its_gaps(self):
        grid = xarray.DataArray([[0, 5], [-9, 0], [0, 0]], dims=("y", "x"),
                                attrs={"_FillValue": -9},
                                coords={"x": np.float32([0.1, 0.2]), "y": [30, 20, 10]})
        for given in (grid, grid.T):
            centroid = power_diagram(given, number_of_seeds=1).cells["Centroid"]
            assert_allclose(centroid, [[0.2, 30, 0]], rtol=1e-6)
        self.assertRaisesRegex(InputError, "not even", power_diagram,
                               grid.assign_coords(y=[0, 1, 5]))
        self.assertRaisesRegex(InputError, "variables", power_diagram, grid.to_dataset(name="a"))


class Manual(TestCase):
    def test_the_scripts_of_its_page_run(self):
        page = (DATA.parent / "docs/package.md").read_text()
        with contextlib.chdir(self.folder), contextlib.redirect_stdout(io.StringIO()) as printed:
            exec("".join(re.findall("(?s)```python(.*?)```", page)), {})
        self.assertRegex(printed.getvalue(), "(?s)Thika.*N Cells: +200")


class Tables(TestCase):
    def test_a_saved_table_gives_the_same_cells(self):
        frame = pandas.DataFrame({"X (um)": SEEDS[:, 0], "Y (um)": SEEDS[:, 1], "type": "a",
                                  "day": pandas.Timestamp("2020-01-02")})
        first = centroidal_power_diagram(RING, seeds=frame)
        first.save(self.folder / "cells.csv")
        saved = pandas.read_csv(self.folder / "cells.csv").drop(columns=["X (um)", "Y (um)"])
        again = power_diagram(RING, seeds=saved).cells
        assert_allclose(again["Mass"], first.cells["Mass"])
        self.assertTrue(again["day"][0].startswith("2020-01-02"))

    def test_columns_of_any_objects_become_text(self):
        frame = pandas.DataFrame({"x": [0, 1], "y": [0, 1], "tags": [["a", "b"], None],
                                  "name": pandas.Series([pandas.NA, "Ely"], dtype=object)})
        cells = power_diagram(frame).cells
        assert_equal([cells["tags"], cells["name"]], [["['a', 'b']", ""], ["", "Ely"]])


class Meshes(TestCase):
    def test_solid_cells_are_those_of_qhull(self):
        diagram = power_diagram(powercells.points(SEEDS, name=list(map(str, range(40)))),
                                domain=pyvista.Cube(center=[0.5] * 3))
        diagram.save(self.folder / "cells.vtu")
        for grid in (diagram.to_pyvista(), pyvista.read(self.folder / "cells.vtu")):
            assert_allclose([spatial.ConvexHull(cell.points).volume for cell in grid.cell],
                            grid["Volume"])
            assert_allclose(grid.compute_cell_sizes()["Volume"], diagram.cells["Volume"])
            assert_equal(grid["name"], diagram.cells["name"])
            assert_allclose(power_diagram(grid, seeds=grid, uniform_density=True).cells["Volume"],
                            diagram.cells["Volume"])

    def test_faces_as_newer_vtks_list_them_go_back_to_a_stream(self):
        diagram = power_diagram(SEEDS)
        apart = _from_vtk.block_of(diagram.to_pyvista(), "").structure
        for name in ("faces", "faceStarts"):
            assert_equal(_polyhedra.with_face_stream(apart)[name],
                         diagram._output(0).structure[name])

    def test_each_kind_of_data_set(self):
        image = pyvista.ImageData(dimensions=(4, 5, 6), spacing=(1, 2, 3))
        image["rho"] = image.points[:, 0]
        solid = pyvista.Sphere()
        blocks = pyvista.MultiBlock([solid, solid.translate([3, 0, 0])])
        for given, mass in ((image, 540), (image.cast_to_rectilinear_grid(), 540),
                            (image.cast_to_structured_grid(), 540), (image.triangulate(), 540),
                            (solid, solid.volume), (blocks, 2 * solid.volume)):
            assert_allclose(power_diagram(given).fields["TotalMass"], mass, rtol=1e-6)

    def test_pictures(self):
        france = centroidal_power_diagram(pyvista.read(DATA / "france_population.vti"),
                                          domain=pyvista.read(DATA / "france_border.vtp"))
        for array in (None, "Mass"):
            axes = france.plot(array)
            axes.figure.savefig(self.folder / "france.png")
            assert_allclose(np.diff(axes.get_xlim()), france.to_pyvista().bounds_size[0], rtol=0.15)
        self.assertRaisesRegex(InputError, "Choose one of Mass", france.plot, "mass")
        picture = power_diagram(SEEDS).plot(off_screen=True, return_img=True, screenshot=True,
                                            window_size=[100, 100])
        self.assertGreater(len(np.unique(picture.reshape(-1, 3), axis=0)), 15)


if __name__ == "__main__":
    unittest.main()
