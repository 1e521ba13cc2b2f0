#include "results/CellArrays.h"

#include "data/Arrays.h"
#include "data/Gathering.h"
#include "solver/energy/Assessment.h"

namespace powercells {
namespace {

/// The arrays in which a piece of a cell differs from the whole.
struct MeasuredArrays {
  double* mass;
  double* energy;
  double* costEnergy;
  double* transportEnergy;
  double* volume;
  double* centroid;

  MeasuredArrays(Arrays& data, int rows)
      : mass(addArray<double>(data, "Mass", rows)), energy(addArray<double>(data, "Energy", rows)),
        costEnergy(addArray<double>(data, "CostEnergy", rows)),
        transportEnergy(addArray<double>(data, "TransportEnergy", rows)),
        volume(addArray<double>(data, "Volume", rows)),
        centroid(addArray<double>(data, "Centroid", rows, 3)) {
    activate(data, "Mass");
  }

  template <int D>
  void set(std::ptrdiff_t row, const CellMoments<D>& cell, const Vector<D>& about, double cost,
           const Frame& frame, const Metric& metric) const {
    mass[row] = cell.mass;
    energy[row] = cost + cell.transport;
    costEnergy[row] = cost;
    transportEnergy[row] = cell.transport;
    volume[row] = cell.volume;
    Point::Map(centroid + 3 * row) = frame.toWorld<D>(metric.moved(about, cell.toCentroid));
  }
};

constexpr int tuplesPerBlock = 1 << 13;

/// The row of each generator's candidate, and that row's arrays. Where its seed has a value in an
/// array of the same name, that comes first.
template <int D>
void writeCandidateArrays(const Problem<D>& problem, const State<D>& state,
                          const std::vector<int>& generators, Arrays& data) {
  const auto& rows = problem.candidates->rows;
  const CandidateSites<D>& list = *problem.medium->confinement().list();
  const int size = count(generators);
  Id* ids = addArray<Id>(data, "CandidateId", size);
  std::transform(generators.begin(), generators.end(), ids, [&](int i) {
    const bool isFixed = state.seedIds[i] < problem.seeds.fixedCount;
    return isFixed ? -1 : rows[list.nearestTo(state.generators[i].position)];
  });
  for (const Array& array : problem.candidates->arrays) {
    const bool isOfSeeds = problem.seeds.arrays && problem.seeds.arrays->has(array.name);
    const Arrays ofSeeds = isOfSeeds ? Arrays{problem.seeds.arrays->named(array.name)} : Arrays();
    Names lost;
    const Id seedCount = isOfSeeds || problem.seeds.fixedCount > 0 ? problem.seeds.count : 0;
    const Arrays all = seedCount > 0 ? stacked({{{array}, array.rows}, {ofSeeds, seedCount}}, lost)
                                     : Arrays{array};
    std::vector<Id> chosen(size);
    for (int k = 0; k < size; ++k) {
      const SeedId id = state.seedIds[generators[k]];
      const bool hasOwn = isOfSeeds && id < seedCount &&
                          (ofSeeds[0].isText() ? !textAt(ofSeeds[0], id * ofSeeds[0].width).empty()
                                               : !std::isnan(ofSeeds[0](id)));
      chosen[k] = ids[k] < 0 || hasOwn ? array.rows + id : ids[k];
    }
    copyRows(all, chosen.data(), size, data);
  }
}

template <int D>
void writeGeneratorArrays(const Problem<D>& problem, const Tessellation<D>& diagram,
                          const std::vector<int>& generators, Arrays& data,
                          const Execution& execution) {
  const int rows = count(generators);
  double* weight = addArray<double>(data, "Weight", rows);
  double* position = addArray<double>(data, "Generator", rows, 3);
  Id* seedId = addArray<Id>(data, "SeedId", rows);
  int* neighbours = addArray<int>(data, "NumberOfNeighbors", rows);
  execution.forEach(rows, tuplesPerBlock, [&](std::ptrdiff_t row) {
    const int i = generators[row];
    const Generator<D>& generator = diagram.state.generators[i];
    weight[row] = generator.weight;
    Point::Map(position + 3 * row) = problem.frame.template toWorld<D>(generator.position);
    seedId[row] = diagram.state.seedIds[i];
    neighbours[row] = static_cast<int>(diagram.neighbourCounts[i]);
  });
  if (problem.limits) {
    std::transform(generators.begin(), generators.end(), addArray<double>(data, "Price", rows),
                   [&](int i) { return diagram.state.prices[i]; });
  }
  if (const int fixedCount = problem.seeds.fixedCount; fixedCount > 0) {
    std::transform(seedId, seedId + rows, addArray<int>(data, "Fixed", rows),
                   [&](Id id) { return id < fixedCount ? 1 : 0; });
  }
  if (problem.candidates) {
    writeCandidateArrays(problem, diagram.state, generators, data);
  }
  const std::optional<Arrays>& given = problem.seeds.arrays;
  if (given && problem.seeds.areDivided) {
    fetchRows(*given, seedId, rows, data, execution);
  } else if (given && diagram.state.idCount > problem.seeds.count) {
    // The cells that were born later share a last row, which has no values.
    Names lost;
    std::vector<Id> chosen(rows);
    std::transform(seedId, seedId + rows, chosen.begin(),
                   [&](Id id) { return std::min<Id>(id, problem.seeds.count); });
    copyRows(stacked({{*given, problem.seeds.count}, {{}, 1}}, lost), chosen.data(), rows, data,
             execution);
  } else if (given) {
    copyRows(*given, seedId, rows, data, execution);
  }
}

} // namespace

template <int D>
void writeCellArrays(const Problem<D>& problem, const Tessellation<D>& diagram,
                     const std::vector<int>& generators, Arrays& data, const Execution& execution) {
  const MeasuredArrays arrays(data, count(generators));
  execution.forEach(count(generators), tuplesPerBlock, [&](int row) {
    const int i = generators[row];
    arrays.set(row, diagram.state.cell(i), diagram.state.generators[i].position,
               costOf(diagram.state, i, problem.cost), problem.frame, problem.medium->metric());
  });
  writeGeneratorArrays(problem, diagram, generators, data, execution);
}

template <int D>
void writePieceArrays(const Problem<D>& problem, const Tessellation<D>& whole,
                      const std::vector<int>& generators, const PieceAt<D>& pieceAt, Arrays& data,
                      const Execution& execution) {
  const MeasuredArrays arrays(data, count(generators));
  execution.forEach(count(generators), tuplesPerBlock, [&](int row) {
    const CellMoments<D>& cell = whole.state.cell(generators[row]);
    const auto [piece, about] = pieceAt(row);
    const double share = cell.mass > 0 ? piece.mass / cell.mass : piece.volume / cell.volume;
    arrays.set(row, piece, about, share * costOf(whole.state, generators[row], problem.cost),
               problem.frame, problem.medium->metric());
  });
  // Otherwise it is the mean of the pieces' own.
  if (const Metric& metric = problem.medium->metric(); !metric.isSquared() ||
                                                       problem.medium->contents().hasFriction ||
                                                       problem.medium->domain().isPeriodic()) {
    double* centroids = addArray<double>(data, "WholeCentroid", count(generators), 3);
    execution.forEach(count(generators), tuplesPerBlock, [&](std::ptrdiff_t row) {
      const int i = generators[row];
      Point::Map(centroids + 3 * row) = problem.frame.template toWorld<D>(
          metric.moved(whole.state.generators[i].position, whole.state.cell(i).toCentroid));
    });
  }
  writeGeneratorArrays(problem, whole, generators, data, execution);
}

POWERCELLS_INSTANTIATE(writeCellArrays);
POWERCELLS_INSTANTIATE(writePieceArrays);

} // namespace powercells
