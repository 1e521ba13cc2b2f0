#include "Contestants.h"

#include <voro++/voro++.hh>

#include <Eigen/Geometry>

#include <cmath>
#include <vector>

namespace {

struct Seed {
  Eigen::Vector3d position;
  double weight;
};

struct Cell {
  double volume = 0;
  Eigen::Vector3d toCentroid = Eigen::Vector3d::Zero();
  /// These three only if all is asked for.
  double transport = 0;
  double faceCount = 0;
  double surface = 0;
};

std::vector<Seed> seedsOf(int dimension, int seedCount, const double* rows) {
  std::vector<Seed> seeds;
  for (int i = 0; i < seedCount; ++i, rows += dimension + 1) {
    seeds.push_back({{rows[0], rows[1], dimension == 3 ? rows[2] : 0}, rows[dimension]});
  }
  return seeds;
}

/// ∫ |x − generator|² over a cell, in its first `dimension` axes.
double transportOf(voro::voronoicell& cell, int dimension) {
  std::vector<double> coordinates;
  std::vector<int> faces;
  cell.vertices(coordinates);
  cell.face_vertices(faces);
  const auto vertex = [&](std::size_t k) {
    return Eigen::Vector3d(&coordinates[std::size_t{3} * faces[k]]);
  };
  double total = 0;
  for (std::size_t face = 0; face < faces.size(); face += faces[face] + 1) {
    for (std::size_t k = face + 3; k <= face + faces[face]; ++k) {
      Eigen::Matrix3d corners;
      corners << vertex(face + 1), vertex(k - 1), vertex(k);
      const auto seen = corners.topRows(dimension);
      total -= corners.determinant() * (seen.squaredNorm() + seen.rowwise().sum().squaredNorm());
    }
  }
  return total / 120;
}

/// Voro++ has no 2D, so a 2D problem is a slab, as thick as a cell is wide.
std::vector<Cell> cellsOf(const std::vector<Seed>& seeds, int dimension, bool periodic,
                          bool wantsAll) {
  const auto seedCount = static_cast<double>(seeds.size());
  const int blocks =
      std::max(1, static_cast<int>(std::lround(std::pow(seedCount / 5, 1.0 / dimension))));
  const double depth = dimension == 3 ? 1 : 1 / std::sqrt(seedCount);
  const double bottom = dimension == 3 ? 0 : -depth / 2;
  voro::container_poly box(0, 1, 0, 1, bottom, bottom + depth, blocks, blocks,
                           dimension == 3 ? blocks : 1, periodic, periodic,
                           periodic && dimension == 3, 8);
  // It takes radii, and its search widens with the largest.
  double lightest = seeds[0].weight;
  for (const Seed& seed : seeds) {
    lightest = std::min(lightest, seed.weight);
  }
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    const Eigen::Vector3d& at = seeds[i].position;
    box.put(static_cast<int>(i), at.x(), at.y(), at.z(), std::sqrt(seeds[i].weight - lightest));
  }

  std::vector<Cell> cells(seeds.size());
  voro::voronoicell shape;
  voro::c_loop_all loop(box);
  for (bool more = loop.start(); more; more = loop.inc()) {
    if (box.compute_cell(shape, loop)) {
      Cell& cell = cells[loop.pid()];
      cell.volume = shape.volume() / depth;
      shape.centroid(cell.toCentroid.x(), cell.toCentroid.y(), cell.toCentroid.z());
      cell.toCentroid.tail(3 - dimension).setZero();
      if (wantsAll) {
        cell.transport = transportOf(shape, dimension) / depth;
        cell.faceCount = shape.number_of_faces();
        cell.surface = shape.surface_area();
      }
    }
  }
  return cells;
}

/// Takes one step of Algorithm 1, and returns the residual before it.
double step(std::vector<Seed>& seeds, const std::vector<Cell>& cells, int dimension,
            double lambda) {
  std::vector<Seed> next;
  std::vector<double> sizes;
  double offset = 0;
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    sizes.push_back(dimension == 2 ? std::sqrt(cells[i].volume) : std::cbrt(cells[i].volume));
    if (cells[i].volume > 0) {
      next.push_back({seeds[i].position + cells[i].toCentroid,
                      -lambda * (dimension - 1) / dimension / sizes[i]});
      offset += cells[i].volume * (seeds[i].weight - next.back().weight);
    }
  }
  double residual = 0;
  for (std::size_t i = 0, k = 0; i < seeds.size(); ++i) {
    if (cells[i].volume > 0) {
      const double weightError = std::abs(seeds[i].weight - next[k++].weight - offset);
      residual = std::max(
          {residual, cells[i].toCentroid.norm() / sizes[i], weightError / (sizes[i] * sizes[i])});
    }
  }
  seeds = next;
  return residual;
}

} // namespace

double cellsWithVoro(int seedCount, const double* seeds, bool periodic, double* cells) {
  const std::vector<Seed> given = seedsOf(3, seedCount, seeds);
  const Stopwatch stopwatch;
  const std::vector<Cell> result = cellsOf(given, 3, periodic, false);
  const double seconds = stopwatch.seconds();
  for (int i = 0; i < seedCount; ++i, cells += 4) {
    Eigen::Vector4d::Map(cells) << result[i].volume, given[i].position + result[i].toCentroid;
  }
  return seconds;
}

double tiltedCellsWithVoro(int seedCount, const double* seeds, const double* tilts, double* cells) {
  const Stopwatch watch;
  const int blocks = std::max(1, static_cast<int>(std::cbrt(seedCount / 5.0)));
  voro::container_periodic box(1, tilts[0], 1, tilts[1], tilts[2], 1, blocks, blocks, blocks, 8);
  for (int i = 0; i < seedCount; ++i, seeds += 4) {
    box.put(i, seeds[0], seeds[1], seeds[2]);
  }
  voro::c_loop_all_periodic loop(box);
  voro::voronoicell cell;
  for (bool hasMore = loop.start(); hasMore; hasMore = loop.inc()) {
    if (box.compute_cell(cell, loop)) {
      Eigen::Vector2d::Map(cells + std::ptrdiff_t{2} * loop.pid()) << cell.volume(),
          cell.surface_area();
    }
  }
  return watch.seconds();
}

void indicesWithVoro(int seedCount, const double* seeds, double* indices) {
  voro::container box(0, 1, 0, 1, 0, 1, 6, 6, 6, true, true, true, 8);
  for (int i = 0; i < seedCount; ++i, seeds += 4) {
    box.put(i, seeds[0], seeds[1], seeds[2]);
  }
  voro::c_loop_all loop(box);
  voro::voronoicell cell;
  std::vector<int> orders;
  for (bool hasMore = loop.start(); hasMore && box.compute_cell(cell, loop); hasMore = loop.inc()) {
    cell.face_orders(orders);
    for (const int order : orders) {
      ++indices[6 * loop.pid() + std::min(order, 8) - 3];
    }
  }
}

void facesWithVoro(int seedCount, const double* seeds, bool periodic, double* cells) {
  for (const Cell& cell : cellsOf(seedsOf(3, seedCount, seeds), 3, periodic, true)) {
    *cells++ = cell.faceCount;
    *cells++ = cell.surface;
  }
}

double lloydWithVoro(int dimension, int seedCount, const double* seeds, bool periodic,
                     double lambda, int maximumSteps, double tolerance, double* outcome) {
  std::vector<Seed> state = seedsOf(dimension, seedCount, seeds);
  const Stopwatch stopwatch;
  int steps = 0;
  double residual = 0;
  for (;; ++steps) {
    std::vector<Seed> next = state;
    residual = step(next, cellsOf(state, dimension, periodic, false), dimension, lambda);
    if (residual <= tolerance || steps == maximumSteps) {
      break;
    }
    state.swap(next);
  }
  const double seconds = stopwatch.seconds();

  Eigen::Vector4d::Map(outcome) << 0, 0, steps, residual;
  for (const Cell& cell : cellsOf(state, dimension, periodic, true)) {
    outcome[0] += lambda * std::pow(cell.volume, 1 - 1.0 / dimension) + cell.transport;
    outcome[1] += cell.volume > 0 ? 1 : 0;
  }
  return seconds;
}
