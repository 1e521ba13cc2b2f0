"""Writes maps as a GIS does, and asks GDAL's own programs about them."""

import json
import pathlib
import subprocess

import numpy as np
from paraview import simple

from harness import for_gdal, messages

UTM = "EPSG:32737"
GLOBE_AREA = 4 * np.pi * 6371.0088**2


def run(*command, given=None):
    return subprocess.run([str(word) for word in command], input=given, text=True,
                          capture_output=True, check=True).stdout


def square(x, y, width, height=None):
    east, north = x + width, y + (height or width)
    return [[x, y], [east, y], [east, north], [x, north], [x, y]]


def features(*items):
    """The text of a GeoJSON file, from a kind, coordinates and properties for each feature."""
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": kind, "coordinates": coordinates}}
        for kind, coordinates, properties in items]})


def raster(path, values, bounds, system, palette=""):
    """A reader of a GeoTIFF of whole numbers values[row, column], with north at the top."""
    raw, (rows, columns) = pathlib.Path(f"{path}.raw"), np.shape(values)
    raw.write_bytes(np.asarray(values, np.uint8).tobytes())
    pathlib.Path(f"{path}.vrt").write_text(
        f'<VRTDataset rasterXSize="{columns}" rasterYSize="{rows}"><VRTRasterBand dataType="Byte" '
        f'band="1" subClass="VRTRawRasterBand"><SourceFilename>{raw}</SourceFilename>'
        f'<ColorInterp>{"Palette" if palette else "Gray"}</ColorInterp>{palette}'
        '</VRTRasterBand></VRTDataset>')
    west, east, south, north = bounds
    run("gdal_translate", "-a_srs", system, "-a_ullr", west, north, east, south, f"{path}.vrt",
        path)
    for_gdal(path)
    return simple.GDALRasterReader(FileName=[path])


def projected(places, source="EPSG:4326", target=UTM):
    lines = run("gdaltransform", "-s_srs", source, "-t_srs", target, "-output_xy",
                given="".join(f"{x:.17g} {y:.17g}\n" for x, y in places))
    return np.array(lines.split(), float).reshape(-1, 2)


def saved_features(path, proxy):
    with messages() as shown:
        simple.SaveData(path, proxy)
    assert not shown, shown
    # JSON has no NaN, and int refuses it.
    return json.loads(pathlib.Path(path).read_text("utf-8"), parse_constant=int)["features"]


def polygons_of(feature):
    geometry = feature["geometry"]
    return [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]


def corners_of(saved):
    return np.concatenate([ring for feature in saved for rings in polygons_of(feature)
                           for ring in rings])


def signed_area(ring):
    x, y = (np.array(ring) - ring[0]).T
    return (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def band_area(width, south, north):
    """In km², of a box of degrees."""
    return GLOBE_AREA * width / 720 * np.diff(np.sin(np.radians([south, north])))[0]
