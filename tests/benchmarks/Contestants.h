#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

// What the benchmarks call through ctypes. Seeds are rows of d coordinates and a weight, in the
// unit box. Each function returns the seconds that its work took.

extern "C" {

/// `summary` receives the number of simplices whose dual vertex is inside the box, a checksum of
/// their seeds, and the number of all simplices.
double triangulateWithCgal(int dimension, int seedCount, const double* seeds,
                           std::uint64_t* summary);
double triangulateWithCore(int dimension, int seedCount, const double* seeds, int threads,
                           std::uint64_t* summary);

/// `cells` receives a row for each seed: its volume and its centroid.
double cellsWithVoro(int seedCount, const double* seeds, bool periodic, double* cells);

/// `cells` receives a row for each seed: the number of its faces and their area. It is not timed.
void facesWithVoro(int seedCount, const double* seeds, bool periodic, double* cells);

/// In the periodic unit cube: each cell's faces with 3 to 7 edges, and with more.
void indicesWithVoro(int seedCount, const double* seeds, double* indices);

/// In the periodic box with these tilts xy, xz and yz. `cells` receives a row for each seed: its
/// volume and the area of its faces.
double tiltedCellsWithVoro(int seedCount, const double* seeds, const double* tilts, double* cells);

/// Algorithm 1 with the Surface cost. `outcome` receives the energy, the number of cells, the
/// number of steps and the residual.
double lloydWithVoro(int dimension, int seedCount, const double* seeds, bool periodic,
                     double lambda, int maximumSteps, double tolerance, double* outcome);

/// In 2D, with radii for weights. There is room for three pairs of neighbours for each seed.
double apolloniusWithCgal(int seedCount, const double* seeds, int* pairs, int* isShown);

/// Divides random seeds in a periodic cube among ranks that are threads. `counts` receives a row
/// for each: its seeds, ghosts and rounds, and what it exchanges for one diagram and for a mean
/// step of Algorithm 1. Those are its partners, messages, bytes, exchanges, sums, and the bytes in
/// the sums.
void countInBlocks(int blockCount, int seedsPerBlock, int stepCount, double* counts);
constexpr int countsOfABlock = 15;

/// Calls back for each phase of the core with its processor time, and the part that is serial.
void profileCore(int seedCount, const double* seeds,
                 void (*report)(const char* phase, double seconds, double serialSeconds));
}

class Stopwatch {
public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Adds a simplex to a summary, if its dual vertex is clear of the walls.
template <typename Indices, typename Vertex>
void summarise(const Indices& seeds, const Vertex& vertex, std::uint64_t* summary) {
  ++summary[2];
  std::uint64_t product = 1;
  for (const auto seed : seeds) {
    product *= 2 * static_cast<std::uint64_t>(seed) * 0x9e3779b97f4a7c15U + 1;
  }
  for (int axis = 0; axis + 1 < static_cast<int>(seeds.size()); ++axis) {
    if (!(vertex[axis] > 1e-6 && vertex[axis] < 1 - 1e-6)) {
      return;
    }
  }
  ++summary[0];
  summary[1] += product;
}
