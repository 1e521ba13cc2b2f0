#include "adapters/output/CellArrays.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/ArrayStacking.h"
#include "adapters/pipeline/RowCopying.h"
#include "adapters/pipeline/RowExchange.h"
#include "solver/energy/Assessment.h"

#include <vtkDataSetAttributes.h>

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

  MeasuredArrays(vtkDataSetAttributes* data, int rows)
      : mass(addArray<vtkDoubleArray>(data, "Mass", rows)),
        energy(addArray<vtkDoubleArray>(data, "Energy", rows)),
        costEnergy(addArray<vtkDoubleArray>(data, "CostEnergy", rows)),
        transportEnergy(addArray<vtkDoubleArray>(data, "TransportEnergy", rows)),
        volume(addArray<vtkDoubleArray>(data, "Volume", rows)),
        centroid(addArray<vtkDoubleArray>(data, "Centroid", rows, 3)) {
    data->SetActiveScalars("Mass");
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

template <int D>
void writeGeneratorArrays(const Problem<D>& problem, const Tessellation<D>& diagram,
                          const std::vector<int>& generators, vtkDataSetAttributes* data,
                          const Execution& execution) {
  const int rows = count(generators);
  double* weight = addArray<vtkDoubleArray>(data, "Weight", rows);
  double* position = addArray<vtkDoubleArray>(data, "Generator", rows, 3);
  vtkIdType* seedId = addArray<vtkIdTypeArray>(data, "SeedId", rows);
  int* neighbours = addArray<vtkIntArray>(data, "NumberOfNeighbors", rows);
  execution.forEach(rows, tuplesPerBlock, [&](std::ptrdiff_t row) {
    const int i = generators[row];
    const Generator<D>& generator = diagram.state.generators[i];
    weight[row] = generator.weight;
    Point::Map(position + 3 * row) = problem.frame.template toWorld<D>(generator.position);
    seedId[row] = diagram.state.seedIds[i];
    neighbours[row] = static_cast<int>(diagram.neighbourCounts[i]);
  });
  if (problem.limits) {
    std::transform(generators.begin(), generators.end(),
                   addArray<vtkDoubleArray>(data, "Price", rows),
                   [&](int i) { return diagram.state.prices[i]; });
  }
  if (const int fixedCount = problem.seeds.fixedCount; fixedCount > 0) {
    std::transform(seedId, seedId + rows, addArray<vtkIntArray>(data, "Fixed", rows),
                   [&](vtkIdType id) { return id < fixedCount ? 1 : 0; });
  }
  if (problem.seeds.arrays != nullptr && problem.seeds.areDivided) {
    fetchRows(problem.seeds.arrays, seedId, rows, data, execution);
  } else if (problem.seeds.arrays != nullptr && diagram.state.idCount > problem.seeds.count) {
    // The cells that were born later share a last row, which has no values.
    std::vector<std::string> lost;
    const auto arrays = stacked({{problem.seeds.arrays, problem.seeds.count}, {nullptr, 1}}, lost);
    std::vector<vtkIdType> chosen(rows);
    std::transform(seedId, seedId + rows, chosen.begin(),
                   [&](vtkIdType id) { return std::min<vtkIdType>(id, problem.seeds.count); });
    copyRows(arrays, chosen.data(), rows, data, rows, execution);
  } else if (problem.seeds.arrays != nullptr) {
    copyRows(problem.seeds.arrays, seedId, rows, data, rows, execution);
  }
}

} // namespace

template <int D>
void writeCellArrays(const Problem<D>& problem, const Tessellation<D>& diagram,
                     const std::vector<int>& generators, vtkDataSetAttributes* data,
                     const Execution& execution) {
  const MeasuredArrays arrays(data, count(generators));
  execution.forEach(count(generators), tuplesPerBlock, [&](int row) {
    const int i = generators[row];
    arrays.set(row, diagram.state.cell(i), diagram.state.generators[i].position,
               costOf(diagram.state, i, problem.cost), problem.frame, diagram.state.metric());
  });
  writeGeneratorArrays(problem, diagram, generators, data, execution);
}

template <int D>
void writePieceArrays(const Problem<D>& problem, const Tessellation<D>& whole,
                      const std::vector<int>& generators, const PieceAt<D>& pieceAt,
                      vtkDataSetAttributes* data, const Execution& execution) {
  const MeasuredArrays arrays(data, count(generators));
  execution.forEach(count(generators), tuplesPerBlock, [&](int row) {
    const CellMoments<D>& cell = whole.state.cell(generators[row]);
    const auto [piece, about] = pieceAt(row);
    const double share = cell.mass > 0 ? piece.mass / cell.mass : piece.volume / cell.volume;
    arrays.set(row, piece, about, share * costOf(whole.state, generators[row], problem.cost),
               problem.frame, whole.state.metric());
  });
  // Otherwise it is the mean of the pieces' own.
  if (const Metric& metric = whole.state.metric();
      !metric.isSquared() || problem.medium->domain().isPeriodic()) {
    double* centroids = addArray<vtkDoubleArray>(data, "WholeCentroid", count(generators), 3);
    execution.forEach(count(generators), tuplesPerBlock, [&](std::ptrdiff_t row) {
      const int i = generators[row];
      Point::Map(centroids + 3 * row) = problem.frame.template toWorld<D>(
          metric.moved(whole.state.generators[i].position, whole.state.cell(i).toCentroid));
    });
  }
  writeGeneratorArrays(problem, whole, generators, data, execution);
}

template void writeCellArrays(const Problem<2>&, const Tessellation<2>&, const std::vector<int>&,
                              vtkDataSetAttributes*, const Execution&);
template void writePieceArrays(const Problem<2>&, const Tessellation<2>&, const std::vector<int>&,
                               const PieceAt<2>&, vtkDataSetAttributes*, const Execution&);
template void writeCellArrays(const Problem<3>&, const Tessellation<3>&, const std::vector<int>&,
                              vtkDataSetAttributes*, const Execution&);
template void writePieceArrays(const Problem<3>&, const Tessellation<3>&, const std::vector<int>&,
                               const PieceAt<3>&, vtkDataSetAttributes*, const Execution&);

} // namespace powercells
