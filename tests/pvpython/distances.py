"""Curved cells by brute force: the least cost at many points."""

import numpy as np

from harness import arrays_of, output

RADIUS = 6371.0088


def directions(places):
    longitudes, latitudes = np.radians(places[..., 0]), np.radians(places[..., 1])
    return np.stack([np.cos(latitudes) * np.cos(longitudes), np.cos(latitudes) * np.sin(longitudes),
                     np.sin(latitudes)], axis=-1)


def distances(places, seeds, globe=False, periods=None):
    """A row for each place."""
    if globe:
        first, second = directions(places), directions(seeds)
        sines = np.linalg.norm(np.cross(first[:, None], second[None]), axis=2)
        return RADIUS * np.arctan2(sines, first @ second.T)
    steps = places[:, None] - seeds[None]
    if periods is not None:
        steps -= periods * np.round(steps / np.where(periods > 0, periods, 1))
    return np.linalg.norm(steps, axis=2)


def centres(lower, upper, side, spread=0):
    """Of a grid with so many voxels along each edge, and the volume of one. With a spread of 1 each
    is anywhere in its voxel, so that a border along the grid is sampled fairly."""
    steps = (np.asarray(upper, float) - lower) / side
    indices = np.indices([side] * len(steps)).reshape(len(steps), -1).T
    shares = 0.5 + spread * (np.random.default_rng(0).random(indices.shape) - 0.5)
    return lower + (indices + shares) * steps, steps.prod()


def sampled(places, masses, seeds, weights, exponent, **space):
    """Each seed's mass and transport energy."""
    costs = distances(places, seeds, **space) ** exponent
    labels = np.argmin(costs - weights, axis=1)
    masses = np.broadcast_to(masses, len(places))
    own = costs[np.arange(len(places)), labels]
    return np.bincount(labels, masses, len(seeds)), np.bincount(labels, masses * own, len(seeds))


def of_seeds(result, name, seed_count):
    """An array of the whole cells, with a row for every seed."""
    whole = arrays_of(output(result.proxy, 1).GetPointData())
    values = np.zeros((seed_count,) + whole[name].shape[1:])
    values[whole["SeedId"]] = whole[name]
    return values
