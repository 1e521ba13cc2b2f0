"""The map projection of the samples."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0
FRANCE = (2.5, 46.5)  # Longitude, latitude.


def project(longitude: Floats, latitude: Floats, centre: tuple[float, float]) -> Floats:
    """Map degrees to rows of (x, y) in km by Lambert's azimuthal equal-area projection."""
    lon = np.radians(longitude - centre[0])
    lat, lat0 = np.radians(latitude), np.radians(centre[1])
    east = np.cos(lat) * np.sin(lon)
    north = np.cos(lat0) * np.sin(lat) - np.sin(lat0) * np.cos(lat) * np.cos(lon)
    up = np.sin(lat0) * np.sin(lat) + np.cos(lat0) * np.cos(lat) * np.cos(lon)
    scale = EARTH_RADIUS_KM * np.sqrt(2 / (1 + up))
    return np.column_stack([scale * east, scale * north])
