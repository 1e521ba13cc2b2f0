#include "adapters/DiagramOutput.h"

#include "adapters/Arrays.h"
#include "adapters/CellGeometry.h"
#include "adapters/Points.h"
#include "solver/Tessellation.h"
#include "support/CompensatedSum.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

#include <numeric>

namespace powercells {
namespace {

template <int D>
void writeCellArrays(const Problem<D>& problem, const Tessellation<D>& diagram,
                     const std::vector<int>& present, vtkDataSetAttributes* data,
                     const Execution& execution) {
  const int rows = count(present);
  double* mass = addArray<vtkDoubleArray>(data, "Mass", rows);
  double* weight = addArray<vtkDoubleArray>(data, "Weight", rows);
  double* energy = addArray<vtkDoubleArray>(data, "Energy", rows);
  double* costEnergy = addArray<vtkDoubleArray>(data, "CostEnergy", rows);
  double* transportEnergy = addArray<vtkDoubleArray>(data, "TransportEnergy", rows);
  double* volume = addArray<vtkDoubleArray>(data, "Volume", rows);
  double* position = addArray<vtkDoubleArray>(data, "Generator", rows, 3);
  double* centroid = addArray<vtkDoubleArray>(data, "Centroid", rows, 3);
  vtkIdType* seedId = addArray<vtkIdTypeArray>(data, "SeedId", rows);
  int* neighbours = addArray<vtkIntArray>(data, "NumberOfNeighbors", rows);
  execution.forEach(rows, 1 << 13, [&](std::ptrdiff_t row) {
    const int i = present[row];
    const Generator<D>& generator = diagram.state.generators[i];
    const CellMoments<D>& cell = diagram.state.cell(i);
    mass[row] = cell.mass;
    weight[row] = generator.weight;
    costEnergy[row] = costOf(cell, problem.cost);
    transportEnergy[row] = cell.transport;
    energy[row] = costEnergy[row] + cell.transport;
    volume[row] = cell.volume;
    Point::Map(position + 3 * row) = problem.frame.template toWorld<D>(generator.position);
    Point::Map(centroid + 3 * row) =
        problem.frame.template toWorld<D>(generator.position + cell.toCentroid);
    seedId[row] = diagram.state.seedIds[i];
    neighbours[row] = diagram.mesh.cellOf(i).neighbourCount;
  });
  data->SetActiveScalars("Mass");
}

void passSeedArrays(vtkDataSetAttributes* seeds, int seedCount, vtkDataSetAttributes* data) {
  auto* seedIds = vtkIdTypeArray::SafeDownCast(data->GetArray("SeedId"));
  vtkNew<vtkIdList> rows;
  // Cells that were born later come last.
  const vtkIdType cellCount = seedIds->GetNumberOfValues();
  rows->SetNumberOfIds(
      std::lower_bound(seedIds->GetPointer(0), seedIds->GetPointer(cellCount), seedCount) -
      seedIds->GetPointer(0));
  std::copy_n(seedIds->GetPointer(0), rows->GetNumberOfIds(), rows->GetPointer(0));
  for (int k = 0; k < seeds->GetNumberOfArrays(); ++k) {
    vtkAbstractArray* source = seeds->GetAbstractArray(k);
    // The flags of ghost points would mean something else on cells.
    if (source->GetName() != nullptr && data->HasArray(source->GetName()) == 0 &&
        source != seeds->GetGhostArray() && source->GetNumberOfTuples() >= seedCount) {
      const auto copy = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(source->GetDataType()));
      copy->SetName(source->GetName());
      copy->SetNumberOfComponents(source->GetNumberOfComponents());
      copy->CopyComponentNames(source);
      copy->SetNumberOfTuples(cellCount);
      if (auto* numbers = vtkDataArray::SafeDownCast(copy);
          numbers != nullptr && rows->GetNumberOfIds() < cellCount) {
        numbers->Fill(0);
      }
      source->GetTuples(rows, copy);
      data->AddArray(copy);
    }
  }
}

double totalOf(vtkDataSetAttributes* data, const char* name) {
  auto* array = vtkDoubleArray::SafeDownCast(data->GetArray(name));
  CompensatedSum total;
  for (vtkIdType row = 0; row < array->GetNumberOfValues(); ++row) {
    total += array->GetValue(row);
  }
  return total.value();
}

/// What it takes to rebuild the diagram from its generators.
template <int D>
void writeDomain(const Domain<D>& domain, const Frame& frame, vtkFieldData* fields) {
  addValue<vtkIntArray>(fields, "Dimension", D);
  int* periodic = addArray<vtkIntArray>(fields, "Periodic", 3);
  for (int axis = 0; axis < 3; ++axis) {
    periodic[frame.column(axis)] = axis < D && domain.periodic()[axis];
  }
  Eigen::Matrix3d::Map(addArray<vtkDoubleArray>(fields, "DomainAxes", 3, 3)) = frame.axes();
  Eigen::Matrix<double, 2, 3>::Map(addArray<vtkDoubleArray>(fields, "DomainBounds", 6))
      << frame.toAligned<D>(domain.bounds().min()).transpose(),
      frame.toAligned<D>(domain.bounds().max()).transpose();

  double* walls = addArray<vtkDoubleArray>(fields, "DomainWalls", count(domain.walls()), 4);
  for (const Wall<D>& wall : domain.walls()) {
    Point normal = Point::Zero();
    for (int axis = 0; axis < D; ++axis) {
      normal[frame.column(axis)] = wall.normal[axis];
    }
    Eigen::Vector4d::Map(walls) << frame.axes() * normal, wall.offset + normal.dot(frame.offset());
    Eigen::Vector4d::Map(walls) /= normal.norm();
    walls += 4;
  }
}

void writeGenerators(vtkUnstructuredGrid* cells, vtkPolyData* generators) {
  vtkNew<vtkDoubleArray> positions;
  positions->DeepCopy(cells->GetCellData()->GetArray("Generator"));
  positions->SetName("Points");
  setVertices(generators, positions);
  generators->GetPointData()->ShallowCopy(cells->GetCellData());
  generators->GetFieldData()->ShallowCopy(cells->GetFieldData());
}

} // namespace

template <int D>
void writeDiagram(const Problem<D>& problem, State<D> state, const Job& job) {
  const Execution& execution = job.execution;
  vtkUnstructuredGrid* cells = job.outputs.cells;
  const Tessellation<D> diagram = tessellate(*problem.density, std::move(state), execution);
  const std::vector<int> present = diagram.state.indicesWithVolume();
  writeCellGeometry(diagram.mesh, present, problem.frame, cells, execution);

  const int seedCount = problem.seeds.count;
  vtkCellData* data = cells->GetCellData();
  writeCellArrays(problem, diagram, present, data, execution);
  if (problem.seeds.arrays != nullptr) {
    passSeedArrays(problem.seeds.arrays, seedCount, data);
  }

  // The pipeline hands on the input's field data, which describes something else.
  vtkFieldData* fields = cells->GetFieldData();
  fields->Initialize();
  addValue<vtkDoubleArray>(fields, "TotalEnergy", totalOf(data, "Energy"));
  addValue<vtkDoubleArray>(fields, "TotalMass", totalOf(data, "Mass"));
  addValue<vtkDoubleArray>(fields, "Lambda", problem.cost.lambda());
  const int born = std::max(0, diagram.state.idCount - seedCount);
  addValue<vtkIntArray>(fields, "NumberOfBornSeeds", born);
  addValue<vtkIntArray>(fields, "NumberOfRemovedSeeds", seedCount + born - count(present));
  writeDomain(problem.density->domain(), problem.frame, fields);
  writeGenerators(cells, job.outputs.generators);
}

template void writeDiagram(const Problem<2>&, State<2>, const Job&);
template void writeDiagram(const Problem<3>&, State<3>, const Job&);

} // namespace powercells
