"""Calls the peers, and the core without ParaView. Contestants.h describes the functions."""

import ctypes
import os

import numpy as np

LIBRARY = ctypes.CDLL(os.environ["POWERCELLS_CONTESTANTS"])


def call(name, *arguments):
    function = getattr(LIBRARY, name)
    function.restype = ctypes.c_double
    return function(*(value.ctypes.data_as(ctypes.c_void_p) if isinstance(value, np.ndarray) else
                      ctypes.c_double(value) if isinstance(value, float) else value
                      for value in arguments))


def rows(positions, weights=0.0):
    return np.column_stack([positions, np.broadcast_to(weights, len(positions))])


def triangulate_with_cgal(positions):
    summary = np.zeros(3, np.uint64)
    count, dimension = positions.shape
    return call("triangulateWithCgal", dimension, count, rows(positions), summary), summary


def apollonius_with_cgal(positions, radii):
    """The pairs of neighbours, and the seeds that are hidden."""
    count = len(positions)
    pairs, shown = np.full((3 * count, 2), -1, np.intc), np.zeros(count, np.intc)
    call("apolloniusWithCgal", count, rows(positions, radii), pairs, shown)
    return {tuple(sorted(pair)) for pair in pairs if pair[0] >= 0}, np.flatnonzero(shown == 0)


def triangulate_with_core(positions, threads, weights=0.0):
    summary = np.zeros(3, np.uint64)
    count, dimension = positions.shape
    seconds = call("triangulateWithCore", dimension, count, rows(positions, weights), threads,
                   summary)
    return seconds, summary


def cells_with_voro(positions, periodic):
    cells = np.zeros((len(positions), 4))
    return call("cellsWithVoro", len(positions), rows(positions), periodic, cells), cells


def tilted_cells_with_voro(positions, tilts):
    cells = np.zeros((len(positions), 2))
    return call("tiltedCellsWithVoro", len(positions), rows(positions), np.array(tilts, float),
                cells), cells.T


def faces_with_voro(positions, weights, periodic):
    cells = np.zeros((len(positions), 2))
    call("facesWithVoro", len(positions), rows(positions, weights), periodic, cells)
    return cells.T


def indices_with_voro(positions):
    indices = np.zeros((len(positions), 6))
    call("indicesWithVoro", len(positions), rows(positions), indices)
    return indices


def lloyd_with_voro(positions, periodic, factor, steps, tolerance):
    outcome = np.zeros(4)
    count, dimension = positions.shape
    seconds = call("lloydWithVoro", dimension, count, rows(positions), periodic, float(factor),
                   steps, float(tolerance), outcome)
    return seconds, dict(zip(("energy", "cells", "steps", "residual"), outcome))


def profile_core(positions):
    """For each phase: its name, its processor seconds, and those that are serial."""
    phases = []
    report = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_double, ctypes.c_double)(
        lambda name, *seconds: phases.append((name.decode(), *seconds)))
    call("profileCore", len(positions), rows(positions), report)
    return phases


def count_in_blocks(blocks, seeds_per_block, steps):
    counts = np.zeros((blocks, 15))
    call("countInBlocks", blocks, seeds_per_block, steps, counts)
    return counts
